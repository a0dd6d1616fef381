"""The shifts in a series' level, were it stationary around them; or else a break in its trend."""

import math
from typing import NamedTuple

import numpy as np

from unitroot.kernels.broken_line import autoregression, broken_line
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.level_shifts import SHORTEST, find_shifts
from unitroot.methods.breaks.rivals import outdoes_rivals

# Above the 1% point of the largest Wald statistic over dates for two terms (Andrews 1993).
_CLEAR_BREAK = 18
# The 5% point of Zivot and Andrews (1992): the series must keep returning to its broken trend.
_CLEAR_RETURN = -5.08


class Shifts(NamedTuple):
    indices: Integers
    """The first value after each."""
    sizes: Floats

    def path(self, nobs: int) -> Floats:
        """How far each value's level is above the first."""
        steps = np.zeros(nobs)
        steps[self.indices] = self.sizes
        return steps.cumsum()


NO_SHIFTS = Shifts(np.empty(0, np.int64), np.empty(0))


class Breaks(NamedTuple):
    shifts: Shifts = NO_SHIFTS
    new_trend: int | None = None
    """The first value on a second line, where that is the better account."""


def penalty(nobs: int) -> float:
    """What a shift must take off the deviance: that of Zhang and Siegmund's (2007) modified BIC,
    which charges for its date as well as its size."""
    return 3 * math.log(nobs)


def fitted(values: Floats, indices: Integers, trends: bool) -> tuple[Shifts, float, float]:
    """By least squares: the shifts at these indices, the first level, and the slope."""
    starts, time = np.append(0, indices), np.arange(len(values), dtype=float)
    counts = np.append(indices, len(values)) - starts
    levels, slope = np.add.reduceat(values, starts) / counts, 0.0
    if trends:
        middles = starts + (counts - 1) / 2
        time -= middles.repeat(counts)
        slope = float(time @ (values - levels.repeat(counts)) / (time @ time))
        levels -= slope * middles
    return Shifts(indices, levels[1:] - levels[:-1]), float(levels[0]), slope


def _new_trend(values: Floats, shifts: Shifts) -> int | None:
    """A changing slope passes for a flight of shifts, so the two are compared."""
    nobs = len(values)
    after, straight, broken = broken_line(values, max(nobs // 10, SHORTEST))
    deviance, return_t = autoregression(broken)
    if return_t > _CLEAR_RETURN or autoregression(straight)[0] - deviance < _CLEAR_BREAK:
        return None
    if count := len(shifts.indices):
        refitted, level, slope = fitted(values, shifts.indices, True)
        rival = autoregression(values - refitted.path(nobs) - level - slope * np.arange(nobs))[0]
        # The second slope is charged half as much as a shift.
        if rival + (count - 1.5) * penalty(nobs) < deviance:
            return None
    return after if outdoes_rivals(values, after) else None


def find_breaks(values: Floats, weights: Floats) -> Breaks:
    """`weights` are one over the spread of each value's shock."""
    shifts = Shifts(*find_shifts(values - values[0], weights, penalty(len(values))))
    after = _new_trend(values, shifts)
    return Breaks(shifts) if after is None else Breaks(new_trend=after)
