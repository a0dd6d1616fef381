"""Dickey-Fuller t-ratios, with a constant, on every window of a series.

Each start keeps its own fit and takes in one observation at a time by rotations without square
roots (Gentleman 1973), so no digits are lost however far an explosive stretch carries the series.
The innermost loops run across the starts, which lets them vectorise.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.vectors import ROUNDING_ERROR, fill

# Stands for an empty sum of squares, so that the first rotation divides by no zero.
_NOTHING = 1e-60
_NOISE = ROUNDING_ERROR**2
# Starts fitted side by side. Fewer are taken if their factors would hold more values than this.
_LANES, _MOST_VALUES = 128, 2**19
_VECTOR = 8
_MAGNITUDE_BITS = 0x7FFF_FFFF_FFFF_FFFF


@helper
def _largest(values: Floats, count: int, scratch: Floats) -> float:
    """The largest of the first values. Integer maxima vectorise, so compare the bit patterns."""
    bits, best = values.view(np.int64), -_MAGNITUDE_BITS
    for lane in range(count):
        best = max(best, bits[lane] ^ ((bits[lane] >> 63) & _MAGNITUDE_BITS))
    scratch.view(np.int64)[0] = best ^ ((best >> 63) & _MAGNITUDE_BITS)
    return float(scratch[0])


@helper
def _take_in(values: Floats, shares: Floats, means: Floats, factor: Floats, work: Floats) -> None:
    """Add one observation to each fit. `factor` has D on its diagonal and U above, for U′DU."""
    size, lanes = len(values), len(shares)
    weight, kept, gain = work[size], work[size + 1], work[size + 2]
    for j in range(size):
        value, mean, centred = values[j], means[j], work[j]
        for lane in range(lanes):
            centred[lane] = value - mean[lane]
            mean[lane] += shares[lane] * centred[lane]
    for lane in range(lanes):
        weight[lane] = 1.0 - shares[lane]
    for j in range(size - 1):
        pivots, own = factor[j, j], work[j]
        for lane in range(lanes):
            before, weighted = pivots[lane], weight[lane] * own[lane]
            pivots[lane] = before + weighted * own[lane]
            inverse = 1.0 / pivots[lane]
            kept[lane], gain[lane] = before * inverse, weighted * inverse
            weight[lane] *= before * inverse
        for column in range(j + 1, size):
            slopes, other = factor[j, column], work[column]
            for lane in range(lanes):
                slope, value = slopes[lane], other[lane]
                slopes[lane] = kept[lane] * slope + gain[lane] * value
                other[lane] = value - slope * own[lane]
    rss, error = factor[size - 1, size - 1], work[size - 1]
    for lane in range(lanes):
        rss[lane] += weight[lane] * error[lane] * error[lane]


@helper
def _score(counts: Floats, factor: Floats, scores: Floats) -> None:
    """τ·|τ| of the last regressor, or −∞ for a window that is singular or fitted exactly."""
    size = factor.shape[1]
    level, last = size - 2, size - 1
    slope, spread, rss = factor[level, last], factor[level, level], factor[last, last]
    for lane in range(len(counts)):
        score = slope[lane] * abs(slope[lane]) * spread[lane] * (counts[lane] - size) / rss[lane]
        scores[lane] = score if min(spread[lane], rss[lane]) > counts[lane] * _NOISE else -np.inf
    for j in range(level):
        pivots = factor[j, j]
        for lane in range(len(counts)):
            scores[lane] = scores[lane] if pivots[lane] > counts[lane] * _NOISE else -np.inf


@helper
def _scan(
    y: Floats, window: int, starts: int, rows: Floats, room: tuple[Floats, ...], best: Floats
) -> None:
    """The windows that start at one of the first `starts` values of y."""
    factor, work, values = room
    size, width = len(values), factor.shape[2]
    lags, means, scores = size - 2, factor[size], work[size + 3]
    for i in range(size):
        fill(means[i], 0.0)
        for j in range(i, size):
            fill(factor[i, j], _NOTHING if i == j else 0.0)
    for t in range(lags + 1, len(y)):
        at, complete = rows.shape[1] - width - (t - lags), min(starts, t - window + 2)
        for lag in range(lags):
            values[lag] = y[t - 1 - lag] - y[t - 2 - lag]
        values[lags], values[lags + 1] = y[t - 1], y[t] - y[t - 1]
        _take_in(values, rows[1, at : at + width], means, factor, work)
        if complete > 0:
            _score(rows[0, at : at + width], factor, scores)
            end = t - window + 1
            best[end] = max(best[end], _largest(scores, complete, values))


@helper
def _scan_without_lags(
    y: Floats, window: int, starts: int, rows: Floats, room: tuple[Floats, ...], best: Floats
) -> None:
    """`_scan` in one loop with one division, for the usual case and the longest tables."""
    _, work, scratch = room
    width = work.shape[1]
    levels, changes, spreads, slopes, squares = work[0], work[1], work[2], work[3], work[4]
    scores = work[5]
    for lane in range(width):
        levels[lane] = changes[lane] = slopes[lane] = 0.0
        spreads[lane] = squares[lane] = _NOTHING
    for t in range(1, len(y)):
        at, level, change = rows.shape[1] - width - t, y[t - 1], y[t] - y[t - 1]
        counts, shares = rows[0, at:], rows[1, at:]
        for lane in range(min(width, _VECTOR * (1 + min(t, starts - 1) // _VECTOR))):
            count, share = counts[lane], shares[lane]
            x, d, weight = level - levels[lane], change - changes[lane], 1.0 - share
            before, error = spreads[lane], d - slopes[lane] * x
            spread = before + weight * x * x
            product = squares[lane] * spread + weight * before * error * error
            inverse = 1.0 / (spread * product)
            moment = before * slopes[lane] + weight * x * d
            rss = product * product * inverse
            levels[lane] += share * x
            changes[lane] += share * d
            spreads[lane], slopes[lane], squares[lane] = spread, moment * product * inverse, rss
            score = moment * abs(moment) * spread * inverse * (count - 2)
            scores[lane] = score if min(spread, rss) > count * _NOISE else -np.inf
        complete = min(starts, t - window + 2)
        if complete > 0:
            end = t - window + 1
            best[end] = max(best[end], _largest(scores, complete, scratch))


@kernel
def scan_windows(
    block: Floats, lags: int, window: int, starts: tuple[int, int], scores: Floats
) -> None:
    """Raise `scores[row, i]` to the largest τ·|τ| of the windows that end at index
    `window` − 1 + i and start in the range `starts`."""
    size, count = lags + 2, starts[1] - starts[0]
    width = min(_LANES, max(1, _MOST_VALUES // size**2))
    width = 1 if count == 1 else min(width, _VECTOR * (1 + (count - 1) // _VECTOR))
    # Each window's count of rows and its inverse. They run down, since later starts have fewer.
    # A start not yet reached has one row, which only resets its means.
    rows = np.ones((2, block.shape[1] + width))
    for at in range(block.shape[1]):
        rows[0, at] = block.shape[1] - at
        rows[1, at] = 1.0 / rows[0, at]
    room = (np.empty((size + 1, size, width)), np.empty((size + 4, width)), np.empty(size))
    for row in range(len(block)):
        for first in range(starts[0], starts[1], width):
            y, best, lanes = block[row, first:], scores[row, first:], min(width, starts[1] - first)
            if lags:
                _scan(y, window, lanes, rows, room, best)
            else:
                _scan_without_lags(y, window, lanes, rows, room, best)
