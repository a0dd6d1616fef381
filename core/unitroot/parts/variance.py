"""The choice among estimates of the long-run variance ω²."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.detrending import ols_detrend
from unitroot.parts.bandwidth import KernelChoice, KernelRule, kernel_rule
from unitroot.parts.lags import LagChoice, LagRule, dickey_fuller_rows, lag_rule
from unitroot.parts.regression import Regression, first_order_regression
from unitroot.parts.statistic import Part


class VarianceChoice(LagChoice, KernelChoice, Protocol):
    @property
    def long_run_variance(self) -> str: ...
    @property
    def lag_detrending(self) -> str | None: ...


class Variance(NamedTuple):
    value: Floats
    lags: Integers | None = None
    bandwidth: Integers | None = None

    def outcome(self, statistics: dict[Form, Floats], nobs_used: int) -> Outcome:
        return Outcome(statistics, nobs_used, self.lags, self.bandwidth)


class VarianceRule(Part, ABC):
    @abstractmethod
    def estimate(
        self, sample: Sample, ols: Floats, own: Floats, first_order: Regression | None = None
    ) -> Variance:
        """ω², given the OLS residuals and the series as the test detrends it.

        Pass `first_order` if the test has run that regression already.
        """

    @abstractmethod
    def cost(self) -> float:
        """That of the estimate, and of the detrending before it."""


@dataclass(frozen=True)
class AutoregressiveVariance(VarianceRule):
    """(RSS/n)/(1 − Σβ)² from the ADF regression."""

    lags: LagRule
    in_levels: bool
    """Regress the series itself, with a constant, in place of the detrended one."""

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def estimate(
        self, sample: Sample, ols: Floats, own: Floats, first_order: Regression | None = None
    ) -> Variance:
        terms = int(self.in_levels)
        series = ols_detrend(sample.values, terms) if self.in_levels else own
        lags = self.lags.choose_detrended(ols, series, terms)
        return Variance(Regression(series, terms, lags).long_run_variance, lags)

    def cost(self) -> float:
        return costs.passes(self.lags.nobs, 2.2) + self.lags.cost()


@dataclass(frozen=True)
class ResidualVariance(VarianceRule):
    """From the residuals of y on yₜ₋₁ and the terms: their weighted autocovariances, or without
    a kernel their plain variance."""

    nobs: int
    terms: int
    kernel: KernelRule | None

    def parts(self) -> tuple[Part, ...]:
        return (self.kernel,) if self.kernel else ()

    def estimate(
        self, sample: Sample, ols: Floats, own: Floats, first_order: Regression | None = None
    ) -> Variance:
        regression = first_order or first_order_regression(ols, self.terms)
        if self.kernel is None:
            return Variance(regression.long_run_variance)
        value, bandwidths = self.kernel.variance(regression.residuals())
        return Variance(value, bandwidth=bandwidths)

    def cost(self) -> float:
        cost = costs.passes(self.nobs, 2.2) + costs.regression(self.nobs, 0)
        return cost + costs.passes(self.nobs, 1.5) + self.kernel.cost() if self.kernel else cost


def variance_rule(choice: VarianceChoice, shape: Shape, terms: int) -> VarianceRule:
    if choice.long_run_variance == "none":
        return ResidualVariance(shape.nobs, terms, None)
    if choice.long_run_variance == "kernel":
        return ResidualVariance(shape.nobs, terms, kernel_rule(choice, shape))
    in_levels = choice.long_run_variance == "ar_levels"
    lags = lag_rule(choice, shape, terms, dickey_fuller_rows(shape.nobs, max(terms, in_levels)))
    searched = choice.lag_detrending or ("own" if in_levels else "ols")
    return AutoregressiveVariance(lags.searching(searched), in_levels)
