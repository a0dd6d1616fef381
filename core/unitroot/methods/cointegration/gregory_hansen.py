"""The Gregory-Hansen test."""

from dataclasses import dataclass
from math import inf
from typing import Literal, Self

import numpy as np
from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.group import Group
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.grid import Grid, Lengths, Limit, Runs
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.groups import GroupDeclaration
from unitroot.inference.options import LagOptions, RegressionOption
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.shift_search import search_shift
from unitroot.kernels.shifted_spreads import regress_with_shift
from unitroot.kernels.spreads import regress_first
from unitroot.methods.breaks.sides import sides_of_break
from unitroot.methods.cointegration import family
from unitroot.methods.cointegration.family import by_id, vectors_of
from unitroot.methods.cointegration.options import CointegrationSpec
from unitroot.methods.cointegration.runner import (
    CointegrationRunner,
    Relation,
    unless_twice_integrated,
)
from unitroot.methods.cointegration.spread import in_callers_units
from unitroot.methods.cointegration.stationary_members import no_relation_but
from unitroot.methods.cointegration.tables import DRAWS, LIMIT_LENGTHS, CointegrationSimulation
from unitroot.models import Notice
from unitroot.parts.equation import Column, Equation
from unitroot.parts.lags import LagRule, dickey_fuller_rows, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic
from unitroot.results.group import CointegrationResult

ShiftIn = TypeAliasType("ShiftIn", Literal["level", "weights"])

_EARLIEST, _LATEST = 0.15, 0.85
# A change this many times the median one is a jump.
_JUMP = 5.0
# With a p-value above this, a statistic would not reject even if its date had been known.
_UNCONVINCING = 0.25
# Series that explain less than this share of the first have no part in its being stationary.
_LITTLE = 0.2
_COINTEGRATED = "The series are cointegrated, in a relation that may shift once."


class GregoryHansenSpec(CointegrationSpec, LagOptions, RegressionOption):
    """Cointegration in a relation that may shift once, at an unknown date (Gregory and Hansen
    1996).

    Runs the Engle-Granger test with a shift at each date in the middle 70% of the series, and
    takes the least statistic. `details` has the date.
    """

    test: Literal["gregory-hansen"] = "gregory-hansen"
    inference: fields.TableInferenceField = "finite_sample"
    trend: fields.TrendField = "c"
    break_in: ShiftIn = "level"
    """What may change at the break: the `level` of the spread, or its `weights` too (only with
    `trend: c`)."""

    @model_validator(mode="after")
    def _refuse_a_model_that_the_paper_lacks(self) -> Self:
        if self.break_in == "weights" and self.trend == "ct":
            raise UnitRootError(
                "invalid_request",
                "`break_in: weights` goes with `trend: c` alone. With a trend, set `break_in` to "
                "`level`.",
                ("break_in",),
            )
        return self


def break_dates(nobs: int) -> tuple[int, int]:
    """The first and last counts of observations before the break."""
    return round(_EARLIEST * nobs), round(_LATEST * nobs)


@dataclass(frozen=True)
class GregoryHansen(Statistic):
    """The least Engle-Granger t-ratio over dates b from 0.15T to 0.85T, where the regression adds
    D = 1(t > b), and for `weights` D times each other series. Each date has its own lag search."""

    lags: LagRule
    shifting: int
    """How many coefficients change at the date."""

    @classmethod
    def of(cls, spec: GregoryHansenSpec, shape: Shape) -> Self:
        terms, shifting = TERMS[spec.trend], shape.members if spec.break_in == "weights" else 1
        # The shortest stretch on either side of a date must hold the coefficients that change.
        needed = max(shape.members + shifting + terms + 4, int((shifting - 0.5) / _EARLIEST) + 1)
        family.refuse_fewer_than(needed, shape)
        rows = dickey_fuller_rows(shape.nobs, terms + shifting)
        return cls(shape, terms, lag_rule(spec, shape, 0, rows), shifting)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        block, dates = sample.values, break_dates(self.shape.nobs)
        best = search_shift(block, self.terms, self.shifting, dates, self.lags.search)
        return self.at_dates(block, best)

    def at_dates(self, block: Floats, dates: Integers) -> Outcome:
        """The test with the shift at one date a row, fitted from the data."""
        spread, vectors, shifts = regress_with_shift(block, self.terms, self.shifting, dates)
        fit = self.lags.regress(spread, 0)
        outcome = fit.outcome({None: fit.tau})
        outcome.arrays = {"dates": dates, "vectors": vectors, "shifts": shifts, "spreads": spread}
        return outcome

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        assert outcome.arrays is not None
        spread, date = Column("u", outcome.arrays["spreads"][0]), outcome.arrays["dates"].item()
        return self.lags.equation(spread, outcome.lag_count(), 0).where(
            "u is the residual of the first series on the others and the deterministic terms, "
            f"with a shift after {date:,} observations."
        )

    def cost(self) -> float:
        (nobs, _, members), lags = self.shape, self.lags.most
        a_date = 60 + 10 * members + (25 + members) * lags + 0.7 * lags**2 + 0.02 * lags**3
        a_date += (self.shifting - 1) * members * (20 + 0.5 * lags)
        refit = (1 + self.shifting) * family.spread_cost(self.shape) + self.lags.cost()
        return costs.passes(nobs, 0.7 * a_date) + refit


def _jump_beside(spread: Floats, date: int) -> int | None:
    """The date of a jump that a shift at `date` only undoes, leaving a spike or a plateau."""
    changes = np.diff(spread)
    size, bar = abs(changes[date - 1]), _JUMP * np.median(np.abs(changes))
    against = -np.sign(changes[date - 1]) * changes
    return int(against.argmax()) + 1 if size > bar and against.max() > max(bar, size / 2) else None


class ShiftRunner(CointegrationRunner):
    """The least statistic nearly always lies a step or two from a clear jump, since the spike that
    this leaves looks stationary. The relation is then fitted with its shift at the jump."""

    def run(self, group: Group) -> CointegrationResult:
        outcome, reference = self.judged(group)
        values, null = self.values_of(group), reference.nulls[None]
        fit = self._at_the_jump(values, outcome)
        assert outcome.arrays is not None
        assert fit.arrays is not None
        date, vectors, shift = fit.arrays["dates"].item(), vectors_of(fit)[0], fit.arrays["shifts"]
        total = vectors[0] @ values
        total[:date] = vectors[1] @ values[:, :date] + shift
        fields = self.relation_fields(group, outcome, reference, Relation(vectors[:1], total))
        fields["details"] |= {
            "break_after": outcome.arrays["dates"].item(),
            **sides_of_break(group.members[0], date),
            "shift": in_callers_units(group, shift).item(),
            "weights_before_break": by_id(group, vectors)[1],
        }
        if fields["reject"]:
            words = unless_twice_integrated(fields, _COINTEGRATED)
            if fit is not outcome and null.p_value(fit.statistics[None].item()) > _UNCONVINCING:
                fields["warnings"] += (_misplaced(group, date),)
                words = "That need not be a relation among the series: it rests on one jump."
            elif self._share_of_the_others(values, fit.arrays["spreads"][0], date) < _LITTLE:
                words = no_relation_but(group.ids[0], "but for a shift")
            fields["conclusion"] += f" {words}"
        return CointegrationResult.model_validate(fields).with_null(null)

    def _share_of_the_others(self, values: Floats, spread: Floats, date: int) -> float:
        """How much they explain of what the terms and a step leave of the first series."""
        step = np.arange(values.shape[1]) >= date
        alone = regress_first(np.array([[values[0], step]]), self.procedure.statistic.terms)[0][0]
        return float(1 - (spread @ spread) / (alone @ alone))

    @np.errstate(all="ignore")
    def _at_the_jump(self, values: Floats, outcome: Outcome) -> Outcome:
        statistic = self.procedure.statistic
        assert isinstance(statistic, GregoryHansen)
        assert outcome.arrays is not None
        jump = _jump_beside(outcome.arrays["spreads"][0], outcome.arrays["dates"].item())
        if jump is None:
            return outcome
        fit = statistic.at_dates(values[np.newaxis], np.array([jump]))
        return fit if np.isfinite(fit.statistics[None].item()) else outcome


def _misplaced(group: Group, date: int) -> Notice:
    return Notice(
        code="misplaced_break",
        message=f"The spread jumps after {group.members[0].listed(np.array([date - 1]))}, and the "
        "test rejects only by putting the break beside that, where the jump passes for a spike. "
        "Test the stretches before and after it, each with `engle-granger`.",
    )


def _runs(spec: GregoryHansenSpec, shape: Shape) -> Lengths:
    """The null jumps where the default search may try another lag, and for `weights` also where
    the shortest stretch gains a value, until that is well above the count of weights."""
    runs = ((20, 24), (25, 29), (30, 34), (35, 44, 55), (55, 130, 400, inf))
    return runs[-1:] if spec.break_in == "weights" and shape.members > 2 else runs


def _replications(procedure: Procedure) -> int:
    nobs, _, members = procedure.shape
    return 60_000 if members == 2 or nobs < 100 else 25_000


_GRID = Grid(
    models=[{"trend": "c"}, {"trend": "ct"}, {"break_in": "weights"}],
    variants=({},),
    lengths=Runs(_runs, range(2, 6)),
    # A least value over dates and lags nears its limit slowly: fitted from 50 to 3,200 values.
    limit=Limit(lengths=LIMIT_LENGTHS, rate=0.4),
    draws=DRAWS,
    simulation=CointegrationSimulation(replications=_replications, t_ratios=(None,)),
)

GREGORY_HANSEN = GroupDeclaration(
    name="gregory-hansen",
    title="Gregory-Hansen",
    citation="Gregory and Hansen (1996)",
    family="cointegration",
    options=GregoryHansenSpec,
    statistic=GregoryHansen.of,
    null=IndependentSeries(),
    null_hypothesis="no_cointegration",
    conclusion=family.no_cointegration,
    requires=family.REQUIREMENTS,
    runner=ShiftRunner,
    result=CointegrationResult,
    grid=_GRID,
)
