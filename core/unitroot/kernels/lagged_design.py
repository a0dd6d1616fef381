"""The triangular factor of a regression on lags, in O(TK) time and O(K²) memory.

`data` holds one variable a row. The first `plain` rows enter as they are; the others are the
responses, and enter at lags 1…K too. Observations run from index `first` to the end. The
factor's columns are: the orthonormal deterministic terms, the plain variables, each lag of the
responses in turn, and the responses.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, helper
from unitroot.kernels.polynomials import (
    evaluate,
    orthonormal_polynomial,
    project,
    slide_back,
    time_moments,
)
from unitroot.kernels.triangular import absorb_row, cholesky, clear, has_full_rank
from unitroot.kernels.vectors import dot, lagged_dots

# (terms, plain, lags, first)
Design = tuple[int, int, int, int]


@helper
def column_count(data: Floats, design: Design) -> int:
    terms, plain, lags, _ = design
    return terms + plain + (len(data) - plain) * (lags + 1)


@helper
def column_of(data: Floats, design: Design, variable: int, lag: int) -> int:
    terms, plain, lags, _ = design
    return terms + variable + (len(data) - plain) * (lag - 1 if lag else lags)


@helper
def cross_with_terms(data: Floats, design: Design, matrix: Floats) -> None:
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
                    entering, leaving = values[first - lag], values[end - lag]
                    if terms == 1:
                        moments = (moments[0] + entering - leaving, 0.0, 0.0, 0.0, 0.0)
                    else:
                        moments = slide_back(moments, end - first, entering, leaving)
                matrix[degree, column_of(data, design, variable, lag)] = project(
                    polynomial, moments
                )


@helper
def cross_among_lags(data: Floats, design: Design, matrix: Floats, products: Floats) -> None:
    """One inner product for each gap between lags; the rest add and drop end terms."""
    terms, plain, lags, first = design
    end, responses = data.shape[1], len(data) - plain
    for a in range(plain, len(data)):
        for b in range(plain, len(data)):
            left, right, least = data[a], data[b], 0 if a <= b else 1
            lagged_dots(left, right, first, products[: lags + 1])
            for gap in range(least, lags + 1):
                i, j = column_of(data, design, a, 0), column_of(data, design, b, gap)
                matrix[min(i, j), max(i, j)] = products[gap]
            for lag in range(1, lags + 1):
                entering, leaving = left[first - lag], left[end - lag]
                row = matrix[terms + a + responses * (lag - 1)]
                for gap in range(least, lags - lag + 1):
                    # Unsigned indices spare numba its check for negative ones.
                    at, later = np.uint64(gap), lag + gap
                    products[at] += entering * right[np.uint64(first - later)]
                    products[at] -= leaving * right[np.uint64(end - later)]
                    row[np.uint64(terms + b + responses * (later - 1))] = products[at]


@helper
def cross_with_plain(data: Floats, design: Design, matrix: Floats) -> None:
    terms, plain, lags, first = design
    end = data.shape[1]
    for a in range(plain):
        values = data[a]
        for b in range(a, plain):
            matrix[terms + a, terms + b] = dot(values[first:], data[b, first:])
        response = data[plain]
        product = 0.0
        for lag in range(lags + 1):
            column = column_of(data, design, plain, lag)
            if a == 0 and lag:
                # yₜ = yₜ₋₁ + Δyₜ turns the level's product with one lag into the next.
                product += values[first - 1] * response[first - lag]
                product -= values[end - 1] * response[end - lag]
                product += matrix[terms + plain, column]
            else:
                product = dot(values[first:], response[first - lag :])
            matrix[terms + a, column] = product


@helper
def factor_by_rotations(data: Floats, design: Design, factor: Floats, row: Floats) -> bool:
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
                row[column_of(data, design, variable, lag)] = data[variable, t - lag]
        absorb_row(factor, size, row)
    return has_full_rank(factor, size, count)


@helper
def cross_products(data: Floats, design: Design, matrix: Floats, scales: Floats) -> None:
    """The upper triangle of `matrix`, and the size of each column for `cholesky`."""
    terms, plain, lags, _ = design
    cross_with_terms(data, design, matrix)
    cross_among_lags(data, design, matrix, scales)
    cross_with_plain(data, design, matrix)
    for j in range(terms + plain):
        scales[j] = matrix[j, j]
    for variable in range(plain, data.shape[0]):
        # Rounding error in one lag's products comes from the ends of all the others.
        scale = 0.0
        for lag in range(lags + 1):
            j = column_of(data, design, variable, lag)
            scale = max(scale, matrix[j, j])
        for lag in range(lags + 1):
            scales[column_of(data, design, variable, lag)] = scale


@helper
def factor_by_products(data: Floats, design: Design, factor: Floats, scratch: Floats) -> bool:
    """The quick part of `factorize`. False if the cross-products lose too many digits."""
    cross_products(data, design, factor, scratch)
    return cholesky(factor, column_count(data, design), scratch, data.shape[1] - design[3])


@helper
def factorize(data: Floats, design: Design, factor: Floats, scratch: Floats) -> bool:
    """Fill `factor`; False if the columns are collinear or fit a response exactly.

    With plain variables there must be one response, and the first plain variable must be the
    level whose changes the response holds.
    """
    if factor_by_products(data, design, factor, scratch):
        return True
    return factor_by_rotations(data, design, factor, scratch)
