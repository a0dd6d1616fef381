"""What ties the units of a panel together: a common factor, and correlated residuals."""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, kernel
from unitroot.kernels.lagged_design import factorize
from unitroot.kernels.triangular import inverse_row
from unitroot.kernels.vectors import (
    ROUNDING_ERROR,
    add_multiple,
    copy,
    difference,
    dot,
    fill,
    total,
)


@kernel
def augmented_taus(panels: Floats, factors: Floats, terms: int, lags: int) -> Floats:
    """Each unit's ADF t-ratio, with fₜ₋₁ and Δfₜ…Δfₜ₋ₖ of its panel's factor among the
    regressors; NaN for an exact fit. `panels` is (rows, units, T) and `factors` (rows, T)."""
    rows, units, length = panels.shape
    plain = lags + 3
    regressors = terms + plain + lags
    data = np.zeros((plain + 1, length - 1))
    factor, scratch = np.empty((regressors + 1, regressors + 1)), np.empty(regressors + 1)
    taus = np.empty((rows, units))
    for row in range(rows):
        copy(factors[row, :-1], data[1])
        for lag in range(lags + 1):
            difference(factors[row], data[2 + lag, lag:])
        for unit in range(units):
            copy(panels[row, unit, :-1], data[0])
            difference(panels[row, unit], data[plain])
            if not factorize(data, (terms, plain, lags, lags), factor, scratch):
                taus[row, unit] = np.nan
                continue
            variance = factor[regressors, regressors] ** 2 / (length - 1 - lags - regressors)
            squares, gamma = inverse_row(factor, regressors, terms, scratch), 0.0
            for j in range(terms, regressors):
                gamma += scratch[j] * factor[j, regressors]
            taus[row, unit] = gamma / np.sqrt(variance * squares)
    return taus


@kernel
def correlations(residuals: Floats, counts: Integers) -> tuple[Floats, Floats]:
    """Over the last `counts` values of (rows, units, T): the sum of the Pearson correlations of
    all pairs, and each unit's correlation with the others' standardised sum.

    With residuals centred and scaled to length 1, the first is (|Σuᵢ|² − N)/2.
    """
    rows, units, length = residuals.shape
    directions, together = np.empty((units, length)), np.empty(length)
    sums, with_others = np.empty(rows), np.empty((rows, units))
    for row in range(rows):
        count = counts[row]
        summed = together[:count]
        fill(summed, 0.0)
        for unit in range(units):
            values, direction = residuals[row, unit, length - count :], directions[unit, :count]
            mean = total(values) / count
            for t in range(count):
                direction[t] = values[t] - mean
            squares = dot(direction, direction)
            scale = 1 / np.sqrt(squares) if squares > count * ROUNDING_ERROR**2 else np.nan
            for t in range(count):
                direction[t] *= scale
            add_multiple(summed, 1.0, direction)
        squares = dot(summed, summed)
        sums[row] = (squares - units) / 2
        for unit in range(units):
            direction = directions[unit, :count]
            product = dot(direction, summed) - 1
            others = max(squares - 2 * product - 1, ROUNDING_ERROR)
            # Only the unit at fault is marked, so that a refusal can name it.
            is_sound = np.isfinite(direction[0])
            correlation = product / np.sqrt(others) if np.isfinite(squares) else 0.0
            with_others[row, unit] = correlation if is_sound else np.nan
    return sums, with_others
