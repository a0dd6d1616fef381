"""Shifts in the level of a first-order autoregression, by binary segmentation.

A shift is marked at the first value after it. Each round fits every segment's level by generalised
least squares and then tries one cut in each segment, so it takes a few passes over the series
however many shifts there are. Dropping every other mark before a round moves or removes those.
"""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.vectors import dot

# Fewer values at a level than this are a spike.
SHORTEST = 3
# The search starts from a low root, which finds small shifts, and from a high one.
_FIRST_ROOTS = (0.1, 0.7)
_FIRST_SPACING, _MOST_FIRST_CUTS = 30, 256
# Cuts are proposed at this share of the penalty, and then have to earn all of it.
_FIRST_SHARE = 0.4
_MOST_ROUNDS, _MOST_SWEEPS = 5, 8
_ERRORS, _TIME, _LEVELS, _TIME_LEVELS, _PIVOTS, _LINKS = range(6)


@helper
def _solve(work: Floats, row: int, count: int) -> None:
    """With the tridiagonal matrix whose factors are in `work`."""
    levels, pivots, links = work[row], work[_PIVOTS], work[_LINKS]
    for j in range(1, count):
        levels[j] -= links[j] / pivots[j - 1] * levels[j - 1]
    levels[count - 1] /= pivots[count - 1]
    for j in range(count - 2, -1, -1):
        levels[j] = (levels[j] - links[j + 1] * levels[j + 1]) / pivots[j]


@helper
def _fit(
    y: Floats, weights: Floats, root: float, trends: bool, edges: Integers, work: Floats
) -> float:
    """Returns the slope. Leaves the levels in `work`, with the weighted errors and what the levels
    leave of time. Segment j runs from `edges[j]` to `edges[j + 1]`."""
    count, pull = edges.size - 1, 1 - root
    errors, time, levels, time_levels = (
        work[_ERRORS],
        work[_TIME],
        work[_LEVELS],
        work[_TIME_LEVELS],
    )
    pivots, links = work[_PIVOTS], work[_LINKS]
    # The first value has the variance of the series, not of a shock.
    opening = weights[0] * math.sqrt(1 - root * root)
    errors[0], time[0] = opening * y[0], 0.0
    for t in range(1, y.size):
        errors[t], time[t] = weights[t] * (y[t] - root * y[t - 1]), weights[t] * (pull * t + root)
    for j in range(count):
        first, end = edges[j], edges[j + 1]
        inside, step = weights[first + 1 : end], weights[first] if j else opening
        pivots[j] = step * step + pull * pull * dot(inside, inside)
        levels[j] = step * errors[first] + pull * dot(inside, errors[first + 1 :])
        time_levels[j] = step * time[first] + pull * dot(inside, time[first + 1 :])
        if j:
            links[j] = -root * step * step
            pivots[j - 1] += (root * step) ** 2
            levels[j - 1] -= root * step * errors[first]
            time_levels[j - 1] -= root * step * time[first]
    for j in range(1, count):
        pivots[j] -= links[j] ** 2 / pivots[j - 1]
    for row, fitted in ((_ERRORS, _LEVELS), (_TIME, _TIME_LEVELS)):
        _solve(work, fitted, count)
        for j in range(count):
            first, level = edges[j], work[fitted, j]
            entry = weights[first] * (level - root * work[fitted, j - 1]) if j else opening * level
            work[row, first] -= entry
            left, inside = work[row, first + 1 : edges[j + 1]], weights[first + 1 :]
            for t in range(left.size):
                left[t] -= pull * level * inside[t]
    slope = dot(time, errors) / dot(time, time) if trends else 0.0
    for t in range(y.size):
        errors[t] -= slope * time[t]
    for j in range(count):
        levels[j] -= slope * time_levels[j]
    return slope


@helper
def _cut(
    weights: Floats,
    root: float,
    trends: bool,
    bar: float,
    edges: Integers,
    work: Floats,
    into: Integers,
) -> int:
    """Writes the edges with each segment's best cut, if that lowers the squares by `bar`."""
    errors, time, pull, count = work[_ERRORS], work[_TIME], 1 - root, 0
    of_time = 1 / dot(time, time) if trends else 0.0
    for j in range(edges.size - 1):
        first, end = edges[j], edges[j + 1]
        leaving = -root * weights[end] if end < weights.size else 0.0
        inside = weights[first + 1 : end]
        whole = weights[first] ** 2 * (1.0 if j else 1 - root * root) + leaving**2
        whole += pull * pull * dot(inside, inside)
        beyond = min(end, weights.size - 1)
        on_errors, on_time, squares = leaving * errors[beyond], leaving * time[beyond], leaving**2
        best, place = bar, 0
        for t in range(end - 1, first + SHORTEST - 1, -1):
            weight = weights[t]
            spread = squares + weight * weight - (squares + pull * weight * weight) ** 2 / whole
            spread -= (on_time + weight * time[t]) ** 2 * of_time
            gain = (on_errors + weight * errors[t]) ** 2
            if gain > best * spread and spread > 0 and end - t >= SHORTEST:
                best, place = gain / spread, t
            on_errors += pull * weight * errors[t]
            on_time += pull * weight * time[t]
            squares += (pull * weight) ** 2
        into[count], into[count + 1] = first, place
        count += 2 if place else 1
    into[count] = weights.size
    return count + 1


@helper
def _root_left(y: Floats, weights: Floats, slope: float, edges: Integers, levels: Floats) -> float:
    """The first autocorrelation around the levels, less the bias that fitting them causes."""
    cross, squares, before = 0.0, 1e-300, 0.0
    for j in range(edges.size - 1):
        for t in range(edges[j], edges[j + 1]):
            left = y[t] - levels[j] - slope * t
            cross += weights[t] ** 2 * left * before
            squares += (weights[t] * before) ** 2
            before = left
    root = cross / squares
    return min(max(root + (edges.size - 1) * (1 + root) / y.size, -0.5), 1 - 0.5 / y.size)


@helper
def _roughness(errors: Floats) -> float:
    """Their variance, judged by their changes, which shifts yet to be found hardly inflate."""
    squares = 0.0
    for t in range(errors.size - 1):
        squares += (errors[t + 1] - errors[t]) ** 2
    return squares / (2 * errors.size)


@helper
def _search(
    y: Floats,
    weights: Floats,
    root: float,
    trends: bool,
    penalty: float,
    edges: Integers,
    spare: Integers,
    work: Floats,
) -> tuple[int, float, float]:
    """The count of `edges`, the slope and the deviance. A `root` of 1 asks for no shifts."""
    # Even cuts to begin with: a short stretch at another level shows only once one is near.
    spacing = max(_FIRST_SPACING, y.size // _MOST_FIRST_CUTS) if root < 1 else y.size
    count, errors = max(y.size // spacing, 1) + 1, work[_ERRORS]
    for j in range(count):
        edges[j] = j * spacing if j < count - 1 else y.size
    for _ in range(_MOST_ROUNDS if root < 1 else 0):
        _fit(y, weights, root, trends, edges[:count], work)
        bar = _FIRST_SHARE * penalty * _roughness(errors)
        before, count = count, _cut(weights, root, trends, bar + 1e-26, edges[:count], work, spare)
        for j in range(count):
            edges[j] = spare[j]
        if count == before:
            break
    root = min(root, _FIRST_ROOTS[1])
    slope = _fit(y, weights, root, trends, edges[:count], work)
    for _ in range(_MOST_SWEEPS):
        before = count
        for parity in range(2):
            root = _root_left(y, weights, slope, edges[:count], work[_LEVELS])
            slope = _fit(y, weights, root, trends, edges[:count], work)
            if count <= 2 + parity:
                break
            bar, kept = penalty * dot(errors, errors) / max(y.size - 2 * count, 1) + 1e-26, 0
            for j in range(count):
                if j == 0 or j == count - 1 or j % 2 == parity:
                    spare[kept], kept = edges[j], kept + 1
            _fit(y, weights, root, trends, spare[:kept], work)
            count = _cut(weights, root, trends, bar, spare[:kept], work, edges)
            slope = _fit(y, weights, root, trends, edges[:count], work)
        if count == before:
            break
    root = _root_left(y, weights, slope, edges[:count], work[_LEVELS])
    slope = _fit(y, weights, root, trends, edges[:count], work)
    deviance = y.size * math.log(dot(errors, errors) + 1e-26) - math.log(1 - root * root)
    return count, slope, deviance + penalty * (count - 2) + trends * 1.5 * math.log(y.size)


@kernel
def find_shifts(y: Floats, weights: Floats, penalty: float) -> tuple[Integers, Floats]:
    """Where the level shifts, and by how much. Each shift must take `penalty` off the deviance.

    `weights` are one over each shock's spread. A slope is fitted too, if it pays.
    """
    work, room = np.empty((6, y.size)), y.size // SHORTEST + 3
    edges, spare = np.empty(room, np.int64), np.empty(room, np.int64)
    places, sizes, found, least = np.empty(room, np.int64), np.empty(room), 0, np.inf
    for trends in (False, True):
        for root in (1.0, *_FIRST_ROOTS):
            count, _, deviance = _search(y, weights, root, trends, penalty, edges, spare, work)
            if deviance < least:
                found, least = count - 2, deviance
                for j in range(found):
                    places[j], sizes[j] = edges[j + 1], work[_LEVELS, j + 1] - work[_LEVELS, j]
    return places[:found], sizes[:found]
