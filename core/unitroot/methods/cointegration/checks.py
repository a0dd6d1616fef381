"""Warnings that a group is unlike the independent random walks behind its p-value."""

import math
from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from unitroot.data.diagnostics import Features
from unitroot.data.group import Group
from unitroot.data.members import named
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.spikes import find_spikes
from unitroot.inference.plan import NullTables
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats
from unitroot.kernels.features import measure
from unitroot.methods.univariate.adf import ADF, AdfSpec
from unitroot.models import Notice

_SHORT = 30
# Below this t-ratio in every series, a trend that a null presumes is in doubt.
_CLEAR_T = 2.5
# With this many values for each series of a system, its short-run dynamics matter little.
_AMPLE = 40
# Every series is asked about drift and stationarity, so they share this chance of a false alarm.
_FALSE_ALARMS = 0.01
_STRICTEST_LEVEL = 2e-4

_WORDS = {
    "stationary_series": "A unit root is rejected for {} alone. A stationary series is "
    "cointegrated with nothing, yet makes the test reject. Leave it out, or test levels in place "
    "of changes.",
    "variance_shift": "The size of the changes shifts markedly within {}, so the p-value can be "
    "far too small. Take logarithms if the spread follows the level, or use `johansen` with "
    "`inference: bootstrap`.",
    "seasonality": "There is a seasonal pattern in {}, which the test does not allow for. Adjust "
    "for it first.",
    "mostly_constant": "Most values of {} equal the one before, which is far from the smooth "
    "errors behind the p-value. Test the series at a lower frequency.",
    "nonzero_start": "`trend: n` assumes that every series starts from zero, which is far from "
    "true of {}. Choose a `trend` with a constant.",
    "autocorrelated_errors": "The changes of {} are autocorrelated, which at this length and with "
    "these options can make the test reject far too often. Use `johansen` with its lag search and "
    "`inference: bootstrap`.",
    "outliers": "There are isolated spikes in {}, which make any spread look stationary. Check "
    "those values, and correct them or set them to null with `missing: drop`.",
    "unmodelled_trend": "There is a clear drift in {}, and the p-value assumes none. Set `trend` "
    "to `ct` (`rct` for `johansen`).",
}
_LOW_POWER = Notice(
    code="low_power",
    message=f"With fewer than {_SHORT} values the test rarely rejects even when it should, so a "
    "failure to reject says little. Use longer series if there are any.",
)
_NO_DRIFT = Notice(
    code="no_drift",
    message="`trend: c` presumes that the series drift, and none clearly does. Without drift the "
    "test rejects too often, above all at the last rank. Set `trend` to `rc`, or to `rct`, which "
    "suits both.",
)
_NO_CURVE = Notice(
    code="no_drift",
    message="`trend: ct` presumes a quadratic trend in the series, and none clearly has one. "
    "Without it the test rejects too often, above all at the last rank. Set `trend` to `rct`.",
)
_LAG_LIMIT = Notice(
    code="lag_limit_reached",
    message="The lag search ended at its limit, so autocorrelation may remain and distort the "
    "p-value. Raise `max_lags` and see whether the result holds.",
)


def _unit_root_test(nobs: int, has_trend: bool, level: float) -> tuple[Procedure, float]:
    """The test of each series alone, and its critical value."""
    spec = AdfSpec(trend="ct" if has_trend else "c", lag_method="bic")
    procedure = Procedure(ADF, spec, Shape(nobs))
    (critical,) = NullTables(procedure).null().critical_values([max(level, _STRICTEST_LEVEL)])
    return procedure, critical.value


def _is_curved(series: Floats) -> bool:
    """Whether the changes of any series have a clear linear trend."""
    changes = (Features._make(measure(row, 1)) for row in np.diff(series))
    return any(features.trend_t > _CLEAR_T for features in changes)


class Checks:
    """The checks that apply to one procedure at one length, for `count` series."""

    def __init__(self, procedure: Procedure, count: int) -> None:
        level = _FALSE_ALARMS / count
        self._drift_bar = -NormalDist().inv_cdf(level / 2)
        self._trend, self._bootstraps = procedure.spec.get("trend"), procedure.bootstraps
        self._nobs, self._terms = procedure.shape.nobs, procedure.statistic.terms
        self._seasonal_bar = max(0.3, 3.2 / math.sqrt(self._nobs))
        is_system = procedure.spec.get("rank") is not None
        self._presumes_drift = is_system and self._trend == "c"
        self._presumes_curve = is_system and self._trend == "ct"
        self._allows_drift = self._terms > 1 or self._presumes_drift
        # The tables have no short-run dynamics, which matter most to a short, wide system.
        minds = not procedure.statistic.corrects_autocorrelation() or (
            is_system and self._nobs < _AMPLE * procedure.shape.members
        )
        bar = max(0.25, 3 / math.sqrt(self._nobs))
        self._dynamics_bar = bar if minds and not self._bootstraps else 1.0
        self._alone, self._critical = _unit_root_test(self._nobs, self._allows_drift, level)
        options = procedure.options
        searches = options.get("max_lags", 0) > options.get("min_lags", 0)
        # That rule stops at the limit by chance one time in ten.
        by_chance = options.get("lag_method") == "t_stat"
        self._lag_limit = options["max_lags"] if searches and not by_chance else None

    def _is_stationary(self, values: Floats, features: Features) -> bool:
        root = features.trend_root if self._allows_drift else features.root
        # Most walks revert too slowly for the test to be worth running.
        bar = (20 if self._allows_drift else 12) * (1 - max(features.change_autocorrelation, 0.0))
        if self._nobs * (1 - root) < bar:
            return False
        outcome = self._alone.evaluate(Sample(values[np.newaxis]))
        return bool(outcome.statistics["tau"].item() < self._critical)

    def _flaws(self, values: Floats, features: Features) -> Iterator[str]:
        if self._is_stationary(values, features):
            yield "stationary_series"
        if not self._allows_drift and abs(features.drift_t) > self._drift_bar:
            yield "unmodelled_trend"
        if features.may_have_spikes(len(values)) and len(find_spikes(values, None).indices):
            yield "outliers"
        if abs(features.change_autocorrelation) > self._dynamics_bar:
            yield "autocorrelated_errors"
        if features.shifts and not self._bootstraps:
            yield "variance_shift"
        if features.seasonal_autocorrelation > self._seasonal_bar:
            yield "seasonality"
        if features.unchanged > 0.5:
            yield "mostly_constant"
        if self._trend == "n" and abs(features.start) > 4:
            yield "nonzero_start"

    def of_series(self, group: Group) -> list[Notice]:
        culprits: dict[str, list[str]] = {}
        drift, series = 0.0, group.values
        for place, name in enumerate(group.ids):
            values = series[place]
            features = Features._make(measure(values, self._terms))
            drift = max(drift, abs(features.drift_t))
            for code in self._flaws(values, features):
                culprits.setdefault(code, []).append(name)
        notices = [
            Notice(code=code, message=_WORDS[code].format(named(names)))
            for code, names in culprits.items()
        ]
        if self._presumes_drift and drift < _CLEAR_T and not self._bootstraps:
            notices.append(_NO_DRIFT)
        if self._presumes_curve and not self._bootstraps and not _is_curved(group.values):
            notices.append(_NO_CURVE)
        return [*notices, _LOW_POWER] if self._nobs < _SHORT else notices

    def of(self, group: Group, outcome: Outcome) -> list[Notice]:
        at_limit = outcome.lags is not None and outcome.lags.item() == self._lag_limit
        return [_LAG_LIMIT] * at_limit + self.of_series(group)
