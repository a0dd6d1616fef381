"""The Canova-Hansen statistics.

They are summed season by season, where an observation touches one row of each matrix, and only
then rotated to the frequencies. That takes O(T(s + b) + s³) in place of O(Ts²b).
"""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.seasonal_algebra import solve_transposed
from unitroot.kernels.triangular import cholesky
from unitroot.kernels.vectors import ROUNDING_ERROR, add_multiple, dot, fill

# The rows of the result. Those of the pairs follow.
JOINT, PI, FIRST_PAIR = range(3)


@helper
def _add_transpose(matrix: Floats) -> None:
    for i in range(len(matrix)):
        for j in range(i + 1):
            matrix[i, j] = matrix[j, i] = matrix[i, j] + matrix[j, i]


@helper
def _partial_sum_products(errors: Floats, partial: Floats, area: Floats) -> None:
    """ΣHₜHₜ′, where Hₜ holds each season's sum of the errors up to t."""
    period, season = np.uint64(partial.size), 0
    fill(partial, 0.0)
    for i in range(period):
        fill(area[i], 0.0)
    for t in range(errors.size):
        weight = (errors.size - t) * errors[t]
        for other in range(period):
            area[season, other] += weight * partial[other]
        area[season, season] += weight * errors[t] / 2
        partial[season] += errors[t]
        season = season + 1 if season + 1 < partial.size else 0
    _add_transpose(area)


@helper
def _long_run_products(padded: Floats, products: Floats, variance: Floats) -> None:
    """n times Bartlett's estimate, by season. `padded` has b zeros before the errors."""
    period, bandwidth = len(variance), products.size - 1
    for season in range(period):
        fill(products, 0.0)
        for t in range(season, padded.size - bandwidth, period):
            add_multiple(products, padded[t + bandwidth], padded[t:])
        fill(variance[season], 0.0)
        products[bandwidth] /= 2
        other = season
        for lag in range(bandwidth + 1):
            variance[season, other] += (1 - lag / (bandwidth + 1)) * products[bandwidth - lag]
            other = (other or period) - 1
    _add_transpose(variance)


@helper
def _rotate(matrix: Floats, waves: Floats, turned: Floats, blocks: Floats) -> None:
    """For each wave f, f′Mf and its product with the next wave."""
    for wave in range(len(waves)):
        fill(turned, 0.0)
        for season in range(turned.size):
            add_multiple(turned, waves[wave, season], matrix[season])
        blocks[wave, 0] = dot(turned, waves[wave])
        blocks[wave, 1] = dot(turned, waves[min(wave + 1, len(waves) - 1)])


@helper
def _against_the_last_season(matrix: Floats) -> None:
    """Turn to the contrasts with the last season, which span the same space as the waves."""
    last = len(matrix) - 1
    for i in range(last):
        for j in range(last):
            matrix[i, j] += matrix[last, last] - matrix[i, last] - matrix[last, j]


@helper
def _joint(area: Floats, variance: Floats, inverse: Floats, scratch: Floats) -> float:
    """tr(Ω⁻¹A), destroying both."""
    size = len(area) - 1
    _against_the_last_season(area)
    _against_the_last_season(variance)
    for i in range(size):
        # Seasons can differ in variance by many digits, so only a pivot of 1e-12 counts as lost.
        scratch[i] = 1e-5 * variance[i, i]
        fill(inverse[i], 0.0)
        inverse[i, i] = 1.0
    if not cholesky(variance, size, scratch, 1):
        return np.nan
    solve_transposed(variance, size, area)
    solve_transposed(variance, size, inverse)
    trace = 0.0
    for i in range(size):
        trace += dot(inverse[i, : i + 1], area[i])
    return trace


@kernel
def stability_tests(residuals: Floats, bandwidth: int, waves: Floats) -> Floats:
    """Each row's statistics. `waves` has a row over one cycle for each cosine and sine, then π."""
    (rows, count), period = residuals.shape, waves.shape[1]
    area, variance = np.empty((period, period)), np.empty((period, period))
    inverse, scratch = np.empty((period, period)), np.empty(period)
    padded, products = np.zeros(bandwidth + count), np.empty(bandwidth + 1)
    above, below = np.empty((period - 1, 2)), np.empty((period - 1, 2))
    statistics = np.full((rows, FIRST_PAIR + (period - 1) // 2), np.nan)
    for row in range(rows):
        errors, result = residuals[row], statistics[row]
        if not dot(errors, errors) > count * ROUNDING_ERROR**2:
            continue
        for t in range(count):
            padded[bandwidth + t] = errors[t]
        _partial_sum_products(errors, scratch, area)
        _long_run_products(padded, products, variance)
        _rotate(area, waves, scratch, above)
        _rotate(variance, waves, scratch, below)
        result[PI] = above[-1, 0] / below[-1, 0] / count
        for pair in range((period - 1) // 2):
            a, b = 2 * pair, 2 * pair + 1
            adjugate = above[a, 0] * below[b, 0] + above[b, 0] * below[a, 0]
            determinant = below[a, 0] * below[b, 0] - below[a, 1] ** 2
            trace = (adjugate - 2 * above[a, 1] * below[a, 1]) / determinant
            result[FIRST_PAIR + pair] = trace / count
        result[JOINT] = _joint(area, variance, inverse, scratch) / count
        if np.isnan(result[JOINT]):
            fill(result, np.nan)
    return statistics
