"""Signs that values were made rather than observed, or that the start is unlike the rest."""

import numpy as np

from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend

_STRAIGHT_SHARE = 0.35
# Coarsely rounded data have straight stretches too, but only a few different slopes.
_FEWEST_SLOPES = 6
# A walk starts this many of its standard deviations from its mean or trend about once in 40.
_FAR = 3.2


def is_interpolated(values: Floats) -> bool:
    """Whether most values lie on straight lines between a few others."""
    changes = np.diff(values)
    bends = np.abs(np.diff(changes))
    # A typical corner, among enough of them that a few spikes do not set the scale.
    corner = np.sort(bends)[-max(4, len(bends) // 40)]
    straight = (bends < 0.04 * corner) & (np.abs(changes[1:]) > 5 * bends) & (changes[1:] != 0)
    slopes = np.unique(np.round(changes[1:][straight] / max(0.1 * corner, 1e-300)))
    return bool(straight.mean() > _STRAIGHT_SHARE and len(slopes) >= _FEWEST_SLOPES)


def starts_far(block: Floats, terms: int) -> bool:
    """For a block of one row."""
    residuals = ols_detrend(block, max(terms, 1))[0]
    return bool(residuals[0] ** 2 * len(residuals) > _FAR**2 * residuals.dot(residuals))
