"""Upper-triangular factors R of a regression's columns, with R′R their cross-products."""

import numpy as np

from unitroot.kernels.compiler import Floats, helper
from unitroot.kernels.vectors import ROUNDING_ERROR

# Cross-products square the condition number: a pivot this small has lost half its digits.
_SMALLEST_PIVOT = 1e-7


@helper
def smallest_pivot(scale: float, rows: int) -> float:
    return max(_SMALLEST_PIVOT * scale, rows * ROUNDING_ERROR**2)


@helper
def cholesky(matrix: Floats, size: int, scales: Floats, rows: int) -> bool:
    """Factor the upper triangle in place. False if a pivot collapses against its column's scale."""
    # Unsigned indices spare numba its check for negative ones.
    one, end = np.uint64(1), np.uint64(size)
    for j in range(end):
        pivot = matrix[j, j]
        if not pivot > smallest_pivot(scales[j], rows):
            return False
        inverse = 1.0 / np.sqrt(pivot)
        for column in range(j, end):
            matrix[j, column] *= inverse
        for i in range(j + one, end):
            multiple = matrix[j, i]
            for column in range(i, end):
                matrix[i, column] -= multiple * matrix[j, column]
    return True


@helper
def clear(factor: Floats, size: int) -> None:
    for i in range(size):
        for j in range(i, size):
            factor[i, j] = 0.0


@helper
def absorb_row(factor: Floats, size: int, row: Floats) -> None:
    """Add one observation to a QR factor by Givens rotations, destroying `row`."""
    for j in range(size):
        if row[j] == 0.0:
            continue
        length = np.sqrt(factor[j, j] ** 2 + row[j] ** 2)
        cosine, sine = factor[j, j] / length, row[j] / length
        upper, lower = factor[j, j:size], row[j:size]
        for column in range(upper.size):
            above, below = upper[column], lower[column]
            upper[column] = cosine * above + sine * below
            lower[column] = cosine * below - sine * above


@helper
def has_full_rank(factor: Floats, size: int, rows: int) -> bool:
    """Whether each column adds more than rounding error to those before it."""
    noise = np.sqrt(rows) * ROUNDING_ERROR
    for j in range(size):  # noqa: SIM110 (numba compiles no generator expressions)
        if not factor[j, j] > noise:
            return False
    return True


@helper
def solve_coefficients(factor: Floats, size: int, response: int, result: Floats) -> None:
    """The coefficients of column `response` on the first `size` columns."""
    for i in range(size - 1, -1, -1):
        value = factor[i, response]
        for j in range(i + 1, size):
            value -= factor[i, j] * result[j]
        result[i] = value / factor[i, i]


@helper
def inverse_row(factor: Floats, size: int, index: int, result: Floats) -> float:
    """Row `index` of R⁻¹. Returns its sum of squares: that coefficient's variance over s²."""
    squares = 0.0
    for j in range(size):
        value = 1.0 if j == index else 0.0
        for i in range(index, j):
            value -= result[i] * factor[i, j]
        result[j] = value / factor[j, j]
        squares += result[j] ** 2
    return squares
