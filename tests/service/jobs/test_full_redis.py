"""A Redis with `maxmemory`, as the manual advises."""

import numpy as np
import pytest

from tests.support.api import answer, problem, walk
from tests.support.jobs import finished, result, state, study_of, submit
from tests.support.processes import RedisServer, Service, Worker, wait_for

MEGABYTE = 2**20


def batch_of(count):
    """About 8 kB of results for each series."""
    walks = np.random.default_rng(1).standard_normal((count, 30)).cumsum(axis=1).round(2)
    series = [{"id": str(number), "values": y} for number, y in enumerate(walks.tolist())]
    return {"kind": "batch", "series": series, "tests": [{"test": "adf"}] * 8}


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    limits = ("--maxmemory", "32mb", "--maxmemory-policy", "noeviction")
    with RedisServer(tmp_path_factory.mktemp("small"), *limits) as server:
        yield server


@pytest.fixture(scope="module")
def api(tmp_path_factory, redis):
    with Service(tmp_path_factory.mktemp("api"), redis_url=redis.url, job_lease_seconds=2) as api:
        wait_for(lambda: "no room for the shipped tables" in api.log())
        yield api


@pytest.fixture
def client(api, redis):
    yield api.client
    redis.client.config_set("maxmemory", "32mb")
    for job in api.client.get("/v1/jobs").json()["jobs"]:
        api.client.delete(f"/v1/jobs/{job['id']}")


def leave_room(redis, megabytes):
    used = redis.client.info("memory")["used_memory"]
    redis.client.config_set("maxmemory", int(used + megabytes * MEGABYTE))


def test_the_shipped_tables_leave_a_small_redis_to_jobs(client, redis):
    assert redis.client.keys("unitroot:tables:*:shipped") == []
    tested = answer(client.post("/v1/tests/adf", json={"series": walk(100)}))
    assert tested["inference"]["method"] == "finite_sample"


def test_a_job_that_could_never_fit_is_refused(client):
    refusal = problem(client.post("/v1/jobs", json=batch_of(5000)), 413, "too_large")
    assert "maxmemory" in refusal["detail"]
    assert client.get("/v1/jobs").json()["jobs"] == []


def test_room_is_kept_for_what_accepted_jobs_have_yet_to_write(client, redis):
    leave_room(redis, 20)
    first = submit(client, batch_of(1200))
    refusal = problem(client.post("/v1/jobs", json=batch_of(1200)), 503, "unavailable")
    assert "full" in refusal["detail"]
    submit(client, study_of(0.01))
    client.post(f"/v1/jobs/{first}/cancel")
    submit(client, batch_of(1200))


def test_a_job_that_fills_redis_all_the_same_fails_and_the_others_go_on(tmp_path, client, redis):
    large, other = submit(client, batch_of(1200)), submit(client, study_of(6))
    leave_room(redis, 4)
    with Worker(tmp_path, redis.url, job_lease_seconds=2) as worker:
        error = finished(client, large)["error"]
        assert (error["code"], "maxmemory" in error["detail"]) == ("too_large", True)
        assert redis.client.keys(f"unitroot:job:{large}:*") == []
        assert result(client, other).json()["quantiles"]

        # When something else has filled it, failing jobs would not help.
        worker.stop()
        kept = submit(client, batch_of(10))
        leave_room(redis, -2)
        redis.client.config_resetstat()
        worker.launch()
        wait_for(lambda: "cmdstat_memory|usage" in redis.client.info("commandstats"))
        assert "Redis is full" in worker.log()
        assert state(client, kept)["status"] == "queued"
        leave_room(redis, 10)
        assert finished(client, kept)["status"] == "succeeded"
