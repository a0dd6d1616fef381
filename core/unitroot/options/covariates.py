"""What the tests with stationary covariates share."""

from typing import ClassVar

import numpy as np

from unitroot.errors import UnitRootError
from unitroot.kernels.detrending import ols_detrend
from unitroot.models import Notice
from unitroot.options.lags import LagOptions
from unitroot.options.variance import first_order_regression
from unitroot.sample import Outcome, Shape
from unitroot.series import Series
from unitroot.spec import OptionalTrendField, Options, TableSpec

# T(ρ − 1) of a demeaned or detrended random walk stays above these 19 times in 20.
_WALK_LIKE = {1: -14.1, 2: -21.8}
# In a short series even white noise passes that bar.
_PERSISTENT_ROOT = 0.7
_CLEAR_MEAN = 2.8


class CovariateSpec(TableSpec, LagOptions):
    takes_covariates: ClassVar[bool] = True
    # A table is needed at each value of the nuisance, so fewer lengths are affordable.
    longest_table: ClassVar[int] = 316
    limit_length: ClassVar[int] = 2000

    trend: OptionalTrendField = "c"

    @property
    def covariate_terms(self) -> int:
        """How many of 1, t the covariates may contain."""
        return self.terms

    def settings(self, shape: Shape) -> Options:
        if not shape.covariates:
            raise UnitRootError(
                "invalid_request",
                f"`{self.test}` needs `covariates`: a list of stationary series, each as long as "
                "the series. Without any, use `adf` or `ers`.",
                ("covariates",),
            )
        return super().settings(shape)

    def notices(self, outcome: Outcome, series: Series) -> list[Notice]:
        notices = super().notices(outcome, series)
        covariates, terms = series.sample.covariates[0], max(self.covariate_terms, 1)
        fit = first_order_regression(ols_detrend(covariates, terms), 0)
        looks_integrated = fit.gamma > max(_WALK_LIKE[terms] / series.nobs, _PERSISTENT_ROOT - 1)
        for index in np.flatnonzero(looks_integrated):
            message = (
                f"Covariate {index} (counting from 0) looks as if it has a unit root or a trend "
                "itself, and the p-value holds only for stationary covariates. Send its "
                "differences instead."
            )
            notices.append(Notice(code="integrated_covariate", message=message))
        if self.covariate_terms == 0:
            mean_t = covariates.mean(axis=1) * fit.gamma * np.sqrt(series.nobs / fit.variance)
            for index in np.flatnonzero(np.abs(mean_t) > _CLEAR_MEAN):
                message = (
                    f"Covariate {index} (counting from 0) has a mean other than zero, and these "
                    "options fit none, so the p-value can be far too small. Allow it a constant."
                )
                notices.append(Notice(code="nonzero_covariate_mean", message=message))
        return notices
