"""The Lee-Strazicich minimum LM test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.grid import (
    NO_LAGS,
    Axes,
    Draws,
    Grid,
    Point,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, LagOptions, PeriodOption, RegressionOption
from unitroot.inference.runner import DeclarationWithFindings, Run
from unitroot.inference.tables.weights import linear
from unitroot.interrupt import checkpoint
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.score_breaks import search_score_breaks
from unitroot.kernels.vectors import partial_sums_from_zero
from unitroot.methods.breaks.dummies import BREAK_WORDS, break_columns
from unitroot.methods.breaks.lengths import SEARCHED
from unitroot.methods.breaks.rivals import warnings_despite_breaks
from unitroot.methods.breaks.sides import sides_of_break
from unitroot.parts.equation import Column, Equation, dickey_fuller, polynomial
from unitroot.parts.lags import LagRule, dickey_fuller_rows, lag_rule, schwert
from unitroot.parts.statistic import TERMS, Options, Part, Statistic

LevelOrBoth = TypeAliasType("LevelOrBoth", Literal["level", "both"])
FiniteInference = TypeAliasType("FiniteInference", Literal["finite_sample", "bootstrap", "auto"])

_PIECE_SECONDS = 0.1
# Two breaks are too dear to simulate on longer series.
_LENGTHS = {1: (*SEARCHED, 2203), 2: SEARCHED}


class LeeStrazicichSpec(PeriodOption, LagOptions, BootstrapOptions, RegressionOption):
    """A unit root against a trend with one or two unknown breaks (Lee and Strazicich 2003, 2013).

    Unlike `zivot-andrews`, it does not take a walk that jumps for a stationary series.
    `details.break_after` counts the observations before each break.
    """

    test: Literal["lee-strazicich"] = "lee-strazicich"
    inference: FiniteInference = "finite_sample"
    """Where the p-value comes from: this very procedure on series of this length
    (`finite_sample`), or a sieve wild `bootstrap` of the series. `auto` takes the one that the
    series' own diagnostics call for."""
    lag_method: fields.PlainLagMethodField = "aic"
    breaks: Annotated[int, Field(ge=1, le=2)] = 1
    """How many breaks are sought."""
    break_in: LevelOrBoth = "level"
    """What may change at a break: the `level`, or `both` the level and the slope."""
    trim: Annotated[float, Field(ge=0, le=0.45)] = 0.1
    """The share of the series at each end in which no break is sought."""


@dataclass(frozen=True)
class LeeStrazicich(Statistic):
    """The least t-ratio of φ, over dates b, in Δyₜ = φ·Sₜ₋₁ + Σβⱼ·uₜ₋ⱼ + δ′Dₜ + eₜ.

    D holds a constant and, for each break, 1(t = b + 1) and with slopes 1(t > b). u is the
    residual of Δy on D, and S its partial sums. The lags are chosen once, without the breaks.
    """

    lags: LagRule
    breaks: int
    slopes: bool
    trimmed: int

    @classmethod
    def of(cls, spec: LeeStrazicichSpec, shape: Shape) -> Self:
        nobs, breaks, slopes = shape.nobs, spec.breaks, spec.break_in == "both"
        trimmed = int(spec.trim * nobs)
        rows = dickey_fuller_rows(nobs, 1 + breaks * (1 + slopes))

        def dates(lags: int) -> int:
            first, last = max(trimmed, lags + slopes), nobs - max(trimmed, 1 + slopes)
            return last - first - (breaks - 1) * (2 + slopes)

        if dates(0) < 1:
            raise UnitRootError(
                "invalid_request",
                f"`trim` leaves no room for {breaks} breaks in {nobs} values. Lower it.",
                ("trim",),
            )
        lags = lag_rule(spec, shape, TERMS["ct"], lambda lags: min(rows(lags), dates(lags)))
        return cls(shape, TERMS["ct"], lags, breaks, slopes, trimmed)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        nobs, sums = self.shape.nobs, partial_sums_from_zero(ols_detrend(np.diff(sample.values), 1))
        lags, last = self.lags.choose(sums, 1), nobs - self.trimmed
        pieces = math.ceil(self._search_cost(lags).sum() / _PIECE_SECONDS)
        step = math.ceil((last - self.trimmed) / pieces)
        best = np.full((3, len(sums)), np.inf)
        for first in range(self.trimmed + 1, last + 1, step):
            checkpoint()
            dates = (first, min(first + step - 1, last), last)
            found = search_score_breaks(sums, lags, self.breaks, self.slopes, dates)
            best = np.where(np.isnan(found[0]) | (found[0] < best[0]), found, best)
        arrays = {"break_after": best[-self.breaks :].T}
        return Outcome({None: best[0]}, nobs - 1 - lags, lags, arrays=arrays)

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        changes, dummies = Column("y", sample.values[0]).changes(), list[Column]()
        for place, after in enumerate((outcome.arrays or {})["break_after"][0], 1):
            suffix = f"_{place}" if self.breaks > 1 else ""
            dummies += break_columns(self.shape.nobs, int(after), suffix)[: 1 + self.slopes]

        def sums(terms: list[Column]) -> Column:
            rows = len(changes.values)
            scores = Equation(changes, [], [], [*terms, *polynomial(1, rows)], rows).fit().residuals
            return Column("s", np.append(0, scores.cumsum()))

        fitted = replace(
            dickey_fuller(sums(dummies), outcome.lag_count(), 1, dummies), response=changes
        )
        return self.lags.scored(fitted, dickey_fuller(sums([]), self.lags.most, 1)).where(
            "y is the series as tested, and s is y less the broken trend that is fitted to its "
            f"changes. {BREAK_WORDS}"
        )

    def _search_cost(self, lags: Any) -> Any:
        fits = 32 + math.comb(self.shape.nobs - 2 * self.trimmed, self.breaks)
        each = np.where(lags > 0, 22 + 13 * lags + 0.7 * lags**2 + 0.04 * lags**3, 5)
        return fits * each * costs.NANOSECOND

    def cost(self) -> float:
        search = float(self._search_cost(self.lags.typical))
        return costs.passes(self.shape.nobs, 8) + self.lags.cost(fits=0) + search

    def cost_at_most(self) -> float:
        return self.cost() + float(self._search_cost(self.lags.most))

    def scaled(self, factor: float) -> Options:
        """A search from no lags keeps its options, and so finds the shipped tables."""
        is_default = self.lags.least == 0 and self.lags.most <= schwert(self.shape.nobs)
        return {} if is_default else self.lags.scaled(factor)


def _details(outcome: Outcome, series: Series) -> dict[str, Any]:
    """Each entry is a list, with an item for each break."""
    dates = [int(after) for after in (outcome.arrays or {})["break_after"][0]]
    sides = [sides_of_break(series, after) for after in dates]
    return {"break_after": dates} | {name: [side[name] for side in sides] for name in sides[0]}


def _findings(run: Run) -> dict[str, Any]:
    return {"warnings": warnings_despite_breaks(run, run.fields["details"]["break_after"])}


def _points() -> Iterator[Point]:
    for model, options in product(_MODELS, ({}, NO_LAGS)):
        for nobs in _LENGTHS[model["breaks"]]:
            yield Point(model | options, Shape(nobs))


def _around(spec: LeeStrazicichSpec, shape: Shape) -> list[Point]:
    """A search over dates nears its limit slowly, so the weights are linear in ln T."""
    lengths = linear(_LENGTHS[spec.breaks], shape.nobs, math.log)
    return [Point({}, shape.at(nobs), weight) for nobs, weight in lengths]


_MODELS: list[Options] = [
    {"breaks": breaks, "break_in": kind} for breaks, kind in product((1, 2), ("level", "both"))
]

LEE_STRAZICICH = DeclarationWithFindings(
    name="lee-strazicich",
    title="Lee-Strazicich",
    citation="Lee and Strazicich (2003, 2013)",
    options=LeeStrazicichSpec,
    statistic=LeeStrazicich.of,
    null=RandomWalks(),
    grid=Grid(
        models=_MODELS,
        lengths=Axes(_points, _around),
        draws=Draws(shipped=30_000, seconds=3.0, fewest=2000),
    ),
    details=_details,
    findings=_findings,
)
