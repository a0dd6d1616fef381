"""No two fields of an analysis disagree, and its recipe can be undone, whatever the series."""

import json

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator
from validation.probabilities.population import broad, counts, wider

VERDICTS = {"stationary": 0, "trend_stationary": 0, "unit_root": 1, "two_unit_roots": 2}
PHRASES = {
    "log": "take logarithms",
    "fill_gaps": "fill in the gap",
    "fill_spikes": "fill in the spike",
    "level_shifts": "take out the shift",
    "trend": "detrend it",
    "seasonal_difference": "take a seasonal difference",
    "difference": "difference it",
}


def drawn(rng):
    """A series of any kind, and options that suit it."""
    kind = (broad, wider, wider, counts)[rng.integers(4)]
    values, options = kind(rng).values[:400], {"level": rng.choice([0.05, 0.05, 0.01, 0.1])}
    if kind is counts:
        options["transform"] = rng.choice(["none", "log1p"])
    elif rng.random() < 0.3:
        values = 50 * np.exp((values - values.mean()) / values.std())
        options["transform"] = rng.choice(["none", "auto", "log", "never"])
    if len(values) > 30 and rng.random() < 0.2:
        options["difference"] = 1
    if len(values) > 30 and rng.random() < 0.3:
        values[rng.integers(0, len(values) // 2, 3)] = np.nan
        options["missing"] = rng.choice(["fill", "drop", "auto", *["zero"] * (kind is counts)])
    if rng.random() < 0.2:
        options["period"] = rng.choice([1, 4, 12, 7.5])
    if rng.random() < 0.5:
        return values, options
    frequency = rng.choice(["MS", "QE", "D", "B", "h", "W"])
    series = pd.Series(values, pd.date_range("1990-01-01", periods=len(values), freq=frequency))
    return series.drop(
        series.index[5:6] if len(values) > 30 and rng.random() < 0.3 else []
    ), options


@pytest.fixture(scope="module")
def cases():
    rng, found = generator("one account"), []
    while len(found) < 400:
        series, options = drawn(rng)
        if np.nanstd(series):
            found.append((series, unitroot.analyze(series, **options)))
    return found


def advised(analysis):
    """The recipe's operations, less those that the caller asked for."""
    ops = [step.op for step in analysis.recipe.steps]
    for asked in ["difference"] * analysis.settings["difference"] + [
        analysis.settings["transform"]
    ]:
        if asked in ops:
            ops.remove(asked)
    return ops


def test_the_cases_reach_every_verdict_and_step(cases):
    assert {analysis.verdict for _, analysis in cases} == {*VERDICTS, "inconclusive"}
    ops = {step.op for _, analysis in cases for step in analysis.recipe.steps}
    assert ops >= {*PHRASES, "zeros", "log1p", "seasonal_means"}


def test_the_order_is_the_likeliest_and_a_verdict_is_that_order(cases):
    for _, analysis in cases:
        chances = list(dict(analysis.probabilities).values())
        assert sum(chances) == pytest.approx(1, abs=1e-12)
        assert np.argmax(chances) == analysis.order_of_integration
        assert ("inconclusive" in analysis.summary) == (analysis.verdict == "inconclusive")
        if analysis.verdict != "inconclusive":
            assert VERDICTS[analysis.verdict] == analysis.order_of_integration
            assert max(chances) >= 0.75
            assert {event.code for event in analysis.events} <= {"break", "jump"}
        if analysis.verdict in ("stationary", "trend_stationary"):
            assert analysis.has_trend == (analysis.verdict == "trend_stationary")
            assert "unit root" not in analysis.summary


def test_every_step_bears_out_a_firm_verdict(cases):
    for _, analysis in cases:
        labels = {(step.differences, step.result.null_hypothesis) for step in analysis.steps}
        assert len({step.question for step in analysis.steps}) == len(labels) == len(analysis.steps)
        for step in analysis.steps:
            result = step.result
            assert (result.level, result.reject) == (
                analysis.level,
                result.p_value <= analysis.level,
            )
            finds_stationarity = result.reject == (result.null_hypothesis == "unit_root")
            if analysis.verdict != "inconclusive":
                assert finds_stationarity == (step.differences >= analysis.order_of_integration)


def test_the_recipe_is_the_advice_of_the_summary_and_of_arima(cases):
    for _, analysis in cases:
        ops, arima, order = advised(analysis), analysis.arima, analysis.order_of_integration
        assert {op for op in PHRASES if PHRASES[op] in analysis.summary} == {*ops} & {*PHRASES}
        assert ("log" in ops) == (analysis.suggested_transform == "log")
        assert ops.count("seasonal_difference") == arima.seasonal_differences
        assert order - arima.seasonal_differences <= ops.count("difference") <= order
        differs = arima.differences != ops.count("difference")
        assert differs == ("level_shifts" in ops and not arima.seasonal_differences)
        assert differs == ("`arima`" in analysis.summary)
        assert ("trend" in ops) == (analysis.has_trend and not order + arima.seasonal_differences)
        assert not (analysis.intermittent and "fill_spikes" in ops)
        for step in analysis.steps:
            is_logged = "log" in (analysis.suggested_transform, analysis.settings["transform"])
            assert (step.result.settings["transform"] == "log") == is_logged


def test_each_break_is_a_shift_of_the_recipe_with_one_date(cases):
    for series, analysis in cases:
        events = [event for event in analysis.events if event.code == "break"]
        shifts = [step for step in analysis.recipe.steps if step.op == "level_shifts"]
        assert len(shifts) == bool(events)
        if events:
            assert analysis.order_of_integration == 0
            assert [event.size for event in events] == pytest.approx(shifts[0].sizes)
            places = analysis.recipe.placed(series).places
            assert [places[event.first] for event in events] == shifts[0].places
            named = events[0].first_date or f"position {events[0].first}"
            assert f"at {named}" in analysis.summary


def test_the_curves_are_the_recipe_s(cases):
    for series, analysis in cases[::3]:
        values, dates = np.asarray(series), getattr(series, "index", None)
        curves = analysis.with_curves(values, dates).curves
        treated = np.asarray(analysis.recipe.apply(series))
        np.testing.assert_array_equal(np.array(curves.treated, float), treated)
        np.testing.assert_array_equal(analysis.apply(series), treated[~np.isnan(treated)])
        assert (curves.trend is not None) == analysis.has_trend


def test_undo_of_apply_is_the_series_from_a_stored_recipe_and_any_stretch(cases):
    rng = generator("stretches")
    for series, analysis in cases:
        recipe = unitroot.Recipe.model_validate_json(json.dumps(analysis.recipe.model_dump()))
        assert recipe == analysis.recipe
        treated = np.asarray(recipe.apply(series))
        lost = 2 + analysis.arima.period * analysis.arima.seasonal_differences + 1
        cut = max(int(rng.integers(len(series) // 2 + 1, len(series))), min(lost, len(series) - 1))
        start = int(rng.integers(0, max(cut - lost - 3, 1)))
        offset = None if hasattr(series, "index") else start
        restored = recipe.undo(series[start:cut], treated[cut:], offset=offset)
        scale = np.nanmax(np.abs(series))
        np.testing.assert_allclose(restored, np.asarray(series)[cut:], rtol=0, atol=1e-9 * scale)
        later = np.asarray(recipe.apply(series[start:], offset=offset))
        np.testing.assert_allclose(
            later[lost + 3 :], treated[start + lost + 3 :], atol=1e-9 * scale
        )
