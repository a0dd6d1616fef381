"""The least Dickey-Fuller t-ratio over break dates, by updating one fit from date to date."""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.dickey_fuller import load, longest
from unitroot.kernels.lagged_design import factorize
from unitroot.kernels.polynomials import orthonormal_polynomial
from unitroot.kernels.triangular import inverse_row
from unitroot.kernels.vectors import add_multiple, copy, fill

_TERMS = 2
# A dummy, or the response, with less than this share of its square left lies in the others' span.
_SINGULAR = 1e-11
# Observations made orthonormal at a time: enough to vectorise, few enough to stay in cache.
_STRETCH = 128


@helper
def _orthonormalize(data: Floats, lags: int, factor: Floats, start: int, basis: Floats) -> None:
    """Observations from `start` on, in the coordinates where the factor's columns are unit."""
    count, size = data.shape[1] - lags, lags + _TERMS + 2
    width = min(_STRETCH, data.shape[1] - start)
    slope = orthonormal_polynomial(1, count)[1]
    fill(basis[0], 1.0 / np.sqrt(count))
    for t in range(width):
        basis[1, t] = slope * (start + t - lags - (count - 1) / 2)
    for j in range(_TERMS, size):
        column = basis[j, :width]
        if j == _TERMS:
            copy(data[0, start : start + width], column)
        else:
            lag = (j - _TERMS) % (lags + 1)
            copy(data[1, start - lag : start - lag + width], column)
        for i in range(j):
            add_multiple(column, -factor[i, j], basis[i])
        inverse = 1.0 / factor[j, j]
        for t in range(width):
            column[t] *= inverse


@helper
def _scan(
    data: Floats,
    lags: int,
    factor: Floats,
    dates: tuple[int, int],
    dummies: tuple[bool, bool],
    basis: Floats,
    work: Floats,
) -> tuple[float, float, float]:
    """(tau, γ, date) at the best date, adding the dummies by Frisch-Waugh-Lovell."""
    has_step, has_ramp = dummies
    response, end = lags + _TERMS + 1, data.shape[1]
    # The two dummies' coordinates, and the row of R⁻¹ that turns coordinates into γ.
    step, ramp, to_gamma = work[0], work[1], work[2]
    fill(step, 0.0)
    fill(ramp, 0.0)
    base_spread = inverse_row(factor, response, _TERMS, to_gamma)
    base_gamma = 0.0
    for j in range(response):
        base_gamma += to_gamma[j] * factor[j, response]
    unit = factor[response, response]
    freedom = end - lags - response - has_step - has_ramp
    best, best_gamma, best_date, start = np.inf, np.nan, np.nan, end
    # Change i ends at observation i + 2, so it is the first one after date i + 1.
    for i in range(end - 1, max(dates[0] - 1, lags) - 1, -1):
        if i < start:
            start = max(lags, start - _STRETCH)
            _orthonormalize(data, lags, factor, start, basis)
        after = float(end - i)
        step_square, cross = after, after * (after + 1) / 2
        ramp_square = cross * (2 * after + 1) / 3
        step_left, ramp_left, step_gamma, ramp_gamma = step_square, ramp_square, 0.0, 0.0
        for j in range(response + 1):
            step[j] += basis[j, np.uint64(i - start)]
            ramp[j] += step[j]
        if i + 1 > dates[1]:
            continue
        for j in range(response):
            step_left -= step[j] * step[j]
            ramp_left -= ramp[j] * ramp[j]
            cross -= step[j] * ramp[j]
            step_gamma += to_gamma[j] * step[j]
            ramp_gamma += to_gamma[j] * ramp[j]
        gamma, spread, share, ramp_fit = base_gamma, base_spread, 1.0, ramp[response]
        if has_step:
            if not step_left > _SINGULAR * step_square:
                continue
            inverse = 1.0 / step_left
            gamma -= step_gamma * step[response] * unit * inverse
            spread += step_gamma * step_gamma * inverse
            share -= step[response] ** 2 * inverse
            overlap = cross * inverse
            ramp_left -= overlap * cross
            ramp_gamma -= overlap * step_gamma
            ramp_fit -= overlap * step[response]
        if has_ramp:
            if not ramp_left > _SINGULAR * ramp_square:
                continue
            inverse = 1.0 / ramp_left
            gamma -= ramp_gamma * ramp_fit * unit * inverse
            spread += ramp_gamma * ramp_gamma * inverse
            share -= ramp_fit * ramp_fit * inverse
        if not share > _SINGULAR:
            return np.nan, np.nan, np.nan
        signed_square = gamma * abs(gamma) / (spread * share)
        if signed_square <= best:
            best, best_gamma, best_date = signed_square, gamma, i + 1.0
    return np.sign(best_gamma) * np.sqrt(abs(best) * freedom) / unit, best_gamma, best_date


@kernel
def search_break(
    block: Floats, lags: Integers, dates: tuple[int, int], dummies: tuple[bool, bool]
) -> Floats:
    """tau, γ and the count of observations before the break (one a row).

    `dates` are the first and last counts to try; `dummies` says whether the level and the slope
    may change.
    """
    rows, length = block.shape
    room = longest(lags) + _TERMS + 2
    data, factor, no_extras = np.empty((2, length - 1)), np.empty((room, room)), np.empty((0, 0, 0))
    basis, work, result = np.empty((room, _STRETCH)), np.empty((3, room)), np.empty((3, rows))
    for row in range(rows):
        lag, found = lags[row], (np.nan, np.nan, np.nan)
        load(block, no_extras, row, data)
        if lag >= 0 and factorize(data, (_TERMS, 1, lag, lag), factor, work[0]):
            found = _scan(data, lag, factor, dates, dummies, basis, work)
        result[0, row], result[1, row], result[2, row] = found
    return result
