"""Submitting and following jobs as a client would, and jobs of a known size."""

from typing import Any

import httpx

from tests.support.processes import wait_for
from unitroot.simulation.studies import CriticalValuesStudy

Json = dict[str, Any]

FINAL = ("succeeded", "failed", "canceled")


def study_of(seconds: float, *, seed: int | None = 7) -> Json:
    """A job that the service estimates at about this many core-seconds."""
    request = {"kind": "critical_values", "test": {"test": "adf"}, "nobs": 1000, "seed": seed}
    probe = 100_000
    cost = CriticalValuesStudy.parse(request | {"replications": probe}).cost()
    return request | {"replications": max(10_000, round(probe * seconds / cost))}


def submit(client: httpx.Client, request: Json) -> str:
    response = client.post("/v1/jobs", json=request)
    assert response.status_code == 202, response.text
    return response.json()["id"]


def state(client: httpx.Client, job_id: str) -> Json:
    """The job, asked for again while Redis is down."""

    def answer() -> httpx.Response | None:
        response = client.get(f"/v1/jobs/{job_id}")
        return None if response.status_code == 503 else response

    response = wait_for(answer, what="Redis")
    assert response.status_code == 200, response.text
    return response.json()


def finished(client: httpx.Client, job_id: str, seconds: float = 120) -> Json:
    wait_for(lambda: state(client, job_id)["status"] in FINAL, seconds, "the job to finish")
    return state(client, job_id)


def under_way(client: httpx.Client, job_id: str) -> Json:
    """The job, once it has recorded a chunk and is not yet finished."""
    wait_for(lambda: state(client, job_id)["progress"]["fraction"] > 0, what="progress")
    job = state(client, job_id)
    assert job["status"] == "running"
    return job


def result(client: httpx.Client, job_id: str, seconds: float = 120) -> httpx.Response:
    job = finished(client, job_id, seconds)
    assert job["status"] == "succeeded", job["error"]
    response = client.get(f"/v1/jobs/{job_id}/result")
    assert response.status_code == 200, response.text
    return response


def wait_for_workers(client: httpx.Client, count: int) -> None:
    wait_for(lambda: client.get("/readyz").json()["workers"] >= count, 300, f"{count} workers")
