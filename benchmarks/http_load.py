"""Small tests, heavy requests and a running job at once: `python -m benchmarks.http_load`."""

import asyncio
import itertools
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import psutil
import uvloop

from benchmarks.loopback import connection, request
from tests.support.processes import START_SECONDS, Service, wait_for

SMALL_CALLERS = 8
HEAVY_CALLERS = 3
JOB = {"kind": "critical_values", "test": {"test": "adf"}, "nobs": 500, "replications": 10**7}


def walks(*shape: int) -> np.ndarray:
    return np.random.default_rng(0).standard_normal(shape).cumsum(axis=-1)


def heavy_requests() -> list[bytes]:
    series = [{"id": str(index), "values": y} for index, y in enumerate(walks(10_000, 250))]
    bootstrap = {"series": walks(2000), "inference": "bootstrap", "replications": 9999}
    return [
        request("/v1/batch", {"series": series, "tests": [{"test": "adf"}]}),
        request("/v1/tests/adf", {"series": walks(1_000_000)}),
        request("/v1/tests/adf", bootstrap),
        request("/v1/analysis", {"series": walks(40_000)}),
    ]


class Load:
    def __init__(self, service: Service, seconds: float) -> None:
        self.statuses: Counter[int] = Counter()
        self.latencies: defaultdict[str, list[float]] = defaultdict(list)
        self.megabytes: list[float] = []
        self._service = service
        self._seconds = seconds

    async def run(self) -> None:
        small = [request("/v1/tests/adf", {"series": y}) for y in walks(50, 250)]
        heavy = heavy_requests()
        self._end = time.perf_counter() + self._seconds
        await asyncio.gather(
            self._watch_memory(),
            self._call("/healthz", [request("/healthz")], pause=0.02),
            *(self._call("small tests", small, pause=0.01) for _ in range(SMALL_CALLERS)),
            *(self._call("heavy", heavy[n:] + heavy[:n], pause=0) for n in range(HEAVY_CALLERS)),
        )

    async def _call(self, kind: str, messages: list[bytes], pause: float) -> None:
        async with connection(self._service.port) as send:
            for message in itertools.cycle(messages):
                if (started := time.perf_counter()) > self._end:
                    return
                self.statuses[await send(message)] += 1
                self.latencies[kind].append(time.perf_counter() - started)
                await asyncio.sleep(pause)

    async def _watch_memory(self) -> None:
        process = psutil.Process(self._service.pid)
        while time.perf_counter() < self._end:
            self.megabytes.append(process.memory_info().rss / 2**20)
            await asyncio.sleep(0.1)


def main(seconds: float = 90.0) -> None:
    with tempfile.TemporaryDirectory() as folder, Service(Path(folder), workers=1) as service:
        job = service.client.post("/v1/jobs", json=JOB).raise_for_status().headers["location"]
        wait_for(lambda: service.client.get(job).json()["status"] == "running", START_SECONDS)
        load = Load(service, seconds)
        uvloop.run(load.run())
        job_status = service.client.get(job).json()["status"]

    faults = sum(count for status, count in load.statuses.items() if status >= 500)
    print(f"Mixed load for {seconds:g} s; the job is still {job_status}")
    print(f"  answers by status: {dict(load.statuses)}; 5xx: {faults} (target 0)")
    for kind, times in sorted(load.latencies.items()):
        median, tail, worst = np.percentile(times, [50, 99, 100]) * 1000
        target = " (target 100)" if kind == "/healthz" else ""
        print(
            f"  {kind}: {len(times):,} requests; milliseconds: median {median:,.1f}, "
            f"99th percentile {tail:,.1f}{target}, worst {worst:,.0f}"
        )
    # The first third includes growing to the working size.
    first, second, last = (max(part) for part in np.array_split(load.megabytes, 3))
    print(
        f"  API's peak memory by thirds: {first:,.0f}, {second:,.0f}, {last:,.0f} MB; "
        f"last over second {last / second:.2f} (flat is 1)"
    )


if __name__ == "__main__":
    main()
