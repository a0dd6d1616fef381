"""A simulation job on one worker against a loop over arch, and two workers against one.

python -m benchmarks.job_speed
"""

import time
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import numpy as np
from arch.unitroot import ADF

from tests.support.jobs import finished, submit
from tests.support.processes import RedisServer, Service, Worker

NOBS = 250
STUDY = {"kind": "critical_values", "test": {"test": "adf", "lag_method": "aic"}, "nobs": NOBS}


def arch_rate(draws: int) -> float:
    """Replications a second, in the faster of arch's two modes."""
    generator = np.random.default_rng(1)

    def rate(low_memory: bool) -> float:
        started = time.perf_counter()
        for _ in range(draws):
            walk = generator.standard_normal(NOBS).cumsum()
            _ = ADF(walk, method="aic", low_memory=low_memory).stat
        return draws / (time.perf_counter() - started)

    return max(rate(True), rate(False))


def job_rate(client: httpx.Client, replications: int) -> float:
    """Replications a second, from the job's acceptance to its result."""
    job_id = submit(client, STUDY | {"replications": replications})
    # Polling hard would take a core from the workers.
    while client.get(f"/v1/jobs/{job_id}").json()["finished_at"] is None:
        time.sleep(1)
    job = finished(client, job_id)
    assert job["status"] == "succeeded", job["error"]
    elapsed = datetime.fromisoformat(job["finished_at"]) - datetime.fromisoformat(job["created_at"])
    return replications / elapsed.total_seconds()


def main(replications: int = 4_000_000, arch_draws: int = 500) -> None:
    arch = arch_rate(arch_draws)
    with TemporaryDirectory() as name:
        folder = Path(name)
        with (
            RedisServer(folder, "--appendfsync", "always") as redis,
            Service(folder, redis_url=redis.url) as api,
            Worker(folder, redis.url),
        ):
            one = job_rate(api.client, replications)
            with Worker(folder, redis.url):
                two = job_rate(api.client, replications)
    print(f"ADF with AIC search, T = {NOBS}, in replications a second")
    print(f"  a loop over arch  {arch:12,.0f}")
    print(f"  one worker        {one:12,.0f}  {one / arch:7.0f} times arch (target 300)")
    print(f"  two workers       {two:12,.0f}  {two / one:7.2f} times one (target 1.7)")


if __name__ == "__main__":
    main()
