"""The service's source of null tables: Redis, with the package and the simulator behind it.

A table is the same wherever it comes from, so Redis only ever saves time. Any trouble with it
is answered by doing without it until it is back.
"""

import logging
import threading
import time
import zlib
from collections.abc import Callable
from itertools import islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from redis import ReadOnlyError, RedisError
from redis.backoff import NoBackoff
from redis.exceptions import ConnectionError as RedisConnectionError
from redis.retry import Retry

from unitroot.inference.tables.store import (
    THRESHOLD_KEY,
    shipped_table,
    shipped_tables,
    tables_version,
)
from unitroot_service.redis_clients import blocking_client
from unitroot_service.settings import DAY, Settings

T = TypeVar("T")
Table = NDArray[np.float32]

log = logging.getLogger(__name__)

_TIMEOUT_SECONDS = 0.5
# Longer than a check, which renews or ends the pause, so that no request waits a second time.
_PAUSE_SECONDS = 5.0
_CHECK_SECONDS = 2.0
# How long others wait for a replica that has begun a table, in case it died.
_CLAIM_SECONDS = 5.0
_POLL_SECONDS = 0.02
_TABLES_PER_WRITE = 500
# The rest of a Redis with `maxmemory` is left to jobs.
_USABLE_MEMORY_SHARE = 0.5
# What Redis spends on a table beside its key and values: a hash entry, and rounding up.
_ENTRY_BYTES = 100

# Stores a table, and drops the oldest beyond the cap in the same step.
_STORE = """
local table_key, index = KEYS[1], KEYS[2]
local table, seconds, now, cap = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4])
redis.call('SET', table_key, table, 'EX', seconds)
redis.call('ZADD', index, now, table_key)
redis.call('EXPIRE', index, seconds)
for _, oldest in ipairs(redis.call('ZRANGE', index, 0, -cap - 1)) do
    redis.call('DEL', oldest)
    redis.call('ZREM', index, oldest)
end
"""


class RedisTables:
    """A `TableSource`. Thread-safe, and blocking: keep it off the event loop."""

    def __init__(self, url: str, settings: Settings) -> None:
        self.reads = {"redis": 0, "package": 0, "simulated": 0}
        self._settings = settings
        self._prefix = f"unitroot:tables:{tables_version()}"
        self._shipped_key = f"{self._prefix}:shipped"
        self._redis: Any = blocking_client(
            url,
            socket_timeout=_TIMEOUT_SECONDS,
            socket_connect_timeout=_TIMEOUT_SECONDS,
            # One more try replaces a connection that a restart of Redis has cut.
            retry=Retry(NoBackoff(), 1, supported_errors=(RedisConnectionError,)),
        )
        self._paused_until = 0.0
        self._said_no_room = False
        self._closed = threading.Event()

    def load(self, key: str, build: Callable[[], Table]) -> Table:
        packaged = shipped_table(key)
        if packaged is None:
            return self._load_on_demand(f"{self._prefix}:simulated:{key}", build)
        stored = _decode(self._ask(lambda: self._redis.hget(self._shipped_key, key), None))
        self.reads["package" if stored is None else "redis"] += 1
        return packaged if stored is None else stored

    def keep_shipped_loaded(self) -> None:
        """From now until `close`, put the shipped tables into Redis whenever they are missing."""
        threading.Thread(target=self._watch_shipped, name="tables", daemon=True).start()

    def close(self) -> None:
        self._closed.set()
        self._redis.connection_pool.disconnect(inuse_connections=False)

    def _ask(self, command: Callable[[], T], otherwise: T) -> T:
        return otherwise if time.monotonic() < self._paused_until else self._try(command, otherwise)

    def _try(self, command: Callable[[], T], otherwise: T) -> T:
        try:
            answer = command()
        except (RedisError, OSError) as error:
            # After a failover, only new connections reach the primary.
            if isinstance(error, ReadOnlyError):
                self._redis.connection_pool.disconnect(inuse_connections=False)
            if not self._paused_until:
                log.warning("Serving tables without Redis", extra={"cause": type(error).__name__})
            self._paused_until = time.monotonic() + _PAUSE_SECONDS
            return otherwise
        self._paused_until = 0.0
        return answer

    def _load_on_demand(self, name: str, build: Callable[[], Table]) -> Table:
        claim = f"{name}:claim"
        give_up_at = time.monotonic() + _CLAIM_SECONDS

        def stored() -> Table | None:
            return _decode(self._ask(lambda: self._redis.get(name), None))

        def take_claim() -> bool:
            return bool(self._redis.set(claim, 1, nx=True, px=int(_CLAIM_SECONDS * 1000)))

        while (table := stored()) is None:
            if self._ask(take_claim, True) or time.monotonic() > give_up_at:
                try:
                    # The last holder of the claim may have finished since the read above.
                    if (table := stored()) is None:
                        return self._simulate(name, build)
                    break
                finally:
                    self._ask(lambda: self._redis.delete(claim), None)
            time.sleep(_POLL_SECONDS)
        self.reads["redis"] += 1
        return table

    def _simulate(self, name: str, build: Callable[[], Table]) -> Table:
        table = build()
        self.reads["simulated"] += 1
        # Each kind has the cap to itself, so that many cheap thresholds push no table out.
        is_threshold = name.startswith(f"{self._prefix}:simulated:{THRESHOLD_KEY}")
        keys = (name, f"unitroot:tables:{'thresholds' if is_threshold else 'simulated'}")
        limits = (self._settings.table_ttl_seconds, time.time(), self._settings.max_cached_tables)
        if self._ask(self._has_room, False):
            self._ask(lambda: self._redis.eval(_STORE, 2, *keys, _encode(table), *limits), None)
        return table

    def _has_room(self, size: float = 0) -> bool:
        memory = self._redis.info("memory")
        limit = memory.get("maxmemory", 0)
        return not limit or bool(memory["used_memory"] + size < _USABLE_MEMORY_SHARE * limit)

    def _watch_shipped(self) -> None:
        sizes = [len(key) + table.nbytes + _ENTRY_BYTES for key, table in shipped_tables()]
        count, size = len(sizes), sum(sizes)
        while not self._closed.is_set():
            self._try(lambda: self._restore_shipped(count, size), None)
            self._closed.wait(_CHECK_SECONDS)

    def _restore_shipped(self, count: int, size: int) -> None:
        missing = count - self._redis.hlen(self._shipped_key)
        if missing <= 0:
            # The expiry clears away a version that no replica runs any more.
            if self._redis.ttl(self._shipped_key) < DAY:
                self._redis.expire(self._shipped_key, 2 * DAY)
            return
        # Loading only a part would take room from jobs for what the package has anyway.
        if not self._has_room(size * missing / count):
            if not self._said_no_room:
                log.info("Redis has no room for the shipped tables", extra={"bytes": size})
            self._said_no_room = True
            return
        tables = shipped_tables()
        while not self._closed.is_set() and self._has_room():
            some = {key: _encode(table) for key, table in islice(tables, _TABLES_PER_WRITE)}
            if not some:
                log.info("Loaded the shipped tables into Redis", extra={"tables": count})
                return
            write = self._redis.pipeline().hset(self._shipped_key, mapping=some)
            write.expire(self._shipped_key, 2 * DAY).execute()


def _encode(table: Table) -> bytes:
    values = table.astype("<f4").tobytes()
    return zlib.crc32(values).to_bytes(4) + values


def _decode(record: bytes | None) -> Table | None:
    """The table in `record`, or None if it is absent or damaged."""
    if record is None or len(record) <= 4 or zlib.crc32(record[4:]).to_bytes(4) != record[:4]:
        return None
    return np.frombuffer(record, "<f4", offset=4).astype(np.float32)
