"""The M tests."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER, LOWER_POSITIVE, Declaration
from unitroot.inference.grid import (
    Grid,
    without_lags,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, FormOption, PeriodOption, VarianceOptions
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import sum_of_squares
from unitroot.parts.detrending import Detrender, detrender
from unitroot.parts.statistic import TERMS, Part, Statistic
from unitroot.parts.variance import VarianceRule, variance_rule

NgPerronForm = TypeAliasType("NgPerronForm", Literal["mzt", "mza", "msb", "mpt"])
NgPerronDetrending = TypeAliasType("NgPerronDetrending", Literal["gls", "ols"])


class NgPerronSpec(FormOption, PeriodOption, VarianceOptions, BootstrapOptions):
    """The M tests, which keep their size under moving-average errors (Ng and Perron 2001).

    The default lag rule, `maic`, costs power far from the null: white noise is rejected only
    about 60% of the time.
    """

    test: Literal["ng-perron"] = "ng-perron"
    lag_method: fields.LagMethodField = "maic"
    cbar: fields.CbarField = None
    trend: fields.TrendField = "c"
    detrending: NgPerronDetrending = "gls"
    """`ols` gives the M tests of Perron and Ng (1996), which have no `mpt`."""
    form: NgPerronForm = "mzt"
    """The t-ratio `mzt`, coefficient `mza`, Sargan-Bhargava `msb` or point-optimal `mpt`."""

    @model_validator(mode="after")
    def _refuse_mpt_without_gls(self) -> Self:
        if self.form == "mpt" and self.detrending == "ols":
            raise UnitRootError(
                "invalid_request", "`form: mpt` is defined only for `detrending: gls`.", ("form",)
            )
        return self


@dataclass(frozen=True)
class NgPerron(Statistic):
    """With H = T⁻²·Σỹ²ₜ₋₁ and E = ỹ_T²/T: `mza` = (E − ω²)/2H, `msb` = √(H/ω²), `mzt` is their
    product, and `mpt` = (c̄²H − c̄E)/ω², with 1 − c̄ for −c̄ under a trend."""

    detrender: Detrender
    variance: VarianceRule

    @classmethod
    def of(cls, spec: NgPerronSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        detrending = detrender(spec.detrending, spec.cbar, shape, terms)
        return cls(shape, terms, detrending, variance_rule(spec, shape, terms))

    def parts(self) -> tuple[Part, ...]:
        return self.variance, self.detrender

    def compute(self, sample: Sample) -> Outcome:
        nobs, cbar = self.shape.nobs, self.detrender.cbar
        ols = ols_detrend(sample.values, self.terms)
        detrended = self.detrender.apply(ols)
        variance = self.variance.estimate(sample, ols, detrended)
        last_square = detrended[:, -1] ** 2
        area, end = (sum_of_squares(detrended) - last_square) / nobs**2, last_square / nobs
        if self.detrender.method == "ols":
            end -= detrended[:, 0] ** 2 / nobs
        mza, msb = (end - variance.value) / (2 * area), np.sqrt(area / variance.value)
        end_weight = 1 - cbar if self.terms == 2 else -cbar
        mpt = (cbar**2 * area + end_weight * end) / variance.value
        return variance.outcome({"mzt": mza * msb, "mza": mza, "msb": msb, "mpt": mpt}, nobs)

    def cost(self) -> float:
        return self.variance.cost()


NG_PERRON = Declaration(
    name="ng-perron",
    title="Ng-Perron",
    citation="Ng and Perron (2001)",
    options=NgPerronSpec,
    statistic=NgPerron.of,
    null=RandomWalks(),
    forms={"mzt": LOWER, "mza": LOWER, "msb": LOWER_POSITIVE, "mpt": LOWER_POSITIVE},
    grid=Grid(variants=({}, *without_lags(NgPerronSpec, "detrending"))),
    minds_far_start=True,
)
