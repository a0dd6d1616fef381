"""Null tables in a real Redis."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import numpy as np
import pytest

from tests.support.processes import RedisServer, wait_for
from unitroot.inference.tables.store import shipped_tables, tables_version
from unitroot_service.settings import Settings
from unitroot_service.tables import RedisTables

TABLE = np.linspace(-4, 1, 100, dtype=np.float32)
PREFIX = f"unitroot:tables:{tables_version()}"


@pytest.fixture
def redis(tmp_path):
    with RedisServer(tmp_path) as server:
        yield server


@pytest.fixture
def replica(redis):
    with ExitStack() as stack:
        yield lambda **settings: stack.enter_context(
            closing(RedisTables(redis.url, Settings(**settings)))
        )


def must_not_build():
    raise AssertionError("This table should not have been simulated")


def test_shipped_tables_are_loaded_and_come_back_after_a_flush(redis, replica):
    shipped = dict(shipped_tables())
    key = next(iter(shipped))
    tables = replica()
    np.testing.assert_array_equal(tables.load(key, must_not_build), shipped[key])
    tables.keep_shipped_loaded()
    for _ in range(2):
        wait_for(lambda: redis.client.hlen(f"{PREFIX}:shipped") == len(shipped))
        np.testing.assert_array_equal(tables.load(key, must_not_build), shipped[key])
        redis.client.flushall()
    assert tables.reads == {"package": 1, "redis": 2, "simulated": 0}


def test_a_table_is_built_once_across_replicas_and_expires(redis, replica):
    builds = []

    def build():
        builds.append(1)
        time.sleep(0.2)
        return TABLE

    replicas = [replica(table_ttl_seconds=600) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        loaded = list(pool.map(lambda tables: tables.load("odd", build), replicas))
    assert len(builds) == 1
    np.testing.assert_array_equal(loaded, [TABLE] * 4)
    assert 500 < redis.client.ttl(f"{PREFIX}:simulated:odd") <= 600


def test_a_claim_left_by_a_dead_replica_is_outlived(redis, replica):
    redis.client.set(f"{PREFIX}:simulated:odd:claim", 1, px=200)
    np.testing.assert_array_equal(replica().load("odd", lambda: TABLE), TABLE)


def test_a_damaged_record_is_built_again(redis, replica):
    replica().load("odd", lambda: TABLE)
    redis.client.setrange(f"{PREFIX}:simulated:odd", 40, b"\x01")
    np.testing.assert_array_equal(replica().load("odd", lambda: TABLE), TABLE)
    np.testing.assert_array_equal(replica().load("odd", must_not_build), TABLE)


def test_only_the_newest_tables_are_kept(redis, replica):
    tables = replica(max_cached_tables=3)
    for number in range(10):
        tables.load(str(number), lambda: TABLE)
    kept = {key.decode() for key in redis.client.keys(f"{PREFIX}:*")}
    assert kept == {f"{PREFIX}:simulated:{number}" for number in (7, 8, 9)}


def test_tables_leave_a_filling_redis_to_jobs(redis, replica):
    redis.client.config_set("maxmemory", int(1.5 * redis.client.info("memory")["used_memory"]))
    np.testing.assert_array_equal(replica().load("odd", lambda: TABLE), TABLE)
    assert redis.client.keys() == []


def test_a_hung_redis_is_waited_for_once(redis, replica):
    tables = replica()
    tables.load("before", lambda: TABLE)
    redis.popen.send_signal(signal.SIGSTOP)
    try:
        started = time.monotonic()
        loaded = [tables.load(str(number), lambda: TABLE) for number in range(100)]
        # Waiting for each would take 50 s.
        assert time.monotonic() - started < 5
    finally:
        redis.popen.send_signal(signal.SIGCONT)
    np.testing.assert_array_equal(loaded, [TABLE] * 100)
