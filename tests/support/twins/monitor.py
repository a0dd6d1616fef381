"""The monitors' statistics, one value at a time, from fits made from scratch."""

import math

import numpy as np

from tests.support.twins.regression import adf_fit, choose_lags


def _fit(history):
    lags = choose_lags(history, 0, {}, "bic")
    return adf_fit(history, lags), lags


def _error(y, t, pull, betas):
    changes = [y[t - lag] - y[t - lag - 1] for lag in range(len(betas) + 1)]
    return changes[0] - pull * y[t - 1] - np.dot(betas, changes[1:])


def _huber(error):
    return error**2 / 2 if abs(error) <= 2.5 else 2.5 * abs(error) - 2.5**2 / 2


def spread(y, history, terms=1, against=()):
    """The residuals of all values from the history's regression, and its weights."""
    design = np.column_stack([*against, *(np.arange(len(y)) ** j for j in range(terms))])
    coefficients = np.linalg.lstsq(design[:history], y[:history])[0]
    return y - design @ coefficients, coefficients[: len(against)]


def wandering(y, history):
    """For a series around zero."""
    fit, lags = _fit(y[:history])
    gamma, betas = fit.coefficients[0], fit.coefficients[1 : 1 + lags]
    pull = min(0.7 * gamma / (1 + (2.8 / fit.tau) ** 6), -2 / history)
    recent, sums = fit.variance, [0.0]
    for t in range(history - 15, len(y)):
        variance = max(fit.variance, recent)
        calm, walk = (_error(y, t, each, betas) for each in (pull, 0))
        if t >= history:
            evidence = _huber(calm / math.sqrt(variance)) - _huber(walk / math.sqrt(variance))
            sums.append(max(0, sums[-1] + evidence))
        recent = 0.88 * recent + 0.12 * min(calm**2, walk**2, 12 * variance)
    return sums[1:]


def bubble(y, history, horizon):
    length = history + horizon
    window = min(math.floor(0.01 * length + 1.8 * math.sqrt(length)), history // 2)
    changes = np.diff(y) - np.diff(y[:history]).mean()
    fit, lags = _fit(changes[: history - 1])
    gamma, betas = fit.coefficients[0], fit.coefficients[1 : 1 + lags]
    errors = [_error(changes, t, gamma, betas) for t in range(history - window, len(changes))]
    walk = np.cumsum(errors)
    return [
        max(adf_fit(walk[start:end], 0, 1).tau for start in range(end - window + 1))
        for end in range(window, len(walk) + 1)
    ]


def held_back(y, first, typical, bar):
    """The series, and the indices at which it kept its last level."""
    kept, held = list(y[:first]), []
    for t in range(first, len(y)):
        usual = max(typical, np.abs(np.diff(kept[-9:])).mean())
        if abs(y[t] - kept[-1]) > bar * usual and held[-2:] != [t - 2, t - 1]:
            held.append(t)
        kept.append(kept[-1] if t in held else y[t])
    return kept, held
