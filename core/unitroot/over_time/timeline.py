"""Values laid out in time so that no later value or date changes an earlier place.

A test prepares its series as a whole: one scale, one seasonal pattern, gaps and spikes filled from
both sides. Here that is done to one stretch at a time, a window or a history.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from unitroot.data.arrays import MOST_COVARIATES
from unitroot.data.columns import LOGARITHMS, Column, listed, present, read_column
from unitroot.data.dates import Calendar, moments_of, read_calendar
from unitroot.data.gaps import FILLING, completed, filling_notices, refuse_too_sparse
from unitroot.data.series import OneSeriesOptions, Series, SeriesOptions, mended, prepare
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.models import Notice


@dataclass(frozen=True)
class Timeline:
    values: Floats
    """(members, places), transformed but not scaled. NaN is a gap for `missing: fill`."""
    positions: Integers
    """Where each place stands in the input. A skipped date has the position of the next one, before
    which nobody could know of it."""
    given: int
    """The length of the input."""
    dates: Sequence[object] | None
    calendar_periods: tuple[float, ...]
    options: OneSeriesOptions
    notices: list[Notice]

    def __len__(self) -> int:
        return len(self.positions)

    def stretch(self, start: int, stop: int, period: float | None, member: int = 0) -> Series:
        """These places, less any gaps at their ends, prepared as a test prepares a series."""
        observed = start + np.flatnonzero(~np.isnan(self.values[member, start:stop]))
        places = slice(observed[0], observed[-1] + 1) if len(observed) else slice(0)
        values, options = self.values[member, places], self.options
        missing = "fill" if len(observed) < len(values) else "trim"
        cycle = period or next(
            (one for one in self.calendar_periods if len(values) > 2 * one), None
        )
        plain = SeriesOptions.parse({"missing": missing, "difference": options.difference})
        series = replace(
            prepare(values, plain, period=cycle),
            options=options,
            notices=[],
            kept=self.positions[places],
            dates=self.dates,
        )
        return mended(series, cycle)

    def listed(self, positions: Integers) -> str:
        return listed(positions, self.dates)

    def labels(self, positions: Integers) -> list[str | None]:
        """The dates of some positions."""
        if self.dates is None or not len(positions):
            return [None] * len(positions)
        # One slice is several times quicker to spell than its dates are one by one.
        first = int(positions.min())
        if positions.max() - first > 4 * len(positions):
            return [str(self.dates[position]) for position in positions.tolist()]
        spelled = [str(date) for date in self.dates[first : int(positions.max()) + 1]]
        return [spelled[place] for place in (positions - first).tolist()]


def _others(against: Any, series: Column) -> list[Column]:
    is_flat = any(isinstance(one, int | float | str | None) for one in against)
    if is_flat or len(against) > MOST_COVARIATES:
        detail = (
            f"`against` must be a list of at most {MOST_COVARIATES} series, such as [[…], […]]."
        )
        raise UnitRootError("invalid_request", detail, ("against",))
    columns = []
    for index, values in enumerate(against):
        column = read_column(values, None, f"`against[{index}]`", ("against", index), None)
        if len(column.values) != len(series.values):
            raise UnitRootError(
                "invalid_request",
                f"{column.name} has {len(column.values)} values and the series "
                f"{len(series.values)}. Send one for each value of the series.",
                column.path,
            )
        columns.append(column._replace(dates=series.dates))
    return columns


def _slot_numbers(column: Column, early: Calendar) -> Integers | None:
    """Each date's slot by the rule of the early ones. One that has none takes the next."""
    if early.slots is None:
        return None
    known, moments = len(early.moments), column.calendar.moments
    moments = moments_of(column.dates) if moments is None else moments
    if moments is None or not np.array_equal(moments[:known], early.moments):
        raise UnitRootError(
            "invalid_request",
            f"The first {known:,} dates make a calendar, but not all later ones are dates that are "
            "spelled alike. Mend them, or set `missing` to `drop`.",
            ("dates",),
        )
    later = np.diff(np.maximum.accumulate(early.slots.numbers_of(moments[known - 1 :]))).clip(1)
    numbers = np.concatenate([[0], early.slots.steps, later]).cumsum()
    refuse_too_sparse([column], [numbers])
    return numbers


def _with_places(
    columns: list[Column], numbers: Integers | None, calendar: Calendar, missing: str
) -> tuple[list[Column], Integers]:
    """With a place for every gap, and the places from the first that all have to the last."""
    placed = [completed(column, numbers, calendar, "zero", "none", None) for column in columns]
    for column in placed if missing == "fill" else ():
        column.values[column.made_up] = np.nan
    have = np.flatnonzero(~np.isnan([column.values for column in placed]).any(axis=0))
    return placed, np.arange(have[0], have[-1] + 1) if len(have) else have


def lay_out(
    values: Any,
    dates: Sequence[object] | None,
    options: OneSeriesOptions,
    known: int,
    against: Any = None,
) -> Timeline:
    """The first `known` dates say what the calendar is."""
    series = read_column(values, dates, "the series", ("series",), None)
    columns, given = [series, *_others(against or (), series)], len(series.values)
    calendar = series.calendar if dates is None or known >= given else read_calendar(dates[:known])
    notices, kept = list(series.calendar.notices), np.arange(given)
    if options.missing in FILLING:
        numbers = _slot_numbers(series, calendar)
        if numbers is not None and calendar.slots:
            every = calendar.slots.moments(np.arange(numbers[-1] + 1))
            calendar = replace(calendar.unbroken, every=every)
            notices = [each for each in notices if each.code != "uneven_dates" or calendar.notices]
        columns, kept = _with_places(columns, numbers, calendar, options.missing)
        notices += [one for each in columns for one in filling_notices(each, kept, options.missing)]
    elif not all(column.is_complete for column in columns):
        kept = present(columns, [kept] * len(columns), options.missing, notices)[0]
    rows = np.array([column.values[kept] for column in columns])
    if logarithm := LOGARITHMS.get(options.transform):
        for column in columns:
            column.refuse_outside(options.transform, kept)
        rows = logarithm.take(rows)
    rows[:, np.isnan(rows).any(axis=0)] = np.nan
    origins = columns[0].origins
    positions = kept if origins is None else (origins + (np.diff(origins, prepend=-1) == 0))[kept]
    return Timeline(rows, positions, given, dates, calendar.periods, options, notices)
