"""Jobs in Redis. Each change is one script, so a crash leaves it either whole or undone.

Keys, all under `unitroot:`

    job:{id}                hash: the record, with the request as JSON
    job:{id}:open           hash: step handed out but not recorded -> attempts so far
    job:{id}:inputs         hash: position -> some of the job's series, as JSON
    job:{id}:outputs        hash: chunk -> its output, or a sum of several
    job:{id}:result         the result as JSON
    jobs:queued, :running   sets of ids
    jobs:expiry             finished jobs, by the time they expire
    owner:{owner}:all       an owner's ids in order of arrival; likewise for each status
    owner:{owner}:idempotency:{digest}   an id
    workers                 names, by the time of their last report on Redis's clock
    workers:formats         hash: name -> the newest format that it runs; absent before format 3

The store alone says what is left to do. The queue only delivers it, and may repeat or lose a step.
"""

from collections.abc import Iterable, Sequence
from importlib.resources import files
from typing import Any, Literal, NamedTuple

from redis.asyncio import Redis

from unitroot.models import Failure
from unitroot_service.features.jobs.records import FORMAT, JobRecord, NewJob, Step
from unitroot_service.settings import Settings


class Admission(NamedTuple):
    outcome: Literal["accepted", "conflict", "queue_full", "no_room", "never_fits"]
    job: JobRecord
    free_bytes: int
    """What Redis has left for new jobs, if it has too little for this one."""


class JobStore:
    def __init__(self, redis: Redis, settings: Settings) -> None:
        self._redis: Any = redis
        self._settings = settings
        sources = {
            file.name.removesuffix(".lua"): file.read_text("utf-8")
            for file in (files(__package__) / "lua").iterdir()
        }
        common = sources.pop("common")
        self._scripts = {
            name: redis.register_script(common + source) for name, source in sources.items()
        }

    async def _run(self, script: str, *arguments: str | bytes | float) -> Any:
        return await self._scripts[script](args=arguments)

    async def create(self, job_id: str, owner: str, job: NewJob, idempotency: str) -> Admission:
        outcome, record, free_bytes = await self._run(
            "create",
            *(job_id, owner, idempotency, job.fingerprint, self._settings.max_queued_jobs),
            *(job.format, job.kind, job.request, job.chunks, job.seconds),
            *(job.output_bytes, job.input_bytes, self._settings.job_ttl_seconds, FORMAT),
            *job.inputs,
        )
        return Admission(outcome.decode(), JobRecord.of(record), free_bytes)

    async def get(self, job_id: str, owner: str) -> JobRecord | None:
        job = JobRecord.of(await self._redis.hgetall(_key(job_id)))
        return job if job.fields.get("owner") == owner else None

    async def result(self, job_id: str) -> bytes | None:
        result: bytes | None = await self._redis.get(_key(job_id, "result"))
        return result

    async def page(
        self, owner: str, status: str | None, cursor: str | None, limit: int
    ) -> tuple[list[JobRecord], str | None]:
        records, following = await self._run(
            "list", owner, status or "all", cursor or "+inf", limit
        )
        return [JobRecord.of(record) for record in records if record], following.decode() or None

    async def cancel(self, job_id: str, owner: str) -> JobRecord | None:
        record = await self._run("cancel", job_id, owner)
        return JobRecord.of(record) if record else None

    async def delete(self, job_id: str, owner: str) -> bool:
        return bool(await self._run("delete", job_id, owner))

    async def count(self, status: Literal["queued", "running"]) -> int:
        return int(await self._redis.scard(f"unitroot:jobs:{status}"))

    async def beat(self, worker: str) -> None:
        await self._run("beat", worker, FORMAT)

    async def any_up_to_date(self, workers: Sequence[str]) -> bool:
        """Whether one of them can run jobs of every format that this release stores."""
        formats = await self._redis.hmget("unitroot:workers:formats", workers)
        return any(int(newest or 0) >= FORMAT for newest in formats)

    async def leave(self, worker: str) -> None:
        await self._redis.zrem("unitroot:workers", worker)
        await self._redis.hdel("unitroot:workers:formats", worker)

    async def workers(self) -> list[str]:
        """Those that have reported in the last few seconds."""
        return [name.decode() for name in await self._run("workers")]

    async def dispatch(self, *, caller_is_free: bool = False) -> list[Step]:
        """Open a step for each worker that has none. The caller puts them on the queue."""
        return _steps(await self._run("dispatch", int(caller_is_free), FORMAT))

    async def begin(self, step: Step) -> tuple[int, JobRecord] | None:
        """The number of this attempt and the job, unless the step is no longer wanted."""
        attempts = self._settings.max_chunk_attempts
        reason = (
            f"Chunk {step.number} was started {attempts} times, and each time its worker was "
            "killed or lost Redis for good. If it was killed for want of memory, send a smaller "
            "job or give workers more; otherwise submit the job again."
        )
        reply = await self._run("begin", *step, attempts, FORMAT, reason)
        return (reply[0], JobRecord.of(reply[1])) if reply else None

    async def is_open(self, step: Step) -> bool:
        return bool(await self._redis.hexists(_key(step.job_id, "open"), step.number))

    async def advance(self, step: Step, share: float, chunk_seconds: float) -> None:
        await self._run("advance", *step, share, 1000 * chunk_seconds)

    async def some_inputs(self, job_id: str, positions: Sequence[int]) -> list[bytes]:
        """Fewer than were asked for if some are gone."""
        found = await self._redis.hmget(_key(job_id, "inputs"), positions) if positions else []
        return [piece for piece in found if piece is not None]

    async def some_outputs(self, job_id: str, count: int) -> dict[int, bytes]:
        outputs = _key(job_id, "outputs")
        numbers = await self._redis.hrandfield(outputs, count)
        found = await self._redis.hmget(outputs, numbers) if numbers else []
        return {int(number): one for number, one in zip(numbers, found, strict=True) if one}

    async def in_chunk_order(self, job_id: str, part: Literal["inputs", "outputs"]) -> list[bytes]:
        by_chunk = await self._redis.hgetall(_key(job_id, part))
        return [by_chunk[number] for number in sorted(by_chunk, key=int)]

    async def record(self, step: Step, output: bytes, absorbed: Iterable[int] = ()) -> bool:
        """False, with nothing done, if another worker has absorbed one of these outputs."""
        return bool(await self._run("record", *step, output, *absorbed))

    async def succeed(self, step: Step, result: bytes) -> None:
        await self._run("succeed", *step, result)

    async def fail(self, step: Step, failure: Failure) -> None:
        await self._run("fail", *step, failure.code, failure.detail)

    async def give_back(self, step: Step) -> None:
        await self._run("give_back", *step)

    async def sweep(self, period_seconds: float) -> list[Step]:
        return _steps(await self._run("sweep", max(1, int(1000 * period_seconds))))

    async def relieve(self) -> str | None:
        """If Redis is full of unfinished work, fail the job that holds the most, and name it."""
        reason = (
            "Redis ran out of memory, and this job held the most, so it was stopped to let the "
            "others go on. Split it into smaller jobs, delete finished ones, or raise `maxmemory`."
        )
        job_id: bytes | None = await self._run("relieve", reason)
        return job_id.decode() if job_id else None


def _key(*parts: str) -> str:
    return ":".join(("unitroot:job", *parts))


def _steps(pairs: list[tuple[bytes, int | bytes]]) -> list[Step]:
    return [Step(job_id.decode(), int(number)) for job_id, number in pairs]
