"""Turns a request into a job that is ready to store."""

import hashlib
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_json

from unitroot.methods.engine import Engine
from unitroot_service.features.jobs import first_format
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.features.jobs.records import FIRST_FORMAT, FORMAT, NewJob
from unitroot_service.http.limits import check_cost
from unitroot_service.settings import Settings


def plan_job(request: BaseModel, engine: Engine, settings: Settings) -> NewJob:
    kind = KINDS[vars(request)["kind"]]
    plan = kind.plan(request, engine, settings)
    check_cost(plan.seconds, settings, plan.remedy, as_job=True)
    # Without a drawn seed or newer defaults, so that a repeat matches, even after an upgrade.
    asked = first_format.without_newer_defaults(
        _summary(request), _summary(request, exclude_defaults=True)
    )
    fingerprint = hashlib.sha256(to_json(asked))
    for piece in plan.inputs:
        fingerprint.update(piece)
    return NewJob(
        kind=kind.name,
        format=FIRST_FORMAT if first_format.fits(asked) else FORMAT,
        request=to_json(_summary(plan.request)),
        chunks=plan.chunks,
        seconds=plan.seconds,
        output_bytes=plan.output_bytes,
        fingerprint=fingerprint.hexdigest(),
        inputs=plan.inputs,
    )


def _summary(request: BaseModel, *, exclude_defaults: bool = False) -> dict[str, Any]:
    """The request without its series, to keep polling light."""
    summary = request.model_dump(mode="json", exclude={"series"}, exclude_defaults=exclude_defaults)
    if "series" in vars(request):
        summary["series_count"] = len(vars(request)["series"])
    return summary
