"""What kind of seasons a series has, and the series that is left to test without them."""

import math
from typing import NamedTuple

from unitroot.analysis.cycles import is_season
from unitroot.data.patterns import takes_means
from unitroot.data.seasons import (
    find_periods,
    pattern_p_value,
    split_off_season,
    stability_p_value,
    without_fixed_patterns,
)
from unitroot.kernels.compiler import Floats
from unitroot.results.findings import Pattern, Seasonality

# A period that the caller or the calendar names has a pattern if its p-value is below this.
PATTERN_LEVEL = 0.01
# Above this strength R's forecast takes a pattern for granted.
_STRONG = 0.64
# Few cycles overstate the strength, so with fewer than these a strong pattern is tested too.
_LEVEL_IF_STRONG, _ENOUGH_CYCLES = 0.1, 8
_STABILITY_LEVEL = 0.02


class Periods(NamedTuple):
    lengths: tuple[float, ...]
    """The main one first."""
    is_named: bool
    """Whether the caller or the dates named the main one, which then may have no pattern."""
    swing: float | None = None
    """The length of a wave that stands out, but keeps no time."""

    @property
    def main(self) -> float:
        return self.lengths[0] if self.lengths else 1


class Seasons(NamedTuple):
    seasonality: Seasonality | None
    adjusted: Floats
    """The values that are left to test."""
    patterns: dict[float, Floats]
    """For each period that has one, its fixed pattern or the average of its evolving one."""

    @property
    def evolves(self) -> bool:
        return self.seasonality is not None and self.seasonality.pattern == "evolving"


def _found(values: Floats, named: list[float], calendar: list[float], year: float) -> Periods:
    """The named period, if any, and those of the periodogram that are seasons and not cycles."""
    found = find_periods(values, named, calendar)
    seasons, swing = list(named), None
    for period in found:
        # The pattern of a multiple has this one in it.
        others = [other for other in (*named, *found) if other % period]
        if period in calendar or (
            period <= year and is_season(without_fixed_patterns(values, others), period)
        ):
            seasons.append(period)
        else:
            swing = swing or period
    return Periods(tuple(seasons), bool(named), swing)


def periods_of(
    values: Floats, dated: tuple[float, ...], given: float | None, year: float = math.inf
) -> Periods:
    """The caller's period; else the calendar's first, unless it has no pattern and another has.

    `year` is how many values one has. No season is longer.
    """
    calendar = [cycle for cycle in dated if 2 <= cycle < len(values) / 2]
    if given == 1:
        return Periods((), True)
    if given is not None:
        return (
            _found(values, [given], calendar, year)
            if len(values) > 2 * given
            else Periods((given,), True)
        )
    if not calendar:
        return _found(values, [], [], year)
    first = calendar[0]
    if pattern_p_value(values, first) < PATTERN_LEVEL:
        return _found(values, [first], calendar, year)
    found = _found(values, [], calendar[1:], year)
    # A part or a multiple of the calendar's cycle is taken for the cycle itself.
    return Periods((first,), True, found.swing) if first % found.main == 0 else found


def _is_present(values: Floats, periods: Periods, strength: float) -> bool:
    is_strong = strength > _STRONG
    if not periods.is_named or (is_strong and len(values) >= _ENOUGH_CYCLES * periods.main):
        return True
    return pattern_p_value(values, periods.main) < (
        _LEVEL_IF_STRONG if is_strong else PATTERN_LEVEL
    )


def describe_seasons(values: Floats, periods: Periods) -> Seasons:
    if not periods.lengths:
        return Seasons(None, values, {})
    period, *others = periods.lengths
    adjusted, patterns, strength = values, {}, 0.0
    pattern: Pattern = "none"
    if len(values) > 2 * period:
        smoothed, strength = split_off_season(values, period)
        if _is_present(values, periods, strength):
            pattern = "fixed"
        for each in others if pattern == "none" else periods.lengths:
            rest = without_fixed_patterns(adjusted, [each])
            adjusted, patterns[each] = rest, adjusted - rest
        may_evolve = takes_means(period) and (pattern == "fixed" or strength > _STRONG)
        if may_evolve and stability_p_value(adjusted, round(period)) < _STABILITY_LEVEL:
            pattern = "evolving"
            adjusted = split_off_season(adjusted, period)[0] if others else smoothed
    seasonality = Seasonality(
        period=period, other_periods=tuple(others), strength=strength, pattern=pattern
    )
    return Seasons(seasonality, adjusted, patterns)
