"""Recipes applied to many series, or undone on their forecasts. Each series fails alone."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import Field, SkipValidation

from unitroot import costs
from unitroot.data.arrays import Values
from unitroot.errors import UnitRootError
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.models import Failure, Input, Output
from unitroot.recipes.recipe import Recipe

_SERIES_SECONDS = 2e-4
# Reading and writing a value as JSON is most of the work.
_PASSES = 400


class RecipeSeries(Input):
    """A stretch of a series, and the recipe from its analysis."""

    id: Annotated[str, Field(max_length=1000)]
    """The caller's name for the series, returned with its result."""
    values: Values
    """Any stretch of the analysed series or of what came after it, oldest first."""
    recipe: SkipValidation[Recipe | None] = None
    """As the analysis gave it. A series without one gets an error."""
    dates: Annotated[list[str], Field(fail_fast=True)] | None = None
    """One for each value. They place the stretch, if the analysed series had dates too."""
    offset: int | None = None
    """The position of the first value in the analysed series. Without dates it is needed, unless
    the stretch begins as that series did."""

    def count(self) -> int:
        return _length(self.values)

    def treated(self, dates: Sequence[str] | None) -> Any:
        return Recipe.parse(self.recipe).apply(self.values, dates=dates, offset=self.offset)


class ForecastSeries(RecipeSeries):
    """The history of a series, the recipe from its analysis, and a forecast to bring back."""

    forecast: Values
    """A treated value for each period after the last of `values`."""

    def count(self) -> int:
        return _length(self.values) + _length(self.forecast)

    def restored(self, dates: Sequence[str] | None) -> Any:
        recipe = Recipe.parse(self.recipe)
        return recipe.undo(self.values, self.forecast, dates=dates, offset=self.offset)


class SeriesValues(Output):
    """The values of one series among several, or why it has none."""

    id: str
    """The name of the series."""
    values: list[float | None] | None
    """An entry for each value or forecast sent, `null` where there is none; `null` on an error."""
    error: Failure | None
    """Why there are no values; `null` if there are."""


class RecipeResults(Output):
    """What became of each series."""

    results: list[SeriesValues]
    """In input order."""


def _length(values: Any) -> int:
    return len(values) if isinstance(values, list | np.ndarray) else 0


def with_nulls(values: Floats) -> list[float | None]:
    return [None if value != value else value for value in values.tolist()]


def attempted(name: str, work: Callable[..., Floats], *arguments: Any) -> SeriesValues:
    checkpoint()
    try:
        return SeriesValues(id=name, values=with_nulls(work(*arguments)), error=None)
    except UnitRootError as error:
        return SeriesValues(id=name, values=None, error=Failure.of(error))


def recipes_cost(series: Sequence[RecipeSeries]) -> float:
    """The estimated seconds of one core."""
    return sum(_SERIES_SECONDS + costs.passes(item.count(), _PASSES) for item in series)


class _Dated(Input):
    dates: Annotated[list[str], Field(fail_fast=True)] | None = None
    """The dates of every series that has none of its own."""


class ApplyRecipes(_Dated):
    """Series to treat, each by its recipe."""

    series: Annotated[list[RecipeSeries], Field(min_length=1)]
    """The series, of any lengths. One that cannot be treated fails alone."""

    def run(self) -> RecipeResults:
        rows = [attempted(each.id, each.treated, each.dates or self.dates) for each in self.series]
        return RecipeResults(results=rows)


class UndoRecipes(_Dated):
    """Forecasts to bring back to their series' own scales."""

    series: Annotated[list[ForecastSeries], Field(min_length=1)]
    """The series, of any lengths. One whose forecast cannot be brought back fails alone."""

    def run(self) -> RecipeResults:
        rows = [attempted(each.id, each.restored, each.dates or self.dates) for each in self.series]
        return RecipeResults(results=rows)
