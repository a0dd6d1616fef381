"""Removing the deterministic terms first, to regress without them afterwards."""

import math
from dataclasses import dataclass

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import gls_detrend, ols_detrend, recursive_detrend
from unitroot.parts.equation import Column, Equation, dickey_fuller
from unitroot.parts.lags import LagRule
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import Options, Part, Statistic

UNCONDITIONAL_CBAR = -10.0
_LOCAL_METHODS = ("gls", "gls_u")
_WORDS = {"ols": "least squares", "recursive": "recursive least squares"}


def first_weight(root: float, kappa: float) -> float:
    """The weight of y₁ when u₀ has `kappa` times the stationary variance."""
    return math.sqrt((1 - root**2) / (1 - root**2 + kappa * root**2))


@dataclass(frozen=True)
class Detrender(Part):
    nobs: int
    terms: int
    method: str
    """`ols`, `recursive`, `gls` or `gls_u`."""
    cbar: float = 0.0
    """The last two are tuned to the alternative ρ = 1 + c̄/T."""

    @property
    def root(self) -> float:
        return 1 + self.cbar / self.nobs

    def apply(self, ols: Floats) -> Floats:
        """The detrended series, starting from the OLS residuals."""
        if self.method == "ols":
            return ols
        if self.method == "recursive":
            return recursive_detrend(ols, self.terms)
        weight = 1.0 if self.method == "gls" else math.sqrt(1 - self.root**2)
        return gls_detrend(ols, self.terms, self.root, weight)[0]

    def described(self) -> str:
        removed = "mean" if self.terms == 1 else "trend"
        return f"the series less its {removed}, as fitted by {_WORDS.get(self.method, 'GLS')}"

    def cost(self) -> float:
        return costs.passes(self.nobs, 4 if self.method == "recursive" else 1.5)

    def defaults(self) -> Options:
        return {"cbar": self.cbar} if self.method in _LOCAL_METHODS else {}

    def lag_span(self) -> int:
        return int(-self.cbar / 4)


def detrender(method: str, cbar: float | None, shape: Shape, terms: int) -> Detrender:
    """By default, c̄ is where the power envelope is one half."""
    if cbar is None:
        cbar = UNCONDITIONAL_CBAR if method == "gls_u" else -13.5 if terms == 2 else -7.0
    resolved = Detrender(shape.nobs, terms, method, cbar)
    if method in _LOCAL_METHODS and resolved.root <= -1:
        raise UnitRootError(
            "invalid_request",
            f"`cbar` must be above −2T, which is {-2 * shape.nobs} here.",
            ("cbar",),
        )
    return resolved


@dataclass(frozen=True)
class DetrendedTau(Statistic):
    """The t-ratio of γ in Δỹₜ = γ·ỹₜ₋₁ + Σβⱼ·Δỹₜ₋ⱼ + eₜ, for the detrended series ỹ."""

    detrender: Detrender
    lags: LagRule
    skip: int = 0
    """The first changes, which are never responses whatever the lags."""

    def parts(self) -> tuple[Part, ...]:
        return self.lags, self.detrender

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        detrended = self.detrender.apply(ols)
        lags = self.lags.choose(*self.lags.searched(ols, detrended), skip=self.skip)
        fit = Regression(detrended, 0, lags, skip=self.skip)
        return fit.outcome({None: fit.tau})

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        ols = ols_detrend(sample.values, self.terms)
        detrended = self.detrender.apply(ols)
        searched, _ = self.lags.searched(ols, detrended)
        fitted = dickey_fuller(Column("y", detrended[0]), outcome.lag_count(), 0, skip=self.skip)
        widest = dickey_fuller(Column("y", searched[0]), self.lags.most, 0, skip=self.skip)
        return self.lags.scored(fitted, widest).where(f"y is {self.detrender.described()}.")

    def lag_span(self) -> int:
        return max(super().lag_span(), self.skip)

    def scaled(self, factor: float) -> Options:
        held = {"sample_lags": round(self.skip * factor)} if self.skip else {}
        return super().scaled(factor) | held

    def cost(self) -> float:
        return self.detrender.cost() + self.lags.cost()
