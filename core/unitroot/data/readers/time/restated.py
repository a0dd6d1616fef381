"""Columns of numbers that are no series, because they only count the rows or tell the time."""

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Floats
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.time.numeric import are_whole, are_years, numeric_timeline
from unitroot.data.readers.time.timeline import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    Timeline,
    advance_evenly,
    keeps_direction,
)

_SAMPLE_ROWS = 400
_YEAR = 365.2425 * DAY


def is_counter(values: Floats) -> bool:
    """Whole numbers that move on by one at every row, but for holes and fresh starts."""
    steps = np.diff(values)
    if len(values) < FEWEST_VALUES or not are_whole(values, 0, np.inf) or not steps.all():
        return False
    return bool(np.mean((steps == 1) | (values[1:] == values.min())) >= 0.9 or (steps == -1).all())


def numbers_rows(column: Column, *, first: bool) -> bool:
    """Whether a column is an index by its name or place, as pandas and R write one."""
    named = words.means(words.COUNTER, column.name)
    if not (named or first) or len(column) < 3:
        return False
    if not are_whole(values := column.numbers, 0, np.inf) or (are_years(values) and not named):
        return False
    if (np.diff(values) == 1).all() and (values[0] <= 1 or named or not column.name):
        return True
    # Row numbers that filtering, sorting or joining has disturbed.
    unnamed = not column.name and column.grid.kinds[: column.rows[0]].any()
    return bool(unnamed or words.fold(column.name) in ("unnamed 0", "index")) and (
        advance_evenly(values) or (values.max() < 2 * len(column) == 2 * column.distinct)
    )


def may_be_row_key(column: Column) -> bool:
    """Whether a column gives each row a number of its own, with gaps, as a database does: under
    the name of a key, or in order in the first column."""
    is_named = words.means(words.ROW_KEY, column.name)
    if not (is_named or column.columns[0] == 0) or len(column) < FEWEST_VALUES:
        return False
    if not are_whole(values := column.numbers, 0, np.inf):
        return False
    if is_named:
        return len(np.unique(values)) == len(values)
    is_under_header = column.name or column.grid.kinds[: column.rows[0]].any()
    return bool(is_under_header and abs(np.sign(np.diff(values)).sum()) == len(values) - 1)


def is_row_key(column: Column) -> bool:
    """A running total rises as a key does, so the name must agree."""
    names = words.ROW_KEY, words.MAYBE_ROW_KEY
    # pandas calls its own `index`, but an `Index` is a level of prices.
    is_named = column.name in ("", "index") or any(words.means(each, column.name) for each in names)
    return is_named and may_be_row_key(column)


class Almanac:
    """What follows from a table's times, on a sample of its rows."""

    def __init__(self, timeline: Timeline) -> None:
        last = len(timeline.times) - 1
        self._rows = np.unique(np.linspace(0, last, _SAMPLE_ROWS).round().astype(int))
        self._times = times = timeline.times[self._rows]
        years, months, days = (times.view("M8[us]").astype(f"M8[{unit}]") for unit in "YMD")
        weekday = (times // DAY + 3) % 7
        thursdays = days - weekday + 3
        month, week = (months - years).astype(int), (thursdays - thursdays.astype("M8[Y]")) // 7
        self._of_date = [years.astype(int) + 1970, month // 3 + 1, month + 1, days - months + 1]
        cycles = [days - years, week, weekday, (weekday + 1) % 7, times // HOUR % 24]
        cycles += [(months + 1).astype(days.dtype) - months]
        counts = [months.astype(int) // 3, months, times // MINUTE % 60]
        counts += [times // unit for unit in (7 * DAY, DAY, HOUR, MINUTE, SECOND)]
        self._parts = np.array([part.astype(int) for part in self._of_date + cycles + counts])

    def explains(self, column: Column, *, named: bool) -> bool:
        """Whether a column is a part of the date, a count of periods, or the time over again."""
        known = ~np.isnan(values := column.peek(self._rows))
        values, times, parts = values[known], self._times[known], self._parts[:, known]
        if len(values) < max(0.9 * len(known), 1 if named else FEWEST_VALUES):
            return False
        if named and words.means(words.WEEK, column.name):
            return are_whole(values, 0, 53)
        if named and (values == parts[: len(self._of_date)]).all(axis=1).any():
            return True
        counts = are_whole(values, 0, np.inf) or values.min() > 2e6  # Julian days end in .5
        if counts and np.ptp(values) and not np.ptp(values - parts, axis=1).all():
            return True
        if values.min() < 1000 or not (named or keeps_direction(np.diff(values) * np.diff(times))):
            return False
        other = numeric_timeline(column.take(self._rows[known]), named=True)
        # Data that only happens to lie near the dates does not keep pace with them.
        drift = np.inf if named else min(32 * DAY, np.ptp(times) / 8)
        gaps = [(values - 1970) * _YEAR - times]
        gaps += [other.times - times] if other else []
        return any(np.abs(gap).max() <= 366 * DAY and np.ptp(gap) <= drift for gap in gaps)
