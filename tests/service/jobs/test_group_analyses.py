"""The analyses of a group as jobs, run by a real worker."""

import csv
import io

import numpy as np
import pytest

import unitroot
from tests.support.api import answer, pointers, problem
from tests.support.groups import entries, walks
from tests.support.hard_groups import KINDS
from tests.support.jobs import result, submit

FAMILIES = ("cointegration", "panel")


@pytest.mark.parametrize("family", FAMILIES)
def test_the_result_is_that_of_the_library_as_json_and_as_csv(one_worker, family):
    client, frame = one_worker.client, KINDS["seasonal_spiky_pair"].draw(np.random.default_rng(0))
    dates = frame.index.strftime("%Y-%m").tolist()
    series = entries(frame.rename(columns={"s0": "=1+1"}))
    job = submit(client, {"kind": f"{family}_analysis", "series": series, "dates": dates})
    expected = getattr(unitroot, f"analyze_{family}")(series, dates=dates)
    assert result(client, job).json() == expected.model_dump(mode="json")
    table = client.get(f"/v1/jobs/{job}/result", headers={"Accept": "text/csv"}).text
    rows = [(row["id"], row["finding"]) for row in csv.DictReader(io.StringIO(table))]
    assert rows == [("'=1+1", expected.finding), ("s1", expected.finding)]
    for query, is_listed in (("all=true", False), ("format=latest", True)):
        listed = [one["id"] for one in answer(client.get(f"/v1/jobs?{query}"))["jobs"]]
        assert (job in listed) == is_listed


@pytest.mark.parametrize("family", FAMILIES)
def test_a_gap_is_refused_before_the_job_is_stored(one_worker, family):
    request = {"kind": f"{family}_analysis", "series": entries(walks(3))}
    request["series"][1]["values"][5] = None
    response = one_worker.client.post("/v1/jobs", json=request)
    assert pointers(problem(response, 422, "missing_values")) == ["/series/1/values/5"]
