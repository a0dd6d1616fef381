"""The regression of Δyₜ on yₜ₋₁, its own lags, deterministic terms and any extra columns.

`extras` has shape (rows, columns, T − 1) and lines up with Δy. The first `skip` changes are
never responses, because some extra column has no value there. A lag count of −1 marks a series
that the search found degenerate.

Few series need the QR fallback, and compiling it would add a second to everyone's first answer.
So the search and the fit run with `rotate=None`, for which numba leaves it out, and give up at a
series that needs it. They then run again with it.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.lagged_design import Design, factor_by_products, factorize
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.triangular import inverse_row, solve_coefficients
from unitroot.kernels.vectors import add_multiple, copy, difference, fill

AIC, BIC, MAIC, MBIC, T_STAT, HQ = range(6)
LAG_RULES = {"aic": AIC, "bic": BIC, "hq": HQ, "maic": MAIC, "mbic": MBIC, "t_stat": T_STAT}
NO_EXTRAS = np.empty((0, 0, 0))

TEN_PERCENT_POINT = 1.6449
_UNIT_SUM = 1e-10


@helper
def load(block: Floats, extras: Floats, row: int, data: Floats) -> None:
    """Lay one series out for `factorize`: its level, the extra columns, then its changes."""
    copy(block[row, :-1], data[0])
    for column in range(extras.shape[1]):
        copy(extras[row, column], data[1 + column])
    difference(block[row], data[-1])


@helper
def _factorize(
    data: Floats, design: Design, factor: Floats, scratch: Floats, rotate: bool | None
) -> bool:
    if rotate is None:
        return factor_by_products(data, design, factor, scratch)
    return factorize(data, design, factor, scratch)


@helper
def lag_penalty(rule: int, rows: int) -> float:
    """What a criterion charges for each coefficient, times the rows."""
    if rule == HQ:
        return float(2.0 * np.log(np.log(rows)))
    return float(np.log(rows)) if rule in (BIC, MBIC) else 2.0


@helper
def best_lag(
    factor: Floats, terms: int, size: int, rows: int, search: tuple[int, int, int], scratch: Floats
) -> int:
    rule, least, most = search
    response = size - 1
    modified = rule in (MAIC, MBIC)
    penalty = lag_penalty(rule, rows) / rows
    gamma = 0.0
    if modified:
        inverse_row(factor, response, terms, scratch)
        for j in range(terms, response):
            gamma += scratch[j] * factor[j, response]
    # Dropping the last regressor adds the square of one entry of the factor to the RSS.
    rss, best, best_score = factor[response, response] ** 2, least, np.inf
    for lag in range(most, least - 1, -1):
        last = response - 1 - (most - lag)
        explained = factor[last, response] ** 2
        if rule == T_STAT:
            if explained * rows >= TEN_PERCENT_POINT**2 * rss:
                return lag
        else:
            complexity = float(lag)
            if modified:
                complexity += (gamma * factor[terms, terms]) ** 2 * rows / rss
                gamma -= scratch[last] * factor[last, response]
            score = np.log(rss) + penalty * complexity
            if score <= best_score:
                best, best_score = lag, score
        rss += explained
    return best


def search_lags(
    block: Floats, terms: int, search: tuple[int, int, int], extras: Floats, skip: int
) -> Integers:
    """The lag count that (rule, least, most) picks, comparing all on the same observations."""
    finished, chosen = _search_lags(block, terms, search, extras, skip, None)
    return chosen if finished else _search_lags(block, terms, search, extras, skip, True)[1]


@kernel
def _search_lags(
    block: Floats,
    terms: int,
    search: tuple[int, int, int],
    extras: Floats,
    skip: int,
    rotate: bool | None,
) -> tuple[bool, Integers]:
    rows, length = block.shape
    most, plain = search[2], 1 + extras.shape[1]
    size, first = terms + plain + most + 1, max(most, skip)
    data, factor, scratch = (
        np.empty((plain + 1, length - 1)),
        np.empty((size, size)),
        np.empty(size),
    )
    chosen = np.empty(rows, np.int64)
    for row in range(rows):
        load(block, extras, row, data)
        if _factorize(data, (terms, plain, most, first), factor, scratch, rotate):
            chosen[row] = best_lag(factor, terms, size, length - 1 - first, search, scratch)
        elif rotate is None:
            return False, chosen
        else:
            chosen[row] = -1
    return True, chosen


@helper
def longest(lags: Integers) -> int:
    most = 0
    for lag in lags:
        most = max(most, lag)
    return most


def fit(
    block: Floats, terms: int, lags: Integers, extras: Floats, skip: int
) -> tuple[Floats, Floats]:
    """The summaries that `Regression` names, one a row, and each series' coefficients.

    The coefficients are γ, those of the extra columns, then β, padded with zeros.
    """
    finished, summary, coefficients = _fit(block, terms, lags, extras, skip, None)
    if not finished:
        _, summary, coefficients = _fit(block, terms, lags, extras, skip, True)
    return summary, coefficients


@kernel
def _fit(
    block: Floats, terms: int, lags: Integers, extras: Floats, skip: int, rotate: bool | None
) -> tuple[bool, Floats, Floats]:
    rows, length = block.shape
    plain = 1 + extras.shape[1]
    room = terms + plain + longest(lags) + 1
    data, factor, scratch = (
        np.empty((plain + 1, length - 1)),
        np.empty((room, room)),
        np.empty(room),
    )
    summary, coefficients = np.empty((10, rows)), np.empty((rows, room - terms - 1))
    for row in range(rows):
        lag = lags[row]
        regressors, first = terms + plain + lag, max(lag, skip)
        load(block, extras, row, data)
        if lag < 0 or not _factorize(data, (terms, plain, lag, first), factor, scratch, rotate):
            if rotate is None and lag >= 0:
                return False, summary, coefficients
            fill(coefficients[row], np.nan)
            for item in range(len(summary)):
                summary[item, row] = np.nan
            continue
        count, rss = length - 1 - first, factor[regressors, regressors] ** 2
        variance = rss / (count - regressors)
        error = np.sqrt(variance * inverse_row(factor, regressors, terms, scratch))
        solve_coefficients(factor, regressors, regressors, scratch)
        fill(coefficients[row], 0.0)
        copy(scratch[terms:regressors], coefficients[row])
        lag_sum = 0.0
        for j in range(terms + plain, regressors):
            lag_sum += scratch[j]
        gamma = scratch[terms]
        # Coefficients that sum to 1 leave only rounding error to divide by.
        gain = 1 / (1 - lag_sum) if abs(1 - lag_sum) > _UNIT_SUM else np.nan
        fitted = (gamma / error, gamma, lag_sum, rss, float(count), variance, error)
        derived = (1 + gamma, count * gamma * gain, rss / count * gain**2)
        for item, value in enumerate(fitted + derived):
            summary[item, row] = value
    return True, summary, coefficients


@kernel
def residuals(
    block: Floats, terms: int, lags: Integers, extras: Floats, skip: int, coefficients: Floats
) -> Floats:
    """The residuals of `fit`, lined up with Δy; zero before the first observation used."""
    rows, length = block.shape
    plain = 1 + extras.shape[1]
    data, result = np.empty((plain + 1, length - 1)), np.empty((rows, length - 1))
    for row in range(rows):
        first = max(lags[row], skip)
        load(block, extras, row, data)
        fill(result[row, :first], 0.0)
        errors = result[row, first:]
        copy(data[plain, first:], errors)
        for column in range(plain):
            add_multiple(errors, -coefficients[row, column], data[column, first:])
        for lag in range(1, lags[row] + 1):
            add_multiple(errors, -coefficients[row, plain + lag - 1], data[plain, first - lag :])
        remove_polynomial(errors, terms)
    return result
