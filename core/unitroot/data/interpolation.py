"""Signs that values were made rather than observed."""

import numpy as np

from unitroot.kernels.compiler import Floats

_STRAIGHT_SHARE = 0.35
# Coarsely rounded data have straight stretches too, but only a few different slopes.
_FEWEST_SLOPES = 6


def is_interpolated(values: Floats) -> bool:
    """Whether most values lie on straight lines between a few others."""
    changes = np.diff(values)
    bends = np.abs(np.diff(changes))
    # A typical corner, among enough of them that a few spikes do not set the scale.
    corner = np.sort(bends)[-max(4, len(bends) // 40)]
    straight = (bends < 0.04 * corner) & (np.abs(changes[1:]) > 5 * bends) & (changes[1:] != 0)
    slopes = np.unique(np.round(changes[1:][straight] / max(0.1 * corner, 1e-300)))
    return bool(straight.mean() > _STRAIGHT_SHARE and len(slopes) >= _FEWEST_SLOPES)
