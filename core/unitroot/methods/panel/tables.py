"""Which tables answer for a panel test.

A shipped table is a ladder: the default options at one length, with a row for each of several N.
Anything else is simulated at the panel's own shape, as precisely as the budget allows.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from unitroot.data.sample import Form, Shape
from unitroot.inference.anchors import ON_DEMAND_REPLICATIONS, Anchor, Blend, limit_of
from unitroot.inference.declaration import Declaration
from unitroot.inference.distributions import SCORES, NullDistribution
from unitroot.inference.plan import OwnTables, Plan
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables import TableSource
from unitroot.inference.tabulation import Quantiles, seed_of
from unitroot.kernels.draws import generator
from unitroot.methods.panel.simulation import RECOMBINED, WHOLE_PANELS, Allowance, Way
from unitroot.models import Notice

# With fewer, the standard error of a 5% test's size is over a quarter of a point.
PRECISE = 7000
# Demeaning multiplies the variance by about 1 + 0.7/(N − 1): from here, 0.1 of a point in size.
_DEMEANING_FADES = 50
_LONGEST_SIMULATED = 1000
# An error in one unit's mean grows like √N. The most keep 2,000 units precise.
_FEWEST_SHIPPED_UNITS, _MOST_SHIPPED_UNITS = 320_000, 4_000_000

Formulas = Mapping[Form, NullDistribution]


def imprecise(replications: int) -> Notice:
    error = 100 * math.sqrt(0.05 * 0.95 / replications)
    return Notice(
        code="approximate_p_value",
        message="A panel this large is too costly to simulate in full, so a p-value near 5% has a "
        f"standard error of {error:.2g} percentage points. That matters only near `level`; a "
        "`critical_values` job simulates equally long units as precisely as asked.",
    )


SHORTENED = Notice(
    code="approximate_p_value",
    message=f"Units this long are too costly to simulate, so the p-value comes from units of "
    f"{_LONGEST_SIMULATED:,} values, with any lags and bandwidth in proportion. A "
    "`critical_values` job simulates equally long units exactly.",
)


def shortened(procedure: Procedure) -> Procedure:
    """The procedure itself, unless its units are very long."""
    shape = procedure.shape
    if shape.nobs <= _LONGEST_SIMULATED:
        return procedure
    changes = procedure.statistic.scaled(_LONGEST_SIMULATED / shape.nobs)
    return procedure.moved(shape.at(_LONGEST_SIMULATED), **changes) or procedure


def unit_cost(procedure: Procedure) -> float:
    return procedure.replication_cost() / procedure.shape.members


class Simulated(Anchor):
    """The table of one procedure, made when it is first asked for."""

    def __init__(self, procedure: Procedure, way: Way, is_limit: bool = False) -> None:
        super().__init__(procedure, is_limit)
        self.way = way

    def unit_cost(self) -> float:
        return unit_cost(self.procedure)

    @cached_property
    def allowance(self) -> Allowance:
        budget = self.procedure.test.tables.budget
        return Allowance(int(budget / self.unit_cost()), ON_DEMAND_REPLICATIONS)

    @cached_property
    def replications(self) -> int:
        return self.way.replications(self.procedure.shape.members, self.allowance)

    @property
    def cost(self) -> float:
        way, members = self.way, self.procedure.shape.members
        units = way.draws(members, self.allowance) * way.units_a_draw(members)
        return way.overhead + units * self.unit_cost()

    def simulate(self, node: float | None) -> Quantiles:
        return self.way.tables(generator(seed_of(self.name)), [self.procedure], self.allowance)[0]


class Ladder(Anchor):
    """A shipped table, read at some count of units: linearly in 1/√N between its rows."""

    def __init__(
        self, tables: "PanelTables", procedure: Procedure, members: int, is_limit: bool = False
    ) -> None:
        super().__init__(procedure, is_limit)
        self._tables, self._members = tables, members
        units = max(tables.effort // (procedure.shape.nobs + 30), _FEWEST_SHIPPED_UNITS)
        units = min(units, _MOST_SHIPPED_UNITS)
        self._allowance = Allowance(units, procedure.test.tables.replications)

    def _with(self, members: int) -> Procedure:
        procedure = self.procedure
        return Procedure(procedure.test, procedure.spec, Shape(procedure.shape.nobs, 0, members))

    @cached_property
    def replications(self) -> int:
        way = self._tables.way(self._with(self._members))
        return way.replications(self._members, self._allowance)

    @property
    def cost(self) -> float:
        return 0.0

    def simulate(self, node: float | None) -> Quantiles:
        rng, rungs = generator(seed_of(self.name)), map(self._with, self._tables.rungs)
        return np.concatenate(
            [
                table
                for way, procedures in groupby(rungs, self._tables.way)
                for table in way.tables(rng, list(procedures), self._allowance)
            ]
        )

    def quantiles(self, source: TableSource, node: float | None) -> Quantiles:
        roots, root = np.sqrt(self._tables.rungs), math.sqrt(self._members)
        weights = np.array([np.interp(-1 / root, -1 / roots, row) for row in np.eye(len(roots))])
        if self._tables.grows_with_units:
            weights *= root / roots
        rows = super().quantiles(source, node).reshape(len(roots), len(SCORES))
        quantiles: Quantiles = (weights @ rows).astype(np.float32)
        return quantiles


def way_of_sums(procedure: Procedure) -> Way:
    return WHOLE_PANELS if procedure.spec.get("demean") else RECOMBINED


def _no_formulas(procedure: Procedure) -> Formulas | None:
    return None


def _lagrange_weights(lengths: Sequence[int], nobs: int) -> Iterator[tuple[int, float]]:
    """Those of the polynomial in 1/T through all the lengths."""
    for length in lengths:
        others = (1 / other for other in lengths if other != length)
        if weight := math.prod((1 / nobs - other) / (1 / length - other) for other in others):
            yield length, weight


@dataclass(frozen=True, kw_only=True)
class PanelTables(OwnTables):
    stretches: Sequence[Sequence[int]] = ()
    """The shipped lengths. The null is smooth within each stretch, and may jump between two."""
    ships_limit: bool = True
    """Whether lengths past the last stretch interpolate toward a shipped limit."""
    rungs: Sequence[int] = (2, 3, 4, 6, 9, 15, 25, 50, 100, 250, 2000)
    """The shipped counts of units. The last stands for any more."""
    grows_with_units: bool = False
    """Whether the statistic is about √N times a mean."""
    effort: int = 250_000_000
    """About how many values are drawn for a ladder."""
    way: Callable[[Procedure], Way] = way_of_sums
    formulas: Callable[[Procedure], Formulas | None] = _no_formulas

    def shipped(self, test: Declaration[Any]) -> Iterator[Anchor]:
        for model in test.models() if self.stretches else ():
            spec = test.options.parse(model)
            for nobs in sorted({nobs for stretch in self.stretches for nobs in stretch}):
                procedure = Procedure(test, spec, test.shape(nobs))
                yield Ladder(self, procedure, 2)
            if self.ships_limit:
                yield Ladder(self, limit_of(procedure).procedure, 2, is_limit=True)

    def _shipped_blend(self, procedure: Procedure, is_limit: bool) -> Blend | None:
        test, (nobs, _, members) = procedure.test, procedure.shape
        model = {"trend": procedure.spec.get("trend")}
        if not self.stretches or nobs < self.stretches[0][0] or model not in test.models():
            return None
        spec, longest = test.options.parse(model), self._longest
        default = Procedure(test, spec, test.shape(nobs))
        limit = limit_of(default).procedure
        if procedure.options != (limit if is_limit else default).options:
            return None

        def ladder(length: int) -> Ladder:
            return Ladder(self, Procedure(test, spec, test.shape(length)), members)

        if nobs <= longest and not is_limit:
            starts = [stretch[0] for stretch in self.stretches]
            weights = _lagrange_weights(self.stretches[bisect_right(starts, nobs) - 1], nobs)
            return tuple((ladder(length), weight) for length, weight in weights)
        if not self.ships_limit:
            return None
        at_limit, share = Ladder(self, limit, members, is_limit=True), longest / nobs
        return ((at_limit, 1.0),) if is_limit else ((ladder(longest), share), (at_limit, 1 - share))

    @property
    def _longest(self) -> int:
        return self.stretches[-1][-1]

    def _simplified(self, procedure: Procedure) -> Procedure:
        """A procedure with the same null, to within its Monte Carlo error, that costs less."""
        shape = procedure.shape
        if procedure.spec.get("demean") and shape.members >= _DEMEANING_FADES:
            return Procedure(procedure.test, procedure.spec.replace(demean=False), shape)
        if shape.members > self.rungs[-1]:
            return Procedure(procedure.test, procedure.spec, Shape(shape.nobs, 0, self.rungs[-1]))
        return procedure

    def plan(self, procedure: Procedure) -> Plan:
        procedure, is_limit = self._simplified(procedure), procedure.spec.inference == "asymptotic"
        if formulas := self.formulas(procedure):
            return Plan((), formulas=formulas)
        procedure = limit_of(procedure).procedure if is_limit else procedure
        blend = self._shipped_blend(procedure, is_limit)
        blend = blend or ((Simulated(procedure, self.way(procedure), is_limit), 1.0),)
        replications = min(anchor.replications for anchor, _ in blend)
        if replications >= PRECISE:
            return Plan(blend)
        if Plan(blend).cost and (shorter := shortened(procedure)) is not procedure:
            return Plan(((Simulated(shorter, self.way(shorter)), 1.0),), (SHORTENED,))
        return Plan(blend, (imprecise(replications),))
