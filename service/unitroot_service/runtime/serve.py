"""`unitroot serve`: the API in this process, with its workers and Redis as children."""

import gc
import logging
import os
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import ExitStack

import uvicorn

from unitroot_service.logs import is_plain
from unitroot_service.runtime.children import Child, stop_together
from unitroot_service.runtime.embedded_redis import claim_data_dir, embedded_redis
from unitroot_service.runtime.errors import StartupError
from unitroot_service.runtime.outside_redis import refuse_a_cluster
from unitroot_service.settings import Settings

logger = logging.getLogger(__name__)


def serve(settings: Settings) -> None:
    """Run until SIGINT or SIGTERM, then stop the API, the workers and Redis, in that order."""
    with ExitStack() as stack:
        last_of_all = stack.enter_context(ExitStack())
        # What can be refused is refused before the slow imports.
        folder = None
        if settings.redis_url is None:
            folder = stack.enter_context(claim_data_dir(settings.data_dir))
        else:
            refuse_a_cluster(settings.redis_url)
        listener = stack.enter_context(_listen(settings.host, settings.port))

        # Imports make little garbage, and looking for it costs a tenth of a warm start.
        gc.disable()
        from unitroot_service.app import create_app
        from unitroot_service.runtime.compiling import BackgroundCompiler

        gc.enable()
        compiler = BackgroundCompiler()
        last_of_all.callback(compiler.abandon)
        # Until the server takes these signals over, they unwind the stack.
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, _leave)

        children: list[Child] = []
        if folder is not None:
            redis, url = stack.enter_context(embedded_redis(folder))
            logger.info("Redis keeps its data in %s and listens on %s", folder, url)
            children.append(redis)
            settings = settings.model_copy(update={"redis_url": url})
        workers = [_start_worker(number, settings) for number in range(1, settings.workers + 1)]
        stack.callback(stop_together, workers)

        config = uvicorn.Config(
            create_app(settings),
            http="httptools",
            ws="none",
            lifespan="on",
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_keep_alive=settings.keep_alive_seconds,
            timeout_graceful_shutdown=settings.drain_seconds,
        )
        server = _SupervisingServer(config, children + workers, on_start=compiler.start)
        server.run([listener])
        if not server.started:
            raise StartupError("The API did not start. The log above says why.")
        last_of_all.callback(logger.info, "Stopped")


def _leave(_signal: int, _frame: object) -> None:
    # A second signal must not cut the clean-up short.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)
    sys.exit(0)


def _listen(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        cause = (
            error.strerror if isinstance(error, socket.gaierror) else os.strerror(error.errno or 0)
        )
        raise StartupError(
            f"Cannot listen on {host}, port {port}: {cause}. "
            "Pass another --port or --host, or stop the program that has it."
        ) from None


def _start_worker(number: int, settings: Settings) -> Child:
    # The URL may hold a password, so it stays out of the process list.
    environment = {**os.environ, "UNITROOT_REDIS_URL": str(settings.redis_url)}
    if is_plain(settings) and settings.log_level.lower() == "info":
        environment["UNITROOT_LOG_LEVEL"] = "warning"  # Or it would talk after the last line.
    command = [sys.executable, "-P", "-m", "unitroot_service", "worker"]
    return Child(f"Worker {number}", command, env=environment)


class _SupervisingServer(uvicorn.Server):
    """Looks after the children on the server's own tick, so no thread is needed."""

    def __init__(
        self, config: uvicorn.Config, children: list[Child], on_start: Callable[[], None]
    ) -> None:
        super().__init__(config)
        self._children, self._on_start = children, on_start

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        for listener in sockets if sockets and self.started else []:
            host, port = listener.getsockname()[:2]
            host = f"[{host}]" if ":" in host else host
            logger.info("Ready on http://%s:%d", host, port)
            reachable = "localhost" if host in ("0.0.0.0", "[::]") else host
            logger.info("The dashboard is at http://%s:%d/", reachable, port)
        if self.started:
            self._on_start()

    async def on_tick(self, counter: int) -> bool:
        if not self.should_exit:
            for child in self._children:
                child.revive()
        return await super().on_tick(counter)
