"""The error-correction model behind Johansen's test: its cases, its null and its bootstrap."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from unitroot import costs
from unitroot.data.sample import Sample, Shape
from unitroot.inference.nulls import Null, Resampler
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import normals
from unitroot.kernels.error_correction import wild_recursions
from unitroot.models import Notice
from unitroot.parts.seasons import seasonal_regressors

# So steep that the trend swamps its walk at any length, as it does in the limit.
_DRIFT = 100.0
# The unit roots that were imposed come out this close to 1.
_ROOT_ERROR = 1e-6

_EXPLOSIVE = Notice(
    code="explosive_bootstrap",
    message="The model fitted at one of the ranks is explosive, so its bootstrap p-value is not to "
    "be trusted. Check that no series is explosive or needs two differences, or use fewer `lags`.",
)


class Case(NamedTuple):
    """Where the deterministic terms enter."""

    free: int
    """How many of 1, t enter every equation freely."""
    restricted: int
    """1 if the next of them enters through the spreads alone."""

    @property
    def drift_degree(self) -> int:
        """The degree of the trend in the levels that the null distribution presumes."""
        return 0 if self.restricted else self.free


CASES = {"n": Case(0, 0), "rc": Case(0, 1), "c": Case(1, 0), "rct": Case(1, 1), "ct": Case(2, 0)}


class Fit(NamedTuple):
    """A model as an autoregression in levels, with one date a row."""

    start: Floats
    slopes: Floats
    """On Yₜ₋ₚ, …, Yₜ₋₁."""
    fixed: Floats
    errors: Floats

    def is_explosive(self) -> bool:
        members, size = self.slopes.shape
        companion = np.vstack([np.eye(size)[members:], self.slopes])
        return bool(np.abs(np.linalg.eigvals(companion)).max() > 1 + _ROOT_ERROR)


def _least_squares(responses: Floats, regressors: Floats) -> Floats:
    sizes = np.linalg.norm(regressors, axis=0)
    coefficients: Floats = np.linalg.lstsq(regressors / sizes, responses)[0] / sizes[:, np.newaxis]
    return coefficients


def _cointegrating_vectors(changes: Floats, levels: Floats, short_run: Floats, rank: int) -> Floats:
    """The combinations of the levels that correlate most with the changes, one a column."""
    basis = np.linalg.qr(short_run)[0]
    level_basis, factor = np.linalg.qr(levels - basis @ (basis.T @ levels))
    change_basis = np.linalg.qr(changes - basis @ (basis.T @ changes))[0]
    directions = np.linalg.svd(level_basis.T @ change_basis)[0]
    return np.linalg.solve(factor, directions[:, :rank]).astype(np.float64)


def fit_at_rank(
    series: Floats, case: Case, lags: int, rank: int, period: float | None = None
) -> Fit:
    """The maximum-likelihood model of (members, T) series."""
    levels = series.T - series[:, 0] if sum(case) else series.T
    (nobs, members), changes = levels.shape, np.diff(levels, axis=0)
    powers = np.linspace(-1, 1, nobs - 1 - lags)[:, np.newaxis] ** np.arange(sum(case))
    lagged = [changes[lags - lag : nobs - 1 - lag] for lag in range(1, lags + 1)]
    short_run = np.hstack(
        [*lagged, powers[:, : case.free], seasonal_regressors(period, len(powers)).T]
    )
    long_run, responses = np.hstack([levels[lags:-1], powers[:, case.free :]]), changes[lags:]
    vectors = _cointegrating_vectors(responses, long_run, short_run, rank)
    regressors = np.hstack([long_run @ vectors, short_run])
    coefficients = _least_squares(responses, regressors)
    errors = responses - regressors @ coefficients
    # Yₜ = (I + Π)Yₜ₋₁ + ΣΓⱼ(Yₜ₋ⱼ − Yₜ₋ⱼ₋₁), with the oldest level first.
    slopes = np.zeros((lags + 1, members, members))
    slopes[-1] = np.eye(members) + (vectors[:members] @ coefficients[:rank]).T
    for lag in range(1, lags + 1):
        gamma = coefficients[rank + (lag - 1) * members : rank + lag * members].T
        slopes[-lag] += gamma
        slopes[-lag - 1] -= gamma
    flat = np.hstack(list(slopes))
    pasts = np.hstack([levels[first : nobs - 1 - lags + first] for first in range(lags + 1)])
    fixed = levels[lags + 1 :] - pasts @ flat.T - errors
    arrays = levels[: lags + 1], flat, fixed, errors - errors.mean(axis=0)
    return Fit(*map(np.ascontiguousarray, arrays))


@dataclass(frozen=True, kw_only=True)
class ReducedRank(Null):
    """`rank` white noises beside random walks, the first of which may have a trend."""

    rank: int
    drift_degree: int
    case: Case = field(compare=False)
    period: float | None = field(compare=False)
    lags_of: Callable[[Sample], int] = field(compare=False)
    """Those of the model that is resampled."""

    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        nobs, walks = shape.nobs, shape.members - self.rank
        block = np.empty((rows, shape.members, nobs))
        block[:, :walks] = normals(rng, rows * walks, nobs, 1.0).reshape(rows, walks, nobs)
        block[:, walks:] = normals(rng, rows * self.rank, nobs, 0.0).reshape(rows, self.rank, nobs)
        if self.drift_degree:
            block[:, 0] += _DRIFT * nobs * (np.arange(1, nobs + 1) / nobs) ** self.drift_degree
        return Sample(block)

    def resampler(self, sample: Sample, terms: int) -> Resampler:
        """A wild bootstrap, after Cavaliere, Rahbek and Taylor."""
        fit = fit_at_rank(sample.values[0], self.case, self.lags_of(sample), self.rank, self.period)
        return Resampler(
            lambda rng, rows: Sample(wild_recursions(rng, rows, *fit)),
            [_EXPLOSIVE] if fit.is_explosive() else [],
        )

    def resampling_cost(self, shape: Shape) -> float:
        return costs.passes(shape.nobs, 5 * shape.members)
