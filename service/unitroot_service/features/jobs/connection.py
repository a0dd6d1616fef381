"""Connecting to the jobs' Redis, and saying why it cannot be used."""

from redis import RedisError, exceptions
from redis.asyncio import Redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff

from unitroot_service.redis_clients import DemotedError, async_client

UNREACHABLE = (
    "Redis cannot be reached. Check that it runs, the URL's host and port, and that the URL "
    "begins with rediss:// if, and only if, the server uses TLS."
)

CLUSTER = (
    "Redis is in cluster mode, which is not supported: each change to a job is one script over "
    "many keys. Use a single primary, with replicas or Sentinel for failover."
)
# Never written. A cluster refuses any command that names both.
KEYS_OF_TWO_SLOTS = ("unitroot:probe:a", "unitroot:probe:b")

_FULL = "Redis is full. Delete finished jobs, or raise its `maxmemory`."
_ACL = "docs/deployment.md gives the ACL that is needed."
# By a part of the error's text. The text is never passed on: it can quote a password or a series.
_REPLIES = {
    "db index is out of range": "Redis has no database with the number in the URL. Use /0.",
    "cluster": CLUSTER,
    "protected mode": "Redis is in protected mode. Give it a password, and put that in the URL.",
    "noreplicas": "Redis refuses changes until more of its replicas are connected.",
    "masterdown": "This Redis is a replica that has lost its primary.",
    "misconf": "Redis cannot write to its disk, and so refuses changes. See its log.",
    "unknown command": "Redis lacks a command that is needed. Use Redis 7.2 or later, or Valkey.",
    "channel": f"The Redis user may not use the queue's channels. {_ACL}",
    "can't run this command": f"The Redis user may not run a command that is needed. {_ACL}",
    "can't access": f"The Redis user may not use the keys under `unitroot:`. {_ACL}",
    "no permissions": f"The Redis user lacks a command or a key that is needed. {_ACL}",
}
_CONNECTION_FAULTS = {
    "certificate verify failed": "Redis's certificate is not trusted, or is for another name. "
    "Add `?ssl_ca_certs=FILE` to the URL, or use the name on the certificate.",
    "[ssl": "The TLS handshake with Redis failed. Use redis:// for a server without TLS.",
    "no master found": "No sentinel names a primary. Check the URL's hosts, the name after them "
    "and `sentinel_password`.",
    "permission denied": "This user may not open Redis's socket. Run as its owner.",
}


def connect(url: str) -> Redis:
    return async_client(
        url,
        socket_connect_timeout=2,
        # Long enough to move the largest batch; callers that cannot wait set their own limit.
        socket_timeout=60,
        # One more try replaces a connection that a restart or a failover of Redis has cut.
        retry=Retry(NoBackoff(), 1, supported_errors=(exceptions.ConnectionError,)),
        max_connections=1024,
    )


async def check_not_a_cluster(redis: Redis) -> None:
    """A cluster would store a job, and then refuse the scripts that run it."""
    await redis.exists(*KEYS_OF_TWO_SLOTS)


async def check_writable(redis: Redis) -> None:
    """Raise if Redis would refuse a change, without making one."""
    await redis.set(KEYS_OF_TWO_SLOTS[0], "", xx=True)


def explain(error: RedisError | TimeoutError) -> str:
    """The cause and the remedy, in words that are safe to log and to show to a caller."""
    match error:
        case exceptions.AuthenticationError():
            return "Redis refused the user name or password in the URL, or wants one."
        case exceptions.OutOfMemoryError():
            return _FULL
        case exceptions.ClusterError() | exceptions.AskError() | exceptions.ClusterCrossSlotError():
            return CLUSTER
        case exceptions.ReadOnlyError() | DemotedError():
            return "This Redis is a read-only replica. Put the primary in the URL."
        case exceptions.BusyLoadingError():
            return "Redis is still loading its data."
        case exceptions.InvalidResponse():
            return "What answers at the Redis URL is not Redis. Check its port."
    text = str(error).lower()
    if isinstance(error, exceptions.ResponseError):
        causes, otherwise = _REPLIES, f"Redis refused a command ({type(error).__name__})."
    else:
        causes, otherwise = _CONNECTION_FAULTS, UNREACHABLE
    return next((cause for sign, cause in causes.items() if sign in text), otherwise)
