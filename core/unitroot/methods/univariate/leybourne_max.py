"""Leybourne's MAX test."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import (
    Grid,
    without_lags,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import (
    BootstrapOptions,
    DetrendedLagOptions,
    PeriodOption,
    RegressionOption,
)
from unitroot.kernels.detrending import ols_detrend
from unitroot.parts.detrending import Detrender, detrender
from unitroot.parts.equation import Column, Equation, dickey_fuller
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import TERMS, Part, Statistic


class LeybourneMaxSpec(PeriodOption, DetrendedLagOptions, BootstrapOptions, RegressionOption):
    """The larger Dickey-Fuller t-ratio of the series and of its reverse (Leybourne 1995)."""

    test: Literal["leybourne-max"] = "leybourne-max"
    cbar: fields.CbarField = None
    trend: fields.TrendField = "c"
    detrending: fields.DetrendingField = "ols"


@dataclass(frozen=True)
class LeybourneMax(Statistic):
    """max(τ(y₁…y_T), τ(y_T…y₁)), with the lags of the forward regression in both."""

    detrender: Detrender
    lags: LagRule

    @classmethod
    def of(cls, spec: LeybourneMaxSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        detrending = detrender(spec.detrending, spec.cbar, shape, terms)
        # The plain test chooses on its own forward regression, deterministic terms included.
        searched = spec.lag_detrending or ("own" if spec.detrending == "ols" else "ols")
        return cls(shape, terms, detrending, lag_rule(spec, shape, terms).searching(searched))

    def parts(self) -> tuple[Part, ...]:
        return self.lags, self.detrender

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        detrended = self.detrender.apply(ols)
        terms = self.terms if self.detrender.method == "ols" else 0
        lags = self.lags.choose_detrended(ols, detrended, terms)
        forward = Regression(detrended, terms, lags)
        reverse = Regression(detrended[:, ::-1].copy(), terms, lags)
        larger = np.maximum(forward.tau, reverse.tau)
        return forward.outcome({None: larger}, forward_tau=forward.tau, reverse_tau=reverse.tau)

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        """That of the direction which gave the statistic."""
        ols = ols_detrend(sample.values, self.terms)
        is_plain = self.detrender.method == "ols"
        own, terms = (sample.values, self.terms) if is_plain else (self.detrender.apply(ols), 0)
        searched, searched_terms = self.lags.searched(ols, own, terms)
        is_reversed = outcome.details["reverse_tau"].item() > outcome.details["forward_tau"].item()
        levels = Column("y", own[0, ::-1] if is_reversed else own[0])
        fitted = dickey_fuller(levels, outcome.lag_count(), terms)
        widest = dickey_fuller(Column("y", searched[0]), self.lags.most, searched_terms)
        return self.lags.scored(fitted, widest).where(
            f"y is {'the series as tested' if is_plain else self.detrender.described()}, read "
            f"{'backwards' if is_reversed else 'forwards'}, which gives the larger t-ratio."
        )

    def cost(self) -> float:
        reversal = costs.passes(self.shape.nobs, 0.7)
        return self.detrender.cost() + reversal + self.lags.cost(fits=2)


LEYBOURNE_MAX = Declaration(
    name="leybourne-max",
    title="Leybourne MAX",
    citation="Leybourne (1995)",
    options=LeybourneMaxSpec,
    statistic=LeybourneMax.of,
    null=RandomWalks(),
    grid=Grid(variants=({}, *without_lags(LeybourneMaxSpec, "detrending"))),
    minds_far_start=True,
)
