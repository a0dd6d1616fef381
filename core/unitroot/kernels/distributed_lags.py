"""The regression of Δyₜ on the levels of y and the other series x, and on their changes.

A block is (rows, members, T), with y first. Each series has an order: one more than its lagged
changes. Δxₜ always enters. `terms` is (free, restricted), as in `error_correction`. The search
puts y last, so that the triangular factor of the whole system ends in this regression.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import lag_penalty
from unitroot.kernels.error_correction import factorize_system
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.spreads import orthogonalize
from unitroot.kernels.triangular import inverse_row
from unitroot.kernels.vectors import copy, difference, dot


@helper
def _load(series: Floats, terms: tuple[int, int], data: Floats) -> None:
    """The levels, then the changes, less what the terms would take off them anyway."""
    members = len(series)
    for j in range(members):
        values = series[(j + 1) % members]
        copy(values[:-1], data[j])
        remove_polynomial(data[j], terms[0] + terms[1])
        difference(values, data[members + j])
        remove_polynomial(data[members + j], terms[0])


@helper
def _dropping_matrix(factor: Floats, members: int, lags: int, inverse: Floats, m: Floats) -> None:
    """The lagged changes' block of (X′X)⁻¹, with their coefficients as one more column and −RSS in
    the corner. Eliminating a row of it drops that regressor. Series come in turn, longest lag
    first, and `factor` begins at the lags."""
    count = members * lags
    response = count + members - 1
    for i in range(count):
        column = members * (lags - 1 - i % lags) + i // lags
        inverse_row(factor, response, column, inverse[i])
        m[i, count] = 0.0
        for j in range(column, response):
            m[i, count] += inverse[i, j] * factor[j, response]
        for other in range(i + 1):
            m[other, i] = dot(inverse[i, :response], inverse[other])
    m[count, count] = -(factor[response, response] ** 2)


@helper
def _drop(m: Floats, row: int) -> None:
    # Unsigned indices spare numba its check for negative ones.
    pivot, size = np.uint64(row), np.uint64(len(m))
    inverse = 1.0 / m[pivot, pivot]
    for i in range(pivot + np.uint64(1), size):
        multiple = m[pivot, i] * inverse
        for j in range(i, size):
            m[i, j] -= multiple * m[pivot, j]


@helper
def _best_orders(stack: Floats, lags: int, prices: Floats, kept: Integers, best: Integers) -> None:
    """The least RSS·`prices`[lagged changes] over every combination, by branch and bound.

    `stack[s]` is the dropping matrix given the choices for the series before s. Dropping more can
    only raise the RSS, so a branch ends once it is no better than the best with nothing more kept.
    """
    members, corner = len(kept), stack.shape[1] - 1
    copy(stack[0].reshape(-1), stack[1].reshape(-1))
    for row in range(corner):
        _drop(stack[1], row)
    least = -stack[1, corner, corner]
    for s in range(members):
        best[s] = 0
    s, spent, kept[0] = 0, 0, lags
    while s >= 0:
        score = -stack[s, corner, corner] * prices[spent + kept[s]]
        if score < least and s < members - 1:
            for i in range(np.uint64((s + 1) * lags), np.uint64(corner + 1)):
                for j in range(i, np.uint64(corner + 1)):
                    stack[s + 1, i, j] = stack[s, i, j]
            s, spent = s + 1, spent + kept[s]
            kept[s] = lags
            continue
        if score < least:
            least = score
            for other in range(members):
                best[other] = kept[other]
        while s >= 0 and kept[s] == 0:
            s -= 1
            spent -= kept[s]
        if s >= 0:
            _drop(stack[s], (s + 1) * lags - kept[s])
            kept[s] -= 1


@kernel
def search_orders(block: Floats, terms: tuple[int, int], most: int, rule: int) -> Integers:
    """The orders up to `most` that minimise the criterion `rule`, on common rows.

    A row of zeros marks a degenerate group.
    """
    rows, members, length = block.shape
    lags, fixed = most - 1, terms[0] + terms[1] + members
    count, size = members * lags, fixed + members * most
    data, factor, scratch = (
        np.empty((2 * members, length - 1)),
        np.empty((size, size)),
        np.empty(size),
    )
    inverse, stack = np.empty((count, size)), np.zeros((members, count + 1, count + 1))
    kept, best = np.zeros(members, np.int64), np.empty(members, np.int64)
    penalty = lag_penalty(rule, length - most) / (length - most)
    prices, orders = np.exp(penalty * np.arange(count + 1)), np.zeros((rows, members), np.int64)
    for row in range(rows):
        _load(block[row], terms, data)
        if factorize_system(data, (fixed - members, members, lags, lags), factor, scratch):
            _dropping_matrix(factor[fixed:, fixed:], members, lags, inverse, stack[0])
            _best_orders(stack, lags, prices, kept, best)
            for j in range(members):
                orders[row, (j + 1) % members] = best[j] + 1
    return orders


@helper
def _lay_out(series: Floats, terms: tuple[int, int], orders: Integers, columns: Floats) -> None:
    """The changes, any restricted term, the levels and the response, less the free terms."""
    (members, length), (free, restricted) = series.shape, terms
    first, count = length - columns.shape[1], 0
    for j in range(members):
        for lag in range(0 if j else 1, orders[j]):
            difference(series[j, first - 1 - lag :], columns[count])
            count += 1
    if restricted:
        for t in range(length - first):
            columns[count, t] = t / length if free else 1.0
        count += 1
    for j in range(members):
        copy(series[(j + 1) % members, first - 1 : -1], columns[count + j])
        remove_polynomial(columns[count + j], free + restricted)
    difference(series[0, first - 1 :], columns[count + members])
    for column in columns:
        remove_polynomial(column, free)


@kernel
def fit_orders(block: Floats, terms: tuple[int, int], orders: Integers) -> tuple[Floats, Floats]:
    """Each row's model on all its observations. Returns its degrees of freedom, and the corner of
    its triangular factor: any restricted term, the levels of x, that of y, and Δy."""
    rows, members, length = block.shape
    tested = terms[1] + members
    freedom, corners = np.full(rows, np.nan), np.zeros((rows, tested + 1, tested + 1))
    for row in range(rows):
        if orders[row, 0] < 1:
            continue
        size, count = orders[row].sum() + tested, length - orders[row].max()
        columns, factor = np.empty((size, count)), np.empty((size, size))
        _lay_out(block[row], terms, orders[row], columns)
        if orthogonalize(columns, factor) == size:
            freedom[row] = count - (size - 1) - terms[0]
            for i in range(tested + 1):
                start = size - 1 - tested + i
                copy(factor[start, start:], corners[row, i, i:])
    return freedom, corners
