"""Points in time, whatever their spelling was."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np
from numpy.typing import NDArray

from unitroot_service.files.grid import Column, Floats, Indices, Mask, combine

SECOND = 1_000_000
DAY = 86_400 * SECOND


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


def calendar_time(year: Indices, month: Indices, day: Indices) -> tuple[Indices, Mask]:
    """Microseconds since 1970, and which of the dates exist."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return days.astype(np.int64) * DAY, exists


def week_time(year: Indices, week: Indices) -> Indices:
    """The Monday of an ISO week: week 1 holds the 4th of January."""
    fourth = calendar_time(year, np.ones_like(year), np.full_like(year, 4))[0] // DAY
    return (fourth - (fourth + 3) % 7 + 7 * (week - 1)) * DAY


@dataclass(frozen=True)
class Timeline:
    """When each row of a table was observed."""

    times: Indices
    """Microseconds since 1970 as the local clock showed them, or a count's millionths."""
    frequencies: NDArray[np.int64]
    source: Column
    offsets: Indices | None = None
    """How far the clock was ahead of UTC, where the file says."""

    @classmethod
    def of(cls, times: Indices, frequency: Frequency, source: Column) -> Self:
        return cls(times, np.full(len(times), frequency), source)

    @classmethod
    def counted(cls, counts: Floats, source: Column) -> Self:
        return cls.of(np.rint(counts * SECOND).astype(np.int64), Frequency.COUNTED, source)

    @property
    def instants(self) -> Indices:
        """Sort keys that stay in order when the clocks go back."""
        return self.times if self.offsets is None else self.times - self.offsets

    def codes(self) -> Indices:
        """Equal for rows of one period, counted from 0."""
        instants = np.unique(self.instants, return_inverse=True)[1]
        return combine(instants, self.frequencies)

    def years(self) -> Indices:
        return self.times.astype("datetime64[us]").astype("datetime64[Y]").astype(np.int64) + 1970

    def calendar_parts(self) -> list[Indices]:
        """The year, quarter, month and day of the month."""
        days = (self.times // DAY).astype("datetime64[D]")
        months = days.astype("datetime64[M]")
        month = months.astype(np.int64) % 12
        return [self.years(), month // 3 + 1, month + 1, (days - months).astype(np.int64) + 1]

    def take(self, positions: Indices) -> "Timeline":
        offsets = None if self.offsets is None else self.offsets[positions]
        return Timeline(
            self.times[positions], self.frequencies[positions], self.source.take(positions), offsets
        )

    def labels(self) -> list[str]:
        """One spelling for each frequency. The timeline must have a single frequency."""
        frequency = Frequency(self.frequencies[0])
        if frequency == Frequency.COUNTED:
            return [f"{count:.15g}" for count in (self.times / SECOND).tolist()]
        moments = self.times.astype("datetime64[us]")
        if frequency in (Frequency.QUARTERLY, Frequency.SEMIANNUAL):
            letter, span = "Q" if frequency == Frequency.QUARTERLY else "H", MONTHS_IN[frequency]
            months = moments.astype("datetime64[M]").astype(np.int64).tolist()
            return [f"{1970 + month // 12}{letter}{month % 12 // span + 1}" for month in months]
        if frequency == Frequency.WEEKLY:
            weeks = (day.isocalendar() for day in moments.astype("datetime64[D]").tolist())
            return [f"{week.year}-W{week.week:02}" for week in weeks]
        unit, zone = {Frequency.ANNUAL: "Y", Frequency.MONTHLY: "M"}.get(frequency, "D"), ""
        if (self.times % DAY).any():
            unit = "us" if (self.times % SECOND).any() else "s"
            if self.offsets is not None:
                moments, zone = self.instants.astype("datetime64[us]"), "Z"
        # In pieces, because NumPy's text takes four bytes a letter.
        pieces = np.array_split(moments.astype(f"datetime64[{unit}]"), len(moments) // 50_000 + 1)
        return [label + zone for piece in pieces for label in np.datetime_as_string(piece).tolist()]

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
    if not len(steps):
        return steps
    sizes, counts = np.unique(steps, return_counts=True)
    return np.flatnonzero(steps != sizes[counts.argmax()])
