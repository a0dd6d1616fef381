"""Hansen's covariate-augmented Dickey-Fuller test."""

from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from unitroot import costs
from unitroot.inference.mixture import mixture_standardization
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.long_run_variance import WINDOWS, kernel_estimates
from unitroot.kernels.residual_columns import errors_with_and_without
from unitroot.methods.adf import AdfSpec
from unitroot.options.bandwidth import BandwidthMethodField, BandwidthOptions, KernelField
from unitroot.options.covariates import CovariateSpec
from unitroot.regression import Regression
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import Nuisance, Options

_Shift = Annotated[int, Field(ge=0, le=24)]
_DICKEY_FULLER = {
    trend: AdfSpec(trend=trend, inference="asymptotic") for trend in AdfSpec.choices("trend")
}


def hansen_standardization(trend: str, rho_squared: Any) -> tuple[Any, Any]:
    return mixture_standardization(_DICKEY_FULLER[trend], rho_squared)


class CadfSpec(CovariateSpec, BandwidthOptions):
    """Dickey-Fuller with stationary covariates that explain part of the errors (Hansen 1995).

    The null depends on `details.rho_squared`, the share of long-run variance left unexplained,
    which the kernel options estimate.
    """

    title: ClassVar[str] = "Covariate-augmented Dickey-Fuller"
    nuisance: ClassVar[Nuisance] = Nuisance("rho_squared", (0.05, 0.3, 0.65, 1.0))
    needs_tables_of: ClassVar[tuple[str, ...]] = ("adf",)
    corrections: ClassVar[frozenset[str]] = frozenset({"covariate_lags", "covariate_leads"})

    test: Literal["cadf"] = "cadf"
    covariate_lags: _Shift = 0
    """How many earlier values of each covariate enter, besides the current one."""
    covariate_leads: _Shift = 0
    """How many later values of each covariate enter."""
    kernel: KernelField = "parzen"
    bandwidth_method: BandwidthMethodField = "andrews"

    @property
    def _skip(self) -> int:
        """The first changes, for which the longest covariate lag does not exist."""
        return max(self.covariate_lags - 1, 0)

    def _column_count(self, shape: Shape) -> int:
        return shape.covariates * (1 + self.covariate_lags + self.covariate_leads)

    def spare_rows(self, shape: Shape, lags: int) -> int:
        lost = self.covariate_leads + max(self._skip - lags, 0)
        return super().spare_rows(shape, lags) - lost - self._column_count(shape)

    def _columns(self, sample: Sample) -> Floats:
        """Every lag and lead of the covariates, lined up with the changes."""
        rows, count, nobs = sample.covariates.shape
        covariates = ols_detrend(sample.covariates.reshape(-1, nobs), self.terms)
        covariates = covariates.reshape(rows, count, nobs)
        changes, skip = nobs - self.covariate_leads - 1, self._skip
        shifts = range(-self.covariate_lags, self.covariate_leads + 1)
        columns = np.zeros((rows, len(shifts), count, changes))
        for index, shift in enumerate(shifts):
            columns[:, index, :, skip:] = covariates[:, :, skip + 1 + shift : changes + 1 + shift]
        return columns.reshape(rows, -1, changes)

    def _rho_squared(self, pairs: Floats, shape: Shape) -> tuple[Floats, Integers]:
        """The squared long-run correlation of the errors without and with the covariate terms."""
        own, combined = pairs[:, 0].copy(), pairs[:, 1].copy()
        bandwidths = self.choose_bandwidth(combined, shape, pooled=pairs)
        first, second, both = (
            kernel_estimates(errors, WINDOWS[self.kernel], bandwidths)
            for errors in (own, combined, own + combined)
        )
        return np.minimum(((both - first - second) / 2) ** 2 / (first * second), 1.0), bandwidths

    def compute(self, sample: Sample) -> Outcome:
        shape, terms, columns = sample.shape, self.terms, self._columns(sample)
        levels = np.ascontiguousarray(sample.values[:, : shape.nobs - self.covariate_leads])
        levels = ols_detrend(levels, terms)
        lags = self.choose_lags(levels, shape, terms, columns, self._skip)
        fit = Regression(levels, terms, lags, columns, self._skip)
        firsts = np.maximum(lags, self._skip)
        pairs = errors_with_and_without(fit.residuals(), columns, fit.coefficients, firsts)
        rho_squared, bandwidths = self._rho_squared(pairs, shape)
        outcome = fit.outcome({None: fit.tau}, rho_squared=rho_squared)
        outcome.bandwidth = bandwidths
        return outcome

    def cost(self, shape: Shape) -> float:
        columns = self._column_count(shape)
        regressions = self.lag_cost(shape, extras=columns)
        return regressions + costs.passes(shape.nobs, 6 + 2 * columns) + 2 * self.kernel_cost(shape)

    def steps(self, shape: Shape) -> tuple[int, ...]:
        # The bandwidth only enters ρ², whose steps are smoothed out by the standardization.
        return ()

    def reach(self, shape: Shape) -> int:
        return super().reach(shape) + self._column_count(shape) - 1

    def scaled(self, shape: Shape, factor: float) -> Options:
        shifts = {"covariate_lags": self.covariate_lags, "covariate_leads": self.covariate_leads}
        return super().scaled(shape, factor) | {
            name: round(count * factor) for name, count in shifts.items()
        }

    def standardization(self, shape: Shape, nuisance: Any) -> tuple[Any, Any]:
        return hansen_standardization(self.trend, nuisance)

    def covariate_r_squared(self, nuisance: float) -> float:
        return 1 - nuisance
