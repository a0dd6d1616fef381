"""The seasonal tests, with every regressor written out as the papers define it."""

import math

import numpy as np

from tests.support.twins.regression import (
    TERMS,
    Answer,
    Fit,
    best_lags,
    polynomial,
    residuals,
    schwert,
)


def waves(period, times):
    """The columns of each seasonal frequency at these times, by form."""
    found = {}
    for harmonic in range(1, math.ceil(period / 2)):
        angles = 2 * np.pi * harmonic / period * times
        found["pair", harmonic] = [np.cos(angles), np.sin(angles)]
    if period % 2 == 0:
        found["pi"] = [(-1.0) ** times]
    return found


def _chosen_lags(fit, options, most):
    """`fit(lags, skipped)` has the lags in columns 1 to k, where `best_lags` looks for them."""
    if "lags" in options:
        return options["lags"]
    least = options.get("min_lags", 0)
    most = options.get("max_lags", max(least, most))
    fits = {lags: fit(lags, most) for lags in range(least, most + 1)}
    return best_lags(fits, options.get("lag_method", "aic"))


def hegy(y, period, trend="c", **options):
    steps, terms = np.arange(1, period + 1), TERMS[trend]
    dummies = range(1, period) if options.get("seasonal_dummies", trend != "n") else ()
    weights = {"zero": [np.ones(period)]} | waves(period, steps)

    def fit(lags, skipped, without=(), first="zero"):
        rows = np.arange(period + skipped, len(y))
        past = y[rows[:, np.newaxis] - steps]
        forms = sorted((form for form in weights if form not in without), key=lambda f: f != first)
        sums = [past @ weight for form in forms for weight in weights[form]]
        changes = [y[rows - lag] - y[rows - lag - period] for lag in range(lags + 1)]
        others = [polynomial(len(y), terms)[rows], *(rows % period == each for each in dummies)]
        return Fit(changes[0], np.column_stack([*sums[:1], *changes[1:], *sums[1:], *others]))

    spare = len(y) - 2 * period - terms - len(dummies)
    lags = _chosen_lags(fit, options, min(schwert(len(y)), len(y) // 5, spare // 4))
    full = fit(lags, lags)

    def f_ratio(forms):
        restricted = fit(lags, lags, without=forms)
        return (restricted.rss - full.rss) / (full.columns - restricted.columns) / full.variance

    statistics = {
        form: f_ratio([form]) if len(columns) == 2 else fit(lags, lags, first=form).tau
        for form, columns in weights.items()
    }
    statistics |= {"seasonal": f_ratio(list(weights)[1:]), "all": f_ratio(list(weights))}
    return Answer(statistics, full.rows, lags)


def canova_hansen(y, period, trend="c", lagged_level=False, bandwidth=None):
    if bandwidth is None:
        bandwidth = round(period * (len(y) / 100) ** 0.25)
    rows = np.arange(int(lagged_level), len(y))
    tested = waves(period, rows + 1)
    tested["joint"] = [column for columns in tested.values() for column in columns]
    lagged = [y[rows - 1]] if lagged_level else []
    design = np.column_stack([*tested["joint"], polynomial(len(y), TERMS[trend])[rows], *lagged])
    errors, count = residuals(y[rows], design), len(rows)

    def statistic(columns):
        scores = np.column_stack(columns) * errors[:, np.newaxis]
        variance = scores.T @ scores / count
        for lag in range(1, bandwidth + 1):
            covariance = scores[lag:].T @ scores[:-lag] / count
            variance += (1 - lag / (bandwidth + 1)) * (covariance + covariance.T)
        sums = scores.cumsum(axis=0)
        return np.sum(sums.T * np.linalg.solve(variance, sums.T)) / count**2

    statistics = {form: statistic(columns) for form, columns in tested.items()}
    return Answer(statistics, count, bandwidth=bandwidth)


def ocsb(y, period, **options):
    def change(rows, span):
        return y[rows] - y[rows - span]

    def fit(lags, skipped):
        rows = np.arange(period + 1 + skipped, len(y))
        w, *past = (
            change(rows - j, period) - change(rows - j - 1, period) for j in range(lags + 1)
        )
        weights = [1, *-Fit(w, np.column_stack(past)).coefficients] if lags else [1]
        tested = sum(weight * change(rows - period - j, 1) for j, weight in enumerate(weights))
        other = sum(weight * change(rows - 1 - j, period) for j, weight in enumerate(weights))
        return Fit(w, np.column_stack([tested, *past, other]))

    lags = _chosen_lags(fit, options, 3)
    final = fit(lags, lags)
    return Answer({None: final.tau}, final.rows, lags)


TWINS = {"hegy": hegy, "canova-hansen": canova_hansen, "ocsb": ocsb}
