"""Series that are mostly one value, such as the sales of a slow item."""

import numpy as np

from unitroot.data.series import MIN_LENGTH
from unitroot.kernels.compiler import Floats

# Syntetos, Boylan and Croston (2005) call demand intermittent from this many periods a sale.
_LEAST_INTERVAL = 1.32
# Tukey's outer fence, in interquartile ranges.
_FENCE = 3


def is_intermittent(values: Floats) -> bool:
    """Whether many values are zero, and those below zero, such as returns, are rare."""
    nonzero = np.count_nonzero(values)
    return bool(len(values) >= _LEAST_INTERVAL * nonzero and 10 * (values < 0).sum() <= nonzero)


def departures(values: Floats) -> int | None:
    """How many values differ from the usual one, if those are too few to test."""
    middle = len(values) // 2
    count = np.count_nonzero(values != np.partition(values, middle)[middle])
    return int(count) if count < min(MIN_LENGTH, middle) else None


def capped(values: Floats) -> Floats:
    """Counts whose largest are cut down, so that a few orders do not drown all the others."""
    positive = np.sort(values[values > 0])
    lower, upper = positive[len(positive) // 4], positive[3 * len(positive) // 4]
    return np.minimum(values, float(upper + _FENCE * max(upper - lower, lower)))
