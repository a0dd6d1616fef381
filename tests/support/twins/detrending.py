"""The four ways to remove deterministic terms."""

import math

import numpy as np

from tests.support.twins.regression import choose_lags, polynomial, residuals


def default_cbar(kind, terms):
    if kind == "gls_u":
        return -10.0
    return -13.5 if terms == 2 else -7.0


def quasi_differences(values, a, first_weight=1.0):
    return np.concatenate([first_weight * values[:1], values[1:] - a * values[:-1]])


def quasi_fit(y, terms, a, first_weight=1.0):
    """The detrended series and the residual sum of squares S(a)."""
    z = polynomial(len(y), terms)
    target, design = (quasi_differences(values, a, first_weight) for values in (y, z))
    slopes = np.linalg.lstsq(design, target)[0]
    return y - z @ slopes, ((target - design @ slopes) ** 2).sum()


def detrend(y, terms, kind, options):
    z = polynomial(len(y), terms)
    if kind == "ols":
        return residuals(y, z)
    if kind == "recursive":
        return np.array([residuals(y[:end], z[:end])[-1] for end in range(1, len(y) + 1)])
    a = 1 + options.get("cbar", default_cbar(kind, terms)) / len(y)
    return quasi_fit(y, terms, a, 1.0 if kind == "gls" else math.sqrt(1 - a * a))[0]


def detrended_lags(y, detrended, terms, options, method="aic"):
    """The lags of a test that detrends first."""
    own = options.get("lag_detrending") == "own"
    return choose_lags(detrended if own else detrend(y, terms, "ols", {}), 0, options, method)


def level_lags(y, own_terms, terms, options, method="aic"):
    """The lags of a test whose regression holds `own_terms` deterministic terms itself."""
    if options.get("lag_detrending") == "ols":
        return choose_lags(detrend(y, terms, "ols", {}), 0, options, method)
    return choose_lags(y, own_terms, options, method)
