"""The routes against known values, and against the library."""

import json

import numpy as np
import pytest

import unitroot
from tests.support.api import answer, walk
from unitroot.methods.catalogue import TESTS


def as_json(result):
    return json.loads(result.model_dump_json())


def test_the_catalogue_lists_every_test(client):
    listed = answer(client.get("/v1/tests"))["tests"]
    assert [entry["name"] for entry in listed] == list(TESTS)
    assert len(listed) >= 17


def test_adf_gives_the_t_ratio_of_the_regression(client):
    y = np.array(walk())
    regressors = np.column_stack([y[:-1], np.ones(99)])
    fit, (rss,), *_ = np.linalg.lstsq(regressors, np.diff(y))
    tau = fit[0] / np.sqrt(rss / 97 * np.linalg.inv(regressors.T @ regressors)[0, 0])
    result = answer(client.post("/v1/tests/adf", json={"series": y.tolist(), "lags": 0}))
    assert result["statistic"] == pytest.approx(tau, rel=1e-9)


@pytest.mark.parametrize("name", TESTS)
def test_each_route_agrees_with_the_library(client, name):
    options = {"level": 0.1, "difference": 1, **TESTS[name].example}
    y = np.cumsum(walk(101)).tolist()
    if TESTS[name].needs_period:
        options["period"] = 4
    if TESTS[name].takes_covariates:
        options["covariates"] = [np.random.default_rng(1).standard_normal(101).tolist()]
    result = answer(client.post(f"/v1/tests/{name}", json={"series": y, **options}))
    assert result == as_json(getattr(unitroot, name.replace("-", "_"))(y, **options))


def test_null_is_the_default(client):
    nulls = dict.fromkeys(["trend", "lags", "level", "dates", "missing", "inference", "seed"])
    plain = answer(client.post("/v1/tests/adf", json={"series": walk()}))
    assert answer(client.post("/v1/tests/adf", json={"series": walk(), **nulls})) == plain


def test_critical_values_match_fullers_table_and_the_test_route(client):
    result = answer(client.post("/v1/tests/adf", json={"series": walk(), "lags": 0}))
    query = {"test": {"test": "adf", "lags": 0}, "nobs": 100, "statistic": result["statistic"]}
    looked_up = answer(client.post("/v1/critical-values", json=query))
    values = [entry["value"] for entry in looked_up["critical_values"]]
    assert values == pytest.approx([-3.51, -2.89, -2.58], abs=0.04)
    assert looked_up["critical_values"] == result["critical_values"]
    assert looked_up["p_value"] == result["p_value"]


def test_analysis_agrees_with_the_library(client):
    noise = np.diff(walk(201)).tolist()
    analysis = answer(client.post("/v1/analysis", json={"series": noise, "level": 0.01}))
    assert analysis["order_of_integration"] == 0
    assert analysis == as_json(unitroot.analyze(noise, level=0.01))


def test_the_curves_of_an_analysis_line_up_with_the_input(client):
    course = np.exp(0.02 * np.arange(120) + 0.02 * np.array(walk(120)))
    values = course * np.resize([0.8, 1.0, 1.25, 1.0], 120)
    series = [None, *values, None]
    body = {"series": series, "transform": "log", "period": 4}
    assert "curves" not in answer(client.post("/v1/analysis", json=body))
    curves = answer(client.post("/v1/analysis", json=body | {"curves": True}))["curves"]
    applied = unitroot.analyze(series, transform="log", period=4).apply(series)
    assert curves["treated"] == [*[None] * (121 - len(applied)), *applied, None]
    line = np.polyval(np.polyfit(range(120), np.log(course), 1), range(120))
    for name, expected in (("without_seasons", course), ("trend", np.exp(line))):
        drawn = np.array(curves[name], float)
        np.testing.assert_allclose(drawn, [np.nan, *expected, np.nan], rtol=0.01)


def test_root_interval_agrees_with_the_library(client):
    options = {"trend": "ct", "confidence": 0.8, "lags": 0}
    interval = answer(client.post("/v1/root-interval", json={"series": walk(), **options}))
    assert interval["lower"] < interval["estimate"] < interval["upper"]
    assert interval == as_json(unitroot.root_interval(walk(), **options))


def test_a_batch_keeps_its_order_and_a_bad_series_fails_alone(client):
    values = {"a": walk(), "flat": [5.0] * 80, "text": [*walk(), "x"], "b": walk(60, seed=1)}
    batch = {
        "series": [{"id": name, "values": series} for name, series in values.items()],
        "tests": [{"test": "adf"}, {"test": "kpss"}],
    }
    rows = answer(client.post("/v1/batch", json=batch))["results"]
    assert [(row["id"], row["test_index"]) for row in rows] == [
        (name, index) for name in values for index in (0, 1)
    ]
    codes = [row["error"] and row["error"]["code"] for row in rows[::2]]
    assert codes == [None, "constant_series", "invalid_request", None]
    assert rows[7]["result"] == answer(client.post("/v1/tests/kpss", json={"series": values["b"]}))


def test_a_full_batch_is_answered_directly(client):
    panel = np.random.default_rng(0).standard_normal((10_000, 250)).cumsum(axis=1).round(3).tolist()
    series = [{"id": str(index), "values": values} for index, values in enumerate(panel)]
    batch = {"series": series, "tests": [{"test": "adf"}]}
    rows = answer(client.post("/v1/batch", json=batch))["results"]
    assert [row["id"] for row in rows] == [entry["id"] for entry in series]
    assert 0.04 < np.mean([row["result"]["reject"] for row in rows]) < 0.06


def test_a_large_compact_batch_has_the_librarys_figures_and_errors(client):
    panel = np.random.default_rng(0).standard_normal((400, 100)).cumsum(axis=1).tolist()
    panel[1][5], panel[2][5], panel[3][0], panel[4][9] = True, None, None, "7"
    series = [{"id": str(index), "values": values} for index, values in enumerate(panel)]
    batch = {"series": series, "tests": [{"test": "adf"}], "adjust": "holm"}
    rows = answer(client.post("/v1/batch/compact", json=batch))["results"]
    codes = [row["error"] and row["error"]["code"] for row in rows[:5]]
    assert codes == [None, "invalid_request", "missing_values", None, "invalid_request"]
    assert "missing_trimmed" in rows[3]["warnings"]
    assert [(row["statistic"], row["adjusted_p_value"]) for row in rows] == [
        (row.result and row.result.statistic, row.adjusted_p_value)
        for row in unitroot.batch(series, "adf", adjust="holm").results
    ]


def test_the_longest_series_is_answered_directly(client):
    y = walk(1_000_000)
    result = answer(client.post("/v1/tests/adf", json={"series": y}))
    assert result == as_json(unitroot.adf(y))


def test_readiness_reports_redis_and_workers(client):
    ready = answer(client.get("/readyz"))
    assert (ready["status"], ready["redis"], ready["workers"]) == ("degraded", True, 0)
