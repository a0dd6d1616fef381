"""Recipes over HTTP, from a batch of analyses to a forecast on each series' own scale."""

import numpy as np
import pandas as pd

import unitroot
from tests.support.api import answer, problem
from tests.support.method_cases import generator

NOISE, TIME = generator("recipes over HTTP").standard_normal((2, 132)), np.arange(132)
DATES = pd.period_range("2001", periods=132, freq="M").astype(str).tolist()
VALUES = {
    "growth": np.exp(0.03 * TIME + 0.02 * NOISE[0].cumsum() + 0.2 * np.sin(np.pi * TIME / 6)),
    "shift": NOISE[1] + 7 * (TIME >= 50) + np.resize([3, 0, -3, 0, 0], 132),
}


def test_a_batch_s_recipes_are_applied_to_a_later_window_and_undone(client):
    series = [{"id": name, "values": values[:100].tolist()} for name, values in VALUES.items()]
    series[1]["period"] = 5
    found = answer(client.post("/v1/batch/analysis", json={"series": series, "dates": DATES[:100]}))
    analyses = [row["analysis"] for row in found["results"]]
    assert [each["seasonality"]["period"] for each in analyses] == [12, 5]
    assert analyses[1]["events"][0]["first_date"] == "2005-03"
    windows = [
        {"id": name, "values": values[30:].tolist(), "recipe": analysis["recipe"]}
        for (name, values), analysis in zip(VALUES.items(), analyses, strict=True)
    ]
    treated = answer(
        client.post("/v1/recipes/apply", json={"series": windows, "dates": DATES[30:]})
    )
    for window, row in zip(windows, treated["results"], strict=True):
        whole = unitroot.Recipe.model_validate(window["recipe"]).apply(VALUES[row["id"]])
        assert (row["values"][0], row["values"][20:]) == (None, whole[50:].tolist())
        window |= {"values": window["values"][:-12], "forecast": row["values"][-12:], "offset": 30}
    for row in answer(client.post("/v1/recipes/undo", json={"series": windows}))["results"]:
        np.testing.assert_allclose(row["values"], VALUES[row["id"]][-12:], rtol=1e-9)


def test_each_series_fails_alone_with_its_cause(client):
    values = VALUES["growth"].tolist()
    recipe = unitroot.analyze(values).recipe.model_dump()
    causes = {
        "version 1": {"values": values, "recipe": recipe | {"version": 7}},
        "`recipe`": {"values": values, "recipe": None},
        "`offset`": {"values": values[5:], "recipe": recipe},
        "position 132": {"values": [*values, 0], "recipe": recipe},
        "is text": {"values": ["1"], "recipe": recipe},
        "": {"values": values, "recipe": recipe},
    }
    series = [{"id": cause, **fields} for cause, fields in causes.items()]
    *failed, sound = answer(client.post("/v1/recipes/apply", json={"series": series}))["results"]
    assert all(row["values"] is None and row["id"] in row["error"]["detail"] for row in failed)
    assert (len(sound["values"]), sound["error"]) == (132, None)


def test_too_many_series_are_refused(client):
    response = client.post(
        "/v1/recipes/apply", json={"series": [{"id": "", "values": []}] * 20_000}
    )
    assert "Split it" in problem(response, 413, "too_large")["detail"]
