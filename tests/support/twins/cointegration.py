"""The cointegration tests as their papers write them, for a (T, M) array."""

import math

import numpy as np
from scipy.linalg import eigh

from tests.support.twins.regression import (
    adf_fit,
    choose_lags,
    lag_penalty,
    polynomial,
    residuals,
    schwert,
)
from tests.support.twins.variance import choose_bandwidth, weight

TERMS = {"n": 0, "c": 1, "ct": 2, "ctt": 3}
# The powers of t that enter freely, and those that enter with the levels.
CASES = {"n": ([], []), "rc": ([], [0]), "c": ([0], []), "rct": ([0], [1]), "ct": ([0, 1], [])}


def spread(y, terms):
    """The residuals of the first series on the others, and its vector."""
    design = np.hstack([y[:, 1:], polynomial(len(y), terms)])
    slopes = np.linalg.lstsq(design, y[:, 0])[0][: y.shape[1] - 1]
    return residuals(y[:, 0], design), np.array([1, *-slopes])


def engle_granger(y, options):
    u, vector = spread(y, TERMS[options.get("trend", "c")])
    lags = choose_lags(u, 0, options)
    return {"statistic": adf_fit(u, lags).tau, "lags": lags, "vector": vector}


def _covariances(e, nobs, kernel, bandwidth):
    """Λ and Ω."""
    one_sided = sum(
        weight(kernel, lag / (bandwidth + 1)) * e[lag:].T @ e[:-lag] / nobs
        for lag in range(1, len(e))
    )
    return one_sided, e.T @ e / nobs + one_sided + one_sided.T


def phillips_ouliaris(y, options):
    nobs, terms = len(y), TERMS[options.get("trend", "c")]
    kernel, form = options.get("kernel", "bartlett"), options.get("form", "zt")
    u, vector = spread(y, terms)
    squares = u[:-1] @ u[:-1]
    alpha = u[1:] @ u[:-1] / squares
    e = u[1:] - alpha * u[:-1]
    bandwidth = choose_bandwidth([e], nobs, kernel, options, "schwert")
    if form in ("zt", "za"):
        one_sided, omega = _covariances(e, nobs, kernel, bandwidth)
        h = alpha - 1 - nobs * one_sided / squares
        statistic = nobs * h if form == "za" else h * math.sqrt(squares / omega)
    else:
        e = residuals(y[1:], np.hstack([y[:-1], polynomial(nobs - 1, terms)]))
        omega = _covariances(e, nobs, kernel, bandwidth)[1]
        x = residuals(y, polynomial(nobs, terms)) if terms else y - y[0]
        statistic = nobs**2 * np.trace(omega @ np.linalg.inv(x.T @ x))
        if form == "pu":
            statistic = nobs**2 / (np.linalg.inv(omega)[0, 0] * (u @ u))
    return {"statistic": statistic, "bandwidth": bandwidth, "vector": vector}


def error_correction_rows(y, trend, lags, first):
    """The changes, the levels with any restricted term, and the other regressors."""
    t = np.arange(first, len(y))
    free, restricted = ((t[:, np.newaxis] / len(y)) ** np.array(powers) for powers in CASES[trend])
    changes = [y[t - lag] - y[t - lag - 1] for lag in range(lags + 1)]
    return changes[0], np.hstack([y[t - 1], restricted]), np.hstack([*changes[1:], free])


def _system_lags(y, trend, options):
    nobs, members = y.shape
    most = options.get("max_lags", min(schwert(nobs), nobs // 5, nobs // (5 * members)))

    def criterion(lags):
        changes, levels, others = error_correction_rows(y, trend, lags, most + 1)
        e, n = residuals(changes, np.hstack([levels, others])), len(changes)
        penalty = lag_penalty(options.get("lag_method", "aic"), n)
        return np.linalg.slogdet(e.T @ e / n)[1] + penalty * lags * members**2 / n

    return min(range(options.get("min_lags", 0), most + 1), key=criterion)


def johansen(y, options):
    trend, rank, members = options.get("trend", "c"), options.get("rank", 0), y.shape[1]
    lags = options["lags"] if "lags" in options else _system_lags(y, trend, options)
    changes, levels, others = error_correction_rows(y, trend, lags, lags + 1)
    r0, r1 = (residuals(part, others) if others.size else part for part in (changes, levels))
    roots, vectors = eigh(r1.T @ r0 @ np.linalg.solve(r0.T @ r0, r0.T @ r1), r1.T @ r1)
    roots, vectors = roots[::-1][:members], vectors.T[::-1][:members]
    ratios = -len(changes) * np.log(1 - roots[rank:])
    return {
        "statistic": ratios[0] if options.get("form") == "max_eigenvalue" else ratios.sum(),
        "lags": lags,
        "vector": vectors[0, :members] / vectors[0, 0],
        "roots": roots,
        "vectors": vectors / vectors[:, :1],
    }


TWINS = {
    "engle-granger": engle_granger,
    "phillips-ouliaris": phillips_ouliaris,
    "johansen": johansen,
}
