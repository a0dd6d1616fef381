"""Limits of the M statistics without simulation, to settle a dispute with a printed value.

Under the null they are quadratic forms in Brownian motion, whose distribution Imhof's (1961)
integral gives. Nothing here uses the library.
"""

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[np.float64]

_STEPS = 200
_CBAR = {"c": -7.0, "ct": -13.5}
_BRACKETS = {"mza": (-40.0, -1.0), "msb": (0.1, 0.5), "mpt": (1.0, 10.0)}
FORMS = tuple(_BRACKETS)
# The paths are averages over a step. The Brownian bridges around those add this to ∫V².
_AREA_WITHIN_STEPS = 1 / (4 * _STEPS)


def _area_and_end(trend: str) -> tuple[_Array, _Array]:
    """∫V² and V(1)² as matrices in the standardized steps; V is the GLS-detrended motion."""
    times = (np.arange(_STEPS) + 0.5) / _STEPS
    path = (np.tri(_STEPS) - np.eye(_STEPS) / 2) / np.sqrt(_STEPS)
    end = np.full(_STEPS, 1 / np.sqrt(_STEPS))
    if trend == "ct":
        cbar = _CBAR[trend]
        weight = (1 - cbar) / (1 - cbar + cbar**2 / 3)
        slope = weight * end + 3 * (1 - weight) * (times @ path) / _STEPS
        path, end = path - np.outer(times, slope), end - slope
    return path.T @ path / _STEPS, np.outer(end, end)


def _probability_below(form: _Array, bound: float) -> float:
    weights = np.linalg.eigvalsh(form)
    scale = np.abs(weights).max()
    # The integrand fades like exp(−√u), so it is sampled evenly in √u.
    roots, step = np.linspace(0.01, 29.99, 1500, retstep=True)
    products = np.outer(roots**2, weights / scale)
    angle = (np.arctan(products).sum(axis=1) - roots**2 * bound / scale) / 2
    fading = np.exp(-np.log1p(products**2).sum(axis=1) / 4)
    return float(0.5 - (2 * np.sin(angle) * fading / roots).sum() * step / np.pi)


def exact_quantile(form: str, trend: str, probability: float) -> float:
    area, end = _area_and_end(trend)
    cbar = _CBAR[trend]
    low, high = _BRACKETS[form]
    for _ in range(16):
        value = (low + high) / 2
        # The statistic is below `value` when this mix of area and end is below `bound`.
        area_weight, end_weight, bound = {
            "mza": (-2 * value, 1.0, 1.0),
            "msb": (1.0, 0.0, value**2),
            "mpt": (cbar**2, (trend == "ct") - cbar, value),
        }[form]
        below = _probability_below(
            area_weight * area + end_weight * end, bound - area_weight * _AREA_WITHIN_STEPS
        )
        low, high = (value, high) if below < probability else (low, value)
    return (low + high) / 2
