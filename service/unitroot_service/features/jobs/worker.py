"""`unitroot worker`: takes steps until it is told to stop, and sweeps for lost ones."""

import asyncio
import logging
import signal
from contextlib import closing

from redis import RedisError

from unitroot.methods.engine import Engine
from unitroot_service.features.jobs.queue import StepQueue, worker_name
from unitroot_service.features.jobs.runner import StepRunner
from unitroot_service.features.jobs.store import JobStore, connect
from unitroot_service.settings import Settings
from unitroot_service.tables import RedisTables

logger = logging.getLogger(__name__)

_SWEEPS_PER_LEASE = 4
# Within the ten seconds that Docker and `unitroot serve` allow.
_LAST_RESORT_SECONDS = 8


async def work(url: str, settings: Settings) -> None:
    with closing(RedisTables(url, settings)) as tables:
        async with connect(url) as redis, StepQueue(url, redis) as queue:
            store = JobStore(redis, settings)
            runner = StepRunner(store, queue, Engine(tables), settings)
            period = settings.job_lease_seconds / _SWEEPS_PER_LEASE
            async with asyncio.TaskGroup() as group:
                tasks = [
                    group.create_task(queue.consume(runner.run, settings.job_lease_seconds)),
                    group.create_task(_sweep_forever(store, queue, period)),
                ]
                await _stop_signal()
                # The alarm ends the process if Redis or a kernel never returns.
                signal.alarm(_LAST_RESORT_SECONDS)
                runner.stop_soon()
                for task in tasks:
                    task.cancel()
    logger.info("Worker stopped")


async def _stop_signal() -> None:
    received = asyncio.Event()
    for stop in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(stop, received.set)
    await received.wait()


async def _sweep_forever(store: JobStore, queue: StepQueue, period: float) -> None:
    """Queue again whatever a crash left open in the store but missing from the queue."""
    is_connected = None
    while True:
        try:
            workers = await queue.worker_names()
            if not is_connected and worker_name() in workers:
                is_connected = True
                logger.info("Worker ready", extra={"worker": worker_name()})
            # A little under the period, so that a lone worker never finds its own turn taken.
            await queue.add(await store.sweep(len(workers), 0.9 * period))
        except RedisError as error:
            if is_connected is not False:
                logger.warning("Worker is waiting for Redis", extra={"cause": type(error).__name__})
            is_connected = False
        await asyncio.sleep(period if is_connected else 0.25)
