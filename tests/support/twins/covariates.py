"""The tests that take covariates, one a row of `covariates`."""

import math

import numpy as np

from tests.support.twins.detrending import default_cbar, detrend, quasi_differences
from tests.support.twins.regression import (
    TERMS,
    Answer,
    Fit,
    adf_rows,
    best_lags,
    lag_penalty,
    lag_range,
    polynomial,
)
from tests.support.twins.variance import choose_bandwidth, long_run_covariance


def cadf(y, covariates, trend="c", covariate_lags=0, covariate_leads=0, **options):
    length = len(y)
    shifts = range(-covariate_lags, covariate_leads + 1)
    # The regression is unchanged by this, and a covariate's trend stays out of ρ².
    covariates = [detrend(covariate, TERMS[trend], "ols", {}) for covariate in covariates]

    def fit_with(lags, skipped):
        rows = np.arange(max(skipped + 1, covariate_lags), length - covariate_leads)
        target, design = adf_rows(y, lags, TERMS[trend], rows)
        shifted = [covariate[rows + shift] for covariate in covariates for shift in shifts]
        return Fit(target, np.column_stack([design, *shifted]))

    lags = options.get("lags")
    if lags is None:
        candidates = lag_range(length, options)
        fits = {lags: fit_with(lags, candidates[-1]) for lags in candidates}
        lags = best_lags(fits, options.get("lag_method", "aic"))
    fit = fit_with(lags, lags)
    count = len(covariates) * len(shifts)
    explained = fit.design[:, -count:] @ fit.coefficients[-count:]
    e = fit.residuals
    v = e + explained - explained.mean()
    kernel = options.get("kernel", "parzen")
    # Where lags use up the first changes, the rule's autoregressions start from a zero.
    start = np.zeros(int(lags > 0 or covariate_lags > 1))
    columns = [np.append(start, one) for one in (e, v)]
    bandwidth = choose_bandwidth(columns, length, kernel, options, "andrews")
    ee, ev, vv = (
        long_run_covariance(*pair, kernel, bandwidth) for pair in ((e, e), (e, v), (v, v))
    )
    details = {"rho": 1 + fit.coefficients[0], "rho_squared": ev**2 / (ee * vv)}
    return Answer({None: fit.tau}, fit.rows, lags, bandwidth, details)


def _autoregression(z, lags, terms=0, skipped=None):
    """The residual covariance of a VAR in the columns of `z`, and its polynomial at one."""
    length, width = z.shape
    rows = np.arange(lags if skipped is None else skipped, length)
    design = np.hstack(
        [*(z[rows - lag] for lag in range(1, lags + 1)), polynomial(length, terms)[rows]]
    )
    slopes = np.linalg.lstsq(design, z[rows])[0]
    errors = z[rows] - design @ slopes
    total = slopes[: lags * width].reshape(lags, width, width).sum(axis=0)
    return errors.T @ errors / len(rows), np.eye(width) - total.T


def _order(z, terms, length, options):
    if "lags" in options:
        return options["lags"]
    width = z.shape[1]
    candidates = lag_range(length, options)
    if "max_lags" not in options:
        most = max(min(candidates[-1], length // (2 * width + 1)), candidates[0])
        candidates = range(candidates[0], most + 1)
    rows = len(z) - candidates[-1]
    penalty = lag_penalty(options.get("lag_method", "aic"), rows)

    def criterion(lags):
        covariance = _autoregression(z, lags, terms, candidates[-1])[0]
        return math.log(np.linalg.det(covariance)) + penalty * lags * width**2 / rows

    return min(candidates, key=criterion)


def _system_residuals(y, covariates, r, terms, covariate_terms, omega):
    """(y quasi-differenced, covariates) less their deterministic terms, by stacked GLS."""
    length, count = len(y), len(covariates)
    z = np.column_stack([quasi_differences(y, r), *covariates])
    design = np.zeros((length, 1 + count, terms + count * covariate_terms))
    design[:, 0, :terms] = quasi_differences(polynomial(length, terms), r)
    for index in range(count):
        start = terms + index * covariate_terms
        design[:, 1 + index, start : start + covariate_terms] = polynomial(length, covariate_terms)
    whiten = np.linalg.inv(np.linalg.cholesky(omega))
    slopes = np.linalg.lstsq(np.vstack(whiten @ design), (z @ whiten.T).ravel())[0]
    return z - design @ slopes


def elliott_jansson(y, covariates, trend="c", covariate_trend=None, **options):
    length, terms = len(y), TERMS[trend]
    covariate_terms = min(terms, 1) if covariate_trend is None else TERMS[covariate_trend]
    changes = np.column_stack([np.diff(y), *(covariate[1:] for covariate in covariates)])
    lags = _order(changes, covariate_terms, length, options)
    sigma, at_one = _autoregression(changes, lags, covariate_terms)
    omega = np.linalg.solve(at_one, np.linalg.solve(at_one, sigma).T)
    r_squared = omega[0, 1:] @ np.linalg.solve(omega[1:, 1:], omega[1:, 0]) / omega[0, 0]
    a = 1 + options.get("cbar", default_cbar("gls", terms)) / length
    null, alternative = (
        _autoregression(_system_residuals(y, covariates, r, terms, covariate_terms, omega), lags)[0]
        for r in (1.0, a)
    )
    statistic = length * (np.trace(np.linalg.solve(null, alternative)) - len(covariates) - a)
    return Answer({None: statistic}, length - lags, lags, details={"r_squared": r_squared})
