"""Probes and metrics."""

from typing import Literal

from fastapi import APIRouter
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from typing_extensions import TypeAliasType

from unitroot.models import Output
from unitroot_service.http.body import json_response
from unitroot_service.http.context import context_of
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.metrics import Readings
from unitroot_service.http.problems import ProblemError, problem_responses

router = APIRouter(route_class=DirectRoute, tags=["service"])

ServiceStatus = TypeAliasType("ServiceStatus", Literal["ok", "degraded"])


class Liveness(Output):
    """The process is answering."""

    status: Literal["ok"] = "ok"
    """Always `ok`."""


class Readiness(Output):
    """What this replica can do now."""

    status: ServiceStatus
    """`degraded` whenever a submitted job could not run. Tests still answer."""
    reason: str | None
    """Why it is `degraded`, and the remedy."""
    redis: bool
    """Whether Redis answers."""
    workers: int
    """Live job workers on this Redis, on any machine."""
    queued_jobs: int
    """Jobs that have not started."""
    running_jobs: int
    """Jobs that have started and not finished."""


@router.get("/healthz", operation_id="health", response_model=Liveness, summary="Liveness")
async def health(request: Request) -> Response:
    """Answers as long as the process does."""
    return json_response(Liveness())


@router.get("/readyz", operation_id="readiness", response_model=Readiness, summary="Readiness")
async def readiness(request: Request) -> Response:
    """The state of Redis and the workers. It is 200 without them, since tests need neither."""
    return json_response(await _readiness(request))


@router.get(
    "/readyz/jobs",
    operation_id="job_readiness",
    response_model=Readiness,
    responses=problem_responses(503),
    summary="Readiness for jobs",
)
async def job_readiness(request: Request) -> Response:
    """The same, but 503 whenever a submitted job could not run: for probes that read no body."""
    state = await _readiness(request)
    if state.reason:
        raise ProblemError("unavailable", state.reason)
    return json_response(state)


async def _readiness(request: Request) -> Readiness:
    jobs = await context_of(request).jobs_health()
    return Readiness(
        status="degraded" if jobs.obstacle else "ok",
        reason=jobs.obstacle,
        redis=jobs.redis,
        workers=jobs.workers,
        queued_jobs=jobs.queued_jobs,
        running_jobs=jobs.running_jobs,
    )


@router.get("/metrics", operation_id="metrics", response_class=PlainTextResponse)
async def metrics(request: Request) -> Response:
    """This replica's metrics, in Prometheus's text format."""
    context = context_of(request)
    gates = (context.gate, context.quick_gate, context.table_gate)
    readings = Readings(context.tables.reads, gates, await context.jobs_health())
    return Response(context.metrics.render(readings), media_type=CONTENT_TYPE_PLAIN_0_0_4)
