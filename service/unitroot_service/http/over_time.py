"""The limits that requests and jobs share, for rolling tests and monitors of many series."""

from unitroot.errors import UnitRootError
from unitroot.methods.engine import Engine
from unitroot.over_time.many import MonitorBatch, Price, RollingBatch
from unitroot_service.http.limits import check_cost, check_lags, check_length
from unitroot_service.settings import Settings


def check_points(count: int, limit: int, remedy: str) -> None:
    if count > limit:
        detail = (
            f"The answer would list at least {count:,} windows or points, and the limit is "
            f"{limit:,}. {remedy}"
        )
        raise UnitRootError("too_large", detail, ("series",))


def checked_prices(
    batch: RollingBatch | MonitorBatch,
    engine: Engine,
    settings: Settings,
    remedy: str,
    *,
    as_job: bool = False,
) -> list[Price]:
    """Of each series. Pricing prepares it, and so stops as soon as a limit is passed."""
    count = len(batch.series)
    most_points = settings.max_job_results if as_job else settings.max_batch_results
    if count > (most_series := most_points if as_job else settings.max_batch_series):
        detail = f"There are {count:,} series, and the limit is {most_series:,}. {remedy}"
        raise UnitRootError("too_large", detail, ("series",))
    if isinstance(batch, RollingBatch):
        check_lags(batch.test, settings, "test")
    for index, series in enumerate(batch.series):
        check_length(series.values, settings, "series", index, "values")
    most_seconds = settings.max_job_seconds if as_job else settings.max_request_seconds
    prices, seconds, points = [], 0.0, 0
    for price in batch.prices(engine):
        prices.append(price)
        seconds, points = seconds + price.seconds, points + price.points
        check_points(points, most_points, remedy)
        if seconds > most_seconds:
            # The rest are taken to be like the last half, since the first pay for shared tables.
            recent = [each.seconds for each in prices[len(prices) // 2 :]]
            rest = (count - len(prices)) * sum(recent) / len(recent) if prices[1:] else 0.0
            check_cost(seconds + rest, settings, remedy, as_job=as_job)
    return prices
