"""Long-run variances, summed one lag at a time."""

import math

import numpy as np

from tests.support.twins.detrending import detrended_lags, level_lags
from tests.support.twins.regression import adf_fit, schwert

# For each kernel: the constant of its bandwidth, its order, and the rate of its pilot lag.
_RULES = {
    "bartlett": (1.1447, 1, 2 / 9),
    "parzen": (2.6614, 2, 4 / 25),
    "quadratic_spectral": (1.3221, 2, 2 / 25),
}


def weight(kernel, x):
    if kernel == "quadratic_spectral":
        angle = 6 * math.pi * x / 5
        return 3 / angle**2 * (math.sin(angle) / angle - math.cos(angle))
    if x >= 1:
        return 0.0
    if kernel == "bartlett":
        return 1 - x
    return 1 - 6 * x**2 + 6 * x**3 if x <= 0.5 else 2 * (1 - x) ** 3


def long_run_covariance(u, v, kernel, bandwidth):
    total = u @ v
    for lag in range(1, len(u)):
        total += weight(kernel, lag / (bandwidth + 1)) * (u[lag:] @ v[:-lag] + v[lag:] @ u[:-lag])
    return total / len(u)


def _newey_west(u, order, pilot):
    products = {lag: u[lag:] @ u[:-lag] for lag in range(1, pilot + 1)}
    moment = 2 * sum(lag**order * product for lag, product in products.items())
    return (moment / (u @ u + 2 * sum(products.values()))) ** 2


def _andrews(columns, order):
    """Equation 6.4 of Andrews (1991), with equal weights."""
    above = below = 0.0
    for u in columns:
        rho = (u[1:] @ u[:-1]) / (u[:-1] @ u[:-1])
        fourth = np.mean((u[1:] - rho * u[:-1]) ** 2) ** 2
        divisor = (1 - rho) ** 6 * (1 + rho) ** 2 if order == 1 else (1 - rho) ** 8
        above += 4 * rho**2 * fourth / divisor
        below += fourth / (1 - rho) ** 4
    return above / below


def choose_bandwidth(columns, length, kernel, options, method):
    """Andrews' rule pools the columns; Newey and West's looks at the last."""
    if "bandwidth" in options:
        return options["bandwidth"]
    method = options.get("bandwidth_method", method)
    if method == "schwert":
        return schwert(length)
    constant, order, rate = _RULES[kernel]
    if method == "andrews":
        alpha = _andrews(columns, order)
    else:
        alpha = _newey_west(columns[-1], order, int(length**rate + 1e-9))
    return min(int(constant * (alpha * length) ** (1 / (2 * order + 1))), length // 4)


def kernel_variance(u, length, options, method="schwert"):
    """The estimate and its bandwidth."""
    kernel = options.get("kernel", "bartlett")
    bandwidth = choose_bandwidth([u], length, kernel, options, method)
    return long_run_covariance(u, u, kernel, bandwidth), bandwidth


def long_run_variance(kind, y, detrended, terms, options, method="aic"):
    """The estimate, its lags and its bandwidth."""
    if kind in ("kernel", "none"):
        errors = adf_fit(y, 0, terms).residuals
        if kind == "none":
            return np.mean(errors**2), None, None
        variance, bandwidth = kernel_variance(errors, len(y), options)
        return variance, None, bandwidth
    if kind == "ar":
        lags = detrended_lags(y, detrended, terms, options, method)
        fit = adf_fit(detrended, lags)
    else:
        lags = level_lags(y, 1, terms, options, method)
        fit = adf_fit(y, lags, 1)
    return fit.rss / fit.rows / (1 - fit.lag_sum(lags)) ** 2, lags, None
