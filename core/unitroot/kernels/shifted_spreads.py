"""Regressions of the first series on the others, in which the relation shifts once.

A block is (rows, members, T), and a date counts the observations before the shift. `shifting` is
how many coefficients change: 1 for the constant alone, or `members` for every slope too.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.polynomials import orthonormal_polynomial, remove_polynomial
from unitroot.kernels.spreads import orthogonalize
from unitroot.kernels.triangular import solve_coefficients
from unitroot.kernels.vectors import copy, dot, fill, total

# A dummy with less than this share of its square left lies in the other regressors' span.
SINGULAR = 1e-10


@helper
def orthonormal_basis(series: Floats, terms: int, basis: Floats, factor: Floats) -> bool:
    """Rows of unit length: the constant, any trend, the other series, and what all of these leave
    of the first. False if the series are collinear."""
    members, length = series.shape
    fill(basis[0], 1.0 / np.sqrt(length))
    if terms > 1:
        slope = orthonormal_polynomial(1, length)[1]
        for t in range(length):
            basis[1, t] = slope * (t - (length - 1) / 2)
    for j in range(members):
        copy(series[(j + 1) % members], basis[terms + j])
        remove_polynomial(basis[terms + j], terms)
    if orthogonalize(basis[terms:], factor) < members:
        return False
    for j in range(members):
        column, inverse = basis[terms + j], 1.0 / factor[j, j]
        for t in range(length):
            column[t] *= inverse
    return True


@kernel
def regress_with_shift(
    block: Floats, terms: int, shifting: int, dates: Integers
) -> tuple[Floats, Floats, Floats]:
    """Each row's residuals at its date; its weights (2, members) after the shift and before it,
    with 1 for the first series; and the change in the constant. A negative date gives NaN."""
    rows, members, length = block.shape
    others = members - 1
    size = others + shifting
    work, factor = np.empty((size + 1, length)), np.empty((size + 1, size + 1))
    slopes, means = np.empty(size), np.empty(members)
    residuals, weights = np.empty((rows, length)), np.full((rows, 2, members), np.nan)
    shifts = np.full(rows, np.nan)
    for row in range(rows):
        date = max(dates[row], 0)
        copy(block[row, 0], work[size])
        fill(work[others], 1.0)
        for j in range(1, members):
            copy(block[row, j], work[j - 1])
        for j in range(1, shifting):
            means[j] = total(block[row, j]) / length
            for t in range(length):
                work[others + j, t] = block[row, j, t] - means[j]
        for j in range(others, size):
            fill(work[j, :date], 0.0)
        for j in range(size + 1):
            remove_polynomial(work[j], terms)
        if orthogonalize(work, factor) <= size:
            fill(residuals[row], np.nan)
            continue
        copy(work[size], residuals[row])
        solve_coefficients(factor, size, size, slopes)
        weights[row, 0, 0], weights[row, 1, 0], shifts[row] = 1.0, 1.0, slopes[others]
        for j in range(1, members):
            weights[row, 0, j] = weights[row, 1, j] = -slopes[j - 1]
        for j in range(1, shifting):
            weights[row, 0, j] -= slopes[others + j]
            shifts[row] -= slopes[others + j] * means[j]
    return residuals, weights, shifts


@kernel
def best_step(series: Floats, terms: int, dates: tuple[int, int]) -> tuple[int, float]:
    """For one group, the date at which a shift in the constant fits best, and the Durbin-Watson
    ratio of the residuals there. The date is −1 if there is none."""
    members, length = series.shape
    last = terms + members - 1
    basis, factor = np.empty((last + 1, length)), np.empty((members, members))
    sums, kept = np.zeros(last + 1), np.zeros(last + 1)
    best, most, step = -1, 0.0, 0.0
    for date in range(1, dates[1] + 1 if orthonormal_basis(series, terms, basis, factor) else 0):
        unexplained = float(date)
        for j in range(last + 1):
            sums[j] += basis[j, date - 1]
        for j in range(last):
            unexplained -= sums[j] ** 2
        is_allowed = date >= dates[0] and unexplained > SINGULAR * date
        if is_allowed and sums[last] ** 2 > most * unexplained:
            best, most, step = date, sums[last] ** 2 / unexplained, sums[last] / unexplained
            copy(sums, kept)
    spread = basis[last]
    for j in range(last):
        for t in range(length):
            spread[t] += step * kept[j] * basis[j, t]
    for t in range(best):
        spread[t] -= step
    changes = 0.0
    for t in range(1, length):
        changes += (spread[t] - spread[t - 1]) ** 2
    return best, changes / dot(spread, spread)
