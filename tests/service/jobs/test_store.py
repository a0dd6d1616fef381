"""The store's scripts, one crash point at a time, on a real Redis."""

import asyncio
import json
import random

import pytest

from tests.support.processes import wait_for
from unitroot.models import Failure
from unitroot_service.features.jobs.connection import connect
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.features.jobs.records import NewJob, Step
from unitroot_service.features.jobs.store import JobStore
from unitroot_service.settings import Settings

POWER = KINDS["power"]
OWNER = "someone"
JOB = "a" * 32
ONE = b'{"chunks": 1, "tally": {"draws": 1}}'


@pytest.fixture
def run(redis):
    redis.client.flushall()
    with asyncio.Runner() as runner:
        yield runner.run


@pytest.fixture
def ttl():
    return 3600


@pytest.fixture
def store(redis, run, ttl):
    connection = connect(redis.url)
    yield JobStore(connection, Settings(max_chunk_attempts=2, job_ttl_seconds=ttl))
    run(connection.aclose())


@pytest.fixture
def create(store, run):
    """Stores a job, and gives the steps that then open for this many workers."""

    def create(chunks, job_id=JOB, workers=1, key="", seconds=None):
        for number in range(workers):
            run(store.beat(f"worker {number}"))
        job = NewJob("power", 1, b"{}", chunks, seconds or chunks, 0, "fingerprint")
        run(store.create(job_id, OWNER, job, key))
        return run(store.dispatch())

    return create


@pytest.fixture
def finish(store, run):
    """Does a step as a worker would, and gives the steps that open next."""

    def finish(step):
        _, job = run(store.begin(step))
        run(store.record(step, ONE) if step.number < job.chunks else store.succeed(step, b"{}"))
        return run(store.dispatch(caller_is_free=True))

    return finish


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
            if not run(store.record(arrival, POWER.add_up([own, *seen.values()]), seen)):
                races_lost += 1
                assert run(store.record(arrival, own))
            waiting += run(store.dispatch(caller_is_free=True))
    assert races_lost > 0
    total = json.loads(POWER.add_up(run(store.in_chunk_order(JOB, "outputs"))))
    assert total == {"chunks": 60, "tally": {"bits": 2**60 - 1}}


def test_each_worker_gets_one_step_and_no_more_are_open(create):
    assert create(chunks=100, workers=0) == []
    assert len(create(chunks=100, job_id="b" * 32, workers=6)) == 6
    assert create(chunks=100, job_id="c" * 32, workers=6) == []


def turns(finish, step, count):
    """The jobs, by their first letter, that one worker serves after `step`; and the last step."""
    served = ""
    for _ in range(count):
        (step,) = finish(step)
        served += step.job_id[0]
    return served, step


def test_long_jobs_take_equal_turns_and_a_short_one_goes_first(create, finish):
    (step,) = create(chunks=1000, seconds=1000)
    create(chunks=100, job_id="b" * 32, seconds=100)
    create(chunks=20, job_id="c" * 32, seconds=7000)
    served, step = turns(finish, step, 9)
    assert served == 3 * served[:3]
    assert sorted(served[:3]) == ["a", "b", "c"]
    create(chunks=2, job_id="d" * 32, seconds=1.5)
    assert turns(finish, step, 6)[0] == "ddd" + served[:3]


def test_a_stream_of_short_jobs_does_not_starve_a_long_one(create, finish):
    (step,) = create(chunks=1000)
    served = ""
    for number in range(40):
        create(chunks=1, job_id=f"b{number:031}", seconds=0.1)
        more, step = turns(finish, step, 2)
        served += more
    assert 2 <= served.count("a") <= 10


def test_a_dead_workers_step_does_not_keep_a_live_one_idle(store, run, create):
    (orphan,) = create(chunks=10)
    run(store.begin(orphan))
    assert run(store.dispatch()) == []
    assert run(store.dispatch(caller_is_free=True)) == [Step(JOB, 1)]
    assert run(store.dispatch(caller_is_free=True)) == [], "one is waiting for it already"


def test_workers_live_by_the_clock_of_redis(redis, store, run):
    run(store.beat("here"))
    seconds, _ = redis.client.time()
    redis.client.zadd("unitroot:workers", {"silent": 1000 * (seconds - 9)})
    assert run(store.workers()) == ["here"]
    run(store.leave("here"))
    assert run(store.workers()) == []


def test_progress_within_a_chunk_never_goes_back_and_counts_once(store, run, create):
    def progress():
        return run(store.get(JOB, OWNER)).document()["progress"]

    (step,) = create(chunks=2)
    run(store.begin(step))
    run(store.advance(step, 0.5, chunk_seconds=100))
    run(store.advance(step, 0.1, chunk_seconds=100))
    assert progress() == {"fraction": 0.25, "eta_seconds": 150}
    run(store.record(step, ONE))
    run(store.advance(step, 0.9, chunk_seconds=100))
    assert progress()["fraction"] == 0.5


def test_a_sweep_finds_steps_that_never_reached_the_queue(store, run, create, finish):
    first, second = create(chunks=10, workers=2)
    finish(first)
    assert sorted(run(store.sweep(period_seconds=60))) == [second, Step(JOB, 2)]
    assert run(store.sweep(period_seconds=60)) == [], "one sweep a period"


def test_a_job_whose_record_was_evicted_frees_its_place(redis, store, run, create):
    create(chunks=3)
    redis.client.delete(f"unitroot:job:{JOB}")
    assert run(store.sweep(period_seconds=60)) == []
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
    run(store.record(step, ONE))
    run(store.fail(step, Failure(code="late", detail="Late.")))
    run(store.succeed(Step(JOB, 1), b"{}"))
    assert run(store.get(JOB, OWNER)).status == "canceled"
    assert run(store.result(JOB)) is None
    assert run(store.some_outputs(JOB, 1)) == {}


def test_a_study_that_has_lost_a_sum_has_no_result(store, run, create):
    create(chunks=2)
    with pytest.raises(LookupError):
        POWER.merge(run(store.get(JOB, OWNER)), [], [ONE], engine=None)


def test_a_job_of_a_newer_format_is_left_to_a_newer_worker(redis, store, run, create):
    (step,) = create(chunks=1)
    redis.client.hset(f"unitroot:job:{JOB}", "format", 99)
    assert run(store.begin(step)) is None
    assert run(store.is_open(step))


@pytest.mark.parametrize(
    ("ending", "ttl"), [("deleted while running", 3600), ("deleted", 3600), ("expired", 1)]
)
def test_nothing_is_left_of_a_job_that_is_gone(redis, store, run, create, finish, ending):
    (step,) = create(chunks=1, key="digest")
    (merge,) = finish(step)
    if ending != "deleted while running":
        run(store.succeed(merge, b"{}"))
    if ending == "expired":
        wait_for(lambda: not redis.client.keys(f"unitroot:job:{JOB}*"))
        run(store.sweep(period_seconds=1))
    else:
        assert run(store.delete(JOB, OWNER))
    run(store.leave("worker 0"))
    assert redis.client.keys() == [b"unitroot:owner:someone:sequence"]
