"""Many analyses, as a direct request and as a job."""

import csv
import io
import json

import numpy as np
import pytest

import unitroot
from tests.support.api import answer, problem
from tests.support.jobs import result, state, submit

WALKS = np.random.default_rng(5).standard_normal((1200, 48)).cumsum(axis=1)
SERIES = [{"id": f"={i}", "values": row} for i, row in enumerate(WALKS.tolist())]
SERIES[3] = {"id": "flat", "values": [1.0] * 48}


@pytest.fixture(scope="module")
def client(one_worker):
    return one_worker.client


def test_a_job_of_several_chunks_gives_what_the_route_and_the_library_give(client):
    request = {"series": SERIES, "period": 4, "transform": "auto"}
    job_id = submit(client, {"kind": "analysis", **request})
    expected = json.loads(
        unitroot.analyze_many(SERIES, period=4, transform="auto").model_dump_json()
    )
    assert result(client, job_id).json() == expected
    assert answer(client.post("/v1/batch/analysis", json=request)) == expected
    assert expected["results"][3]["error"]["code"] == "constant_series"
    assert state(client, job_id)["request"]["series_count"] == len(SERIES)
    table = client.get(f"/v1/jobs/{job_id}/result", headers={"Accept": "text/csv"}).text
    rows = list(csv.DictReader(io.StringIO(table)))
    assert (len(rows), rows[0]["id"], rows[3]["error_code"]) == (1200, "'=0", "constant_series")
    assert rows[0]["verdict"] == expected["results"][0]["analysis"]["verdict"]


def test_steps_come_only_when_asked_for(client):
    alone = answer(client.post("/v1/analysis", json={"series": SERIES[0]["values"]}))
    for steps in (False, True):
        many = answer(
            client.post("/v1/batch/analysis", json={"series": SERIES[:1], "steps": steps})
        )
        assert many["results"][0]["analysis"] == alone | ({} if steps else {"steps": []})


def test_too_many_series_are_sent_to_a_job(client):
    response = client.post("/v1/batch/analysis", json={"series": SERIES * 2})
    assert "kind `analysis`" in problem(response, 413, "too_large")["detail"]
