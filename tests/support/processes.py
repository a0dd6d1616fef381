"""Real Redis servers, APIs and workers for tests and benchmarks, on loopback.

Each is a context manager that stops what it started, and none outlives the process that made it:

    with RedisServer(tmp_path) as redis, Service(tmp_path, redis_url=redis.url) as api:
        api.client.get("/readyz")

Keyword arguments are settings: `job_lease_seconds=2` sets UNITROOT_JOB_LEASE_SECONDS.
"""

import itertools
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self, TypeVar

import httpx
import psutil
import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from unitroot_service.runtime.embedded_redis import server_binary
from unitroot_service.runtime.tether import tethered

T = TypeVar("T")

UNITROOT = (sys.executable, "-P", "-m", "unitroot_service")
# Long enough to compile every kernel on a busy machine.
START_SECONDS = 300

_log_numbers = itertools.count(1)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition: Callable[[], T], seconds: float = 60, what: str = "the condition") -> T:
    """The first true value that `condition` returns."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds} s for {what}")
        time.sleep(0.05)
    return value


def environment(**settings: object) -> dict[str, str]:
    """This process's environment, with `settings` as its only UNITROOT_ variables."""
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith("UNITROOT_")
    }
    return inherited | {
        f"UNITROOT_{name.upper()}": str(value)
        for name, value in settings.items()
        if value is not None
    }


def run_command(
    *arguments: object, program: Sequence[str] = UNITROOT, **settings: object
) -> subprocess.CompletedProcess[str]:
    """A `unitroot` command that ends by itself."""
    command = [*program, *map(str, arguments)]
    return subprocess.run(
        command, env=environment(**settings), capture_output=True, text=True, timeout=60
    )


def still_running(processes: Iterable[psutil.Process]) -> list[psutil.Process]:
    running = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                running.append(process)
    return running


class Process:
    """A command whose output goes to a file in `folder`. It can be started again once ended."""

    def __init__(
        self, folder: Path, command: Sequence[str], env: Mapping[str, str] | None = None
    ) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.command = list(command)
        self.env = env

    def launch(self) -> Self:
        """Start without waiting."""
        self.log_path = self.folder / f"{type(self).__name__.lower()}-{next(_log_numbers)}.log"
        with self.log_path.open("wb") as log:
            self.popen = subprocess.Popen(
                tethered(self.command),
                cwd=self.folder,
                env=self.env,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        return self

    def start(self) -> Self:
        self.launch()
        try:
            return self.wait_until_ready()
        except BaseException:
            self.stop()
            raise

    def wait_until_ready(self) -> Self:
        def ready() -> bool:
            if not self.is_running():
                raise RuntimeError(f"{self.command} ended early:\n{self.log()}")
            return self.is_ready()

        wait_for(ready, START_SECONDS, f"{self.command} to be ready; see {self.log_path}")
        return self

    def is_ready(self) -> bool:
        return True

    def is_running(self) -> bool:
        return self.popen.poll() is None

    @property
    def pid(self) -> int:
        return self.popen.pid

    def children(self) -> list[psutil.Process]:
        return still_running(psutil.Process(self.pid).children(recursive=True))

    def log(self) -> str:
        """What the latest start has printed."""
        return self.log_path.read_text(errors="replace")

    def kill(self) -> None:
        """`kill -9` this process alone."""
        self.popen.kill()
        self.popen.wait()

    def stop(self, how: signal.Signals = signal.SIGTERM) -> int:
        """Signal the process, wait for it, and give its exit status."""
        self.popen.send_signal(how)
        try:
            return self.popen.wait(40)
        except subprocess.TimeoutExpired:
            self.kill()
            raise

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()


class RedisServer(Process):
    """Keeps its port and its data across restarts. `client` is a synchronous connection."""

    def __init__(self, folder: Path, *options: str, binary: str | None = None) -> None:
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url, retry=Retry(NoBackoff(), 1))
        command = [binary or server_binary(), "--bind", "127.0.0.1", "--port", str(self.port)]
        command += ["--save", "", "--appendonly", "yes", *options]
        super().__init__(folder / f"redis-{self.port}", command)

    def is_ready(self) -> bool:
        try:
            return bool(self.client.ping())
        except redis.ConnectionError:
            return False

    def __exit__(self, *_: object) -> None:
        self.client.close()
        self.stop()


class Service(Process):
    """`unitroot serve`, with an embedded Redis unless `redis_url` is given.

    It keeps its port and its data folder across restarts. `client` is an HTTP client for it.
    """

    def __init__(
        self,
        folder: Path,
        *,
        workers: int = 0,
        program: Sequence[str] = UNITROOT,
        env: Mapping[str, str] | None = None,
        **settings: object,
    ) -> None:
        settings = {"port": free_port(), "data_dir": folder / "data", "workers": workers} | settings
        self.port = settings["port"]
        self.url = f"http://127.0.0.1:{self.port}"
        self.client = httpx.Client(base_url=self.url, timeout=60, trust_env=False)
        super().__init__(folder, [*program, "serve"], environment(**settings) | dict(env or {}))

    def is_ready(self) -> bool:
        try:
            return self.client.get("/healthz", timeout=1).is_success
        except httpx.TransportError:
            return False

    def __exit__(self, *_: object) -> None:
        self.client.close()
        self.stop()


class Worker(Process):
    """`unitroot worker`. It is ready once it is taking chunks."""

    def __init__(
        self, folder: Path, redis_url: str, *, program: Sequence[str] = UNITROOT, **settings: object
    ) -> None:
        super().__init__(folder, [*program, "worker"], environment(redis_url=redis_url, **settings))

    def is_ready(self) -> bool:
        return "Worker ready" in self.log()
