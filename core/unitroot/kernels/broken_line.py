"""The two straight lines that fit a series best, one after the other."""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.vectors import copy, dot


@helper
def _explained(count: float, total: float, timed: float) -> float:
    """By a line through `count` values with this sum, and this sum weighted by 0, 1, 2, …"""
    centred = timed - (count - 1) / 2 * total
    return total * total / count + 12 * centred * centred / (count * (count * count - 1))


@kernel
def autoregression(residuals: Floats) -> tuple[float, float]:
    """The deviance of a first-order autoregression, and its t-ratio for a unit root."""
    later, earlier = residuals[1:], residuals[:-1]
    squares = dot(earlier, earlier) + 1e-300
    root = dot(later, earlier) / squares
    left = max(dot(later, later) - root * root * squares, 1e-26)
    return later.size * math.log(left), (root - 1) * math.sqrt(squares * later.size / left)


@kernel
def broken_line(values: Floats, shortest: int) -> tuple[int, Floats, Floats]:
    """How many values the first line has, what one line leaves, and what the two leave."""
    count, straight, broken = values.size, np.empty(values.size), np.empty(values.size)
    copy(values, straight)
    remove_polynomial(straight, 2)
    total, timed, best, after = 0.0, 0.0, -1.0, shortest
    for t in range(count - shortest):
        total, timed = total + straight[t], timed + t * straight[t]
        if t + 1 >= shortest:
            # Both sums are zero over the whole series.
            gain = _explained(t + 1.0, total, timed)
            gain += _explained(count - t - 1.0, -total, (t + 1) * total - timed)
            if gain > best:
                best, after = gain, t + 1
    copy(straight, broken)
    remove_polynomial(broken[:after], 2)
    remove_polynomial(broken[after:], 2)
    return after, straight, broken
