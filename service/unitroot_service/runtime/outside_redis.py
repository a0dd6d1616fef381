"""What is checked of an outside Redis before anything starts."""

from contextlib import suppress

from redis import RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from unitroot_service.features.jobs.connection import CLUSTER, KEYS_OF_TWO_SLOTS, explain
from unitroot_service.redis_clients import blocking_client
from unitroot_service.runtime.errors import StartupError


def refuse_a_cluster(url: str) -> None:
    """Any other fault may pass by itself or be mended in Redis, so the process starts and waits."""
    briefly = {"socket_timeout": 1, "socket_connect_timeout": 1, "retry": Retry(NoBackoff(), 0)}
    with suppress(OSError), blocking_client(url, **briefly) as redis:
        try:
            redis.exists(*KEYS_OF_TWO_SLOTS)
        except RedisError as error:
            if explain(error) == CLUSTER:
                raise StartupError(CLUSTER) from None
