"""Warnings that a group is unlike the independent random walks behind its p-value."""

import math
from dataclasses import replace

import numpy as np

from unitroot.data.diagnostics import Features, Flaws, features_of, strictness_among
from unitroot.data.group import Group
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.data.wordings import SHORT, warning
from unitroot.inference.auto import diagnosis_for
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.kernels.compiler import Floats
from unitroot.methods.univariate.adf import ADF, AdfSpec
from unitroot.models import Notice

# Below this t-ratio in every series, a trend that a null presumes is in doubt.
_CLEAR_T = 2.5
# With this many values for each series of a system, its short-run dynamics matter little.
_AMPLE = 40
# Every series is asked whether it is stationary, so they share this chance of a false alarm.
_FALSE_ALARMS = 0.01
_STRICTEST_LEVEL = 2e-4

_DYNAMICS = "Use `johansen` with its lag search and `inference: bootstrap`."
# What these say of one series does not carry over to a spread.
_NOT_FOR_SPREADS = ("negative_moving_average", "autocorrelated_errors", "low_power")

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


def _unit_root_test(nobs: int, has_trend: bool, count: int) -> tuple[Procedure, float]:
    """The test of each series alone, and its critical value."""
    spec = AdfSpec(trend="ct" if has_trend else "c", lag_method="bic")
    procedure = Procedure(ADF, spec, Shape(nobs))
    level = max(_FALSE_ALARMS / count, _STRICTEST_LEVEL)
    (critical,) = TabulatedNull(procedure).null().critical_values([level])
    return procedure, critical.value


def _is_curved(series: Floats) -> bool:
    """Whether the changes of any series have a clear linear trend."""
    changes = (features_of(row, 1) for row in np.diff(series))
    return any(features.trend_t > _CLEAR_T for features in changes)


class Checks:
    """The checks that apply to one procedure at one length, for `count` series."""

    def __init__(self, procedure: Procedure, count: int) -> None:
        options, self._bootstraps = procedure.options, procedure.bootstraps
        self._nobs, self._terms = procedure.shape.nobs, procedure.statistic.terms
        is_system = "rank" in options
        self._presumes_drift = is_system and options["trend"] == "c"
        self._presumes_curve = is_system and options["trend"] == "ct"
        self._allows_drift = self._terms > 1 or self._presumes_drift
        general = diagnosis_for(procedure)
        self._diagnosis = replace(
            general,
            terms=2 if self._allows_drift else self._terms,
            never_warns_of=_NOT_FOR_SPREADS,
            remedies={**general.remedies, "autocorrelated_errors": _DYNAMICS},
            strictness=strictness_among(count),
        )
        # The tables have no short-run dynamics, which matter most to a short, wide system.
        minds = not procedure.statistic.corrects_autocorrelation() or (
            is_system and self._nobs < _AMPLE * procedure.shape.members
        )
        bar = max(0.25, 3 / math.sqrt(self._nobs))
        self._dynamics_bar = bar if minds and not self._bootstraps else 1.0
        self._alone, self._critical = _unit_root_test(self._nobs, self._allows_drift, count)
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

    def _flaws(self, member: Series, features: Features) -> Flaws:
        flaws = self._diagnosis.flaws(member, features)
        if self._is_stationary(member.sample.values[0], features):
            flaws = {"stationary_series": "", **flaws}
        if abs(features.change_autocorrelation) > self._dynamics_bar:
            flaws["autocorrelated_errors"] = ""
        return flaws

    def of_series(self, group: Group) -> list[Notice]:
        features = [features_of(member, self._terms) for member in group.members]
        notices = self._diagnosis.of_members(group, map(self._flaws, group.members, features))
        drift = max(abs(own.drift_t) for own in features)
        if self._presumes_drift and drift < _CLEAR_T and not self._bootstraps:
            notices.append(_NO_DRIFT)
        if self._presumes_curve and not self._bootstraps and not _is_curved(group.values):
            notices.append(_NO_CURVE)
        return [*notices, warning("low_power", str(SHORT))] if self._nobs < SHORT else notices

    def of(self, group: Group, outcome: Outcome) -> list[Notice]:
        at_limit = outcome.lags is not None and outcome.lags.item() == self._lag_limit
        return ([warning("lag_limit_reached")] if at_limit else []) + self.of_series(group)
