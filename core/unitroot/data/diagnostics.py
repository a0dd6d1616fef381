"""Warnings that a series is unlike the random walks or white noise behind its p-value."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from unitroot.data.interpolation import is_interpolated
from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.features import measure
from unitroot.models import Notice

_SHORT = 30
# A walk starts this far from its mean or trend about once in a hundred times.
_FAR = 3.2
# Gaussian series seldom bend by more than this many times their mean bend; a spike does.
_SHARP_BEND = 6.0
# Past this length, the sharpest of so many bends is likely to be sharper than that.
_MANY_BENDS = 11_000
# A needless bootstrap costs a little power, and a missing one much size.
_CAUTION = 0.2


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

    def may_have_spikes(self, nobs: int) -> bool:
        if nobs <= _MANY_BENDS:
            return self.sharpest_bend > _SHARP_BEND
        return self.sharpest_bend > 0.6 + math.sqrt(math.pi * math.log(nobs))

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


def features_of(series: Series, terms: int) -> Features:
    return Features._make(measure(series.sample.values[0], terms))


def _seasonality(features: Features, period: float | None) -> Notice:
    remedy = f"Set `period` to {features.period:.0f} to take the pattern out."
    if period and period > 1:
        remedy = "A fixed pattern at `period` does not account for it: ask the analysis, or `hegy`."
    return Notice(
        code="seasonality",
        message=f"The series repeats itself every {features.period:.0f} observations, which unit "
        f"root tests do not allow for. {remedy}",
    )


def outliers_notice(series: Series, indices: Integers) -> Notice:
    return Notice(
        code="outliers",
        message=f"The series has isolated spikes at {series.listed(indices)}, which make any "
        "series look stationary. Set `outliers` to `replace` to fill them in.",
    )


def _variance_shift(features: Features, series: Series, can_bootstrap: bool) -> Notice:
    direction = "grows" if features.variance_shift_ratio > 1 else "shrinks"
    remedy = "Test each stretch on its own."
    if can_bootstrap:
        remedy = "Set `inference` to `bootstrap`, which allows for that."
    elif series.options.transform == "none":
        remedy += " If the spread follows the level, take logarithms."
    return Notice(
        code="variance_shift",
        message=f"The size of the changes {direction} markedly within the series, so the p-value "
        f"can be far too small. {remedy}",
    )


def _has_trend(features: Features, nobs: int) -> bool:
    """A drift shows in the changes; a trend under stationary noise shows only in the levels."""
    root = features.trend_root
    is_stationary_around_it = nobs * (1 - root) > 16 * (1 + root)
    return abs(features.drift_t) > 2.8 or (is_stationary_around_it and features.trend_t > 3.5)


_INTERPOLATED = Notice(
    code="interpolated_values",
    message="Most values lie on straight lines between a few others, as if interpolated, which "
    "makes the series look smoother than it is. Send only the values that were observed.",
)
_FAR_START = Notice(
    code="far_start",
    message="The series starts far from its mean or trend. If it is stationary, that takes this "
    "method's power and makes it look persistent. Use `adf` or `union`, or drop the first values.",
)
_LOW_POWER = Notice(
    code="low_power",
    message=f"With fewer than {_SHORT} values the test rarely rejects even when it should, so a "
    "failure to reject says little. Use a longer series if there is one.",
)
_MOSTLY_CONSTANT = Notice(
    code="mostly_constant",
    message="Most values equal the one before, which is far from the smooth errors behind the "
    "p-value. Test the series at a lower frequency, at which it moves.",
)
_UNMODELLED_TREND = Notice(
    code="unmodelled_trend",
    message="The series has a clear trend and the test allows for none, so it will look like a "
    "unit root either way. Set `trend` to `ct` (`c` for the variance ratio).",
)
_NONZERO_START = Notice(
    code="nonzero_start",
    message="`trend: n` assumes that the series starts from zero, and this one starts far from "
    "it. Set `trend` to `c`.",
)
_PERSISTENT = Notice(
    code="persistent_series",
    message="The series is so persistent that a stationarity test rejects far too often even "
    "when it is stationary. Ask a unit root test such as `dfgls` too, or the analysis.",
)
_MOVING_AVERAGE = Notice(
    code="negative_moving_average",
    message="The errors look like a strongly negative moving average, under which unit root tests "
    "reject far too often. Use `adf` with `lag_method: maic` and `inference: bootstrap`, or "
    "`ng-perron`.",
)
_AUTOCORRELATED = Notice(
    code="autocorrelated_errors",
    message="The errors are autocorrelated, and this procedure assumes that they are not. Use a "
    "test that chooses its lags, such as `adf` with its defaults.",
)


class Assumptions(NamedTuple):
    """What a procedure allows for."""

    hypothesis: str
    terms: int
    can_bootstrap: bool
    bootstraps: bool
    has_modified_criterion: bool
    corrects_autocorrelation: bool
    period: float | None
    minds_far_start: bool
    never_warns_of: Sequence[str]


class Diagnosis:
    """The checks that apply to one procedure at one length, with their bars worked out."""

    def __init__(self, assumes: Assumptions, nobs: int) -> None:
        self._assumes, self._nobs = assumes, nobs
        has_unit_root, bootstraps = assumes.hypothesis == "unit_root", assumes.bootstraps
        self._minds_persistence = assumes.hypothesis == "stationary" and not bootstraps
        self._minds_moving_average = has_unit_root and not (
            assumes.has_modified_criterion and bootstraps
        )
        self._minds_autocorrelation = has_unit_root and not (
            bootstraps or assumes.corrects_autocorrelation
        )
        error = 1 / math.sqrt(nobs)
        self._moving_average_bar = -max(0.28, 2.6 * error)
        # A real moving average shows more memory the longer it runs, so more can be asked of it.
        self._memory_bar = min(max(1 + 0.8 * math.log(nobs / 100), 1), 3)
        self._autocorrelation_bar = max(0.1, 2.8 * error + 6 / nobs)
        self._seasonal_bar = max(0.3, 3.2 * error)

    def _dependence(self, features: Features, caution: float = 0.0) -> Notice | None:
        if self._minds_persistence:
            return _PERSISTENT if features.is_persistent else None
        # Changes that undo each other, in a series that wanders all the same.
        reverts = features.change_autocorrelation < self._moving_average_bar
        wanders = features.excess_memory > self._memory_bar - caution
        if self._minds_moving_average and reverts and wanders:
            return _MOVING_AVERAGE
        # A first-order autoregression's changes have autocorrelation −(1 − ρ)/2.
        excess = features.change_autocorrelation + (1 - features.root) / 2
        if self._minds_autocorrelation and abs(excess) > self._autocorrelation_bar:
            return _AUTOCORRELATED
        return None

    def troubles(self, values: Floats) -> list[str]:
        """The codes of the warnings that a bootstrap would answer, and of near misses."""
        features = Features._make(measure(values, self._assumes.terms))
        dependence = self._dependence(features, _CAUTION)
        codes = [dependence.code] if dependence and not self._minds_persistence else []
        return [*codes, "variance_shift"] if features.shifts else codes

    def _of_the_values(self, series: Series, features: Features) -> list[Notice]:
        if features.may_have_spikes(self._nobs) and series.replaced is None:
            spikes = series.spikes(self._assumes.period).indices
            if len(spikes):
                return [outliers_notice(series, spikes)]
        if features.straight > 0.3 and is_interpolated(series.sample.values[0]):
            return [_INTERPOLATED]
        return []

    def of(self, series: Series) -> list[Notice]:
        assumes, features = self._assumes, features_of(series, self._assumes.terms)
        notices = self._of_the_values(series, features)
        # Spikes look like a moving average too, and are blamed only once.
        if (dependence := self._dependence(features)) and not (
            notices and dependence is _MOVING_AVERAGE
        ):
            notices.append(dependence)
        if features.shifts and not assumes.bootstraps:
            notices.append(_variance_shift(features, series, assumes.can_bootstrap))
        if features.seasonal_autocorrelation > self._seasonal_bar:
            notices.append(_seasonality(features, assumes.period))
        if assumes.terms < 2 and _has_trend(features, self._nobs):
            notices.append(_UNMODELLED_TREND)
        elif assumes.minds_far_start and features.starts_far:
            notices.append(_FAR_START)
        if assumes.terms == 0 and abs(features.start) > 4:
            notices.append(_NONZERO_START)
        if features.unchanged > 0.5:
            notices.append(_MOSTLY_CONSTANT)
        if self._nobs < _SHORT:
            notices.append(_LOW_POWER)
        if assumes.never_warns_of:
            return [notice for notice in notices if notice.code not in assumes.never_warns_of]
        return notices
