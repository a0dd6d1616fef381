"""Turns a request into a job that is ready to store."""

import hashlib
from functools import partial
from typing import Any

import orjson
from pydantic import BaseModel
from pydantic_core import to_json

from unitroot.methods.engine import Engine
from unitroot_service.features.jobs.formats import Summary, oldest_format
from unitroot_service.features.jobs.formats.earlier_fingerprints import is_repeat
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.features.jobs.records import NewJob
from unitroot_service.http.limits import check_cost
from unitroot_service.settings import Settings


def plan_job(request: BaseModel, engine: Engine, settings: Settings) -> NewJob:
    kind = KINDS[vars(request)["kind"]]
    plan = kind.plan(request, engine, settings)
    check_cost(plan.seconds, settings, plan.remedy, as_job=True)
    summary = Summary.of(plan.request)
    return NewJob(
        kind=kind.name,
        format=oldest_format(summary),
        request=to_json(summary.whole),
        chunks=plan.chunks,
        seconds=plan.seconds,
        output_bytes=plan.output_bytes,
        # Not of the plan's request, whose seed may have been drawn.
        fingerprint=fingerprint(request),
        inputs=plan.inputs,
        repeats_earlier=partial(is_repeat, request, plan.inputs),
    )


def fingerprint(request: BaseModel) -> str:
    """Of what the caller chose, whatever the fields at their defaults, their order, or the cut."""
    digest = hashlib.sha256(orjson.dumps(_chosen(Summary.of(request)), option=orjson.OPT_SORT_KEYS))
    for series in vars(request).get("series", ()):
        fields = type(series).model_fields
        given = {name: value for name, value in sorted(series) if value != fields[name].default}
        digest.update(to_json(given, inf_nan_mode="constants"))
    return digest.hexdigest()


def _chosen(summary: Summary) -> Any:
    if isinstance(summary.whole, list):
        return [_chosen(item) for item in summary.items()]
    if isinstance(summary.whole, dict):
        return {name: _chosen(summary.field(name)) for name in summary.whole if summary.uses(name)}
    return summary.whole
