"""Series as users bring them: seasonal, spiky, short and unevenly volatile."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import warning_codes
from tests.support.real_series import KINDS, autoregression, score

DATA = Path(__file__).parents[2] / "data"
STRENGTHS = json.loads((DATA / "seasonal_strength.json").read_text())
SERIES = json.loads((DATA / "seasonal_results.json").read_text())["series"] | STRENGTHS["series"]


def share(count, holds):
    return np.mean([holds() for _ in range(count)])


def adjustments(analysis):
    return {adjustment.code: adjustment for adjustment in analysis.adjustments}


@pytest.mark.size
def test_every_kind_gets_its_order_and_its_seasons(rng):
    scores = {kind: score(kind, rng, 400, unitroot.analyze) for kind in KINDS}
    right, firm_and_wrong, _ = np.mean(list(scores.values()), axis=0)
    assert right >= 0.93
    assert firm_and_wrong < 0.03
    assert {kind.__name__ for kind, shares in scores.items() if shares[0] < 0.85} == set()
    assert np.mean([scores[kind][2] for kind in KINDS if KINDS[kind][1]]) >= 0.93
    assert np.mean([scores[kind][2] for kind in KINDS if not KINDS[kind][1]]) >= 0.98


@pytest.mark.parametrize("case", STRENGTHS["cases"], ids=lambda case: case["series"])
def test_strength_and_seasonal_difference_are_those_of_r(case):
    analysis = unitroot.analyze(SERIES[case["series"]], **case["options"])
    assert analysis.seasonality.strength == pytest.approx(case["statistic"], abs=1e-6)
    assert analysis.arima.seasonal_differences == case["details"]["seasonal_differences"]


def test_airline_passengers_get_the_airline_model():
    logarithms = np.array(SERIES["log AirPassengers"])
    for series, transform in ((logarithms, "none"), (np.exp(logarithms), "auto")):
        analysis = unitroot.analyze(series, transform=transform)
        assert (analysis.verdict, analysis.has_trend) == ("unit_root", True)
        assert dict(analysis.arima) == {"differences": 1, "seasonal_differences": 1, "period": 12}
        assert analysis.suggested_transform == ("log" if transform == "auto" else "none")
        expected = np.diff(logarithms[12:] - logarithms[:-12])
        np.testing.assert_allclose(analysis.apply(series), expected, atol=1e-12)


def test_electricity_demand_has_a_day_and_a_week():
    analysis = unitroot.analyze(SERIES["taylor hourly, 84 days"])
    assert analysis.seasonality.periods() == (24, 168)
    assert "seasonal difference at lag 24" in analysis.summary
    assert "Fourier terms for the period 168" in analysis.summary


@pytest.mark.parametrize("period", [24, 30, 48, 52, 96, 7.3])
def test_a_noisy_cycle_of_any_length_is_found(period, rng):
    def is_found():
        wave = np.sin(2 * np.pi * np.arange(720) / period + rng.uniform(0, 7))
        found = unitroot.analyze(rng.poisson(5 + 3 * wave)).seasonality
        return found.period == pytest.approx(period, abs=0.02)

    assert share(20, is_found) >= 0.9


def test_three_years_of_daily_values_are_stationary_around_their_year(rng):
    def is_right():
        wave = 10 * np.sin(2 * np.pi * np.arange(1096) / 365.25 + rng.uniform(0, 7))
        analysis = unitroot.analyze(wave + autoregression(2 * rng.standard_normal(1096), 0.7))
        is_yearly = analysis.seasonality and abs(analysis.seasonality.period - 365.25) < 8
        takes_waves = "Fourier" in analysis.summary and not analysis.arima.seasonal_differences
        return bool(is_yearly) and takes_waves and analysis.order_of_integration == 0

    assert share(40, is_right) >= 0.9


def test_a_week_and_a_year_are_found_together(rng):
    days = np.arange(1461)
    series = 8 * np.cos(2 * np.pi * days / 365.25) + np.resize([0, 0, 0, 0, 1, 3, 3], len(days))
    series += autoregression(rng.standard_normal(len(days)), 0.5)
    for given in (series, pd.Series(series, pd.date_range("2020", periods=len(days)))):
        analysis = unitroot.analyze(given)
        assert analysis.seasonality.periods() == (7, 365.25)
        assert np.std(analysis.apply(given)) < 2


def test_a_period_that_is_named_is_reported_even_without_a_pattern(rng):
    walks = rng.standard_normal((200, 96)).cumsum(axis=1)
    months = pd.period_range("2001", periods=96, freq="M")
    for analyses in (
        [unitroot.analyze(walk, period=12) for walk in walks],
        [unitroot.analyze(pd.Series(walk, months)) for walk in walks],
    ):
        seasons = [(each.seasonality.period, each.seasonality.pattern) for each in analyses]
        assert seasons.count((12, "none")) > 0.94 * len(walks)


def test_too_few_cycles_are_warned_of(rng):
    analysis = unitroot.analyze(rng.standard_normal(40), period=24)
    assert (analysis.seasonality.period, analysis.seasonality.pattern) == (24, "none")
    assert "too_few_cycles" in warning_codes(analysis)


def test_readings_of_zero_are_named_and_do_not_make_a_walk_stationary(rng):
    zeros, orders = (20, 21, 75, 141, 199), []
    for _ in range(100):
        series = 100 + rng.standard_normal(200).cumsum()
        series[list(zeros)] = 0
        analysis = unitroot.analyze(series)
        assert adjustments(analysis)["outliers_replaced"].positions == zeros
        assert np.abs(analysis.apply(series)).max() < 40
        orders.append(analysis.order_of_integration)
    assert orders.count(1) >= 88
    assert "outliers" in warning_codes(unitroot.analyze(series, outliers="keep"))


@pytest.mark.parametrize("period", [12, 52])
def test_a_seasonal_peak_is_no_spike_but_a_spike_among_peaks_is(period, rng):
    series = rng.standard_normal(8 * period).cumsum()
    series[period - 1 :: period] += 30
    assert "outliers_replaced" not in adjustments(unitroot.analyze(series))
    series[40] -= 25
    analysis = unitroot.analyze(series)
    assert analysis.seasonality.period == period
    assert adjustments(analysis)["outliers_replaced"].positions == (40,)


def test_a_far_start_does_not_hide_stationarity(rng):
    def is_stationary():
        series = autoregression([12, *rng.standard_normal(99)], 0.8)
        return unitroot.analyze(series).order_of_integration == 0

    assert share(200, is_stationary) >= 0.85


def test_steady_growth_takes_logarithms_and_one_difference(rng):
    def is_right():
        series = 100 * np.exp(np.cumsum(0.04 + 0.01 * rng.standard_normal(40)))
        analysis = unitroot.analyze(series)
        return analysis.summary.endswith("take logarithms and difference it once.")

    assert share(200, is_right) >= 0.85


def test_logarithms_are_seldom_suggested_for_steady_changes(rng):
    def is_suggested():
        series = np.cumsum(1 + rng.standard_normal(100)) + 20
        return unitroot.analyze(series).suggested_transform == "log"

    assert share(200, is_suggested) <= 0.02


@pytest.mark.parametrize(
    ("file", "column"), [("us_macro.csv", "realgdp"), ("nelson_plosser.csv", "nominal_gnp")]
)
def test_growth_that_calms_down_is_logged_all_the_same(file, column):
    (series,) = unitroot.read(DATA / file, column=column).series
    analysis = unitroot.analyze(series.values)
    assert analysis.summary.endswith("take logarithms and difference it once.")


def test_a_spike_does_not_hide_that_a_pattern_grows_with_the_level(rng):
    def is_right():
        growth = np.exp(0.04 * np.arange(80) + 0.02 * rng.standard_normal(80))
        series = growth * np.tile([1, 1.3, 0.75, 1.1], 20)
        series[8] *= 60
        done = adjustments(unitroot.analyze(series, transform="auto"))
        return "logarithms_taken" in done and done["outliers_replaced"].positions == (8,)

    assert share(50, is_right) >= 0.9


def test_a_short_walk_is_seldom_differenced_twice(rng):
    def is_twice():
        changes = 0.5 + autoregression(rng.standard_normal(20), 0.3)
        return unitroot.analyze(changes.cumsum()).order_of_integration == 2

    assert share(400, is_twice) <= 0.12


def test_interpolated_values_are_warned_of(rng):
    def is_warned():
        series = np.interp(np.arange(57) / 4, np.arange(15), rng.standard_normal(15).cumsum())
        return "interpolated_values" in warning_codes(unitroot.analyze(series))

    assert share(100, is_warned) >= 0.95


@pytest.mark.parametrize("scale", [1e-12, 1e200])
def test_units_change_nothing(scale):
    series = np.exp(SERIES["log AirPassengers"])
    plain, scaled = unitroot.analyze(series), unitroot.analyze(series * scale)
    assert scaled.summary == plain.summary
    np.testing.assert_allclose(scaled.apply(series * scale), plain.apply(series), atol=1e-9)


def test_odd_series_get_an_answer_or_a_named_error(rng):
    shapes = (
        lambda n: rng.poisson(0.2, n),
        lambda n: np.resize(rng.integers(0, 3, rng.integers(2, 14)), n),
        lambda n: rng.standard_cauchy(n).cumsum(),
        lambda n: 1.3 ** np.arange(n) + rng.standard_normal(n),
        lambda n: np.sin(np.arange(n) * rng.uniform(0, 3)) + 2,
        lambda n: (np.arange(n) > rng.integers(n)) + 1e-9 * rng.standard_normal(n),
        lambda n: np.exp(5 * rng.standard_normal(n)),
    )
    outcomes = set()
    for index in range(700):
        series = shapes[index % len(shapes)](int(rng.choice([12, 13, 20, 25, 37, 100, 200])))
        options = {"period": rng.choice([None, None, 2, 4, 12, 7.5]), "transform": "auto"}
        try:
            analysis = unitroot.analyze(series, **options)
        except unitroot.UnitRootError as error:
            outcomes.add(error.code)
        else:
            json.dumps(analysis.model_dump(), allow_nan=False)
            assert np.isfinite(analysis.apply(series)).all()
            outcomes.add("answer")
    assert outcomes == {"answer", "deterministic_series", "constant_series"}
