"""The HEGY regression, fitted as the ADF regression that it is a rotation of.

The s sums and k lags of Δₛy span the same space as yₜ₋₁ and s − 1 + k lags of Δy, whose
cross-products take one inner product a lag. The coefficient of the sums at frequency ω is zero
just when the fitted autoregressive polynomial vanishes at exp(iω), so each form is a Wald test.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import best_lag
from unitroot.kernels.lagged_design import (
    Design,
    cross_among_lags,
    cross_with_plain,
    cross_with_terms,
    factorize,
)
from unitroot.kernels.polynomials import evaluate, orthonormal_polynomial
from unitroot.kernels.seasonal_algebra import season_count, season_sums, solve_transposed
from unitroot.kernels.triangular import absorb_row, cholesky, clear, has_full_rank
from unitroot.kernels.vectors import copy, difference, fill, total

# The rows of the result. Those of the pairs follow.
ZERO, PI, SEASONAL, ALL, FIRST_PAIR = range(5)


@helper
def _season_effects(data: Floats, design: Design, effects: Floats, sums: Floats) -> None:
    """For each season and column: its mean less the column's, times the root of its count."""
    terms, _, lags, first = design
    period, end = sums.size, data.shape[1]
    count, changes = end - first, data[1]
    season_sums(data[0, first:], sums)
    for season in range(period):
        effects[season, terms] = sums[season]
    season_sums(changes[first:], sums)
    # Each lag's sums are the last one's, a season later, with one value in and one out.
    entering, leaving = 0, count % period
    for lag in range(lags + 1):
        if lag:
            entering = (entering or period) - 1
            leaving = (leaving or period) - 1
            sums[entering] += changes[first - lag]
            sums[leaving] -= changes[end - lag]
        column = terms + (lag if lag else lags + 1)
        for season in range(period):
            turned = season + entering
            effects[season, column] = sums[turned - period if turned >= period else turned]
    # The spare last row holds the columns' means.
    means = effects[period, terms : terms + lags + 2]
    fill(means, 0.0)
    for season in range(period):
        own = effects[season, terms:]
        for j in range(means.size):
            means[j] += own[j] * (1.0 / count)
    slope = orthonormal_polynomial(1, count)
    for season in range(period):
        members = season_count(count, period, season)
        own, root = effects[season, terms:], np.sqrt(members)
        for j in range(means.size):
            own[j] = own[j] * (1.0 / root) - root * means[j]
        effects[season, 0] = 0.0
        if terms == 2:
            middle = season + period * (members - 1) / 2
            effects[season, 1] = root * evaluate(slope, middle - (count - 1) / 2)


@helper
def _factor_by_rotations(
    data: Floats, design: Design, effects: Floats, factor: Floats, row: Floats
) -> bool:
    terms, _, lags, first = design
    period, size, count = len(effects) - 1, terms + lags + 2, data.shape[1] - first
    clear(factor, size)
    for position in range(count):
        t, season = first + position, position % period
        for degree in range(terms):
            polynomial = orthonormal_polynomial(degree, count)
            row[degree] = evaluate(polynomial, position - (count - 1) / 2)
        row[terms], row[size - 1] = data[0, t], data[1, t]
        for lag in range(1, lags + 1):
            row[terms + lag] = data[1, t - lag]
        root = np.sqrt(season_count(count, period, season))
        for j in range(size):
            row[j] -= effects[season, j] / root
        absorb_row(factor, size, row)
    return has_full_rank(factor, size, count)


@helper
def _factorize(
    data: Floats, design: Design, effects: Floats, factor: Floats, scratch: Floats
) -> bool:
    """As `factorize`, after taking out the dummies if `effects` has room for them."""
    terms, _, lags, first = design
    period, size = len(effects) - 1, terms + lags + 2
    if period == 0:
        return factorize(data, design, factor, scratch)
    _season_effects(data, design, effects, scratch[:period])
    cross_with_terms(data, design, factor)
    cross_among_lags(data, design, factor, scratch)
    cross_with_plain(data, design, factor)
    largest = 0.0
    for j in range(terms + 1, size):
        largest = max(largest, factor[j, j])
    for j in range(size):
        scratch[j] = factor[j, j] if j <= terms else largest
    _add_products(effects, period, size, -1.0, factor)
    if cholesky(factor, size, scratch, data.shape[1] - first):
        return True
    return _factor_by_rotations(data, design, effects, factor, scratch)


@helper
def _add_products(rows: Floats, count: int, size: int, sign: float, matrix: Floats) -> None:
    """Add `sign` times the cross-products of the first `count` rows to the upper triangle."""
    end = np.uint64(size)
    for i in range(end):
        # Four rows at a time, so that the sums are loaded and stored a quarter as often.
        for start in range(0, count - 3, 4):
            a, b, c, d = rows[start], rows[start + 1], rows[start + 2], rows[start + 3]
            wa, wb, wc, wd = sign * a[i], sign * b[i], sign * c[i], sign * d[i]
            for j in range(i, end):
                matrix[i, j] += wa * a[j] + wb * b[j] + wc * c[j] + wd * d[j]
        for rest in range(count - count % 4, count):
            weight = sign * rows[rest, i]
            for j in range(i, end):
                matrix[i, j] += weight * rows[rest, j]


@helper
def _wald_tests(covariance: Floats, gaps: Floats, scratch: Floats, result: Floats) -> None:
    """Every form, from the restrictions' gaps (one column) and their covariance."""
    period = len(gaps)
    zero, pi = period - 1, period - 2
    result[ZERO] = gaps[zero, 0] / np.sqrt(covariance[zero, zero])
    result[PI] = gaps[pi, 0] / np.sqrt(covariance[pi, pi])
    for pair in range((period - 1) // 2):
        a, b = 2 * pair, 2 * pair + 1
        slope = covariance[a, b] / covariance[a, a]
        rest = (gaps[b, 0] - slope * gaps[a, 0]) ** 2 / (
            covariance[b, b] - slope * covariance[a, b]
        )
        result[FIRST_PAIR + pair] = (gaps[a, 0] ** 2 / covariance[a, a] + rest) / 2
    for j in range(period):
        # The restrictions can be far more alike than regressors before their digits are gone.
        scratch[j] = 1e-6 * covariance[j, j]
    if not cholesky(covariance, period, scratch, 0):
        fill(result, np.nan)
        return
    solve_transposed(covariance, period, gaps)
    for j in range(period):
        scratch[j] = gaps[j, 0] ** 2
    result[SEASONAL] = total(scratch[:zero]) / (period - 1)
    result[ALL] = total(scratch[:period]) / period


@kernel
def seasonal_root_tests(
    block: Floats, terms: int, dummies: bool, search: tuple[int, int, int], restrictions: Floats
) -> tuple[Floats, Integers]:
    """Each row's statistics, and its lags of Δₛy as chosen by (rule, least, most).

    `restrictions` has a column for each sum: the pairs, then π for even s, then zero. Its first
    row is the value under the null, and the others weigh γ and each lag of Δy.
    """
    rows, length = block.shape
    period, (_, least, most) = restrictions.shape[1], search
    room = terms + period + most + 1
    data, factor, scratch = np.empty((2, length - 1)), np.empty((room, room)), np.empty(room)
    effects = np.empty((period + 1 if dummies else 1, room))
    solved, gaps = np.empty((room, period)), np.empty((period, 1))
    covariance = np.empty((period, period))
    statistics = np.full((rows, FIRST_PAIR + (period - 1) // 2), np.nan)
    chosen = np.full(rows, most)
    for row in range(rows):
        copy(block[row, :-1], data[0])
        difference(block[row], data[1])
        reach = period - 1 + most
        if not _factorize(data, (terms, 1, reach, reach), effects, factor, scratch):
            continue
        if least < most:
            chosen[row] = best_lag(factor, terms, room, length - 1 - reach, search, scratch)
        if chosen[row] < most:
            reach = period - 1 + chosen[row]
            if not _factorize(data, (terms, 1, reach, reach), effects, factor, scratch):
                continue
        response = terms + 1 + reach
        spare = length - 1 - reach - response - (period - 1 if dummies else 0)
        for j in range(reach + 1):
            copy(restrictions[1 + j], solved[j])
        solve_transposed(factor[terms:, terms:], reach + 1, solved)
        error = factor[response, response] / np.sqrt(spare)
        for column in range(period):
            estimate = 0.0
            for j in range(reach + 1):
                estimate += solved[j, column] * factor[terms + j, response]
            gaps[column, 0] = (estimate - restrictions[0, column]) / error
        clear(covariance, period)
        _add_products(solved, reach + 1, period, 1.0, covariance)
        _wald_tests(covariance, gaps, scratch, statistics[row])
    return statistics, chosen
