"""How volatile a series is at each time, and the series without its outsize shocks."""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.vectors import copy, dot, total

# A bend counts as at most this many mean ones, so that a jump does not pass for volatility.
_CAP = 3.0
# With a steady variance, the mean of m neighbouring bends has about this squared error over m.
_NOISE = 1.1
# In mean absolute shocks: 2.6 standard deviations, which 1% of normal ones exceed.
_LARGE_SHOCK = 3.25


@helper
def _smooth(values: Floats, keep: float, into: Floats, counts: Floats) -> None:
    """The two-sided exponentially weighted mean."""
    running, weight = 0.0, 0.0
    for t in range(values.size):
        into[t], counts[t] = keep * running, keep * weight
        running, weight = keep * running + values[t], keep * weight + 1
    running, weight = 0.0, 0.0
    for t in range(values.size - 1, -1, -1):
        running, weight = keep * running + values[t], keep * weight + 1
        into[t] = (into[t] + running) / (counts[t] + weight)


@kernel
def precisions(values: Floats) -> Floats:
    """One over the local spread of the shocks, for each value; about 1 on average.

    The spread is that of the second differences nearby, which no order of integration inflates. It
    is shrunk toward a constant by the share of its variation that chance would explain.
    """
    count = values.size - 2
    bends, local, scratch = np.empty(count), np.empty(count), np.empty(count)
    for t in range(count):
        bends[t] = abs(values[t + 2] - 2 * values[t + 1] + values[t])
    reach = 5 + count / 30
    keep, floor = 1 - 1 / reach, 0.05 * total(bends) / count + 1e-300
    for _ in range(2):
        _smooth(bends, keep, local, scratch)
        for t in range(count):
            bends[t] = min(bends[t], _CAP * local[t])
    _smooth(bends, keep, local, scratch)
    for t in range(count):
        local[t] = math.log(local[t] + floor)
    mean, squares = total(local) / count, 1e-300
    for t in range(count):
        squares += (local[t] - mean) ** 2
    trust = max(1 - _NOISE / (4 * reach) * count / squares, 0.0)
    result = np.empty(values.size)
    for t in range(values.size):
        result[t] = math.exp(trust * (mean - local[max(t - 2, 0)]))
    return result


@kernel
def tamed(values: Floats, weights: Floats) -> Floats:
    """The series with its largest shocks shrunk, and their echoes with them.

    The shocks are those of a first-order autoregression around a line. Past a limit,
    a shock's square grows only with its logarithm, as in a heavy-tailed likelihood.
    `weights` are one over the shocks' spreads.
    """
    count, result, shocks = values.size, values.copy(), np.empty(values.size)
    for _ in range(2):
        # Fitted to the last round's result, which a huge shock no longer tilts.
        copy(result, shocks)
        remove_polynomial(shocks, 2)
        root, sizes = dot(shocks[1:], shocks) / (dot(shocks, shocks) + 1e-300), 0.0
        for t in range(count - 1, 0, -1):
            own = values[t] - result[t] - root * (values[t - 1] - result[t - 1])
            sizes += abs(shocks[t] - root * shocks[t - 1]) * weights[t]
            shocks[t] += own - root * shocks[t - 1]
        limit, echo = _LARGE_SHOCK * sizes / (count - 1) + 1e-300, 0.0
        for t in range(1, count):
            excess, echo = abs(shocks[t]) * weights[t] / limit, root * echo
            if excess > 1:
                echo += shocks[t] * (1 - math.sqrt(1 + 2 * math.log(excess)) / excess)
            result[t] = values[t] - echo
    return result
