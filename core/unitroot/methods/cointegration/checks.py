"""Warnings that a group is unlike the independent random walks behind its p-value."""

import math

import numpy as np

from unitroot.data.diagnostics import Features
from unitroot.data.group import Group
from unitroot.data.members import named
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference.plan import NullTables
from unitroot.inference.procedure import Procedure
from unitroot.kernels.features import measure
from unitroot.methods.univariate.adf import ADF, AdfSpec
from unitroot.models import Notice

_SHORT = 30
_DRIFT_T = 2.8
# Each series is asked, so a stricter level keeps false alarms to a few in a hundred groups.
_STATIONARY_LEVEL = 0.005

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
    "unmodelled_trend": "There is a clear drift in {}, and the p-value assumes none. Set `trend` "
    "to `ct` (`rct` for `johansen`).",
}
_LOW_POWER = Notice(
    code="low_power",
    message=f"With fewer than {_SHORT} values the test rarely rejects even when it should, so a "
    "failure to reject says little. Use longer series if there are any.",
)
_LAG_LIMIT = Notice(
    code="lag_limit_reached",
    message="The lag search ended at its limit, so autocorrelation may remain and distort the "
    "p-value. Raise `max_lags` and see whether the result holds.",
)


def _unit_root_test(nobs: int, has_trend: bool) -> tuple[Procedure, float]:
    """The test of each series alone, and its critical value."""
    spec = AdfSpec(trend="ct" if has_trend else "c", lag_method="bic")
    procedure = Procedure(ADF, spec, Shape(nobs))
    (critical,) = NullTables(procedure).null().critical_values([_STATIONARY_LEVEL])
    return procedure, critical.value


class Checks:
    """The checks that apply to one procedure at one shape."""

    def __init__(self, procedure: Procedure) -> None:
        self._trend, self._bootstraps = procedure.spec.get("trend"), procedure.bootstraps
        self._nobs, self._terms = procedure.shape.nobs, procedure.statistic.terms
        self._seasonal_bar = max(0.3, 3.2 / math.sqrt(self._nobs))
        self._alone, self._critical = _unit_root_test(self._nobs, self._terms > 1)
        options = procedure.options
        searches = options.get("max_lags", 0) > options.get("min_lags", 0)
        # That rule stops at the limit by chance one time in ten.
        by_chance = options.get("lag_method") == "t_stat"
        self._lag_limit = options["max_lags"] if searches and not by_chance else None

    def _flaws(self, features: Features) -> dict[str, bool]:
        shifts = features.variance_shift > 1.7 and not 2 / 3 < features.variance_shift_ratio < 3 / 2
        return {
            "variance_shift": shifts and not self._bootstraps,
            "seasonality": features.seasonal_autocorrelation > self._seasonal_bar,
            "mostly_constant": features.unchanged > 0.5,
            "nonzero_start": self._trend == "n" and abs(features.start) > 4,
            "unmodelled_trend": self._terms < 2 and abs(features.drift_t) > _DRIFT_T,
        }

    def _stationary(self, group: Group) -> list[int]:
        taus = self._alone.evaluate(Sample(group.values)).statistics["tau"]
        places: list[int] = np.flatnonzero(taus < self._critical).tolist()
        return places

    def of_series(self, group: Group) -> list[Notice]:
        culprits = {"stationary_series": self._stationary(group)}
        for place, values in enumerate(group.values):
            for code, is_seen in self._flaws(Features._make(measure(values, self._terms))).items():
                if is_seen:
                    culprits.setdefault(code, []).append(place)
        notices = [
            Notice(code=code, message=_WORDS[code].format(named(group.ids[i] for i in places)))
            for code, places in culprits.items()
            if places
        ]
        return [*notices, _LOW_POWER] if self._nobs < _SHORT else notices

    def of(self, group: Group, outcome: Outcome) -> list[Notice]:
        at_limit = outcome.lags is not None and outcome.lags.item() == self._lag_limit
        return [_LAG_LIMIT] * at_limit + self.of_series(group)
