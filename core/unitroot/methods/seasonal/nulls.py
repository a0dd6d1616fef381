"""The null of the tests for seasonal unit roots."""

from dataclasses import dataclass

import numpy as np

from unitroot import costs
from unitroot.data.sample import Sample, Shape
from unitroot.inference.nulls import Null
from unitroot.kernels.draws import normals
from unitroot.kernels.seasonal_algebra import accumulate_seasons


@dataclass(frozen=True, kw_only=True)
class SeasonalWalks(Null):
    """Δₛy = ε from zeros: each season is a random walk of its own."""

    period: int
    steps_wander: bool = False
    """Whether Δₛy is itself a random walk, so that ΔΔₛy = ε."""

    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        values = normals(rng, rows, shape.nobs, float(self.steps_wander))
        accumulate_seasons(values, self.period, 1.0)
        return Sample(values)

    def drawing_cost(self, shape: Shape) -> float:
        return super().drawing_cost(shape) + costs.passes(shape.nobs, 0.5)
