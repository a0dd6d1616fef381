"""Runs one step of a job in a worker, and records how it went."""

import asyncio
import logging
import threading
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar

from redis import RedisError

from unitroot.errors import UnitRootError
from unitroot.interrupt import interruptible
from unitroot.methods.engine import Engine
from unitroot.models import Failure
from unitroot_service.features.jobs import computing
from unitroot_service.features.jobs.queue import StepQueue
from unitroot_service.features.jobs.records import JobRecord, Step
from unitroot_service.features.jobs.store import JobStore
from unitroot_service.settings import Settings

T = TypeVar("T")

logger = logging.getLogger(__name__)

_WATCH_SECONDS = 0.5
# A worker that loses a race leaves one more partial sum, so the others take in more than one.
_SUMS_ABSORBED = 2
# How long a stopping worker gives its chunk before leaving it to another.
_STOP_GRACE_SECONDS = 2.0


class _AbandonedError(Exception):
    """The step is no longer wanted, or this worker has to stop."""


class StepRunner:
    def __init__(
        self, store: JobStore, queue: StepQueue, engine: Engine, settings: Settings
    ) -> None:
        self._store = store
        self._queue = queue
        self._engine = engine
        self._max_attempts = settings.max_chunk_attempts
        # Off the event loop, which has to keep renewing the lease.
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="chunk")
        self._stop_at = float("inf")

    def stop_soon(self) -> None:
        self._stop_at = min(self._stop_at, time.monotonic() + _STOP_GRACE_SECONDS)

    async def run(self, step: Step) -> None:
        try:
            while begun := await self._insist(partial(self._store.begin, step)):
                attempt, job = begun
                failure = await self._attempt(step, job, attempt)
                if failure is not None:
                    logger.warning("Job failed", extra={"job": job.id, "code": failure.code})
                    await self._insist(partial(self._store.fail, step, failure))
        except _AbandonedError:
            # If it is still open, the next sweep queues it again.
            with suppress(RedisError):
                await self._store.give_back(step)

    async def _attempt(self, step: Step, job: JobRecord, attempt: int) -> Failure | None:
        """Try the step once, and give the reason if its job has to fail."""
        try:
            if step.number < job.chunks:
                await self._run_chunk(step, job)
            else:
                await self._merge(step, job)
        except _AbandonedError:
            raise
        except UnitRootError as refusal:
            return Failure.of(refusal)
        except Exception as error:
            logger.exception("Chunk failed", extra={"job": job.id, "chunk": step.number})
            if attempt >= self._max_attempts:
                return Failure(
                    code="internal_error",
                    detail=f"Chunk {step.number} failed {attempt} times, last with "
                    f"{type(error).__name__}. The worker's log has the trace under this job's id.",
                )
        return None

    async def _run_chunk(self, step: Step, job: JobRecord) -> None:
        if job.kind == "batch":
            following = await self._run_batch_chunk(step, job)
        else:
            following = await self._run_study_chunk(step, job)
            if following == [Step(job.id, job.chunks)]:
                # Merging a study is too quick to be worth a turn in the queue.
                await self.run(following.pop())
        # What cannot be queued now is queued by the next sweep.
        with suppress(RedisError):
            await self._queue.add(following or [])

    async def _run_batch_chunk(self, step: Step, job: JobRecord) -> list[Step] | None:
        series = await self._insist(partial(self._store.chunk_input, step))
        if series is None:
            await self._require_open(step)
            raise LookupError("The chunk's series are gone from Redis")
        work = partial(computing.run_batch_chunk, job, series, self._engine)
        return await self._record(step, await self._compute(step, work))

    async def _run_study_chunk(self, step: Step, job: JobRecord) -> list[Step] | None:
        """Workers do the adding, which would hold up Redis for as long as the tally is large."""
        work = partial(computing.run_study_chunk, job, step.number, self._engine)
        own = await self._compute(step, work)
        earlier = await self._insist(partial(self._store.some_outputs, job.id, _SUMS_ABSORBED))
        total = await self._compute(step, partial(computing.add_up, [own, *earlier.values()]))
        following = await self._record(step, total, *earlier)
        return await self._record(step, own) if following is None else following

    async def _record(self, step: Step, output: bytes, *absorbed: int) -> list[Step] | None:
        workers = await self._insist(self._queue.worker_count)
        return await self._insist(partial(self._store.record, step, output, workers, absorbed))

    async def _merge(self, step: Step, job: JobRecord) -> None:
        outputs = await self._insist(partial(self._store.in_chunk_order, job.id, "outputs"))
        if job.kind == "batch":
            inputs = await self._insist(partial(self._store.in_chunk_order, job.id, "inputs"))
            work = partial(computing.merge_batch, job, inputs, outputs)
        else:
            work = partial(computing.merge_study, job, outputs)
        await self._require_open(step)
        result = await self._compute(step, work)
        await self._insist(partial(self._store.succeed, step, result))
        logger.info("Job succeeded", extra={"job": job.id, "kind": job.kind})

    async def _require_open(self, step: Step) -> None:
        """What was just read is incomplete if the job was cancelled meanwhile."""
        if not await self._insist(partial(self._store.is_open, step)):
            raise _AbandonedError

    async def _compute(self, step: Step, work: Callable[[], T]) -> T:
        abandoned = threading.Event()

        def check() -> None:
            if abandoned.is_set() or time.monotonic() > self._stop_at:
                raise _AbandonedError

        def run() -> T:
            with interruptible(check):
                return work()

        computation = asyncio.wrap_future(self._thread.submit(run))
        while not (await asyncio.wait([computation], timeout=_WATCH_SECONDS))[0]:
            with suppress(RedisError):
                if not await self._store.is_open(step):
                    abandoned.set()
        return computation.result()

    async def _insist(self, command: Callable[[], Awaitable[T]]) -> T:
        """Wait out an outage, so that it costs neither the work done nor an attempt."""
        while True:
            try:
                return await command()
            except RedisError:
                if time.monotonic() > self._stop_at:
                    raise _AbandonedError from None
                await asyncio.sleep(_WATCH_SECONDS)
