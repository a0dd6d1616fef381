"""Cheap summaries of one series, from which the warnings on a result are judged."""

import numpy as np

from unitroot.kernels.compiler import Floats, brief_kernel, helper
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.spikes import measure_bends
from unitroot.kernels.vectors import as_time, copy, difference, dot, total

_PERIODS = (4, 5, 6, 7, 12, 24, 52)
_SEGMENTS = 20
_MEMORY_LAGS = 8


@helper
def _autocorrelation(values: Floats, lag: int, squares: float) -> float:
    return dot(values[lag:], values) / squares


@helper
def _seasonality(changes: Floats, squares: float, first: float) -> tuple[float, float]:
    """The usual period whose autocorrelation stands out most, and that autocorrelation."""
    best_period, best = 0.0, 0.0
    for period in _PERIODS:
        if changes.size + 1 < 3 * period:
            break
        peak = _autocorrelation(changes, period, squares)
        # A multiple of the true period ties with it; smooth series have no dip between peaks.
        if peak > max(best + 0.1, 0.25):
            dip = min(first, _autocorrelation(changes, period // 2, squares))
            if peak - dip > 0.3:
                best_period, best = float(period), peak
    return best_period, best


@helper
def _variance_shift(changes: Floats, squares: float, sums: Floats) -> tuple[float, float]:
    """The CUSUM statistic of absolute changes, and their mean after its peak over that before."""
    count = changes.size
    running = 0.0
    for segment in range(_SEGMENTS):
        part = changes[segment * count // _SEGMENTS : (segment + 1) * count // _SEGMENTS]
        for t in range(part.size):
            running += abs(part[t])
        sums[segment] = running
    mean = running / count
    largest, ratio = 0.0, 1.0
    for segment in range(_SEGMENTS - 1):
        before = (segment + 1) * count // _SEGMENTS
        gap = abs(sums[segment] - before * mean)
        if gap > largest:
            largest = gap
            ratio = (running - sums[segment]) / (count - before) / (sums[segment] / before)
    return largest / np.sqrt(squares - count * mean * mean), ratio


@helper
def _excess_memory(levels: Floats, squares: float, root: float) -> float:
    """How far later autocorrelations exceed a first-order autoregression's, in standard errors."""
    excess, implied = 0.0, root
    for lag in range(2, _MEMORY_LAGS + 1):
        implied *= root
        excess += _autocorrelation(levels, lag, squares) - implied
    return float(excess * np.sqrt(levels.size / (_MEMORY_LAGS - 1)))


@helper
def _trend(levels: Floats, squares: float, root: float) -> tuple[float, float]:
    """The t-ratio of a line through demeaned levels, and the first autocorrelation around it."""
    count, edge = levels.size, (levels.size - 1) / 2
    timed = 0.0
    for t in range(count):
        timed += as_time(t) * levels[t]
    slope = timed / (count * (count * count - 1.0) / 12)
    explained = slope * timed
    left = squares - explained
    if not left > 1e-12 * squares:
        return np.inf, 0.0
    # The squared changes and the two ends give the lag-1 product, with or without the line.
    first, last = levels[0], levels[-1]
    steps = 2 * squares * (1 - root) - first**2 - last**2
    steps += slope * (slope * (count - 1) - 2 * (last - first))
    gap = (steps + (first + slope * edge) ** 2 + (last - slope * edge) ** 2) / (2 * left)
    return np.sqrt(explained / left * (count - 1) * gap / (2 - gap)), 1 - gap


@brief_kernel
def measure(values: Floats, terms: int) -> tuple[float, ...]:
    """The fields of `diagnostics.Features`, in order."""
    count = values.size - 1
    # The changes are done with before the levels are needed, so they share their room.
    levels, sums = np.empty(count + 1), np.empty(_SEGMENTS)
    changes = levels[:count]
    sharpest, straight = measure_bends(values, levels)
    difference(values, changes)
    unchanged = 0
    for t in range(count):
        unchanged += changes[t] == 0.0
    drift = total(changes) / count
    for t in range(count):
        changes[t] -= drift
    squares = dot(changes, changes)
    first = _autocorrelation(changes, 1, squares)
    period, seasonal = _seasonality(changes, squares, first)
    shift, shift_ratio = _variance_shift(changes, squares, sums)
    spread = np.sqrt(squares / count)
    drift_t = drift / spread * np.sqrt(count * (1 - max(first, 0.0)) / (1 + max(first, 0.0)))

    copy(values, levels)
    remove_polynomial(levels, max(terms, 1))
    level_squares = dot(levels, levels)
    root = _autocorrelation(levels, 1, level_squares)
    memory = _excess_memory(levels, level_squares, root) if first < -0.25 else 0.0
    trend_t, trend_root = _trend(levels, level_squares, root) if terms < 2 else (0.0, root)
    return (
        first,
        root,
        memory,
        shift,
        shift_ratio,
        period,
        seasonal,
        drift_t,
        trend_t,
        trend_root,
        values[0] / spread,
        unchanged / count,
        abs(levels[0]) * np.sqrt(levels.size / level_squares),
        sharpest,
        straight,
    )
