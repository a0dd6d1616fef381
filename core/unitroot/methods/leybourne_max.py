"""Leybourne's MAX test."""

from typing import ClassVar, Literal

import numpy as np

from unitroot import costs
from unitroot.kernels.detrending import ols_detrend
from unitroot.options.detrending import ChosenDetrending, LagDetrending
from unitroot.regression import Regression
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import UnivariateSpec


class LeybourneMaxSpec(ChosenDetrending, UnivariateSpec):
    """The larger Dickey-Fuller t-ratio of the series and of its reverse (Leybourne 1995)."""

    title: ClassVar[str] = "Leybourne MAX"

    test: Literal["leybourne-max"] = "leybourne-max"

    def default_lag_detrending(self) -> LagDetrending:
        # The plain test chooses on its own forward regression, deterministic terms included.
        return "own" if self.detrending == "ols" else "ols"

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        detrended = self.detrended(ols, sample.shape)
        terms = self.terms if self.detrending == "ols" else 0
        lags = self.choose_detrended_lags(ols, detrended, sample.shape, terms)
        forward = Regression(detrended, terms, lags)
        reverse = Regression(detrended[:, ::-1].copy(), terms, lags)
        larger = np.maximum(forward.tau, reverse.tau)
        return forward.outcome({None: larger}, forward_tau=forward.tau, reverse_tau=reverse.tau)

    def cost(self, shape: Shape) -> float:
        reversal = costs.passes(shape.nobs, 0.7)
        return self.detrending_cost(shape) + reversal + self.lag_cost(shape, fits=2)
