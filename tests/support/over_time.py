"""Series for the tests of rolling windows and monitors."""

import numpy as np
from scipy.signal import lfilter


def noise(length, seed):
    return np.random.default_rng(seed).standard_normal(length)


def calm(length, seed, root=0.5):
    return lfilter([1], [1, -root], noise(length + 50, seed))[50:]


def wanders_from(start, length, seed):
    """Calm, and a walk from the position `start` on."""
    y = calm(length, seed)
    y[start:] = y[start - 1] + noise(length - start, seed + 1000).cumsum()
    return y


def explodes_from(start, length, seed, sign=1):
    y, shocks = 50 + noise(length, seed).cumsum(), noise(length, seed + 1000)
    for t in range(start, length):
        y[t] = y[t - 1] + 0.08 * (y[t - 1] - y[start - 1] + 10 * sign) + shocks[t]
    return y


def codes(result):
    return [warning.code for warning in result.warnings]
