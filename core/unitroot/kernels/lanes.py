"""The lag search of many short series at once.

One small Cholesky factor is a chain of short loops, which vector instructions cannot help. Here
the matrices of many series lie side by side along the last axis, and each step treats them all.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import NO_EXTRAS, best_lag, load, search_lags
from unitroot.kernels.lagged_design import cross_products
from unitroot.kernels.triangular import smallest_pivot

_LANES = 64
# With fewer series or lags there is little to gain, and with more lags the cache overflows.
_FEWEST_ROWS, _FEWEST_LAGS, _MOST_LAGS = 32, 6, 30
_UNSURE = -1


@helper
def cholesky_in_lanes(matrices: Floats, count: int, inverses: Floats) -> None:
    """Factor the first `count` lanes in place, whatever their pivots."""
    # Unsigned indices spare numba its check for negative ones.
    size, lanes, m = np.uint64(len(matrices)), np.uint64(count), matrices
    one, two, three, four = np.uint64(1), np.uint64(2), np.uint64(3), np.uint64(4)
    for i in range(size):
        for c in range(i, size):
            whole = i - i % four
            for j in range(np.uint64(0), whole, four):
                for lane in range(lanes):
                    m[i, c, lane] -= (
                        m[j, i, lane] * m[j, c, lane]
                        + m[j + one, i, lane] * m[j + one, c, lane]
                        + m[j + two, i, lane] * m[j + two, c, lane]
                        + m[j + three, i, lane] * m[j + three, c, lane]
                    )
            for j in range(whole, i):
                for lane in range(lanes):
                    m[i, c, lane] -= m[j, i, lane] * m[j, c, lane]
            if c == i:
                for lane in range(lanes):
                    inverses[lane] = 1.0 / np.sqrt(m[i, i, lane])
            for lane in range(lanes):
                m[i, c, lane] *= inverses[lane]


@helper
def _kept_its_digits(factor: Floats, scales: Floats, rows: int) -> bool:
    sound = True
    for j in range(len(factor)):
        sound &= factor[j, j] ** 2 > smallest_pivot(scales[j], rows)
    return sound


@kernel
def _search(block: Floats, terms: int, search: tuple[int, int, int], extras: Floats) -> Integers:
    rows, length = block.shape
    most = search[2]
    size, used = terms + most + 2, length - 1 - most
    data, matrices = np.empty((2, length - 1)), np.empty((size, size, _LANES))
    scales, scratch = np.empty((_LANES, size)), np.empty(max(size, _LANES))
    chosen = np.empty(rows, np.int64)
    for start in range(0, rows, _LANES):
        count = min(_LANES, rows - start)
        for lane in range(count):
            load(block, extras, start + lane, data)
            cross_products(data, (terms, 1, most, most), matrices[:, :, lane], scales[lane])
        cholesky_in_lanes(matrices, count, scratch)
        for lane in range(count):
            factor, lag = matrices[:, :, lane], _UNSURE
            if _kept_its_digits(factor, scales[lane], used):
                lag = best_lag(factor, terms, size, used, search, scratch)
            chosen[start + lane] = lag
    return chosen


def suits_lanes(block: Floats, most_lags: int) -> bool:
    return len(block) >= _FEWEST_ROWS and _FEWEST_LAGS <= most_lags <= _MOST_LAGS


def search_in_lanes(block: Floats, terms: int, search: tuple[int, int, int]) -> Integers:
    """As `search_lags` without extra columns, which takes over the nearly collinear series."""
    chosen = _search(block, terms, search, NO_EXTRAS)
    if (unsure := chosen == _UNSURE).any():
        chosen[unsure] = search_lags(block[unsure], terms, search, NO_EXTRAS, 0)
    return chosen
