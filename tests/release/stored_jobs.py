"""Makes a data folder with a release, and reads its jobs with any other."""

import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx

from tests.release.asking import csv_rows, program
from tests.support.processes import RedisServer, Service, Worker, wait_for

# A finished job's expiry is stored as a date, so the folder is made to keep them for ages.
_TTL_SECONDS = 200 * 365 * 24 * 3600
_STILL_TO_HAPPEN = ("finished_at", "expires_at")


def submit(client: httpx.Client, name: str, request: dict) -> httpx.Response:
    return client.post("/v1/jobs", json=request, headers={"Idempotency-Key": name})


def make_folder(requests: dict[str, dict], python: str, folder: Path, archive: Path) -> dict:
    """Store the jobs, with workers killed amid the `half-done` ones. Gives each one's id."""
    ids = {}

    def submit_all(client: httpx.Client, stage: str) -> list[str]:
        names = [name for name in requests if stage in name]
        for name in names:
            response = submit(client, name, requests[name])
            assert response.is_success, f"{name}: {response.text}"
            ids[name] = response.json()["id"]
        return [ids[name] for name in names]

    settings = {"job_ttl_seconds": _TTL_SECONDS}
    with Service(folder, program=program(python), workers=1, **settings) as first:
        for job_id in submit_all(first.client, "finished"):
            _ended(first.client, job_id)
    halting = (python, "-P", str(Path(__file__).with_name("halting.py")))
    with (
        RedisServer(folder, "--dir", str(folder / "data")) as server,
        Service(folder / "api", program=halting, redis_url=server.url, **settings) as second,
    ):
        halves = submit_all(second.client, "half-done")
        workers = [Worker(folder, server.url, program=halting).launch() for _ in halves]
        wait_for(lambda: all("Halted" in worker.log() for worker in workers), 300)
        for worker in workers:
            worker.kill()
        fractions = [_job(second.client, one)["progress"]["fraction"] for one in halves]
        assert all(fractions), f"Make the half-done jobs longer: {fractions}"
        print("Done of the half-done jobs:", fractions)
    _pack(folder / "data", archive)
    return ids


def _pack(data: Path, archive: Path) -> None:
    with RedisServer(data.parent, "--dir", str(data)) as server:
        client = server.client
        for key in client.scan_iter("unitroot:job:*"):
            assert not 0 < client.ttl(key) < _TTL_SECONDS / 2, f"{key} would expire"
        # Megabytes of cached tables, which would expire within days.
        for key in client.scan_iter("unitroot:tables:*"):
            client.delete(key)
        # Redis rewrites its log like this by itself, once it has grown.
        client.bgrewriteaof()
        wait_for(lambda: not client.info("persistence")["aof_rewrite_in_progress"])
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        for file in sorted(data.rglob("*.aof.*")):
            packed.write(file, file.relative_to(data))


@contextmanager
def serving(archive: Path, python: str, folder: Path, workers: int) -> Iterator[httpx.Client]:
    shutil.unpack_archive(archive, folder / "data")
    with Service(folder, program=program(python), workers=workers, job_lease_seconds=2) as service:
        yield service.client


def read_jobs(jobs: dict[str, dict], archive: Path, python: str, folder: Path) -> dict:
    """Each job and its result, once it has ended."""
    answers = {}
    with serving(archive, python, folder, workers=1) as client:
        for name, stored in jobs.items():
            job = _ended(client, stored["id"])
            if "half-done" in name:
                job |= {key: job[key] is not None for key in _STILL_TO_HAPPEN}
            url = f"/v1/jobs/{stored['id']}/result"
            rows = csv_rows(client.get(url, headers={"Accept": "text/csv"}).text)
            answers[name] = {"job": job, "result": client.get(url).json(), "csv": rows}
    return answers


def _job(client: httpx.Client, job_id: str) -> dict:
    return client.get(f"/v1/jobs/{job_id}").raise_for_status().json()


def _ended(client: httpx.Client, job_id: str) -> dict:
    wait_for(lambda: _job(client, job_id)["finished_at"], 300, f"job {job_id} to end")
    return _job(client, job_id)
