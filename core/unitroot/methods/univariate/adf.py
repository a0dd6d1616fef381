"""The augmented Dickey-Fuller test."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER, UPPER_POSITIVE, Declaration, decision
from unitroot.inference.grid import (
    NO_LAGS,
    Grid,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import (
    BootstrapOptions,
    FormOption,
    LagOptions,
    PeriodOption,
    RegressionOption,
)
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vector_autoregression import fit_var
from unitroot.methods.univariate.checks import flipped_sign
from unitroot.parts.equation import Column, Equation
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import TERMS, Part, Statistic

AdfForm = TypeAliasType("AdfForm", Literal["tau", "rho", "phi1", "phi2", "phi3"])

# The `trend` of each joint test, and its null.
_JOINT = {
    "phi1": ("c", "A unit root without drift"),
    "phi2": ("ct", "A unit root without drift or trend"),
    "phi3": ("ct", "A unit root with at most a constant drift"),
}


class AdfSpec(FormOption, PeriodOption, LagOptions, BootstrapOptions, RegressionOption):
    """The standard unit root test (Dickey and Fuller 1979; Said and Dickey 1984).

    Regresses the changes on the last level, lagged changes and the deterministic terms.
    """

    test: Literal["adf"] = "adf"
    trend: fields.AdfTrendField = "c"
    form: AdfForm = "tau"
    """The statistic: the t-ratio `tau`, the scaled coefficient `rho`, or the F ratio for a unit
    root together with no constant (`phi1`, with `trend: c`), with neither constant nor trend
    (`phi2`, with `ct`), or with no trend (`phi3`, with `ct`)."""

    @model_validator(mode="after")
    def _refuse_a_joint_test_of_other_terms(self) -> Self:
        if self.form in _JOINT and self.trend != (needed := _JOINT[self.form][0]):
            raise UnitRootError(
                "invalid_request",
                f"`{self.form}` tests the terms of `trend: {needed}`, and `trend` is "
                f"`{self.trend}`. Use `phi1` with `c`, and `phi2` or `phi3` with `ct`.",
                ("form",),
            )
        return self


@dataclass(frozen=True)
class Adf(Statistic):
    """Δyₜ = γ·yₜ₋₁ + β₁·Δyₜ₋₁ + … + βₖ·Δyₜ₋ₖ + δ′zₜ + eₜ, over n = T − 1 − k rows.

    `tau` is the t-ratio of γ, and `rho` is nγ/(1 − Σβ). `phi1` and `phi2` are the F ratios of
    γ = 0 and δ = 0, and `phi3` leaves the constant free (Dickey and Fuller 1981).
    """

    lags: LagRule
    is_joint: bool = False
    """Whether the F ratios are wanted, which take further regressions."""

    @classmethod
    def of(cls, spec: AdfSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        return cls(shape, terms, lag_rule(spec, shape, terms), spec.form in _JOINT)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        # The regression has z too; taking it off first saves digits.
        levels = ols_detrend(sample.values, self.terms)
        fit = Regression(levels, self.terms, self.lags.choose(levels, self.terms))
        statistics: dict[Form, Floats] = {"tau": fit.tau, "rho": fit.normalized_bias}
        if self.is_joint:
            statistics[f"phi{self.terms}"] = self._f_ratio(fit, sample.values, 0)
            if self.terms == TERMS["ct"]:
                statistics["phi3"] = self._f_ratio(fit, levels, 1)
        return fit.outcome(statistics, lag_sum=fit.lag_sum)

    def _f_ratio(self, fit: Regression, levels: Floats, kept: int) -> Floats:
        """Against the changes on their lags and the first `kept` terms alone."""
        _, errors = fit_var(np.diff(levels)[:, np.newaxis], kept, fit.lags)
        ratios: Floats = (errors[:, 0, 0] ** 2 - fit.rss) / (1 + self.terms - kept) / fit.variance
        return ratios

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        return self.lags.equation(Column("y", sample.values[0]), outcome.lag_count(), self.terms)

    def cost(self) -> float:
        fits = 1 + self.is_joint * self.terms
        return costs.passes(self.shape.nobs, 1.5 * fits) + self.lags.cost(fits)


def _conclusion(spec: AdfSpec, reject: bool) -> str:
    subject = _JOINT[spec.form][1] if spec.form in _JOINT else "A unit root"
    return decision(subject, reject, spec.level)


ADF = Declaration(
    name="adf",
    title="Augmented Dickey-Fuller",
    citation="Dickey and Fuller (1979); Said and Dickey (1984)",
    options=AdfSpec,
    statistic=Adf.of,
    null=RandomWalks(),
    forms={"tau": LOWER, "rho": LOWER, **dict.fromkeys(_JOINT, UPPER_POSITIVE)},
    grid=Grid(variants=(NO_LAGS, {}, {"lag_method": "bic"}, {"lag_method": "maic"})),
    checks=(flipped_sign,),
    conclusion=_conclusion,
)
