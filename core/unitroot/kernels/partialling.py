"""Taking seasonal regressors out of every column of a regression on lags (Frisch and Waugh).

Their span must be the same whatever observation they start from, as that of dummies and waves is.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.lagged_design import Design, column_count, column_of
from unitroot.kernels.polynomials import evaluate, orthonormal_polynomial
from unitroot.kernels.triangular import absorb_row, cholesky, clear, has_full_rank
from unitroot.kernels.vectors import add_multiple, dot


@kernel
def orthonormal(regressors: Floats, count: int) -> Floats:
    """A basis for the first `count` values of each row, by modified Gram-Schmidt."""
    basis = np.empty((len(regressors), count))
    for i in range(len(basis)):
        row = basis[i]
        for t in range(count):
            row[t] = regressors[i, t]
        for j in range(i):
            add_multiple(row, -dot(row, basis[j]), basis[j])
        inverse = 1.0 / np.sqrt(dot(row, row))
        for t in range(count):
            row[t] *= inverse
    return basis


@helper
def _term(degree: int, count: int, t: int) -> float:
    return evaluate(orthonormal_polynomial(degree, count), t - (count - 1) / 2)


@helper
def _project(data: Floats, design: Design, direction: Floats, shares: Floats) -> None:
    terms, plain, lags, first = design
    for degree in range(terms):
        shares[degree] = 0.0
        for t in range(direction.size):
            shares[degree] += direction[t] * _term(degree, direction.size, t)
    for variable in range(plain):
        shares[terms + variable] = dot(direction, data[variable, first:])
    for variable in range(plain, len(data)):
        for lag in range(lags + 1):
            product = dot(direction, data[variable, first - lag :])
            shares[column_of(data, design, variable, lag)] = product


@helper
def _by_rotations(
    data: Floats, design: Design, basis: Floats, shares: Floats, factor: Floats, row: Floats
) -> bool:
    terms, plain, lags, first = design
    size, count = column_count(data, design), basis.shape[1]
    clear(factor, size)
    for t in range(count):
        for degree in range(terms):
            row[degree] = _term(degree, count, t)
        for variable in range(plain):
            row[terms + variable] = data[variable, first + t]
        for variable in range(plain, len(data)):
            for lag in range(lags + 1):
                row[column_of(data, design, variable, lag)] = data[variable, first + t - lag]
        for i in range(len(basis)):
            add_multiple(row[:size], -basis[i, t], shares[i, :size])
        absorb_row(factor, size, row)
    return has_full_rank(factor, size, count)


@helper
def factor_beside(
    data: Floats, design: Design, basis: Floats, shares: Floats, factor: Floats, scales: Floats
) -> bool:
    """Turn the cross-products in `factor` into the factor of what `basis` leaves of the columns.

    `scales` has their diagonal, and `shares` room for each column's product with the basis.
    """
    size = column_count(data, design)
    for i in range(len(basis)):
        _project(data, design, basis[i], shares[i])
        for j in range(size):
            add_multiple(factor[j, j:size], -shares[i, j], shares[i, j:size])
    if cholesky(factor, size, scales, basis.shape[1]):
        return True
    return _by_rotations(data, design, basis, shares, factor, scales)
