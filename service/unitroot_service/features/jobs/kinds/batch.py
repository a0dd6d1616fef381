"""Many series by many tests, cut between series."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, Literal

from pydantic import TypeAdapter
from pydantic_core import to_json

from unitroot.data.series import OneSeriesOptions
from unitroot.errors import UnitRootError
from unitroot.inference.options import LagOptions
from unitroot.inference.spec import Spec
from unitroot.methods.catalogue import TESTS, AnySpec
from unitroot.methods.engine import Engine
from unitroot.parts.lags import default_max_lags
from unitroot.results.batch import BatchResult, BatchRow
from unitroot.simulation.batch_series import WithSharedDates
from unitroot.simulation.batches import Adjustment, Batch
from unitroot_service.features.jobs.export import Row, stored_rows
from unitroot_service.features.jobs.kind import Chunk, Kind, Plan, pack_series, request_with_series
from unitroot_service.features.jobs.records import JobRecord
from unitroot_service.http.body import dump_json
from unitroot_service.http.examples import REAL_GDP
from unitroot_service.http.limits import check_lags, check_length
from unitroot_service.settings import Settings

# A row with its result and about one warning, as JSON.
_ROW_BYTES = 1100
# A test regression without its lags, and a lag's term and criterion.
_REGRESSION_BYTES, _LAG_BYTES = 1000, 160
_ROWS = TypeAdapter(list[BatchRow])
_RESULT_COLUMNS = (
    *("test", "form", "statistic", "p_value", "p_value_extrapolated", "level", "reject"),
    *("null_hypothesis", "nobs", "nobs_used", "lags", "bandwidth"),
)


class BatchJob(Batch):
    """Many series by many tests, or a bootstrap too dear for a direct request."""

    kind: Literal["batch"] = "batch"
    """Always `batch`."""


class BatchSummary(WithSharedDates, OneSeriesOptions):
    """A batch job's request. Its series are left out, to keep polling light."""

    kind: Literal["batch"] = "batch"
    """Always `batch`."""
    series_count: int
    """How many series were sent."""
    tests: list[AnySpec]
    """The tests run on each series."""
    adjust: Adjustment
    """How p-values are adjusted across series."""
    period: float | None = None
    """The `period` of every test that does not give its own."""


def _regression_bytes(spec: Spec, request: Batch) -> int:
    """What `regression: true` adds to the rows of one test, if every search ends at its limit."""
    if not spec.shows_regression():
        return 0
    given = (spec.lags or spec.max_lags) if isinstance(spec, LagOptions) else None
    seasons = 2 * round(spec.given_period() or 12) * TESTS[spec.test].needs_period
    lags = (given or default_max_lags(series.shape(0).nobs) for series in request.series)
    return sum(_REGRESSION_BYTES + _LAG_BYTES * (count + seasons) for count in lags)


class BatchKind(Kind[BatchJob]):
    request_type = BatchJob
    summary_type = BatchSummary
    result_type = BatchResult
    rows = _ROWS
    example: ClassVar = {
        "kind": "batch",
        "series": [{"id": "real_gdp", "values": REAL_GDP}],
        "transform": "log",
        "tests": [{"test": "adf", "trend": "ct", "inference": "bootstrap", "replications": 9_999}],
    }

    def plan(self, request: BatchJob, engine: Engine, settings: Settings) -> Plan:
        for index, spec in enumerate(request.tests):
            check_lags(spec, settings, "tests", index)
        results = len(request.series) * len(request.tests)
        if results > settings.max_job_results:
            raise UnitRootError(
                "too_large",
                f"The batch has {results:,} results (series × tests), and the limit for a job is "
                f"{settings.max_job_results:,}. Split it into several jobs.",
                ("series",),
            )
        for index, series in enumerate(request.series):
            check_length(series.values, settings, "series", index, "values")
        inputs = [pack_series(request.series[i] for i in part) for part in request.parts(engine)]
        bytes_a_test = sum(_ROW_BYTES + len(series.id) for series in request.series)
        return Plan(
            request,
            chunks=len(inputs),
            seconds=request.cost(engine),
            output_bytes=sum(
                bytes_a_test + _regression_bytes(one, request) for one in request.specs
            ),
            inputs=inputs,
        )

    def run_chunk(self, chunk: Chunk, engine: Engine) -> bytes:
        batch = BatchJob.parse(request_with_series(chunk.job, chunk.inputs))
        chunk.meter.expected = batch.cost(engine)
        return to_json(batch.run_part(engine, range(len(batch.series))))

    def merge(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> bytes:
        rows = [row for output in outputs for row in _ROWS.validate_json(output)]
        return dump_json(BatchJob.parse(request_with_series(job, inputs)).finish(rows))

    def csv_rows(self, result: bytes) -> Iterator[Row]:
        for row in stored_rows(result, "results"):
            found, error = row["result"] or {}, row["error"] or {}
            yield {
                "id": row["id"],
                "test_index": row["test_index"],
                **{name: found.get(name) for name in _RESULT_COLUMNS},
                "adjusted_p_value": row["adjusted_p_value"],
                "warnings": " ".join(warning["code"] for warning in found.get("warnings", ())),
                "error_code": error.get("code"),
                "error_detail": error.get("detail"),
            }
