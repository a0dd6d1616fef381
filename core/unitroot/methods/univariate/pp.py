"""The Phillips-Perron test."""

from dataclasses import dataclass
from typing import Literal, Self

from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER, Declaration
from unitroot.inference.grid import (
    Grid,
    Limit,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import (
    BootstrapOptions,
    FormOption,
    PeriodOption,
    RegressionOption,
    VarianceOptions,
)
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.phillips_perron import corrected
from unitroot.parts.equation import Column, Equation, dickey_fuller
from unitroot.parts.regression import first_order_regression
from unitroot.parts.statistic import TERMS, Part, Statistic
from unitroot.parts.variance import VarianceRule, variance_rule


class PpSpec(FormOption, PeriodOption, VarianceOptions, BootstrapOptions, RegressionOption):
    """Dickey-Fuller, corrected for autocorrelation afterwards (Phillips and Perron 1988)."""

    test: Literal["pp"] = "pp"
    long_run_variance: fields.LongRunVarianceField = "kernel"
    trend: fields.OptionalTrendField = "c"
    form: fields.FormField = "tau"


@dataclass(frozen=True)
class PhillipsPerron(Statistic):
    """From the regression without lags, with γ₀ = RSS/n and q = n·se(γ)/s:

    Zτ = √(γ₀/ω²)·τ − (ω² − γ₀)·q/2ω, and Zρ = nγ − (ω² − γ₀)·q²/2.
    """

    variance: VarianceRule

    @classmethod
    def of(cls, spec: PpSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        return cls(shape, terms, variance_rule(spec, shape, terms))

    def parts(self) -> tuple[Part, ...]:
        return (self.variance,)

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        fit = first_order_regression(ols, self.terms)
        variance = self.variance.estimate(sample, ols, ols, fit)
        count = self.shape.nobs - 1
        statistics = corrected(
            fit.tau,
            fit.normalized_bias,
            fit.standard_error,
            fit.variance,
            fit.long_run_variance,
            variance.value,
            count,
        )
        outcome = variance.outcome({"tau": statistics[0], "rho": statistics[1]}, count)
        outcome.details["rho"] = fit.root
        return outcome

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        return dickey_fuller(Column("y", sample.values[0]), 0, self.terms).where(
            "y is the series as tested. The statistic corrects this regression for autocorrelation."
        )

    def cost(self) -> float:
        return self.variance.cost()


PP = Declaration(
    name="pp",
    title="Phillips-Perron",
    citation="Phillips and Perron (1988)",
    options=PpSpec,
    statistic=PhillipsPerron.of,
    null=RandomWalks(),
    forms={"tau": LOWER, "rho": LOWER},
    grid=Grid(variants=({}, {"bandwidth": 0}), limit=Limit(uncorrected={"bandwidth": 0})),
)
