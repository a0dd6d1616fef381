"""`unitroot check-worker`: a health check for a container that runs a worker."""

import asyncio

from redis import RedisError

from unitroot_service.features.jobs.connection import (
    check_not_a_cluster,
    check_writable,
    connect,
    explain,
)
from unitroot_service.features.jobs.queue import check_channels, is_on_this_host
from unitroot_service.features.jobs.store import JobStore
from unitroot_service.settings import Settings

_PATIENCE_SECONDS = 3


async def what_is_wrong(url: str, settings: Settings) -> str | None:
    try:
        async with asyncio.timeout(_PATIENCE_SECONDS), connect(url) as redis:
            await check_not_a_cluster(redis)
            await check_writable(redis)
            if any(map(is_on_this_host, await JobStore(redis, settings).workers())):
                return None
            await check_channels(redis)
    except (RedisError, TimeoutError) as error:
        return explain(error)
    return "No worker on this host has reported to Redis in the last few seconds."
