"""Inverting the Dickey-Fuller test: the roots that it would not reject."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from unitroot.diagnostics import Diagnosis
from unitroot.engine import exact_fit
from unitroot.kernels.compiler import Floats
from unitroot.methods.adf import AdfSpec, AdfTrend
from unitroot.models import Notice, Output
from unitroot.options.lags import LagFields
from unitroot.roots.pivot import distance_at, root_at
from unitroot.roots.tables import DISTANCES, quantile_curve
from unitroot.sample import Shape
from unitroot.series import Series

_LOWEST_ROOT = -0.999

_WITH_LAGS = Notice(
    code="approximate_interval",
    message="With lagged differences the interval is approximate: it covers less often than "
    "stated when the root is far from 1 and the errors are strongly autocorrelated.",
)
_EMPTY = Notice(
    code="empty_interval",
    message="No root in the tables agrees with this series, so the nearest end is given. The "
    "series is strongly explosive or alternating, or is not an autoregression.",
)
_OPEN_ENDED = Notice(
    code="interval_truncated",
    message="The interval reaches the most explosive root in the tables, and may go further.",
)


class RootOptions(LagFields):
    """The regression behind a root interval."""

    trend: AdfTrend = "c"
    """The deterministic terms: `n` none (the series starts from zero), `c` a constant, `ct` a
    linear trend too, `ctt` a quadratic one too."""
    confidence: Annotated[float, Field(ge=0.5, le=0.999)] = 0.9
    """The share of such intervals that cover the true root."""

    def spec(self) -> AdfSpec:
        given = self.model_fields_set & {"trend", *LagFields.model_fields}
        return AdfSpec.parse({name: getattr(self, name) for name in given})

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        self.spec()
        return self


class HalfLife(Output):
    """How many observations it takes for half of a shock to fade; null where it never does."""

    estimate: float | None
    """At the estimated root."""
    lower: float | None
    """At the interval's lower end."""
    upper: float | None
    """At the interval's upper end."""


class RootInterval(Output):
    """How persistent a series is."""

    estimate: float
    """The median-unbiased estimate of the largest root."""
    lower: float
    """The lower end of the interval."""
    upper: float
    """The upper end, which can be above 1."""
    confidence: float
    """The confidence level."""
    half_life: HalfLife
    """The same three figures as half-lives."""
    statistic: float
    """The Dickey-Fuller t-ratio that was inverted."""
    nobs: int
    """The length of the series, after trimming and differencing."""
    lags: int
    """The lagged differences used."""
    settings: dict[str, Any]
    """Every option that applies, as resolved."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the interval, and what was done to the data."""


def _half_life(root: float) -> float | None:
    if root >= 1:
        return None
    return math.log(0.5) / math.log(root) if root > 0 else 0.0


def _candidate_roots(nobs: int) -> Floats:
    """Rising, and dense near 1 however long the series is."""
    stationary = np.geomspace(distance_at(_LOWEST_ROOT, nobs), 1e-3, 1500)
    roots: Floats = root_at(np.concatenate([stationary, np.linspace(0, DISTANCES[0], 200)]), nobs)
    return roots


def _crossing(roots: Floats, gaps: Floats, before: int) -> float:
    """Where `gaps` passes zero after position `before`; an end of the range if it does not."""
    if before < 0:
        return -1.0
    if before == len(roots) - 1:
        return float(roots[-1])
    share = gaps[before] / (gaps[before] - gaps[before + 1])
    return float(roots[before] + share * (roots[before + 1] - roots[before]))


def _first_fall(roots: Floats, gaps: Floats) -> float:
    fallen = np.flatnonzero(gaps <= 0)
    return _crossing(roots, gaps, int(fallen[0]) - 1 if len(fallen) else len(roots) - 1)


def _last_fall(roots: Floats, gaps: Floats) -> float:
    standing = np.flatnonzero(gaps >= 0)
    return _crossing(roots, gaps, int(standing[-1]) if len(standing) else -1)


def root_cost(options: RootOptions, nobs: int) -> float:
    """The estimated seconds of one core. Raises if the options do not fit."""
    return 1e-3 + 3 * options.spec().cost(Shape(nobs))


def estimate_root(series: Series, options: RootOptions) -> RootInterval:
    spec, nobs = options.spec(), series.nobs
    settings = spec.settings(series.sample.shape)
    del settings["form"]
    outcome = spec.evaluate(series.sample)
    tau, lags = outcome.statistics["tau"].item(), np.asarray(outcome.lags).item()
    if not math.isfinite(tau):
        raise exact_fit(series)
    roots, tail = _candidate_roots(nobs), (1 - options.confidence) / 2
    over_high, over_median, over_low = (
        tau - quantile_curve(spec, nobs, lags, probability, roots)
        for probability in (1 - tail, 0.5, tail)
    )
    lower, upper = _first_fall(roots, over_high), _last_fall(roots, over_low)
    estimate = _first_fall(roots, over_median)
    notices = series.notices + spec.notices(outcome, series) + Diagnosis(spec, nobs).of(series)
    if lower == upper:
        notices.append(_EMPTY)
    elif upper == roots[-1]:
        notices.append(_OPEN_ENDED)
    if lags:
        notices.append(_WITH_LAGS)
    return RootInterval(
        estimate=estimate,
        lower=lower,
        upper=upper,
        confidence=options.confidence,
        half_life=HalfLife(
            estimate=_half_life(estimate), lower=_half_life(lower), upper=_half_life(upper)
        ),
        statistic=tau,
        nobs=nobs,
        lags=lags,
        settings=settings | {"confidence": options.confidence} | series.settings(),
        warnings=tuple(notices),
    )
