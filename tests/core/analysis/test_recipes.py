"""A recipe is placed, applied, undone and stored; or refused by name."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator

STORED = json.loads((Path(__file__).parents[2] / "data" / "recipes_version_1.json").read_text())
TIME = np.arange(150)
NOISE = generator("recipes").standard_normal(150)
VALUES = 40 + 0.2 * TIME + 9 * (TIME >= 60) + NOISE + 30 * (TIME == 30)
SERIES = pd.Series(VALUES, pd.date_range("2001-01-01", periods=150, freq="MS"))


@pytest.fixture(scope="module")
def analysis():
    found = unitroot.analyze(SERIES[:120], transform="never")
    assert [step.op for step in found.recipe.steps] == ["fill_spikes", "level_shifts", "trend"]
    return found


def refusal(call, *arguments, **options):
    with pytest.raises(unitroot.UnitRootError) as raised:
        call(*arguments, **options)
    return raised.value


def recipe_of(*steps, **timeline):
    plain = {
        "length": 20,
        "opening": [1],
        "positions": [[0, 0]],
        "closes_gaps": False,
        "dating": None,
    }
    return {"version": 1, "steps": list(steps), "timeline": plain | timeline}


@pytest.mark.parametrize("case", STORED, ids=lambda case: case["name"])
def test_a_recipe_of_version_1_means_what_it_did(case):
    recipe = unitroot.Recipe.model_validate_json(json.dumps(case["recipe"]))
    assert recipe.model_dump() == case["recipe"]
    placing = {"dates": case.get("dates"), "offset": case.get("offset")}
    treated = recipe.apply(case["values"], **placing)
    np.testing.assert_allclose(treated, np.array(case["treated"], float), atol=1e-12)
    restored = recipe.undo(case["values"], case["forecast"], **placing)
    np.testing.assert_allclose(restored, case["restored"], atol=1e-12)


def test_the_stored_recipes_have_every_kind_of_step():
    schema = json.dumps(unitroot.Recipe.__pydantic_core_schema__, default=str)
    ops = {step["op"] for case in STORED for step in case["recipe"]["steps"]}
    assert len(ops) == 11
    assert all(f'"{op}"' in schema for op in ops)


def test_the_treated_series_is_the_noise(analysis):
    treated = analysis.recipe.apply(SERIES)
    assert np.abs(np.delete(treated - NOISE, 30)).max() < 0.8
    assert abs(treated.iloc[30]) < 3


@pytest.mark.parametrize("start", [1, 45, 119, 140])
def test_a_window_that_has_rolled_is_placed_or_refused(analysis, start):
    recipe, window = analysis.recipe, SERIES[start:]
    expected = recipe.apply(SERIES)[start:]
    pd.testing.assert_series_equal(analysis.apply(window), expected)
    for placing in (
        {"offset": start},
        {"dates": window.index.strftime("%Y-%m").tolist()},
        {"dates": window.index.to_period("M").to_timestamp(how="end").normalize()},
    ):
        np.testing.assert_array_equal(recipe.apply(window.values, **placing), expected)
    for call in (recipe.apply, analysis.apply):
        assert "`offset`" in refusal(call, window.values).detail


def test_a_run_of_zeros_does_not_pass_for_the_start():
    sales = np.concatenate([np.zeros(30), generator("launch").poisson(6, 60)])
    recipe = unitroot.analyze(sales).recipe
    assert len(recipe.apply(sales)) == 90
    assert "does not begin" in refusal(recipe.apply, sales[7:]).detail


def test_later_values_are_never_filled_in(analysis):
    later = SERIES.copy()
    later.iloc[[130, 140]] = [500, np.nan]
    treated = analysis.recipe.apply(later)
    assert treated.iloc[130] > 400
    assert treated.isna().tolist() == (TIME == 140).tolist()


def test_labels_that_are_no_dates_place_a_stretch_that_has_an_end():
    labels = [f"lot {number}" for number in TIME]
    recipe = unitroot.analyze(VALUES[:120], dates=labels[:120]).recipe
    np.testing.assert_array_equal(
        recipe.apply(VALUES[50:], dates=labels[50:]), recipe.apply(VALUES)[50:]
    )
    assert "labels" in refusal(recipe.apply, VALUES[130:], dates=labels[130:]).detail


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        (["2000-11", "2000-12", "2001-01"], "before the first"),
        (["2005-03", "2005-02", "2005-01"], "oldest first"),
        (["2005-01-01", "2005-01-02", "2005-01-03"], "at most one"),
        (["a", "b", "c"], "cannot be read"),
        (["2005-01", "2005-02", "9005-01"], "spread over"),
        (["2005-01"], "one for each value"),
    ],
)
def test_dates_that_do_not_fit_are_refused(analysis, dates, cause):
    assert cause in refusal(analysis.recipe.apply, [1, 2, 3], dates=dates).detail


def test_a_forecast_must_follow_the_history(analysis):
    recipe, treated = analysis.recipe, analysis.recipe.apply(SERIES)
    pd.testing.assert_series_equal(recipe.undo(SERIES[:120], treated[120:]), SERIES[120:])
    assert "2011-02" in refusal(recipe.undo, SERIES[:120], treated[121:]).detail


@pytest.mark.parametrize(
    ("values", "forecast", "code"),
    [
        ([1, 2, 0, 4], [0], "nonpositive_values"),
        ([1, 2], [0], "series_too_short"),
        ([1, 2, 3, 4, 5, None], [0, 0, 0], "missing_values"),
        ([1, 2, 3, 4], [0, None], "missing_values"),
        ([1, 2, 3, 4], [1000], "invalid_request"),
        ([], [0], "series_too_short"),
    ],
)
def test_what_cannot_be_undone_is_refused(values, forecast, code):
    recipe = unitroot.Recipe.parse(
        recipe_of({"op": "log"}, {"op": "seasonal_difference", "lag": 3})
    )
    assert refusal(recipe.undo, values, forecast).code == code


@pytest.mark.parametrize(
    ("recipe", "cause"),
    [
        (recipe_of() | {"version": 2}, "up to version 1"),
        (recipe_of({"op": "box_cox"}), "box_cox"),
        (recipe_of({"op": "difference", "lag": 2}), "steps.0.difference.lag"),
        (recipe_of({"op": "level_shifts", "places": [3], "sizes": []}), "one length"),
        (recipe_of({"op": "level_shifts", "places": [3, 2], "sizes": [1, 1]}), "increase"),
        (recipe_of({"op": "trend", "intercept": 0, "slope": float("nan")}), "finite"),
        (recipe_of(*[{"op": "difference"}] * 17), "at most 16"),
        (recipe_of(positions=[[5, 0], [2, 1]]), "increase"),
        ("log", "dictionary"),
    ],
)
def test_a_bad_recipe_is_refused_by_its_cause(recipe, cause):
    assert cause in refusal(unitroot.Recipe.parse, recipe).detail


def test_an_analysis_that_was_stored_without_a_recipe_still_applies():
    walk = NOISE.cumsum() + 25 * (TIME == 70)
    fields = unitroot.analyze(walk[:120]).model_dump(exclude={"recipe", "probabilities", "cycle"})
    stored = unitroot.Analysis.model_validate(fields)
    mended = np.where(TIME == 70, (walk[69] + walk[71]) / 2, walk)
    np.testing.assert_allclose(stored.apply(walk), np.diff(mended))
    assert "no spikes where" in refusal(stored.apply, walk[10:]).detail
