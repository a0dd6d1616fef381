"""The date at which a shift in a relation leaves the least Dickey-Fuller t-ratio.

Each date has its own residual u, lag search and fit, but none passes over the data. u is a
weighted sum of an orthonormal basis, with one set of weights before the date and one after, so
the autocovariances of its changes follow from those of the basis. They and the two ends of u give
every cross-product of the regression. Neighbouring dates lie side by side along the last axis of
the arrays, as series do in `lanes`.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import best_lag
from unitroot.kernels.lanes import cholesky_in_lanes
from unitroot.kernels.shifted_spreads import SINGULAR, orthonormal_basis
from unitroot.kernels.triangular import solve_coefficients
from unitroot.kernels.vectors import add_multiple, difference, dot, fill, lagged_dots

_MOST_LANES, _MOST_CELLS = 80, 2**20
# A shift that leaves less than this share of the residuals' squares fits exactly.
_EXACT = 1e-13
# Along the first axis of `weights`.
_BEFORE, _AFTER = 0, 1


@helper
def _absorb(basis: Floats, t: int, sums: Floats) -> None:
    """Add one observation to the products of the rows that shift with all the rows."""
    for a in range(np.uint64(len(sums))):
        for v in range(np.uint64(len(basis))):
            sums[a, v] += basis[a, np.uint64(t)] * basis[v, np.uint64(t)]


@helper
def _fit_shift(sums: Floats, factor: Floats, shifts: Floats, weights: Floats, lane: int) -> float:
    """One lane's weights, by Frisch-Waugh-Lovell. Returns Σu², or NaN if the date is singular."""
    shifting, last = len(sums), sums.shape[1] - 1
    squares = 1.0
    for a in range(shifting):
        for c in range(a, shifting + 1):
            product = sums[a, last]
            if c < shifting:
                product = sums[a, c] - dot(sums[a, :last], sums[c])
            for i in range(a):
                product -= factor[i, a] * factor[i, c]
            if c == a and not product > SINGULAR * sums[a, a]:
                return np.nan
            factor[a, c] = np.sqrt(product) if c == a else product / factor[a, a]
        squares -= factor[a, shifting] ** 2
    solve_coefficients(factor, shifting, shifting, shifts)
    for v in range(last):
        weight = 0.0
        for a in range(shifting):
            weight += sums[a, v] * shifts[a]
        weights[_AFTER, v, lane] = weight
        weights[_BEFORE, v, lane] = weight - shifts[v] if v < shifting else weight
    weights[_AFTER, last, lane] = weights[_BEFORE, last, lane] = 1.0
    return squares


@helper
def _slide(changes: Floats, index: int, products: Floats) -> None:
    """Add one change of each series whose slope shifts, times the changes around it."""
    most = products.shape[2] // 2
    for a in range(1, len(products)):
        for v in range(1, len(changes)):
            add_multiple(products[a, v], changes[a, most + index], changes[v, index:])


@helper
def _add_slope_shifts(products: Floats, weights: Floats, lane: int, result: Floats) -> None:
    """What the other slopes before the date add to one lane's autocovariances."""
    most = products.shape[2] // 2
    for a in range(1, len(products)):
        shift = weights[_BEFORE, a, lane] - weights[_AFTER, a, lane]
        for v in range(1, products.shape[1]):
            before, after = shift * weights[_BEFORE, v, lane], shift * weights[_AFTER, v, lane]
            around, middle = products[a, v], np.uint64(most)
            for j in range(np.uint64(most + 1)):
                result[j] += before * around[middle - j] + after * around[middle + j]


@helper
def _add_common_part(
    totals: Floats, weights: Floats, count: int, scratch: Floats, covariances: Floats
) -> None:
    """The autocovariances that the changes would have with the later weights throughout."""
    after, lanes = weights[_AFTER], np.uint64(count)
    for v in range(1, len(after)):
        for w in range(v, len(after)):
            for lane in range(lanes):
                scratch[lane] = after[v, lane] * after[w, lane]
            for j in range(len(covariances)):
                product = totals[v, w, j] + totals[w, v, j] if w > v else totals[v, v, j]
                add_multiple(covariances[j, :count], product, scratch)


@helper
def _add_jump(
    basis: Floats,
    changes: Floats,
    weights: Floats,
    dates: tuple[int, int],
    jumps: Floats,
    covariances: Floats,
) -> None:
    """What the one change that crosses each date adds. `dates` is the first, and the count."""
    most, index, lanes = len(covariances) - 1, dates[0] - 1, np.uint64(dates[1])
    fill(jumps, 0.0)
    for v in range(len(basis)):
        before, after, levels = weights[_BEFORE, v], weights[_AFTER, v], basis[v, index:]
        for lane in range(lanes):
            jumps[lane] += (after[lane] - before[lane]) * levels[lane]
    for lane in range(lanes):
        covariances[0, lane] += jumps[lane] ** 2
    for v in range(1, len(basis)):
        for j in range(most + 1):
            before, after = weights[_BEFORE if j else _AFTER, v], weights[_AFTER, v]
            earlier, later = changes[v, most + index - j :], changes[v, most + index + j :]
            result = covariances[j]
            for lane in range(lanes):
                result[lane] += jumps[lane] * (
                    before[lane] * earlier[lane] + after[lane] * later[lane]
                )


@helper
def _fill_ends(basis: Floats, weights: Floats, dates: tuple[int, int], ends: Floats) -> None:
    """`ends` takes u from its start, u back from its end, and the changes of each."""
    (first, count), length, depth = dates, basis.shape[1], ends.shape[1]
    for side in range(2):
        for i in range(depth):
            t, values = length - 1 - i if side else i, ends[side, i]
            split = min(max(t + 1 - first, 0), count)
            fill(values, 0.0)
            for v in range(len(basis)):
                add_multiple(values[:split], basis[v, t], weights[_AFTER, v])
                add_multiple(values[split:count], basis[v, t], weights[_BEFORE, v, split:])
    for i in range(depth - 1):
        for lane in range(np.uint64(count)):
            ends[2, i, lane] = ends[0, i + 1, lane] - ends[0, i, lane]
            ends[3, i, lane] = ends[1, i, lane] - ends[1, i + 1, lane]


@helper
def _cross_among_lags(
    covariances: Floats, ends: Floats, lags: int, count: int, matrices: Floats
) -> None:
    """Rows and columns 1…k are the lags, and k + 1 is the response."""
    head, tail, lanes = ends[2], ends[3], np.uint64(count)
    for gap in range(lags + 1):
        last = matrices[gap if gap else lags + 1, lags + 1]
        for lane in range(lanes):
            last[lane] = covariances[gap, lane]
        for i in range(gap, lags):
            for lane in range(lanes):
                last[lane] -= head[i, lane] * head[i - gap, lane]
        for a in range(1, lags - gap + 1):
            cell, first, second = matrices[a, a + gap], head[lags - a], head[lags - a - gap]
            third, fourth = tail[a - 1], tail[a - 1 + gap]
            for lane in range(lanes):
                cell[lane] = last[lane] + first[lane] * second[lane] - third[lane] * fourth[lane]
            last = cell


@helper
def _cross_with_level(squares: Floats, ends: Floats, lags: int, count: int, m: Floats) -> None:
    """Row 0 of the same matrices."""
    start, end, head, tail = ends[0], ends[1], ends[2], ends[3]
    lanes, response = np.uint64(count), lags + 1
    for lane in range(lanes):
        m[0, 0, lane] = squares[lane] - end[0, lane] ** 2
        rise = end[0, lane] ** 2 - start[lags, lane] ** 2
        m[0, response, lane] = (rise - m[response, response, lane]) / 2
    for lag in range(1, lags + 1):
        # uₜ = uₜ₋₁ + Δuₜ turns the level's product with one lag into the next.
        last, cell, among = m[0, lag - 1 if lag > 1 else response], m[0, lag], m[1, lag]
        for lane in range(lanes):
            m[0, 0, lane] -= start[lag - 1, lane] ** 2
        for lane in range(lanes):
            entering = start[lags - 1, lane] * head[lags - lag, lane]
            cell[lane] = last[lane] + among[lane] + entering - end[1, lane] * tail[lag - 1, lane]


@helper
def _t_ratio(matrices: Floats, lane: int, lags: int, rows: int, inverse: Floats) -> float:
    """That of the level, from one lane's factor."""
    gamma = variance = 0.0
    for j in range(lags + 1):
        value = 0.0 if j else 1.0
        for i in range(j):
            value -= inverse[i] * matrices[i, j, lane]
        inverse[j] = value / matrices[j, j, lane]
        gamma += inverse[j] * matrices[j, lags + 1, lane]
        variance += inverse[j] ** 2
    return float(gamma * np.sqrt((rows - lags - 1) / variance) / matrices[lags + 1, lags + 1, lane])


@helper
def _t_ratios(
    sums: tuple[Floats, Floats, Floats],
    length: int,
    search: tuple[int, int, int],
    chosen: Integers,
    cells: Floats,
    scratch: Floats,
    result: Floats,
) -> None:
    """Search each lane's lags on common rows, then fit it on all its rows. `sums` holds Σu², the
    autocovariances and the ends."""
    squares, covariances, ends = sums
    least, most, count = search[1], search[2], len(chosen)
    for lane in range(count):
        chosen[lane] = most
    for lags in range(most, least - 1, -1):
        is_needed = False
        for lane in range(count):
            is_needed |= chosen[lane] == lags
        if not is_needed:
            continue
        _cross_among_lags(covariances, ends, lags, count, cells)
        _cross_with_level(squares, ends, lags, count, cells)
        cholesky_in_lanes(cells[: lags + 2], count, scratch)
        for lane in range(count):
            if least < lags == most:
                factor, rows = cells[:, :, lane], length - 1 - most
                chosen[lane] = best_lag(factor, 0, most + 2, rows, search, scratch)
            if chosen[lane] == lags:
                result[lane] = _t_ratio(cells, lane, lags, length - 1 - lags, scratch)


@kernel
def search_shift(
    block: Floats, terms: int, shifting: int, dates: tuple[int, int], search: tuple[int, int, int]
) -> Integers:
    """Each row's best date from `dates[0]` to `dates[1]`, or −1 if no date gives a t-ratio."""
    rows, members, length = block.shape
    size, most = terms + members, search[2]
    width = max(min(_MOST_LANES, _MOST_CELLS // (most + 2) ** 2), 1)
    basis, factor = np.empty((size, length)), np.empty((size, size))
    # Zeros on both sides stand for the changes that a lag reaches past the ends.
    changes, totals = np.zeros((size, length - 1 + 2 * most)), np.empty((size, size, most + 1))
    sums, products = np.empty((shifting, size)), np.empty((shifting, size, 2 * most + 1))
    weights, squares, ratios = np.zeros((2, size, width)), np.empty(width), np.empty(width)
    covariances, ends = np.empty((most + 1, width)), np.empty((4, most + 1, width))
    cells, scratch = np.empty((most + 2, most + 2, width)), np.empty(max(most + 2, size, width))
    chosen, found = np.empty(width, np.int64), np.full(rows, -1)
    for row in range(rows):
        if not orthonormal_basis(block[row], terms, basis, factor):
            continue
        for v in range(1, size):
            difference(basis[v], changes[v, most : most + length - 1])
        for v in range(1, size):
            for w in range(1, size):
                lagged_dots(changes[v, : most + length - 1], changes[w], most, totals[v, w])
        fill(sums.ravel(), 0.0)
        fill(products.ravel(), 0.0)
        for t in range(dates[0] - 1):
            _absorb(basis, t, sums)
            _slide(changes, t, products)
        least = np.inf
        for first in range(dates[0], dates[1] + 1, width):
            count = min(width, dates[1] + 1 - first)
            for lane in range(count):
                _absorb(basis, first + lane - 1, sums)
                squares[lane] = _fit_shift(sums, factor, scratch, weights, lane)
                fill(scratch[: most + 1], 0.0)
                _add_slope_shifts(products, weights, lane, scratch)
                _slide(changes, first + lane - 1, products)
                for j in range(most + 1):
                    covariances[j, lane] = scratch[j]
            _add_common_part(totals, weights, count, scratch, covariances)
            _add_jump(basis, changes, weights, (first, count), scratch, covariances)
            _fill_ends(basis, weights, (first, count), ends)
            sums_of_u = (squares, covariances, ends)
            _t_ratios(sums_of_u, length, search, chosen[:count], cells, scratch, ratios)
            for lane in range(count):
                ratio = -np.inf if squares[lane] < _EXACT else ratios[lane]
                if ratio < least:
                    found[row], least = first + lane, ratio
    return found
