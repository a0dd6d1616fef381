"""Fixed seasonal patterns: a mean for each season, or waves at given frequencies."""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, brief_kernel, helper, kernel

# A rotation's rounding error grows with each step, so it starts afresh this often.
_FRESH_START = 1024


@brief_kernel
def season_means(block: Floats, period: int) -> Floats:
    rows, length = block.shape
    means = np.zeros((rows, period))
    for row in range(rows):
        for start in range(0, length, period):
            cycle = block[row, start : start + period]
            for season in range(cycle.size):
                means[row, season] += cycle[season]
        for season in range(period):
            means[row, season] /= (length - season + period - 1) // period
    return means


@brief_kernel
def less_seasons(block: Floats, means: Floats) -> Floats:
    result, period = np.empty(block.shape), means.shape[1]
    for row in range(block.shape[0]):
        for start in range(0, block.shape[1], period):
            cycle, target = block[row, start : start + period], result[row, start:]
            for season in range(cycle.size):
                target[season] = cycle[season] - means[row, season]
    return result


@helper
def _wave(frequency: float, start: int, cosines: Floats, sines: Floats) -> None:
    cosine, sine = math.cos(frequency * start), math.sin(frequency * start)
    turn_cosine, turn_sine = math.cos(frequency), math.sin(frequency)
    for t in range(cosines.size):
        cosines[t], sines[t] = cosine, sine
        cosine, sine = (
            cosine * turn_cosine - sine * turn_sine,
            sine * turn_cosine + cosine * turn_sine,
        )


@kernel
def wave_sums(block: Floats, frequencies: Floats) -> Floats:
    """Each row's inner products with cos ωt and sin ωt, in turn for each ω; t counts from 0."""
    sums, waves = np.zeros((len(block), 2 * len(frequencies))), np.empty((2, _FRESH_START))
    for start in range(0, block.shape[1], _FRESH_START):
        count = min(_FRESH_START, block.shape[1] - start)
        cosines, sines = waves[0, :count], waves[1, :count]
        for index, frequency in enumerate(frequencies):
            _wave(frequency, start, cosines, sines)
            for row in range(len(block)):
                values, on_cosine, on_sine = block[row, start:], 0.0, 0.0
                for t in range(count):
                    on_cosine += values[t] * cosines[t]
                    on_sine += values[t] * sines[t]
                sums[row, 2 * index] += on_cosine
                sums[row, 2 * index + 1] += on_sine
    return sums


@kernel
def less_waves(block: Floats, frequencies: Floats, weights: Floats) -> Floats:
    """Each row less its waves, with `weights` in the order of `wave_sums`."""
    result, waves = block.copy(), np.empty((2, _FRESH_START))
    for start in range(0, block.shape[1], _FRESH_START):
        count = min(_FRESH_START, block.shape[1] - start)
        cosines, sines = waves[0, :count], waves[1, :count]
        for index, frequency in enumerate(frequencies):
            _wave(frequency, start, cosines, sines)
            for row in range(len(block)):
                values = result[row, start:]
                on_cosine, on_sine = weights[row, 2 * index], weights[row, 2 * index + 1]
                for t in range(count):
                    values[t] -= on_cosine * cosines[t] + on_sine * sines[t]
    return result
