"""The analyses of a group: one finding on its cointegration, or on its units' roots."""

from functools import partial
from typing import Any

from fastapi import APIRouter

from unitroot.group_analysis.cointegration import COINTEGRATION
from unitroot.group_analysis.options import GroupToAnalyze
from unitroot.group_analysis.panel import PANEL
from unitroot.group_analysis.procedure import GroupProcedure
from unitroot.results.cointegration_analysis import CointegrationAnalysis
from unitroot.results.panel_analysis import PanelAnalysis
from unitroot_service.features.groups.examples import EXAMPLES
from unitroot_service.http.body import JsonBody
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_length

router = APIRouter(route_class=DirectRoute, tags=["analysis"])


class GroupAnalysisRequest(GroupToAnalyze):
    """A group of series about which one finding is wanted."""


def _body(family: str) -> JsonBody[GroupAnalysisRequest]:
    example = {"series": EXAMPLES[family]["series"]}
    return JsonBody[GroupAnalysisRequest](GroupAnalysisRequest, examples={"united_states": example})


def _plan(
    procedure: GroupProcedure[Any], kind: str, body: GroupAnalysisRequest, context: Context
) -> Work:
    for index, series in enumerate(body.series):
        check_length(series.values, context.settings, "series", index, "values")
    members = procedure.checked(body.members(), body)
    seconds = procedure.cost(members, body)
    check_cost(seconds, context.settings, f"Send it to `POST /v1/jobs` with `kind: {kind}`.")
    return Work(partial(procedure.run, context.engine, members, body), seconds)


_COINTEGRATION, _PANEL = _body("cointegration"), _body("panel")

router.add_api_route(
    "/v1/analysis/cointegration",
    computing_endpoint(_COINTEGRATION, partial(_plan, COINTEGRATION, "cointegration_analysis")),
    methods=["POST"],
    operation_id="analyze_cointegration",
    summary="Analysis of cointegration",
    description="Whether 2 to 12 series are tied together in the long run, and by what spread. It "
    "looks at each series, applies the remedies, and chooses the tests.",
    response_model=CointegrationAnalysis,
    response_description="The finding, any spread, each series' order, and each test's result.",
    openapi_extra=_COINTEGRATION.openapi,
)
router.add_api_route(
    "/v1/analysis/panel",
    computing_endpoint(_PANEL, partial(_plan, PANEL, "panel_analysis")),
    methods=["POST"],
    operation_id="analyze_panel",
    summary="Analysis of a panel",
    description="Whether 2 to 2,000 series have unit roots, and which do not. It looks at each "
    "series, applies the remedies, and chooses the tests.",
    response_model=PanelAnalysis,
    response_description="The finding, the stationary units, and each test's result.",
    openapi_extra=_PANEL.openapi,
)
