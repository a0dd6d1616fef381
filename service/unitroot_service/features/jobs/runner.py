"""Runs one step of a job in a worker, and records how it went."""

import asyncio
import logging
import math
import threading
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar

from redis import RedisError

from unitroot.errors import UnitRootError
from unitroot.interrupt import Meter, interruptible
from unitroot.methods.engine import Engine
from unitroot.models import Failure
from unitroot_service.features.jobs.kind import Chunk
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.features.jobs.queue import StepQueue
from unitroot_service.features.jobs.records import JobRecord, Step
from unitroot_service.features.jobs.store import JobStore
from unitroot_service.settings import MEGABYTE, Settings

T = TypeVar("T")

logger = logging.getLogger(__name__)

_WATCH_SECONDS = 0.5
# A worker that loses a race leaves one more partial sum, so the others take in more than one.
_SUMS_ABSORBED = 2
# How long a stopping worker gives its chunk before leaving it to another.
_STOP_GRACE_SECONDS = 2.0
# Progress within a shorter chunk is not worth a write to the disk.
_LONG_CHUNK_SECONDS = 2.0
# Redis drops a connection that sends a value of 512 MB.
_LARGEST_RESULT_BYTES = 500 * MEGABYTE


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
        self._stop_at = math.inf
        self._is_busy = False
        self._attempt_at: Step | None = None

    async def stop_soon(self) -> None:
        self._stop_at = time.monotonic() + _STOP_GRACE_SECONDS
        # Now, and not after the grace: Redis may have been told to stop at the same moment.
        await self._give_back()

    async def run(self, step: Step) -> None:
        self._is_busy = True
        try:
            while not self._is_stopping and (
                begun := await self._insist(partial(self._store.begin, step))
            ):
                attempt, job = begun
                self._attempt_at = step
                failure = await self._attempt(step, job, attempt)
                if failure is not None:
                    logger.warning("Job failed", extra={"job": job.id, "code": failure.code})
                    await self._insist(partial(self._store.fail, step, failure))
        except _AbandonedError:
            # If it is still open, the next sweep queues it again.
            await self._give_back()
        finally:
            self._is_busy, self._attempt_at = False, None
        # What cannot be done now is done on the next beat or sweep.
        with suppress(RedisError):
            await self.dispatch()

    async def dispatch(self) -> None:
        """Queue a step for each free worker, this one included."""
        if not self._is_stopping:
            await self._queue.add(await self._store.dispatch(caller_is_free=not self._is_busy))

    @property
    def _is_stopping(self) -> bool:
        return self._stop_at < math.inf

    async def _give_back(self) -> None:
        step, self._attempt_at = self._attempt_at, None
        if step is not None:
            try:
                await self._store.give_back(step)
            except RedisError:
                self._attempt_at = step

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
        kind = KINDS[job.kind]
        positions = kind.inputs_of(job, step.number)
        inputs = await self._insist(partial(self._store.some_inputs, job.id, positions))
        if len(inputs) < len(positions):
            await self._require_open(step)
            raise LookupError("The chunk's series are gone from Redis")
        chunk = Chunk(job, step.number, inputs)
        own = await self._compute(step, partial(kind.run_chunk, chunk, self._engine), chunk.meter)
        if kind.adds_up:
            # Workers do the adding, which would hold up Redis for as long as the sum is large.
            earlier = await self._insist(partial(self._store.some_outputs, job.id, _SUMS_ABSORBED))
            total = await self._compute(step, partial(kind.add_up, [own, *earlier.values()]))
            if await self._insist(partial(self._store.record, step, total, list(earlier))):
                return
        await self._insist(partial(self._store.record, step, own))

    async def _merge(self, step: Step, job: JobRecord) -> None:
        kind = KINDS[job.kind]
        inputs = await self._insist(partial(self._store.in_chunk_order, job.id, "inputs"))
        outputs = await self._insist(partial(self._store.in_chunk_order, job.id, "outputs"))
        await self._require_open(step)
        lacks_inputs = kind.inputs_of(job, 0) and not inputs
        if lacks_inputs or len(outputs) < (1 if kind.adds_up else job.chunks):
            raise LookupError("Some of the job's chunks are gone from Redis")

        def merge() -> bytes:
            renewed = list(kind.renewed(job, inputs, outputs, self._engine))
            return kind.merge(job, inputs, renewed, self._engine)

        result = await self._compute(step, merge)
        await self._insist(partial(self._store.succeed, step, result))
        logger.info("Job succeeded", extra={"job": job.id, "kind": job.kind})

    async def _require_open(self, step: Step) -> None:
        """What was just read is incomplete if the job was cancelled meanwhile."""
        if not await self._insist(partial(self._store.is_open, step)):
            raise _AbandonedError

    async def _compute(
        self, step: Step, work: Callable[[], bytes], meter: Meter | None = None
    ) -> bytes:
        abandoned, started = threading.Event(), time.monotonic()

        def check() -> None:
            if abandoned.is_set() or time.monotonic() > self._stop_at:
                raise _AbandonedError

        def run() -> bytes:
            with interruptible(check, meter):
                return _storable(work())

        computation = asyncio.wrap_future(self._thread.submit(run))
        while not (await asyncio.wait([computation], timeout=_WATCH_SECONDS))[0]:
            with suppress(RedisError):
                if not await self._store.is_open(step):
                    abandoned.set()
                elapsed = time.monotonic() - started
                if meter and meter.share and elapsed > _LONG_CHUNK_SECONDS:
                    await self._store.advance(step, meter.share, elapsed / meter.share)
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


def _storable(document: bytes) -> bytes:
    if len(document) > _LARGEST_RESULT_BYTES:
        raise UnitRootError(
            "too_large",
            f"The result is over the limit of {_LARGEST_RESULT_BYTES // MEGABYTE} MB. "
            "Split the work into several jobs.",
        )
    return document
