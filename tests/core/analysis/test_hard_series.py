"""Well-known series, and kinds from public reports, on which a plain reading of the tests fails."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import unitroot
from tests.support.breaks import NILE, NILE_YEARS
from tests.support.method_cases import warning_codes
from tests.support.real_series import autoregression

DATA = Path(__file__).parents[2] / "data"
CYCLES = json.loads((DATA / "cycles.json").read_text())
MACRO = pd.read_csv(DATA / "us_macro.csv")


def share(count, holds):
    return np.mean([bool(holds()) for _ in range(count)])


def ops(analysis):
    return [step.op for step in analysis.recipe.steps]


def breaks(analysis):
    return [(event.first, event.size) for event in analysis.events if event.code == "break"]


def dated(values, frequency):
    return pd.Series(values, pd.date_range("2001-01-01", periods=len(values), freq=frequency))


def test_the_nile_is_stationary_around_one_shift():
    analysis = unitroot.analyze(NILE, dates=NILE_YEARS)
    assert (analysis.verdict, analysis.order_of_integration) == ("stationary", 0)
    (event,) = analysis.events
    assert (event.code, event.first, event.first_date) == ("break", 28, "1899")
    assert event.size == pytest.approx(np.mean(NILE[28:]) - np.mean(NILE[:28]))
    assert (ops(analysis), analysis.arima.differences) == (["level_shifts"], 1)
    assert "unit root" not in analysis.summary
    assert "without regressors" in analysis.summary
    for text in (analysis.summary, analysis.warnings[0].message, analysis.adjustments[0].message):
        assert "by -248 at 1899" in text


@pytest.mark.parametrize(
    ("nobs", "root", "slope", "steps"),
    [
        (100, 0, 0, {40: 3.5}),
        (400, 0.5, 0, {130: 6, 270: -5}),
        (100, 0, 0, {93: 8}),
        (100, 0, 0, {4: -8}),
        (200, 0.3, 0.1, {120: -6}),
        (600, 0, 0, {290: 4, 310: -4}),
        (1000, 0.2, 0, {first: 5 * (-1) ** (first // 50) for first in range(50, 1000, 50)}),
        (5000, 0.5, 0, {4992: 9}),
    ],
    ids=["one", "two", "late", "early", "on a trend", "brief", "nineteen", "late in a long one"],
)
def test_shifts_are_found_where_they_are(nobs, root, slope, steps, rng):
    time = np.arange(nobs)
    level = slope * time + sum(size * (time >= first) for first, size in steps.items())

    def is_right():
        analysis = unitroot.analyze(
            level + autoregression(rng.standard_normal(nobs), root), period=1
        )
        found = breaks(analysis)
        return (
            (analysis.order_of_integration, analysis.has_trend) == (0, bool(slope))
            and len(found) == len(steps)
            and np.allclose(found, list(steps.items()), rtol=0, atol=2)
        )

    assert share(30, is_right) >= 0.8


def test_a_shift_is_no_part_of_a_pattern(rng):
    pattern = np.resize(rng.standard_normal(12) * 3, 96)
    series = pattern + 0.3 * rng.standard_normal(96) + 12 * (np.arange(96) >= 41)
    analysis = unitroot.analyze(series, period=12)
    assert breaks(analysis) == [(41, pytest.approx(12, abs=0.4))]
    assert (analysis.seasonality.pattern, analysis.verdict) == ("fixed", "stationary")


@pytest.mark.parametrize("nobs", [30, 100, 400, 3000])
def test_a_walk_is_seldom_given_a_shift(nobs, rng):
    assert share(100, lambda: breaks(unitroot.analyze(rng.standard_normal(nobs).cumsum()))) <= 0.05


@pytest.mark.parametrize(
    ("frequency", "period", "nobs", "absent"),
    [
        ("MS", 12, 96, [29, 62]),
        ("QS", 4, 60, [21]),
        ("D", 7, 140, [30, 31, 90]),
        ("B", 5, 200, [40, 99]),
    ],
)
def test_each_value_keeps_its_season_when_dates_are_absent(frequency, period, nobs, absent, rng):
    def is_right():
        pattern = np.resize(rng.permutation(period) * 3.0, nobs)
        whole = dated(pattern + rng.standard_normal(nobs), frequency)
        analysis = unitroot.analyze(whole.drop(whole.index[absent]))
        assert "missing_filled" in warning_codes(analysis)
        found = analysis.seasonality
        return (found.period, found.pattern, analysis.order_of_integration) == (period, "fixed", 0)

    assert share(20, is_right) >= 0.85


def test_a_market_s_holidays_are_not_filled_in(rng):
    prices = dated(rng.standard_normal(300).cumsum(), "B")
    prices = prices.drop(prices.index[20::37])
    analysis = unitroot.analyze(prices[:250])
    assert (ops(analysis), analysis.warnings) == (["difference"], ())
    pd.testing.assert_series_equal(analysis.apply(prices[100:]), prices[100:].diff().dropna())


@pytest.mark.parametrize("missing", [None, "fill", "drop"])
def test_twenty_years_of_weeks_with_gaps_have_one_period_and_a_unit_root(missing, rng):
    def is_right():
        wave = 8 * np.sin(2 * np.pi * np.arange(1044) / (365.25 / 7))
        series = dated(wave + np.cumsum(0.1 + rng.standard_normal(1044)) - 50, "W")
        series[rng.random(1044) < 0.03] = np.nan
        analysis = unitroot.analyze(series if missing else series.dropna(), missing=missing)
        return (analysis.seasonality.periods(), analysis.order_of_integration) == ((52.18,), 1)

    assert share(20, is_right) >= 0.85


@pytest.mark.parametrize(
    ("frequency", "period", "nobs"),
    [("MS", 12, 24), ("W", 52, 104), ("MS", 12, 18), ("D", 365, 730)],
)
def test_two_cycles_are_too_few(frequency, period, nobs, rng):
    series = 10 * np.sin(2 * np.pi * np.arange(nobs) / period) + rng.standard_normal(nobs)
    assert "too_few_cycles" in warning_codes(unitroot.analyze(dated(series, frequency)))


@pytest.mark.parametrize(("name", "length"), [("sunspot.year", 11), ("lynx", 9.6)])
@pytest.mark.parametrize("has_dates", [False, True])
def test_sunspots_and_lynx_have_a_cycle_and_no_seasons(name, length, has_dates):
    series = CYCLES[name]
    analysis = unitroot.analyze(
        series, dates=range(1700, 1700 + len(series)) if has_dates else None
    )
    assert analysis.cycle.length == pytest.approx(length, abs=0.7)
    assert analysis.seasonality is None
    assert dict(analysis.arima) == {"differences": 0, "seasonal_differences": 0, "period": 1}


@pytest.mark.parametrize(
    ("nobs", "modulus", "length"), [(200, 0.9, 11), (150, 0.96, 9.5), (500, 0.97, 30)]
)
def test_a_stochastic_cycle_is_no_season(nobs, modulus, length, rng):
    def is_right():
        roots = [1, -2 * modulus * np.cos(2 * np.pi / length), modulus**2]
        analysis = unitroot.analyze(lfilter([1], roots, rng.standard_normal(nobs + 100))[100:])
        is_found = analysis.cycle and analysis.cycle.length == pytest.approx(length, rel=0.2)
        return is_found and analysis.seasonality is None and not analysis.order_of_integration

    assert share(30, is_right) >= 0.8


@pytest.mark.parametrize("has_dates", [False, True])
def test_growth_on_the_year_has_no_seasons(has_dates, rng):
    def has_seasons():
        monthly = 0.3 * autoregression(rng.standard_normal(612), 0.97) + rng.standard_normal(612)
        growth = np.convolve(monthly, np.ones(12), "valid")
        found = unitroot.analyze(dated(growth, "MS") if has_dates else growth).seasonality
        return found and found.periods()

    assert share(30, has_seasons) <= 0.1


def test_cycles_are_seldom_imagined(rng):
    def has_cycle():
        errors = lfilter([1, rng.uniform(-0.6, 0.6)], [1, -0.5], rng.standard_normal(120))
        return unitroot.analyze(errors.cumsum() if rng.random() < 0.5 else errors).cycle

    assert share(200, has_cycle) <= 0.04


@pytest.mark.parametrize(("rate", "nobs"), [(0.8, 730), (0.2, 365), (1.1, 104)])
def test_large_orders_of_a_slow_item_are_data(rate, nobs, rng):
    def is_left_alone():
        sales = rng.poisson(rate, nobs).astype(float)
        sales[rng.choice(nobs, nobs // 90, replace=False)] = rng.integers(40, 500, nobs // 90)
        analysis = unitroot.analyze(dated(sales, "D"))
        return analysis.intermittent and np.array_equal(analysis.apply(sales), sales)

    assert share(30, is_left_alone) >= 0.85


def test_spikes_that_hold_much_of_a_total_are_warned_of(rng):
    sales = rng.poisson(20, 200)
    sales[[50, 120]] = 900
    analysis = unitroot.analyze(sales)
    assert not analysis.intermittent
    assert "much_replaced" in warning_codes(analysis)


@pytest.mark.parametrize("sales", [{0: 4, 1: 7, 2: 2}, {103: 1}, {10: 1, 11: 1, 60: 300}])
@pytest.mark.parametrize("base", [0, 5])
def test_a_few_sales_get_an_answer_that_says_how_few(sales, base):
    series = np.full(104, base)
    series[list(sales)] += list(sales.values())
    analysis = unitroot.analyze(dated(series, "W"))
    assert (analysis.verdict, analysis.steps, ops(analysis)) == ("inconclusive", (), [])
    assert f"only {len(sales)} of its 104 values" in analysis.summary
    assert "too_little_to_test" in warning_codes(analysis)


@pytest.mark.parametrize("reading", [1e12, 9.97e36, -1e30, 1e300])
@pytest.mark.parametrize("base", [0, 100])
def test_a_spike_is_found_however_large(reading, base, rng):
    def is_a_walk():
        walk = base + rng.standard_normal(200).cumsum()
        analysis = unitroot.analyze(series := np.where(np.arange(200) == 77, reading, walk))
        assert analysis.adjustments[0].positions == (77,)
        assert np.abs(analysis.apply(series)).max() < 200
        return analysis.order_of_integration == 1

    assert share(20, is_a_walk) >= 0.85


@pytest.mark.parametrize("steps", [[-35 / 3] * 3, [10, 20], [-9, -12, -9, -8]])
def test_a_fall_over_a_few_steps_is_a_jump(steps, rng):
    codes = []
    for _ in range(100):
        changes = rng.standard_normal(150)
        changes[90 : 90 + len(steps)] += steps
        events = unitroot.analyze(changes.cumsum()).events
        codes.append([event.code for event in events])
        assert not any(each.code == "explosive" and 85 < each.last < 100 for each in events)
        if codes[-1] == ["jump"]:
            assert events[0].size == pytest.approx(
                changes[events[0].first : events[0].last + 1].sum(), abs=1.5
            )
    assert codes.count(["jump"]) >= 90


def test_us_inflation_is_in_doubt():
    analysis = unitroot.analyze(MACRO["infl"])
    assert analysis.verdict == "inconclusive"
    assert 0.05 < analysis.probabilities.stationary < 0.5
