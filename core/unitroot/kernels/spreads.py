"""Regressions across the series of a group. A block is (rows, members, T)."""

import numpy as np

from unitroot.kernels.compiler import Floats, brief_kernel, helper, kernel
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.triangular import solve_coefficients
from unitroot.kernels.vectors import ROUNDING_ERROR, add_multiple, copy, dot, fill

# A series that keeps less than this share of its size, beside the others, is one of their sums.
COLLINEAR = 1e-7


@helper
def orthogonalize(columns: Floats, factor: Floats) -> int:
    """Replace each row by its residual on those before it, and fill their triangular factor.

    Returns how many rows were independent; the work stops at the first that is not.
    """
    count, length = columns.shape
    for j in range(count):
        column, explained = columns[j], 0.0
        for i in range(j):
            factor[i, j] = dot(columns[i], column) / factor[i, i]
            add_multiple(column, -factor[i, j] / factor[i, i], columns[i])
            explained += factor[i, j] ** 2
        squares = dot(column, column)
        factor[j, j] = np.sqrt(squares)
        if not squares > max(COLLINEAR**2 * explained, length * ROUNDING_ERROR**2):
            return j
    return int(count)


@brief_kernel
def first_dependent(columns: Floats, terms: int) -> tuple[int, Floats]:
    """The first row that the terms and the rows before it fit exactly, and its coefficients.

    The count of rows if there is none.
    """
    count = len(columns)
    work, factor, coefficients = columns.copy(), np.empty((count, count)), np.zeros(count)
    for j in range(count):
        remove_polynomial(work[j], terms)
    index = orthogonalize(work, factor)
    if index < count:
        solve_coefficients(factor, index, index, coefficients)
    return index, coefficients


@kernel
def regress_first(block: Floats, terms: int) -> tuple[Floats, Floats]:
    """The residuals of the first series on the others and the terms, and the others' slopes."""
    rows, members, length = block.shape
    residuals, slopes = np.empty((rows, length)), np.empty((rows, members - 1))
    work, factor = np.empty((members, length)), np.empty((members, members))
    for row in range(rows):
        for j in range(members):
            copy(block[row, (j + 1) % members], work[j])
            remove_polynomial(work[j], terms)
        if orthogonalize(work, factor) == members:
            copy(work[-1], residuals[row])
            solve_coefficients(factor, members - 1, members - 1, slopes[row])
        else:
            fill(residuals[row], np.nan)
            fill(slopes[row], np.nan)
    return residuals, slopes


@kernel
def spread_roots(block: Floats, weights: Floats, terms: int) -> Floats:
    """The slope of uₜ on uₜ₋₁, for each row's weighted sum u of its series, less the terms."""
    rows, members, length = block.shape
    spread, roots = np.empty(length), np.empty(rows)
    for row in range(rows):
        fill(spread, 0.0)
        for j in range(members):
            add_multiple(spread, weights[row, j], block[row, j])
        remove_polynomial(spread, terms)
        roots[row] = dot(spread[1:], spread) / dot(spread[:-1], spread)
    return roots
