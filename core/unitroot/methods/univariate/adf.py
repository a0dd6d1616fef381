"""The augmented Dickey-Fuller test."""

from dataclasses import dataclass
from typing import Literal, Self

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER, Declaration
from unitroot.inference.grid import (
    NO_LAGS,
    Grid,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, FormOption, LagOptions, PeriodOption
from unitroot.kernels.detrending import ols_detrend
from unitroot.methods.univariate.checks import flipped_sign
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import TERMS, Part, Statistic


class AdfSpec(FormOption, PeriodOption, LagOptions, BootstrapOptions):
    """The standard unit root test (Dickey and Fuller 1979; Said and Dickey 1984).

    Regresses the changes on the last level, lagged changes and the deterministic terms.
    """

    test: Literal["adf"] = "adf"
    trend: fields.AdfTrendField = "c"
    form: fields.FormField = "tau"


@dataclass(frozen=True)
class Adf(Statistic):
    """Δyₜ = γ·yₜ₋₁ + β₁·Δyₜ₋₁ + … + βₖ·Δyₜ₋ₖ + δ′zₜ + eₜ, over n = T − 1 − k rows.

    `tau` is the t-ratio of γ, and `rho` is nγ/(1 − Σβ).
    """

    lags: LagRule

    @classmethod
    def of(cls, spec: AdfSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        return cls(shape, terms, lag_rule(spec, shape, terms))

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        # The regression has z too; taking it off first saves digits.
        levels = ols_detrend(sample.values, self.terms)
        fit = Regression(levels, self.terms, self.lags.choose(levels, self.terms))
        return fit.outcome({"tau": fit.tau, "rho": fit.normalized_bias}, lag_sum=fit.lag_sum)

    def cost(self) -> float:
        return costs.passes(self.shape.nobs, 1.5) + self.lags.cost()


ADF = Declaration(
    name="adf",
    title="Augmented Dickey-Fuller",
    citation="Dickey and Fuller (1979); Said and Dickey (1984)",
    options=AdfSpec,
    statistic=Adf.of,
    null=RandomWalks(),
    forms={"tau": LOWER, "rho": LOWER},
    grid=Grid(variants=(NO_LAGS, {}, {"lag_method": "bic"}, {"lag_method": "maic"})),
    checks=(flipped_sign,),
)
