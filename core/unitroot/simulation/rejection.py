"""Rejection rates and their Monte Carlo errors."""

import math

from unitroot.results.test import Tail
from unitroot.simulation.histogram import Histogram


def binomial_error(rate: float, replications: int) -> float:
    """Never zero: a rate of 0 or 1 is treated as half a draw away from it."""
    share = min(max(rate, 0.5 / replications), 1 - 0.5 / replications)
    return math.sqrt(share * (1 - share) / replications)


def _rejections(null: Histogram, alternative: Histogram, level: float, tail: Tail) -> float:
    share = level / 2 if tail == "both" else level
    low = alternative.count_below(null.quantile(share))
    high = alternative.total - alternative.count_below(null.quantile(1 - share))
    return {"lower": low, "upper": high, "both": low + high}[tail]


def size_adjusted_power(
    null: Histogram, alternative: Histogram, level: float, tail: Tail, replications: int
) -> tuple[float, float]:
    """The rate at the critical value of independent null draws, and its standard error."""
    if not null.total:
        return 0.0, binomial_error(0.0, replications)
    rate = _rejections(null, alternative, level, tail) / replications
    # The critical value is an estimate too: its error moves the true level by about this much.
    slack = binomial_error(level, null.total)
    strict, loose = (
        _rejections(null, alternative, level + s, tail) for s in (-2 * slack, 2 * slack)
    )
    from_critical_value = (loose - strict) / (4 * replications)
    return rate, math.hypot(binomial_error(rate, replications), from_critical_value)
