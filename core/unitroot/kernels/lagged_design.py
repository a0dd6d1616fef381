"""The triangular factor of a regression on lags, in O(TK) time and O(K²) memory.

`data` holds one variable a row. The first `plain` rows enter as they are; the others are the
responses, and enter at lags 1…K too. Observations run from index `first` to the end. The
factor's columns are: the orthonormal deterministic terms, the plain variables, each lag of the
responses in turn, and the responses.
"""

from unitroot.kernels.compiler import Floats, helper
from unitroot.kernels.polynomials import (
    evaluate,
    orthonormal_polynomial,
    project,
    slide_back,
    time_moments,
)
from unitroot.kernels.triangular import absorb_row, cholesky, clear, has_full_rank
from unitroot.kernels.vectors import dot

# (terms, plain, lags, first)
Design = tuple[int, int, int, int]


@helper
def column_count(data: Floats, design: Design) -> int:
    terms, plain, lags, _ = design
    return terms + plain + (len(data) - plain) * (lags + 1)


@helper
def _column(data: Floats, design: Design, variable: int, lag: int) -> int:
    terms, plain, lags, _ = design
    return terms + variable + (len(data) - plain) * (lag - 1 if lag else lags)


@helper
def _put(matrix: Floats, i: int, j: int, value: float) -> None:
    matrix[min(i, j), max(i, j)] = value


@helper
def _cross_with_terms(data: Floats, design: Design, matrix: Floats) -> None:
    terms, plain, lags, first = design
    end = data.shape[1]
    for degree in range(terms):
        for other in range(degree, terms):
            matrix[degree, other] = 1.0 if other == degree else 0.0
    for variable in range(data.shape[0] if terms else 0):
        values = data[variable]
        unlagged = time_moments(values[first:], terms)
        for degree in range(terms):
            polynomial, moments = orthonormal_polynomial(degree, end - first), unlagged
            if variable < plain:
                matrix[degree, terms + variable] = project(polynomial, moments)
                continue
            for lag in range(lags + 1):
                if lag:
                    moments = slide_back(
                        moments, end - first, values[first - lag], values[end - lag]
                    )
                matrix[degree, _column(data, design, variable, lag)] = project(polynomial, moments)


@helper
def _cross_among_lags(data: Floats, design: Design, matrix: Floats) -> None:
    """One inner product for each gap between lags; the rest add and drop end terms."""
    _, plain, lags, first = design
    end = data.shape[1]
    for a in range(plain, data.shape[0]):
        for b in range(plain, data.shape[0]):
            left, right = data[a], data[b]
            for gap in range(0 if a <= b else 1, lags + 1):
                product = dot(left[first:], right[first - gap :])
                for lag in range(lags - gap + 1):
                    if lag:
                        product += left[first - lag] * right[first - lag - gap]
                        product -= left[end - lag] * right[end - lag - gap]
                    i, j = _column(data, design, a, lag), _column(data, design, b, lag + gap)
                    _put(matrix, i, j, product)


@helper
def _cross_with_plain(data: Floats, design: Design, matrix: Floats) -> None:
    terms, plain, lags, first = design
    end = data.shape[1]
    for a in range(plain):
        values = data[a]
        for b in range(a, plain):
            matrix[terms + a, terms + b] = dot(values[first:], data[b, first:])
        response = data[plain]
        product = 0.0
        for lag in range(lags + 1):
            column = _column(data, design, plain, lag)
            if a == 0 and lag:
                # yₜ = yₜ₋₁ + Δyₜ turns the level's product with one lag into the next.
                product += values[first - 1] * response[first - lag]
                product -= values[end - 1] * response[end - lag]
                product += matrix[terms + plain, column]
            else:
                product = dot(values[first:], response[first - lag :])
            matrix[terms + a, column] = product


@helper
def _factor_by_rotations(data: Floats, design: Design, factor: Floats, row: Floats) -> bool:
    terms, plain, lags, first = design
    size, count = column_count(data, design), data.shape[1] - first
    clear(factor, size)
    for t in range(first, data.shape[1]):
        for degree in range(terms):
            row[degree] = evaluate(
                orthonormal_polynomial(degree, count), t - first - (count - 1) / 2
            )
        for variable in range(plain):
            row[terms + variable] = data[variable, t]
        for variable in range(plain, data.shape[0]):
            for lag in range(lags + 1):
                row[_column(data, design, variable, lag)] = data[variable, t - lag]
        absorb_row(factor, size, row)
    return has_full_rank(factor, size, count)


@helper
def factor_by_products(data: Floats, design: Design, factor: Floats, scratch: Floats) -> bool:
    """The quick part of `factorize`. False if the cross-products lose too many digits."""
    terms, plain, lags, first = design
    _cross_with_terms(data, design, factor)
    _cross_among_lags(data, design, factor)
    _cross_with_plain(data, design, factor)
    for j in range(terms + plain):
        scratch[j] = factor[j, j]
    for variable in range(plain, data.shape[0]):
        # Rounding error in one lag's products comes from the ends of all the others.
        scale = 0.0
        for lag in range(lags + 1):
            j = _column(data, design, variable, lag)
            scale = max(scale, factor[j, j])
        for lag in range(lags + 1):
            scratch[_column(data, design, variable, lag)] = scale
    return cholesky(factor, column_count(data, design), scratch, data.shape[1] - first)


@helper
def factorize(data: Floats, design: Design, factor: Floats, scratch: Floats) -> bool:
    """Fill `factor`; False if the columns are collinear or fit a response exactly.

    With plain variables there must be one response, and the first plain variable must be the
    level whose changes the response holds.
    """
    if factor_by_products(data, design, factor, scratch):
        return True
    return _factor_by_rotations(data, design, factor, scratch)
