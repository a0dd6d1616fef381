"""The ADF regression, with its lag search, on many overlapping windows of a series.

Running sums of each product give a window's cross-products as the difference of two entries, so
moving on costs the same at any length. The sums start afresh about once a window, which keeps
rounding error from building up. A window that loses digits all the same is left as NaN, for the
usual regression to take over.

Row t has the response Δyₜ = yₜ₊₁ − yₜ. A factor's columns are the powers of t, yₜ, the lags of Δy
and the response, as in `lagged_design`.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import best_lag
from unitroot.kernels.lanes import cholesky_in_lanes
from unitroot.kernels.triangular import cholesky, inverse_row, smallest_pivot, solve_coefficients
from unitroot.kernels.vectors import ROUNDING_ERROR

_LANES = 32
_UNIT_SUM = 1e-6
# Smaller sums of squares are near the floats that have fewer digits.
_TINY = 1e-200


@helper
def _fill_columns(y: Floats, terms: int, most: int, columns: Floats, noise: Floats) -> None:
    """The plain variables, then Δy after `most` zeros. `noise[t]` is the square of what counts as
    rounding error up to row t."""
    origin, largest = y[0] if terms else 0.0, abs(y[0])
    for t in range(most):
        columns[terms + 1, t] = 0.0
    for t in range(len(y) - 1):
        power = 1.0
        for degree in range(terms):
            columns[degree, t] = power
            power *= t
        columns[terms, t], columns[terms + 1, most + t] = y[t] - origin, y[t + 1] - y[t]
        largest = max(largest, abs(y[t + 1]))
        noise[t] = max((4 * ROUNDING_ERROR * largest) ** 2, _TINY)


@helper
def _sum_products(columns: Floats, count: int, most: int, sums: Floats) -> None:
    """`sums[t, a, j]` adds up, over the rows before t, variable a times Δy at lag j, and for
    j > `most` times plain variable j − `most` − 1. The last variable is Δy itself."""
    plain = len(columns) - 1
    changes = columns[plain]
    for a in range(plain + 1):
        for j in range(most + 1 + plain):
            sums[0, a, j] = 0.0
    for t in range(count):
        for a in range(plain + 1):
            value = columns[a, t] if a < plain else changes[most + t]
            before, after = sums[t, a], sums[t + 1, a]
            for j in range(np.uint64(most + 1)):
                after[j] = before[j] + value * changes[np.uint64(most + t) - j]
            for b in range(plain):
                after[most + 1 + b] = before[most + 1 + b] + value * columns[b, t]


@helper
def _cross_products(
    sums: Floats, start: int, end: int, lags: int, matrix: Floats, scales: Floats
) -> None:
    """Those of rows `start` to `end` − 1. A column's scale is its whole running sum, whose
    rounding error the difference keeps."""
    plain = sums.shape[1] - 1
    beside, response = sums.shape[2] - plain, plain + lags
    for a in range(plain):
        upper, lower = sums[end, a], sums[start, a]
        for b in range(a, plain):
            matrix[a, b] = upper[beside + b] - lower[beside + b]
        for lag in range(1, lags + 1):
            matrix[a, plain + lag - 1] = upper[lag] - lower[lag]
        matrix[a, response], scales[a] = upper[0] - lower[0], upper[beside + a]
    for lag in range(1, lags + 1):
        upper, lower, row = sums[end - lag, plain], sums[start - lag, plain], plain + lag - 1
        for gap in range(np.uint64(lags - lag + 1)):
            matrix[row, np.uint64(row) + gap] = upper[gap] - lower[gap]
        matrix[row, response] = sums[end, plain, lag] - sums[start, plain, lag]
        scales[row] = sums[end, plain, 0]
    matrix[response, response] = sums[end, plain, 0] - sums[start, plain, 0]
    scales[response] = sums[end, plain, 0]


@helper
def _is_sound(factor: Floats, size: int, terms: int, scales: Floats, noise: float) -> bool:
    sound = True
    for j in range(size):
        least = max(smallest_pivot(scales[j], 0), noise if j >= terms else 0.0)
        sound &= factor[j, j] ** 2 > least
    return sound


@helper
def _statistics(
    factor: Floats, terms: int, lags: int, rows: int, scratch: Floats
) -> tuple[float, float]:
    """`tau` and `rho`."""
    regressors = terms + 1 + lags
    variance = factor[regressors, regressors] ** 2 / (rows - regressors)
    error = np.sqrt(variance * inverse_row(factor, regressors, terms, scratch))
    solve_coefficients(factor, regressors, regressors, scratch)
    gamma, rest = scratch[terms], 1.0
    for j in range(terms + 1, regressors):
        rest -= scratch[j]
    return gamma / error, rows * gamma / rest if abs(rest) > _UNIT_SUM else np.nan


def sums_a_row(terms: int, most: int) -> int:
    """The kernel holds this many running sums for each row of two windows."""
    return (terms + 2) * (most + terms + 2)


@kernel
def rolling_adf(
    block: Floats, terms: int, search: tuple[int, int, int], firsts: Integers, lengths: Integers
) -> Floats:
    """`tau`, `rho` and the lags, each as (rows, windows). Neither `firsts` nor `lengths` falls."""
    _, least, most = search
    size, span = terms + most + 2, 2 * lengths[-1]
    columns, noise = np.empty((terms + 2, span + most)), np.empty(span)
    sums = np.empty((span, terms + 2, size))
    matrices, scales = np.ones((size, size, _LANES)), np.empty((_LANES, size))
    factor, scratch = np.empty((size, size)), np.empty(max(size, _LANES))
    found = np.empty((3, len(block), len(firsts)))
    for row in range(len(block)):
        begun = 0
        while begun < len(firsts):
            origin, stop = firsts[begun], begun + 1
            while stop < len(firsts) and firsts[stop] - origin < lengths[begun]:
                stop += 1
            y = block[row, origin : firsts[stop - 1] + lengths[stop - 1]]
            _fill_columns(y, terms, most, columns, noise)
            _sum_products(columns, len(y) - 1, most, sums)
            for window in range(begun, stop):
                lane, lags = (window - begun) % _LANES, most
                if least < most and lane == 0:
                    for ahead in range(min(_LANES, stop - window)):
                        start = firsts[window + ahead] - origin
                        end, matrix = start + lengths[window + ahead] - 1, matrices[:, :, ahead]
                        _cross_products(sums, start + most, end, most, matrix, scales[ahead])
                    cholesky_in_lanes(matrices, min(_LANES, stop - window), scratch)
                start = firsts[window] - origin
                end = start + lengths[window] - 1
                floor, sound = (end - start) * noise[end - 1], True
                if least < most:
                    searched = matrices[:, :, lane]
                    sound = _is_sound(searched, size, terms, scales[lane], floor)
                    lags = best_lag(searched, terms, size, end - start - most, search, scratch)
                _cross_products(sums, start + lags, end, lags, factor, scratch)
                sound = sound and cholesky(factor, terms + lags + 2, scratch, 0)
                tau = rho = np.nan
                if sound and _is_sound(factor, terms + lags + 2, terms, scratch, floor):
                    tau, rho = _statistics(factor, terms, lags, end - start - lags, scratch)
                found[0, row, window], found[1, row, window] = tau, rho
                found[2, row, window] = lags
            begun = stop
    return found
