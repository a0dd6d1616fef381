"""The least Lee-Strazicich t-ratio over one or two break dates, in `score_fits`' notation."""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import longest
from unitroot.kernels.score_fits import (
    SMALLEST_PIVOT,
    Model,
    cross_products,
    near_edges,
    partial_out_dummies,
    running_sums,
    score_pairs,
    score_without_lags,
)
from unitroot.kernels.triangular import absorb_row, clear, has_full_rank
from unitroot.kernels.vectors import ROUNDING_ERROR, fill

# Pairs fitted side by side. Fewer are taken if their matrices would hold more values than this.
_LANES, _MOST_VALUES = 128, 2**19
# Only pairs that hold the date of a huge break should need a slow refit: a few for each value.
_REFITS_PER_VALUE = 8


@kernel
def _refit(model: Model, x: Floats, b1: int, b2: int) -> float:
    """The score of one pair by rotations: ∞ if it is singular, NaN if it is fitted exactly."""
    length, k, first, slopes = model
    edges, terms, u = (0, b1, b2, length), 3 - first if slopes else 1, np.zeros(length + 1)
    pooled = -(x[b1 + 1] + x[b2 + 1]) / (length - 3 + first)
    for a in range(first, 3):
        mean = 0.0
        for t in range(edges[a] + 2, edges[a + 1] + 1):
            mean += x[t] / (edges[a + 1] - edges[a] - 1)
        for t in range(edges[a] + 2, edges[a + 1] + 1):
            u[t] = x[t] - (mean if slopes else pooled)
    size, partial = terms + k + 2, 0.0
    factor, row = np.empty((size, size)), np.empty(size)
    clear(factor, size)
    for t in range(2, length + 1):
        if t >= k + 2 and t - 1 != b1 and t - 1 != b2:
            fill(row, 0.0)
            row[(t > b1) + (t > b2) - first if slopes else 0] = 1.0
            for lag in range(k):
                row[terms + lag] = u[t - 1 - lag]
            row[size - 2], row[size - 1] = partial, u[t]
            absorb_row(factor, size, row)
        partial += u[t]
    if not has_full_rank(factor, size, length):
        return np.inf if factor[-1, -1] > np.sqrt(length) * ROUNDING_ERROR else np.nan
    ratio = factor[size - 2, size - 1] / factor[size - 1, size - 1]
    return float(ratio * abs(ratio))


@helper
def _next_pairs(edges: Integers, pair: tuple[int, int], last: tuple[int, int], gap: int) -> int:
    """Lay out the pairs from `pair` on, and count them. Spare lanes repeat the first."""
    (b1, b2), count = pair, 0
    for lane in range(edges.shape[1]):
        if b2 > last[1]:
            b1, b2 = b1 + 1, b1 + 1 + gap
        is_pair = b1 <= last[0] and b2 <= last[1]
        edges[1, lane], edges[2, lane] = (b1, b2) if is_pair else pair
        b2, count = b2 + 1, count + is_pair
    return count


@kernel
def search_score_breaks(
    block: Floats, lags: Integers, breaks: int, slopes: bool, dates: tuple[int, int, int]
) -> Floats:
    """τ, b₁ and b₂ (one a row) at the best dates. τ is ∞ if none is usable, NaN for an exact fit.

    `dates` are the first and last to try for the earlier break, and the last for the later.
    """
    rows, length = block.shape
    room, first, gap = longest(lags) + 3, 2 - breaks, 2 + slopes
    width = max(1, min(_LANES, _MOST_VALUES // room**2, 32 * (1 + length**breaks // 40)))
    x, running = np.empty(length + 2), np.empty((4, length + 2 * room))
    products, edges = np.empty(room), np.empty((4, width), np.int64)
    near, means = np.empty((2, 4, 2 * room, width)), np.empty((5, width))
    matrix, work = np.empty((room, room, width)), np.empty((3, room, width))
    result = np.empty((3, rows))
    for lane in range(width):
        edges[0, lane], edges[3, lane] = 0, length
    for row in range(rows):
        k = max(lags[row], 0)
        model = (length, k, first, slopes)
        running_sums(block[row], k, x, running, products)
        floors = (SMALLEST_PIVOT * products[0], SMALLEST_PIVOT * running[3, length])
        # At dates outside these, a dummy is zero or repeats another.
        low, high = max(dates[0], k + 1 + slopes), min(dates[2], length - 1 - slopes)
        pair, last = (low, low + gap), (min(dates[1], high - gap), high)
        if breaks == 1:
            pair, last = (0, low), (0, min(dates[1], high))
        best, best_pair, refits = np.inf if lags[row] >= 0 else np.nan, pair, 0
        while not np.isnan(best) and pair[0] <= last[0] and pair[1] <= last[1]:
            if k:
                count = _next_pairs(edges, pair, last, gap)
                near_edges(model, edges, running[0], near, means)
                cross_products(model, products, near, means, matrix, work)
                partial_out_dummies(model, edges, running, near, means, matrix, work)
                score_pairs(k, matrix, floors, work[0])
            else:
                count = min(width, last[1] - pair[1] + 1)
                for lane in range(count):
                    edges[1, lane], edges[2, lane] = pair[0], pair[1] + lane
                score_without_lags(model, pair, running, products[0], work[0, 0, :count])
            for lane in range(count):
                score = work[0, 0, lane]
                if score >= best:
                    continue
                if np.isnan(score) and (refits := refits + 1) <= _REFITS_PER_VALUE * length:
                    score = _refit(model, x, edges[1, lane], edges[2, lane])
                if not score >= best:
                    best, best_pair = score, (edges[1, lane], edges[2, lane])
                if np.isnan(best):
                    break
            b1, b2 = edges[1, count - 1], edges[2, count - 1]
            pair = (b1, b2 + 1) if b2 < last[1] else (b1 + 1, b1 + 1 + gap)
        freedom = length - 2 * k - 3 - breaks * (1 + slopes)
        result[0, row] = np.sign(best) * np.sqrt(abs(best) * freedom)
        result[1, row], result[2, row] = best_pair
    return result
