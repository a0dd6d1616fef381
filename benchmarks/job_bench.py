"""The processes that the job benchmarks measure."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from tests.support.jobs import Json, state, submit
from tests.support.processes import RedisServer, Service, Worker, wait_for


@dataclass(frozen=True)
class JobBench:
    redis: RedisServer
    client: httpx.Client
    worker: Worker

    def run(self, request: Json) -> Json:
        """The job, once it has succeeded."""
        job_id = submit(self.client, request)
        # Polling hard would take a core from the workers.
        while (job := state(self.client, job_id))["finished_at"] is None:
            time.sleep(0.5)
        assert job["status"] == "succeeded", job["error"]
        return job


@contextmanager
def job_bench() -> Iterator[JobBench]:
    """A Redis set as the manual advises, an API that has loaded its tables, and one worker."""
    with (
        TemporaryDirectory() as folder,
        RedisServer(Path(folder), "--appendfsync", "always") as redis,
        Service(Path(folder), redis_url=redis.url) as api,
        Worker(Path(folder), redis.url) as worker,
    ):
        wait_for(lambda: "Loaded the shipped tables" in api.log())
        yield JobBench(redis, api.client, worker)
