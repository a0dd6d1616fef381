"""The weighted symmetric test."""

from dataclasses import dataclass
from typing import Literal, Self

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import (
    Grid,
    without_lags,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, DetrendedLagOptions, PeriodOption
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.weighted_symmetric import weighted_symmetric_fit
from unitroot.parts.detrending import Detrender, detrender
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic


class WeightedSymmetricSpec(PeriodOption, DetrendedLagOptions, BootstrapOptions):
    """Fits the series forwards and backwards at once (Pantula, Gonzalez-Farias and Fuller 1994).

    Close to the power envelope when the series is stationary from its start.
    """

    test: Literal["weighted-symmetric"] = "weighted-symmetric"
    cbar: fields.CbarField = None
    trend: fields.TrendField = "c"
    detrending: fields.DetrendingField = "ols"


@dataclass(frozen=True)
class WeightedSymmetric(Statistic):
    """The t-ratio of γ in one fit to the ADF rows of ỹ, weighted by wₜ = (t − k − 1)/(T − 2k),
    and to those of its reverse, weighted by 1 − wₜ₊₁."""

    detrender: Detrender
    lags: LagRule

    @classmethod
    def of(cls, spec: WeightedSymmetricSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        detrending = detrender(spec.detrending, spec.cbar, shape, terms)
        lags = lag_rule(spec, shape, terms).searching(spec.lag_detrending or "ols")
        return cls(shape, terms, detrending, lags)

    def parts(self) -> tuple[Part, ...]:
        return self.lags, self.detrender

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        detrended = self.detrender.apply(ols)
        lags = self.lags.choose_detrended(ols, detrended)
        tau, gamma = weighted_symmetric_fit(detrended, self.terms, lags)
        return Outcome({None: tau}, self.shape.nobs - 1 - lags, lags, None, {"rho": 1 + gamma})

    def cost(self) -> float:
        columns = self.lags.typical + 2
        weighted_fit = costs.passes(self.shape.nobs + 100, 1 + 0.3 * columns + 0.15 * columns**2)
        return self.detrender.cost() + self.lags.cost(fits=0) + weighted_fit


WEIGHTED_SYMMETRIC = Declaration(
    name="weighted-symmetric",
    title="Weighted symmetric",
    citation="Pantula, Gonzalez-Farias and Fuller (1994)",
    options=WeightedSymmetricSpec,
    statistic=WeightedSymmetric.of,
    null=RandomWalks(),
    grid=Grid(
        variants=(
            {},
            *without_lags(WeightedSymmetricSpec, "detrending"),
            # The analysis runs these two.
            {"lag_method": "bic"},
            {"lag_method": "mbic"},
        )
    ),
    minds_far_start=True,
)
