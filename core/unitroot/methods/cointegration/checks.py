"""Warnings that a group is unlike the independent random walks behind its p-value."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from unitroot.data.diagnostics import Features, Flaws, features_of
from unitroot.data.group import Group
from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import Series
from unitroot.data.wordings import SHORT, warning
from unitroot.inference.auto import diagnosis_for
from unitroot.inference.groups import without_seasons
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.methods.cointegration.options import CointegrationSpec
from unitroot.methods.univariate.adf import ADF, AdfSpec
from unitroot.models import Notice

# Below this t-ratio in every series, a trend that a null presumes is in doubt.
_CLEAR_T = 2.5
# With this many values for each series of a system, its short-run dynamics matter little.
_AMPLE = 40
# Every series is asked whether it is stationary, so they share this chance of a false alarm.
_FALSE_ALARMS = 0.01
_STRICTEST_LEVEL = 2e-4

_BOOTSTRAP = "Use `johansen` with its lag search and `inference: bootstrap`."
_OF_PAIRS = "Confirm each of its pairs by `johansen` with `inference: bootstrap`."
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


@lru_cache(maxsize=1024)
def _unit_root_test(nobs: int, has_trend: bool, count: int) -> tuple[Procedure, float]:
    """The test of each series alone, and its critical value."""
    spec = AdfSpec(trend="ct" if has_trend else "c", lag_method="bic")
    procedure = Procedure(ADF, spec, Shape(nobs))
    level = max(_FALSE_ALARMS / count, _STRICTEST_LEVEL)
    (critical,) = TabulatedNull(procedure).null().critical_values([level])
    return procedure, critical.value


class Checks:
    """The checks that apply to one procedure, for `count` series of any lengths.

    A screen of pairs cannot bootstrap, and so is not advised to.
    """

    def __init__(self, procedure: Procedure, count: int, is_screen: bool = False) -> None:
        assert isinstance(procedure.spec, CointegrationSpec)
        self._spec = procedure.spec
        options, self._bootstraps = procedure.options, procedure.bootstraps
        self._procedure, self._count, self._terms = procedure, count, procedure.statistic.terms
        is_system = "rank" in options
        self._presumes_drift = is_system and options["trend"] == "c"
        self._presumes_curve = is_system and options["trend"] == "ct"
        self._allows_drift = self._terms > 1 or self._presumes_drift
        general = diagnosis_for(procedure)
        bootstrap = _OF_PAIRS if is_screen else _BOOTSTRAP
        remedies = {"variance_shift": bootstrap, **general.remedies}
        if is_screen:
            remedies["variance_shift"] = bootstrap
        self._diagnosis = replace(
            general,
            terms=2 if self._allows_drift else self._terms,
            never_warns_of=_NOT_FOR_SPREADS,
            remedies=remedies | {"autocorrelated_errors": bootstrap},
            members=count,
        )
        # The tables have no short-run dynamics, which matter most to a short, wide system.
        self._minds_dynamics_below: float = _AMPLE * procedure.shape.members * is_system
        if not procedure.statistic.corrects_autocorrelation():
            self._minds_dynamics_below = math.inf
        searches = options.get("max_lags", 0) > options.get("min_lags", 0)
        # That rule stops at the limit by chance one time in ten.
        by_chance = options.get("lag_method") == "t_stat"
        self._lag_limit = options["max_lags"] if searches and not by_chance else None

    def _is_stationary(self, member: Series, features: Features) -> bool:
        root = features.trend_root if self._allows_drift else features.root
        # Most walks revert too slowly for the test to be worth running.
        bar = (20 if self._allows_drift else 12) * (1 - max(features.change_autocorrelation, 0.0))
        if member.nobs * (1 - root) < bar:
            return False
        alone, critical = _unit_root_test(member.nobs, self._allows_drift, self._count)
        return bool(alone.evaluate(member.sample).statistics["tau"].item() < critical)

    def _flaws(self, place: int, member: Series, features: Features) -> Flaws:
        flaws = self._diagnosis.flaws(member, features)
        if self._spec.must_be_integrated(place) and self._is_stationary(member, features):
            flaws = {"stationary_series": "", **flaws}
        minds = member.nobs < self._minds_dynamics_below and not self._bootstraps
        if minds and abs(features.change_autocorrelation) > max(0.25, 3 / math.sqrt(member.nobs)):
            flaws["autocorrelated_errors"] = ""
        return flaws

    def _absent_trend(self, members: list[Series], features: list[Features]) -> list[Notice]:
        if self._presumes_drift and all(abs(own.drift_t) < _CLEAR_T for own in features):
            return [_NO_DRIFT]
        changes = (features_of(np.diff(member.sample.values[0]), 1) for member in members)
        is_straight = self._presumes_curve and not any(own.trend_t > _CLEAR_T for own in changes)
        return [_NO_CURVE] if is_straight else []

    def of_series(self, group: Group) -> list[Notice]:
        members = without_seasons(self._procedure, group)
        features = [features_of(member, self._terms) for member in members]
        flaws = map(self._flaws, range(len(members)), members, features)
        notices = self._diagnosis.of_members(group, flaws)
        if not self._bootstraps:
            notices += self._absent_trend(members, features)
        return [*notices, warning("low_power", str(SHORT))] if group.shape.nobs < SHORT else notices

    def of(self, group: Group, outcome: Outcome) -> list[Notice]:
        at_limit = outcome.lags is not None and outcome.lags.item() == self._lag_limit
        return ([warning("lag_limit_reached")] if at_limit else []) + self.of_series(group)
