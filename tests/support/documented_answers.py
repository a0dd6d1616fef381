"""Asks a real service for the answers that the OpenAPI document shows as examples.

`python -m tests.support.documented_answers` records those that have changed.
"""

import asyncio
import json
import logging
import math
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import httpx

from tests.support import jobs
from tests.support.processes import RedisServer, Service, Worker
from unitroot_service.app import create_app
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.http.document.answers import RECORDED
from unitroot_service.http.examples import UNEMPLOYMENT
from unitroot_service.settings import Settings

Json = dict[str, Any]

_JSON = "application/json"
_KEY = "example-key"
_HEADERS = {"X-API-Key": _KEY, "X-Request-ID": "5f0c2a9e41d7b3681c04e7aa"}
_ADF = "/v1/tests/adf"
_JOB_METRICS = re.compile(r"^(?:# \w+ )?unitroot_(?:redis_up|workers|jobs)\b.*\n", re.MULTILINE)
_DECIMAL = re.compile(r"(-?\d+\.\d+(?:e[-+]?\d+)?)")
# A job's id and its times differ in every run.
_FLEETING = re.compile(r"\b[0-9a-f]{24,}\b|\d{4}-\d\d-\d\dT[\d:.]+(?:Z|\+00:00)")
# Examples keep six digits, and processors agree on more.
_DIGITS = 6
_TOLERANCE = 2e-5


class _Recording:
    def __init__(self, client: httpx.Client) -> None:
        self.client = client
        self.answers: Json = {}
        self.problems: Json = {}

    def answer(
        self, operation: str, name: str, response: httpx.Response, summary: str = ""
    ) -> Json:
        assert response.is_success, response.text
        media_type = response.headers["content-type"].partition(";")[0]
        example = {"summary": summary} if summary else {}
        example["value"] = response.json() if media_type == _JSON else response.text
        if response.content.startswith(b"PK"):
            example = {"summary": "The first bytes of a zip archive", "value": "PK"}
        self.answers.setdefault(operation, {}).setdefault(media_type, {})[name] = example
        return example

    def problem(self, code: str, cause: str, response: httpx.Response) -> None:
        assert response.json()["code"] == code, response.text
        self.problems[code] = {"summary": cause, "value": response.json()}


def _direct_answers(recording: _Recording) -> None:
    client = recording.client
    for path, operations in client.get("/openapi.json").json()["paths"].items():
        operation = operations.get("post", {})
        if path.startswith("/v1/jobs"):
            continue
        for media_type, content in operation.get("requestBody", {}).get("content", {}).items():
            for name, example in content.get("examples", {}).items():
                body = json.dumps(example["value"]) if media_type == _JSON else example["value"]
                response = client.post(path, content=body, headers={"Content-Type": media_type})
                recording.answer(operation["operationId"], name, response)
                for other in filter(_JSON.__ne__, operation["responses"]["200"]["content"]):
                    headers = {"Content-Type": media_type, "Accept": other}
                    response = client.post(path, content=body, headers=headers)
                    recording.answer(operation["operationId"], name, response)
    summary = "The first entry of each list"
    catalogue = recording.answer("list_tests", "first", client.get("/v1/tests"), summary)
    catalogue["value"] = {family: tests[:1] for family, tests in catalogue["value"].items()}
    recording.answer("health", "alive", client.get("/healthz"))


def _refusals(recording: _Recording) -> None:
    post, problem, body = recording.client.post, recording.problem, {"series": UNEMPLOYMENT}
    unfinished = post(_ADF, content='{"series": [3.6, 5.8', headers={"Content-Type": _JSON})
    problem("malformed_json", "A body that ends early", unfinished)
    problem("unauthorized", "An unknown key", post(_ADF, json=body, headers={"X-API-Key": "other"}))
    origin = {"Origin": "https://app.example"}
    problem("forbidden", "A page on another origin", post(_ADF, json=body, headers=origin))
    problem("not_found", "An unknown job", recording.client.get("/v1/jobs/unknown"))
    too_long = KINDS["power"].example | {"nobs": 100_000, "replications": 10**7}
    problem("too_large", "A job that would take too long", post("/v1/jobs", json=too_long))
    problem("unsupported_media_type", "A form in place of JSON", post(_ADF, data={"series": "1"}))
    problem("invalid_request", "A misspelt option of `adf`", post(_ADF, json=body | {"max_lag": 4}))
    problem("series_too_short", "Five values", post(_ADF, json={"series": UNEMPLOYMENT[:5]}))
    problem("unreadable_file", "An empty file", post("/v1/files/parse", content=b"\n"))


async def _fault() -> httpx.Response:
    def fail() -> None:
        raise RuntimeError("A fault, for its example")

    app = create_app(Settings.model_construct())
    app.add_api_route("/fault", fail)
    async with httpx.AsyncClient(transport=httpx.ASGITransport(app)) as client:
        return await client.get("http://localhost/fault", headers=_HEADERS)


def _waiting_jobs(recording: _Recording) -> dict[str, str]:
    """Before any worker is there, so that each state is certain. Gives a job of each kind."""
    client, power = recording.client, KINDS["power"].example
    canceled = f"/v1/jobs/{jobs.submit(client, power)}"
    recording.answer("list_jobs", "one", client.get("/v1/jobs"))
    recording.answer("get_job", "queued", client.get(canceled))
    recording.problem(
        "job_not_finished", "A result asked for early", client.get(f"{canceled}/result")
    )
    recording.answer("cancel_job", "canceled", client.post(f"{canceled}/cancel"))
    ids = {}
    for name, kind in KINDS.items():
        response = client.post("/v1/jobs", json=kind.example, headers={"Idempotency-Key": name})
        ids[name] = recording.answer("create_job", name, response)["value"]["id"]
    again = client.post("/v1/jobs", json=power, headers={"Idempotency-Key": "batch"})
    recording.problem("idempotency_conflict", "A key sent with another job", again)
    recording.problem(
        "busy", "One job more than the queue holds", client.post("/v1/jobs", json=power)
    )
    return ids


def _finished_jobs(recording: _Recording, ids: dict[str, str]) -> None:
    client = recording.client
    for name, job in ids.items():
        recording.answer("get_job_result", name, jobs.result(client, job))
        table = client.get(f"/v1/jobs/{job}/result", headers={"Accept": "text/csv"})
        recording.answer("get_job_result", name, table)
    recording.answer("get_job", "succeeded", client.get(f"/v1/jobs/{ids['power']}"))
    jobs.wait_for_workers(client, 1)
    recording.answer("readiness", "ready", client.get("/readyz"))
    recording.answer("job_readiness", "ready", client.get("/readyz/jobs"))
    metrics = recording.answer("metrics", "jobs", client.get("/metrics"), "The lines on jobs")
    metrics["value"] = "".join(_JOB_METRICS.findall(metrics["value"]))


def ask(folder: Path) -> Json:
    """The examples as the service gives them now."""
    with RedisServer(folder) as redis:
        settings = {"redis_url": redis.url, "api_keys": _KEY, "max_queued_jobs": len(KINDS)}
        with Service(folder, **settings) as service:
            client = service.client
            client.headers.update(_HEADERS)
            recording = _Recording(client)
            _direct_answers(recording)
            _refusals(recording)
            recording.problem("internal_error", "A fault", asyncio.run(_fault()))
            ids = _waiting_jobs(recording)
            with Worker(folder, redis.url):
                _finished_jobs(recording, ids)
            redis.stop()
            recording.problem("unavailable", "A job route without Redis", client.get("/v1/jobs"))
            recording.answer("readiness", "without_redis", client.get("/readyz"))
    return {"answers": recording.answers, "problems": recording.problems}


def differences(shown: Any, real: Any, path: str = "") -> Iterator[str]:
    """Where two answers differ by more than their last digits, ids and times."""
    if isinstance(shown, dict) and isinstance(real, dict):
        for key in shown | real:
            if key in shown and key in real:
                yield from differences(shown[key], real[key], f"{path}/{key}")
            else:
                yield f"{path}/{key} is {'gone' if key in shown else 'new'}"
    elif isinstance(shown, list) and isinstance(real, list) and len(shown) == len(real):
        for index, pair in enumerate(zip(shown, real, strict=True)):
            yield from differences(*pair, f"{path}/{index}")
    elif not _agree(shown, real):
        yield f"{path} shows {shown!r:.300}, and is {real!r:.300}"


def _agree(shown: Any, real: Any) -> bool:
    if type(shown) is not type(real):
        return False
    if isinstance(shown, float):
        return math.isclose(shown, real, rel_tol=_TOLERANCE, abs_tol=1e-12)
    if isinstance(shown, str):
        ours, theirs = (_DECIMAL.split(_FLEETING.sub("*", text)) for text in (shown, real))
        numbers = zip(map(float, ours[1::2]), map(float, theirs[1::2]), strict=True)
        return ours[::2] == theirs[::2] and all(_agree(*pair) for pair in numbers)
    return shown == real


def _updated(shown: Any, real: Any) -> Any:
    """`real` with its floats rounded. What still holds stays as it is, to keep changes small."""
    if isinstance(real, dict):
        known = shown if isinstance(shown, dict) else {}
        return {key: _updated(known.get(key), value) for key, value in real.items()}
    if not any(differences(shown, real)):
        return shown
    if isinstance(real, list):
        return [_updated(None, item) for item in real]
    return float(f"{real:.{_DIGITS}g}") if isinstance(real, float) else real


def recorded() -> Json:
    return json.loads(RECORDED.read_text(encoding="utf-8"))


if __name__ == "__main__":
    logging.disable()  # The fault is on purpose.
    with tempfile.TemporaryDirectory() as scratch:
        examples = _updated(recorded(), ask(Path(scratch)))
    RECORDED.write_text(json.dumps(examples, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
