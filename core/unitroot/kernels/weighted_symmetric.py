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
from unitroot.kernels.vectors import as_time, copy, difference, dot, fill

# Rows of the work array: the levels and the changes in each direction, then the weights.
_WEIGHTS, _WEIGHTED = 4, 5


@helper
def _locate(direction: int, lags: int, column: int) -> tuple[int, int]:
    """Where in the work array a column starts: the level, lagged changes 1…k, then the change."""
    if column == 0:
        return 2 * direction, lags
    return 2 * direction + 1, lags - column % (lags + 1)


@helper
def _add_among_changes(
    changes: Floats, lags: int, weights: Floats, weighted: Floats, matrix: Floats
) -> None:
    """Two inner products for each gap between lags.

    The weights climb in equal steps and then stay at 1. So one lag later, a weighted sum gains a
    step times the plain sum over the climb, and loses its last term.
    """
    count, climb = weights.size, min(changes.size + 1 - 2 * lags, weights.size)
    for t in range(count):
        weighted[t] = weights[t] * changes[lags + t]
    for gap in range(lags + 1):
        product = dot(weighted, changes[lags - gap :])
        plain = dot(changes[lags : lags + climb], changes[lags - gap :])
        matrix[gap if gap else lags + 1, lags + 1] += product
        for lag in range(1, lags - gap + 1):
            left, right = changes[lags - lag :], changes[lags - lag - gap :]
            plain += left[0] * right[0] - left[climb] * right[climb]
            product += weights[0] * plain - left[count] * right[count]
            matrix[lag, lag + gap] += product


@helper
def _factorize(work: Floats, lags: int, factor: Floats, scratch: Floats) -> bool:
    size, count = lags + 2, work.shape[1] - 1 - lags
    weights, weighted = work[_WEIGHTS, :count], work[_WEIGHTED, :count]
    # The weight of a reversed row, 1 − wₜ₊₁, is the forward weight of its mirror image.
    step = 1.0 / (work.shape[1] - 2 * lags)
    for t in range(count):
        weights[t] = min(1.0, as_time(t + 1) * step)
    clear(factor, size)
    for direction in range(2):
        levels = work[2 * direction, lags:]
        for t in range(count):
            weighted[t] = weights[t] * levels[t]
        for j in range(size):
            source, start = _locate(direction, lags, j)
            factor[0, j] += dot(weighted, work[source, start:])
        _add_among_changes(work[2 * direction + 1, :-1], lags, weights, weighted, factor)
    # Rounding error in one lag's products comes from the ends of all the others.
    scale = 0.0
    for j in range(1, size):
        scale = max(scale, factor[j, j])
    fill(scratch[:size], scale)
    scratch[0] = factor[0, 0]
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
