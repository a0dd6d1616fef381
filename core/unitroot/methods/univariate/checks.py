"""Warnings that a few tests share."""

import numpy as np

from unitroot.data.sample import Outcome
from unitroot.data.series import Series
from unitroot.inference.spec import Spec
from unitroot.kernels.detrending import ols_detrend
from unitroot.models import Notice
from unitroot.parts.regression import first_order_regression

# T(ρ − 1) of a demeaned or detrended random walk stays above these 19 times in 20.
_WALK_LIKE = {1: -14.1, 2: -21.8}
# In a short series even white noise passes that bar.
_PERSISTENT_ROOT = 0.7
_CLEAR_MEAN = 2.8

_SIGN_FLIPPED = Notice(
    code="sign_flipped",
    message="The lag coefficients sum to 1 or more, which flips the sign of `rho` and voids its "
    "p-value. Use `form: tau`, or test the differences first.",
)


def flipped_sign(spec: Spec, outcome: Outcome, series: Series) -> list[Notice]:
    is_flipped = outcome.details["lag_sum"].item() >= 1 and spec.chosen_form() == "rho"
    return [_SIGN_FLIPPED] if is_flipped else []


def check_covariates(series: Series, allowed_terms: int) -> list[Notice]:
    """`allowed_terms` is how many of 1, t the covariates may contain."""
    notices, covariates, terms = [], series.sample.covariates[0], max(allowed_terms, 1)
    fit = first_order_regression(ols_detrend(covariates, terms), 0)
    looks_integrated = fit.gamma > max(_WALK_LIKE[terms] / series.nobs, _PERSISTENT_ROOT - 1)
    for index in np.flatnonzero(looks_integrated):
        message = (
            f"Covariate {index} (counting from 0) looks as if it has a unit root or a trend "
            "itself, and the p-value holds only for stationary covariates. Send its "
            "differences instead."
        )
        notices.append(Notice(code="integrated_covariate", message=message))
    if allowed_terms == 0:
        mean_t = covariates.mean(axis=1) * fit.gamma * np.sqrt(series.nobs / fit.variance)
        for index in np.flatnonzero(np.abs(mean_t) > _CLEAR_MEAN):
            message = (
                f"Covariate {index} (counting from 0) has a mean other than zero, and these "
                "options fit none, so the p-value can be far too small. Allow it a constant."
            )
            notices.append(Notice(code="nonzero_covariate_mean", message=message))
    return notices
