"""Series under the null, in blocks that stay in the processor's cache."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from unitroot import costs
from unitroot.errors import UnitRootError
from unitroot.inference.distributions import PROBABILITIES
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import accumulate, normals
from unitroot.sample import Sample, Shape
from unitroot.spec import Spec

Quantiles = NDArray[np.float32]

_BLOCK_VALUES = 50_000


def seed_of(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:7])


@cache
def _keep_freed_memory() -> None:
    """Once glibc has seen one large array freed, it stops returning each block's pages to the
    system, which costs a third of the time of a simulation."""
    np.empty(40 * _BLOCK_VALUES)


def block_sizes(replications: int, values_per_row: int) -> Iterator[int]:
    _keep_freed_memory()
    rows = max(1, _BLOCK_VALUES // values_per_row)
    for start in range(0, replications, rows):
        checkpoint()
        yield min(rows, replications - start)


def draw_covariates(
    rng: np.random.Generator, shocks: Floats, count: int, r_squared: float
) -> Floats:
    """White noise, the first of which explains `r_squared` of the shocks' variance."""
    rows, nobs = shocks.shape
    covariates = normals(rng, rows * count, nobs, 0.0).reshape(rows, count, nobs)
    covariates[:, 0] *= math.sqrt(1 - r_squared)
    covariates[:, 0] += math.sqrt(r_squared) * shocks
    return covariates


def draw_null(
    rng: np.random.Generator, rows: int, spec: Spec, shape: Shape, nuisance: float | None
) -> Sample:
    """Gaussian random walks from zero, or white noise where the null is stationarity."""
    if not shape.covariates:
        return Sample(normals(rng, rows, shape.nobs, float(spec.null_hypothesis != "stationary")))
    shocks = normals(rng, rows, shape.nobs, 0.0)
    r_squared = 0.0 if nuisance is None else spec.covariate_r_squared(nuisance)
    covariates = draw_covariates(rng, shocks, shape.covariates, r_squared)
    return Sample(accumulate(shocks, 1.0, np.zeros(rows)), covariates)


def replication_cost(spec: Spec, shape: Shape) -> float:
    """Drawing one null series and testing it."""
    drawing = costs.normal_draws(shape.nobs) * (1 + shape.covariates)
    return drawing + costs.passes(shape.nobs, 2.5 if shape.covariates else 0) + spec.cost(shape)


def answerable(statistics: Floats) -> Floats:
    """Draws that a request would be refused for are not part of the distribution."""
    finite: Floats = statistics[np.isfinite(statistics)]
    if len(finite) <= len(statistics) / 2:
        raise UnitRootError(
            "deterministic_series",
            "Most simulated series are fitted exactly with these options, so there is no null "
            "distribution. Use fewer lags, or a longer or less regular series.",
            ("series",),
        )
    return finite


def tabulate(pivots: Floats) -> Quantiles:
    return np.quantile(answerable(pivots), PROBABILITIES, method="weibull").astype(np.float32)


def simulate_quantiles(
    rng: np.random.Generator,
    specs: Sequence[Spec],
    shape: Shape,
    nuisance: float | None,
    replications: int,
) -> list[Quantiles]:
    """One table for each spec of one test, from shared draws. Forms share their computation."""
    procedures: dict[str, list[int]] = {}
    for index, spec in enumerate(specs):
        procedures.setdefault(repr(spec.options() | {"form": None}), []).append(index)
    pivots, done = np.empty((len(specs), replications)), 0
    for rows in block_sizes(replications, shape.nobs * (1 + shape.covariates)):
        sample = draw_null(rng, rows, specs[0], shape, nuisance)
        for indices in procedures.values():
            outcome = specs[indices[0]].evaluate(sample)
            for index in indices:
                pivots[index, done : done + rows] = specs[index].pivots(outcome, shape)
        done += rows
    return [tabulate(row) for row in pivots]
