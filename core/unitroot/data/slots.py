"""The unbroken calendar that some dates lie on, and so which dates they skip."""

from typing import Any, NamedTuple

import numpy as np

from unitroot.kernels.compiler import Integers

DAY = 86_400 * 10**6
_HOUR = DAY // 24
# A holiday moves a weekly close, and a clock change a daily one, by less than this many steps.
_JITTER = 0.3
# More steps than this share that fit no whole number of a unit mean that it is the wrong one.
_MOST_STRAY = 0.05
# Day 0 was a Thursday.
_WEEKEND = [2, 3]


class Slots(NamedTuple):
    """A calendar counts ticks of one `unit`. Those at which it is open are its slots."""

    steps: Integers
    """How many slots each date is after the one before; 1 where none is skipped."""
    is_even: bool
    """Whether every date lies on the calendar."""
    ranks: Integers
    """Each date's number among the open ticks."""
    open_ticks: Integers
    """Within a cycle of `cycle` ticks."""
    cycle: int
    start: Any
    """The moment of tick 0."""
    unit: Any

    @property
    def numbers(self) -> Integers:
        """The slot of each date, from 0."""
        return np.concatenate([[0], self.steps.cumsum()])

    def numbers_of(self, moments: Any) -> Integers:
        """Where this calendar's rule puts other dates; one at which it is closed counts as the
        last open tick before it."""
        elapsed = moments.astype(np.asarray(self.start).dtype) - self.start
        cycles, ticks = np.divmod(np.rint(elapsed / self.unit).astype(np.int64), self.cycle)
        ranks = cycles * len(self.open_ticks) + self.open_ticks.searchsorted(ticks, "right") - 1
        return np.asarray(ranks - self.ranks[0])

    def moments(self, numbers: Integers) -> Any:
        """Those of some slots, skipped or not."""
        own = self.numbers
        before = own.searchsorted(numbers, "right") - 1
        cycles, places = np.divmod(self.ranks[before] + numbers - own[before], len(self.open_ticks))
        return self.start + self.unit * (cycles * self.cycle + self.open_ticks[places])


def _are_months(days: Any) -> bool:
    """Whether each has a month of its own, and about the same day from its start or its end."""
    months = days.astype("M8[M]")
    spreads = (np.ptp((days - edge).astype(np.int64)) for edge in (months, months + 1))
    return bool((months[1:] > months[:-1]).all() and min(spreads) <= 4)


def _strays(steps: Any, unit: float) -> int:
    return int((np.abs(steps / unit - np.rint(steps / unit).clip(1)) > _JITTER).sum())


def _unit(steps: Any, finest: int) -> Any:
    """The usual step; in sparse dates a short one, or else the `finest` that they could take."""
    ranked = np.sort(steps)
    short = ranked[ranked < 1.5 * ranked[len(ranked) // 20]]
    for unit in (ranked[len(ranked) // 2], short[len(short) // 2]):
        is_finer = finest and (steps == finest).any() and finest < unit <= 6 * finest
        if _strays(steps, unit) <= _MOST_STRAY * len(steps) and not is_finer:
            return unit
    return finest


def _open(phases: Integers, size: int, cycles: float) -> Any:
    """A phase that no date has is closed, if the others are too common for that to be chance."""
    counts = np.bincount(phases, minlength=size)
    is_clear = np.median(counts[counts > 0]) >= min(max(3, cycles / 2), 8)
    return counts > 0 if is_clear else np.ones(size, bool)


def _open_in_a_week(ticks: Integers, per_day: int) -> Any:
    days = np.unique(ticks // per_day)
    weekdays = _open(days % 7, 7, (days[-1] - days[0]) / 7)
    weekdays[_WEEKEND] &= np.isin(days % 7, _WEEKEND).any()
    return np.outer(weekdays, _open(ticks % per_day, per_day, len(days))).ravel()


def _less_usual_closure(steps: Integers, reopens: Any, hour: int) -> Integers:
    """Opening hours that differ by weekday, or move with the clocks, skip no dates."""
    sizes, counts = np.unique(steps[reopens], return_counts=True)
    is_habit = 2 * counts.max(initial=0) > max(counts.sum(), 2)
    if not is_habit or (usual := sizes[counts.argmax()]) == 1:
        return steps
    return np.where(reopens, np.where(steps <= usual + hour, 1, steps - usual + 1), steps)


def _by_the_week(ticks: Integers, start: int, unit: int, is_even: bool) -> Slots:
    """For a unit that divides a day: nights and weekends may be closed."""
    per_day, phase = DAY // unit, start // unit
    ticks = ticks + phase
    is_open = _open_in_a_week(ticks, per_day)
    weeks, places = np.divmod(ticks, len(is_open))
    ranks = weeks * is_open.sum() + is_open.cumsum()[places] - 1
    steps = np.diff(ranks)
    if per_day > 1:
        steps = _less_usual_closure(steps, np.diff(ticks) > steps, _HOUR // unit)
    origin, tick = np.datetime64(start - phase * unit, "us"), np.timedelta64(unit, "us")
    return Slots(steps.clip(1), is_even, ranks, np.flatnonzero(is_open), len(is_open), origin, tick)


def slots_of(moments: Any) -> Slots | None:
    """For datetime64 or plain numbers, in order. `None` if they follow no calendar."""
    counts, finest = moments, 0
    if moments.dtype.kind == "M":
        is_monthly = _are_months(moments.astype("M8[D]"))
        moments = moments.astype("M8[M]" if is_monthly else "M8[us]")
        counts = moments.astype(np.int64)
        finest = 1 if is_monthly else DAY * (not (counts % DAY).any())
    steps = np.diff(counts)
    if not steps.min() > 0 or not (unit := _unit(steps, finest)):
        return None
    # So many are refused whatever their exact count, which need not fit an integer.
    ticks = np.concatenate([[0], np.rint(steps / unit).clip(max=1e11).astype(np.int64).cumsum()])
    is_even = not _strays(steps, unit)
    if moments.dtype.kind != "M":
        unit = (counts[-1] - counts[0]) / ticks[-1]
    elif not is_monthly and unit >= 10**6 and DAY % unit == 0:
        return _by_the_week(ticks, int(counts[0]), int(unit), is_even)
    else:
        unit = np.timedelta64(unit, "M" if is_monthly else "us")
    return Slots(np.diff(ticks).clip(1), is_even, ticks, np.zeros(1, np.int64), 1, moments[0], unit)
