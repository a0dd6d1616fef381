"""One weighted fit to the forward and the time-reversed Dickey-Fuller regressions."""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import longest
from unitroot.kernels.triangular import (
    absorb_row,
    cholesky,
    clear,
    has_full_rank,
    inverse_row,
    solve_coefficients,
)
from unitroot.kernels.vectors import copy, difference, dot

# Rows of the work array: the levels and the changes in each direction, then the weights.
_WEIGHTS, _WEIGHTED = 4, 5


@helper
def _locate(direction: int, lags: int, column: int) -> tuple[int, int]:
    """Where in the work array a column starts: the level, lagged changes 1…k, then the change."""
    if column == 0:
        return 2 * direction, lags
    return 2 * direction + 1, lags - column % (lags + 1)


@helper
def _factorize(work: Floats, lags: int, factor: Floats, scratch: Floats) -> bool:
    size, count = lags + 2, work.shape[1] - 1 - lags
    weights, weighted = work[_WEIGHTS, :count], work[_WEIGHTED, :count]
    # The weight of a reversed row, 1 − wₜ₊₁, is the forward weight of its mirror image.
    step = 1.0 / (work.shape[1] - 2 * lags)
    for t in range(count):
        weights[t] = min(1.0, (t + 1) * step)
    clear(factor, size)
    for direction in range(2):
        for i in range(size):
            source, start = _locate(direction, lags, i)
            values = work[source, start:]
            for t in range(count):
                weighted[t] = weights[t] * values[t]
            for j in range(i, size):
                source, start = _locate(direction, lags, j)
                factor[i, j] += dot(weighted, work[source, start:])
    for j in range(size):
        scratch[j] = factor[j, j]
    if cholesky(factor, size, scratch, count):
        return True
    clear(factor, size)
    for direction in range(2):
        for t in range(count):
            for j in range(size):
                source, start = _locate(direction, lags, j)
                scratch[j] = np.sqrt(weights[t]) * work[source, start + t]
            absorb_row(factor, size, scratch)
    return has_full_rank(factor, size, count)


@kernel
def weighted_symmetric_fit(block: Floats, terms: int, lags: Integers) -> Floats:
    """tau and γ (one a row) for series from which `terms` have been removed already."""
    rows, length = block.shape
    room = longest(lags) + 2
    work, factor, scratch = np.empty((6, length)), np.empty((room, room)), np.empty(room)
    result = np.empty((2, rows))
    for row in range(rows):
        lag = lags[row]
        copy(block[row], work[0])
        for t in range(length):
            work[2, t] = work[0, length - 1 - t]
        difference(work[0], work[1, :-1])
        difference(work[2], work[3, :-1])
        if lag < 0 or not _factorize(work, lag, factor, scratch):
            result[0, row] = result[1, row] = np.nan
            continue
        variance = factor[lag + 1, lag + 1] ** 2 / (length - lag - 1 - terms)
        error = np.sqrt(variance * inverse_row(factor, lag + 1, 0, scratch))
        solve_coefficients(factor, lag + 1, lag + 1, scratch)
        result[0, row], result[1, row] = scratch[0] / error, scratch[0]
    return result
