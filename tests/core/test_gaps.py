"""`missing: fill` and `zero`, `log1p`, and spikes of any size."""

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.groups import codes, walks
from unitroot.data.series import OneSeriesOptions, prepare
from unitroot.methods.catalogue import TESTS

WALK, OTHER = walks(2, 96, seed=3).values()
MONTHS = [f"{2001 + month // 12}-{month % 12 + 1:02}" for month in range(96)]
PATTERN = np.resize([40.0, -25, 10, -60, 0, 35, 70, -45, 5, -30, 20, -20], 96)
NEW_YORK = pd.date_range("2021-03-01", "2021-03-27", freq="30min", tz="America/New_York")
AROUND_THE_CLOCK = pd.date_range("2021-01-03", periods=24 * 42, freq="h")


def trading_hours(index):
    return index[(index.day_of_week < 5) & (index.hour >= 10) & (index.hour < 16)]


def all_week(index):
    hour = (index.day_of_week + 1) % 7 * 24 + index.hour
    return index[(hour >= 22) & (hour < 5 * 24 + 22)]


# Each unbroken calendar, and its shortest cycle.
CALENDARS = {
    "months": (MONTHS, 12),
    "month ends": (pd.date_range("2001-01-31", periods=96, freq="ME"), 12),
    "last business days": (pd.date_range("2001-01-31", periods=96, freq="BME"), 12),
    "quarters": ([f"{1990 + step // 4}Q{step % 4 + 1}" for step in range(60)], 4),
    "years": (list(range(1950, 2010)), None),
    "decimal years": ([round(1990 + month / 12, 3) for month in range(96)], 12),
    "weeks": (pd.date_range("2019-01-04", periods=150, freq="7D"), 52),
    "days": (pd.date_range("2020-02-01", periods=90), 7),
    "business days": (pd.bdate_range("2020-02-03", periods=90), 5),
    "six days a week": (
        pd.bdate_range("2020-02-03", periods=90, freq="C", weekmask="1111110"),
        6,
    ),
    "hours as the clocks go back": (
        pd.date_range("2021-10-27", periods=240, freq="h", tz="Europe/London"),
        24,
    ),
    "days as the clocks go forward": (
        pd.date_range("2021-03-01 00:30", periods=70, tz="Europe/London"),
        7,
    ),
    "trading hours across a clock change": (trading_hours(NEW_YORK), 12),
    "closed for the weekend": (all_week(AROUND_THE_CLOCK), 120),
}


def prepared(values, dates=None, period=None, **options):
    """The series that a test would get, in the caller's units."""
    series = prepare(values, OneSeriesOptions(**options), dates, period=period)
    return series, np.ldexp(series.sample.values[0], series.exponent)


def without(items, positions):
    kept = np.delete(np.arange(len(items)), positions)
    return [items[at] for at in kept] if isinstance(items, list) else items[kept]


def gappy(values, positions):
    return np.where(np.isin(np.arange(len(values)), positions), np.nan, values)


@pytest.mark.parametrize("name", CALENDARS)
def test_each_value_keeps_its_place_on_the_calendar(name):
    (dates, cycle), absent = CALENDARS[name], [17, 40, 41]
    values = np.arange(1.0, len(dates) + 1)
    series, got = prepared(without(values, absent), without(dates, absent), missing="zero")
    np.testing.assert_array_equal(got, np.nan_to_num(gappy(values, absent)))
    assert series.filled.tolist() == absent
    assert next(iter(series.calendar_periods), None) == cycle
    assert [notice.code for notice in series.notices] == ["missing_filled"]
    assert (series.position(50), series.index(47), series.date(50)) == (47, 50, str(dates[50]))
    whole, got = prepared(values, dates, missing="zero")
    assert (got.tolist(), whole.notices) == (values.tolist(), [])


@pytest.mark.parametrize(
    ("name", "label"),
    [("months", "2002-06"), ("years", "1967"), ("business days", "2020-02-26")],
)
def test_a_skipped_date_has_its_own_label_and_the_position_before_it(name, label):
    dates = CALENDARS[name][0]
    series, _ = prepared(WALK[: len(dates) - 1], without(dates, [17]), missing="fill", difference=1)
    assert (series.date(16), series.position(16), series.date(17)) == (label, 16, str(dates[18]))


def test_a_weekly_close_that_a_holiday_moves_skips_nothing():
    fridays = pd.date_range("2019-01-04", periods=80, freq="7D")
    moved = fridays - pd.to_timedelta(np.isin(np.arange(80), [15, 51]).astype(int), "D")
    series, _ = prepared(without(WALK[:80], [30]), without(moved, [30]), missing="fill")
    assert series.filled.tolist() == [30]


@pytest.mark.parametrize("share", [0.05, 0.3, 0.6])
def test_sparse_sales_get_every_day_between(share):
    days = pd.date_range("2020-01-01", periods=900)
    sold = np.flatnonzero(np.random.default_rng(1).random(900) < share)
    _, got = prepared(sold + 1.0, days[sold], missing="zero")
    assert np.flatnonzero(got).tolist() == (sold - sold[0]).tolist()


def test_dates_on_no_calendar_stay_as_they_are_with_a_warning():
    seconds = np.random.default_rng(1).integers(1, 5000, 96).cumsum()
    result = unitroot.adf(WALK, dates=pd.to_datetime(seconds, unit="s"), missing="fill")
    assert (result.nobs, codes(result)[0]) == (96, "uneven_dates")


def test_a_gap_is_filled_on_a_line_on_the_scale_that_is_prepared():
    prices = np.exp(WALK)
    for transform, values in (("none", WALK), ("log", prices), ("log1p", prices)):
        _, whole = prepared(values, transform=transform)
        _, got = prepared(gappy(values, [20, 21]), missing="fill", transform=transform)
        whole[19:23] = np.linspace(whole[19], whole[22], 4)
        np.testing.assert_allclose(got, whole, atol=1e-12)


@pytest.mark.parametrize("known", [{"dates": MONTHS}, {"period": 12}, {}])
def test_a_filled_value_has_its_season(known):
    _, got = prepared(gappy(WALK + PATTERN, [30, 51]), missing="fill", **known)
    assert np.abs(got - WALK - PATTERN).max() < 3


def test_absent_months_leave_a_fixed_pattern_fixed():
    values, dates = without(WALK + PATTERN, [30, 51]), without(MONTHS, [30, 51])
    result = unitroot.hegy(values, dates=dates, missing="fill")
    assert (result.nobs, result.settings["period"], result.reject) == (96, 12, True)
    assert result.details["filled"] == [29, 49]
    for fact in ("2 of the 96", "(2003-07 and 2005-04)", "29 (2003-06)", "49 (2005-03)"):
        assert fact in result.warnings[0].message


def test_many_filled_values_are_warned_of_and_many_zeros_are_not():
    few, many = gappy(WALK, [5, 50]), gappy(WALK, np.arange(5, 90, 5))
    assert codes(unitroot.adf(few, missing="fill")) == ["missing_filled"]
    assert "many_filled" in codes(unitroot.adf(many, missing="fill"))
    assert "many_filled" not in codes(unitroot.adf(many, missing="zero"))


def test_missing_ends_are_trimmed_and_never_made_up():
    result = unitroot.adf(gappy(WALK, [0, 1, 40, 95]), missing="zero")
    assert result.statistic == unitroot.adf(np.nan_to_num(gappy(WALK, [40]))[2:95]).statistic
    assert result.details["filled"] == [40]


def test_covariates_are_filled_beside_the_series():
    shocks, dates = np.diff(OTHER, prepend=0), without(MONTHS, [30])
    result = unitroot.cadf(
        without(WALK, [30]),
        covariates=[without(gappy(shocks, [60]), [30])],
        dates=dates,
        missing="zero",
    )
    whole = [np.nan_to_num(one) for one in (gappy(WALK, [30]), gappy(shocks, [30, 60]))]
    assert result.statistic == unitroot.cadf(whole[0], covariates=whole[1:]).statistic
    assert "covariate 0" in result.warnings[1].message


@pytest.mark.parametrize("last", ["2204-01-01T00:00:00", "9999-01-01T00:00:00"])
def test_a_far_date_is_refused_before_anything_is_built(last):
    dates = [*(f"2020-01-01T00:{step // 60:02}:{step % 60:02}" for step in range(95)), last]
    group = [{"id": "a", "values": WALK, "dates": dates}, {"id": "b", "values": OTHER}]
    for run, series in ((unitroot.adf, WALK), (unitroot.ips, group)):
        with pytest.raises(unitroot.UnitRootError, match="position 94") as refusal:
            run(series, dates=dates, missing="fill")
        assert refusal.value.code == "too_large"


@pytest.mark.parametrize("values", [[], [None] * 20, [None] * 19 + [1.0]])
def test_nothing_to_fill_from_is_too_short(values):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.adf(values, dates=MONTHS[: len(values)], missing="fill")
    assert refusal.value.code == "series_too_short"


def test_log1p_takes_counts_and_names_what_it_cannot():
    counts = np.random.default_rng(1).poisson(1.5, 80).astype(float)
    expected = unitroot.kpss(np.log(1 + counts)).statistic
    assert unitroot.kpss(counts, transform="log1p").statistic == pytest.approx(expected)
    counts[7] = -1
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.kpss(counts, transform="log1p")
    assert (refusal.value.code, refusal.value.field) == ("nonpositive_values", ("series", 7))
    with pytest.raises(unitroot.UnitRootError, match="log1p"):
        unitroot.kpss(counts, transform="log", missing="zero")


def test_a_date_that_one_member_lacks_is_filled_and_costs_the_others_nothing():
    group = [
        {"id": "a", "values": without(WALK, [10, 50]), "dates": without(MONTHS, [10, 50])},
        {"id": "b", "values": without(OTHER, [0, 50, 70]), "dates": without(MONTHS, [0, 50, 70])},
    ]
    result = unitroot.engle_granger(group, missing="zero")
    whole = np.nan_to_num([gappy(WALK, [10, 50])[1:], gappy(OTHER, [50, 70])[1:]])
    assert result.statistic == unitroot.engle_granger(list(whole)).statistic
    assert codes(result)[:2] == ["series_aligned", "missing_filled"]
    assert "latest start is that of `b`" in result.warnings[0].message


def spiked(size, position=40, values=WALK):
    return np.where(np.arange(len(values)) == position, size, values)


@pytest.mark.parametrize("name", TESTS)
def test_every_test_finds_a_spike_however_large(name):
    test, run = TESTS[name], getattr(unitroot, name.replace("-", "_"))
    options = test.example | test.models()[0]
    if test.takes_covariates:
        options["covariates"] = [np.diff(OTHER, prepend=0)]
    mended = run(spiked(100.0), outliers="replace", **options)
    for size, position in ((1e12, 40), (-9.97e36, 40), (1e300, 40), (9.97e36, 0), (1e12, 95)):
        try:
            said = [one.message for one in run(spiked(size, position), **options).warnings]
        except unitroot.UnitRootError as refusal:
            # Beside such a spike, the rest can be too small for the statistic to exist.
            assert position != 40 or name in ("rals", "canova-hansen")
            said = [refusal.detail]
        assert any(f"spikes at position {position}," in words for words in said)
    for size in (1e12, 1e300):
        result = run(spiked(size), outliers="replace", **options)
        assert result.details["replaced_outliers"] == [40]
        assert result.statistic == pytest.approx(mended.statistic)


@pytest.mark.parametrize(
    ("values", "options"),
    [
        (WALK[:12], {}),
        (WALK + 1e9, {}),
        (WALK + PATTERN, {}),
        (WALK + PATTERN, {"period": 12}),
        (WALK, {"period": 7.5}),
        (WALK, {"difference": 1}),
    ],
)
def test_a_vast_spike_is_found_in_any_kind_of_series(values, options):
    at = len(values) // 2
    result = unitroot.adf(spiked(9.97e36, at, values), **options)
    (message,) = (one.message for one in result.warnings if one.code == "outliers")
    assert f" {at}," in message
    mended = unitroot.adf(spiked(9.97e36, at, values), outliers="replace", **options)
    assert mended.details["replaced_outliers"] == [at, at + 1][: 1 + ("difference" in options)]
