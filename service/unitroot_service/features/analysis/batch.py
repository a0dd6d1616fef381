"""Many series in one request: by many tests, or each with its analysis."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from fastapi import APIRouter
from pydantic import BaseModel

from unitroot.analysis.many import AnalysisBatch
from unitroot.data.arrays import as_floats
from unitroot.errors import UnitRootError
from unitroot.inference.spec import Spec
from unitroot.methods.engine import Engine
from unitroot.results.analyses import Analyses
from unitroot.results.batch import BatchResult
from unitroot.results.compact import CompactBatchResult
from unitroot.simulation.batches import Batch, BatchSeries
from unitroot_service.http import examples
from unitroot_service.http.body import JsonBody
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_lags, check_length
from unitroot_service.settings import Settings

router = APIRouter(route_class=DirectRoute, tags=["analysis"])

_Many = TypeVar("_Many", Batch, AnalysisBatch)
_REMEDY = "Split it, or send it to POST /v1/jobs as a job of kind `{}`."
_SERIES = [
    {"id": "real_gdp", "values": examples.REAL_GDP},
    {"id": "unemployment", "values": examples.UNEMPLOYMENT},
]


def values_as_array(series: Any) -> None:
    """Millions of Python floats take four times the memory, and far longer to fetch it."""
    if isinstance(series, dict) and isinstance(series.get("values"), list):
        with suppress(UnitRootError):  # Raised again for the series' own row.
            floats, is_complete = as_floats(series["values"], ())
            if is_complete:
                series["values"] = floats


_ANALYSES = JsonBody[AnalysisBatch](
    AnalysisBatch,
    examples={"two": {"series": _SERIES, "transform": "auto"}},
    shrink=values_as_array,
)
_BODY = JsonBody[Batch](
    Batch,
    examples={
        "two_by_two": {
            "series": _SERIES,
            "transform": "log",
            "tests": [{"test": "adf", "trend": "ct"}, {"test": "kpss", "trend": "ct"}],
            "adjust": "holm",
        }
    },
    shrink=values_as_array,
)


def check_batch(
    many: Sequence[BatchSeries], tests: Sequence[Spec], results: int, settings: Settings
) -> None:
    """The limits that can be checked by counting."""
    _check_count(len(many), settings.max_batch_series, "series", "batch")
    _check_count(results, settings.max_batch_results, "results (series × tests)", "batch")
    for index, spec in enumerate(tests):
        check_lags(spec, settings, "tests", index)
    for index, series in enumerate(many):
        check_length(series.values, settings, "series", index, "values")


def _plan(run: Callable[[Batch, Engine], BaseModel], batch: Batch, context: Context) -> Work:
    settings = context.settings
    check_batch(batch.series, batch.tests, len(batch.series) * len(batch.tests), settings)
    seconds = batch.cost(context.engine)
    check_cost(seconds, settings, _REMEDY.format("batch"))
    return Work(partial(_run, run, batch, context), seconds)


def _plan_analyses(batch: AnalysisBatch, context: Context) -> Work:
    settings = context.settings
    _check_count(len(batch.series), settings.max_batch_series, "series", "analysis")
    _check_count(batch.result_count(), settings.max_batch_results, "results and steps", "analysis")
    for index, series in enumerate(batch.series):
        check_length(series.values, settings, "series", index, "values")
    seconds = batch.cost()
    check_cost(seconds, settings, _REMEDY.format("analysis"))
    return Work(partial(_run, AnalysisBatch.run, batch, context), seconds)


def _run(run: Callable[[_Many, Engine], BaseModel], batch: _Many, context: Context) -> BaseModel:
    result = run(batch, context.engine)
    # Freeing millions of values in one step would keep the interpreter lock from the event loop.
    while batch.series:
        batch.series.pop()
    return result


def _check_count(count: int, limit: int, what: str, job_kind: str) -> None:
    if count > limit:
        remedy = _REMEDY.format(job_kind)
        detail = f"The batch has {count:,} {what}, and the limit is {limit:,}. {remedy}"
        raise UnitRootError("too_large", detail, ("series",))


router.add_api_route(
    "/v1/batch",
    # Even a small body can name thousands of pairs of a series and a test.
    computing_endpoint(_BODY, partial(_plan, Batch.run), slow_to_plan=True),
    methods=["POST"],
    operation_id="batch",
    summary="Batch",
    description="Runs every test on every series. A series that cannot be tested fails alone.",
    response_model=BatchResult,
    response_description="One row for each series and test, in the order given.",
    openapi_extra=_BODY.openapi,
)
router.add_api_route(
    "/v1/batch/compact",
    computing_endpoint(_BODY, partial(_plan, Batch.run_compact), slow_to_plan=True),
    methods=["POST"],
    operation_id="batch_compact",
    summary="Batch, figures only",
    description="The same request as a batch, with an answer a fifth as long that comes sooner.",
    response_model=CompactBatchResult,
    response_description="One flat row for each series and test, in the order given.",
    openapi_extra=_BODY.openapi,
)
router.add_api_route(
    "/v1/batch/analysis",
    computing_endpoint(_ANALYSES, _plan_analyses, slow_to_plan=True),
    methods=["POST"],
    operation_id="analyze_many",
    summary="Analyse many series",
    description="The analysis of each series. One that cannot be analysed fails alone.",
    response_model=Analyses,
    response_description="One row for each series, in the order given.",
    openapi_extra=_ANALYSES.openapi,
)
