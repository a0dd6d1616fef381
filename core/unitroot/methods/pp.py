"""The Phillips-Perron test."""

from typing import ClassVar, Literal

import numpy as np

from unitroot.kernels.detrending import ols_detrend
from unitroot.options.variance import (
    LongRunVarianceField,
    VarianceOptions,
    first_order_regression,
)
from unitroot.sample import Outcome, Sample
from unitroot.spec import FormField, OptionalTrendField, Options, UnivariateSpec


class PpSpec(VarianceOptions, UnivariateSpec):
    """Dickey-Fuller, corrected for autocorrelation afterwards (Phillips and Perron 1988)."""

    title: ClassVar[str] = "Phillips-Perron"
    uncorrected: ClassVar[Options] = {"bandwidth": 0}

    test: Literal["pp"] = "pp"
    trend: OptionalTrendField = "c"
    form: FormField = "tau"
    long_run_variance: LongRunVarianceField = "kernel"

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        fit = first_order_regression(ols, self.terms)
        variance = self.variance(sample, ols, ols, fit)
        count = sample.shape.nobs - 1
        short_run, long_run = fit.long_run_variance, variance.value
        # q = n·se(γ)/s
        spread = count * fit.standard_error / np.sqrt(fit.variance)
        bias = (long_run - short_run) * spread / 2
        tau = (np.sqrt(short_run) * fit.tau - bias) / np.sqrt(long_run)
        outcome = variance.outcome({"tau": tau, "rho": fit.normalized_bias - bias * spread}, count)
        outcome.details["rho"] = fit.root
        return outcome
