"""The analyses of a group, over HTTP."""

import numpy as np
import pytest

import unitroot
from tests.support.api import answer, pointers, problem
from tests.support.groups import entries, walks
from tests.support.hard_groups import framed, pair

FAMILIES = ("cointegration", "panel")


@pytest.mark.parametrize("family", FAMILIES)
def test_the_answer_is_that_of_the_library(client, family):
    series = entries(framed(pair(np.random.default_rng(0))))
    sent = answer(client.post(f"/v1/analysis/{family}", json={"series": series, "level": 0.1}))
    expected = getattr(unitroot, f"analyze_{family}")(series, level=0.1)
    assert sent == expected.model_dump(mode="json")
    assert ("ranks" if family == "cointegration" else "units") in sent["steps"][0]["result"]


@pytest.mark.parametrize("family", FAMILIES)
def test_a_refusal_points_to_the_value(client, family):
    series = entries(walks(3))
    series[2]["values"][5] = None
    response = client.post(f"/v1/analysis/{family}", json={"series": series})
    assert pointers(problem(response, 422, "missing_values")) == ["/series/2/values/5"]


def test_a_bootstrap_that_the_data_might_call_for_is_counted_and_the_job_is_named(client):
    request = {"series": entries(walks(6, 3000)), "level": 0.001}
    response = client.post("/v1/analysis/cointegration", json=request)
    assert "`kind: cointegration_analysis`" in problem(response, 413, "too_large")["detail"]


def test_a_wide_panel_is_sent_to_its_job(client):
    rows = np.random.default_rng(0).standard_normal((1500, 20)).round(2)
    request = {"series": entries({str(place): row for place, row in enumerate(rows)})}
    response = client.post("/v1/analysis/panel", json=request)
    assert "`kind: panel_analysis`" in problem(response, 413, "too_large")["detail"]
