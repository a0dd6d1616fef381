"""The routes under /v1/jobs."""

import hashlib
from typing import Annotated, Any

import orjson
from fastapi import APIRouter, Header, Path, Query
from pydantic import BaseModel
from starlette.requests import Request
from starlette.responses import Response

from unitroot.results.documents.delimited import as_csv
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.features.jobs.planning import plan_job
from unitroot_service.features.jobs.records import FORMAT, JobRecord
from unitroot_service.features.jobs.schemas import (
    Job,
    JobPage,
    JobRequest,
    JobResult,
    JobStatus,
)
from unitroot_service.features.jobs.service import JobService
from unitroot_service.http.body import QUICK_BYTES, JsonBody, json_bytes
from unitroot_service.http.context import caller_of, context_of
from unitroot_service.http.negotiation import preferred
from unitroot_service.http.problems import problem_responses

router = APIRouter(prefix="/v1/jobs", tags=["jobs"], responses=problem_responses(503))

JobId = Annotated[str, Path(description="The job's `id`.")]

_JSON = "application/json"
_CSV = "text/csv"
_BODY = JsonBody[BaseModel](
    JobRequest, examples={name: kind.example for name, kind in KINDS.items()}
)
_REVALIDATE = {"Cache-Control": "private, no-cache"}
_POLLING_HEADERS = {
    "ETag": {"description": "Send it back as `If-None-Match`.", "schema": {"type": "string"}},
    "Retry-After": {
        "description": "Seconds until the next poll, while the job is unfinished.",
        "schema": {"type": "integer"},
    },
}
_LOCATION = {"Location": {"description": "Where to poll the job.", "schema": {"type": "string"}}}


@router.post(
    "",
    operation_id="create_job",
    status_code=202,
    response_model=Job,
    response_description="The job, which is now stored.",
    responses={202: {"headers": _LOCATION | _POLLING_HEADERS}, **problem_responses(409)},
    openapi_extra=_BODY.openapi,
)
async def create_job(
    request: Request,
    idempotency_key: Annotated[
        str | None,
        Header(
            alias="Idempotency-Key",
            max_length=255,
            description="Any text. Sending it again with the same request gives the same job.",
        ),
    ] = None,
) -> Response:
    """Checks the request and its cost, and queues it for the workers."""
    context = context_of(request)
    text = await json_bytes(request)
    gate = context.quick_gate if len(text) <= QUICK_BYTES else context.gate
    planned = await gate.run(
        lambda: plan_job(_BODY.parse(text, context.settings), context.engine, context.settings)
    )
    job = await _jobs(request).submit(caller_of(request), planned, idempotency_key, gate)
    response = _job_response(job, 202)
    response.headers["Location"] = f"{request.scope.get('root_path', '')}{router.prefix}/{job.id}"
    return response


@router.get("", operation_id="list_jobs", response_model=JobPage, response_description="A page.")
async def list_jobs(
    request: Request,
    status: Annotated[JobStatus | None, Query(description="Only jobs in this state.")] = None,
    limit: Annotated[int, Query(ge=1, le=200, description="The most jobs on a page.")] = 50,
    cursor: Annotated[
        str | None, Query(pattern="^[0-9]{1,15}$", description="The last page's `next_cursor`.")
    ] = None,
    all: Annotated[
        bool,
        Query(description="The same as `format=2`."),
    ] = False,
    format: Annotated[
        str | None,
        Query(
            pattern="^([1-9][0-9]{0,5}|latest)$",
            description="The newest job format that the caller can read: jobs that use a kind, "
            f"test or option of a later one are left out. This document's is {FORMAT}. `latest` "
            "lists every job, for a caller that tolerates unknown values. The default is 1.",
        ),
    ] = None,
) -> Response:
    """The caller's jobs, newest first."""
    newest = FORMAT if format == "latest" else min(int(format or (2 if all else 1)), FORMAT)
    jobs, following = await _jobs(request).page(caller_of(request), status, cursor, limit, newest)
    page = {"jobs": [job.document() for job in jobs], "next_cursor": following}
    return Response(orjson.dumps(page), headers=_REVALIDATE, media_type=_JSON)


@router.get(
    "/{id}",
    operation_id="get_job",
    response_model=Job,
    response_description="The job.",
    responses={
        200: {"headers": _POLLING_HEADERS},
        304: {"description": "Nothing has changed.", "headers": _POLLING_HEADERS},
        **problem_responses(404),
    },
)
async def get_job(
    request: Request,
    id: JobId,
    if_none_match: Annotated[
        str | None, Header(alias="If-None-Match", description="The `ETag` of the last answer.")
    ] = None,
) -> Response:
    """The job's status and progress. Poll it until the status is final."""
    job = await _jobs(request).get(caller_of(request), id)
    return _job_response(job, 200, if_none_match or "")


@router.get(
    "/{id}/result",
    operation_id="get_job_result",
    response_model=JobResult,
    response_description="The result, whose shape follows the job's `kind`.",
    responses={
        200: {"content": {_CSV: {"schema": {"type": "string"}}}},
        **problem_responses(404, 409, 429),
    },
)
async def get_job_result(request: Request, id: JobId) -> Response:
    """The result of a job that has succeeded: JSON, or CSV on `Accept: text/csv`."""
    context = context_of(request)
    job, result = await _jobs(request).result(caller_of(request), id)
    headers = {**_REVALIDATE, "Vary": "Accept"}
    if preferred(request.headers.get("accept", ""), [_CSV]) != _CSV:
        return Response(result, headers=headers, media_type=_JSON)
    gate = context.quick_gate if len(result) <= QUICK_BYTES else context.gate
    table = await gate.run(lambda: as_csv(KINDS[job.kind].csv_rows(result)))
    headers["Content-Disposition"] = f'attachment; filename="{job.kind}-{job.id}.csv"'
    return Response(table, headers=headers, media_type=_CSV)


@router.post(
    "/{id}/cancel",
    operation_id="cancel_job",
    response_model=Job,
    response_description="The job, now in a final state.",
    responses=problem_responses(404),
)
async def cancel_job(request: Request, id: JobId) -> Response:
    """Stops the job and frees its workers. A job that has already finished is left as it is."""
    return _job_response(await _jobs(request).cancel(caller_of(request), id), 200)


@router.delete(
    "/{id}",
    operation_id="delete_job",
    status_code=204,
    response_description="The job is gone.",
    responses=problem_responses(404),
)
async def delete_job(request: Request, id: JobId) -> Response:
    """Removes the job, its result and its idempotency key, stopping it first if need be."""
    await _jobs(request).delete(caller_of(request), id)
    return Response(status_code=204)


def _jobs(request: Request) -> JobService:
    jobs: JobService = request.app.state.jobs
    return jobs


def _job_response(job: JobRecord, status: int, if_none_match: str = "") -> Response:
    body = orjson.dumps(job.document())
    etag = f'"{hashlib.blake2b(body, digest_size=12).hexdigest()}"'
    headers: dict[str, Any] = {**_REVALIDATE, "ETag": etag}
    if not job.is_finished:
        headers["Retry-After"] = str(job.retry_after_seconds)
    # Proxies that compress an answer mark its tag as weak.
    if {etag, "*"} & {tag.strip().removeprefix("W/") for tag in if_none_match.split(",")}:
        return Response(status_code=304, headers=headers)
    return Response(body, status, headers, _JSON)
