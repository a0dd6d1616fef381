"""Columns of numbers that are no series, because they only count the rows or tell the time."""

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Column, Floats
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.time.numeric import are_whole, are_years, numeric_timeline
from unitroot.data.readers.time.timeline import DAY, HOUR, SECOND, Timeline, advance_evenly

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
    if (
        not (named or first)
        or len(column) < 3
        or not are_whole(values := column.numbers, 0, np.inf)
    ):
        return False
    if are_years(values) and not named:
        return False
    if (np.diff(values) == 1).all() and (values[0] <= 1 or named or not column.name):
        return True
    # Row numbers that filtering, sorting or joining has disturbed.
    unnamed = not column.name and column.grid.kinds[: column.rows[0]].any()
    return bool(unnamed or words.fold(column.name) in ("unnamed 0", "index")) and (
        advance_evenly(values) or (values.max() < 2 * len(column) == 2 * column.distinct)
    )


class Almanac:
    """What follows from a table's times, on a sample of its rows."""

    def __init__(self, timeline: Timeline) -> None:
        size = len(timeline.times)
        self._rows = np.unique(
            np.linspace(0, size - 1, min(size, _SAMPLE_ROWS)).round().astype(int)
        )
        sample = timeline.take(self._rows)
        self._times, years, months, days = sample.times, *map(sample.elapsed, "YMD")
        first_of_month = months.astype("M8[M]").astype("M8[D]").astype(np.int64)
        day_of_year = days - years.astype("M8[Y]").astype("M8[D]").astype(np.int64)
        thursdays = (days - (days + 3) % 7 + 3).astype("M8[D]")
        week = (thursdays - thursdays.astype("M8[Y]")).astype(np.int64) // 7
        hours, minutes = self._times // HOUR, self._times // (60 * SECOND)
        self._cycles = [
            years + 1970,
            months % 12 // 3 + 1,
            months % 12 + 1,
            days - first_of_month + 1,
        ]
        cycles = [
            *self._cycles,
            day_of_year,
            week,
            hours % 24,
            minutes % 60,
            (days + 3) % 7,
            (days + 4) % 7,
        ]
        counts = [months // 3, months, days // 7, days, hours, minutes, self._times // SECOND]
        self._parts = np.array([part for part in cycles + counts if np.ptp(part)], float)

    def explains(self, column: Column, *, named: bool) -> bool:
        """Whether a column is a part of the date, a count of periods, or the time over again."""
        sample = column.take(self._rows)
        values = sample.numbers
        if np.isnan(values).any() or not (named or len(values) >= FEWEST_VALUES):
            return False
        if named and words.means(words.WEEK, column.name):
            return are_whole(values, 0, 53)
        if named and any(np.array_equal(values, part) for part in self._cycles):
            return True
        counts = are_whole(values, 0, np.inf) or values.min() > 2e6  # Julian days end in .5
        if counts and len(self._parts) and not np.ptp(values - self._parts, axis=1).all():
            return True
        if values.min() < 1000:
            return False
        other = numeric_timeline(sample, named=True)
        # Data that only happens to lie near the dates does not keep pace with them.
        drift = np.inf if named else min(32 * DAY, np.ptp(self._times) / 8)
        gaps = [
            (values - 1970) * _YEAR - self._times,
            *([other.times - self._times] if other else []),
        ]
        return any(np.abs(gap).max() <= 366 * DAY and np.ptp(gap) <= drift for gap in gaps)
