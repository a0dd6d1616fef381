"""Removing deterministic terms. `terms` counts them: 1 is a constant, 2 adds a linear trend."""

import numpy as np

from unitroot.kernels.compiler import Floats, brief_kernel, kernel
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.vectors import ROUNDING_ERROR, as_time, copy, dot, fill


@brief_kernel
def ols_detrend(block: Floats, terms: int) -> Floats:
    """Least-squares residuals; NaN for a row that the terms fit exactly."""
    result = np.empty(block.shape)
    for row in range(block.shape[0]):
        values = result[row]
        copy(block[row], values)
        remove_polynomial(values, terms)
        if not dot(values, values) > values.size * ROUNDING_ERROR**2:
            fill(values, np.nan)
    return result


@kernel
def gls_detrend(block: Floats, terms: int, root: float, weight: float) -> tuple[Floats, Floats]:
    """Regress (w·y₁, y₂ − a·y₁, …) on the terms treated alike, for a = `root` and w = `weight`.

    Returns y less the fitted terms, and the residual sum of squares S(a). Pass OLS residuals:
    the answer is the same and no digits are lost to a large level or slope.
    """
    rows, length = block.shape
    result, squares = np.empty((rows, length)), np.empty(rows)
    gap, count = 1.0 - root, length - 1.0
    # With time from 0, the constant becomes (w, gap, gap, …) and the trend (0, 1, 1 + gap, …).
    times, squared_times = count * (count - 1) / 2, count * (count - 1) * (2 * count - 1) / 6
    constant_norm = weight * weight + count * gap * gap
    cross = gap * (count + gap * times)
    trend_norm = count + 2 * gap * times + gap * gap * squared_times
    for row in range(rows):
        values, detrended = block[row], result[row]
        plain = timed = 0.0
        for t in range(length - 1):
            change = values[t + 1] - root * values[t]
            plain += change
            timed += as_time(t) * change
        on_constant, on_trend = weight * weight * values[0] + gap * plain, plain + gap * timed
        level = slope = 0.0
        if terms == 2:
            slope = (constant_norm * on_trend - cross * on_constant) / (
                constant_norm * trend_norm - cross * cross
            )
        if terms >= 1:
            level = (on_constant - cross * slope) / constant_norm
        for t in range(length):
            detrended[t] = values[t] - level - slope * as_time(t)
        residual_squares = (weight * detrended[0]) ** 2
        for t in range(length - 1):
            residual_squares += (detrended[t + 1] - root * detrended[t]) ** 2
        squares[row] = residual_squares
    return result, squares


@kernel
def recursive_detrend(block: Floats, terms: int) -> Floats:
    """At each t, the last residual of y₁…yₜ on the terms, from running sums."""
    result = np.empty(block.shape)
    for row in range(block.shape[0]):
        plain = timed = 0.0
        for t in range(block.shape[1]):
            value, count = block[row, t], t + 1.0
            plain += value
            timed += count * value
            if terms == 1:
                result[row, t] = value - plain / count
            else:
                result[row, t] = value - (6 * timed / (count + 1) - 2 * plain) / count
    return result
