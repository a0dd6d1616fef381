"""What the seasonal kernels share: seasonal means, seasonal recursions and small solves."""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.vectors import add_multiple, dot, fill


@helper
def season_sums(values: Floats, sums: Floats) -> None:
    """The total of each season. `sums` has an entry for each, the first value's first."""
    fill(sums, 0.0)
    season = 0
    for value in values:
        sums[np.uint64(season)] += value
        season = season + 1 if season + 1 < sums.size else 0


@helper
def season_count(length: int, period: int, season: int) -> int:
    return (length - season + period - 1) // period


@helper
def remove_season_means(values: Floats, means: Floats) -> None:
    period = means.size
    season_sums(values, means)
    for season in range(period):
        means[season] /= season_count(values.size, period, season)
    season = 0
    for t in range(values.size):
        values[t] -= means[np.uint64(season)]
        season = season + 1 if season + 1 < period else 0


@helper
def remove_direction(values: Floats, direction: Floats) -> None:
    add_multiple(values, -dot(values, direction) / dot(direction, direction), direction)


@kernel
def remove_pattern(block: Floats, period: int, with_trend: bool) -> Floats:
    """The residuals of each row on seasonal dummies and, if asked, a linear trend."""
    result, means = block.copy(), np.empty(period)
    time = np.arange(float(block.shape[1] if with_trend else period))
    remove_season_means(time, means)
    for row in range(len(result)):
        values = result[row]
        for _ in range(2):
            before = dot(values, values)
            remove_season_means(values, means)
            if with_trend:
                remove_direction(values, time)
            # A second pass takes off what rounding left of a huge level or slope.
            if dot(values, values) > 1e-8 * before:
                break
    return result


@kernel
def accumulate_seasons(block: Floats, period: int, root: float) -> None:
    """In place, uₜ = root·uₜ₋ₛ + vₜ from zeros."""
    for row in range(len(block)):
        earlier, later = block[row], block[row, period:]
        for t in range(later.size):
            later[t] += root * earlier[t]


@helper
def solve_transposed(factor: Floats, size: int, columns: Floats) -> None:
    """Replace the first `size` rows of `columns` by R⁻ᵀ times them."""
    width = np.uint64(columns.shape[1])
    for j in range(np.uint64(size)):
        for i in range(j):
            multiple = factor[i, j]
            for column in range(width):
                columns[j, column] -= multiple * columns[i, column]
        inverse = 1.0 / factor[j, j]
        for column in range(width):
            columns[j, column] *= inverse
