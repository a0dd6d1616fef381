"""The variance ratio test."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.errors import UnitRootError
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.long_run_variance import MOST_DIRECT_LAGS, lagged_products
from unitroot.kernels.vectors import partial_sums_from_zero, sum_of_squares
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import TERMS, NullHypothesis, Options, Tail, UnivariateSpec

Drift = TypeAliasType("Drift", Literal["c", "n"])

# θ is about 1 or more unless one change dwarfs all its neighbours; below this it means nothing.
_NO_SPREAD = 1e-10


class VarianceRatioSpec(UnivariateSpec):
    """Whether changes are uncorrelated, robust to changing variance (Lo and MacKinlay 1988).

    A series with a unit root and autocorrelated changes is rejected too.
    """

    title: ClassVar[str] = "Variance ratio"
    null_hypothesis: ClassVar[NullHypothesis] = "random_walk"
    tail: ClassVar[Tail] = "both"
    corrections: ClassVar[frozenset[str]] = frozenset({"horizon"})

    test: Literal["variance-ratio"] = "variance-ratio"
    trend: Drift = "c"
    """Whether the walk may drift (`c`) or not (`n`)."""
    horizon: Annotated[int, Field(ge=2, le=10**9)] = 2
    """The number of periods whose change is compared with that of one period."""

    @property
    def terms(self) -> int:
        return TERMS[self.trend] + 1

    def compute(self, sample: Sample) -> Outcome:
        horizon, count = self.horizon, sample.shape.nobs - 1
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

    def cost(self, shape: Shape) -> float:
        if self.horizon > MOST_DIRECT_LAGS:
            return costs.passes(shape.nobs, 5) + costs.fourier_transforms(shape.nobs)
        return costs.passes(shape.nobs + 50, 4 + 0.15 * self.horizon)

    def resolved(self, shape: Shape) -> Options:
        if self.horizon > shape.nobs - 2:
            raise UnitRootError(
                "too_many_lags",
                f"`horizon` is {self.horizon}, but at most {shape.nobs - 2} fits {shape.nobs} "
                "values. Use a shorter one.",
                ("horizon",),
            )
        return {}

    def reach(self, shape: Shape) -> int:
        return self.horizon

    def scaled(self, shape: Shape, factor: float) -> Options:
        longest = round(shape.nobs * factor) - 2
        return {"horizon": min(max(round(self.horizon * factor), 2), longest)}
