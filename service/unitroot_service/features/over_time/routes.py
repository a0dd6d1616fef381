"""A series over time: a test on each window, and a monitor. Each for one series, and for many."""

from functools import partial

from fastapi import APIRouter

from unitroot.over_time.many import AgainstField, MonitorBatch, RollingBatch
from unitroot.over_time.monitor import Monitoring, MonitorOptions
from unitroot.over_time.rolling import RollingOptions, RollingTest
from unitroot.results.monitor import Monitor, Monitors
from unitroot.results.rolling import Rolling, Rollings
from unitroot_service.http import examples
from unitroot_service.http.body import JsonBody
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_lags, check_length
from unitroot_service.http.over_time import check_points, checked_prices
from unitroot_service.http.series_fields import DatesField, SeriesField

router = APIRouter(route_class=DirectRoute, tags=["over time"])

_AS_A_JOB = "or send it to POST /v1/jobs as a job of kind"
_ROLLING_REMEDY = f"Raise `step`, fix the test's `lags`, {_AS_A_JOB} `rolling`."
_MONITOR_REMEDY = f"Lower `horizon` or `replications`, {_AS_A_JOB} `monitor`."


class RollingRequest(RollingOptions):
    """A series, a test, and the windows to run it on."""

    series: SeriesField
    dates: DatesField = None


class MonitorRequest(MonitorOptions):
    """A series to watch: its history, and every value since."""

    series: SeriesField
    dates: DatesField = None
    against: AgainstField = None


_TWO = [
    {"id": "real_gdp", "values": examples.REAL_GDP},
    {"id": "unemployment", "values": examples.UNEMPLOYMENT},
]
_ROLLING = JsonBody[RollingRequest](
    RollingRequest,
    examples={"unemployment": {"series": examples.UNEMPLOYMENT, "window": 30, "step": 5}},
)
_MONITOR = JsonBody[MonitorRequest](
    MonitorRequest,
    examples={
        "unemployment": {"series": examples.UNEMPLOYMENT, "history": 36},
        "pair": {
            "series": examples.CONSUMPTION,
            "against": [examples.INCOME],
            "transform": "log",
            "history": 36,
        },
    },
)
_ROLLINGS = JsonBody[RollingBatch](
    RollingBatch, examples={"two": {"series": _TWO, "window": 30, "step": 5}}
)
_MONITORS = JsonBody[MonitorBatch](
    MonitorBatch, examples={"two": {"series": _TWO, "history": 36, "difference": 1}}
)


def _plan_rolling(body: RollingRequest, context: Context) -> Work:
    settings = context.settings
    check_length(body.series, settings, "series")
    check_lags(body.test, settings, "test")
    test = RollingTest(context.engine, body.series, body.dates, body)
    check_points(test.result_count, settings.max_batch_results, _ROLLING_REMEDY)
    seconds = test.cost + sum(test.table_costs.values())
    check_cost(seconds, settings, _ROLLING_REMEDY)
    return Work(test.run, test.cost if test.is_warm else seconds, may_simulate=not test.is_warm)


def _plan_monitor(body: MonitorRequest, context: Context) -> Work:
    settings, engine = context.settings, context.engine
    check_length(body.series, settings, "series")
    monitoring = Monitoring(body.series, body.dates, body, body.against)
    check_points(monitoring.result_count, settings.max_batch_results, _MONITOR_REMEDY)
    check_cost(monitoring.cost, settings, _MONITOR_REMEDY)
    # A daily call should not queue behind simulations.
    is_known = engine.thresholds.holds(monitoring.key)
    seconds = monitoring.later_cost if is_known else monitoring.cost
    return Work(partial(monitoring.run, engine), seconds, may_simulate=not is_known)


def _plan_many(kind: str, batch: RollingBatch | MonitorBatch, context: Context) -> Work:
    remedy = f"Split it, {_AS_A_JOB} `{kind}`."
    prices = checked_prices(batch, context.engine, context.settings, remedy)
    return Work(partial(batch.run, context.engine), sum(price.seconds for price in prices))


router.add_api_route(
    "/v1/rolling",
    computing_endpoint(_ROLLING, _plan_rolling, slow_to_plan=True),
    methods=["POST"],
    operation_id="rolling",
    summary="Rolling test",
    description="One test on each window of a series, and a p-value that allows for them all.",
    response_model=Rolling,
    response_description="Each window's own test, and the p-value of the most extreme one.",
    openapi_extra=_ROLLING.openapi,
)
router.add_api_route(
    "/v1/monitor",
    computing_endpoint(_MONITOR, _plan_monitor, slow_to_plan=True),
    methods=["POST"],
    operation_id="monitor",
    summary="Monitor",
    description="Whether a series has changed since its history. Send it again with each new "
    "value: `level` is the chance of any false alarm over the whole horizon.",
    response_model=Monitor,
    response_description="The alarm, if there is one, and the path that it is read from.",
    openapi_extra=_MONITOR.openapi,
)
router.add_api_route(
    "/v1/batch/rolling",
    computing_endpoint(_ROLLINGS, partial(_plan_many, "rolling"), slow_to_plan=True),
    methods=["POST"],
    operation_id="rolling_many",
    summary="Rolling test of many series",
    description="The rolling test of each series. One that cannot be tested fails alone.",
    response_model=Rollings,
    response_description="One row for each series, in the order given.",
    openapi_extra=_ROLLINGS.openapi,
)
router.add_api_route(
    "/v1/batch/monitor",
    computing_endpoint(_MONITORS, partial(_plan_many, "monitor"), slow_to_plan=True),
    methods=["POST"],
    operation_id="monitor_many",
    summary="Monitor many series",
    description="The monitor of each series. One that cannot be watched fails alone.",
    response_model=Monitors,
    response_description="One row for each series, in the order given.",
    openapi_extra=_MONITORS.openapi,
)
