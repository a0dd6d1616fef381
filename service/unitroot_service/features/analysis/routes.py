"""Answers about one series that go beyond one test: its order, and its largest root."""

from functools import partial

from fastapi import APIRouter

from unitroot.analysis.gaps import most_values
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.root import RootOptions, estimate_root, root_cost
from unitroot.analysis.verdict import analysis_cost, analyze_series
from unitroot.results.analysis import Analysis
from unitroot.results.root import RootInterval
from unitroot_service.http import examples
from unitroot_service.http.body import JsonBody
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_lags, check_length
from unitroot_service.http.series_fields import DatesField, SeriesField, SeriesFields

router = APIRouter(route_class=DirectRoute, tags=["analysis"])


class AnalysisRequest(AnalysisOptions):
    """A series whose order of integration is wanted."""

    series: SeriesField
    dates: DatesField = None
    curves: bool = False
    """Whether to return the series as treated, without its seasons, and its trend."""


class RootIntervalRequest(RootOptions, SeriesFields):
    """A series whose largest autoregressive root is wanted."""


_ANALYSIS = JsonBody[AnalysisRequest](
    AnalysisRequest,
    examples={"gas": {"series": examples.UK_GAS, "period": 4, "transform": "auto"}},
)
_ROOT_INTERVAL = JsonBody[RootIntervalRequest](
    RootIntervalRequest,
    examples={"unemployment": {"series": examples.UNEMPLOYMENT, "confidence": 0.9}},
)


def _plan_analysis(body: AnalysisRequest, context: Context) -> Work:
    check_length(body.series, context.settings, "series")
    seconds = analysis_cost(most_values(body.series, body.dates, body.missing))
    check_cost(seconds, context.settings, "Send a shorter series, or use the library.")
    return Work(partial(_analyze, body, context), seconds)


def _analyze(body: AnalysisRequest, context: Context) -> Analysis:
    analysis = analyze_series(context.engine, body.series, body.dates, body)
    return analysis.with_curves(body.series, body.dates) if body.curves else analysis


def _plan_root_interval(body: RootIntervalRequest, context: Context) -> Work:
    series = body.prepared(context.settings)
    seconds = root_cost(body, series.nobs)
    check_lags(body, context.settings)
    check_cost(seconds, context.settings, "Ask for fewer lags, or use the library.")
    return Work(partial(estimate_root, series, body), seconds)


router.add_api_route(
    "/v1/analysis",
    computing_endpoint(_ANALYSIS, _plan_analysis),
    methods=["POST"],
    operation_id="analyze",
    summary="Order of integration",
    description="The seasons, spikes and unit roots of a series, and what to do about them.",
    response_model=Analysis,
    response_description="The order, the verdict, and the result of each step.",
    openapi_extra=_ANALYSIS.openapi,
)
router.add_api_route(
    "/v1/root-interval",
    computing_endpoint(_ROOT_INTERVAL, _plan_root_interval),
    methods=["POST"],
    operation_id="root_interval",
    summary="Largest root",
    description="A median-unbiased estimate of the largest root, its interval and the half-life.",
    response_model=RootInterval,
    response_description="The root and the half-life, each with its interval.",
    openapi_extra=_ROOT_INTERVAL.openapi,
)
