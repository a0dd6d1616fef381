"""Null hypotheses: what to draw, how to resample, and what else their tables depend on."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from unitroot import costs
from unitroot.data.sample import Sample, Shape
from unitroot.inference.sieve import Sieve, StationarySieve, sieve_cost
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import accumulate, normals
from unitroot.models import Notice


@dataclass(frozen=True)
class Nuisance:
    """A parameter that the null depends on, estimated as the entry `name` of the details."""

    name: Literal["rho_squared", "r_squared"]
    nodes: tuple[float, ...] = ()
    """The true values at which shipped tables are simulated."""
    beyond_the_nodes: Notice | None = None
    """The warning for a value above the last of them."""

    def notices(self, value: float) -> list[Notice]:
        return [self.beyond_the_nodes] if self.beyond_the_nodes and value > self.nodes[-1] else []


class Resampler(NamedTuple):
    """Draws like one observed sample, but with the null imposed."""

    draw: Callable[[np.random.Generator, int], Sample]
    notices: list[Notice]


@dataclass(frozen=True, kw_only=True)
class Null(ABC):
    nuisance: Nuisance | None = None

    @abstractmethod
    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        """Gaussian series under the null, at this true value of the nuisance."""

    def drawing_cost(self, shape: Shape) -> float:
        return costs.normal_draws(shape.nobs) * shape.members

    def resampler(self, sample: Sample, terms: int) -> Resampler:
        """The bootstrap of a one-row sample. Only tests whose options offer one ask for it."""
        raise NotImplementedError

    def resampling_cost(self, shape: Shape) -> float:
        """What a resampled row costs beyond `drawing_cost`."""
        return sieve_cost(shape.nobs)


@dataclass(frozen=True, kw_only=True)
class RandomWalks(Null):
    """Walks from zero, resampled by the sieve wild bootstrap."""

    allows_autocorrelation: bool = True
    """False where autocorrelated steps are the alternative, so none may be put back in."""

    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        return Sample(normals(rng, rows, shape.nobs, 1.0))

    def resampler(self, sample: Sample, terms: int) -> Resampler:
        fit = Sieve.fitted if self.allows_autocorrelation else Sieve.of_changes
        sieve = fit(sample.values, terms)
        return Resampler(sieve.draw, sieve.notices)


@dataclass(frozen=True, kw_only=True)
class WhiteNoise(Null):
    """Resampled from a stationary autoregression."""

    def resampler(self, sample: Sample, terms: int) -> Resampler:
        return Resampler(StationarySieve(sample.values, terms).draw, [])

    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        return Sample(normals(rng, rows, shape.nobs, 0.0))


@dataclass(frozen=True, kw_only=True)
class WalksWithCovariates(Null):
    """Walks whose steps a covariate explains in part: R² of their variance, or 1 − ρ²."""

    nuisance: Nuisance

    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        explained = 0.0
        if nuisance is not None:
            explained = nuisance if self.nuisance.name == "r_squared" else 1 - nuisance
        shocks = normals(rng, rows, shape.nobs, 0.0)
        covariates = draw_covariates(rng, shocks, shape.covariates, explained)
        return Sample(accumulate(shocks, 1.0, np.zeros(rows)), covariates)

    def drawing_cost(self, shape: Shape) -> float:
        drawing = costs.normal_draws(shape.nobs) * (1 + shape.covariates)
        return drawing + costs.passes(shape.nobs, 2.5)


def draw_covariates(
    rng: np.random.Generator, shocks: Floats, count: int, r_squared: float
) -> Floats:
    """White noise, the first of which explains `r_squared` of the shocks' variance."""
    rows, nobs = shocks.shape
    covariates = normals(rng, rows * count, nobs, 0.0).reshape(rows, count, nobs)
    covariates[:, 0] *= math.sqrt(1 - r_squared)
    covariates[:, 0] += math.sqrt(r_squared) * shocks
    return covariates
