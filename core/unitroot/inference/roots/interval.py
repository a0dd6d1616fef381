"""Inverting the Dickey-Fuller test: the roots that it would not reject."""

import math

import numpy as np

from unitroot.data.diagnostics import features_of
from unitroot.data.sample import exact_fit
from unitroot.data.series import Series
from unitroot.inference.auto import diagnosis_for
from unitroot.inference.procedure import Procedure
from unitroot.inference.roots.pivot import distance_at, root_at
from unitroot.inference.roots.tables import DISTANCES, quantile_curve
from unitroot.inference.runner import own_notices
from unitroot.kernels.compiler import Floats
from unitroot.models import Notice
from unitroot.results.root import HalfLife, RootInterval

_LOWEST_ROOT = -0.999

_WITH_LAGS = Notice(
    code="approximate_interval",
    message="With lagged differences the interval is approximate: it covers less often than "
    "stated when the root is far from 1 and the errors are strongly autocorrelated.",
)
_FAR_START = Notice(
    code="far_start",
    message="The series starts far from its mean or trend, and the interval assumes a start at "
    "it, so it can miss a stationary root by much. Drop the first values.",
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


def half_life(root: float) -> float | None:
    if not root < 1:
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


def invert(adf: Procedure, series: Series, confidence: float) -> RootInterval:
    nobs = series.nobs
    settings = {name: value for name, value in adf.options.items() if name != "form"}
    outcome = adf.evaluate(series.sample)
    tau, lags = outcome.statistics["tau"].item(), np.asarray(outcome.lags).item()
    if not math.isfinite(tau):
        raise exact_fit(series.sample)
    roots, tail = _candidate_roots(nobs), (1 - confidence) / 2
    over_high, over_median, over_low = (
        tau - quantile_curve(adf, lags, probability, roots) for probability in (1 - tail, 0.5, tail)
    )
    lower, upper = _first_fall(roots, over_high), _last_fall(roots, over_low)
    estimate = _first_fall(roots, over_median)
    notices = series.notices + own_notices(adf, outcome, series)
    notices += diagnosis_for(adf, takes_inference=False).of(series)
    if features_of(series, adf.statistic.terms).starts_far:
        notices.append(_FAR_START)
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
        confidence=confidence,
        half_life=HalfLife(
            estimate=half_life(estimate), lower=half_life(lower), upper=half_life(upper)
        ),
        statistic=tau,
        nobs=nobs,
        lags=lags,
        settings=settings | {"confidence": confidence} | series.settings(),
        warnings=tuple(notices),
    )
