"""Rolling tests and monitors as jobs. `test_recovery.py` kills a worker in one."""

import csv
import io

import pytest

import unitroot
from tests.support.api import problem, walk
from tests.support.jobs import result, state, submit
from tests.support.over_time import wanders_from

DATES = [str(year) for year in range(1900, 2020)]
SERIES = [
    {"id": "=wanders", "values": wanders_from(80, 120, 1).tolist()},
    {"id": "flat", "values": [1.0] * 120},
]


@pytest.mark.parametrize(
    ("kind", "options", "ids", "column"),
    [
        ("monitor", {"history": 80, "watch": "bubble"}, ["'=wanders", "flat"], "alarm_date"),
        ("rolling", {"window": 110, "step": 10}, ["'=wanders"] * 2 + ["flat"], "last_date"),
    ],
)
def test_a_job_gives_what_the_library_gives(one_worker, kind, options, ids, column):
    client, request = one_worker.client, {"series": SERIES, "dates": DATES, **options}
    job_id = submit(client, {"kind": kind, **request})
    expected = getattr(unitroot, f"{kind}_many")(**request)
    assert result(client, job_id).json() == expected.model_dump(mode="json")
    assert state(client, job_id)["request"]["series_count"] == 2
    table = client.get(f"/v1/jobs/{job_id}/result", headers={"Accept": "text/csv"}).text
    rows = list(csv.DictReader(io.StringIO(table)))
    assert [row["id"] for row in rows] == ids
    assert rows[-1]["error_code"] == expected.results[1].error.code
    assert column in rows[0]


def test_a_job_that_would_take_hours_is_refused(one_worker):
    request = {"kind": "monitor", "series": [{"id": "", "values": walk(120)}], "history": 100}
    response = one_worker.client.post(
        "/v1/jobs", json=request | {"horizon": 10**6, "watch": "bubble"}
    )
    assert "limit for a job" in problem(response, 413, "too_large")["detail"]
