"""Isolated spikes: values far from their neighbours, after which the series carries on as before.

They look like the quickest possible return to the mean, so they make walks pass for stationary.
Their size is judged by the smaller changes, because several would hide each other in a variance.
"""

import math
from typing import NamedTuple

import numpy as np

from unitroot.data.patterns import takes_means
from unitroot.data.periods import find_period
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.patterns import less_seasons, season_means
from unitroot.kernels.scaling import LEAST_EXPONENT, scale
from unitroot.kernels.spikes import excesses, sharpest_bend

# The absolute values of standard normals have this median, and their smaller share this mean.
_MEDIAN_SIZE, _SMALLER, _MEAN_OF_SMALLER = 0.6745, 0.7, 0.4735
# The changes on each side that say how volatile the series is just there.
_NEIGHBOURHOOD = 8
# More than this share of the values are no exceptions, but what the series is like.
_MOST_SPIKES = 0.07
# The smallest spike bends a series by more than this many times its mean bend.
_SMOOTH_BEND = 4.5
# A lone spike's bend is half of all the bends, so in few values the bar is this share of them.
SHORT_BEND = 0.4
# Relative to the values; a differenced series carries the rounding error of its far larger levels.
_ROUNDING = 1e-11


class Spikes(NamedTuple):
    indices: Integers
    mended: Floats
    """The series with each spike filled in from its neighbours."""


def _median(values: Floats) -> float:
    middle = len(values) // 2
    return float(np.partition(values, middle)[middle])


def _bar(nobs: int) -> float:
    """In typical changes. Longer series have more chances, and short ones a rougher yardstick."""
    return 3.1 + 0.12 * math.log(nobs) + 25 / nobs


def _standing_out(values: Floats, rounding: float, period: int = 0) -> Integers:
    """Changes below `rounding` are none."""
    changes = values[1:] - values[:-1]
    drift = _median(changes)
    sizes = np.abs(changes - drift)
    smaller = np.sort(sizes)[: int(_SMALLER * len(sizes))]
    typical, bar = smaller.sum() / (len(smaller) * _MEAN_OF_SMALLER), _bar(len(values))
    if period:
        # Each season's median has taken up a share of the noise.
        bar /= max(1 - 1.5 * period / len(values), 0.5)
    excess = excesses(values - drift * np.arange(len(values)))
    candidates = np.flatnonzero(np.abs(excess) > bar * typical)
    if not len(candidates) or smaller[len(sizes) // 2] <= min(1e-9 * sizes.max(), rounding):
        return candidates[:0]
    size = np.abs(excess[candidates])
    if period:
        # A peak that the same season has in the cycles before and after belongs to the pattern.
        before, after = np.abs(candidates - period), candidates + period
        before = np.where(candidates < period, after, before)
        after = np.where(after >= len(values), before, after)
        usual = np.maximum(*(excess[at] * np.sign(excess[candidates]) for at in (before, after)))
        size -= usual.clip(0)
    around = candidates[:, np.newaxis] + np.arange(-_NEIGHBOURHOOD, _NEIGHBOURHOOD)
    around += (-around[:, :1]).clip(0) - (around[:, -1:] + 1 - len(sizes)).clip(0)
    local = np.sort(sizes.take(around, mode="clip"), axis=1)[:, _NEIGHBOURHOOD - 1] / _MEDIAN_SIZE
    spikes: Integers = candidates[size > bar * np.maximum(local, typical)]
    return spikes


def _median_pattern(values: Floats, period: int) -> Floats:
    """The pattern of each season's median change, which spikes do not bend."""
    cycles = -(-len(values) // period)
    changes = np.full(cycles * period, np.nan)
    changes[1 : len(values)] = values[1:] - values[:-1]
    ranked = np.sort(changes.reshape(cycles, period), axis=0)
    counts, seasons = np.isfinite(ranked).sum(axis=0), np.arange(period)
    steps = (ranked[(counts - 1) // 2, seasons] + ranked[counts // 2, seasons]) / 2
    steps[counts == 0] = 0.0  # A season that is never seen beside the one before it.
    return np.tile((steps - steps.mean()).cumsum(), cycles)[: len(values)]


def _has_median_pattern(period: float, nobs: int) -> bool:
    return period >= 2 and takes_means(period) and nobs >= 3 * period


def filled_in(values: Floats, indices: Integers, period: float = 1) -> Floats:
    """The values at `indices` on a line between their neighbours, seasons allowed for."""
    if not len(indices):
        return values
    pattern = np.zeros(len(values))
    if _has_median_pattern(period, len(values)):
        pattern = _median_pattern(values, round(period))
    sound, filled = np.delete(np.arange(len(values)), indices), values.copy()
    filled[indices] = np.interp(indices, sound, (values - pattern)[sound]) + pattern[indices]
    return filled


def _is_smooth(values: Floats, period: float) -> bool:
    """A quick screen, which most series pass."""
    if _has_median_pattern(period, len(values)):
        changes, adjusted = (values[1:] - values[:-1])[np.newaxis], np.zeros(len(values))
        less_seasons(changes, season_means(changes, round(period)))[0].cumsum(out=adjusted[1:])
        values = adjusted
    return sharpest_bend(values) < min(_SMOOTH_BEND, SHORT_BEND * (len(values) - 2))


def _enlarged(values: Floats) -> Floats:
    """What a vast spike leaves is too small to be squared."""
    scale(values, LEAST_EXPONENT)
    return values


def find_spikes(values: Floats, period: float | None = None) -> Spikes:
    """A seasonal peak is no spike. Without a `period`, one is sought if it could matter."""
    if _is_smooth(values, period or 1):
        return Spikes(np.empty(0, np.int64), values)
    # By the size of the other values, since a spike can be of any.
    rounding = _ROUNDING * float(np.quantile(np.abs(values), 0.8, method="lower"))
    if period is None:
        plain = _standing_out(values, rounding)
        if not len(plain):
            return Spikes(plain, values)
        period = find_period(values) or find_period(_enlarged(filled_in(values, plain))) or 1
    whole = round(period)
    if _has_median_pattern(period, len(values)):
        indices = _standing_out(values - _median_pattern(values, whole), rounding, whole)
    else:
        indices = _standing_out(values, rounding, whole if 2 <= whole < len(values) / 2 else 0)
    if len(indices) > max(2, _MOST_SPIKES * len(values)):
        indices = indices[:0]
    return Spikes(indices, filled_in(values, indices, period))
