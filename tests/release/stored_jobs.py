"""Makes a data folder with a release, and reads its jobs with any other."""

import csv
import io
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx

from tests.release.asking import program
from tests.support.processes import RedisServer, Service, wait_for

# A finished job's expiry is stored as a date, so the folder is made to keep them for ages.
_TTL_SECONDS = 200 * 365 * 24 * 3600
_STILL_TO_HAPPEN = ("finished_at", "expires_at")


def submit(client: httpx.Client, name: str, request: dict) -> httpx.Response:
    return client.post("/v1/jobs", json=request, headers={"Idempotency-Key": name})


def make_folder(requests: dict[str, dict], python: str, folder: Path, archive: Path) -> dict:
    """Store the jobs, with a worker killed amid the `half-done` ones. Gives each one's id."""
    ids = {}

    def service(workers: int) -> Service:
        return Service(folder, program=program(python), workers=workers, **settings)

    def submit_all(client: httpx.Client, stage: str) -> list[str]:
        names = [name for name in requests if stage in name]
        for name in names:
            ids[name] = submit(client, name, requests[name]).raise_for_status().json()["id"]
        return [ids[name] for name in names]

    settings = {"job_ttl_seconds": _TTL_SECONDS}
    with service(workers=1) as first:
        for job_id in submit_all(first.client, "finished"):
            _ended(first.client, job_id)
    # Queued before there is a worker, they then take turns a chunk at a time.
    with service(workers=0) as second:
        halves = submit_all(second.client, "half-done")
    with service(workers=1) as third:
        wait_for(lambda: all(_job(third.client, one)["progress"]["fraction"] for one in halves))
        for child in third.children():
            if "worker" in child.cmdline():
                child.kill()
        statuses = [_job(third.client, one)["status"] for one in halves]
        assert set(statuses) == {"running"}, f"Make the half-done jobs longer: {statuses}"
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
            table = client.get(url, headers={"Accept": "text/csv"}).text
            rows = [
                {column: _cell(text) for column, text in row.items()}
                for row in csv.DictReader(io.StringIO(table))
            ]
            answers[name] = {"job": job, "result": client.get(url).json(), "csv": rows}
    return answers


def _cell(text: str) -> float | str:
    try:
        return float(text)
    except (TypeError, ValueError):
        return text


def _job(client: httpx.Client, job_id: str) -> dict:
    return client.get(f"/v1/jobs/{job_id}").raise_for_status().json()


def _ended(client: httpx.Client, job_id: str) -> dict:
    wait_for(lambda: _job(client, job_id)["finished_at"], 300, f"job {job_id} to end")
    return _job(client, job_id)
