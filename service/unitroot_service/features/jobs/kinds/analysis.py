"""The analysis of many series, cut between series."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, Literal

from pydantic import TypeAdapter
from pydantic_core import to_json

from unitroot.analysis.many import AnalysisBatch
from unitroot.analysis.options import AnalysisOptions
from unitroot.errors import UnitRootError
from unitroot.methods.engine import Engine
from unitroot.results.analyses import Analyses, SeriesAnalysis
from unitroot.simulation.batch_series import WithSharedDates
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
from unitroot_service.http.limits import check_length
from unitroot_service.settings import Settings

# As JSON, with about one warning and a recipe.
_ROW_BYTES, _STEPS_BYTES = 1700, 6000


class AnalysisJob(AnalysisBatch):
    """More series than a direct request can analyse."""

    kind: Literal["analysis"] = "analysis"
    """Always `analysis`."""


class AnalysisSummary(WithSharedDates, AnalysisOptions):
    """An analysis job's request. Its series are left out, to keep polling light."""

    kind: Literal["analysis"] = "analysis"
    """Always `analysis`."""
    series_count: int
    """How many series were sent."""
    steps: bool
    """Whether each analysis keeps its steps."""


class AnalysisKind(Kind[AnalysisJob]):
    request_type = AnalysisJob
    summary_type = AnalysisSummary
    result_type = Analyses
    rows = TypeAdapter(list[SeriesAnalysis])
    example: ClassVar = {
        "kind": "analysis",
        "series": [
            {"id": "real_gdp", "values": REAL_GDP},
            {"id": "unemployment", "values": UNEMPLOYMENT},
        ],
        "transform": "auto",
    }

    def plan(self, request: AnalysisJob, engine: Engine, settings: Settings) -> Plan:
        if request.result_count() > settings.max_job_results:
            raise UnitRootError(
                "too_large",
                f"The job has {request.result_count():,} results (one for each series, and its "
                f"steps if asked for), and the limit is {settings.max_job_results:,}. Split it.",
                ("series",),
            )
        for index, series in enumerate(request.series):
            check_length(series.values, settings, "series", index, "values")
        inputs = [pack_series(request.series[i] for i in part) for part in request.parts()]
        row_bytes = _ROW_BYTES + request.steps * _STEPS_BYTES
        return Plan(
            request,
            chunks=len(inputs),
            seconds=request.cost(),
            output_bytes=sum(row_bytes + len(series.id) for series in request.series),
            inputs=inputs,
        )

    def run_chunk(self, chunk: Chunk, engine: Engine) -> bytes:
        batch = AnalysisJob.parse(request_with_series(chunk.job, chunk.inputs))
        return to_json(batch.run(engine).results)

    def merge(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> bytes:
        return joined_results(outputs)

    def csv_rows(self, result: bytes) -> Iterator[Row]:
        for row in stored_rows(result, "results"):
            yield SeriesAnalysis.model_validate(row).row()
