"""Turns a stored job into calls on the core. Nothing here touches the store."""

from collections import Counter
from typing import Any

import orjson
from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from unitroot.errors import UnitRootError
from unitroot.methods.engine import Engine
from unitroot.simulation.batches import BatchRow
from unitroot_service.features.jobs.records import JobRecord
from unitroot_service.features.jobs.schemas import AnyStudy, BatchJob, JobRequest
from unitroot_service.http.body import dump_json
from unitroot_service.settings import MEGABYTE

# Redis drops a connection that sends a value of 512 MB.
_LARGEST_RESULT_BYTES = 500 * MEGABYTE

_REQUEST: TypeAdapter[Any] = TypeAdapter(JobRequest)
_ROWS = TypeAdapter(list[BatchRow])


def run_study_chunk(job: JobRecord, number: int, engine: Engine) -> bytes:
    return orjson.dumps({"chunks": 1, "tally": _study(job).run_chunk(number, engine)})


def add_up(partial_sums: list[bytes]) -> bytes:
    """The counts are integers, so the total is the same in any order and grouping."""
    chunks, tally = 0, Counter[str]()
    for partial_sum in map(orjson.loads, partial_sums):
        chunks += partial_sum["chunks"]
        tally.update(partial_sum["tally"])
    return orjson.dumps({"chunks": chunks, "tally": tally}, option=orjson.OPT_SORT_KEYS)


def merge_study(job: JobRecord, partial_sums: list[bytes]) -> bytes:
    total = orjson.loads(add_up(partial_sums))
    if total["chunks"] != job.chunks:
        raise LookupError("Some of the study's chunks are gone from Redis")
    return dump_json(_study(job).finish(total["tally"]))


def run_batch_chunk(job: JobRecord, series: bytes, engine: Engine) -> bytes:
    batch = _batch(job, [series])
    return _storable(to_json(batch.run_part(engine, range(len(batch.series)))))


def merge_batch(job: JobRecord, inputs: list[bytes], outputs: list[bytes]) -> bytes:
    if not len(inputs) == len(outputs) == job.chunks:
        raise LookupError("Some of the batch's chunks are gone from Redis")
    rows = [row for output in outputs for row in _ROWS.validate_json(output)]
    return _storable(dump_json(_batch(job, inputs).finish(rows)))


def _study(job: JobRecord) -> AnyStudy:
    study: AnyStudy = _REQUEST.validate_python(orjson.loads(job.request))
    if study.chunk_count() != job.chunks:
        raise UnitRootError(
            "invalid_request",
            "The release that accepted this job cut it into chunks differently from the one that "
            "is running it, so its figures would be wrong. Submit it again.",
        )
    return study


def _batch(job: JobRecord, inputs: list[bytes]) -> BatchJob:
    options = orjson.loads(job.request)
    del options["series_count"]
    series = [one for part in inputs for one in from_json(part, allow_inf_nan=True)]
    return BatchJob.parse({**options, "series": series})


def _storable(document: bytes) -> bytes:
    if len(document) > _LARGEST_RESULT_BYTES:
        raise UnitRootError(
            "too_large",
            f"The result is over the limit of {_LARGEST_RESULT_BYTES // MEGABYTE} MB. "
            "Split the batch into several jobs.",
        )
    return document
