"""The variance ratio test."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference.declaration import BOTH, Declaration
from unitroot.inference.grid import (
    Grid,
    Limit,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, PeriodOption
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.long_run_variance import MOST_DIRECT_LAGS, lagged_products
from unitroot.kernels.vectors import partial_sums_from_zero, sum_of_squares
from unitroot.parts.bandwidth import refuse_a_span_beyond
from unitroot.parts.statistic import TERMS, Options, Statistic

Drift = TypeAliasType("Drift", Literal["c", "n"])

# θ is about 1 or more unless one change dwarfs all its neighbours; below this it means nothing.
_NO_SPREAD = 1e-10


class VarianceRatioSpec(PeriodOption, BootstrapOptions):
    """Whether changes are uncorrelated, robust to changing variance (Lo and MacKinlay 1988).

    A series with a unit root and autocorrelated changes is rejected too.
    """

    test: Literal["variance-ratio"] = "variance-ratio"
    trend: Drift = "c"
    """Whether the walk may drift (`c`) or not (`n`)."""
    horizon: Annotated[int, Field(ge=2, le=10**9)] = 2
    """The number of periods whose change is compared with that of one period."""

    def tails(self) -> int:
        return 2


@dataclass(frozen=True)
class VarianceRatio(Statistic):
    """√n·(VR − 1)/√θ, where VR is the variance of q-period changes over q times that of single
    ones e, and θ = Σⱼ(2(q − j)/q)²·nΣe²ₜe²ₜ₋ⱼ/(Σe²)²."""

    horizon: int

    @classmethod
    def of(cls, spec: VarianceRatioSpec, shape: Shape) -> Self:
        refuse_a_span_beyond(shape, "horizon", spec.horizon, "Use a shorter one.")
        return cls(shape, TERMS[spec.trend] + 1, spec.horizon)

    def compute(self, sample: Sample) -> Outcome:
        horizon, count = self.horizon, self.shape.nobs - 1
        changes = ols_detrend(np.diff(sample.values), self.terms - 1)
        walk, squares = partial_sums_from_zero(changes), sum_of_squares(changes)
        long_squares = sum_of_squares(walk[:, horizon:] - walk[:, :-horizon])
        overlapping = horizon * (count - horizon + 1) * (1 - horizon / count)
        ratio = (long_squares / overlapping) / (squares / (count - 1))
        weights = (2 - 2 * np.arange(1, horizon) / horizon) ** 2
        products = lagged_products(changes**2, horizon)[:, 1:]
        theta = count * (products * weights).sum(axis=1) / squares**2
        statistic = (ratio - 1) * np.sqrt(count / np.where(theta > _NO_SPREAD, theta, np.nan))
        return Outcome({None: statistic}, count, details={"variance_ratio": ratio})

    def cost(self) -> float:
        nobs = self.shape.nobs
        if self.horizon > MOST_DIRECT_LAGS:
            return costs.passes(nobs, 5) + costs.fourier_transforms(nobs)
        return costs.passes(nobs + 50, 4 + 0.15 * self.horizon)

    def lag_span(self) -> int:
        return self.horizon

    def scaled(self, factor: float) -> Options:
        longest = round(self.shape.nobs * factor) - 2
        return {"horizon": min(max(round(self.horizon * factor), 2), longest)}


VARIANCE_RATIO = Declaration(
    name="variance-ratio",
    title="Variance ratio",
    citation="Lo and MacKinlay (1988)",
    options=VarianceRatioSpec,
    statistic=VarianceRatio.of,
    null=RandomWalks(allows_autocorrelation=False),
    hypothesis="random_walk",
    forms={None: BOTH},
    grid=Grid(variants=({},), limit=Limit(corrections=("horizon",), uncorrected={})),
)
