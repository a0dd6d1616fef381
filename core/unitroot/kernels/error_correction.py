"""Vector error-correction models: ΔYₜ on Yₜ₋₁, lags of ΔY and deterministic terms.

A block is (rows, members, T). `terms` is (free, restricted): how many of 1, t enter freely, and
whether the next one enters with the levels alone. `seasons` has a row for each seasonal
regressor, which enters freely. −1 lags marks a degenerate row.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import lag_penalty, longest
from unitroot.kernels.lagged_design import (
    Design,
    column_count,
    column_of,
    cross_among_lags,
    cross_with_terms,
    factor_by_rotations,
)
from unitroot.kernels.partialling import factor_beside, orthonormal
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.triangular import absorb_row, cholesky, clear
from unitroot.kernels.vectors import copy, difference, dot, fill

_ORTHOGONAL = 1e-11
_MOST_SWEEPS = 40


@helper
def _load(series: Floats, terms: tuple[int, int], data: Floats) -> None:
    """The levels, then the changes, less what the model's terms would take off them anyway."""
    free, restricted = terms
    members = len(series)
    for j in range(members):
        copy(series[j, :-1], data[j])
        remove_polynomial(data[j], free + restricted)
        difference(series[j], data[members + j])
        remove_polynomial(data[members + j], free)


@helper
def _cross_products(data: Floats, design: Design, factor: Floats, scratch: Floats) -> None:
    """The upper triangle of `factor`, and its diagonal in `scratch`."""
    terms, members, lags, first = design
    size, end = column_count(data, design), data.shape[1]
    cross_with_terms(data, design, factor)
    cross_among_lags(data, design, factor, scratch)
    for a in range(members):
        level = data[a]
        for b in range(a, members):
            factor[terms + a, terms + b] = dot(level[first:], data[b, first:])
        for b in range(members, 2 * members):
            for lag in range(lags + 1):
                product = dot(level[first:end], data[b, first - lag :])
                factor[terms + a, column_of(data, design, b, lag)] = product
    for j in range(size):
        scratch[j] = factor[j, j]


@helper
def factorize_system(data: Floats, design: Design, factor: Floats, scratch: Floats) -> bool:
    """As `lagged_design.factorize`, with the level of every response among the columns."""
    _cross_products(data, design, factor, scratch)
    if cholesky(factor, column_count(data, design), scratch, data.shape[1] - design[3]):
        return True
    return factor_by_rotations(data, design, factor, scratch)


@helper
def _factorize_beside(
    data: Floats, design: Design, seasons: tuple[Floats, Floats], factor: Floats, scratch: Floats
) -> bool:
    """The same for what the seasons leave of each column: see `partialling`."""
    basis, shares = seasons
    if not len(basis):
        return factorize_system(data, design, factor, scratch)
    _cross_products(data, design, factor, scratch)
    return factor_beside(data, design, basis, shares, factor, scratch)


@kernel
def search_system_lags(
    block: Floats, terms: tuple[int, int], seasons: Floats, search: tuple[int, int, int]
) -> Integers:
    """The lags that minimise ln det(E′E/n) plus the penalty, at full rank and on common rows."""
    rule, least, most = search
    rows, members, length = block.shape
    design, count = (terms[0] + terms[1], members, most, most), length - 1 - most
    responses = design[0] + members * (most + 1)
    penalty = lag_penalty(rule, count) * members**2 / count
    size = responses + members
    data, factor = np.empty((2 * members, length - 1)), np.empty((size, size))
    scratch, errors = np.empty(size), np.empty((members, members))
    chosen, beside = (
        np.full(rows, -1),
        (orthonormal(seasons, count), np.empty((len(seasons), size))),
    )
    for row in range(rows):
        _load(block[row], terms, data)
        if not _factorize_beside(data, design, beside, factor, scratch):
            continue
        for i in range(members):
            copy(factor[responses + i, responses + i :], errors[i, i:])
        best = np.inf
        for lag in range(most, least - 1, -1):
            # What a dropped lag explained goes back into the errors' factor.
            dropped = design[0] + members * (lag + 1)
            for i in range(dropped, min(dropped + members, responses)):
                copy(factor[i, responses:], scratch)
                absorb_row(errors, members, scratch)
            determinant = 1.0
            for i in range(members):
                determinant *= errors[i, i] / factor[responses + i, responses + i]
            score = 2 * np.log(determinant) + penalty * lag
            if score <= best:
                chosen[row], best = lag, score
    return chosen


@helper
def _lags_first(
    factor: Floats, free: int, levels: int, lagged: int, members: int, moved: Floats, row: Floats
) -> None:
    """Refactor without the free terms, with the levels moved from before the lags to after."""
    size, start = levels + lagged + members, free + levels
    clear(moved, size)
    for i in range(lagged):
        copy(factor[start + i, start + i : start + lagged], moved[i, i:])
        copy(factor[start + i, start + lagged : free + size], moved[i, lagged + levels :])
    for i in range(levels):
        copy(factor[free + i, start : start + lagged], row)
        fill(row[lagged : lagged + i], 0.0)
        copy(factor[free + i, free + i : start], row[lagged + i :])
        copy(factor[free + i, start + lagged : free + size], row[lagged + levels :])
        absorb_row(moved, size, row)


@helper
def _orthogonalize_rows(matrix: Floats, squares: Floats) -> None:
    """One-sided Jacobi rotations: each row ends as a singular vector times its singular value."""
    count, length = np.uint64(matrix.shape[0]), np.uint64(matrix.shape[1])
    for i in range(count):
        squares[i] = dot(matrix[i], matrix[i])
    for _ in range(_MOST_SWEEPS):
        worst = 0.0
        for i in range(count):
            for j in range(i + np.uint64(1), count):
                product = 0.0
                for k in range(length):
                    product += matrix[i, k] * matrix[j, k]
                overlap = product * product / (squares[i] * squares[j])
                if not overlap > _ORTHOGONAL**2:
                    continue
                worst, gap = max(worst, overlap), (squares[j] - squares[i]) / 2
                tangent = product / (gap + np.copysign(np.sqrt(gap * gap + product**2), gap))
                cosine = 1 / np.sqrt(1 + tangent * tangent)
                for k in range(length):
                    upper, lower = matrix[i, k], matrix[j, k]
                    matrix[i, k] = cosine * (upper - tangent * lower)
                    matrix[j, k] = cosine * (lower + tangent * upper)
                squares[i] -= tangent * product
                squares[j] += tangent * product
        # Convergence is quadratic, so the next sweep would find nothing to do.
        if worst < _ORTHOGONAL:
            break
    for i in range(count):
        squares[i] = dot(matrix[i], matrix[i])


@helper
def _solve_directions(
    moved: Floats, first: int, direction: Floats, vector: Floats, loading: Floats
) -> None:
    """Weights on the levels that give `direction`, scaled to 1 on the first series, and the slope
    of each series' change on their sum."""
    levels, members, squares = direction.size, vector.size, dot(direction, direction)
    for j in range(members):
        loading[j] = 0.0
        for i in range(levels):
            loading[j] += direction[i] * moved[first + i, first + levels + j]
    for i in range(levels - 1, levels - members - 1, -1):
        value = direction[i]
        for j in range(i + 1, levels):
            value -= moved[first + i, first + j] * direction[j]
        direction[i] = value / moved[first + i, first + i]
    for j in range(members):
        vector[j] = direction[levels - members + j] / direction[levels - members]
        loading[j] *= direction[levels - members] / squares


@kernel
def canonical_odds(
    block: Floats, terms: tuple[int, int], seasons: Floats, lags: Integers
) -> tuple[Floats, Floats, Floats]:
    """λ/(1 − λ) for the squared canonical correlations of changes and levels, largest first; each
    one's weights on the series; and the coefficient of that sum in each series' change.

    With R the triangular factor of (levels, changes), the odds are the squared singular values of
    R₁₀R₀₀⁻¹, so no digits are lost when λ is near 1.
    """
    rows, members, length = block.shape
    free, levels = terms[0], members + terms[1]
    room = free + levels + members * (longest(lags) + 1)
    data, scratch = np.empty((2 * members, length - 1)), np.empty(room)
    factor, moved = np.empty((room, room)), np.empty((room, room))
    ratio, squares = np.empty((members, levels)), np.empty(members)
    odds, vectors = np.full((rows, members), np.nan), np.full((rows, members, members), np.nan)
    loadings = np.full((rows, members, members), np.nan)
    beside = np.empty((len(seasons), 0)), np.empty((len(seasons), room))
    for row in range(rows):
        lag = lags[row]
        if len(seasons) and lag >= 0 and beside[0].shape[1] != length - 1 - lag:
            beside = orthonormal(seasons, length - 1 - lag), beside[1]
        _load(block[row], terms, data)
        design = (free + terms[1], members, lag, lag)
        if lag < 0 or not _factorize_beside(data, design, beside, factor, scratch):
            continue
        lagged = members * lag
        changes = free + levels + lagged
        if lag:
            _lags_first(factor, free, levels, lagged, members, moved, scratch)
        upper, first = (moved, lagged) if lag else (factor, free)
        for j in range(members):
            for i in range(levels):
                value = upper[first + i, first + levels + j]
                for k in range(j):
                    value -= ratio[k, i] * factor[changes + k, changes + j]
                ratio[j, i] = value / factor[changes + j, changes + j]
        _orthogonalize_rows(ratio, squares)
        for place in range(members):
            largest = squares.argmax()
            odds[row, place], squares[largest] = squares[largest], -1.0
            _solve_directions(
                upper, first, ratio[largest], vectors[row, place], loadings[row, place]
            )
    return odds, vectors, loadings


@kernel
def wild_recursions(
    rng: np.random.Generator,
    rows: int,
    start: Floats,
    slopes: Floats,
    fixed: Floats,
    errors: Floats,
) -> Floats:
    """Yₜ = `slopes`·(Yₜ₋ₚ, …, Yₜ₋₁) + `fixed`ₜ + `errors`ₜ·N(0, 1), from the p rows of `start`.

    The inputs have one date a row; the result is a block.
    """
    order, members = start.shape
    length = order + len(errors)
    path, result = np.empty(length * members), np.empty((rows, members, length))
    copy(start.ravel(), path)
    for row in range(rows):
        for t in range(order, length):
            past, draw = path[(t - order) * members :], rng.standard_normal()
            for j in range(members):
                shock = fixed[t - order, j] + draw * errors[t - order, j]
                path[t * members + j] = dot(slopes[j], past) + shock
        for j in range(members):
            for t in range(length):
                result[row, j, t] = path[t * members + j]
    return result
