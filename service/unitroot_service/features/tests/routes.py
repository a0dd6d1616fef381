"""The catalogue, and one operation for each test in it."""

import inspect
from functools import lru_cache, partial
from typing import Any

from fastapi import APIRouter
from pydantic import create_model
from starlette.requests import Request
from starlette.responses import Response

from unitroot.inference.declaration import Declaration
from unitroot.inference.spec import Spec
from unitroot.methods.catalogue import TESTS, Catalogue, describe_tests
from unitroot.results.test import TestResult
from unitroot_service.http import examples
from unitroot_service.http.body import JsonBody, json_response
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_lags
from unitroot_service.http.series_fields import CovariateFields, SeriesFields

router = APIRouter(route_class=DirectRoute, tags=["tests"])

_REMEDY = (
    "Ask for fewer `replications` or lags, or send it to POST /v1/jobs as a job of kind `batch`."
)


@lru_cache(1024)
def _spec(spec_type: type[Spec], **options: Any) -> Spec:
    """The options without the series, which the engine would otherwise keep in its cache."""
    return spec_type.parse(options)


def _plan(spec_type: type[Spec], body: SeriesFields, context: Context) -> Work:
    engine, settings = context.engine, context.settings
    given = body.model_fields_set.intersection(spec_type.__pydantic_fields__)
    spec = _spec(spec_type, **{name: getattr(body, name) for name in given})
    series = body.prepared(settings, spec.given_period())
    judge = engine.runner_for(series, spec).judge
    computing, tabulating = judge.cost, judge.table_cost
    check_lags(spec, settings)
    check_cost(computing + tabulating, settings, _REMEDY)
    is_warm = judge.is_warm
    if is_warm:
        context.metrics.memory_hits.inc()
    compute = partial(engine.test, series, spec)
    return Work(compute, computing, may_simulate=tabulating > 0, is_warm=is_warm)


def _add_operation(test: Declaration[Any]) -> None:
    name, spec_type = test.name, test.options
    example: dict[str, Any] = {"series": examples.UNEMPLOYMENT, **test.example}
    fields: type[SeriesFields] = SeriesFields
    label = "united_states"
    if test.needs_period:
        label, example = "gas", {"series": examples.UK_GAS, "period": 4}
    if test.takes_covariates:
        example = {"series": examples.REAL_GDP, "covariates": [examples.UNEMPLOYMENT]}
        example |= {"transform": "log", "trend": "ct"}
        fields = CovariateFields
    request_type = create_model(
        spec_type.__name__.removesuffix("Spec") + "Request",
        __base__=(spec_type, fields),
        __doc__=f"A series, and the options of the `{name}` test.",
    )
    body = JsonBody[SeriesFields](request_type, examples={label: example})
    router.add_api_route(
        f"/v1/tests/{name}",
        computing_endpoint(body, partial(_plan, spec_type)),
        methods=["POST"],
        operation_id=name.replace("-", "_"),
        summary=test.title,
        description=inspect.getdoc(spec_type),
        response_model=TestResult,
        response_description="The statistic, its p-value and the decision.",
        openapi_extra=body.openapi,
    )


for _test in TESTS.values():
    _add_operation(_test)


@router.get(
    "/v1/tests",
    operation_id="list_tests",
    summary="Catalogue",
    response_model=Catalogue,
    response_description="One entry for each test.",
)
async def list_tests(request: Request) -> Response:
    """Every test, with its null hypothesis, forms and trends."""
    return json_response(describe_tests())
