"""Jobs run by one real worker: their results, their progress, and how they share it."""

import csv
import io
import json

import numpy as np
import pytest

from tests.support.jobs import finished, result, state, study_of, submit, under_way
from tests.support.processes import wait_for
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.engine import Engine
from unitroot.simulation.studies import CriticalValuesStudy, EnvelopeStudy, PowerStudy
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.features.jobs.kinds.batch import BatchJob
from unitroot_service.features.jobs.schemas import Job

STUDIES = {
    "critical_values": CriticalValuesStudy,
    "power": PowerStudy,
    "power_envelope": EnvelopeStudy,
}
HOUR = 3600


@pytest.fixture(scope="module")
def client(one_worker):
    return one_worker.client


@pytest.fixture(scope="module")
def redis(one_worker):
    return one_worker.redis


def walks(count, length):
    steps = np.random.default_rng(5).standard_normal((count, length))
    return [{"id": f"walk {i}", "values": row} for i, row in enumerate(steps.cumsum(1).tolist())]


def table_of(client, job_id):
    response = client.get(f"/v1/jobs/{job_id}/result", headers={"Accept": "text/csv"})
    assert response.headers["content-type"].startswith("text/csv")
    return list(csv.DictReader(io.StringIO(response.text)))


def in_this_process(request):
    return (
        STUDIES[request["kind"]].parse(request).run(Engine(LocalSource())).model_dump(mode="json")
    )


@pytest.mark.parametrize("kind", STUDIES)
def test_a_study_gives_what_its_reported_request_gives_in_the_library(client, kind):
    job_id = submit(client, KINDS[kind].example)
    answer = result(client, job_id).json()
    job = state(client, job_id)
    assert answer == in_this_process(job["request"])
    assert answer["seed"] == job["request"]["seed"]
    assert job["progress"] == {"fraction": 1, "eta_seconds": 0}
    assert job["created_at"] <= job["started_at"] <= job["finished_at"] < job["expires_at"]
    assert set(job) == set(Job.model_fields)

    rows = answer["quantiles" if kind == "critical_values" else "rows"]
    errors = [float(line["standard_error"]) for line in table_of(client, job_id)]
    assert errors == [row["standard_error"] for row in rows]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_runs_its_example_in_about_the_room_that_it_asks_for(client, redis, kind):
    job_id = submit(client, KINDS[kind].example)
    answer = result(client, job_id)
    KINDS[kind].result_type.model_validate_json(answer.content)
    assert table_of(client, job_id)
    assert len(answer.content) < 2 * int(
        redis.client.hget(f"unitroot:job:{job_id}", "output_bytes")
    )


@pytest.mark.parametrize(
    ("accept", "media_type"),
    [
        ("*/*", "application/json"),
        ("application/json, text/csv;q=0.5", "application/json"),
        ("text/csv;q=0", "application/json"),
        ("text/csv, */*", "text/csv"),
        ("application/json;q=0.2, TEXT/CSV; charset=utf-8", "text/csv"),
    ],
)
def test_the_result_has_the_format_that_the_caller_prefers(client, accept, media_type):
    job_id = submit(client, study_of(0.01))
    finished(client, job_id)
    response = client.get(f"/v1/jobs/{job_id}/result", headers={"Accept": accept})
    assert response.headers["content-type"].startswith(media_type)


def test_a_batch_in_several_chunks_equals_the_direct_route(client):
    bootstrap = {"test": "adf", "inference": "bootstrap", "replications": 1999}
    batch = {"series": walks(120, 300), "tests": [bootstrap, {"test": "kpss"}], "adjust": "bh"}
    batch["series"][70]["values"] = [1.0] * 50
    assert len(BatchJob.parse(batch).parts(Engine(LocalSource()))) > 1
    job_id = submit(client, batch | {"kind": "batch"})
    direct = client.post("/v1/batch", json=batch).json()
    assert result(client, job_id).json() == direct


def test_a_bad_series_fails_alone_and_names_stay_text(client):
    good = walks(1, 60)[0]["values"]
    series = {
        "=good()": good,
        "infinite": [float("inf"), *good],
        "text": [*good, "n/a"],
        "truth": [*good, True],
        "vast": [*good, 10**400],
        "nested": [*good, [1]],
        "short": good[:3],
        "trimmed": [float("nan"), *good],
    }
    batch = {
        "series": [{"id": name, "values": values} for name, values in series.items()],
        "tests": [{"test": "adf"}],
    }

    def post(path, body):
        headers = {"Content-Type": "application/json"}
        return client.post(path, content=json.dumps(body), headers=headers).json()

    job_id = post("/v1/jobs", batch | {"kind": "batch"})["id"]
    rows = result(client, job_id).json()["results"]
    assert [row["id"] for row in rows if row["error"] is None] == ["=good()", "trimmed"]
    assert rows == post("/v1/batch", batch)["results"]

    table = table_of(client, job_id)
    assert table[0]["id"] == "'=good()"
    assert float(table[0]["statistic"]) == rows[0]["result"]["statistic"]
    assert table[6]["error_code"] == "series_too_short"


def dear_bootstrap():
    """One chunk that takes minutes."""
    spec = {"test": "adf", "inference": "bootstrap", "replications": 99_999}
    return {"series": walks(1, 50_000), "tests": [spec]}


def test_a_bootstrap_too_dear_to_wait_for_is_a_job_that_shows_progress_and_can_be_cancelled(client):
    refused = client.post("/v1/batch", json=dear_bootstrap())
    assert refused.status_code == 413
    assert "job" in refused.json()["detail"]

    job_id = submit(client, dear_bootstrap() | {"kind": "batch"})
    first = under_way(client, job_id)["progress"]
    wait_for(lambda: state(client, job_id)["progress"]["fraction"] > first["fraction"])
    assert first["fraction"] < 0.5
    assert first["eta_seconds"] > 0
    assert client.post(f"/v1/jobs/{job_id}/cancel").json()["status"] == "canceled"
    # The one worker would otherwise be held for longer than this waits.
    assert finished(client, submit(client, study_of(0.01)), 30)["status"] == "succeeded"


def chunks_done(redis, job_ids):
    return [int(redis.client.hget(f"unitroot:job:{job_id}", "done")) for job_id in job_ids]


@pytest.mark.parametrize("short", [study_of(0.3), KINDS["batch"].example], ids=["study", "batch"])
def test_a_short_job_waits_for_one_chunk_behind_ten_long_ones(client, redis, short):
    long_ids = [submit(client, study_of(HOUR)) for _ in range(10)]
    wait_for(lambda: any(chunks_done(redis, long_ids)))
    short_id = submit(client, short)
    before = sum(chunks_done(redis, long_ids))
    result(client, short_id)
    last_turn = int(redis.client.hget(f"unitroot:job:{short_id}", "turn"))
    for job_id in long_ids:
        client.delete(f"/v1/jobs/{job_id}")
    # Turns count the steps handed out: those done, one under way, the short chunk and its merge.
    assert last_turn <= before + 3


def test_an_hour_long_job_keeps_one_sum_and_leaves_nothing(client, redis):
    long_id = submit(client, study_of(HOUR))
    wait_for(lambda: chunks_done(redis, [long_id]) >= [2])
    progress = state(client, long_id)["progress"]
    pace_ms, chunks = map(float, redis.client.hmget(f"unitroot:job:{long_id}", "pace", "chunks"))
    assert 0 < progress["fraction"] < 0.1
    assert 0.5 < progress["eta_seconds"] / (chunks * pace_ms / 1000) < 2
    assert redis.client.hlen(f"unitroot:job:{long_id}:outputs") == 1

    assert client.delete(f"/v1/jobs/{long_id}").status_code == 204
    wait_for(lambda: redis.client.xlen("unitroot:queue:stream") == 0, what="the worker to be free")
    assert redis.client.keys(f"*{long_id}*") == []
