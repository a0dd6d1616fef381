"""The Schmidt-Phillips LM test."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import partial_sums_from_zero
from unitroot.options.bandwidth import BandwidthOptions
from unitroot.options.lags import LagOptions
from unitroot.options.variance import first_order_regression
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import FormField, Options, UnivariateSpec

Correction = TypeAliasType("Correction", Literal["augmented", "kernel", "none"])


class SchmidtPhillipsSpec(BandwidthOptions, LagOptions, UnivariateSpec):
    """The score test around a trend fitted to the changes (Schmidt and Phillips 1992)."""

    title: ClassVar[str] = "Schmidt-Phillips"
    corrections: ClassVar[frozenset[str]] = frozenset({"correction"})

    test: Literal["schmidt-phillips"] = "schmidt-phillips"
    degree: Annotated[int, Field(ge=1, le=4)] = 1
    """The degree of the polynomial trend."""
    form: FormField = "tau"
    correction: Correction = "augmented"
    """How autocorrelation is allowed for: by lagged changes (`augmented`), by a ratio of
    variances (`kernel`), or not at all (`none`)."""

    @property
    def terms(self) -> int:
        return self.degree + 1

    @property
    def corrects_autocorrelation(self) -> bool:
        return self.correction != "none" and 0 not in (self.lags, self.bandwidth)

    def _unless(self, correction: str) -> str | None:
        return (
            None if self.correction == correction else f"when `correction` is `{self.correction}`"
        )

    def lags_unused(self) -> str | None:
        return self._unless("augmented")

    def kernel_unused(self) -> str | None:
        return self._unless("kernel")

    def compute(self, sample: Sample) -> Outcome:
        shape = sample.shape
        # The changes of the partial sums differ from Δy only by the polynomial in the regression.
        sums = partial_sums_from_zero(ols_detrend(np.diff(sample.values), self.degree))
        if self.correction == "augmented":
            fit = self.regress(sums, shape, self.degree)
        else:
            fit = first_order_regression(sums, self.degree)
        tau, rho, bandwidths = fit.tau, shape.nobs / fit.count * fit.normalized_bias, None
        if self.correction == "kernel":
            # Residuals from the levels, without which the test would not be consistent.
            levels = first_order_regression(sums, self.terms)
            long_run, bandwidths = self.kernel_variance(levels.residuals(), shape)
            ratio = long_run / levels.long_run_variance
            tau, rho = tau * np.sqrt(ratio), rho * ratio
        outcome = fit.outcome({"tau": tau, "rho": rho}, lag_sum=fit.lag_sum)
        outcome.bandwidth = bandwidths
        if self.correction != "augmented":
            outcome.lags = None
        return outcome

    def cost(self, shape: Shape) -> float:
        cost = costs.passes(shape.nobs + 100, 1.5 + self.degree)
        if self.correction == "augmented":
            return cost + self.lag_cost(shape)
        cost += costs.regression(shape.nobs, 0)
        return cost if self.correction == "none" else 2 * cost + self.kernel_cost(shape)

    @classmethod
    def models(cls) -> list[Options]:
        return [{"degree": degree} for degree in range(1, 5)]
