"""`unitroot check-worker`: a health check for a container that runs a worker."""

import asyncio

from redis import RedisError

from unitroot_service.features.jobs.queue import StepQueue, is_on_this_host
from unitroot_service.features.jobs.store import connect

_PATIENCE_SECONDS = 3


async def what_is_wrong(url: str) -> str | None:
    try:
        async with (
            asyncio.timeout(_PATIENCE_SECONDS),
            connect(url) as redis,
            StepQueue(url, redis) as queue,
        ):
            names = await queue.worker_names()
    except (RedisError, TimeoutError):
        return "Redis cannot be reached."
    if any(map(is_on_this_host, names)):
        return None
    return "No worker on this host has reported to Redis in the last few seconds."
