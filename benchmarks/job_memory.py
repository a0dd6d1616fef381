"""The peak memory of a worker and of Redis during jobs of 1 and 10 million replications.

python -m benchmarks.job_memory
"""

import time

import psutil

from benchmarks.job_bench import JobBench, job_bench
from tests.support.jobs import FINAL, result, state, submit

STUDY = {"kind": "critical_values", "test": {"test": "adf"}, "nobs": 100, "seed": 1}
MEGABYTE = 2**20


def peaks(bench: JobBench, replications: int) -> dict[str, int]:
    client, redis = bench.client, bench.redis
    job_id = submit(client, STUDY | {"replications": replications})
    process = psutil.Process(bench.worker.pid)
    highest: dict[str, int] = {}
    while state(client, job_id)["status"] not in FINAL:
        keys = redis.client.keys(f"*{job_id}*")
        sample = {
            "worker, resident": process.memory_info().rss,
            "Redis, in use": redis.client.info("memory")["used_memory"],
            "Redis, the job's keys": sum(redis.client.memory_usage(key) or 0 for key in keys),
        }
        highest = {name: max(size, highest.get(name, 0)) for name, size in sample.items()}
        time.sleep(0.05)
    result(client, job_id)
    client.delete(f"/v1/jobs/{job_id}")
    return highest


def main(replications: int = 1_000_000) -> None:
    with job_bench() as bench:
        small, large = peaks(bench, replications), peaks(bench, 10 * replications)
    print(f"{'Peak MB at replications':24} {replications:12,} {10 * replications:12,}  ratio")
    for what, size in small.items():
        sizes = f"{size / MEGABYTE:12.3f} {large[what] / MEGABYTE:12.3f}"
        print(f"  {what:22} {sizes}  {large[what] / size:5.2f}")


if __name__ == "__main__":
    main()
