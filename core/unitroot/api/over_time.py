"""A series over time: a test on each window, and a monitor."""

from collections.abc import Iterable, Mapping
from typing import Any

from unitroot.api.batches import named_series
from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.specs import spec_of
from unitroot.api.types import Column, NamedTest
from unitroot.data.frames import members_of, one_series
from unitroot.errors import UnitRootError
from unitroot.over_time.many import MonitorBatch, MonitorSeries, RollingBatch, RollingSeries
from unitroot.over_time.monitor import Monitoring, MonitorOptions
from unitroot.over_time.rolling import RollingOptions, RollingTest
from unitroot.results.monitor import Monitor, Monitors
from unitroot.results.rolling import Rolling, Rollings


def rolling(
    series: Column, test: NamedTest | None = "adf", *, dates: Column | None = None, **options: Any
) -> Rolling:
    """One test on each window of a series, and a p-value that allows for all the windows.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    test : str or mapping
        A name such as `"dfgls"`, or with options, `{"test": "adf", "trend": "ct"}`.
    dates : array_like, optional
        A label for each value. By default, the index of a pandas series.

    Returns
    -------
    Rolling
        `windows` has each window's own test, and `p_value` is that of the most extreme one.

    Examples
    --------
    >>> unitroot.rolling(spread, window=250).plot()
    """
    values, labels = one_series(series, dates)
    parsed = RollingOptions.parse(options | {"test": spec_of(test or "adf")})
    return RollingTest(ENGINE, values, labels, parsed).run()


def rolling_many(
    series: Iterable[Any],
    test: NamedTest | None = "adf",
    *,
    dates: Column | None = None,
    **options: Any,
) -> Rollings:
    """`rolling` for each of many series. One bad series fails alone.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        A frame or an array has one series a column. A mapping goes from names to series. A list
        holds series, or entries with `id`, `values`, and perhaps `dates` and `period`.
    test : str or mapping
        A name such as `"dfgls"`, or with options, `{"test": "adf", "trend": "ct"}`.
    dates : array_like, optional
        A label for each row. By default, a pandas index or a frame's one column of dates.

    Returns
    -------
    Rollings
        `results` has an `id` for each series, with its `result` or its `error`.
    """
    given = {"series": named_series(RollingSeries, series, dates), "test": spec_of(test or "adf")}
    work = RollingBatch.parse(options | given)
    with progress("Testing") as track:
        return work.run(ENGINE, track(range(len(work.series))))


def monitor(
    series: Column,
    *,
    against: Iterable[Any] | None = None,
    dates: Column | None = None,
    **options: Any,
) -> Monitor:
    """Whether a series has changed since its history, with false alarms held to `level`.

    Call it again with each new value. Only the first call simulates the threshold.

    Parameters
    ----------
    series : array_like
        The history and every later value, oldest first.
    against : data frame, list of series, or one series, optional
        Others that move with it, each with one value for each of its own. The monitor then
        watches the spread whose weights the history gives.
    dates : array_like, optional
        A label for each value. By default, the index of a pandas series.

    Returns
    -------
    Monitor
        `alarm` is `None` or says where it was raised, and `remaining` how many more values the
        horizon covers.

    Examples
    --------
    >>> unitroot.monitor(latency, history=250).alarm
    """
    values, labels = one_series(series, dates)
    others = None if against is None else _others(against, series)
    return Monitoring(values, labels, MonitorOptions.parse(options), others).run(ENGINE)


def monitor_many(series: Iterable[Any], *, dates: Column | None = None, **options: Any) -> Monitors:
    """`monitor` for each of many series. One bad series fails alone.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        A frame or an array has one series a column. A mapping goes from names to series. A list
        holds series, or entries with `id`, `values`, and perhaps `dates`, `period`, `history` and
        `against`.
    dates : array_like, optional
        A label for each row. By default, a pandas index or a frame's one column of dates.

    Returns
    -------
    Monitors
        `results` has an `id` for each series, with its `result` or its `error`.

    Examples
    --------
    >>> unitroot.monitor_many(frame, history=250).to_frame()
    """
    work = MonitorBatch.parse(options | {"series": named_series(MonitorSeries, series, dates)})
    with progress("Watching") as track:
        return work.run(ENGINE, track(range(len(work.series))))


def _others(against: Any, series: Any) -> list[Any]:
    """The values of each, which are matched with the series' by position."""
    if len(getattr(against, "shape", ())) == 2 or isinstance(against, Mapping):
        indexed = list(against.values()) if isinstance(against, Mapping) else [against]
        others = [member.values for member in members_of(against)]
    else:
        is_list = isinstance(against, list | tuple) and all(map(_is_series, against))
        indexed = others = list(against) if is_list else [against]
    for one in indexed:
        if hasattr(one, "iloc") and hasattr(series, "iloc") and not one.index.equals(series.index):
            detail = "The index of `against` differs from the series'. Align them first."
            raise UnitRootError("invalid_request", detail, ("against",))
    return others


def _is_series(item: Any) -> bool:
    return hasattr(item, "__len__")
