"""The store's scripts, one crash point at a time, on a real Redis."""

import asyncio
import random

import pytest

from tests.support.processes import RedisServer
from unitroot.models import Failure
from unitroot_service.jobs.records import Step
from unitroot_service.jobs.store import ChunkOutput, JobStore, NewJob, connect
from unitroot_service.settings import Settings

OWNER = "someone"
JOB = "a" * 32
ONE = ChunkOutput(tally={"draws": 1})


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("store")) as redis:
        yield redis


@pytest.fixture
def run(server):
    server.client.flushall()
    with asyncio.Runner() as runner:
        yield runner.run


@pytest.fixture
def store(server, run):
    redis = connect(server.url)
    yield JobStore(redis, Settings(max_chunk_attempts=2, job_ttl_seconds=1))
    run(redis.aclose())


@pytest.fixture
def create(store, run):
    def create(chunks, job_id=JOB, workers=1, key=""):
        job = NewJob("power", b"{}", chunks, "fingerprint")
        return run(store.create(job_id, OWNER, job, key, workers)).steps

    return create


def test_chunks_count_once_however_often_and_in_whatever_order_they_arrive(store, run, create):
    shuffler = random.Random(1)
    waiting, delivered = create(chunks=60, workers=4), []
    while waiting != [Step(JOB, 60)]:
        step = waiting.pop(shuffler.randrange(len(waiting)))
        run(store.begin(step))
        delivered.append(step)
        for arrival in (step, shuffler.choice(delivered)):
            output = ChunkOutput(tally={"bits": 2**arrival.number, "negative": -1})
            waiting += run(store.record(arrival, output, workers=4))
    assert run(store.tally(JOB)) == {"bits": 2**60 - 1, "negative": -60}


def test_memory_does_not_grow_with_the_chunks_recorded(server, store, run, create):
    def used():
        return sum(server.client.memory_usage(key) for key in server.client.keys("unitroot:job:*"))

    waiting, sizes = create(chunks=10**6), {}
    for done in range(1, 1001):
        step = waiting.pop(0)
        run(store.begin(step))
        waiting += run(store.record(step, ONE, workers=1))
        if done in (10, 1000):
            sizes[done] = used()
    assert sizes[1000] < 1.2 * sizes[10]


def test_jobs_share_the_workers(create):
    assert len(create(chunks=100, workers=6)) == 7
    assert len(create(chunks=100, job_id="b" * 32, workers=6)) == 4
    assert len(create(chunks=2, job_id="c" * 32, workers=6)) == 2


def test_a_sweep_finds_steps_that_never_reached_the_queue(store, run, create):
    first, second = create(chunks=3)
    run(store.begin(first))
    run(store.record(first, ONE, workers=1))
    assert run(store.sweep(workers=1, period_seconds=60)) == [second, Step(JOB, 2)]
    assert run(store.sweep(workers=1, period_seconds=60)) == [], "one sweep a period"


def test_a_job_whose_record_was_evicted_frees_its_place(server, store, run, create):
    create(chunks=3)
    server.client.delete(f"unitroot:job:{JOB}")
    assert run(store.sweep(workers=1, period_seconds=60)) == []
    assert run(store.count("queued")) == 0


def test_a_creation_sent_twice_makes_one_job(store, run, create):
    create(chunks=3)
    assert create(chunks=3) == []
    assert len(run(store.page(OWNER, None, None, 10))[0]) == 1


def test_attempts_run_out_unless_given_back(store, run, create):
    (step,) = create(chunks=1)
    for _ in range(5):
        assert run(store.begin(step))[0] == 1
        run(store.give_back(step))
    assert [run(store.begin(step))[0] for _ in range(2)] == [1, 2]
    assert run(store.begin(step)) is None
    assert run(store.get(JOB, OWNER)).error["code"] == "worker_lost"


def test_a_late_worker_cannot_revive_a_cancelled_job(store, run, create):
    (step,) = create(chunks=1)
    run(store.begin(step))
    run(store.cancel(JOB, OWNER))
    assert run(store.record(step, ONE, workers=1)) == []
    run(store.fail(step, Failure(code="late", detail="Late.")))
    run(store.succeed(Step(JOB, 1), b"{}"))
    assert run(store.get(JOB, OWNER)).status == "canceled"
    assert run(store.result(JOB)) is None
    assert run(store.tally(JOB)) == {}


def test_a_total_that_overflows_fails_the_job(store, run, create):
    for step in create(chunks=2):
        run(store.begin(step))
        run(store.record(step, ChunkOutput(tally={"huge": 2**62}), workers=1))
    assert "64 bits" in run(store.get(JOB, OWNER)).error["detail"]


def test_a_job_of_a_newer_format_is_left_to_a_newer_worker(server, store, run, create):
    (step,) = create(chunks=1)
    server.client.hset(f"unitroot:job:{JOB}", "format", 99)
    assert run(store.begin(step)) is None
    assert run(store.is_open(step))


@pytest.mark.parametrize("ending", ["deleted while running", "deleted", "expired"])
def test_nothing_is_left_of_a_job_that_is_gone(server, store, run, create, ending):
    (step,) = create(chunks=1, key="digest")
    run(store.begin(step))
    (merge,) = run(store.record(step, ChunkOutput(tally={"draws": 1}, rows=b"[]"), workers=1))
    if ending != "deleted while running":
        run(store.succeed(merge, b"{}"))
    if ending == "expired":
        run(asyncio.sleep(1.05))
        run(store.sweep(workers=1, period_seconds=1))
    else:
        assert run(store.delete(JOB, OWNER))
    assert server.client.keys() == [b"unitroot:owner:someone:sequence"]
