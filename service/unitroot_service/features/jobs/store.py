"""Jobs in Redis. Each change is one script, so a crash leaves it either whole or undone.

Keys, all under `unitroot:`

    job:{id}                hash: the record, with the request as JSON
    job:{id}:open           hash: step handed out but not recorded -> attempts so far
    job:{id}:inputs         hash: chunk -> its series as JSON, for a batch
    job:{id}:outputs        hash: chunk -> JSON: a batch's rows, or a study's partial sum
    job:{id}:result         the result as JSON
    jobs:queued, :running   sets of ids
    jobs:expiry             finished jobs, by the time they expire
    owner:{owner}:all       an owner's ids in order of arrival; likewise for each status
    owner:{owner}:idempotency:{digest}   an id

The store alone says what is left to do. The queue only delivers it, and may repeat or lose a step.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, Literal, NamedTuple

from redis.asyncio import Redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import ConnectionError as RedisConnectionError

from unitroot.models import Failure
from unitroot_service.features.jobs.records import FORMAT, JobRecord, Step
from unitroot_service.settings import Settings


@dataclass(frozen=True)
class NewJob:
    kind: str
    request: bytes
    """The resolved request, without a batch's series."""
    chunks: int
    fingerprint: str
    """Equal for two submissions that ask for the same thing."""
    inputs: Sequence[bytes] = ()


class Admission(NamedTuple):
    outcome: Literal["accepted", "conflict", "full"]
    job: JobRecord
    steps: list[Step]


def connect(url: str) -> Redis:
    return Redis.from_url(
        url,
        socket_connect_timeout=2,
        # Long enough to move the largest batch; callers that cannot wait set their own limit.
        socket_timeout=60,
        # One more try replaces a connection that a restart of Redis has cut.
        retry=Retry(NoBackoff(), 1, supported_errors=(RedisConnectionError,)),
        max_connections=1024,
    )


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

    async def _run(self, script: str, *arguments: str | bytes | int) -> Any:
        return await self._scripts[script](args=arguments)

    async def create(
        self, job_id: str, owner: str, job: NewJob, idempotency: str, workers: int
    ) -> Admission:
        outcome, record, numbers = await self._run(
            "create",
            *(job_id, owner, idempotency, job.fingerprint),
            *(self._settings.max_queued_jobs, workers),
            *(FORMAT, job.kind, job.request, job.chunks, self._settings.job_ttl_seconds),
            *job.inputs,
        )
        return Admission(outcome.decode(), JobRecord.of(record), _steps(job_id, numbers))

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

    async def begin(self, step: Step) -> tuple[int, JobRecord] | None:
        """The number of this attempt and the job, unless the step is no longer wanted."""
        attempts = self._settings.max_chunk_attempts
        reason = (
            f"Chunk {step.number} was started {attempts} times and no worker lived to finish "
            "it. The usual cause is too little memory: send a smaller job, or give workers more."
        )
        reply = await self._run("begin", *step, attempts, FORMAT, reason)
        return (reply[0], JobRecord.of(reply[1])) if reply else None

    async def is_open(self, step: Step) -> bool:
        return bool(await self._redis.hexists(_key(step.job_id, "open"), step.number))

    async def chunk_input(self, step: Step) -> bytes | None:
        series: bytes | None = await self._redis.hget(_key(step.job_id, "inputs"), step.number)
        return series

    async def some_outputs(self, job_id: str, count: int) -> dict[int, bytes]:
        outputs = _key(job_id, "outputs")
        numbers = await self._redis.hrandfield(outputs, count)
        found = await self._redis.hmget(outputs, numbers) if numbers else []
        return {int(number): one for number, one in zip(numbers, found, strict=True) if one}

    async def in_chunk_order(self, job_id: str, part: Literal["inputs", "outputs"]) -> list[bytes]:
        by_chunk = await self._redis.hgetall(_key(job_id, part))
        return [by_chunk[number] for number in sorted(by_chunk, key=int)]

    async def record(
        self, step: Step, output: bytes, workers: int, absorbed: Iterable[int] = ()
    ) -> list[Step] | None:
        """The steps that follow, or None if another worker has absorbed one of these outputs."""
        numbers = await self._run("record", *step, workers, output, *absorbed)
        return None if numbers is None else _steps(step.job_id, numbers)

    async def succeed(self, step: Step, result: bytes) -> None:
        await self._run("succeed", *step, result)

    async def fail(self, step: Step, failure: Failure) -> None:
        await self._run("fail", *step, failure.code, failure.detail)

    async def give_back(self, step: Step) -> None:
        await self._run("give_back", *step)

    async def sweep(self, workers: int, period_seconds: float) -> list[Step]:
        jobs = await self._run("sweep", workers, max(1, int(1000 * period_seconds)))
        return [step for job_id, numbers in jobs for step in _steps(job_id.decode(), numbers)]


def _key(*parts: str) -> str:
    return ":".join(("unitroot:job", *parts))


def _steps(job_id: str, numbers: list[int | bytes]) -> list[Step]:
    return [Step(job_id, number) for number in sorted(map(int, numbers))]
