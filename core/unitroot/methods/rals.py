"""Residual-augmented least squares."""

from typing import Any, ClassVar, Literal

import numpy as np

from unitroot import costs
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.residual_columns import higher_moment_columns
from unitroot.methods import cadf
from unitroot.options.lags import LagOptions
from unitroot.regression import Regression
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import Nuisance, Spec, TrendField, UnivariateSpec

_MOMENTS = 2


class RalsSpec(LagOptions, UnivariateSpec):
    """Gains power from skewed or fat-tailed errors (Im, Lee and Tieslau 2014).

    Adds the squares and cubes of the Dickey-Fuller residuals to the regression.
    `details.rho_squared` is the share of the residual variance that remains.
    """

    title: ClassVar[str] = "Residual-augmented Dickey-Fuller"
    # Gaussian errors have ρ² = 1, so the standardization alone allows for other values.
    nuisance: ClassVar[Nuisance] = Nuisance("rho_squared")
    needs_tables_of: ClassVar[tuple[str, ...]] = ("adf", "cadf")

    test: Literal["rals"] = "rals"
    trend: TrendField = "c"

    def spare_rows(self, shape: Shape, lags: int) -> int:
        return super().spare_rows(shape, lags) - _MOMENTS

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        plain = self.regress(ols, sample.shape, self.terms)
        moments = higher_moment_columns(plain.residuals(), plain.lags)
        fit = Regression(ols, self.terms, plain.lags, moments)
        rho_squared = np.minimum(fit.variance / plain.variance, 1.0)
        return fit.outcome({None: fit.tau}, rho_squared=rho_squared)

    def cost(self, shape: Shape) -> float:
        refit = costs.regression(shape.nobs, self.typical_lags(shape), extras=_MOMENTS)
        return super().cost(shape) + refit + costs.passes(shape.nobs, 3.5)

    def standardization(self, shape: Shape, nuisance: Any) -> tuple[Any, Any]:
        return cadf.hansen_standardization(self.trend, nuisance)

    def limit(self) -> Spec:
        return cadf.CadfSpec(trend=self.trend).limit()
