"""Critical values and p-values without a series."""

from functools import partial

from fastapi import APIRouter

from unitroot.results.critical_values import CriticalValuesResult
from unitroot.simulation.critical_values import CriticalValuesQuery, look_up, look_up_cost
from unitroot_service.http.body import JsonBody
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_lags

router = APIRouter(route_class=DirectRoute, tags=["tests"])

_BODY = JsonBody[CriticalValuesQuery](
    CriticalValuesQuery,
    examples={"adf": {"test": {"test": "adf", "trend": "ct"}, "nobs": 100, "statistic": -3.2}},
)


def _plan(query: CriticalValuesQuery, context: Context) -> Work:
    seconds = look_up_cost(context.engine, query)
    check_lags(query.test, context.settings, "test")
    check_cost(seconds, context.settings, "Send it to POST /v1/jobs as a `critical_values` job.")
    return Work(partial(look_up, context.engine, query), seconds=0.0, may_simulate=seconds > 0)


router.add_api_route(
    "/v1/critical-values",
    computing_endpoint(_BODY, _plan),
    methods=["POST"],
    operation_id="critical_values",
    summary="Critical values",
    description="Critical values of a test at a sample size, and the p-value of a statistic.",
    response_model=CriticalValuesResult,
    response_description="The critical values, and the p-value if `statistic` was given.",
    openapi_extra=_BODY.openapi,
)
