"""The M tests."""

from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot.errors import UnitRootError
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import sum_of_squares
from unitroot.options.detrending import ChosenDetrending
from unitroot.options.lags import LagMethodField
from unitroot.options.variance import VarianceOptions
from unitroot.sample import Outcome, Sample
from unitroot.spec import UnivariateSpec

NgPerronForm = TypeAliasType("NgPerronForm", Literal["mzt", "mza", "msb", "mpt"])
NgPerronDetrending = TypeAliasType("NgPerronDetrending", Literal["gls", "ols"])


class NgPerronSpec(ChosenDetrending, VarianceOptions, UnivariateSpec):
    """The M tests, which keep their size under moving-average errors (Ng and Perron 2001).

    The default lag rule, `maic`, costs power far from the null: white noise is rejected only
    about 60% of the time.
    """

    title: ClassVar[str] = "Ng-Perron"
    positive_forms: ClassVar[tuple[str | None, ...]] = ("msb", "mpt")

    test: Literal["ng-perron"] = "ng-perron"
    form: NgPerronForm = "mzt"
    """The t-ratio `mzt`, coefficient `mza`, Sargan-Bhargava `msb` or point-optimal `mpt`."""
    detrending: NgPerronDetrending = "gls"
    """`ols` gives the M tests of Perron and Ng (1996), which have no `mpt`."""
    lag_method: LagMethodField = "maic"

    def compute(self, sample: Sample) -> Outcome:
        nobs, cbar = sample.shape.nobs, self.local_alternative
        ols = ols_detrend(sample.values, self.terms)
        detrended = self.detrended(ols, sample.shape)
        variance = self.variance(sample, ols, detrended)
        last_square = detrended[:, -1] ** 2
        area, end = (sum_of_squares(detrended) - last_square) / nobs**2, last_square / nobs
        if self.detrending == "ols":
            end -= detrended[:, 0] ** 2 / nobs
        mza, msb = (end - variance.value) / (2 * area), np.sqrt(area / variance.value)
        end_weight = 1 - cbar if self.trend == "ct" else -cbar
        mpt = (cbar**2 * area + end_weight * end) / variance.value
        return variance.outcome({"mzt": mza * msb, "mza": mza, "msb": msb, "mpt": mpt}, nobs)

    @model_validator(mode="after")
    def _refuse_mpt_without_gls(self) -> Self:
        if self.form == "mpt" and self.detrending == "ols":
            raise UnitRootError(
                "invalid_request", "`form: mpt` is defined only for `detrending: gls`.", ("form",)
            )
        return self
