"""The peak memory of a worker and of Redis during jobs of 1 and 10 million replications.

python -m benchmarks.job_memory
"""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import psutil

from tests.support.jobs import FINAL, result, state, submit
from tests.support.processes import RedisServer, Service, Worker, wait_for

STUDY = {"kind": "critical_values", "test": {"test": "adf"}, "nobs": 100, "seed": 1}
MEGABYTE = 2**20


def peaks(
    client: httpx.Client, redis: RedisServer, worker: Worker, replications: int
) -> dict[str, int]:
    job_id = submit(client, STUDY | {"replications": replications})
    process = psutil.Process(worker.pid)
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
    with TemporaryDirectory() as name:
        folder = Path(name)
        with (
            RedisServer(folder) as redis,
            Service(folder, redis_url=redis.url) as api,
            Worker(folder, redis.url) as worker,
        ):
            wait_for(lambda: "Loaded the shipped tables" in api.log())
            small = peaks(api.client, redis, worker, replications)
            large = peaks(api.client, redis, worker, 10 * replications)
    print(f"{'Peak MB at replications':24} {replications:12,} {10 * replications:12,}  ratio")
    for what, size in small.items():
        sizes = f"{size / MEGABYTE:12.3f} {large[what] / MEGABYTE:12.3f}"
        print(f"  {what:22} {sizes}  {large[what] / size:5.2f}")


if __name__ == "__main__":
    main()
