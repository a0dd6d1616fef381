"""The Dickey-Fuller t-ratio of an autoregression with root ρ, standardized for its lags.

With k lags, tau is about −√(n·(1 − ρ)/(1 + ρ + k·(1 − ρ))), with a spread that follows from the
delta method. What is left once both are taken off depends little on T and k, given the distance
T·(1 − ρ)/(1 + ρ) from a unit root. So a few tables serve every length and lag count.
"""

from typing import Any

import numpy as np

from unitroot.kernels.compiler import Floats


def root_at(distance: Any, nobs: int) -> Any:
    return (nobs - distance) / (nobs + distance)


def distance_at(root: Any, nobs: int) -> Any:
    return nobs * (1 - root) / (1 + root)


def centre_and_spread(root: Any, lags: Any, nobs: int) -> tuple[Floats, Floats]:
    gap = np.maximum(1 - root, 0.0)
    dilution = 2 - gap + lags * gap
    # Σ (2 + i·gap)² over i below the lag count.
    lag_terms = lags * (4 + 2 * gap * (lags - 1) + gap**2 * (lags - 1) * (2 * lags - 1) / 6)
    centre = -np.sqrt((nobs - 1 - lags) * gap / dilution)
    return centre, np.sqrt((2 - gap + gap * lag_terms) / dilution**3)
