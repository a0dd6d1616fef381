"""Which tables answer for a cointegration test, and which of them are shipped."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

from unitroot.data.sample import Form, Shape
from unitroot.inference.declaration import CORRECTIONS, Declaration
from unitroot.inference.distributions import Tabulated
from unitroot.inference.plan import OwnTables, Plan
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats
from unitroot.methods.cointegration.far_tail import GammaTailed
from unitroot.methods.cointegration.interpolation import (
    Interpolated,
    Segments,
    Table,
    Weighted,
    lagrange,
    lengths_around,
    times,
)
from unitroot.models import Notice
from unitroot.parts.statistic import Options

SHIPPED_MEMBERS = range(2, 7)
# The limit is extrapolated in 1/T from these, which is cheaper and closer than one long series.
_LIMIT_LENGTHS = (200, 800)
_SHORTER_LENGTHS = (2000, 1000, 500, 350, 250, 170, 120, 80)
# The estimated seconds that one request may wait for all its tables.
_BUDGET = 2.0
_MOST_DRAWS = 50_000
# With these, a 5% test has a size within 0.3 of a percentage point, 19 times in 20.
_ENOUGH_DRAWS = 20_000
_FEWEST_DRAWS = 2000
_ENDLESS = 10**9


class CointegrationTables(OwnTables):
    """The defaults interpolate between shipped lengths. Other options are simulated: at their own
    length if there is time, or else at a shorter one, to interpolate between it and the limit."""

    uncorrected: ClassVar[Options]
    """The options that turn off the corrections for autocorrelation."""

    @abstractmethod
    def segments(self, procedure: Procedure) -> Segments:
        """The shipped lengths."""

    @abstractmethod
    def replications(self, procedure: Procedure) -> int:
        """The draws behind a shipped table."""

    def models(self, test: Declaration[Any], members: int) -> list[Options]:
        return [{"trend": trend} for trend in test.options.choices("trend")]

    def at_length(self, procedure: Procedure, nobs: int) -> Weighted:
        """What stands for the default procedure at one of the shipped lengths."""
        there = resized(procedure, nobs)
        return [(Table(there, self.replications(there)), 1.0)]

    def at_the_limit(self, procedure: Procedure, nobs: int) -> Procedure:
        """The simplest procedure with the same limit, at this length."""
        return resized(procedure, nobs, **dict.fromkeys(CORRECTIONS) | self.uncorrected)

    def limit_replications(self, simplest: Procedure) -> int:
        return self.replications(simplest)

    def is_t_ratio(self, form: Form) -> bool:
        return False

    def tail_power(self, procedure: Procedure) -> float:
        """The `power` of `GammaTailed`."""
        return 1.0

    def distribution(
        self, procedure: Procedure, form: Form, quantiles: Floats, replications: int
    ) -> Tabulated:
        freedom = None
        if self.is_t_ratio(form) and procedure.method == "finite_sample":
            spent = procedure.shape.members + 1 + 2 * (procedure.spec.get("lags") or 0)
            freedom = max(procedure.shape.nobs - spent, 2)
        elif self.is_t_ratio(form):
            freedom = _ENDLESS
        power = self.tail_power(procedure) if procedure.method == "finite_sample" else 1.0
        return GammaTailed(quantiles, replications, procedure.rejects(form).tail, freedom, power)

    def nulls_per_request(self, procedure: Procedure) -> int:
        return 1

    def span(self, procedure: Procedure) -> int:
        """About how many observations the regressors that the caller asked for use up."""
        asked = (procedure.spec.get(name) or 0 for name in ("lags", "min_lags", "max_lags"))
        return procedure.shape.members + max(asked)

    def shipped(self, test: Declaration[Any]) -> Iterator[Table]:
        for members in SHIPPED_MEMBERS:
            for model in self.models(test, members):
                procedure = Procedure(test, test.options.parse(model), Shape(100, 0, members))
                for nobs in (nobs for run in self.segments(procedure) for nobs in run):
                    here = procedure if nobs == math.inf else resized(procedure, int(nobs))
                    yield from (table for table, _ in self._shipped_at(here, nobs))

    def _shipped_at(self, procedure: Procedure, nobs: float) -> Weighted:
        if nobs == math.inf:
            return self._limit(procedure, 0)
        return self.at_length(procedure, int(nobs))

    def _limit(self, procedure: Procedure, draws: int) -> Weighted:
        """`draws` is for a limit that is not shipped."""
        weights = lagrange([1 / nobs for nobs in _LIMIT_LENGTHS], 0.0)
        simplest = [self.at_the_limit(procedure, nobs) for nobs in _LIMIT_LENGTHS]
        if simplest[0].shape.members <= SHIPPED_MEMBERS[-1]:
            draws = self.limit_replications(simplest[0])
        return [(Table(one, draws), weight) for one, weight in zip(simplest, weights, strict=True)]

    def _default(self, procedure: Procedure) -> Weighted:
        usual = procedure.moved(procedure.shape, **_known(procedure, dict.fromkeys(CORRECTIONS)))
        if procedure.shape.members not in SHIPPED_MEMBERS or not usual:
            return []
        if usual.options != procedure.options:
            return []
        around = lengths_around(self.segments(usual), usual.shape.nobs)
        return [
            one for nobs, share in around for one in times(self._shipped_at(usual, nobs), share)
        ]

    def shortened(self, procedure: Procedure, nobs: int) -> Procedure | None:
        """The same lags or bandwidth on a shorter series."""
        return procedure.moved(procedure.shape.at(nobs))

    def _candidates(self, procedure: Procedure, draws: int, room: int) -> Iterator[Weighted]:
        """Best first. A shorter series must have `room` times the observations that are used up."""
        if procedure.method == "asymptotic":
            yield self._limit(procedure, draws)
            return
        yield [(Table(procedure, draws), 1.0)]
        nobs, shortest = procedure.shape.nobs, room * max(self.span(procedure), 16)
        for length in _SHORTER_LENGTHS:
            if shortest <= length < nobs and (shorter := self.shortened(procedure, length)):
                share = length / nobs
                limit = times(self._limit(procedure, draws), 1 - share)
                yield [(Table(shorter, draws), share), *limit]

    def plan(self, procedure: Procedure) -> Plan:
        if procedure.method == "finite_sample" and (tables := self._default(procedure)):
            return _plan(procedure, tables)
        budget = _BUDGET / self.nulls_per_request(procedure)
        for tables in self._candidates(procedure, _ENOUGH_DRAWS, room=15):
            if _cost(tables) <= budget:
                return _plan(procedure, _filling(tables, budget))
        rough = [*self._candidates(procedure, _FEWEST_DRAWS, room=5)]
        if len(rough) == 1 and procedure.method == "finite_sample":
            rough += _in_proportion(procedure)
        affordable = [one for one in rough if _cost(one) <= budget]
        tables = _filling(affordable[0] if affordable else min(rough, key=_cost), budget)
        return _plan(procedure, tables, _approximate(procedure, tables))


def _known(procedure: Procedure, changes: Options) -> Options:
    fields = type(procedure.spec).model_fields
    return {name: value for name, value in changes.items() if name in fields}


def resized(procedure: Procedure, nobs: int, **changes: Any) -> Procedure:
    spec = procedure.spec.replace(**_known(procedure, changes))
    return Procedure(procedure.test, spec, procedure.shape.at(nobs))


def _cost(tables: Weighted) -> float:
    return sum(table.cost for table, _ in tables)


def _filling(tables: Weighted, budget: float) -> Weighted:
    """With as many more draws as the budget allows."""
    factor = max(budget / (_cost(tables) or budget), 1.0)

    def enlarged(table: Table) -> Table:
        draws = min(int(table.replications * factor) // 1000 * 1000, _MOST_DRAWS)
        return table if table.is_shipped else Table(table.procedure, draws)

    return [(enlarged(table), weight) for table, weight in tables]


def _in_proportion(procedure: Procedure) -> Iterator[Weighted]:
    """Shorter series, with lags and bandwidth shortened alike."""
    shape = procedure.shape
    for nobs in _SHORTER_LENGTHS:
        changes = procedure.statistic.scaled(nobs / shape.nobs)
        if nobs < shape.nobs and (scaled := procedure.moved(shape.at(nobs), **changes)):
            yield [(Table(scaled, _FEWEST_DRAWS), 1.0)]


def _approximate(procedure: Procedure, tables: Weighted) -> Notice:
    first = tables[0][0]
    length = first.procedure.shape.nobs
    is_shorter = length < procedure.shape.nobs and procedure.method == "finite_sample"
    source = f"series of {length} values" if is_shorter else "a small simulation"
    return Notice(
        code="approximate_p_value",
        message=f"These options are too costly to simulate in full, so the p-value is approximate: "
        f"it comes from {source}. A `critical_values` job simulates them exactly.",
    )


def _plan(procedure: Procedure, tables: Weighted, *notices: Notice) -> Plan:
    return Plan(((Interpolated(procedure, tables), 1.0),), notices)
