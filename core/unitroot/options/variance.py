"""The choice among estimates of the long-run variance ω²."""

from typing import Annotated, ClassVar, Literal, NamedTuple

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.detrending import ols_detrend
from unitroot.options.bandwidth import BandwidthOptions
from unitroot.options.detrending import DetrendedLagOptions, LagDetrending
from unitroot.regression import Regression
from unitroot.sample import Outcome, Sample, Shape

LongRunVariance = TypeAliasType("LongRunVariance", Literal["ar", "ar_levels", "kernel", "none"])
LongRunVarianceField = Annotated[
    LongRunVariance,
    Field(
        description="How autocorrelation is allowed for: an autoregression on the detrended "
        "series (`ar`) or on the series with a constant (`ar_levels`, not invariant to a slope), "
        "weighted autocovariances (`kernel`), or not at all (`none`)."
    ),
]


class Variance(NamedTuple):
    value: Floats
    lags: Integers | None = None
    bandwidth: Integers | None = None

    def outcome(self, statistics: dict[str | None, Floats], nobs_used: int) -> Outcome:
        return Outcome(statistics, nobs_used, self.lags, self.bandwidth)


def first_order_regression(ols: Floats, terms: int) -> Regression:
    """y on yₜ₋₁ and the deterministic terms."""
    return Regression(ols, terms, np.zeros(len(ols), np.int64))


class VarianceOptions(BandwidthOptions, DetrendedLagOptions):
    corrections: ClassVar[frozenset[str]] = frozenset({"long_run_variance"})

    long_run_variance: LongRunVarianceField = "ar"

    @property
    def corrects_autocorrelation(self) -> bool:
        return self.long_run_variance != "none" and 0 not in (self.lags, self.bandwidth)

    def _unless(self, *estimates: str) -> str | None:
        if self.long_run_variance in estimates:
            return None
        return f"when `long_run_variance` is `{self.long_run_variance}`"

    def lags_unused(self) -> str | None:
        return self._unless("ar", "ar_levels")

    def kernel_unused(self) -> str | None:
        return self._unless("kernel")

    def spare_rows(self, shape: Shape, lags: int) -> int:
        adds_constant = self.long_run_variance == "ar_levels" and not self.terms
        return super().spare_rows(shape, lags) - adds_constant

    def default_lag_detrending(self) -> LagDetrending:
        return "own" if self.long_run_variance == "ar_levels" else "ols"

    def variance(
        self, sample: Sample, ols: Floats, own: Floats, first_order: Regression | None = None
    ) -> Variance:
        """ω², given the OLS residuals and the series as the test detrends it.

        Pass `first_order` if the test has run that regression already.
        """
        if self.long_run_variance in ("kernel", "none"):
            regression = first_order or first_order_regression(ols, self.terms)
            if self.long_run_variance == "none":
                return Variance(regression.long_run_variance)
            value, bandwidths = self.kernel_variance(regression.residuals(), sample.shape)
            return Variance(value, bandwidth=bandwidths)
        terms = 0
        if self.long_run_variance == "ar_levels":
            own, terms = ols_detrend(sample.values, 1), 1
        lags = self.choose_detrended_lags(ols, own, sample.shape, terms)
        return Variance(Regression(own, terms, lags).long_run_variance, lags)

    def cost(self, shape: Shape) -> float:
        cost = costs.passes(shape.nobs, 2.2)
        if not self.lags_unused():
            return cost + self.lag_cost(shape)
        cost += costs.regression(shape.nobs, 0)
        if self.kernel_unused():
            return cost
        return cost + costs.passes(shape.nobs, 1.5) + self.kernel_cost(shape)
