"""Whether a series moves in proportion to its level, so that it is simpler in logarithms."""

import math

import numpy as np

from unitroot.data.patterns import takes_means
from unitroot.kernels.compiler import Floats
from unitroot.kernels.patterns import less_seasons, season_means

# Over a narrower range, logarithms are all but a straight line.
_WIDE_RANGE = 2
# The gain in log-likelihood that a series with steady changes reaches about once in a hundred.
_CLEAR_GAIN = 3.0
# With steady changes, logarithms lose about the sum of squares of their own trend. Growth that
# calms down as it goes, as that of GDP has, loses a small share of that, and is still best logged.
_SHARE_OF_THE_LOSS = 0.3


def _surprise(values: Floats, period: int) -> float:
    """What is left of the changes after their season's mean and the change before."""
    changes = (values[1:] - values[:-1])[np.newaxis]
    rest = less_seasons(changes, season_means(changes, period))[0]
    explained = rest[1:].dot(rest[:-1]) ** 2 / max(rest[:-1].dot(rest[:-1]), 1e-300)
    return float(max(rest[1:].dot(rest[1:]) - explained, 1e-300))


def spans_a_wide_range(values: Floats) -> bool:
    lowest = values.min()
    return bool(lowest > 0 and values.max() >= _WIDE_RANGE * lowest)


def prefers_logarithms(values: Floats, period: float | None) -> bool:
    """Compares the Gaussian likelihoods of the two scales, as Box and Cox (1964) do."""
    if not spans_a_wide_range(values):
        return False
    logarithms, seasons = np.log(values), round(period) if period and takes_means(period) else 1
    ratio = math.log(_surprise(values, seasons)) - math.log(_surprise(logarithms, seasons))
    gain = (len(values) - 2) / 2 * ratio - logarithms[2:].sum()
    time = np.arange(len(values)) - (len(values) - 1) / 2
    trend_squares = logarithms.dot(time) ** 2 / time.dot(time)
    return bool(gain > _CLEAR_GAIN - _SHARE_OF_THE_LOSS * trend_squares)
