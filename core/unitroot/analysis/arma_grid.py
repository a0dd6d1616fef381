"""The models whose likelihoods are averaged for each order of integration, and their weights."""

import math
from functools import cache

import numpy as np

from unitroot.kernels.compiler import Floats

# The moving average, and a second root beside the largest: most series have neither.
_THETAS = {0.0: 0.53, -0.3: 0.11, 0.3: 0.11, -0.53: 0.09, 0.6: 0.09, -0.7: 0.05, -0.85: 0.02}
_SECOND_ROOTS = {0.0: 0.6, 0.3: 0.12, -0.25: 0.1, 0.55: 0.08, -0.55: 0.08, 0.75: 0.02}
_STATIONARY_ROOTS = {
    0.0: 0.14,
    0.25: 0.22,
    0.45: 0.18,
    0.6: 0.15,
    0.72: 0.12,
    0.82: 0.11,
    0.89: 0.08,
}
# A pair of complex roots gives a cycle: each modulus with each length.
_MODULI, _LENGTHS, _CYCLE_SHARE = (0.75, 0.9), (4.5, 6, 8, 10.5, 15, 24), 0.04


def _start_variance(first: float, second: float, theta: float) -> float:
    """That of the mean of two neighbouring values of a stationary ARMA(2, 1)."""
    # From the Yule-Walker equations at lags 0 and 1.
    moving = 1 + theta * (first + theta) + theta * first * (1 + second) / (1 - second)
    variance = moving / (1 - second**2 - first**2 * (1 + second) / (1 - second))
    return (variance + (first * variance + theta) / (1 - second)) / 2


def _autoregressions() -> list[tuple[float, float, float, int]]:
    """a₁, a₂, the weight within its order, and that order."""
    pairs: dict[tuple[float, float], float] = {}
    for root, weight in _STATIONARY_ROOTS.items():
        for second, share in _SECOND_ROOTS.items():
            pair = (root + second, -root * second)
            pairs[pair] = pairs.get(pair, 0) + weight * share
    cycles = [(2 * r * math.cos(2 * math.pi / n), -r * r) for r in _MODULI for n in _LENGTHS]
    return [
        *((*pair, weight, 0) for pair, weight in pairs.items()),
        *((*pair, _CYCLE_SHARE / len(cycles), 0) for pair in cycles),
        *((1 + second, -second, share, 1) for second, share in _SECOND_ROOTS.items()),
        (2.0, -1.0, 1.0, 2),
    ]


def _models(is_stationary: bool) -> Floats:
    chosen = [model for model in _autoregressions() if (model[3] == 0) == is_stationary]
    return np.array(
        [
            [
                (a, b, 0 if order else _start_variance(a, b, theta), math.log(weight), order)
                for a, b, weight, order in chosen
            ]
            for theta in _THETAS
        ]
    )


@cache
def arma_grid() -> tuple[Floats, Floats, Floats]:
    """The `thetas` of `log_likelihoods`, and its `models` without a unit root and with."""
    thetas = np.array([(theta, math.log(weight)) for theta, weight in _THETAS.items()])
    return thetas, _models(is_stationary=True), _models(is_stationary=False)
