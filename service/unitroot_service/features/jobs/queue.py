"""Delivers steps to workers. The only module that knows the queue is docket."""

import logging
import os
import socket
from collections.abc import Awaitable, Callable, Sequence
from datetime import timedelta
from typing import Any, Self, cast

from docket import Docket, Worker
from redis.asyncio import Redis

from unitroot_service.features.jobs.records import Step
from unitroot_service.redis_clients import follow_the_primary

# Queued messages carry this name, so it must outlive any release.
_TASK = "run_step"
_NAME = "unitroot:queue"


def worker_name() -> str:
    return f"{socket.gethostname()}#{os.getpid()}"


def is_on_this_host(name: str) -> bool:
    return name.rpartition("#")[0] == socket.gethostname()


async def check_channels(redis: Redis, *, subscribe: bool = True) -> None:
    """Raise if this user may not use docket's channels. Docket itself would wait in silence."""
    await redis.publish(f"{_NAME}:state:check", "")
    if subscribe:
        async with redis.pubsub() as subscription:
            await subscription.psubscribe(f"{_NAME}:cancel:*")
            await subscription.get_message(timeout=1)


def _is_not_about_an_outage(record: logging.LogRecord) -> bool:
    """Docket reports a lost Redis several times a second; our own code says it once."""
    error = record.exc_info[1] if record.exc_info else None
    return not type(error).__module__.startswith("redis")


class StepQueue:
    """Opens without a connection, so it can be entered while Redis is down."""

    def __init__(self, url: str, redis: Redis) -> None:
        self._redis: Any = redis
        self._handler: Callable[[Step], Awaitable[None]]
        self._docket = Docket(
            _NAME,
            url,
            # Keep nothing about a finished step, or memory would grow with a job's length.
            execution_ttl=timedelta(0),
        )

        # Docket pickles arguments, so they are plain ids.
        async def run_step(job_id: str, number: int) -> None:
            await self._handler(Step(job_id, number))

        self._docket.register(run_step, names=[_TASK])
        logging.getLogger("docket").setLevel(logging.ERROR)
        logging.getLogger("docket.worker").addFilter(_is_not_about_an_outage)

    async def __aenter__(self) -> Self:
        await self._docket.__aenter__()
        async with self._docket.redis() as client:
            follow_the_primary(cast(Redis, client).connection_pool)
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._docket.__aexit__(None, None, None)

    async def add(self, steps: Sequence[Step]) -> None:
        """Queue each step that is not already waiting or running."""
        for step in steps:
            await self._docket.add(_TASK, key=f"{step.job_id}:{step.number}")(*step)

    async def depth(self) -> int:
        """Steps waiting or running."""
        return int(await self._redis.xlen(self._docket.stream_key))

    async def consume(
        self, handler: Callable[[Step], Awaitable[None]], lease_seconds: float
    ) -> None:
        """Handle steps one at a time, through any outage. When cancelled, finish the current one.

        A step whose worker has been silent for `lease_seconds` goes to another.
        """
        self._handler = handler
        async with Worker(
            self._docket,
            name=worker_name(),
            concurrency=1,
            redelivery_timeout=timedelta(seconds=lease_seconds),
            reconnection_delay=timedelta(seconds=0.5),
            # Nothing is ever scheduled for later, so there is no need to look often.
            scheduling_resolution=timedelta(seconds=30),
            schedule_automatic_tasks=False,
        ) as worker:
            await worker.run_forever()
