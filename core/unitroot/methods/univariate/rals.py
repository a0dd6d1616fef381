"""Residual-augmented least squares."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import (
    Grid,
)
from unitroot.inference.nulls import Nuisance, RandomWalks
from unitroot.inference.options import BootstrapOptions, LagOptions, PeriodOption, RegressionOption
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.residual_columns import higher_moment_columns
from unitroot.methods.univariate.cadf import CADF, hansen_standardization
from unitroot.parts.equation import Column, Equation, dickey_fuller
from unitroot.parts.lags import LagRule, dickey_fuller_rows, lag_rule
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import TERMS, Part, Statistic

_MOMENTS = 2


class RalsSpec(PeriodOption, LagOptions, BootstrapOptions, RegressionOption):
    """Gains power from skewed or fat-tailed errors (Im, Lee and Tieslau 2014).

    Adds the squares and cubes of the Dickey-Fuller residuals to the regression.
    `details.rho_squared` is the share of the residual variance that remains.
    """

    test: Literal["rals"] = "rals"
    trend: fields.TrendField = "c"


@dataclass(frozen=True)
class Rals(Statistic):
    """The t-ratio of γ once e² − m₂ and e³ − m₃ − 3m₂e join the ADF regression, where e are its
    residuals and mⱼ their moments."""

    lags: LagRule

    @classmethod
    def of(cls, spec: RalsSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        spare_rows = dickey_fuller_rows(shape.nobs, terms + _MOMENTS)
        return cls(shape, terms, lag_rule(spec, shape, terms, spare_rows))

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        plain = self.lags.regress(ols, self.terms)
        moments = higher_moment_columns(plain.residuals(), plain.lags)
        fit = Regression(ols, self.terms, plain.lags, moments)
        rho_squared = np.minimum(fit.variance / plain.variance, 1.0)
        return fit.outcome({None: fit.tau}, rho_squared=rho_squared)

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        levels, lags = Column("y", sample.values[0]), outcome.lag_count()
        plain = Regression(ols_detrend(sample.values, self.terms), self.terms, np.full(1, lags))
        squares, cubes = higher_moment_columns(plain.residuals(), plain.lags)[0]
        moments = Column("squares", squares, None), Column("cubes", cubes, None)
        fitted = dickey_fuller(levels, lags, self.terms, moments)
        return self.lags.scored(fitted, dickey_fuller(levels, self.lags.most, self.terms)).where(
            "y is the series as tested. With e the residuals of the other terms, scaled to a "
            "variance of 1, squares is e² − 1 and cubes is e³ − 3e less the mean of e³."
        )

    def cost(self) -> float:
        nobs = self.shape.nobs
        refit = costs.regression(nobs, self.lags.typical, extras=_MOMENTS)
        return costs.passes(nobs, 1.5) + self.lags.cost() + refit + costs.passes(nobs, 3.5)


RALS = Declaration(
    name="rals",
    title="Residual-augmented Dickey-Fuller",
    citation="Im, Lee and Tieslau (2014)",
    options=RalsSpec,
    statistic=Rals.of,
    # Gaussian errors have ρ² = 1, so the standardization alone allows for other values.
    null=RandomWalks(nuisance=Nuisance("rho_squared")),
    grid=Grid(reads=("adf", "cadf")),
    shares_limit_with=CADF,
    standardization=hansen_standardization,
)
