"""Tests that remove the deterministic terms first and regress without them afterwards."""

import math
from typing import Annotated, ClassVar, Literal

from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.detrending import gls_detrend, ols_detrend, recursive_detrend
from unitroot.options.lags import LagOptions
from unitroot.regression import Regression
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import Options, Spec, TrendField, UnivariateSpec

Detrending = TypeAliasType("Detrending", Literal["ols", "gls", "gls_u", "recursive"])
LagDetrending = TypeAliasType("LagDetrending", Literal["ols", "own"])

UNCONDITIONAL_CBAR = -10.0


def ers_cbar(terms: int) -> float:
    """The alternative at which the power envelope is one half."""
    return -13.5 if terms == 2 else -7.0


def first_weight(root: float, kappa: float) -> float:
    """The weight of y₁ when u₀ has `kappa` times the stationary variance."""
    return math.sqrt((1 - root**2) / (1 - root**2 + kappa * root**2))


class LocalAlternativeOptions(Spec):
    """Tests tuned to the alternative ρ = 1 + c̄/T."""

    # Closer to zero, the statistics are differences of nearly equal sums.
    cbar: Annotated[float, Field(le=-0.01)] | None = None
    """The local alternative c̄ that the test is tuned to, above −2T. Absent: the paper's choice."""

    def default_cbar(self) -> float:
        return ers_cbar(self.terms)

    @property
    def local_alternative(self) -> float:
        return self.default_cbar() if self.cbar is None else self.cbar

    def root(self, shape: Shape) -> float:
        return 1 + self.local_alternative / shape.nobs

    def resolved(self, shape: Shape) -> Options:
        if "cbar" in self.unused():
            return super().resolved(shape)
        if self.root(shape) <= -1:
            raise UnitRootError(
                "invalid_request",
                f"`cbar` must be above −2T, which is {-2 * shape.nobs} here.",
                ("cbar",),
            )
        return super().resolved(shape) | {"cbar": self.local_alternative}

    def reach(self, shape: Shape) -> int:
        return max(super().reach(shape), int(-self.local_alternative / 4))


class DetrendedLagOptions(LagOptions):
    corrections: ClassVar[frozenset[str]] = frozenset({"lag_detrending"})

    lag_detrending: LagDetrending | None = None
    """The series that the lags are chosen on: the `ols` residuals (Perron and Qu 2007; the
    default, except for `ar_levels`), or the test's `own`."""

    def default_lag_detrending(self) -> LagDetrending:
        return "ols"

    def choose_detrended_lags(
        self, ols: Floats, own: Floats, shape: Shape, terms: int = 0
    ) -> Integers:
        """`terms` are those of the regression on `own`."""
        if (self.lag_detrending or self.default_lag_detrending()) == "ols":
            return self.choose_lags(ols, shape, 0)
        return self.choose_lags(own, shape, terms)

    def unused(self) -> dict[str, str]:
        unused = super().unused()
        if "lag_method" in unused:
            unused["lag_detrending"] = unused["lag_method"]
        return unused

    def resolved(self, shape: Shape) -> Options:
        options = super().resolved(shape)
        if self.searches_lags:
            options["lag_detrending"] = self.lag_detrending or self.default_lag_detrending()
        return options


def detrend(ols: Floats, terms: int, method: Detrending, root: float) -> Floats:
    """Detrend by `method`, starting from the OLS residuals."""
    if method == "ols":
        return ols
    if method == "recursive":
        return recursive_detrend(ols, terms)
    return gls_detrend(ols, terms, root, 1.0 if method == "gls" else math.sqrt(1 - root**2))[0]


class DetrendedTau(DetrendedLagOptions, UnivariateSpec):
    """The Dickey-Fuller t-ratio of a series that has been detrended."""

    trend: TrendField = "c"

    def detrended(self, ols: Floats, shape: Shape) -> Floats:
        raise NotImplementedError

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        own = self.detrended(ols, sample.shape)
        regression = Regression(own, 0, self.choose_detrended_lags(ols, own, sample.shape))
        return regression.outcome({None: regression.tau})


class ChosenDetrending(LocalAlternativeOptions, DetrendedLagOptions):
    """A test that works on a series detrended in any of several ways."""

    trend: TrendField = "c"
    detrending: Detrending = "ols"
    """How the deterministic terms are removed. Other than `ols`, it gives the hybrids of
    Leybourne, Kim and Newbold (2005)."""

    def default_cbar(self) -> float:
        return UNCONDITIONAL_CBAR if self.detrending == "gls_u" else super().default_cbar()

    def detrended(self, ols: Floats, shape: Shape) -> Floats:
        return detrend(ols, self.terms, self.detrending, self.root(shape))

    def detrending_cost(self, shape: Shape) -> float:
        return costs.passes(shape.nobs, 4 if self.detrending == "recursive" else 1.5)

    def unused(self) -> dict[str, str]:
        if self.detrending in ("gls", "gls_u"):
            return super().unused()
        return super().unused() | {"cbar": f"when `detrending` is `{self.detrending}`"}

    @classmethod
    def shipped_corrections(cls) -> list[Options]:
        hybrids = [{"detrending": method, "lags": 0} for method in cls.choices("detrending")]
        return [{}, *hybrids]
