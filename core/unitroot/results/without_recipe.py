"""The advice of an analysis that an earlier release stored, which has no recipe."""

from typing import Any

import numpy as np

from unitroot.data.arrays import as_floats
from unitroot.data.dates import Calendar
from unitroot.data.seasons import without_fixed_patterns
from unitroot.data.spikes import filled_in
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.recipes import steps
from unitroot.recipes.patterns import pattern_step
from unitroot.recipes.recipe import VERSION, Recipe
from unitroot.recipes.timeline import Timeline
from unitroot.results.findings import Arima

_REMEDY = "Pass the series that was analysed, with any later values after it."


def _spikes(
    values: Floats, places: list[int], period: int, in_logarithms: bool
) -> steps.FillSpikes:
    """Refuses values that have no spikes there, as those of a window that has rolled forward."""
    at = np.array(places, np.int64)
    filled = filled_in(values, at, 1 if in_logarithms else period)
    if in_logarithms and filled.min() > 0:
        filled = np.exp(filled_in(np.log(filled), at, period))
    sizes = np.abs(np.diff(filled))
    typical = np.array([np.median(sizes[max(place - 8, 0) : place + 8]) for place in places])
    if period == 1 and (np.abs(values - filled)[at] < 2 * typical).any():
        detail = f"The series has no spikes where the analysis found them. {_REMEDY}"
        raise UnitRootError("invalid_request", detail, ("series",))
    return steps.FillSpikes(
        places=places, values=filled[at].tolist(), originals=values[at].tolist()
    )


def recipe_from_fields(
    series: Any,
    settings: dict[str, Any],
    spikes: list[int],
    periods: tuple[float, ...],
    arima: Arima,
    has_trend: bool,
) -> Recipe:
    """Fitted to the series that is passed, as that release's `apply` did."""
    given, differences = as_floats(series, ("series",))[0], settings["difference"]
    positions = np.flatnonzero(~np.isnan(given))
    if len(positions) < (fewest := settings["nobs"] + differences):
        detail = f"The series has {len(positions):,} values, and the analysis was of {fewest:,}."
        raise UnitRootError("series_too_short", f"{detail} {_REMEDY}", ("series",))
    timeline = Timeline.of(given, None, Calendar(), positions, np.arange(len(positions)), True)
    in_logarithms = "log" in (settings["transform"], settings["suggested"])
    recipe = Recipe(version=VERSION, steps=[], timeline=timeline)
    if places := np.flatnonzero(np.isin(positions, spikes)).tolist():
        recipe.steps.append(_spikes(given[positions], places, arima.period, in_logarithms))
    recipe.steps.extend(
        [steps.Logarithm(op="log")] * in_logarithms + [steps.Difference()] * differences
    )
    rest = recipe.stages(recipe.placed(given, offset=0))[-1][differences:]
    scale = float(np.abs(rest).max())
    for period in periods[arima.seasonal_differences :]:
        before, rest = rest, scale * without_fixed_patterns(rest / scale, [period])
        recipe.steps.append(pattern_step(period, before - rest, differences))
    if arima.seasonal_differences:
        recipe.steps.append(steps.SeasonalDifference(lag=arima.period))
    recipe.steps.extend([steps.Difference()] * arima.differences)
    if has_trend and not (arima.differences or arima.seasonal_differences):
        slope, intercept = np.polyfit(np.arange(len(rest)) + differences, rest / scale, 1) * scale
        recipe.steps.append(steps.Trend(intercept=float(intercept), slope=float(slope)))
    return recipe
