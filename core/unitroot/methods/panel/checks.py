"""Warnings that the units are unlike those behind a panel's p-value.

A flaw too small to see in one unit adds up over many, so each check pools them.
"""

import math

import numpy as np

from unitroot.data.group import Group
from unitroot.data.members import named
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.methods.panel.units import Units, demeaned
from unitroot.models import Notice

# In standard errors: passed by chance about once in a thousand panels.
_BAR = 3.2
_FAR_START = 4


def _series(procedure: Procedure, group: Group) -> list[Floats]:
    """Each block, as the test sees it."""
    demean = procedure.spec.get("demean")
    return [demeaned(values) if demean else values for _, values in group.blocks]


def _flagged(group: Group, flags: list[np.ndarray]) -> list[str]:
    places = np.concatenate([block.places for block in group.blocks])[np.concatenate(flags)]
    return [group.ids[place] for place in np.sort(places)]


def _first_autocorrelations(centred: Floats) -> Floats:
    products = np.einsum("ij,ij->i", centred[:, 1:], centred[:, :-1])
    ratios: Floats = products / np.einsum("ij,ij->i", centred, centred)
    return ratios


def _is_clear(autocorrelation: float, group: Group) -> bool:
    """Whether a mean over the units is beyond chance, and large enough to matter."""
    count = sum(values.size for _, values in group.blocks)
    return autocorrelation > 0.02 + _BAR / math.sqrt(count)


def mostly_constant(procedure: Procedure, group: Group, units: Units) -> list[Notice]:
    flags = [(np.diff(values) == 0).mean(axis=1) > 0.5 for _, values in group.blocks]
    if not (ids := _flagged(group, flags)):
        return []
    message = (
        f"Most values equal the one before in {named(ids)}, which is far from the smooth errors "
        "behind the p-value. Leave such series out, or test at a frequency at which they move."
    )
    return [Notice(code="mostly_constant", message=message)]


def unmodelled_trend(procedure: Procedure, group: Group, units: Units) -> list[Notice]:
    if procedure.statistic.terms == 2:
        return []
    flags = []
    for values in _series(procedure, group):
        changes = np.diff(values)
        error = changes.std(axis=1, ddof=1) / math.sqrt(changes.shape[1])
        flags.append(np.abs(changes.mean(axis=1)) > _BAR * error)
    if 3 * len(ids := _flagged(group, flags)) <= len(group.ids):
        return []
    message = (
        f"There is a clear trend in {named(ids)}, and the test allows for none, so such series "
        "look like unit roots either way. Set `trend` to `ct`."
    )
    return [Notice(code="unmodelled_trend", message=message)]


def nonzero_start(procedure: Procedure, group: Group, units: Units) -> list[Notice]:
    if procedure.statistic.terms:
        return []
    flags = [
        np.abs(values[:, 0]) > _FAR_START * np.diff(values).std(axis=1)
        for values in _series(procedure, group)
    ]
    if 10 * len(ids := _flagged(group, flags)) <= len(group.ids):
        return []
    message = (
        f"`trend: n` assumes that every series starts from zero, unlike {named(ids)}. Set `trend` "
        "to `c`."
    )
    return [Notice(code="nonzero_start", message=message)]


def leftover_autocorrelation(procedure: Procedure, group: Group, units: Units) -> list[Notice]:
    """For a test that was given no lags."""
    if procedure.statistic.corrects_autocorrelation():
        return []
    excesses = []
    for values in _series(procedure, group):
        # A first-order autoregression's changes have autocorrelation −(1 − ρ)/2.
        roots = _first_autocorrelations(ols_detrend(values, procedure.statistic.terms))
        changes = _first_autocorrelations(ols_detrend(np.diff(values), 1))
        excesses.append(changes + (1 - roots) / 2)
    bias = 6 / group.blocks[-1].values.shape[1]
    if not _is_clear(abs(np.concatenate(excesses).mean()) - bias, group):
        return []
    message = "The errors are autocorrelated, and `lags: 0` does not allow for that. Leave it out."
    return [Notice(code="autocorrelated_errors", message=message)]


def lag_limit(procedure: Procedure, group: Group, units: Units) -> list[Notice]:
    """Short walks end a search at its limit up to one time in four, by chance."""
    most, count = procedure.options.get("max_lags"), len(group.ids)
    if most is None or most == procedure.options["min_lags"] or units.lags is None:
        return []
    if (reached := int((units.lags == most).sum())) < count / 3 + 1.5 * math.sqrt(count):
        return []
    message = (
        f"The lag search ended at its limit in {reached:,} of {count:,} series, so autocorrelation "
        "may remain and distort the p-value. Raise `max_lags` and see whether the result holds."
    )
    return [Notice(code="lag_limit_reached", message=message)]


def _mean_root(procedure: Procedure, group: Group) -> float:
    """The units' first autocorrelation, less its bias in white noise."""
    terms, (values,) = procedure.statistic.terms, _series(procedure, group)
    roots = _first_autocorrelations(ols_detrend(values, terms))
    return float(roots.mean() + terms / values.shape[1])


def spurious_correlation(procedure: Procedure, group: Group, units: Units) -> list[Notice]:
    if procedure.spec.get("residuals") != "levels":
        return []
    # The statistic's variance is too small by the factor (1 + ρ²)/(1 − ρ²).
    if not _is_clear(abs(_mean_root(procedure, group)) - 0.15, group):
        return []
    message = (
        "The series are autocorrelated, so their levels look correlated even when they are "
        "independent, and the p-value is too small. Set `residuals` to `adf`."
    )
    return [Notice(code="persistent_series", message=message)]


def persistence(procedure: Procedure, group: Group, units: Units) -> list[Notice]:
    """For a null of stationarity."""
    if not _is_clear(root := _mean_root(procedure, group), group):
        return []
    message = (
        f"The series are autocorrelated ({root:.2f} on average at lag 1), and then this "
        "test rejects far too often even when all are stationary. Ask `ips` or `cips` too."
    )
    return [Notice(code="persistent_series", message=message)]


UNIT_ROOT_CHECKS = (
    unmodelled_trend,
    nonzero_start,
    leftover_autocorrelation,
    lag_limit,
    mostly_constant,
)
