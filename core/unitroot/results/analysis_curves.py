"""The course of an analysed series, read off its recipe."""

from typing import NamedTuple

import numpy as np

from unitroot.data.seasons import without_fixed_patterns
from unitroot.kernels.compiler import Floats
from unitroot.recipes import steps
from unitroot.recipes.many import with_nulls
from unitroot.recipes.recipe import Recipe, Stretch
from unitroot.results.findings import Curves


class Course(NamedTuple):
    """Each curve has an entry for each value of the stretch as given, in the series' own units."""

    recipe: Recipe
    stretch: Stretch
    periods: tuple[float, ...]
    has_trend: bool
    differences: int
    """The caller's own. Shifts that were found after them are none of the level."""

    def _shifts(self) -> steps.LevelShifts | None:
        shifts = (step for step in self.recipe.steps if isinstance(step, steps.LevelShifts))
        return None if self.differences else next(shifts, None)

    def _parts(self) -> tuple[Floats, Floats]:
        """On the scale that was tested: the shifts, and what they and the seasons leave."""
        changing = steps.Subtraction | steps.Lagged
        cleaning = [step for step in self.recipe.steps if not isinstance(step, changing)]
        rest = self.recipe.stages(self.stretch)[len(cleaning)].copy()
        shifts, places = self._shifts(), np.arange(self.stretch.start, self.stretch.end)
        path, known = shifts.path(places) if shifts else np.zeros(len(rest)), ~np.isnan(rest)
        # The fits expect values of about 1 in size.
        scale = np.abs(rest[known]).max()
        rest[known] = scale * without_fixed_patterns((rest - path)[known] / scale, self.periods)
        return path, rest

    def _in_own_units(self, values: Floats) -> Floats:
        for step in self.recipe.steps:
            if isinstance(step, steps.Logarithm):
                values = step.undo(values, np.arange(0), values[:0])
        return self.stretch.as_given(values)

    def without_seasons(self) -> Floats | None:
        return self._in_own_units(np.add(*self._parts())) if self.periods else None

    def centre(self) -> Floats | None:
        """The trend or the mean, with the level's shifts; `None` for a plain mean."""
        if not (self.has_trend or self._shifts()):
            return None
        path, rest = self._parts()
        known = np.flatnonzero(~np.isnan(rest))
        rest[known] = np.polynomial.Polynomial.fit(known, rest[known], int(self.has_trend))(known)
        return self._in_own_units(path + rest)

    def curves(self) -> Curves:
        without_seasons, centre = (
            None if curve is None else with_nulls(curve)
            for curve in (self.without_seasons(), self.centre())
        )
        return Curves(
            treated=with_nulls(self.stretch.as_given(self.recipe.stages(self.stretch)[-1])),
            without_seasons=without_seasons,
            trend=centre if self.has_trend else None,
            level=centre if self._shifts() else None,
        )
