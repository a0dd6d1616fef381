"""Null hypotheses for groups of series."""

from dataclasses import dataclass

import numpy as np

from unitroot.data.sample import Sample, Shape
from unitroot.inference.nulls import Null
from unitroot.kernels.draws import normals


@dataclass(frozen=True, kw_only=True)
class IndependentSeries(Null):
    root: float = 1.0
    """1 gives random walks from zero, and 0 white noise."""

    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        series = normals(rng, rows * shape.members, shape.nobs, self.root)
        return Sample(series.reshape(rows, shape.members, shape.nobs))
