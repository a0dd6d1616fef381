"""The local Whittle objectives, and their minima."""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.vectors import dot

# The exact objective is computed on a lattice of d, and read off a polynomial through this many.
STENCIL = 12

_GRID_STEP = 0.01
_TOLERANCE = 1e-8
_GOLDEN = (math.sqrt(5) - 1) / 2
_BARYCENTRIC = np.array([(-1.0) ** k * math.comb(STENCIL - 1, k) for k in range(STENCIL)])


@helper
def _slope_and_curvature(ordinates: Floats, logs: Floats, order: float) -> tuple[float, float]:
    mass = first = second = 0.0
    for j in range(logs.size):
        weight = ordinates[j] * np.exp(order * logs[j])
        mass += weight
        first += weight * logs[j]
        second += weight * logs[j] ** 2
    return first / mass, second / mass - (first / mass) ** 2


@kernel
def local_whittle(ordinates: Floats, logs: Floats, low: float, high: float) -> Floats:
    """The d in [low, high] that minimises ln Σⱼ Iⱼ·exp(d·logsⱼ), for each row of Iⱼ.

    `logs` is 2·ln λⱼ less its mean. The objective is convex, so Newton's steps need only be kept
    inside a bracket.
    """
    estimates = np.empty(len(ordinates))
    for row in range(len(ordinates)):
        below, above, order = low, high, (low + high) / 2
        for _ in range(100):
            slope, curvature = _slope_and_curvature(ordinates[row], logs, order)
            step = slope / curvature
            if not abs(step) > _TOLERANCE / 100 or above - below < _TOLERANCE / 100:
                break
            below, above = (below, order) if slope > 0 else (order, above)
            order = order - step if below < order - step < above else (below + above) / 2
        estimates[row] = _snapped(order, low, high) if np.isfinite(slope) else np.nan
    return estimates


@helper
def _snapped(order: float, low: float, high: float) -> float:
    return low if order < low + 2 * _TOLERANCE else high if order > high - 2 * _TOLERANCE else order


@kernel
def filtered_sums(
    block: Floats, waves: Floats, filters: Floats, of_ones: Floats, firsts: Integers, count: int
) -> Floats:
    """Σ|a|², Σ Re(a·b̄) and Σ|b|² over frequencies, where a and b are the Fourier transforms of
    a filtered x and x − x₁. Row r takes `count` filters from `firsts[r]`: (rows, 3, count).

    `waves` is (m, 2, T), and `of_ones` (filters, m, 2): real parts, then imaginary ones.
    """
    rows, length = block.shape
    sums, shifted = np.zeros((rows, 3, count)), np.empty((2, length))
    for row in range(rows):
        values = block[row]
        for j in range(len(waves)):
            # The transform of the series delayed by k, so that any filter's is an inner product.
            cosines, sines, real, imaginary = waves[j, 0], waves[j, 1], 0.0, 0.0
            for t in range(length):
                real += values[t] * cosines[t]
                imaginary += values[t] * sines[t]
                k = np.uint64(length - 1 - t)
                shifted[0, k] = real * cosines[k] - imaginary * sines[k]
                shifted[1, k] = real * sines[k] + imaginary * cosines[k]
            for index in range(count):
                node = firsts[row] + index
                for part in range(2):
                    plain = dot(shifted[part], filters[node])
                    from_start = plain - values[0] * of_ones[node, j, part]
                    sums[row, 0, index] += plain * plain
                    sums[row, 1, index] += plain * from_start
                    sums[row, 2, index] += from_start * from_start
    return sums


@helper
def _objective(sums: Floats, lattice: tuple[float, float], mean_log: float, order: float) -> float:
    origin, step = lattice
    position = (order - origin) / step
    start = min(max(int(position) - (STENCIL // 2 - 1), 0), sums.shape[1] - STENCIL)
    share = 1.0 if order <= 0.5 else 0.0 if order >= 0.75 else (1 + np.cos(4 * np.pi * order)) / 2
    plain, mixed, from_start = sums[0, start:], sums[1, start:], sums[2, start:]
    value = mass = 0.0
    for k in range(STENCIL):
        gap = position - (start + k)
        weight = _BARYCENTRIC[k] / (gap if gap else 1e-30)
        mass += weight
        value += weight * (
            share**2 * plain[k] + (1 - share) * (2 * share * mixed[k] + (1 - share) * from_start[k])
        )
    return float(np.log(value / mass) - 2 * order * mean_log)


@helper
def _refined(
    sums: Floats, lattice: tuple[float, float], mean_log: float, low: float, high: float
) -> tuple[float, float]:
    """A minimum between two points, and the objective there, by golden section."""
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_left = _objective(sums, lattice, mean_log, left)
    at_right = _objective(sums, lattice, mean_log, right)
    while high - low > _TOLERANCE:
        if at_left < at_right:
            high, right, at_right = right, left, at_left
            left = high - _GOLDEN * (high - low)
            at_left = _objective(sums, lattice, mean_log, left)
        else:
            low, left, at_left = left, right, at_right
            right = low + _GOLDEN * (high - low)
            at_right = _objective(sums, lattice, mean_log, right)
    return left, at_left


@kernel
def lowest_minima(
    sums: Floats, origins: Floats, step: float, mean_log: float, lows: Floats, highs: Floats
) -> Floats:
    """The exact local Whittle estimate in each row's window, from `filtered_sums` at d = origin,
    origin + step and so on. Every dip on a grid of 0.01 is refined, and the lowest wins."""
    estimates = np.full(len(sums), np.nan)
    for row in range(len(sums)):
        own, lattice, low, high = sums[row], (origins[row], step), lows[row], highs[row]
        before = here = low
        at_before, at_here, lowest = np.inf, _objective(own, lattice, mean_log, low), np.inf
        for point in range(int(np.floor(low / _GRID_STEP + 1.001)), 1_000):
            after = min(point * _GRID_STEP, high)
            at_after = _objective(own, lattice, mean_log, after) if here < high else np.inf
            if at_here <= at_before and at_here <= at_after:
                order, value = _refined(own, lattice, mean_log, before, after)
                if value < lowest:
                    estimates[row], lowest = _snapped(order, low, high), value
            if here >= high:
                break
            before, here, at_before, at_here = here, after, at_here, at_after
    return estimates
