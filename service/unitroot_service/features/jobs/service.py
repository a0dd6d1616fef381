"""What the API does with jobs."""

import asyncio
import hashlib
import logging
import secrets
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from functools import partial
from typing import Any, Self

from redis import RedisError
from redis.exceptions import NoPermissionError, OutOfMemoryError

from unitroot_service.features.jobs.connection import (
    UNREACHABLE,
    check_not_a_cluster,
    check_writable,
    connect,
    explain,
)
from unitroot_service.features.jobs.queue import StepQueue, check_channels
from unitroot_service.features.jobs.records import FORMAT, JobRecord, NewJob
from unitroot_service.features.jobs.store import Admission, JobStore
from unitroot_service.http.gate import Gate
from unitroot_service.http.metrics import JobsHealth
from unitroot_service.http.problems import ProblemError
from unitroot_service.settings import MEGABYTE, Settings

logger = logging.getLogger(__name__)

ID_BYTES = 16
_HEALTH_SECONDS = 1.0
_PATIENCE_SECONDS = 5.0
_RESULT_SECONDS = 60.0
_JOBS_AT_ONCE = 500
_SLOWEST_BYTES_PER_SECOND = 2 * MEGABYTE


class JobService:
    """Opens even when Redis is down. Calls then answer 503 until it is back."""

    def __init__(self, settings: Settings) -> None:
        if settings.redis_url is None:
            raise ValueError("Jobs need `redis_url`; `unitroot serve` sets it to its own server.")
        self._settings = settings
        self._redis = connect(settings.redis_url)
        self._store = JobStore(self._redis, settings)
        self._queue = StepQueue(settings.redis_url, self._redis)
        self._stack = AsyncExitStack()

    async def __aenter__(self) -> Self:
        self._stack.push_async_callback(self._redis.aclose)
        await self._stack.enter_async_context(self._queue)
        await self._warn_of_wrong_settings()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def health(self) -> JobsHealth:
        try:
            async with asyncio.timeout(_HEALTH_SECONDS):
                await check_not_a_cluster(self._redis)
                workers = await self._store.workers()
                return JobsHealth(
                    redis=True,
                    obstacle=await self._obstacle(workers),
                    workers=len(workers),
                    queued_jobs=await self._store.count("queued"),
                    running_jobs=await self._store.count("running"),
                    queue_depth=await self._queue.depth(),
                )
        except (RedisError, TimeoutError) as error:
            return JobsHealth(redis=False, obstacle=explain(error))

    async def _obstacle(self, workers: list[str]) -> str | None:
        """Why a job could not run, though Redis can be read."""
        try:
            await check_writable(self._redis)
            await check_channels(self._redis, subscribe=False)
        except RedisError as error:
            return explain(error)
        if not workers:
            return "No worker has reported to Redis in the last few seconds."
        if not await self._store.any_up_to_date(workers):
            return "The workers are of an older release, and cannot run every job. Upgrade them."
        return None

    async def submit(
        self, owner: str, job: NewJob, idempotency_key: str | None, gate: Gate
    ) -> JobRecord:
        digest = hashlib.sha256(idempotency_key.encode()).hexdigest() if idempotency_key else ""
        async with _reaching_redis(_PATIENCE_SECONDS + job.input_bytes / _SLOWEST_BYTES_PER_SECOND):
            await check_not_a_cluster(self._redis)
            admission = await self._store.create(secrets.token_hex(ID_BYTES), owner, job, digest)
        if admission.outcome == "conflict":
            if await self._repeats_earlier(job, admission.job, gate):
                return admission.job
            raise ProblemError(
                "idempotency_conflict",
                "This `Idempotency-Key` was used for a different request. "
                "Repeat that request exactly, or send this one with a new key.",
            )
        if admission.outcome == "queue_full":
            raise ProblemError(
                "busy",
                f"The queue is at its limit of {self._settings.max_queued_jobs} unfinished jobs. "
                "Try again when one has ended, or cancel one.",
            )
        if admission.outcome != "accepted":
            raise _lack_of_room(job, admission)
        # The job is already safe: if this fails, a worker queues it.
        with suppress(ProblemError):
            async with _reaching_redis():
                await self._queue.add(await self._store.dispatch())
        return _readable(admission.job)

    async def _repeats_earlier(self, job: NewJob, stored: JobRecord, gate: Gate) -> bool:
        """Releases up to format 2 took their fingerprints in another way."""
        if stored.stored_by > 2 or job.repeats_earlier is None:
            return False
        async with _reaching_redis(_RESULT_SECONDS):
            inputs = await self._store.in_chunk_order(stored.id, "inputs")
        return await gate.run(partial(job.repeats_earlier, stored, inputs))

    async def get(self, owner: str, job_id: str) -> JobRecord:
        async with _reaching_redis():
            return _readable(await self._store.get(_checked(job_id), owner))

    async def result(self, owner: str, job_id: str) -> tuple[JobRecord, bytes]:
        job = await self.get(owner, job_id)
        if job.error is not None:
            raise ProblemError("job_failed", f"The job failed. {job.error['detail']}")
        if job.status == "canceled":
            raise ProblemError("job_canceled", "The job was canceled. Submit it again to run it.")
        if not job.is_finished:
            raise ProblemError(
                "job_not_finished",
                f"The job is still {job.status}. Poll /v1/jobs/{job.id} until it has succeeded.",
                headers={"Retry-After": str(job.retry_after_seconds)},
            )
        async with _reaching_redis(_RESULT_SECONDS):
            result = await self._store.result(job.id)
        if result is None:
            raise _not_found()
        return job, result

    async def page(
        self, owner: str, status: str | None, cursor: str | None, limit: int, newest_format: int
    ) -> tuple[list[JobRecord], str | None]:
        jobs: list[JobRecord] = []
        # One job more than the page shows whether there is another page.
        count = limit + 1
        while True:
            async with _reaching_redis():
                some, cursor = await self._store.page(owner, status, cursor, count)
            jobs += [job for job in some if job.format <= newest_format]
            if len(jobs) > limit:
                return jobs[:limit], jobs[limit - 1].fields["sequence"]
            if cursor is None:
                return jobs, None
            count = _JOBS_AT_ONCE

    async def cancel(self, owner: str, job_id: str) -> JobRecord:
        await self.get(owner, job_id)
        async with _reaching_redis():
            return _readable(await self._store.cancel(job_id, owner))

    async def delete(self, owner: str, job_id: str) -> None:
        await self.get(owner, job_id)
        async with _reaching_redis():
            await self._store.delete(job_id, owner)

    async def _warn_of_wrong_settings(self) -> None:
        state: dict[str, Any] = {}
        try:
            async with asyncio.timeout(_HEALTH_SECONDS):
                await check_channels(self._redis)
                # Jobs run without this command, which some ACLs leave out.
                with suppress(NoPermissionError):
                    state = await self._redis.info()
        except (RedisError, TimeoutError) as error:
            _warn_of(error)
            return
        if state.get("aof_enabled") == 0:
            logger.warning("Redis loses jobs when it restarts. Set `appendonly yes` there.")
        if state.get("maxmemory") and state.get("maxmemory_policy") != "noeviction":
            logger.warning("Redis may evict jobs. Set `maxmemory-policy noeviction` there.")


def _warn_of(error: RedisError | TimeoutError) -> None:
    logger.warning("Jobs are in trouble: %s", explain(error), extra={"cause": type(error).__name__})


@asynccontextmanager
async def _reaching_redis(seconds: float = _PATIENCE_SECONDS) -> AsyncIterator[None]:
    try:
        async with asyncio.timeout(seconds):
            yield
    except OutOfMemoryError:
        raise ProblemError(
            "unavailable", "The job store is full. Delete finished jobs, or try again later."
        ) from None
    except (RedisError, TimeoutError) as error:
        _warn_of(error)
        cause = explain(error)
        if cause == UNREACHABLE:
            cause = "The job store cannot be reached."
        raise ProblemError(
            "unavailable", f"{cause} Try again shortly; direct requests still work."
        ) from None


def _lack_of_room(job: NewJob, admission: Admission) -> ProblemError:
    sizes = (
        f"This job needs about {(job.input_bytes + job.output_bytes) / MEGABYTE:,.1f} MB of the "
        f"job store, which has {admission.free_bytes / MEGABYTE:,.1f} MB to spare."
    )
    if admission.outcome == "never_fits":
        return ProblemError(
            "too_large", f"{sizes} Split it into smaller jobs, or raise Redis's `maxmemory`."
        )
    return ProblemError(
        "unavailable", f"The job store is full. {sizes} Delete finished jobs, or try again later."
    )


def _checked(job_id: str) -> str:
    """An id becomes part of a key, so nothing but an id may pass."""
    if len(job_id) != 2 * ID_BYTES or job_id.strip("0123456789abcdef"):
        raise _not_found()
    return job_id


def _readable(job: JobRecord | None) -> JobRecord:
    if job is None:
        raise _not_found()
    if job.format > FORMAT:
        raise ProblemError(
            "unavailable", "A newer release stored this job. Ask a replica that has been upgraded."
        )
    return job


def _not_found() -> ProblemError:
    return ProblemError(
        "not_found",
        "There is no job with this id: it has expired, was deleted, or belongs to another key. "
        "GET /v1/jobs lists yours.",
    )
