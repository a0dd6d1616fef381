"""Turns a stored job into calls on the core. Nothing here touches the store."""

from typing import Any

import orjson
from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from unitroot.batches import BatchRow
from unitroot.engine import Engine
from unitroot.errors import UnitRootError
from unitroot_service.api.body import dump_json
from unitroot_service.jobs.records import JobRecord
from unitroot_service.jobs.schemas import AnyStudy, BatchJob, JobRequest
from unitroot_service.jobs.store import ChunkOutput
from unitroot_service.settings import MEGABYTE

# Redis drops a connection that sends a value of 512 MB.
_LARGEST_RESULT_BYTES = 500 * MEGABYTE

_REQUEST: TypeAdapter[Any] = TypeAdapter(JobRequest)
_ROWS = TypeAdapter(list[BatchRow])


def run_study_chunk(job: JobRecord, number: int, engine: Engine) -> ChunkOutput:
    tally = _study(job).run_chunk(number, engine)
    return ChunkOutput(tally={name: int(count) for name, count in tally.items()})


def merge_study(job: JobRecord, tally: dict[str, int]) -> bytes:
    return dump_json(_study(job).finish(tally))


def run_batch_chunk(job: JobRecord, series: bytes, engine: Engine) -> ChunkOutput:
    batch = _batch(job, [series])
    return ChunkOutput(rows=_storable(to_json(batch.run_part(engine, range(len(batch.series))))))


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
