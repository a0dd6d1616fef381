"""The Leybourne-McCabe test of stationarity."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.diagnostics import features_of
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import UPPER_POSITIVE, Declaration
from unitroot.inference.grid import (
    NO_LAGS,
    Draws,
    Grid,
    UsualLengths,
)
from unitroot.inference.nulls import WhiteNoise
from unitroot.inference.options import PeriodOption
from unitroot.kernels.arma import fit_by_likelihood, fit_in_two_stages, theta_grid
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import partial_sum_area, sum_of_squares
from unitroot.methods.univariate.kpss import KPSS
from unitroot.models import Notice
from unitroot.parts.lags import FixedLags, LagRule, dickey_fuller_rows, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic

Estimator = TypeAliasType("Estimator", Literal["ml", "two_stage"])

# The likelihood takes a time that grows with the fourth power of the lags.
_MOST_LAGS_BY_LIKELIHOOD = 24
# Above this first autocorrelation, each estimator rejects a stationary series too often.
_PERSISTENT_ROOT = {"ml": 0.5, "two_stage": 0.3}

_PERSISTENT = Notice(
    code="persistent_series",
    message="The series is persistent, and this test then rejects far too often even when it is "
    "stationary: with 100 values and a root of 0.8, a 5% test rejects about 15% of the time by "
    "`ml` and 57% by `two_stage`. Ask a unit root test such as `dfgls` too, or the analysis.",
)


class LeybourneMccabeSpec(PeriodOption):
    """Tests the null of stationarity around an autoregression (Leybourne and McCabe 1994).

    Like `kpss`, but it filters the autocorrelation out with an ARMA model of the changes.
    """

    test: Literal["leybourne-mccabe"] = "leybourne-mccabe"
    inference: fields.TableInferenceField = "finite_sample"
    trend: fields.TrendField = "c"
    lags: Annotated[fields.Count, Field(description="The order of the autoregression.")] = 1
    estimator: Estimator = "ml"
    """How the model is fitted: by exact maximum likelihood (`ml`), or by two regressions
    (`two_stage`), which rejects a persistent stationary series far more often."""

    def unused(self) -> dict[str, str]:
        return super().unused() | ({} if self.lags else {"estimator": "when `lags` is 0"})


@dataclass(frozen=True)
class LeybourneMccabe(Statistic):
    """KPSS at bandwidth 0 of yₜ − Σφᵢ·yₜ₋ᵢ, with φ from an ARMA(k, 1) for Δy."""

    lags: LagRule
    estimator: str

    @classmethod
    def of(cls, spec: LeybourneMccabeSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        lags = lag_rule(FixedLags(spec.lags), shape, terms, dickey_fuller_rows(shape.nobs, terms))
        if spec.estimator == "ml" and spec.lags > _MOST_LAGS_BY_LIKELIHOOD:
            raise UnitRootError(
                "too_many_lags",
                f"`lags` is {spec.lags}, but at most {_MOST_LAGS_BY_LIKELIHOOD} lags fit the "
                "likelihood. Use fewer, or set `estimator` to `two_stage`.",
                ("lags",),
            )
        return cls(shape, terms, lags, spec.estimator)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def _coefficients(self, ols: Floats) -> Floats:
        lags, changes, has_mean = self.lags.most, np.diff(ols), self.terms == TERMS["ct"]
        if lags == 0:
            return np.empty((len(ols), 0))
        if self.estimator == "ml":
            fitted = fit_by_likelihood(changes, lags, has_mean, theta_grid(changes.shape[1]))
        else:
            fitted = fit_in_two_stages(changes, lags, has_mean)
        # A series that its own past fits exactly has no greatest likelihood.
        is_random = np.isfinite(self.lags.regress(ols, self.terms).tau)
        return np.where(is_random[:, np.newaxis], fitted[:, :lags], np.nan)

    def compute(self, sample: Sample) -> Outcome:
        ols, lags = ols_detrend(sample.values, self.terms), self.lags.most
        coefficients, filtered = self._coefficients(ols), ols[:, lags:].copy()
        count = self.shape.nobs - lags
        for lag in range(1, lags + 1):
            filtered -= coefficients[:, lag - 1 : lag] * ols[:, lags - lag : -lag]
        residuals = ols_detrend(filtered, self.terms)
        statistic = partial_sum_area(residuals, sum_of_squares(residuals) / count)
        details = {"ar_sum": coefficients.sum(axis=1)}
        return Outcome({None: statistic}, count, np.full(len(ols), lags), None, details)

    def cost(self) -> float:
        nobs, lags = self.shape.nobs, self.lags.most
        filtering = costs.passes(nobs, 4 + lags) + self.lags.cost()
        if lags == 0 or self.estimator == "two_stage":
            return filtering + costs.passes(nobs, lags * (50 + 2 * lags))
        thetas, sweeps = 22 + 2.5 * math.log(nobs), 1 if lags == 1 else 2 * lags
        maximising = sweeps * lags * (200 + 6 * (lags + 1) ** 2) * costs.NANOSECOND
        return filtering + thetas * (costs.passes(nobs, 1.8 + 0.3 * lags) + maximising)


def _persistence(spec: LeybourneMccabeSpec, outcome: Outcome, series: Series) -> list[Notice]:
    bar = _PERSISTENT_ROOT[spec.estimator] if spec.lags else min(_PERSISTENT_ROOT.values())
    return [_PERSISTENT] if features_of(series, TERMS[spec.trend]).root > bar else []


LEYBOURNE_MCCABE = Declaration(
    name="leybourne-mccabe",
    title="Leybourne-McCabe",
    citation="Leybourne and McCabe (1994)",
    options=LeybourneMccabeSpec,
    statistic=LeybourneMccabe.of,
    null=WhiteNoise(),
    hypothesis="stationary",
    forms={None: UPPER_POSITIVE},
    grid=Grid(
        variants=({}, NO_LAGS, {"estimator": "two_stage"}),
        lengths=UsualLengths(longest=506),
        draws=Draws(shipped=40_000, seconds=3.0, fewest=4000),
    ),
    shares_limit_with=KPSS,
    checks=(_persistence,),
    never_warns_of=("persistent_series",),
)
