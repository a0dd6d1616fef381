"""Quantiles of the standardized t-ratio, by length and by distance from a unit root."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np
from scipy.special import ndtri

from unitroot.data.sample import Sample, Shape
from unitroot.inference.declaration import Declaration
from unitroot.inference.distributions import SCORES
from unitroot.inference.procedure import Procedure
from unitroot.inference.roots.pivot import centre_and_spread, distance_at, root_at
from unitroot.inference.tables.build import Batch
from unitroot.inference.tables.simulate import SEED, Quantiles, block_sizes, seed_of, tabulate
from unitroot.inference.tables.store import shipped_file
from unitroot.inference.tables.weights import linear
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import accumulate, generator, normals
from unitroot.kernels.vectors import rescale

FILE_NAME = "root-interval"
REPLICATIONS = 40_000
LENGTHS = (10, 14, 19, 25, 35, 50, 70, 100, 200, 500)
# Negative distances are explosive roots: near 1, ρ is about 1 − 2·distance/T.
DISTANCES: Floats = np.array(
    [
        *(-4, -3.5, -3, -2.5, -2, -1.75, -1.5, -1.25, -1, -0.75, -0.5, -0.25, -0.1, 0),
        *(0.02, 0.08, 0.2, 0.4, 0.7, 1, 1.5, 2, 3, 4, 6, 9, 14, 22, 35, 60, 100, 180, 350, 1000),
        *(4000, 20_000),
    ]
)
_RULES: dict[str, dict[str, object]] = {"fixed": {"lags": 0}, "aic": {}}


def _key(trend: str, rule: str, nobs: int, distance: float) -> str:
    return f"{FILE_NAME}|{trend}|{rule}|{nobs}|{distance:g}"


def _simulate(procedures: Sequence[Procedure], distance: float) -> list[Quantiles]:
    """From the same autoregressions, started at u₀ = 0."""
    nobs = procedures[0].shape.nobs
    rng, root = generator(SEED, seed_of(f"{FILE_NAME}|{nobs}")), root_at(distance, nobs)
    pivots: list[list[Floats]] = [[] for _ in procedures]
    for rows in block_sizes(REPLICATIONS, nobs):
        series = accumulate(normals(rng, rows, nobs, 0.0), root, np.zeros(rows))
        rescale(series, True)
        for blocks, procedure in zip(pivots, procedures, strict=True):
            outcome = procedure.evaluate(Sample(series))
            lags = np.maximum(np.asarray(outcome.lags), 0)
            centre, spread = centre_and_spread(root, lags, nobs)
            blocks.append((outcome.statistics["tau"] - centre) / spread)
    return [tabulate(np.concatenate(blocks)) for blocks in pivots]


def batches(adf: Declaration[Any]) -> Iterator[Batch]:
    """Every trend and lag rule, at each length and distance."""
    models = list(product(adf.options.choices("trend"), _RULES))
    specs = [adf.options.parse({"trend": trend, **_RULES[rule]}) for trend, rule in models]
    for nobs, distance in product(LENGTHS, DISTANCES.tolist()):
        procedures = [Procedure(adf, spec, Shape(nobs)) for spec in specs]
        keys = [_key(trend, rule, nobs, distance) for trend, rule in models]
        yield keys, partial(_simulate, procedures, distance)


@cache
def _surface(trend: str, rule: str, nobs: int) -> Floats:
    tables = shipped_file(FILE_NAME)
    return np.array([tables[_key(trend, rule, nobs, distance)] for distance in DISTANCES], float)


def quantile_curve(adf: Procedure, lags: int, probability: float, roots: Floats) -> Floats:
    """The quantile of the t-ratio with this many lags, at each of the rising `roots`."""
    # BIC so seldom adds a lag by chance that its choice acts as if fixed in advance.
    overfits = adf.options.get("lag_method") not in (None, "bic", "mbic")
    trend, rule, nobs = adf.options["trend"], "aic" if overfits else "fixed", adf.shape.nobs
    longest = LENGTHS[-1]
    lengths = linear(LENGTHS, min(nobs, longest))
    surface = np.sum([share * _surface(trend, rule, length) for length, share in lengths], axis=0)
    nodes = [np.interp(ndtri(probability), SCORES, quantiles) for quantiles in surface]
    distances = distance_at(roots, nobs)
    if nobs > longest:
        # Farther out, the table describes the approach to ρ = −1 rather than a long series.
        distances = np.minimum(distances, np.maximum(distance_at(roots, longest), longest / 2))
    centre, spread = centre_and_spread(roots, lags, nobs)
    curve: Floats = centre + spread * np.interp(distances, DISTANCES, nodes)
    # Near −1 the spread is so vast that any error in the table would bend the curve back up.
    negative = int(roots.searchsorted(0))
    curve[negative::-1] = np.minimum.accumulate(curve[negative::-1])
    return curve
