"""Requests a second for ADF at T = 250 in one process: `python -m benchmarks.http_rate`."""

import asyncio
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import uvloop

from benchmarks.loopback import connection, request
from tests.support.processes import Process, Service, free_port

CONNECTIONS = 8


class BareServer(Process):
    """`bare_routes` on the same server, loop and HTTP parser as the service, without a log."""

    def __init__(self, folder: Path) -> None:
        self.port = free_port()
        command = [sys.executable, "-m", "uvicorn", "benchmarks.bare_routes:app"]
        command += ["--app-dir", str(Path(__file__).parents[1]), "--port", str(self.port)]
        command += ["--loop", "uvloop", "--http", "httptools", "--no-access-log"]
        super().__init__(folder, command)

    def is_ready(self) -> bool:
        return "Uvicorn running" in self.log()


async def rate(port: int, messages: list[bytes], seconds: float) -> float:
    started = time.perf_counter()

    async def caller() -> int:
        count = 0
        async with connection(port) as send:
            while time.perf_counter() - started < seconds:
                if (status := await send(messages[count % len(messages)])) != 200:
                    raise RuntimeError(f"The server answered {status}")
                count += 1
        return count

    counts = await asyncio.gather(*(caller() for _ in range(CONNECTIONS)))
    return sum(counts) / (time.perf_counter() - started)


def main(seconds: float = 2.0, rounds: int = 5) -> None:
    walks = np.random.default_rng(0).standard_normal((200, 250)).cumsum(axis=1)
    with (
        tempfile.TemporaryDirectory() as folder,
        Service(Path(folder)) as service,
        BareServer(Path(folder)) as bare,
    ):
        targets = {"/v1/tests/adf": service.port, "/arch": bare.port, "/parse": bare.port}
        rates: dict[str, list[float]] = {path: [] for path in targets}
        # The routes take turns, so that drift in the machine's speed touches all alike.
        for _ in range(1 + rounds):
            for path, port in targets.items():
                messages = [request(path, {"series": y}) for y in walks]
                rates[path].append(uvloop.run(rate(port, messages, seconds)))
    ours, arch, parse = (statistics.median(measured[1:]) for measured in rates.values())
    print(f"Requests a second, ADF, T = 250, {CONNECTIONS} connections: {ours:,.0f}")
    print(f"  arch behind a bare route: {arch:,.0f}; ratio {ours / arch:.1f} (target 5)")
    print(f"  a route that only parses: {parse:,.0f}; ratio {ours / parse:.2f} (target 0.5)")


if __name__ == "__main__":
    main()
