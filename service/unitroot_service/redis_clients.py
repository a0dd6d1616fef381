"""Clients for a Redis URL, which follow the primary when it moves.

The queue reads the same URL itself, so the form for Sentinel is the one that docket defines:

    redis+sentinel://[user:password@]host[:port][,host[:port]…]/name[/database][?options]
"""

from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

import redis
import redis.asyncio
from redis.connection import parse_url

_SENTINEL_SCHEMES = ("redis+sentinel", "rediss+sentinel")
_SENTINEL_PORT = 26379
_CREDENTIALS = ("username", "password")


class DemotedError(redis.ConnectionError):
    """A write reached a replica. Like a cut connection, it changed nothing and can be repeated."""


class _Sentinels(NamedTuple):
    addresses: list[tuple[str, int]]
    options: dict[str, Any]
    primary: str
    primary_options: dict[str, Any]


def _sentinels(url: str, settings: dict[str, Any]) -> _Sentinels | None:
    scheme, _, rest = url.partition("://")
    if scheme not in _SENTINEL_SCHEMES:
        return None
    rest, _, query = rest.partition("?")
    authority, _, path = rest.partition("/")
    user, at, hosts = authority.rpartition("@")
    name, _, database = path.partition("/")
    members = [urlsplit(f"//{host}") for host in hosts.split(",")]
    if not name or not all(member.hostname for member in members):
        raise ValueError("A Sentinel URL needs its hosts, and the name of the primary.")
    given = dict(parse_qsl(query))
    own: dict[str, Any] = {key: given.pop(f"sentinel_{key}", None) for key in _CREDENTIALS}
    options = settings | parse_url(f"redis://{user}{at}/{int(database or 0)}?{urlencode(given)}")  # type: ignore[no-untyped-call]
    if scheme.startswith("rediss"):
        options["ssl"] = True
    own |= {key: value for key, value in options.items() if key.startswith("ssl")}
    # A silent sentinel must leave time to ask the next.
    own["socket_timeout"] = own["socket_connect_timeout"] = 0.5
    addresses = [(str(member.hostname), member.port or _SENTINEL_PORT) for member in members]
    return _Sentinels(addresses, own, name, options)


def blocking_client(url: str, **settings: Any) -> redis.Redis:
    if (found := _sentinels(url, settings)) is None:
        return redis.Redis.from_url(url, **settings)
    sentinel: Any = redis.Sentinel(found.addresses, sentinel_kwargs=found.options)
    client: redis.Redis = sentinel.master_for(found.primary, **found.primary_options)
    return client


def async_client(url: str, **settings: Any) -> redis.asyncio.Redis:
    client: redis.asyncio.Redis
    if (found := _sentinels(url, settings)) is None:
        client = redis.asyncio.Redis.from_url(url, **settings)
        follow_the_primary(client.connection_pool)
    else:
        sentinel: Any = redis.asyncio.Sentinel(found.addresses, sentinel_kwargs=found.options)
        client = sentinel.master_for(found.primary, **found.primary_options)
    return client


def follow_the_primary(pool: Any) -> None:
    """After a failover, open connections reach a replica, and only new ones the primary."""

    # The base is whichever of TCP, TLS and a socket file the URL chose.
    class Following(pool.connection_class):  # type: ignore[misc]
        async def read_response(self, *args: Any, **kwargs: Any) -> Any:
            try:
                return await super().read_response(*args, **kwargs)
            except redis.ReadOnlyError:
                await self.disconnect()
                await pool.disconnect(inuse_connections=False)
                raise DemotedError from None

    pool.connection_class = Following
