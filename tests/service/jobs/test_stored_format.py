"""Jobs stored by earlier releases must open. Add a sample at a release; never remake one."""

import json
from pathlib import Path

import pytest
from pydantic import TypeAdapter

from tests.support.jobs import finished, result, state
from tests.support.processes import Worker
from unitroot_service.features.jobs.records import FORMAT
from unitroot_service.features.jobs.schemas import Job, JobResult

SAMPLES = Path(__file__).parents[2] / "data" / "stored_jobs"


@pytest.fixture(params=sorted(SAMPLES.glob("format_*.json")), ids=lambda path: path.stem)
def sample(request, redis):
    """The keys that a release left in Redis, and the jobs as it listed them."""
    sample = json.loads(request.param.read_text("utf-8"))
    redis.client.flushall()
    for key, stored in sample["redis"].items():
        match stored:
            case {"string": text}:
                redis.client.set(key, text)
            case {"hash": fields}:
                redis.client.hset(key, mapping=fields)
            case {"set": members}:
                redis.client.sadd(key, *members)
            case {"zset": scores}:
                redis.client.zadd(key, scores)
    return sample


def with_status(sample, status):
    jobs = {job["kind"]: job["id"] for job in sample["jobs"] if job["status"] == status}
    assert set(jobs) == {"critical_values", "power", "power_envelope", "batch"}
    return jobs


def test_every_job_reads_as_it_did(client, sample):
    for now, then in zip(client.get("/v1/jobs").json()["jobs"], sample["jobs"], strict=True):
        assert {name: now[name] for name in then} == then
        assert state(client, then["id"]) == now
        Job.model_validate(now)


def test_every_result_opens_whole_and_fits_the_schema(client, sample):
    results = TypeAdapter(JobResult)
    for job_id in with_status(sample, "succeeded").values():
        stored = json.loads(sample["redis"][f"unitroot:job:{job_id}:result"]["string"])
        assert result(client, job_id).json() == stored
        opened = results.validate_python(stored)
        assert results.dump_python(opened, mode="json", exclude_unset=True) == stored
        rows = stored.get("quantiles") or stored.get("rows") or stored["results"]
        table = client.get(f"/v1/jobs/{job_id}/result", headers={"Accept": "text/csv"})
        assert len(table.text.splitlines()) == 1 + len(rows)


def test_a_job_of_a_newer_format_is_not_guessed_at(client, redis, sample):
    job_id = sample["jobs"][0]["id"]
    redis.client.hset(f"unitroot:job:{job_id}", "format", FORMAT + 1)
    assert client.get(f"/v1/jobs/{job_id}").status_code == 503
    assert len(client.get("/v1/jobs").json()["jobs"]) == len(sample["jobs"]) - 1


def test_queued_jobs_run_unless_their_chunks_have_changed(tmp_path, client, redis, sample):
    queued = with_status(sample, "queued")
    cut_differently = queued.pop("critical_values")
    redis.client.hincrby(f"unitroot:job:{cut_differently}", "chunks")
    with Worker(tmp_path, redis.url):
        answers = {kind: result(client, job_id).json() for kind, job_id in queued.items()}
        assert "Submit it again" in finished(client, cut_differently)["error"]["detail"]
    assert [row["error"] is None for row in answers["batch"]["results"]] == [True, False]
