"""Least squares, the ADF regression and the choice of lags, each refitted from scratch."""

import math
from dataclasses import dataclass, field

import numpy as np

TERMS = {"n": 0, "c": 1, "ct": 2, "ctt": 3}


@dataclass
class Answer:
    """What a twin computes. `statistics` is by form; a test without forms uses `None`."""

    statistics: dict
    nobs_used: int
    lags: int | None = None
    bandwidth: int | None = None
    details: dict = field(default_factory=dict)


def polynomial(length, terms):
    """The columns 1, t, t², … with t in (0, 1]."""
    return np.vander(np.arange(1, length + 1) / length, terms, increasing=True)


def residuals(target, design):
    return target - design @ np.linalg.lstsq(design, target)[0]


class Fit:
    """Least squares by a Householder QR of the whole design."""

    def __init__(self, target, design):
        self.target, self.design = target, design
        self.rows, self.columns = design.shape
        q, r = np.linalg.qr(design)
        self.coefficients = np.linalg.solve(r, q.T @ target)
        self.unit_errors = np.linalg.norm(np.linalg.inv(r), axis=1)
        self.residuals = target - q @ (q.T @ target)
        self.rss = self.residuals @ self.residuals

    @property
    def variance(self):
        return self.rss / (self.rows - self.columns)

    @property
    def tau(self):
        """The t-ratio of the first column."""
        return self.coefficients[0] / (self.unit_errors[0] * math.sqrt(self.variance))

    def lag_sum(self, lags):
        return self.coefficients[1 : 1 + lags].sum()


def adf_rows(y, lags, terms=0, rows=None):
    """The target and design for the observations `rows`, which count from 0."""
    rows = np.arange(lags + 1, len(y)) if rows is None else rows
    changes = [y[rows - lag] - y[rows - lag - 1] for lag in range(lags + 1)]
    return changes[0], np.column_stack([y[rows - 1], *changes[1:], polynomial(len(y), terms)[rows]])


def adf_fit(y, lags, terms=0, rows=None):
    return Fit(*adf_rows(y, lags, terms, rows))


def schwert(length):
    return math.ceil(12 * (length / 100) ** 0.25)


def lag_range(length, options):
    """The lags to compare. The twins are given series long enough for all of them."""
    least = options.get("min_lags", 0)
    usual = options.get("sample_lags", min(schwert(length), length // 5))
    return range(least, options.get("max_lags", max(least, usual)) + 1)


def lag_penalty(method, rows):
    if method == "hq":
        return 2 * math.log(math.log(rows))
    return 2 if method.endswith("aic") else math.log(rows)


def best_lags(fits, method):
    """The winner among `fits`, a mapping from lags to regressions on the same rows."""
    if method == "t_stat":
        significant = [
            lags
            for lags, fit in fits.items()
            if abs(fit.coefficients[lags] / fit.unit_errors[lags])
            >= 1.6449 * math.sqrt(fit.rss / fit.rows)
        ]
        return max(significant, default=min(fits))

    def criterion(lags):
        fit = fits[lags]
        variance = fit.rss / fit.rows
        charged = lags
        if method in ("maic", "mbic"):
            level = residuals(fit.design[:, 0], fit.design[:, 1 + lags :])
            charged += fit.coefficients[0] ** 2 * (level @ level) / variance
        return math.log(variance) + lag_penalty(method, fit.rows) * charged / fit.rows

    return min(fits, key=criterion)


def choose_lags(y, terms, options, method="aic"):
    if "lags" in options:
        return options["lags"]
    candidates = lag_range(len(y), options)
    rows = np.arange(options.get("sample_lags", candidates[-1]) + 1, len(y))
    fits = {lags: adf_fit(y, lags, terms, rows) for lags in candidates}
    return best_lags(fits, options.get("lag_method", method))
