"""Rolling tests and monitors, cut between series."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, Literal, TypeVar

from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from unitroot.methods.engine import Engine
from unitroot.over_time.many import MonitorBatch, RollingBatch
from unitroot.over_time.monitor import MonitorOptions
from unitroot.over_time.rolling import RollingOptions
from unitroot.results.monitor import Monitors, SeriesMonitor
from unitroot.results.rolling import Rollings, SeriesRolling
from unitroot.simulation.batch_series import WithSharedDates, parts_of
from unitroot_service.features.jobs.export import Row, stored_rows
from unitroot_service.features.jobs.kind import (
    Chunk,
    Kind,
    Plan,
    joined_results,
    pack_series,
    request_with_series,
)
from unitroot_service.features.jobs.records import JobRecord
from unitroot_service.http.examples import REAL_GDP, UNEMPLOYMENT
from unitroot_service.http.over_time import checked_prices
from unitroot_service.settings import Settings

# As JSON: a series' result with about two warnings, and one dated window or point.
_ROW_BYTES, _POINT_BYTES = 1500, 170
_SERIES = [{"id": "real_gdp", "values": REAL_GDP}, {"id": "unemployment", "values": UNEMPLOYMENT}]


class RollingJob(RollingBatch):
    """Rolling tests that are too many or too long for a direct request."""

    kind: Literal["rolling"] = "rolling"
    """Always `rolling`."""


class RollingSummary(RollingOptions, WithSharedDates):
    """A rolling job's request. Its series are left out, to keep polling light."""

    kind: Literal["rolling"] = "rolling"
    """Always `rolling`."""
    series_count: int
    """How many series were sent."""


class MonitorJob(MonitorBatch):
    """Monitors that are too many or too long for a direct request."""

    kind: Literal["monitor"] = "monitor"
    """Always `monitor`."""


class MonitorSummary(MonitorOptions, WithSharedDates):
    """A monitor job's request. Its series are left out, to keep polling light."""

    kind: Literal["monitor"] = "monitor"
    """Always `monitor`."""
    series_count: int
    """How many series were sent."""
    paths: bool
    """Whether each result keeps its whole path."""


_Job = TypeVar("_Job", RollingJob, MonitorJob)


class _OverTime(Kind[_Job]):
    repeated: ClassVar[str]
    """The option that the result repeats. The two kinds' rows have the same keys, so a generated
    client can tell their results apart only by this."""

    def plan(self, request: _Job, engine: Engine, settings: Settings) -> Plan:
        remedy = "Split it into several jobs, or use the library."
        prices = checked_prices(request, engine, settings, remedy, as_job=True)
        parts = parts_of([price.seconds for price in prices])
        return Plan(
            request,
            chunks=len(parts),
            seconds=sum(price.seconds for price in prices),
            output_bytes=sum(
                _ROW_BYTES + len(one.id) + _POINT_BYTES * price.points
                for one, price in zip(request.series, prices, strict=True)
            ),
            inputs=[pack_series(request.series[part.start : part.stop]) for part in parts],
        )

    def run_chunk(self, chunk: Chunk, engine: Engine) -> bytes:
        batch = self.request_type.parse(request_with_series(chunk.job, chunk.inputs))
        chunk.meter.expected = sum(price.seconds for price in batch.prices(engine))
        return to_json(batch.run(engine).results)

    def merge(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> bytes:
        return joined_results(outputs, **{self.repeated: from_json(job.request)[self.repeated]})


class RollingKind(_OverTime[RollingJob]):
    request_type = RollingJob
    summary_type = RollingSummary
    result_type = Rollings
    repeated = "window"
    rows = TypeAdapter(list[SeriesRolling])
    example: ClassVar = {"kind": "rolling", "series": _SERIES, "window": 30, "step": 5}

    def csv_rows(self, result: bytes) -> Iterator[Row]:
        for row in stored_rows(result, "results"):
            yield from SeriesRolling.model_validate(row).window_rows()


class MonitorKind(_OverTime[MonitorJob]):
    request_type = MonitorJob
    summary_type = MonitorSummary
    result_type = Monitors
    repeated = "level"
    rows = TypeAdapter(list[SeriesMonitor])
    example: ClassVar = {"kind": "monitor", "series": _SERIES, "history": 36, "difference": 1}

    def csv_rows(self, result: bytes) -> Iterator[Row]:
        for row in stored_rows(result, "results"):
            yield SeriesMonitor.model_validate(row).row()
