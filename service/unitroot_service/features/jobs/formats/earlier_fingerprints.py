"""The fingerprints of job formats 1 and 2, for a submission that is repeated after an upgrade.

They hashed the request with its defaults, in the release's order of fields, and then the series as
they were cut into chunks. All of this is a record of those releases, and does not follow today's.
"""

import hashlib
import io
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import orjson
from pydantic import BaseModel
from pydantic_core import from_json, to_json

from unitroot import costs
from unitroot.data.group import prepare_group
from unitroot.parts.lags import schwert
from unitroot.simulation.pairs import REQUIREMENTS
from unitroot_service.features.jobs.formats import Schema, Summary, oldest_format, released
from unitroot_service.features.jobs.records import JobRecord

_SERIES_FIELDS = ("id", "values", "dates", "covariates")


def is_repeat(
    request: BaseModel, inputs: Sequence[bytes], job: JobRecord, stored_inputs: Sequence[bytes]
) -> bool:
    """Whether `job` was made from this request, whose plan has `inputs` today.

    `stored_inputs` are the job's own, which are gone once it has finished.
    """
    summary = Summary.of(request)
    if oldest_format(summary) > job.format or _uses_newer_series_fields(request):
        return False
    options = _as_hashed(summary, orjson.loads(job.request), released(1).request)
    digest = hashlib.sha256(to_json(options))
    for piece in _pieces(request, inputs, job, stored_inputs):
        digest.update(piece)
    return digest.hexdigest() == job.fields["fingerprint"]


def _uses_newer_series_fields(request: BaseModel) -> bool:
    return any(
        value != type(series).model_fields[name].default
        for series in vars(request).get("series", ())
        for name, value in series
        if name not in _SERIES_FIELDS
    )


def _as_hashed(summary: Summary, stored: Any, schema: Schema) -> Any:
    """In the stored request's order: format 1's fields, then the others that are in use.

    An object that format 1 lacked has all its fields.
    """
    first, value = released(1), summary.whole
    if isinstance(value, list) and isinstance(stored, list) and len(value) == len(stored):
        items = zip(summary.items(), stored, strict=True)
        return [_as_hashed(item, was, first.items(schema)) for item, was in items]
    if isinstance(value, dict) and isinstance(stored, dict):
        names = [name for name in stored if name in value]
        if fields := first.fields(value, schema):
            later = [name for name in names if name not in fields and summary.uses(name)]
            names = [name for name in names if name in fields] + later
        # A field that the stored request lacks must spoil the match if it is in use.
        names += [name for name in value if name not in stored and summary.uses(name)]
        return {
            name: _as_hashed(summary.field(name), stored.get(name), fields.get(name, {}))
            for name in names
        }
    return stored if stored == value else value


def _pieces(
    request: Any, inputs: Sequence[bytes], job: JobRecord, stored_inputs: Sequence[bytes]
) -> Iterator[bytes]:
    if job.kind == "pairs":
        yield from _bands_and_labels(request, job.chunks)
    elif job.kind in ("batch", "analysis"):
        series = iter(request.series)
        for size in _cut(request, inputs, job, stored_inputs):
            part = (dict(one) for one in itertools.islice(series, size))
            rows = [{name: one[name] for name in _SERIES_FIELDS} for one in part]
            yield to_json(rows, inf_nan_mode="constants")


def _cut(
    request: Any, inputs: Sequence[bytes], job: JobRecord, stored_inputs: Sequence[bytes]
) -> Iterable[int]:
    """How many series each chunk had."""
    if job.chunks == 1:
        return [len(request.series)]
    if job.kind == "analysis" and not stored_inputs:
        return _analysis_cut([one.shape(0).nobs for one in request.series], request.level)
    # A batch is cut by its tests' cost formulas, which are still those of format 2.
    return [len(from_json(piece, allow_inf_nan=True)) for piece in stored_inputs or inputs]


def _analysis_cut(lengths: Sequence[int], level: float) -> Iterator[int]:
    size, seconds = 0, 0.0
    for nobs in lengths:
        draws = max(math.ceil(5 / level), 20) - 1 if nobs <= 10_000 else 0
        test = costs.regression(nobs, schwert(nobs))
        size, seconds = (
            size + 1,
            seconds + (1e-3 + (6 + draws // 4) * test + costs.passes(nobs, 700)),
        )
        if seconds >= 1:
            yield size
            size, seconds = 0, 0.0
    if size:
        yield size


def _bands_and_labels(request: Any, tiles: int) -> Iterator[bytes]:
    group = prepare_group([series.member() for series in request.series], request, REQUIREMENTS)
    # So many bands make b(b + 1)/2 tiles.
    for band in np.array_split(group.values, math.isqrt(2 * tiles)):
        np.save(file := io.BytesIO(), band)
        yield file.getvalue()
    notices = [{"code": notice.code, "message": notice.message} for notice in group.notices]
    yield orjson.dumps({"ids": group.ids, "exponents": group.exponents, "notices": notices})
