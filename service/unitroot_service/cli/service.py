"""The commands that run the service: `serve`, `worker` and `check-worker`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from unitroot_service.cli.refusal import refuse

if TYPE_CHECKING:
    from unitroot_service.settings import Settings

_REDIS_SCHEMES = (
    "redis://host:port/0, rediss://…, unix:///path/to/socket or "
    "redis+sentinel://host:port,host:port/name/0"
)
_RUNTIME = "unitroot_service.runtime"


def _option(meaning: str, default: str | bool = False) -> Any:
    """A flag whose real default lives in `Settings`."""
    return typer.Option(help=meaning, show_default=default)


RedisUrl = Annotated[str, _option(f"The Redis that the API uses: {_REDIS_SCHEMES}.")]


def serve(
    host: Annotated[str | None, _option("The address to listen on.", "127.0.0.1")] = None,
    port: Annotated[int | None, _option("The port to listen on.", "8000")] = None,
    data_dir: Annotated[
        Path | None, _option("Where the embedded Redis keeps jobs.", ".unitroot")
    ] = None,
    workers: Annotated[
        int | None, _option("Job workers to run; 0 for none.", "one a core, at most 4")
    ] = None,
    redis_url: Annotated[
        str | None, _option("An outside Redis, in place of the embedded one.")
    ] = None,
    root_path: Annotated[
        str | None, _option("The path that a proxy serves the API under, such as /unitroot.")
    ] = None,
) -> None:
    """Run the API, its job workers and, unless given one, a Redis server."""
    settings = _configure(
        _RUNTIME,
        host=host,
        port=port,
        data_dir=data_dir,
        workers=workers,
        redis_url=redis_url,
        root_path=root_path,
    )

    from unitroot_service.runtime.errors import StartupError
    from unitroot_service.runtime.serve import serve

    try:
        serve(settings)
    except StartupError as error:
        refuse(str(error))


def worker(redis_url: RedisUrl) -> None:
    """Run one job worker, which uses one core."""
    settings = _configure("unitroot_service", redis_url=redis_url)

    import asyncio

    from unitroot_service.features.jobs.worker import work
    from unitroot_service.runtime.errors import StartupError
    from unitroot_service.runtime.outside_redis import refuse_a_cluster

    try:
        refuse_a_cluster(redis_url)
    except StartupError as error:
        refuse(str(error))
    asyncio.run(work(redis_url, settings))


def check_worker(redis_url: RedisUrl) -> None:
    """Exit with 0 if a worker on this host is alive, for a container's health check."""
    settings = _configure(_RUNTIME, redis_url=redis_url)

    import asyncio

    from unitroot_service.features.jobs.probe import what_is_wrong

    if trouble := asyncio.run(what_is_wrong(redis_url, settings)):
        refuse(trouble)


def _configure(plain_from: str, /, **flags: Any) -> "Settings":
    from pydantic import ValidationError

    from unitroot_service.logs import configure_logging
    from unitroot_service.settings import Settings

    try:
        settings = Settings(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as invalid:
        refuse(" ".join(f"{_name(e['loc'][0], flags)}: {e['msg']}." for e in invalid.errors()))
    if settings.redis_url is not None and (fault := _fault_in_url(settings.redis_url)):
        refuse(f"{_name('redis_url', flags)} {fault}")
    configure_logging(settings, plain_from=plain_from)
    return settings


def _fault_in_url(url: str) -> str | None:
    """Redis's client passes a URL's options on unread, and fails only when it first connects."""
    from urllib.parse import parse_qs, urlencode

    from redis import RedisError

    from unitroot_service.redis_clients import async_client, blocking_client

    def is_usable(candidate: str) -> bool:
        try:
            blocking_client(candidate).connection_pool.make_connection()
            async_client(candidate).connection_pool.make_connection()  # type: ignore[no-untyped-call]
        except (AttributeError, RedisError, TypeError, ValueError):
            return False
        return True

    if is_usable(url):
        return None
    address, _, query = url.partition("?")
    if not is_usable(address):
        return f"is not a Redis URL. Write {_REDIS_SCHEMES}."
    for name, values in parse_qs(query).items():
        if not is_usable(f"{address}?{urlencode({name: values[0]})}"):
            if name.startswith("ssl") and not url.startswith("rediss"):
                return f"has the option `{name}`, which is for TLS. Write rediss://, or remove it."
            return f"has the option `{name}`, which is unknown or has a wrong value."
    return "has options that cannot be used together."


def _name(setting: str | int, flags: dict[str, Any]) -> str:
    variable = f"UNITROOT_{setting}".upper()
    return f"--{str(setting).replace('_', '-')} ({variable})" if setting in flags else variable
