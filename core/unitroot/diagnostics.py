"""Warnings that a series is unlike the random walks or white noise behind its p-value."""

import math
from typing import NamedTuple

from unitroot.kernels.features import measure
from unitroot.models import Notice
from unitroot.options.lags import LagOptions
from unitroot.series import Series
from unitroot.spec import Spec, UnivariateSpec

_SHORT = 30


class Features(NamedTuple):
    change_autocorrelation: float
    """At lag 1."""
    root: float
    """The first autocorrelation, after the test's deterministic terms."""
    excess_memory: float
    """How far later autocorrelations exceed the powers of `root`, in standard errors."""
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


def features_of(series: Series, terms: int) -> Features:
    return Features._make(measure(series.sample.values[0], terms))


def seasonality(features: Features, nobs: int) -> Notice | None:
    if not features.seasonal_autocorrelation > max(0.3, 3.2 / math.sqrt(nobs)):
        return None
    return Notice(
        code="seasonality",
        message=f"The series repeats itself every {features.period:.0f} observations, which unit "
        "root tests do not allow for. Adjust it for seasonality first.",
    )


def _variance_shift(features: Features, spec: Spec) -> Notice | None:
    ratio = features.variance_shift_ratio
    if not features.variance_shift > 1.7 or 2 / 3 < ratio < 3 / 2:
        return None
    remedy = "Test each stretch on its own, or take logarithms if the spread follows the level."
    if isinstance(spec, UnivariateSpec):
        remedy = "Set `inference` to `bootstrap`, which allows for that."
    return Notice(
        code="variance_shift",
        message=f"The size of the changes {'grows' if ratio > 1 else 'shrinks'} markedly within "
        f"the series, so the p-value can be far too small. {remedy}",
    )


def _has_trend(features: Features, nobs: int) -> bool:
    """A drift shows in the changes; a trend under stationary noise shows only in the levels."""
    root = features.trend_root
    is_stationary_around_it = nobs * (1 - root) > 16 * (1 + root)
    return abs(features.drift_t) > 2.8 or (is_stationary_around_it and features.trend_t > 3.5)


def _has_negative_moving_average(features: Features, nobs: int) -> bool:
    """Changes that undo each other, in a series that wanders all the same."""
    bar = -max(0.28, 2.6 / math.sqrt(nobs))
    return features.change_autocorrelation < bar and features.excess_memory > 1.0


def _has_autocorrelated_errors(features: Features, nobs: int) -> bool:
    # A first-order autoregression's changes have autocorrelation −(1 − ρ)/2.
    excess = features.change_autocorrelation + (1 - features.root) / 2
    return abs(excess) > max(0.1, 2.8 / math.sqrt(nobs) + 6 / nobs)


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


def _dependence(features: Features, spec: Spec, nobs: int) -> Notice | None:
    if spec.null_hypothesis == "stationary":
        return _PERSISTENT if features.root > 0.75 else None
    if spec.null_hypothesis != "unit_root":
        return None
    bootstraps = spec.inference == "bootstrap"
    if _has_negative_moving_average(features, nobs):
        modified = isinstance(spec, LagOptions) and spec.lag_method in ("maic", "mbic")
        return None if modified and bootstraps else _MOVING_AVERAGE
    if _has_autocorrelated_errors(features, nobs):
        return None if bootstraps or spec.corrects_autocorrelation else _AUTOCORRELATED
    return None


def diagnose(spec: Spec, series: Series) -> list[Notice]:
    nobs, terms = series.nobs, spec.terms
    features = features_of(series, terms)
    found = (
        _dependence(features, spec, nobs),
        None if spec.inference == "bootstrap" else _variance_shift(features, spec),
        seasonality(features, nobs),
        _UNMODELLED_TREND if terms < 2 and _has_trend(features, nobs) else None,
        _NONZERO_START if terms == 0 and abs(features.start) > 4 else None,
        _MOSTLY_CONSTANT if features.unchanged > 0.5 else None,
        _LOW_POWER if nobs < _SHORT else None,
    )
    return [notice for notice in found if notice is not None]
