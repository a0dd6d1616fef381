"""Points in time, whatever their spelling was."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from unitroot.data.readers.cells.arrays import Floats, Indices, Mask, Whole, combine
from unitroot.data.readers.cells.grid import Column

SECOND = 1_000_000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR


class Frequency(IntEnum):
    """How finely a date is written; the value orders split series, finest first."""

    DATED = 0
    WEEKLY = 1
    MONTHLY = 2
    QUARTERLY = 3
    SEMIANNUAL = 4
    ANNUAL = 5
    COUNTED = 6


MONTHS_IN = {
    Frequency.MONTHLY: 1,
    Frequency.QUARTERLY: 3,
    Frequency.SEMIANNUAL: 6,
    Frequency.ANNUAL: 12,
}


def calendar_time(year: Whole, month: Whole | int, day: Whole | int) -> tuple[Indices, Mask]:
    """Microseconds since 1970, and which of the dates exist."""
    months = (year.astype(np.int32) - 1970) * 12 + month - 1
    # NumPy's calendar is slow, so it is asked once a month.
    firsts = (
        np.arange(months.min(), months.max() + 2).astype("M8[M]").astype("M8[D]").astype(np.int32)
    )
    months -= months.min()
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= np.diff(firsts)[months])
    return (firsts[months] + (day - 1)) * np.int64(DAY), exists


def week_time(year: Whole, week: Whole) -> Indices:
    """The Monday of an ISO week: week 1 holds the 4th of January."""
    fourth = calendar_time(year, 1, 4)[0] // DAY
    return (fourth - (fourth + 3) % 7 + 7 * (week - 1)) * DAY


@dataclass(frozen=True)
class Timeline:
    """When each row of a table was observed."""

    times: Indices
    """Microseconds since 1970 as the local clock showed them, or a count's millionths."""
    frequencies: NDArray[np.int8]
    source: Column
    offsets: Indices | None = None
    """How far the clock was ahead of UTC, where the file says."""

    @classmethod
    def of(cls, times: Indices, frequency: Frequency, source: Column) -> Self:
        return cls(times, np.full(len(times), frequency, np.int8), source)

    @classmethod
    def counted(cls, counts: Floats, source: Column) -> Self:
        return cls.of(np.rint(counts * SECOND).astype(np.int64), Frequency.COUNTED, source)

    @property
    def instants(self) -> Indices:
        """Sort keys that stay in order when the clocks go back."""
        return self.times if self.offsets is None else self.times - self.offsets

    @cached_property
    def in_order(self) -> bool:
        return bool((self.instants[1:] > self.instants[:-1]).all())

    def codes(self) -> Indices:
        """Equal for rows of one period, counted from 0."""
        instants = np.unique(self.instants, return_inverse=True)[1]
        return combine(instants, self.frequencies)

    def elapsed(self, unit: str) -> Indices:
        """Whole years (Y), months (M) or days (D) since 1970."""
        return self.times.astype("M8[us]").astype(f"M8[{unit}]").astype(np.int64)

    def distinct(self) -> "Timeline":
        """Each time once, in order."""
        return self if self.in_order else self.take(np.unique(self.instants, return_index=True)[1])

    def keeps_direction(self) -> bool:
        return keeps_direction(np.diff(self.times))

    def repeats(self) -> bool:
        return len(self.distinct().times) < len(self.times)

    def take(self, positions: Indices | slice) -> "Timeline":
        offsets = None if self.offsets is None else self.offsets[positions]
        return Timeline(
            self.times[positions], self.frequencies[positions], self.source.take(positions), offsets
        )

    def steps(self) -> Indices:
        """The distances between sorted neighbours, in the unit in which they are most even."""
        if self.frequencies[0] == Frequency.COUNTED or len(self.times) < 2:
            return np.diff(self.times)
        days = self.times // DAY
        day_steps = np.diff(days)
        if day_steps.min() < 1:
            return np.diff(self.instants)
        dates = days.astype("datetime64[D]")
        candidates = [day_steps]
        if day_steps.min() >= 25:
            candidates.append(np.diff(dates.astype("datetime64[M]").astype(np.int64)))
        elif np.is_busday(dates).all():
            candidates.append(np.busday_count(dates[:-1], dates[1:]))
        return min(candidates, key=lambda steps: len(odd_steps(steps)))


def odd_steps(steps: Indices) -> Indices:
    """The positions of the steps that differ from the most common one."""
    if (steps == steps[:1]).all():
        return steps[:0]
    sizes, counts = np.unique(steps, return_counts=True)
    return np.flatnonzero(steps != sizes[counts.argmax()])


def keeps_direction(moves: Indices | Floats, share: float = 0.9) -> bool:
    ups, downs = np.count_nonzero(moves > 0), np.count_nonzero(moves < 0)
    return bool(max(ups, downs) >= share * (ups + downs) > 0)


def advance_evenly(values: Floats) -> bool:
    """Whether numbers move as years or row numbers do, rather than as data."""
    moves = np.diff(values)
    if len(moves := moves[moves != 0]) < 2:
        return False
    usual = np.median(moves)
    return bool(abs(usual) in (1, 5, 10) and np.mean(moves == usual) >= 0.8)
