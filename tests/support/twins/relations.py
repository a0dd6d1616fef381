"""The bounds test and Gregory-Hansen for a (T, M) array, with every model fitted from scratch."""

import math
from itertools import product

import numpy as np

from tests.support.twins.cointegration import CASES
from tests.support.twins.regression import TERMS, Fit, adf_fit, choose_lags, polynomial, residuals


def _bounds_rows(y, trend, orders, first):
    """Δy, the levels with any restricted term, and the other regressors, from row `first` on."""
    t = np.arange(first, len(y))
    free, restricted = ((t[:, np.newaxis] / len(y)) ** np.array(powers) for powers in CASES[trend])
    changes = [
        y[t - lag, member] - y[t - lag - 1, member]
        for member, order in enumerate(orders)
        for lag in range(order)
    ]
    return changes[0], np.hstack([y[t - 1], restricted]), np.column_stack([*changes[1:], free])


def _best_orders(y, trend, options):
    nobs, members = y.shape
    most = options.get("max_order", 1 + min(nobs // (5 * members), 3))

    def criterion(orders):
        target, levels, others = _bounds_rows(y, trend, orders, most)
        fit = Fit(target, np.hstack([levels, others]))
        penalties = {"aic": 2, "bic": math.log(fit.rows), "hq": 2 * math.log(math.log(fit.rows))}
        penalty = penalties[options.get("lag_method", "aic")]
        return fit.rows * math.log(fit.rss) + penalty * fit.columns

    return min(product(range(1, most + 1), repeat=members), key=criterion)


def ardl_bounds(y, options):
    trend, members = options.get("trend", "c"), y.shape[1]
    orders = options.get("orders") or _best_orders(y, trend, options)
    target, levels, others = _bounds_rows(y, trend, orders, max(orders))
    fit = Fit(target, np.hstack([levels, others]))
    f = (Fit(target, others).rss - fit.rss) / levels.shape[1] / fit.variance
    slopes = fit.coefficients[:members]
    covariance = fit.variance * np.linalg.inv(fit.design.T @ fit.design)[:members, :members]
    gradients = (np.eye(members) - np.outer(slopes / slopes[0], np.eye(members)[0])) / slopes[0]
    return {
        "statistic": fit.tau if options.get("form") == "t" else f,
        "orders": list(orders),
        "vector": slopes / slopes[0],
        "standard_errors": np.sqrt(np.diag(gradients @ covariance @ gradients.T)),
        "adjustment": slopes[0],
    }


def shift_design(y, date, options):
    """The other series, the dummy, its products with them if the weights shift, and the terms."""
    after = (np.arange(len(y)) >= date)[:, np.newaxis]
    shifts = [after, after * y[:, 1:]] if options.get("break_in") == "weights" else [after]
    return np.hstack([y[:, 1:], *shifts, polynomial(len(y), TERMS[options.get("trend", "c")])])


def gregory_hansen(y, options):
    tried = []
    for date in range(round(0.15 * len(y)), round(0.85 * len(y)) + 1):
        u = residuals(y[:, 0], shift_design(y, date, options))
        lags = choose_lags(u, 0, options)
        tried.append((adf_fit(u, lags).tau, date, lags))
    return dict(zip(("statistic", "break_after", "lags"), min(tried), strict=True))
