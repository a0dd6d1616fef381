"""The tests for breaks and bubbles, with every regression refitted from scratch."""

import math
from itertools import combinations

import numpy as np
from scipy import linalg, optimize, signal

from tests.support.twins.regression import (
    TERMS,
    Answer,
    Fit,
    adf_fit,
    adf_rows,
    best_lags,
    choose_lags,
    lag_range,
    polynomial,
    residuals,
)


def _has_full_rank(*columns):
    design = np.column_stack(columns)
    return np.linalg.matrix_rank(design) == design.shape[1]


def window_tau(y, lags):
    target, design = adf_rows(y - y[0], lags, 1)
    return Fit(target, design).tau if _has_full_rank(design, target) else -math.inf


def default_window(length):
    return math.floor(0.01 * length + 1.8 * math.sqrt(length) + 1e-9)


def sadf(y, lags=0, min_window=None):
    ends = range(min_window or default_window(len(y)), len(y) + 1)
    return max(window_tau(y[:end], lags) for end in ends)


def bsadf_path(y, lags=0, min_window=None):
    window = min_window or default_window(len(y))
    return np.array(
        [
            max(window_tau(y[start:end], lags) for start in range(end - window + 1))
            for end in range(window, len(y) + 1)
        ]
    )


def _score_tau(y, dates, slopes, lags):
    times, changes = np.arange(2, len(y) + 1), np.diff(y)
    dummies = [times == date + 1 for date in dates] + [times > date for date in dates if slopes]
    terms = np.column_stack([np.ones(len(times)), *dummies])
    u = residuals(changes, terms)
    sums, rows = np.concatenate([[0], u.cumsum()]), np.arange(lags, len(times))
    design = np.column_stack([sums[rows], *(u[rows - j] for j in range(1, lags + 1)), terms[rows]])
    return Fit(changes[rows], design).tau if _has_full_rank(design) else math.inf


def lee_strazicich(y, breaks=1, break_in="level", trim=0.1, **options):
    changes, slopes, trimmed = np.diff(y), break_in == "both", int(trim * len(y))
    lags = choose_lags(np.concatenate([[0], (changes - changes.mean()).cumsum()]), 1, options)
    tau, dates = min(
        (_score_tau(y, dates, slopes, lags), dates)
        for dates in combinations(range(trimmed + 1, len(y) - trimmed + 1), breaks)
        if breaks == 1 or dates[1] - dates[0] >= 2 + slopes
    )
    return Answer({None: tau}, len(y) - 1 - lags, lags, details={"break_after": list(dates)})


def perron(y, break_after, break_in="level", **options):
    times = np.arange(1, len(y) + 1)
    ramp = np.maximum(times - break_after, 0)
    dummies = [times > break_after, times == break_after + 1] + [ramp] * (break_in == "both")

    def fit(lags, first):
        rows = np.arange(first + 1, len(y))
        if break_in == "trend":
            detrended = residuals(y, np.column_stack([polynomial(len(y), 2), ramp]))
            return adf_fit(detrended, lags, 0, rows)
        target, design = adf_rows(y, lags, 2, rows)
        return Fit(target, np.column_stack([design, *(dummy[rows] for dummy in dummies)]))

    lags = options.get("lags")
    if lags is None:
        candidates = [k for k in lag_range(len(y), options) if k + 3 <= break_after]
        fits = {k: fit(k, candidates[-1]) for k in candidates}
        lags = best_lags(fits, options.get("lag_method", "aic"))
    return Answer({None: fit(lags, lags).tau}, len(y) - 1 - lags, lags)


def arma_deviance(changes, ar, ma, has_mean):
    """−2 ln L less a constant, from the whole covariance matrix of an ARMA(k, 1)."""
    count, lags = len(changes), len(ar)
    equations = np.eye(lags + 1)
    for row in range(lags + 1):
        for lag, coefficient in enumerate(ar, 1):
            equations[row, abs(row - lag)] -= coefficient
    first = np.linalg.solve(equations, np.eye(lags + 1)[0])
    state = signal.lfiltic([1], [1, *-ar], first[:0:-1])
    later = signal.lfilter([1], [1, *-ar], np.zeros(count - lags), zi=state)[0]
    pure = np.concatenate([first[1:2], first, later])
    covariances = (1 + ma**2) * pure[1:-1] + ma * (pure[:-2] + pure[2:])
    root = linalg.cholesky(linalg.toeplitz(covariances), lower=True)
    white = linalg.solve_triangular(root, np.column_stack([changes, np.ones(count)]), lower=True)
    errors = residuals(white[:, 0], white[:, 1:]) if has_mean else white[:, 0]
    return count * math.log(errors @ errors) + 2 * np.log(np.diag(root)).sum()


def _from_partials(partials):
    ar = np.empty(0)
    for partial in partials:
        ar = np.append(ar - partial * ar[::-1], partial)
    return ar


def arma_by_likelihood(changes, lags, has_mean):
    """(deviance, φ) at the best of several starts."""
    fits = [
        optimize.minimize(
            lambda point: arma_deviance(changes, _from_partials(point[1:]), point[0], has_mean),
            [ma, partial] + [0.0] * (lags - 1),
            method="SLSQP",
            jac="3-point",
            bounds=[(-1, 1)] + [(-0.9999, 0.9999)] * lags,
            tol=1e-12,
        )
        for ma, partial in ((-1, 0.5), (-0.85, 0.6), (-0.4, 0), (0.3, 0), (0.85, -0.6), (1, -0.8))
    ]
    best = min(fits, key=lambda fit: fit.fun)
    return best.fun, _from_partials(best.x[1:])


def _arma_in_two_stages(changes, lags, has_mean):
    rows = np.arange(lags, len(changes))
    columns = [changes[rows - lag] for lag in range(1, lags + 1)] + [rows**0] * has_mean
    errors = residuals(changes[rows], np.column_stack(columns))
    return Fit(changes[rows], np.column_stack([*columns, [0, *errors[:-1]]])).coefficients[:lags]


def leybourne_mccabe(y, trend="c", lags=1, estimator="ml"):
    y, ar = np.asarray(y, float), np.empty(0)
    if lags and estimator == "ml":
        ar = arma_by_likelihood(np.diff(y), lags, trend == "ct")[1]
    elif lags:
        ar = _arma_in_two_stages(np.diff(y), lags, trend == "ct")
    filtered = np.convolve(y, [1, *-ar], "valid")
    errors = residuals(filtered, polynomial(len(filtered), TERMS[trend]))
    statistic = (errors.cumsum() ** 2).sum() / (errors @ errors) / len(errors)
    return Answer({None: statistic}, len(errors), lags)
