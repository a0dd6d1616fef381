"""Warnings for seasonal series.

Several general ones read the changes from one observation to the next, which a seasonal pattern
swamps. The seasonal tests leave those out, and look at the series without its seasons instead.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from unitroot.data.diagnostics import features_of
from unitroot.data.sample import Outcome
from unitroot.data.series import MIN_LENGTH, Series
from unitroot.data.wordings import LET_LAGS_BE_CHOSEN, SHORT, warning
from unitroot.kernels.compiler import Floats
from unitroot.kernels.seasonal_algebra import remove_pattern
from unitroot.methods.seasonal.seasons import SeasonalSpec
from unitroot.models import Notice
from unitroot.parts.lags import LagRule

NOT_FOR_SEASONS = (
    "seasonality",
    "negative_moving_average",
    "autocorrelated_errors",
    "persistent_series",
    "variance_shift",
    "unmodelled_trend",
    "low_power",
)

_FEWEST_CYCLES = 5
_PERSISTENT_ROOT = 0.75
_REVERTING, _CLEAR_SCORE = -0.25, 2.0

_LOW_POWER = warning("low_power", f"{_FEWEST_CYCLES} cycles or {SHORT}")
_VARIANCE_SHIFT = warning(
    "variance_shift", "shifts", "If the spread follows the level, take logarithms."
)
_AUTOCORRELATED = warning("autocorrelated_errors", remedy=LET_LAGS_BE_CHOSEN)
_LIMIT_REACHED = warning("lag_limit_reached")
_UNMODELLED_TREND = warning("unmodelled_trend", remedy="Set `trend` to `ct`.")
_MOVING_AVERAGE = Notice(
    code="negative_moving_average",
    message="The pattern seems to evolve slowly, as with a negative seasonal moving average, under "
    "which this test rejects a true seasonal unit root far too often. Ask `canova-hansen` too.",
)
_PERSISTENT = Notice(
    code="persistent_series",
    message="Apart from its seasons the series wanders or trends, which voids this test's p-values "
    "and hides an evolving pattern. Set `difference` to 1, or `lagged_level` to true.",
)


def few_cycles(spec: SeasonalSpec, outcome: Outcome, series: Series) -> list[Notice]:
    needed = max(_FEWEST_CYCLES * spec.seasons, SHORT)
    return [_LOW_POWER] if series.nobs < needed else []


def shifting_variance(without_seasons: Floats) -> list[Notice]:
    if len(without_seasons) < SHORT:
        return []
    return [_VARIANCE_SHIFT] if features_of(without_seasons, 1).shifts else []


def _autocorrelation(values: Floats, lag: int) -> float:
    centred = values - values.mean()
    return float(centred[lag:] @ centred[:-lag]) / (float(centred @ centred) or 1.0)


def _evolves_slowly(series: Series, period: int, seasonal_changes: Floats) -> bool:
    """Seasonal changes that undo each other, in a pattern that moves all the same."""
    if _autocorrelation(np.diff(seasonal_changes), period) > _REVERTING:
        return False
    (unexplained,) = remove_pattern(np.diff(series.sample.values), period, False)
    # Taking off a fixed pattern leaves an autocorrelation of −s/T.
    excess = _autocorrelation(unexplained, period) + period / series.nobs
    return excess > _CLEAR_SCORE / math.sqrt(series.nobs)


def seasonal_errors(spec: SeasonalSpec, outcome: Outcome, series: Series) -> list[Notice]:
    """For the tests whose null is a seasonal unit root."""
    values, period = series.sample.values[0], spec.seasons
    changes = values[period:] - values[:-period]
    moving_average = [_MOVING_AVERAGE] if _evolves_slowly(series, period, changes) else []
    return moving_average + shifting_variance(changes)


def _cycle_means(values: Floats, period: int) -> Floats:
    means: Floats = values[: len(values) // period * period].reshape(-1, period).mean(axis=1)
    return means


def unmodelled_trend(spec: SeasonalSpec, outcome: Outcome, series: Series) -> list[Notice]:
    """The mean of each run of a cycle has the series' trend, and none of its seasons."""
    sums, period = series.sample.values[0].cumsum(), spec.seasons
    means = (sums[period:] - sums[:-period]) / period
    if spec.options()["trend"] == "ct" or len(means) < MIN_LENGTH:
        return []
    return [_UNMODELLED_TREND] if features_of(means, 1).has_trend(len(means)) else []


def too_few_lags(
    rule: LagRule, outcome: Outcome, outcome_with: Callable[[LagRule], Outcome]
) -> list[Notice]:
    """Whether there are no lags, or the search ended at its limit, and `bic` bears that out."""

    def by_bic(most: int) -> int:
        return int(np.asarray(outcome_with(replace(rule, most=most, method="bic")).lags).item())

    if rule.most == 0:
        return [_AUTOCORRELATED] if by_bic(2) > 0 else []
    at_the_limit = rule.least < rule.most == np.asarray(outcome.lags).item()
    return [_LIMIT_REACHED] if at_the_limit and by_bic(rule.most) == rule.most else []


def wandering(residuals: Floats, period: int) -> list[Notice]:
    """A slow seasonal wave is persistent too, but averages out over each cycle."""
    is_persistent = _autocorrelation(residuals, 1) > _PERSISTENT_ROOT
    between_cycles = np.mean(_cycle_means(residuals, period) ** 2) > np.mean(residuals**2) / 2
    return [_PERSISTENT] if is_persistent and between_cycles else []
