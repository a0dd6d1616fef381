"""The Zivot-Andrews test."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.inference.declaration import Declaration, plain_details
from unitroot.inference.grid import (
    Grid,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, LagOptions, PeriodOption, RegressionOption
from unitroot.kernels.break_search import search_break
from unitroot.kernels.detrending import ols_detrend
from unitroot.methods.breaks.dummies import BREAK_WORDS, break_columns
from unitroot.methods.breaks.sides import sides_of_break
from unitroot.parts.equation import Column, Equation, dickey_fuller
from unitroot.parts.lags import LagRule, dickey_fuller_rows, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic

BreakIn = TypeAliasType("BreakIn", Literal["level", "trend", "both"])

# On longer series, one date more or less at each end no longer moves the distribution.
_TRIM_MATTERS_UP_TO = 185


class ZivotAndrewsSpec(PeriodOption, LagOptions, BootstrapOptions, RegressionOption):
    """A unit root against a trend that breaks once, at an unknown date (Zivot and Andrews 1992).

    `details` names the last observation before the break and the first after it.
    """

    test: Literal["zivot-andrews"] = "zivot-andrews"
    break_in: BreakIn = "level"
    """What may change at the break: the `level`, the slope (`trend`) or `both`."""
    trim: Annotated[float, Field(ge=0, le=0.45)] = 0.15
    """The share of the series at each end in which no break is sought."""


@dataclass(frozen=True)
class ZivotAndrews(Statistic):
    """The least t-ratio of γ, over dates b, in the ADF regression with a trend and 1(t > b),
    (t − b)₊ or both. The lags are chosen once, without the break."""

    lags: LagRule
    break_in: str
    trim: float

    @classmethod
    def of(cls, spec: ZivotAndrewsSpec, shape: Shape) -> Self:
        terms, dummies = TERMS["ct"], 2 if spec.break_in == "both" else 1
        lags = lag_rule(spec, shape, terms, dickey_fuller_rows(shape.nobs, terms + dummies))
        return cls(shape, terms, lags, spec.break_in, spec.trim)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        nobs, ols = self.shape.nobs, ols_detrend(sample.values, self.terms)
        lags = self.lags.choose(ols, self.terms)
        trimmed, shift = int(self.trim * nobs), int(self.break_in == "trend")
        dates = (trimmed + 1 - shift, nobs - trimmed - shift)
        dummies = (self.break_in != "trend", self.break_in != "level")
        tau, gamma, before = search_break(ols, lags, dates, dummies)
        details = {"rho": 1 + gamma, "before": before}
        return Outcome({None: tau}, nobs - 1 - lags, lags, None, details)

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        _, step, ramp = break_columns(self.shape.nobs, int(outcome.details["before"].item()))
        dummies = {"level": [step], "trend": [ramp], "both": [step, ramp]}[self.break_in]
        levels = Column("y", sample.values[0])
        fitted = dickey_fuller(levels, outcome.lag_count(), self.terms, dummies)
        return self.lags.scored(fitted, dickey_fuller(levels, self.lags.most, self.terms)).where(
            f"y is the series as tested. {BREAK_WORDS}"
        )

    def cost(self) -> float:
        nobs, lags = self.shape.nobs, self.lags.typical
        search = costs.passes(nobs, 13 + 5 * lags + 0.15 * lags**2)
        return costs.passes(nobs, 1.5) + self.lags.cost() + search

    def steps(self) -> tuple[int, ...]:
        return (int(self.trim * min(self.shape.nobs, _TRIM_MATTERS_UP_TO)),)


def _details(outcome: Outcome, series: Series) -> dict[str, Any]:
    details = plain_details(outcome, series)
    after = int(details.pop("before"))
    return details | sides_of_break(series, after)


ZIVOT_ANDREWS = Declaration(
    name="zivot-andrews",
    title="Zivot-Andrews",
    citation="Zivot and Andrews (1992)",
    options=ZivotAndrewsSpec,
    statistic=ZivotAndrews.of,
    null=RandomWalks(),
    grid=Grid(models=[{"break_in": kind} for kind in ZivotAndrewsSpec.choices("break_in")]),
    details=_details,
)
