"""The Schmidt-Phillips LM test."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER, Declaration
from unitroot.inference.grid import (
    Grid,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import (
    BootstrapOptions,
    FormOption,
    KernelOptions,
    LagOptions,
    PeriodOption,
    RegressionOption,
)
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import partial_sums_from_zero
from unitroot.methods.univariate.checks import flipped_sign
from unitroot.parts.bandwidth import KernelRule, kernel_rule
from unitroot.parts.equation import Column, Equation, dickey_fuller
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.regression import first_order_regression
from unitroot.parts.statistic import Part, Statistic

Correction = TypeAliasType("Correction", Literal["augmented", "kernel", "none"])


class SchmidtPhillipsSpec(
    FormOption, PeriodOption, KernelOptions, LagOptions, BootstrapOptions, RegressionOption
):
    """The score test around a trend fitted to the changes (Schmidt and Phillips 1992)."""

    test: Literal["schmidt-phillips"] = "schmidt-phillips"
    degree: Annotated[int, Field(ge=1, le=4)] = 1
    """The degree of the polynomial trend."""
    form: fields.FormField = "tau"
    correction: Correction = "augmented"
    """How autocorrelation is allowed for: by lagged changes (`augmented`), by a ratio of
    variances (`kernel`), or not at all (`none`)."""


@dataclass(frozen=True)
class SchmidtPhillips(Statistic):
    """Δyₜ = φ·Sₜ₋₁ + p(t) + eₜ, where S sums the residuals of Δy on p, a polynomial of one degree
    less than the trend. `tau` is the t-ratio of φ, and `rho` is Tφ."""

    lags: LagRule | None
    kernel: KernelRule | None

    @classmethod
    def of(cls, spec: SchmidtPhillipsSpec, shape: Shape) -> Self:
        terms = spec.degree + 1
        lags = lag_rule(spec, shape, terms) if spec.correction == "augmented" else None
        kernel = kernel_rule(spec, shape) if spec.correction == "kernel" else None
        return cls(shape, terms, lags, kernel)

    def parts(self) -> tuple[Part, ...]:
        return tuple(part for part in (self.lags, self.kernel) if part)

    def compute(self, sample: Sample) -> Outcome:
        degree = self.terms - 1
        # The changes of the partial sums differ from Δy only by the polynomial in the regression.
        sums = partial_sums_from_zero(ols_detrend(np.diff(sample.values), degree))
        fit = self.lags.regress(sums, degree) if self.lags else first_order_regression(sums, degree)
        tau, rho, bandwidths = fit.tau, self.shape.nobs / fit.count * fit.normalized_bias, None
        if self.kernel:
            # Residuals from the levels, without which the test would not be consistent.
            levels = first_order_regression(sums, self.terms)
            long_run, bandwidths = self.kernel.variance(levels.residuals())
            ratio = long_run / levels.long_run_variance
            tau, rho = tau * np.sqrt(ratio), rho * ratio
        outcome = fit.outcome({"tau": tau, "rho": rho}, lag_sum=fit.lag_sum)
        outcome.lags, outcome.bandwidth = fit.lags if self.lags else None, bandwidths
        return outcome

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        degree, changes = self.terms - 1, Column("y", sample.values[0]).changes()
        sums = Column("s", partial_sums_from_zero(ols_detrend(np.diff(sample.values), degree))[0])
        lags = outcome.lag_count()
        plain = (
            self.lags.equation(sums, lags, degree) if self.lags else dickey_fuller(sums, 0, degree)
        )
        return replace(plain, response=changes).where(
            "y is the series as tested, and s is y less the trend that is fitted to its changes."
        )

    def cost(self) -> float:
        cost = costs.passes(self.shape.nobs + 100, 0.5 + self.terms)
        if self.lags:
            return cost + self.lags.cost()
        cost += costs.regression(self.shape.nobs, 0)
        return 2 * cost + self.kernel.cost() if self.kernel else cost


SCHMIDT_PHILLIPS = Declaration(
    name="schmidt-phillips",
    title="Schmidt-Phillips",
    citation="Schmidt and Phillips (1992)",
    options=SchmidtPhillipsSpec,
    statistic=SchmidtPhillips.of,
    null=RandomWalks(),
    forms={"tau": LOWER, "rho": LOWER},
    grid=Grid(models=[{"degree": degree} for degree in range(1, 5)]),
    checks=(flipped_sign,),
    minds_far_start=True,
)
