"""`unitroot worker`: takes steps until it is told to stop, and looks after the store meanwhile."""

import asyncio
import logging
import signal
from contextlib import closing, suppress

from redis import RedisError
from redis.asyncio import Redis
from redis.exceptions import OutOfMemoryError

from unitroot.kernels.interpreter import INTERPRETER
from unitroot.methods.engine import Engine
from unitroot_service.features.jobs.connection import check_not_a_cluster, connect, explain
from unitroot_service.features.jobs.queue import StepQueue, check_channels, worker_name
from unitroot_service.features.jobs.runner import StepRunner
from unitroot_service.features.jobs.store import JobStore
from unitroot_service.settings import Settings
from unitroot_service.tables import RedisTables

logger = logging.getLogger(__name__)

_SWEEPS_PER_LEASE = 4
# A quarter of the silence after which the store takes a worker for dead.
_BEAT_SECONDS = 2.0
_RETRY_SECONDS = 0.25
# A large body on its way in or out fills Redis for a moment only.
_FULL_BEATS = 12
# Within the ten seconds that Docker and `unitroot serve` allow.
_LAST_RESORT_SECONDS = 8


async def work(url: str, settings: Settings) -> None:
    # A chunk must give the same bits on every worker, whatever each has compiled so far.
    INTERPRETER.seconds_left = 0
    with closing(RedisTables(url, settings)) as tables:
        async with connect(url) as redis, StepQueue(url, redis) as queue:
            store = JobStore(redis, settings)
            runner = StepRunner(store, queue, Engine(tables), settings)
            period = settings.job_lease_seconds / _SWEEPS_PER_LEASE
            stop = _stop_signal()
            async with asyncio.TaskGroup() as group:
                consuming = group.create_task(queue.consume(runner.run, settings.job_lease_seconds))
                chores = [
                    group.create_task(_beat_forever(redis, store, runner)),
                    group.create_task(_sweep_forever(store, queue, period)),
                ]
                await stop.wait()
                if hasattr(signal, "alarm"):
                    # It ends the process if Redis or a kernel never returns.
                    signal.alarm(_LAST_RESORT_SECONDS)
                for task in (consuming, *chores):
                    task.cancel()
                await runner.stop_soon()
            with suppress(RedisError):
                await store.leave(worker_name())
    logger.info("Worker stopped")


def _stop_signal() -> asyncio.Event:
    received, loop = asyncio.Event(), asyncio.get_running_loop()
    for stop in (signal.SIGINT, signal.SIGTERM):
        try:
            loop.add_signal_handler(stop, received.set)
        except NotImplementedError:  # Windows
            signal.signal(stop, lambda *_: loop.call_soon_threadsafe(received.set))
    return received


async def _beat_forever(redis: Redis, store: JobStore, runner: StepRunner) -> None:
    """Report in for as long as this worker can take steps, and say why when it cannot."""
    state, full_beats = "", 0
    while True:
        try:
            await check_not_a_cluster(redis)
            await check_channels(redis, subscribe=state != "ready")
            await store.beat(worker_name())
            if state != "ready":
                logger.info("Worker ready", extra={"worker": worker_name()})
            state, full_beats = "ready", 0
            await runner.dispatch()
        except RedisError as error:
            if state != (state := explain(error)):
                extra = {"cause": type(error).__name__}
                logger.warning("Worker is waiting for Redis: %s", state, extra=extra)
            full_beats = full_beats + 1 if isinstance(error, OutOfMemoryError) else 0
            if full_beats >= _FULL_BEATS:
                full_beats = 0
                await _relieve(store)
        await asyncio.sleep(_BEAT_SECONDS if state == "ready" else _RETRY_SECONDS)


async def _relieve(store: JobStore) -> None:
    """A full Redis refuses the queue's own writes, so no job could end and make room."""
    with suppress(RedisError):
        if job_id := await store.relieve():
            logger.warning("Job failed", extra={"job": job_id, "code": "too_large"})


async def _sweep_forever(store: JobStore, queue: StepQueue, period: float) -> None:
    """Queue again whatever a crash left open in the store but missing from the queue."""
    while True:
        try:
            # A little under the period, so that a lone worker never finds its own turn taken.
            await queue.add(await store.sweep(0.9 * period))
        except RedisError:
            await asyncio.sleep(_RETRY_SECONDS)
        else:
            await asyncio.sleep(period)
