"""Quantiles of the standardized t-ratio, by length and by distance from a unit root."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from scipy.special import ndtri

from unitroot.data.sample import Sample, Shape
from unitroot.inference.declaration import Declaration
from unitroot.inference.distributions import SCORES
from unitroot.inference.procedure import Procedure
from unitroot.inference.roots.pivot import centre_and_spread, distance_at, root_at
from unitroot.inference.spec import Spec
from unitroot.inference.tables import shipped_file
from unitroot.inference.tabulation import Quantiles, block_sizes, seed_of, tabulate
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


def simulate_tables(
    adf: Declaration[Any], seed: int, nobs: int, distance: float
) -> dict[str, Quantiles]:
    """Every trend and lag rule, from the same autoregressions started at u₀ = 0."""
    procedures = {
        _key(trend, rule, nobs, distance): Procedure(
            adf, adf.options.parse({"trend": trend, **options}), Shape(nobs)
        )
        for trend in adf.options.choices("trend")
        for rule, options in _RULES.items()
    }
    rng, root = generator(seed, seed_of(f"{FILE_NAME}|{nobs}")), root_at(distance, nobs)
    pivots: dict[str, list[Floats]] = {key: [] for key in procedures}
    for rows in block_sizes(REPLICATIONS, nobs):
        series = accumulate(normals(rng, rows, nobs, 0.0), root, np.zeros(rows))
        rescale(series, True)
        for key, procedure in procedures.items():
            outcome = procedure.evaluate(Sample(series))
            lags = np.maximum(np.asarray(outcome.lags), 0)
            centre, spread = centre_and_spread(root, lags, nobs)
            pivots[key].append((outcome.statistics["tau"] - centre) / spread)
    return {key: tabulate(np.concatenate(blocks)) for key, blocks in pivots.items()}


def grid_points() -> Iterator[tuple[int, float, str]]:
    """Each length and distance, with the key of one of its tables."""
    for nobs in LENGTHS:
        for distance in DISTANCES.tolist():
            yield nobs, distance, _key("c", "aic", nobs, distance)


@cache
def _surface(trend: str, rule: str, nobs: int) -> Floats:
    tables = shipped_file(FILE_NAME)
    return np.array([tables[_key(trend, rule, nobs, distance)] for distance in DISTANCES], float)


def quantile_curve(spec: Spec, nobs: int, lags: int, probability: float, roots: Floats) -> Floats:
    """The quantile of the t-ratio with this many lags, at each of the rising `roots`."""
    # BIC so seldom adds a lag by chance that its choice acts as if fixed in advance.
    overfits = spec.get("lags") is None and spec.get("lag_method") not in ("bic", "mbic")
    trend, rule = spec.get("trend"), "aic" if overfits else "fixed"
    above = min(max(bisect_left(LENGTHS, nobs), 1), len(LENGTHS) - 1)
    shorter, longer = LENGTHS[above - 1 : above + 1]
    share = max((1 / nobs - 1 / longer) / (1 / shorter - 1 / longer), 0.0)
    surface = share * _surface(trend, rule, shorter)
    surface += (1 - share) * _surface(trend, rule, longer)
    nodes = [np.interp(ndtri(probability), SCORES, quantiles) for quantiles in surface]
    distances = distance_at(roots, nobs)
    if nobs > longer:
        # Farther out, the table describes the approach to ρ = −1 rather than a long series.
        distances = np.minimum(distances, np.maximum(distance_at(roots, longer), longer / 2))
    centre, spread = centre_and_spread(roots, lags, nobs)
    curve: Floats = centre + spread * np.interp(distances, DISTANCES, nodes)
    # Near −1 the spread is so vast that any error in the table would bend the curve back up.
    negative = int(roots.searchsorted(0))
    curve[negative::-1] = np.minimum.accumulate(curve[negative::-1])
    return curve
