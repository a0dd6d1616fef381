"""The STL split into trend, season and remainder (Cleveland et al. 1990), as in R's forecast."""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.vectors import dot

_SEASONAL_SPAN = 11
_PASSES = 2


@helper
def _tricube(distance: float) -> float:
    if distance > 0.999:
        return 0.0
    return (1 - distance**3) ** 3 if distance > 0.001 else 1.0


@helper
def _set_centred(weights: Floats) -> None:
    """Those of a window with as many points on each side, where a line fits as a level does."""
    reach, total = weights.size // 2, 0.0
    for t in range(weights.size):
        weights[t] = _tricube(abs(t - reach) / reach)
        total += weights[t]
    for t in range(weights.size):
        weights[t] /= total


@helper
def _local_fit(values: Floats, at: int, centred: Floats, has_slope: bool) -> float:
    """A tricube-weighted level or line through the points nearest to `at`, as many as `centred`."""
    count, span = values.size, centred.size
    if span // 2 <= at < count - span // 2:
        return dot(centred, values[at - span // 2 :])
    width = min(span, count)
    first = min(max(at - span // 2, 0), count - width)
    reach = float(max(at - first, first + width - 1 - at) + max(span - count, 0) // 2)
    total = offset = squares = level = cross = 0.0
    for t in range(first, first + width):
        weight = _tricube(abs(t - at) / reach)
        total += weight
        offset += weight * (t - at)
        squares += weight * (t - at) ** 2
        level += weight * values[t]
        cross += weight * (t - at) * values[t]
    offset, level = offset / total, level / total
    spread = squares / total - offset * offset
    if not has_slope or spread <= (0.001 * (count - 1)) ** 2:
        return level
    return level - offset * (cross / total - offset * level) / spread


@helper
def _smooth(values: Floats, centred: Floats, has_slope: bool, into: Floats) -> None:
    """Fit at every tenth of a span, and join the fits by straight lines."""
    jump, last = (centred.size + 9) // 10, values.size - 1
    into[0] = _local_fit(values, 0, centred, has_slope)
    for start in range(0, last, jump):
        end = min(start + jump, last)
        into[end] = _local_fit(values, end, centred, has_slope)
        for t in range(start + 1, end):
            into[t] = into[start] + (into[end] - into[start]) * (t - start) / (end - start)


@helper
def _average(values: Floats, width: int) -> None:
    """The moving average, written over the start of `values`."""
    total = 0.0
    for t in range(width - 1):
        total += values[t]
    for t in range(values.size - width + 1):
        total += values[t + width - 1]
        values[t], total = total / width, total - values[t]


@kernel
def decompose(values: Floats, period: int) -> tuple[Floats, Floats]:
    """The seasonal part and the trend."""
    count = values.size
    seasonal, trend, work = np.empty(count), np.zeros(count), np.empty(count + 2 * period)
    cycles, smoothed = np.empty(count + 2 * period), np.empty(count)
    for_seasons, for_low_pass = np.empty(_SEASONAL_SPAN), np.empty(period | 1)
    for_trend = np.empty((33 * period + 18) // 19 | 1)
    for weights in (for_seasons, for_low_pass, for_trend):
        _set_centred(weights)
    for _ in range(_PASSES):
        for season in range(period):
            length = (count - season + period - 1) // period
            subseries = work[:length]
            for i in range(length):
                subseries[i] = values[season + i * period] - trend[season + i * period]
            _smooth(subseries, for_seasons, False, smoothed)
            for i in range(length):
                cycles[season + (i + 1) * period] = smoothed[i]
            for beyond in (-1, length):
                fit = _local_fit(subseries, beyond, for_seasons, False)
                cycles[season + (beyond + 1) * period] = fit
        for t in range(work.size):
            work[t] = cycles[t]
        _average(work, period)
        _average(work[: count + period + 1], period)
        _average(work[: count + 2], 3)
        _smooth(work[:count], for_low_pass, True, smoothed)
        for t in range(count):
            seasonal[t] = cycles[period + t] - smoothed[t]
            smoothed[t] = values[t] - seasonal[t]
        _smooth(smoothed, for_trend, True, trend)
    return seasonal, trend
