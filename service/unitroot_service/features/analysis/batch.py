"""Many series by many tests in one request."""

from functools import partial

from fastapi import APIRouter

from unitroot.errors import UnitRootError
from unitroot.results.batch import BatchResult
from unitroot.simulation.batches import Batch
from unitroot_service.http import examples
from unitroot_service.http.body import JsonBody
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_lags, check_length

router = APIRouter(route_class=DirectRoute, tags=["analysis"])

_REMEDY = "Split it, or send it to POST /v1/jobs as a job of kind `batch`."
_BODY = JsonBody[Batch](
    Batch,
    examples={
        "two_by_two": {
            "series": [
                {"id": "real_gdp", "values": examples.REAL_GDP},
                {"id": "unemployment", "values": examples.UNEMPLOYMENT},
            ],
            "transform": "log",
            "tests": [{"test": "adf", "trend": "ct"}, {"test": "kpss", "trend": "ct"}],
            "adjust": "holm",
        }
    },
)


def _plan(batch: Batch, context: Context) -> Work:
    settings = context.settings
    count = len(batch.series)
    _check_count(count, settings.max_batch_series, "series")
    _check_count(count * len(batch.tests), settings.max_batch_results, "results (series × tests)")
    for index, spec in enumerate(batch.tests):
        check_lags(spec, settings, "tests", index)
    for index, series in enumerate(batch.series):
        check_length(series.values, settings, "series", index, "values")
    seconds = batch.cost(context.engine)
    check_cost(seconds, settings, _REMEDY)
    return Work(partial(_run, batch, context), seconds)


def _run(batch: Batch, context: Context) -> BatchResult:
    result = batch.run(context.engine)
    # Freeing millions of values in one step would keep the interpreter lock from the event loop.
    while batch.series:
        batch.series.pop()
    return result


def _check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        detail = f"The batch has {count:,} {what}, and the limit is {limit:,}. {_REMEDY}"
        raise UnitRootError("too_large", detail, ("series",))


router.add_api_route(
    "/v1/batch",
    # Even a small body can name thousands of pairs of a series and a test.
    computing_endpoint(_BODY, _plan, slow_to_plan=True),
    methods=["POST"],
    operation_id="batch",
    summary="Batch",
    description="Runs every test on every series. A series that cannot be tested fails alone.",
    response_model=BatchResult,
    response_description="One row for each series and test, in the order given.",
    openapi_extra=_BODY.openapi,
)
