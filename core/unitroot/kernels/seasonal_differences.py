"""The two regressions of the OCSB test.

λ(L)Δₛyₜ₋₁ is λ(1)Δₛyₜ₋₁ plus lags of w = ΔΔₛy. So the second regression is the ADF regression of
Δₛy with one extra column, λ(L)Δyₜ₋ₛ.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import T_STAT, TEN_PERCENT_POINT, lag_penalty
from unitroot.kernels.lagged_design import factorize
from unitroot.kernels.triangular import inverse_row, solve_coefficients
from unitroot.kernels.vectors import add_multiple, copy, dot, total

_SEASONAL_CHANGE, _FILTERED, _RESPONSE = range(3)


@helper
def _fit(
    data: Floats, changes: Floats, lags: int, first: int, factor: Floats, work: Floats
) -> bool:
    """Leave λ in the first row of `work`, and the second regression in `factor`."""
    weights, scratch = work[0], work[1]
    filtered = data[_FILTERED, first:]
    copy(changes[first : data.shape[1]], filtered)
    if lags:
        if not factorize(data[_RESPONSE:], (0, 0, lags, first), factor, scratch):
            return False
        solve_coefficients(factor, lags, lags, weights)
        for lag in range(1, lags + 1):
            add_multiple(filtered, -weights[lag - 1], changes[first - lag :])
    return factorize(data, (0, 2, lags, first), factor, scratch)


@helper
def _last_lag_is_significant(factor: Floats, lags: int, rows: int, work: Floats) -> bool:
    """By its t-ratio beside λ(L)Δₛyₜ₋₁, which holds λₖ times that lag."""
    size, weights, contrast = lags + 2, work[0], work[1, : lags + 2]
    inverse_row(factor, size, _SEASONAL_CHANGE, contrast)
    share = weights[lags - 1] / (1 - total(weights[:lags]))
    for j in range(size):
        contrast[j] *= -share
    contrast[-1] += 1 / factor[size - 1, size - 1]
    estimate = 0.0
    for j in range(size):
        estimate += contrast[j] * factor[j, size]
    variance = dot(contrast, contrast) * factor[size, size] ** 2 / rows
    return bool(estimate**2 >= TEN_PERCENT_POINT**2 * variance)


@helper
def _search(
    data: Floats, changes: Floats, search: tuple[int, int, int], factor: Floats, work: Floats
) -> int:
    """The lags that win on common rows, or −1 if some fit is exact."""
    rule, least, most = search
    rows = data.shape[1] - most
    penalty = lag_penalty(rule, rows) / rows
    best, best_score = least, np.inf
    for lags in range(most, least - 1, -1):
        if not _fit(data, changes, lags, most, factor, work):
            return -1
        if rule == T_STAT:
            if lags > least and _last_lag_is_significant(factor, lags, rows, work):
                return lags
        else:
            score = 2 * np.log(factor[lags + 2, lags + 2]) + penalty * lags
            if score <= best_score:
                best, best_score = lags, score
    return best


@kernel
def seasonal_difference_test(
    block: Floats, period: int, search: tuple[int, int, int]
) -> tuple[Floats, Integers]:
    """Each row's t-ratio of λ(L)Δyₜ₋ₛ, and its lags as chosen by (rule, least, most)."""
    (rows, length), (_, least, most) = block.shape, search
    count, room = length - period - 1, most + 3
    data, changes = np.zeros((3, count)), np.empty(length - 1)
    factor, work = np.empty((room, room)), np.empty((2, room))
    statistics, chosen = np.full(rows, np.nan), np.full(rows, most)
    for row in range(rows):
        values, cycle_later = block[row], block[row, period:]
        for t in range(count):
            changes[t] = values[t + 1] - values[t]
            data[_SEASONAL_CHANGE, t] = cycle_later[t] - values[t]
            data[_RESPONSE, t] = (cycle_later[t + 1] - cycle_later[t]) - changes[t]
        lags = _search(data, changes, search, factor, work) if least < most else most
        if lags < 0 or not _fit(data, changes, lags, lags, factor, work):
            continue
        size, scratch = lags + 2, work[1]
        variance = factor[size, size] ** 2 / (count - lags - size)
        error = np.sqrt(variance * inverse_row(factor, size, _FILTERED, scratch))
        solve_coefficients(factor, size, size, scratch)
        statistics[row], chosen[row] = scratch[_FILTERED] / error, lags
    return statistics, chosen
