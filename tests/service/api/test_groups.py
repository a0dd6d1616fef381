"""The routes of the tests of groups."""

import json

import numpy as np
import pytest

import unitroot
from tests.support.api import answer, pointers, problem
from tests.support.groups import entries, walks
from unitroot.methods.groups import GROUP_TESTS

SERIES = entries(walks(3, 40))
ROUTE = "/v1/cointegration/engle-granger"


def test_the_catalogue_lists_each_family_apart(client):
    catalogue = answer(client.get("/v1/tests"))
    families = ("cointegration", "panel")
    listed = {entry["name"]: family for family in families for entry in catalogue[family]}
    assert listed == {name: test.family for name, test in GROUP_TESTS.items()}
    assert not listed.keys() & {entry["name"] for entry in catalogue["tests"]}


@pytest.mark.parametrize("name", GROUP_TESTS)
def test_each_route_agrees_with_the_library_and_with_critical_values(client, name):
    route = f"/v1/{GROUP_TESTS[name].family}/{name}"
    result = answer(client.post(route, json={"series": SERIES, "level": 0.2, "trend": None}))
    expected = getattr(unitroot, name.replace("-", "_"))(SERIES, level=0.2)
    assert result == json.loads(expected.model_dump_json())
    query = {"test": {"test": name}, "nobs": 40, "series_count": 3}
    query["statistic"] = result["statistic"]
    assert answer(client.post("/v1/critical-values", json=query))["p_value"] == result["p_value"]


def test_a_refusal_points_at_the_series(client):
    series = [*SERIES, {"id": "again", "values": SERIES[1]["values"]}]
    document = problem(client.post(ROUTE, json={"series": series}), 422, "deterministic_series")
    assert pointers(document) == ["/series/3"]
    assert "`again` is collinear with `b`" in document["detail"]


def test_the_limits_of_the_service_apply(client_with):
    client = client_with(max_series_length=39, max_lags=3, max_request_seconds=1e-3)
    short = entries(walks(2, 30))
    problem(client.post(ROUTE, json={"series": short, "lags": 4}), 422, "too_many_lags")
    long = problem(client.post(ROUTE, json={"series": SERIES}), 413, "too_large")
    assert pointers(long) == ["/series/0/values"]
    dear = problem(client.post(ROUTE, json={"series": short, "lags": 3}), 413, "too_large")
    assert "core-seconds" in dear["detail"]


def test_auto_is_charged_for_a_bootstrap_only_if_it_takes_one(client):
    route, calm = "/v1/cointegration/johansen", walks(2, 200)
    options = {"inference": "auto", "replications": 1_000_000}
    result = answer(client.post(route, json={"series": entries(calm)} | options))
    assert result["inference"]["method"] == "finite_sample"
    shifting = calm | {"b": (np.diff(calm["b"], prepend=0) * np.repeat([1, 6], 100)).cumsum()}
    problem(client.post(route, json={"series": entries(shifting)} | options), 413, "too_large")


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("/v1/batch", {"series": SERIES}),
        ("/v1/jobs", {"kind": "batch", "series": SERIES}),
        ("/v1/jobs", {"kind": "power", "nobs": 50}),
    ],
)
def test_batches_and_power_studies_take_no_test_of_a_group(client, route, body):
    response = client.post(route, json=body | {"tests": [{"test": "engle-granger"}]})
    assert "/tests/0/test" in pointers(problem(response, 422, "invalid_request"))
