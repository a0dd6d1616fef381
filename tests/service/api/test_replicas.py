"""Separate processes on one Redis, which may be flushed, hung or stopped."""

import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.api import answer, metric, problem, walk
from tests.support.processes import RedisServer, Service, wait_for

SIMULATED = 'unitroot_table_reads_total{source="simulated"}'
JOB = {"kind": "critical_values", "test": {"test": "adf"}, "nobs": 50, "replications": 1000}


@pytest.fixture(scope="module")
def own_redis(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="module")
def other(tmp_path_factory, own_redis):
    with Service(tmp_path_factory.mktemp("other"), redis_url=own_redis.url) as running:
        yield running.client


@pytest.fixture(scope="module")
def one(tmp_path_factory, own_redis):
    with Service(tmp_path_factory.mktemp("one"), redis_url=own_redis.url) as running:
        yield running.client


def ask(client, length, **options):
    response = client.post("/v1/tests/adf", json={"series": walk(length), **options}, timeout=20)
    answer(response)
    return response.content


@pytest.mark.parametrize("options", [{}, {"inference": "bootstrap"}, {"inference": "asymptotic"}])
def test_replicas_give_identical_answers(one, other, options):
    assert ask(one, 77, **options) == ask(other, 77, **options)


def test_what_one_replica_simulates_the_other_reads(one, other):
    before = metric(one, SIMULATED), metric(other, SIMULATED)
    assert ask(one, 33, lags=3) == ask(other, 33, lags=3)
    assert metric(one, SIMULATED) > before[0]
    assert metric(other, SIMULATED) == before[1]


def test_replicas_see_the_same_jobs(one, other):
    job = one.post("/v1/jobs", json=JOB).headers["location"]
    assert answer(other.get(job)) == answer(one.get(job))
    other.post(f"{job}/cancel")
    assert answer(one.get(job))["status"] == "canceled"


def test_a_first_request_with_unusual_options_holds_up_no_other(one, other, own_redis):
    # A claim that nobody serves keeps the first request waiting for as long as this test needs.
    pattern = "unitroot:tables:*:simulated:*"
    known = set(own_redis.client.keys(pattern))
    expected = ask(other, 41, lags=5)
    needed = set(own_redis.client.keys(pattern)) - known
    own_redis.client.delete(*needed)
    claims = dict.fromkeys((name + b":claim" for name in needed), 1)
    own_redis.client.mset(claims)
    with ThreadPoolExecutor(2) as pool:
        unusual = [pool.submit(ask, one, 41, lags=5) for _ in range(2)]
        wait_for(lambda: metric(one, 'unitroot_requests_admitted{lane="table"}') == 2)
        for length in (60, 60, 300):
            ask(one, length)
        ask(one, 1000, inference="bootstrap")
        assert not any(request.done() for request in unusual)
        own_redis.client.delete(*claims)
    assert [request.result() for request in unusual] == [expected] * 2


def both_kinds(client, length):
    """Answers from a shipped table and from one that is simulated on demand."""
    return ask(client, length), ask(client, length, lags=2)


def test_answers_are_the_same_after_a_flush(one, other, own_redis):
    expected = both_kinds(one, 18)
    own_redis.client.flushall()
    assert both_kinds(other, 18) == expected


def test_answers_are_the_same_with_redis_hung(one, other, own_redis):
    expected = both_kinds(one, 28)
    own_redis.popen.send_signal(signal.SIGSTOP)
    try:
        assert both_kinds(other, 28) == expected
        assert answer(other.get("/readyz", timeout=10))["redis"] is False
    finally:
        own_redis.popen.send_signal(signal.SIGCONT)


def test_with_redis_stopped_only_jobs_are_unavailable(one, other, own_redis):
    expected = both_kinds(one, 48)
    own_redis.stop()
    try:
        assert both_kinds(other, 48) == expected
        response = other.post("/v1/jobs", json=JOB)
        problem(response, 503, "unavailable")
        assert "retry-after" in response.headers
        assert metric(other, "unitroot_redis_up") == 0
    finally:
        own_redis.start()
    wait_for(lambda: other.get("/readyz").json()["redis"])
