"""Estimated seconds of one core, for one series. Formulas, so that every replica agrees."""

import math

NANOSECOND = 1e-9
# What the service allows by default, which a warning's advice must keep within.
DIRECT_SECONDS, JOB_SECONDS = 20.0, 7200.0


def passes(nobs: int, count: float) -> float:
    """Simple loops over the series, such as detrending it."""
    return count * nobs * NANOSECOND


def normal_draws(nobs: int) -> float:
    return passes(nobs, 4.7)


def regression(nobs: int, lags: int, responses: int = 1, extras: int = 0) -> float:
    """The cross-products of a regression on lags, and their factor."""
    columns = responses * (lags + 1) + extras + 2
    products = responses**2 * (lags + 1) + extras * columns
    return (
        200 + nobs * (1.0 + 0.15 * products) + 4.5 * columns**2 + 0.03 * columns**3
    ) * NANOSECOND


def fourier_transforms(nobs: int) -> float:
    return passes(nobs, 2 * math.log2(nobs) + 4)
