"""The first step: each value in its place in the calendar, so that it keeps its season."""

import math
from collections.abc import Sequence, Sized
from typing import Any, NamedTuple

import numpy as np

from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.seasonal import PATTERN_LEVEL
from unitroot.data.arrays import as_floats
from unitroot.data.dates import Calendar, SharedDates, read_calendar
from unitroot.data.gaps import FILLING, is_too_sparse
from unitroot.data.periods import find_period
from unitroot.data.seasons import pattern_p_value
from unitroot.data.series import Missing, Series, prepare
from unitroot.data.slots import DAY
from unitroot.kernels.compiler import Floats
from unitroot.recipes.timeline import Timeline

# Unasked, no more than this share of a series is made up. Past it the dates are hardly a calendar.
_MOST_FILLED = 0.25


class Placed(NamedTuple):
    given: Floats
    """The caller's values, with NaN for those that are missing."""
    calendar: Calendar
    levels: Series
    """Before the caller's own differences."""
    tested: Series
    """After them, with the notices on how it was prepared."""

    def year(self) -> float:
        """A little more than the values in a year; infinite if the dates do not say."""
        moments = self.calendar.moments
        if moments is None or (moments.dtype.kind != "M" and not _are_years(moments)):
            return math.inf
        span = moments[-1] - moments[0] if moments.dtype.kind != "M" else _years(moments)
        return float(1.05 * max(self.levels.nobs, len(moments)) / span)

    def timeline(self) -> Timeline:
        levels = self.levels
        places = np.arange(levels.nobs)
        if levels.made_up is not None:
            places = np.delete(places, levels.made_up)
        positions = places if levels.kept is None else levels.kept[places]
        closes_gaps = bool(positions[-1] - positions[0] > places[-1])
        return Timeline.of(self.given, levels.dates, self.calendar, positions, places, closes_gaps)


def _are_years(numbers: Floats) -> bool:
    """As opposed to row numbers, which seldom both start this high and end this low."""
    return bool(numbers[0] >= 1500 and numbers[-1] <= 2100)


def _years(moments: Any) -> float:
    first, last = moments[[0, -1]].astype("M8[us]").astype(float)
    return max(float(last - first), 1.0) / (365.25 * DAY)


def most_values(values: Any, dates: Sequence[object] | None, missing: str) -> int:
    """How long a series can be once its gaps are filled, for its cost. Unasked, they add little."""
    count = len(values) if isinstance(values, Sized) else 0
    if missing in FILLING and dates is not None and (slots := read_calendar(dates).slots):
        filled = int(slots.steps.sum()) + 1
        return count if is_too_sparse(count, filled) else filled
    return count


def _share_absent(values: Floats, calendar: Calendar) -> float:
    known, slots = np.flatnonzero(~np.isnan(values)), calendar.slots
    if slots and not slots.is_even:
        return 1.0
    numbers = slots.numbers[known] if slots else known
    return 1 - len(known) / float(numbers[-1] - numbers[0] + 1)


def _has_a_pattern(series: Series, period: float | None) -> bool:
    values, named = series.sample.values[0], (period,) if period else series.calendar_periods
    if not named:
        return find_period(values) is not None
    fitting = (each for each in named if 2 <= each < series.nobs / 2)
    return any(pattern_p_value(values, each) < PATTERN_LEVEL for each in fitting)


def place(values: Any, dates: Sequence[object] | None, options: AnalysisOptions) -> Placed:
    given, is_complete = as_floats(values, ("series",))
    shared = dates if dates is None or isinstance(dates, SharedDates) else SharedDates(dates)

    def prepared(missing: Missing, difference: int) -> Series:
        return prepare(
            given, options.preparation(missing, difference), shared, None, options.period
        )

    closing: Missing = "trim" if is_complete else "drop"
    tested = prepared(closing if options.missing == "auto" else options.missing, options.difference)
    calendar = Calendar() if shared is None else shared.calendar
    may_fill = options.missing not in FILLING and not (is_complete and shared is None)
    if may_fill and 0 < _share_absent(given, calendar) <= _MOST_FILLED:
        filled = prepared("fill", options.difference)
        # A market's holidays are closed up, as gaps are on request, unless that moves the seasons.
        has_gaps = any(each.code in ("uneven_dates", "missing_dropped") for each in tested.notices)
        if (has_gaps and options.missing != "drop") or _has_a_pattern(filled, options.period):
            tested = filled
    # A spike is one value, and logarithms need a level, only before differencing.
    levels = prepared(tested.options.missing, 0) if options.difference else tested
    return Placed(given, calendar, levels, tested)
