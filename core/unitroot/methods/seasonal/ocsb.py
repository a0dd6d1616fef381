"""The OCSB test of whether a series needs a seasonal difference."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration, decision
from unitroot.inference.grid import (
    NO_LAGS,
)
from unitroot.inference.options import LagOptions, RegressionOption
from unitroot.kernels.seasonal_differences import seasonal_difference_test
from unitroot.methods.seasonal import checks, seasons
from unitroot.methods.seasonal.grid import SeasonalLengths
from unitroot.methods.seasonal.nulls import SeasonalWalks
from unitroot.models import Notice
from unitroot.parts.equation import Column, Equation
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic

_USUAL_MOST_LAGS = 3
# With fewer, any search takes lags by chance.
_ROWS_TO_JUDGE_LAGS = 25
_DEFINITION = (
    "w is the change in the seasonal difference. z1 is the change in the series and z2 its "
    "seasonal difference, each filtered by the autoregression of w."
)


class OcsbSpec(seasons.SeasonalSpec, LagOptions, RegressionOption):
    """Tests whether a series needs a seasonal difference (Osborn, Chui, Smith and Birchenhall
    1988), in the form that R's forecast package gives it.

    It has no seasonal dummies, so a strong fixed pattern also passes for a seasonal unit root.
    """

    test: Literal["ocsb"] = "ocsb"
    lag_method: fields.PlainLagMethodField = "aic"
    max_lags: fields.Count | None = None
    """The most lags that the search tries. Absent: 3, or as many as fit."""


@dataclass(frozen=True)
class Ocsb(Statistic):
    """The t-ratio of λ(L)Δyₜ₋ₛ, when w = ΔΔₛy is regressed on it, λ(L)Δₛyₜ₋₁ and k lags of w.

    λ(L) = 1 − Σλᵢ·Lⁱ comes from the regression of w on those lags alone.
    """

    period: int
    lags: LagRule

    @classmethod
    def of(cls, spec: OcsbSpec, shape: Shape) -> Self:
        period, terms = seasons.checked_period(spec, shape), TERMS["c"]

        def spare_rows(lags: int) -> int:
            return (shape.nobs - period - 1 - lags) - (lags + 2)

        return cls(shape, terms, period, lag_rule(spec, shape, terms, spare_rows, _USUAL_MOST_LAGS))

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        statistics, lags = seasonal_difference_test(sample.values, self.period, self.lags.search)
        return Outcome({None: statistics}, self.shape.nobs - self.period - 1 - lags, lags)

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        y, period, rule = sample.values[0], self.period, self.lags
        seasonal = y[period:] - y[:-period]
        w = Column("w", np.diff(seasonal))

        def at(lags: int, skip: int) -> Equation:
            rows, past = len(w.values) - skip, w.lags(lags)
            slopes = Equation(w, [], past, [], rows).fit().estimates if lags else np.empty(0)
            weights = np.append(1, -slopes)
            tested = Column("z1", np.convolve(np.diff(y), weights, "valid")).lag(period)
            other = Column("z2", np.convolve(seasonal, weights, "valid")).lag(1)
            return Equation(w, [tested], past, [other], rows, _DEFINITION, period)

        fitted = at(outcome.lag_count(), outcome.lag_count())
        if rule.method is None:
            return fitted
        # The filter differs at each count of lags, so no fit serves for another.
        criteria: dict[int, float] = {}
        for lags in range(rule.least, rule.most + 1):
            criteria |= at(lags, rule.most).scores(rule.method, lags)
        return replace(fitted, criterion=rule.method, criteria=criteria)

    def shortest_stand_in(self) -> int:
        return seasons.CYCLES_OF_A_STAND_IN * self.period

    def cost(self) -> float:
        nobs, lags = self.shape.nobs, self.lags
        # The filter differs at each count of lags, so no fit serves for another.
        searched = range(lags.least, lags.most + 1) if lags.least < lags.most else ()
        fits = sum(costs.regression(nobs, count, extras=1) for count in (*searched, lags.typical))
        return costs.passes(nobs, 1) + fits

    def notices(self, outcome: Outcome, series: Series) -> list[Notice]:
        if self.shape.nobs < self.period + _ROWS_TO_JUDGE_LAGS:
            return []
        return checks.too_few_lags(
            self.lags, outcome, lambda lags: replace(self, lags=lags).compute(series.sample)
        )


def _conclusion(spec: OcsbSpec, reject: bool) -> str:
    return decision("The need for a seasonal difference", reject, spec.level)


OCSB = Declaration(
    name="ocsb",
    title="Osborn-Chui-Smith-Birchenhall",
    citation="Osborn, Chui, Smith and Birchenhall (1988)",
    options=OcsbSpec,
    statistic=Ocsb.of,
    null=lambda spec: SeasonalWalks(period=spec.seasons, steps_wander=True),
    grid=SeasonalLengths(
        OcsbSpec, Ocsb.of, uncorrected=NO_LAGS, every_length_for=12, steps_matter_for=12
    ).grid(),
    checks=(checks.few_cycles, checks.seasonal_errors),
    needs_period=True,
    never_warns_of=checks.NOT_FOR_SEASONS,
    conclusion=_conclusion,
)
