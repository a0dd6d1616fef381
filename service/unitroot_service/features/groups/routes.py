"""One operation for each test of a group of series."""

import inspect
from functools import lru_cache, partial
from typing import Any

from fastapi import APIRouter
from pydantic import create_model

from unitroot.data.group import GroupOptions, prepare_group
from unitroot.data.members import GroupSeries
from unitroot.inference.groups import GroupDeclaration
from unitroot.inference.spec import Spec
from unitroot.methods.groups import GROUP_TESTS
from unitroot_service.features.groups.examples import EXAMPLES
from unitroot_service.http.body import JsonBody
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_lags, check_length

router = APIRouter(route_class=DirectRoute, tags=["groups"])

_REMEDY = "Ask for fewer `replications`, lags or series, or use the library."


class GroupFields(GroupOptions):
    series: list[GroupSeries]
    """The series. Dated ones are aligned on their common dates, and undated ones must be equally
    long, unless the test takes series of different lengths."""


@lru_cache(1024)
def _spec(name: str, /, **options: Any) -> Spec:
    """The options without the series, which the engine would otherwise keep in its cache."""
    spec: Spec = GROUP_TESTS[name].options.parse(options)
    return spec


def _plan(test: GroupDeclaration[Any], body: GroupFields, context: Context) -> Work:
    settings = context.settings
    given = body.model_fields_set.intersection(test.options.model_fields)
    spec = _spec(test.name, **{name: getattr(body, name) for name in given})
    check_lags(spec, settings)
    for index, series in enumerate(body.series):
        check_length(series.values, settings, "series", index, "values")
    members = [series.member() for series in body.series]
    group = prepare_group(members, body, test.requirements(spec))
    runner = context.engine.group_runner(spec, group.shape)
    computing, tabulating, is_warm = runner.price(group)
    check_cost(computing + tabulating, settings, _REMEDY)
    if is_warm:
        context.metrics.memory_hits.inc()
    return Work(partial(runner.run, group), computing, may_simulate=tabulating > 0, is_warm=is_warm)


def _add_operation(test: GroupDeclaration[Any]) -> None:
    request_type = create_model(
        test.options.__name__.removesuffix("Spec") + "Request",
        __base__=(test.options, GroupFields),
        __doc__=f"A group of series, and the options of the `{test.name}` test.",
    )
    body = JsonBody[GroupFields](request_type, examples={"united_states": EXAMPLES[test.family]})
    router.add_api_route(
        f"/v1/{test.family}/{test.name}",
        computing_endpoint(body, partial(_plan, test)),
        methods=["POST"],
        operation_id=test.name.replace("-", "_"),
        summary=test.title,
        description=inspect.getdoc(test.options),
        response_model=test.result,
        response_description="The statistic, its p-value and the decision.",
        openapi_extra=body.openapi,
    )


for _test in GROUP_TESTS.values():
    _add_operation(_test)
