"""Break dates, refusals and hard series."""

import json

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.breaks import NILE, NILE_YEARS, REQUIRED, procedure, run
from tests.support.method_cases import generator, walk, warning_codes
from unitroot.api.calls import ENGINE
from unitroot.simulation.batches import Batch

every_test = pytest.mark.parametrize("test", REQUIRED)
MONTHS = pd.date_range("2000-01-31", periods=100, freq="ME")


def refusal(test, series, **options):
    with pytest.raises(unitroot.UnitRootError) as raised:
        run(test, series, **options)
    return raised.value


def test_the_nile_by_position_and_by_date():
    by_position = unitroot.perron(NILE, dates=NILE_YEARS, break_after=28)
    assert unitroot.perron(NILE, dates=NILE_YEARS, break_after_date="1898") == by_position
    assert by_position.details["last_before_break_date"] == "1898"
    assert by_position.reject
    later = unitroot.perron(
        NILE, dates=[str(year) for year in range(1881, 1981)], break_after_date="1898"
    )
    assert later.details["break_after"] == 18
    assert "break_date_assumed_known" in warning_codes(by_position)


@pytest.mark.parametrize("dates", [MONTHS, MONTHS.to_period(), list(MONTHS.strftime("%Y-%m-%d"))])
def test_a_longer_period_stands_for_its_last_observation(dates):
    for label, after in (("2003", 48), ("2003-02", 38), ("2003Q1", 39), ("2003M2", 38)):
        result = unitroot.perron(walk(), dates=dates, break_after_date=label)
        assert result.details["break_after"] == after, label


def test_the_library_takes_a_date_as_the_index_has_it():
    by_year = unitroot.perron(pd.Series(NILE, range(1871, 1971)), break_after_date=1898)
    by_month = unitroot.perron(pd.Series(NILE, MONTHS), break_after_date=MONTHS[27])
    assert by_year.details["break_after"] == by_month.details["break_after"] == 28


@pytest.mark.parametrize(
    ("test", "options"), [("perron", {"break_after": 80}), ("lee-strazicich", {"break_in": "both"})]
)
def test_a_clear_break_is_not_warned_of_as_a_moving_average(test, options):
    def warned(block):
        results = [run(test, y, **options) for y in block]
        return np.mean(["negative_moving_average" in warning_codes(each) for each in results])

    noise = generator("reversal").standard_normal((100, 251))
    assert warned(noise[:, 1:] + 3 * (np.arange(250) >= 80)) < 0.35
    assert warned((noise[:, 1:] - 0.8 * noise[:, :-1]).cumsum(axis=1)) > 0.9


def test_a_date_stays_put_under_trimming_and_differencing():
    y = np.concatenate([[np.nan] * 4, NILE[4:].cumsum()])
    result = unitroot.perron(y, dates=NILE_YEARS, difference=1, break_after_date="1898")
    assert result.details["last_before_break_date"] == "1898"
    assert (result.details["break_after"], result.details["last_before_break"]) == (23, 27)


def test_a_batch_finds_the_date_in_each_series_and_prices_it():
    series = [
        {"id": "all", "values": NILE, "dates": NILE_YEARS},
        {"id": "later", "values": NILE[10:], "dates": NILE_YEARS[10:]},
        {"id": "undated", "values": NILE},
    ]
    spec = {"test": "perron", "break_after_date": "1898"}
    whole, later, undated = unitroot.batch(series, [spec]).results
    assert [row.result.details["break_after"] for row in (whole, later)] == [28, 18]
    assert undated.error.code == "invalid_request"
    by_date, by_position = (
        Batch.parse({"series": series[:1], "tests": [{"test": "perron", "lags": 3, **where}]})
        for where in ({"break_after_date": "1898"}, {"break_after": 28})
    )
    assert by_date.cost(ENGINE) == by_position.cost(ENGINE) > 0.01


def test_two_breaks_are_found_and_named():
    t = np.arange(1, 101)
    y = generator("two").standard_normal(100) + 8 * (t > 30) + np.maximum(t - 65, 0) - 9 * (t > 65)
    result = unitroot.lee_strazicich(y, dates=NILE_YEARS, breaks=2, break_in="both")
    assert result.reject
    np.testing.assert_allclose(result.details["break_after"], [30, 65], atol=2)
    years = [str(1870 + after) for after in result.details["break_after"]]
    assert result.details["last_before_break_date"] == years
    assert " and ".join(years) in str(result)


def test_lee_strazicich_does_not_take_a_walk_that_jumps_for_stationary():
    walks = generator("jump").standard_normal((400, 100)).cumsum(axis=1) + 10 * (
        np.arange(100) > 49
    )
    assert np.mean([unitroot.lee_strazicich(y).reject for y in walks]) < 0.08
    assert np.mean([unitroot.zivot_andrews(y).reject for y in walks]) > 0.3


def test_leybourne_mccabe_warns_where_it_rejects_a_stationary_series():
    noise = generator("persistent").standard_normal((300, 150))
    series = [np.convolve(row, 0.8 ** np.arange(51), "valid") for row in noise]
    for estimator, usual in (("ml", 0.15), ("two_stage", 0.57)):
        results = [unitroot.leybourne_mccabe(y, estimator=estimator) for y in series]
        assert np.mean([result.reject for result in results]) == pytest.approx(usual, abs=0.1)
        assert all("persistent_series" in warning_codes(each) for each in results if each.reject)


def test_a_request_for_two_breaks_is_priced_at_the_most_lags_it_may_take():
    searching, longest = (
        procedure("lee-strazicich", 2000, breaks=2, **options) for options in ({}, {"lags": 26})
    )
    assert searching.cost_at_most() >= longest.cost() > 10 * searching.cost()


@pytest.mark.parametrize(
    ("test", "options", "code", "field", "words"),
    [
        ("gsadf", {"lags": 8}, "too_many_lags", "lags", "at most 7"),
        ("sadf", {"min_window": 101}, "invalid_request", "min_window", "100 values"),
        ("perron", {"break_after": None}, "invalid_request", "break_after", "zivot-andrews"),
        ("perron", {"break_after_date": "1900"}, "invalid_request", "break_after", "once"),
        ("perron", {"break_after": 98}, "invalid_request", "break_after", "97 or less"),
        ("perron", {"break_after": 9, "lags": 7}, "too_many_lags", "lags", "at most 6"),
        ("lee-strazicich", {"lags": 60}, "too_many_lags", "lags", "at most 47"),
        ("lee-strazicich", {"inference": "asymptotic"}, "invalid_request", "inference", "auto"),
        ("leybourne-mccabe", {"lags": 30}, "too_many_lags", "lags", "two_stage"),
    ],
)
def test_options_that_do_not_fit_are_refused_by_name(test, options, code, field, words):
    error = refusal(test, NILE, **options)
    assert (error.code, error.field) == (code, (field,))
    assert words in error.detail


@pytest.mark.parametrize(
    ("dates", "label"),
    [(None, "1898"), (NILE_YEARS, "189"), (NILE_YEARS, "1969"), (["a", "b"] * 50, "a")],
)
def test_a_date_that_names_no_break_is_refused(dates, label):
    error = refusal("perron", NILE, dates=dates, break_after=None, break_after_date=label)
    assert error.field == ("break_after_date",)


@every_test
def test_series_without_a_random_part(test):
    assert refusal(test, [5.0] * 8).code == "series_too_short"
    assert refusal(test, [5.0] * 80).code == "constant_series"
    for line in (np.arange(1, 199, 2), 0.1 * np.arange(99) + 1e6):
        assert refusal(test, line).code == "deterministic_series"


@pytest.mark.parametrize("test", ["lee-strazicich", "perron"])
def test_an_exact_fit_by_the_lags_or_by_the_break(test):
    broken_line = np.arange(60.0) + 9 * (np.arange(60) >= 30)
    where = {"break_after": 30} if test == "perron" else {}
    for y in ([0, 0, 0, 0, 0, 1, 1] * 20, list(walk(13)) * 12, broken_line):
        assert refusal(test, y, **where).code == "deterministic_series"


@every_test
def test_awkward_series_get_a_finite_result_or_a_named_error(test):
    rng = generator("awkward", test)
    awkward = [[0] * 10 + [2], [0, 0, 0, 0, 0, 0, 1, 1, 0, 0], [0, 0, 0, 0, 0, 1, 1] * 4, walk(12)]
    awkward += [[0, 1] * 10, 2.0 ** np.arange(25), *rng.poisson(0.15, (25, 20))]
    models = [{}, {"lags": 0}, {"inference": "auto"}]
    models += [{"breaks": 2, "break_in": "both"}] if test == "lee-strazicich" else []
    codes = set()
    for y, options in ((y, options) for y in awkward for options in models):
        try:
            result = run(test, y, **options)
        except unitroot.UnitRootError as error:
            codes.add(error.code)
        else:
            json.dumps(result.model_dump(), allow_nan=False)
            assert 0 < result.p_value <= 1
            assert abs(result.statistic) < 1e6
            assert "low_power" in warning_codes(result)
    assert codes <= {"deterministic_series", "constant_series"}


@every_test
def test_units_and_origin_do_not_matter(test):
    y, trend = walk(), {"trend": "ct"} if test == "leybourne-mccabe" else {}
    plain = run(test, y, **trend).statistic
    moved = [y + 1e9, y * 1e-12, y * 1e150, y * -1e200]
    moved += [] if "sadf" in test else [y + 1e6 * np.arange(100)]
    for other in moved:
        assert run(test, other, **trend).statistic == pytest.approx(plain, rel=1e-5)
