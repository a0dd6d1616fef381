"""Warnings that a series is unlike the random walks or white noise behind its p-value."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import mode
from typing import NamedTuple

import numpy as np

from unitroot.data.group import Group
from unitroot.data.interpolation import is_interpolated
from unitroot.data.series import Series
from unitroot.data.spikes import SHORT_BEND
from unitroot.data.wordings import SHORT, warning
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.features import measure
from unitroot.models import Notice

# A walk starts this far from its mean or trend about once in a hundred times.
_FAR = 3.2
# Gaussian series seldom bend by more than this many times their mean bend; a spike does.
_SHARP_BEND = 6.0
# Past this length, the sharpest of so many bends is likely to be sharper than that.
_MANY_BENDS = 11_000
# A needless bootstrap costs a little power, and a missing one much size.
_CAUTION = 0.2
# In standard errors: a walk passes each about once in two hundred times.
_CLEAR_DRIFT, _CLEAR_SEASON = 2.8, 3.2
# T(1 − ρ) of a walk around a line stays below this 99 times in 100.
_WALK_LIKE = 30

_LOGARITHMS = "If the spread follows the level, set `transform` to `log`."

Flaws = dict[str, str]
"""The code of each warning that a series earns, and the detail that its wording takes."""


class Features(NamedTuple):
    change_autocorrelation: float
    """At lag 1."""
    root: float
    """The first autocorrelation, after the test's deterministic terms."""
    excess_memory: float
    """How far later autocorrelations exceed the powers of `root`, in standard errors. Measured
    only when the changes are negatively autocorrelated."""
    variance_shift: float
    """The CUSUM statistic of the absolute changes."""
    variance_shift_ratio: float
    """Their mean after the shift over that before."""
    period: float
    """The usual seasonal period that stands out most, or 0."""
    seasonal_autocorrelation: float
    """That of the changes, at `period`."""
    drift_t: float
    """The t-ratio of the mean change."""
    trend_t: float
    """The t-ratio of a linear trend that the test does not allow for."""
    trend_root: float
    """The first autocorrelation around that trend."""
    start: float
    """The first value, in standard deviations of the changes."""
    unchanged: float
    """The share of changes that are exactly zero."""
    start_distance: float
    """That of the first value from the mean or trend, in standard deviations of the series."""
    sharpest_bend: float
    """The largest second difference, over their mean size."""
    straight: float
    """The share of second differences that are next to nothing while the series moves."""

    def may_have_spikes(self, nobs: int, members: int = 1) -> bool:
        bends, bar = nobs * members, _SHARP_BEND
        if bends > _MANY_BENDS:
            bar = 0.6 + math.sqrt(math.pi * math.log(bends))
        # In few values, no bend can be that sharp.
        return self.sharpest_bend > min(bar, (nobs - 2) * (SHORT_BEND if members == 1 else 0.47))

    def has_trend(self, nobs: int, strictness: float = 1.0) -> bool:
        """A drift shows in the changes; a trend under stationary noise only in the levels."""
        if abs(self.drift_t) > _CLEAR_DRIFT * strictness:
            return True
        is_stationary_around_it = nobs * (1 - self.trend_root) > 16 * (1 + self.trend_root)
        # Walks pass for that too often, with too long a tail, to ask it of several.
        return strictness == 1 and is_stationary_around_it and self.trend_t > 3.5

    @property
    def excess_autocorrelation(self) -> float:
        """That of the changes, beyond the −(1 − ρ)/2 of a first-order autoregression's."""
        return self.change_autocorrelation + (1 - self.root) / 2

    @property
    def starts_far(self) -> bool:
        return self.start_distance > _FAR

    @property
    def is_persistent(self) -> bool:
        """Whether KPSS would reject far too often even if the series were stationary."""
        return self.root > 0.75

    @property
    def shifts(self) -> bool:
        return self.variance_shift > 1.7 and not 2 / 3 < self.variance_shift_ratio < 3 / 2


def features_of(series: Series | Floats, terms: int) -> Features:
    values = series.sample.values[0] if isinstance(series, Series) else series
    return Features._make(measure(values, terms))


def outliers_notice(series: Series, indices: Integers) -> Notice:
    return warning("outliers", f" at {series.listed(indices)}")


def _could_take_logarithms(series: Series) -> bool:
    options, given = series.options, series.seasonal or series.sample
    is_plain = options.transform == "none" and not options.difference and options.missing != "zero"
    return is_plain and bool(given.values.min() > 0)


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """What a procedure allows for, and so what it warns of."""

    hypothesis: str = "unit_root"
    terms: int = 2
    period: float | None = None
    bootstraps: bool = False
    has_modified_criterion: bool = False
    corrects_autocorrelation: bool = True
    minds_far_start: bool = False
    never_warns_of: Sequence[str] = ()
    remedies: Mapping[str, str] = field(default_factory=dict)
    """Those that the test's own options offer, by the warning's code."""
    members: int = 1
    """How many series share the chance of a false alarm."""
    pools_trends: bool = False
    """Whether a trend counts only where many members have one, and so needs no higher bar."""

    @cached_property
    def _strictness(self) -> float:
        """The factor on a bar. A normal tail falls like exp(−z²/2)."""
        return math.sqrt(1 + 2 * math.log(self.members) / _CLEAR_DRIFT**2)

    def _wanders_twice(self, series: Series, features: Features) -> bool:
        """Whether the changes look like a walk themselves, even around a line."""
        nobs, first = series.nobs, features.change_autocorrelation
        if first < 0.7 or first < _CLEAR_SEASON * self._strictness / math.sqrt(nobs):
            return False
        changes = features_of(np.diff(series.sample.values[0]), 2)
        return changes.root > 0.6 and nobs * (1 - changes.root) < _WALK_LIKE

    def _dependence(self, features: Features, nobs: int, caution: float = 0.0) -> str | None:
        if self.hypothesis == "stationary" and not self.bootstraps:
            return "persistent_series" if features.is_persistent else None
        if self.hypothesis != "unit_root" or (self.has_modified_criterion and self.bootstraps):
            return None
        error = 1 / math.sqrt(nobs)
        # Changes that undo each other, in a series that wanders all the same.
        if features.change_autocorrelation < -max(0.28, 2.6 * error):
            # A real moving average shows more memory the longer it runs, so more is asked of it.
            bar = min(max(1 + 0.8 * math.log(nobs / 100), 1), 3)
            if features.excess_memory > bar - caution:
                return "negative_moving_average"
        if self.bootstraps or self.corrects_autocorrelation:
            return None
        is_clear = abs(features.excess_autocorrelation) > max(0.1, 2.8 * error + 6 / nobs)
        return "autocorrelated_errors" if is_clear else None

    def troubles(self, values: Floats) -> list[str]:
        """The codes of the warnings that a bootstrap might answer, and of near misses."""
        features = features_of(values, self.terms)
        dependence = self._dependence(features, len(values), _CAUTION)
        codes = [dependence] * bool(dependence) + ["variance_shift"] * features.shifts
        return [code for code in codes if code and code not in self.never_warns_of]

    def _of_the_values(self, series: Series, features: Features, nobs: int) -> Flaws:
        if features.may_have_spikes(nobs, self.members) and series.replaced is None:
            spikes = series.spikes(self.period).indices
            if len(spikes):
                return {"outliers": f" at {series.listed(spikes)}"}
        if features.straight > 0.3 and is_interpolated(series.sample.values[0]):
            return {"interpolated_values": ""}
        return {}

    def flaws(self, series: Series, features: Features) -> Flaws:
        """`features` are those of the series as the statistic gets it."""
        nobs = series.nobs
        flaws = self._of_the_values(series, features, nobs)
        dependence = self._dependence(features, nobs)
        # Spikes look like a moving average too, and are blamed only once.
        if dependence and not (flaws and dependence == "negative_moving_average"):
            flaws[dependence] = ""
        if features.shifts and not self.bootstraps:
            flaws["variance_shift"] = "grows" if features.variance_shift_ratio > 1 else "shrinks"
        seasonal = features.seasonal_autocorrelation
        if seasonal > 0.3 and seasonal > _CLEAR_SEASON * self._strictness / math.sqrt(nobs):
            flaws["seasonality"] = f"{features.period:.0f}"
        elif self.members > 1 and self._wanders_twice(series, features):
            flaws["second_unit_root"] = ""
        if self.terms < 2 and features.has_trend(
            nobs, 1 if self.pools_trends else self._strictness
        ):
            flaws["unmodelled_trend"] = ""
        elif self.minds_far_start and features.starts_far:
            flaws["far_start"] = ""
        if self.terms == 0 and abs(features.start) > 4:
            flaws["nonzero_start"] = ""
        if features.unchanged > 0.5:
            flaws["mostly_constant"] = ""
        if nobs < SHORT:
            flaws["low_power"] = str(SHORT)
        if flaws and self.never_warns_of:
            return {code: its for code, its in flaws.items() if code not in self.never_warns_of}
        return flaws

    def _warning(self, code: str, detail: str, series: list[Series], ids: list[str]) -> Notice:
        notice = warning(code, detail, self.remedies.get(code, "").format(detail=detail), ids)
        if code == "variance_shift" and all(map(_could_take_logarithms, series)):
            return Notice(code=notice.code, message=f"{notice.message} {_LOGARITHMS}")
        return notice

    def of(self, series: Series) -> list[Notice]:
        flaws = self.flaws(series, features_of(series, self.terms))
        return [self._warning(code, detail, [series], []) for code, detail in flaws.items()]

    def of_members(self, group: Group, flaws: Iterable[Flaws]) -> list[Notice]:
        """Given each member's flaws: one warning of each kind, naming those who have it."""
        culprits: dict[str, dict[str, str]] = {}
        for name, own in zip(group.ids, flaws, strict=True):
            for code, detail in own.items():
                culprits.setdefault(code, {})[name] = detail
        notices = []
        for code, details in culprits.items():
            # A member's positions are its own; another detail is the one that most have.
            detail = "" if code == "outliers" else mode(details.values())
            notices.append(self._warning(code, detail, group.members, list(details)))
        return notices
