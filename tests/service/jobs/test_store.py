"""The store's scripts, one crash point at a time, on a real Redis."""

import asyncio
import json
import random

import pytest

from tests.support.processes import RedisServer
from unitroot.models import Failure
from unitroot_service.features.jobs.computing import add_up, merge_study
from unitroot_service.features.jobs.records import Step
from unitroot_service.features.jobs.store import JobStore, NewJob, connect
from unitroot_service.settings import Settings

OWNER = "someone"
JOB = "a" * 32
ONE = b'{"chunks": 1, "tally": {"draws": 1}}'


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


def test_chunks_count_once_however_they_repeat_and_race(store, run, create):
    shuffler = random.Random(1)
    waiting, delivered, views, races_lost = create(chunks=60, workers=4), [], [], 0
    while waiting != [Step(JOB, 60)]:
        step = waiting.pop(shuffler.randrange(len(waiting)))
        run(store.begin(step))
        delivered.append(step)
        views.append(run(store.some_outputs(JOB, 2)))
        for arrival in (step, shuffler.choice(delivered)):
            own = json.dumps({"chunks": 1, "tally": {"bits": 2**arrival.number}}).encode()
            # What this worker read may be out of date by now.
            seen = shuffler.choice(views[-3:])
            following = run(store.record(arrival, add_up([own, *seen.values()]), 4, seen))
            if following is None:
                races_lost += 1
                following = run(store.record(arrival, own, 4))
            waiting += following
    assert races_lost > 0
    total = json.loads(add_up(run(store.in_chunk_order(JOB, "outputs"))))
    assert total == {"chunks": 60, "tally": {"bits": 2**60 - 1}}


def test_jobs_share_the_workers(create):
    assert len(create(chunks=100, workers=6)) == 7
    assert len(create(chunks=100, job_id="b" * 32, workers=6)) == 4
    assert len(create(chunks=100, job_id="c" * 32, workers=1)) == 1
    assert len(create(chunks=3, job_id="d" * 32, workers=1)) == 3, "a short job goes in one turn"


def test_a_sweep_finds_steps_that_never_reached_the_queue(store, run, create):
    first, second = create(chunks=10)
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
    assert run(store.some_outputs(JOB, 1)) == {}


def test_a_study_that_has_lost_a_sum_has_no_result(store, run, create):
    create(chunks=2)
    with pytest.raises(LookupError):
        merge_study(run(store.get(JOB, OWNER)), [ONE])


def test_a_job_of_a_newer_format_is_left_to_a_newer_worker(server, store, run, create):
    (step,) = create(chunks=1)
    server.client.hset(f"unitroot:job:{JOB}", "format", 99)
    assert run(store.begin(step)) is None
    assert run(store.is_open(step))


@pytest.mark.parametrize("ending", ["deleted while running", "deleted", "expired"])
def test_nothing_is_left_of_a_job_that_is_gone(server, store, run, create, ending):
    (step,) = create(chunks=1, key="digest")
    run(store.begin(step))
    (merge,) = run(store.record(step, ONE, workers=1))
    if ending != "deleted while running":
        run(store.succeed(merge, b"{}"))
    if ending == "expired":
        run(asyncio.sleep(1.05))
        run(store.sweep(workers=1, period_seconds=1))
    else:
        assert run(store.delete(JOB, OWNER))
    assert server.client.keys() == [b"unitroot:owner:someone:sequence"]
