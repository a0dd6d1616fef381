"""The estimates of d, from written-out sums and a search of the whole grid."""

import math

import numpy as np
from scipy.optimize import minimize_scalar

from tests.support.twins.regression import TERMS, polynomial, residuals


def _periodogram(x, angles):
    return np.abs(np.exp(1j * np.outer(angles, np.arange(1, len(x) + 1))) @ x) ** 2


def _minimum(objective, low, high):
    grid = [low, *(d / 100 for d in range(-200, 221) if low < d / 100 < high), high]
    best = int(np.argmin([objective(d) for d in grid]))
    bounds = (grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)])
    return minimize_scalar(objective, bounds=bounds, options={"xatol": 1e-10}).x


def _whittle(ordinates, angles, low, high):
    def objective(d):
        return math.log(np.mean(angles ** (2 * d) * ordinates)) - 2 * d * np.mean(np.log(angles))

    return _minimum(objective, low, high)


def difference(x, d):
    weights = [1.0]
    for k in range(1, len(x)):
        weights.append(weights[-1] * (k - 1 - d) / k)
    return np.convolve(x, weights)[: len(x)]


def _exact_whittle(x, angles):
    n, j = len(x) - 1, np.arange(1, len(angles) + 1)
    taper = 1 - np.exp(2j * np.pi * (np.arange(1, n + 1) - 0.5) / n)
    shifted = 2 * np.pi * (j + 0.5) / n
    first = 1 + _whittle(_periodogram(taper * np.diff(x), 2 * np.pi * j / n), shifted, -2, 1.2)
    v = np.log(2 * np.sin(shifted / 2))
    margin = 2.576 * math.sqrt(3 / (8 * np.sum((v - v.mean()) ** 2)))
    waves = np.exp(1j * np.outer(angles, np.arange(1, len(x) + 1)))

    def objective(d):
        w = 1 if d <= 0.5 else 0 if d >= 0.75 else (1 + math.cos(4 * math.pi * d)) / 2
        ordinates = np.abs(waves @ difference(x - (1 - w) * x[0], d)) ** 2
        return math.log(ordinates.mean()) - 2 * d * np.mean(np.log(angles))

    return _minimum(objective, max(first - margin, -1), min(first + margin, 2.2))


def estimates(y, options):
    x = residuals(y, polynomial(len(y), TERMS[options.get("trend", "c")]))
    count = options.get("bandwidth", math.floor(len(y) ** 0.65))
    angles = 2 * np.pi * np.arange(1, count + 1) / len(y)
    ordinates = _periodogram(x, angles)
    return {
        "elw": _exact_whittle(x, angles),
        "lw": _whittle(ordinates, angles, -1, 2.2),
        "gph": np.polyfit(-2 * np.log(2 * np.sin(angles / 2)), np.log(ordinates), 1)[0],
    }
