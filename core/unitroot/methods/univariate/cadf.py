"""Hansen's covariate-augmented Dickey-Fuller test."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Protocol, Self

import numpy as np
from pydantic import Field

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import (
    CORRECTIONS,
    Grid,
    Limit,
    UsualLengths,
)
from unitroot.inference.mixture import mixture_standardization
from unitroot.inference.nulls import Nuisance, WalksWithCovariates
from unitroot.inference.options import KernelOptions, LagOptions, PeriodOption, RegressionOption
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.residual_columns import errors_with_and_without
from unitroot.methods.univariate.adf import ADF
from unitroot.methods.univariate.checks import check_covariates
from unitroot.models import Notice
from unitroot.parts.bandwidth import KernelRule, kernel_rule
from unitroot.parts.equation import Column, Equation
from unitroot.parts.lags import LagRule, dickey_fuller_rows, lag_rule
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import TERMS, Options, Part, Statistic

_Shift = Annotated[int, Field(ge=0, le=24)]


class CadfSpec(PeriodOption, KernelOptions, LagOptions, RegressionOption):
    """Dickey-Fuller with stationary covariates that explain part of the errors (Hansen 1995).

    The null depends on `details.rho_squared`, the share of long-run variance left unexplained,
    which the kernel options estimate.
    """

    test: Literal["cadf"] = "cadf"
    inference: fields.TableInferenceField = "finite_sample"
    kernel: fields.KernelField = "parzen"
    bandwidth_method: fields.BandwidthMethodField = "andrews"
    trend: fields.OptionalTrendField = "c"
    covariate_lags: _Shift = 0
    """How many earlier values of each covariate enter, besides the current one."""
    covariate_leads: _Shift = 0
    """How many later values of each covariate enter."""


@dataclass(frozen=True)
class _Shifts:
    """The lags and leads at which the covariates enter."""

    covariates: int
    lags: int
    leads: int

    @property
    def skip(self) -> int:
        """The first changes, for which the longest lag does not exist."""
        return max(self.lags - 1, 0)

    @property
    def count(self) -> int:
        return self.covariates * (1 + self.lags + self.leads)

    def columns(self, sample: Sample, terms: int) -> Floats:
        """Every lag and lead of the covariates, lined up with the changes."""
        rows, count, nobs = sample.covariates.shape
        covariates = ols_detrend(sample.covariates.reshape(-1, nobs), terms)
        covariates = covariates.reshape(rows, count, nobs)
        changes, skip = nobs - self.leads - 1, self.skip
        shifts = range(-self.lags, self.leads + 1)
        columns = np.zeros((rows, len(shifts), count, changes))
        for index, shift in enumerate(shifts):
            columns[:, index, :, skip:] = covariates[:, :, skip + 1 + shift : changes + 1 + shift]
        return columns.reshape(rows, -1, changes)


@dataclass(frozen=True)
class Cadf(Statistic):
    """The t-ratio of γ in the ADF regression with the covariates added."""

    lags: LagRule
    shifts: _Shifts
    kernel: KernelRule

    @classmethod
    def of(cls, spec: CadfSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        shifts = _Shifts(shape.covariates, spec.covariate_lags, spec.covariate_leads)
        plain_rows = dickey_fuller_rows(shape.nobs - shifts.leads, terms + shifts.count)
        lags = lag_rule(spec, shape, terms, lambda k: plain_rows(k) - max(shifts.skip - k, 0))
        return cls(shape, terms, lags, shifts, kernel_rule(spec, shape))

    def parts(self) -> tuple[Part, ...]:
        return self.lags, self.kernel

    def compute(self, sample: Sample) -> Outcome:
        terms, skip, columns = self.terms, self.shifts.skip, self.shifts.columns(sample, self.terms)
        levels = np.ascontiguousarray(sample.values[:, : self.shape.nobs - self.shifts.leads])
        levels = ols_detrend(levels, terms)
        lags = self.lags.choose(levels, terms, columns, skip)
        fit = Regression(levels, terms, lags, columns, skip)
        firsts = np.maximum(lags, skip)
        pairs = errors_with_and_without(fit.residuals(), columns, fit.coefficients, firsts)
        rho_squared, bandwidths = self._rho_squared(pairs)
        outcome = fit.outcome({None: fit.tau}, rho_squared=rho_squared)
        outcome.bandwidth = bandwidths
        return outcome

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        end, shifts = self.shape.nobs - self.shifts.leads, self.shifts
        extras = [
            Column(f"x{place}({shift:+})" if shift else f"x{place}", x[: end + shift], 1 + place)
            for place, x in enumerate(sample.covariates[0])
            for shift in range(-shifts.lags, shifts.leads + 1)
        ]
        levels, lags = Column("y", sample.values[0, :end]), outcome.lag_count()
        return self.lags.equation(levels, lags, self.terms, extras, shifts.skip).where(
            "y is the series as tested, and x0 the first covariate."
        )

    def _rho_squared(self, pairs: Floats) -> tuple[Floats, Integers]:
        """The squared long-run correlation of the errors without and with the covariate terms."""
        own, combined = pairs[:, 0].copy(), pairs[:, 1].copy()
        bandwidths = self.kernel.bandwidths(combined, pooled=pairs)
        first, second, both = (
            self.kernel.variance_at(errors, bandwidths)
            for errors in (own, combined, own + combined)
        )
        return np.minimum(((both - first - second) / 2) ** 2 / (first * second), 1.0), bandwidths

    def cost(self) -> float:
        columns = self.shifts.count
        passes = costs.passes(self.shape.nobs, 6 + 2 * columns)
        return self.lags.cost(extras=columns) + passes + 2 * self.kernel.cost()

    def corrects_autocorrelation(self) -> bool:
        return self.lags.corrects_autocorrelation()

    def steps(self) -> tuple[int, ...]:
        # The bandwidth only enters ρ², whose steps are smoothed out by the standardization.
        return ()

    def lag_span(self) -> int:
        return super().lag_span() + self.shifts.count - 1

    def scaled(self, factor: float) -> Options:
        return super().scaled(factor) | {
            "covariate_lags": round(self.shifts.lags * factor),
            "covariate_leads": round(self.shifts.leads * factor),
        }


class _WithTrend(Protocol):
    @property
    def trend(self) -> str: ...


def hansen_standardization(spec: _WithTrend, shape: Shape, rho_squared: Any) -> tuple[Any, Any]:
    return mixture_standardization(ADF, spec.trend, rho_squared)


def _check_covariates(spec: CadfSpec, outcome: Outcome, series: Series) -> list[Notice]:
    return check_covariates(series, TERMS[spec.trend])


CADF = Declaration(
    name="cadf",
    title="Covariate-augmented Dickey-Fuller",
    citation="Hansen (1995)",
    options=CadfSpec,
    statistic=Cadf.of,
    null=WalksWithCovariates(nuisance=Nuisance("rho_squared", (0.05, 0.3, 0.65, 1.0))),
    takes_covariates=True,
    # A table is needed at each value of the nuisance, so fewer lengths are affordable.
    grid=Grid(
        lengths=UsualLengths(longest=316),
        limit=Limit(
            lengths=(2000,), corrections=(*CORRECTIONS, "covariate_lags", "covariate_leads")
        ),
        reads=("adf",),
    ),
    standardization=hansen_standardization,
    checks=(_check_covariates,),
)
