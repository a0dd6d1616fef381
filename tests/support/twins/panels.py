"""The panel statistics, one unit and one regression at a time. A panel is a list of series."""

import itertools
import math

import numpy as np

from tests.support.twins.regression import (
    TERMS,
    Fit,
    adf_fit,
    adf_rows,
    choose_lags,
    polynomial,
    residuals,
    schwert,
)
from tests.support.twins.variance import kernel_variance


def _terms(options):
    return TERMS[options.get("trend", "c")]


def _units(panel, options):
    return list(panel - np.mean(panel, axis=0)) if options.get("demean") else list(panel)


def _adf_fits(panel, options):
    terms = _terms(options)
    return [adf_fit(y, choose_lags(y, terms, options), terms) for y in _units(panel, options)]


def ips(panel, options):
    taus = [fit.tau for fit in _adf_fits(panel, options)]
    return np.mean(taus), taus


def llc(panel, options):
    fits, changes, levels = _adf_fits(panel, options), [], []
    for fit in fits:
        others, scale = fit.design[:, 1:], math.sqrt(fit.rss / fit.rows)
        changes += list(residuals(fit.target, others) / scale)
        levels += list(residuals(fit.design[:, 0], others) / scale)
    pooled = Fit(np.array(changes), np.array(levels)[:, np.newaxis])
    size = np.linalg.norm(levels) / math.sqrt(pooled.rss / pooled.rows)
    return pooled.coefficients[0] * size, [fit.tau for fit in fits]


def hadri(panel, options):
    length, terms = len(panel[0]), _terms(options)
    if options.get("bandwidth_method", "schwert") == "schwert":
        options = {"bandwidth": min(schwert(length), length // 4)} | options
    errors = [residuals(y, polynomial(length, terms)) for y in _units(panel, options)]
    areas = np.array([np.sum(np.cumsum(e) ** 2) / length**2 for e in errors])
    variances = np.array([kernel_variance(e, length, options)[0] for e in errors])
    pooled = options.get("variance") == "pooled"
    average = areas.mean() / variances.mean() if pooled else np.mean(areas / variances)
    mean, variance = (1 / 6, 1 / 45) if terms == 1 else (1 / 15, 11 / 6300)
    return math.sqrt(len(panel) / variance) * (average - mean), areas / variances


def cips(panel, options):
    length, terms, taus = len(panel[0]), _terms(options), []
    lags = options.get("lags", min(math.floor(4 * (length / 100) ** 0.25), length // 10))
    change, lagged = adf_rows(np.mean(panel, axis=0), lags)
    for y in panel:
        target, design = adf_rows(y, lags, terms)
        taus.append(Fit(target, np.column_stack([design, change, lagged])).tau)
    if options.get("truncated"):
        taus = np.clip(taus, *[(-6.12, 4.16), (-6.19, 2.61), (-6.42, 1.70)][terms])
    return np.mean(taus), taus


def cd(panel, options):
    if options.get("residuals") == "levels":
        errors = [residuals(y, polynomial(len(y), _terms(options))) for y in panel]
    else:
        errors = [fit.residuals for fit in _adf_fits(panel, options)]
    shared, count = min(map(len, errors)), len(panel)
    errors = [e[-shared:] / e[-shared:].std() for e in errors]
    total = sum(np.corrcoef(a, b)[0, 1] for a, b in itertools.combinations(errors, 2))
    each = [math.sqrt(shared) * np.corrcoef(e, sum(errors) - e)[0, 1] for e in errors]
    return math.sqrt(2 * shared / (count * (count - 1))) * total, each


TWINS = {"ips": ips, "llc": llc, "hadri": hadri, "cips": cips, "cd": cd}
