"""What kind of seasons a series has, and the series that is left to test without them."""

from typing import NamedTuple

from unitroot.analysis.cleaning import PATTERN_LEVEL, Cleaned
from unitroot.data.patterns import takes_means
from unitroot.data.seasons import (
    pattern_p_value,
    split_off_season,
    stability_p_value,
    without_fixed_patterns,
)
from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats
from unitroot.results.analysis import Pattern, Seasonality

# Above this strength R's forecast takes a pattern for granted.
_STRONG = 0.64
# Few cycles overstate the strength, so with fewer than these a strong pattern is tested too.
_LEVEL_IF_STRONG, _ENOUGH_CYCLES = 0.1, 8
_STABILITY_LEVEL = 0.02


class Seasons(NamedTuple):
    seasonality: Seasonality | None
    given: Series
    adjusted: Series
    steady: Series | None = None
    """For a pattern that evolves: the series less only the pattern's average."""


def _is_present(cleaned: Cleaned, values: Floats, period: float, strength: float) -> bool:
    if not cleaned.is_named or (strength > _STRONG and len(values) >= _ENOUGH_CYCLES * period):
        return True
    return pattern_p_value(values, period) < (
        _LEVEL_IF_STRONG if strength > _STRONG else PATTERN_LEVEL
    )


def describe_seasons(cleaned: Cleaned, difference: int) -> Seasons:
    """`difference` is the caller's own, taken before anything is measured."""
    series = cleaned.series.differenced(difference)
    if not cleaned.periods:
        return Seasons(None, series, series)
    period, *others = cleaned.periods
    values, strength, steady = series.sample.values[0], 0.0, None
    pattern: Pattern = "none"
    adjusted = values
    if series.nobs > 2 * period:
        smoothed, strength = split_off_season(values, period)
        if _is_present(cleaned, values, period, strength):
            pattern, adjusted = "fixed", without_fixed_patterns(values, [period])
        adjusted = without_fixed_patterns(adjusted, others)
        may_evolve = takes_means(period) and (pattern == "fixed" or strength > _STRONG)
        if may_evolve and stability_p_value(adjusted, round(period)) < _STABILITY_LEVEL:
            pattern, steady = "evolving", series.with_values(adjusted)
            adjusted = split_off_season(adjusted, period)[0] if others else smoothed
    seasonality = Seasonality(
        period=period, other_periods=tuple(others), strength=strength, pattern=pattern
    )
    return Seasons(seasonality, series, series.with_values(adjusted), steady)
