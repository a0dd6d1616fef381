"""From what was found to what to do: the orders of a seasonal ARIMA, and the recipe."""

from typing import NamedTuple

import numpy as np

from unitroot.analysis.cleaning import Cleaned
from unitroot.analysis.gaps import Placed
from unitroot.analysis.model import Model
from unitroot.analysis.shifts import fitted
from unitroot.data.columns import LOGARITHMS
from unitroot.data.patterns import takes_means
from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats, Integers
from unitroot.recipes import steps
from unitroot.recipes.patterns import pattern_step
from unitroot.recipes.recipe import VERSION, Recipe
from unitroot.results.findings import Arima

# R's forecast asks for 0.64 of the strength alone. Here the pattern has passed a test as well.
_WORTH_A_DIFFERENCE = 0.5
# A seasonal difference takes out one unit root too. A second, plain one is kept for series with
# this many cycles whose seasonal differences still have this autocorrelation.
_MANY_CYCLES, _STILL_PERSISTENT = 10, 0.68


class Advice(NamedTuple):
    arima: Arima
    recipe: Recipe
    remedies: list[steps.AnyStep]
    """The recipe's steps, less those that the caller asked for."""


def _stays_persistent(values: Floats, period: int) -> bool:
    if len(values) < _MANY_CYCLES * period:
        return False
    changes = values[period:] - values[:-period]
    changes -= changes.sum() / len(changes)
    return bool(changes[1:].dot(changes[:-1]) > _STILL_PERSISTENT * changes.dot(changes))


def _differences(model: Model) -> Arima:
    """Those of the recipe."""
    order, seasonality = model.order, model.seasons.seasonality
    if seasonality is None or not takes_means(seasonality.period):
        return Arima(differences=order, seasonal_differences=0, period=1)
    period, values = round(seasonality.period), model.series.sample.values[0]
    if seasonality.pattern == "none" or seasonality.strength <= _WORTH_A_DIFFERENCE:
        return Arima(differences=order, seasonal_differences=0, period=period)
    differences = int(order == 2 or (order == 1 and _stays_persistent(values, period)))
    return Arima(differences=differences, seasonal_differences=1, period=period)


def _in_own_units(series: Series, indices: Integers) -> list[float]:
    values = np.ldexp(series.sample.values[0, indices], series.exponent)
    logarithm = LOGARITHMS.get(series.options.transform)
    own: list[float] = (logarithm.undo(values) if logarithm else values).tolist()
    return own


def _fillings(levels: Series, cleaned: Cleaned) -> list[steps.AnyStep]:
    fillings: list[steps.AnyStep] = []
    if levels.options.missing == "zero":
        fillings.append(steps.Zeros())
    elif (gaps := levels.made_up) is not None and len(gaps):
        fillings.append(steps.FillGaps(places=gaps.tolist(), values=_in_own_units(levels, gaps)))
    if cleaned.series.replaced:
        spikes = cleaned.spikes
        values, originals = _in_own_units(cleaned.series, spikes), _in_own_units(levels, spikes)
        fillings.append(
            steps.FillSpikes(places=spikes.tolist(), values=values, originals=originals)
        )
    return fillings


def _subtractions(model: Model, differences: Arima) -> list[steps.AnyStep]:
    series, patterns = model.series, model.seasons.patterns
    place, indices = series.options.difference, model.shifts.indices
    differenced = differences.period if differences.seasonal_differences else None
    taken: list[steps.AnyStep] = [
        pattern_step(period, np.ldexp(path, series.exponent), place)
        for period, path in patterns.items()
        if period != differenced
    ]
    if len(indices):
        sizes = np.ldexp(model.shifts.sizes, series.exponent).tolist()
        taken.append(steps.LevelShifts(places=(indices + place).tolist(), sizes=sizes))
    if model.has_trend and not (differences.differences or differenced):
        rest = series.sample.values[0] - sum(patterns.values()) - model.shifts.path(series.nobs)
        _, level, slope = fitted(rest, indices[:0], trends=True)
        intercept, slope = np.ldexp([level - slope * place, slope], series.exponent).tolist()
        taken.append(steps.Trend(intercept=intercept, slope=slope))
    return taken


def advise(placed: Placed, cleaned: Cleaned, model: Model) -> Advice:
    arima, options = _differences(model), model.series.options
    fillings, taken = _fillings(placed.levels, cleaned), _subtractions(model, arima)
    if arima.seasonal_differences:
        taken.append(steps.SeasonalDifference(lag=arima.period))
    taken += [steps.Difference()] * arima.differences
    logarithm = [] if options.transform == "none" else [steps.Logarithm(op=options.transform)]
    every = [*fillings, *logarithm, *[steps.Difference()] * options.difference, *taken]
    recipe = Recipe(version=VERSION, steps=every, timeline=placed.timeline())
    if len(model.shifts.indices) and not arima.seasonal_differences:
        # Without regressors, only a difference gets a model over a shift.
        arima = arima.model_copy(update={"differences": 1})
    return Advice(
        arima, recipe, [*fillings, *(logarithm if cleaned.took_logarithms else []), *taken]
    )
