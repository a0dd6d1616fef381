"""A simulation job on one worker against a loop over arch, and two workers against one.

python -m benchmarks.job_speed
"""

import time
from datetime import datetime

import numpy as np
from arch.unitroot import ADF

from benchmarks.job_bench import JobBench, job_bench
from tests.support.processes import Worker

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


def job_rate(bench: JobBench, replications: int) -> float:
    """Replications a second, from the job's acceptance to its result."""
    job = bench.run(STUDY | {"replications": replications})
    elapsed = datetime.fromisoformat(job["finished_at"]) - datetime.fromisoformat(job["created_at"])
    return replications / elapsed.total_seconds()


def main(replications: int = 4_000_000, arch_draws: int = 500) -> None:
    arch = arch_rate(arch_draws)
    with job_bench() as bench:
        one = job_rate(bench, replications)
        with Worker(bench.worker.folder, bench.redis.url):
            two = job_rate(bench, replications)
    print(f"ADF with AIC search, T = {NOBS}, in replications a second")
    print(f"  a loop over arch  {arch:12,.0f}")
    print(f"  one worker        {one:12,.0f}  {one / arch:7.0f} times arch (target 800)")
    print(f"  two workers       {two:12,.0f}  {two / one:7.2f} times one (target 1.7)")


if __name__ == "__main__":
    main()
