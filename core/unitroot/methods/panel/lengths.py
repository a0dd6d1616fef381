"""Running the tests that combine the units' own ADF tests, and so take units of any lengths."""

import hashlib
from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Protocol, cast

import numpy as np

from unitroot.data.group import Block, Group
from unitroot.data.members import named
from unitroot.data.sample import Form, Sample
from unitroot.errors import UnitRootError
from unitroot.inference.groups import Price
from unitroot.inference.memo import Memo
from unitroot.inference.plan import NullTables
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Reference
from unitroot.inference.tables import TableSource
from unitroot.inference.tabulation import Quantiles, seed_of
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.methods.panel.independence import IndependentUnitsRunner
from unitroot.methods.panel.simulation import RECOMBINED
from unitroot.methods.panel.tables import Simulated, unit_cost
from unitroot.methods.panel.units import Units, adf_units, demeaned, panel_outcome
from unitroot.models import Notice
from unitroot.parts.lags import LagRule
from unitroot.results.panel import PanelResult

_PLANNING_SECONDS = 5e-4
_FEW_LENGTHS = (10, 12, 15, 20, 25, 32, 40, 54, 70, 100, 185, 506)

_LENGTHS_ROUNDED = Notice(
    code="approximate_p_value",
    message="The series have too many lengths to simulate each with these options, so each one's "
    "own p-value is that of a length near its own. The default options have tables for all.",
)


class OfUnitTests(Protocol):
    @property
    def lags(self) -> LagRule: ...

    def terms_of(self, taus: Floats, p_values: Floats) -> Floats: ...

    def combine(self, means: Floats, members: int) -> dict[Form, Floats]: ...


class Length(NamedTuple):
    """The units of one length."""

    block: Block
    procedure: Procedure
    unit_tables: NullTables


def _table_seconds(lengths: Sequence[Length]) -> float:
    blends = (length.unit_tables.plan.blend for length in lengths)
    return sum({anchor.name: anchor.cost for blend in blends for anchor, _ in blend}.values())


class Uneven(Simulated):
    """The table of a panel whose units differ in length: `units` has a procedure for each."""

    def __init__(self, procedure: Procedure, units: Sequence[Procedure]) -> None:
        super().__init__(procedure, RECOMBINED)
        self._units = units

    @cached_property
    def name(self) -> str:
        lengths = repr([unit.shape.nobs for unit in self._units]).encode()
        # With the options as given: one that is resolved at the longest may differ at the others.
        given = repr(sorted(self.procedure.spec.options().items())).encode()
        return f"{super().name}|{hashlib.sha256(lengths + given).hexdigest()[:20]}"

    def unit_cost(self) -> float:
        return sum(map(unit_cost, self._units)) / len(self._units)

    def simulate(self, node: float | None) -> Quantiles:
        draws = self.way.draws(len(self._units), self.allowance)
        return RECOMBINED.table_of_units(generator(seed_of(self.name)), self._units, draws)


class AnyLengthsRunner(IndependentUnitsRunner):
    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        super().__init__(procedure, source)
        self._at_length: Memo[int, tuple[Procedure, NullTables]] = Memo(256)

    @abstractmethod
    def uneven_cost(self, lengths: Sequence[Length]) -> float:
        """The estimated seconds of the tables behind `uneven_reference`."""

    @abstractmethod
    def uneven_reference(self, lengths: Sequence[Length]) -> Reference: ...

    def _at(self, nobs: int) -> tuple[Procedure, NullTables]:
        if known := self._at_length.get(nobs):
            return known
        procedure = Procedure(self.test, self.procedure.spec, self.procedure.shape.at(nobs))
        tables = NullTables(self.test.unit_test(procedure), self.source)
        return self._at_length.keep(nobs, (procedure, tables))

    def _length(self, group: Group, block: Block) -> Length:
        try:
            return Length(block, *self._at(block.values.shape[1]))
        except UnitRootError as error:
            detail = f"Series {named(group.ids[place] for place in block.places)}: {error.detail}"
            raise UnitRootError(error.code, detail, error.field) from None

    def _rounded(self, length: Length) -> Length:
        nobs = length.procedure.shape.nobs
        nearest = min(_FEW_LENGTHS, key=lambda other: abs(1 / other - 1 / nobs))
        fits = self.procedure.moved(self.procedure.shape.at(nearest)) is not None
        return length._replace(unit_tables=self._at(nearest)[1]) if fits else length

    def _lengths(self, group: Group) -> tuple[list[Length], list[Notice]]:
        # Shortest first, so that a refusal states the lags that fit every unit.
        lengths = [self._length(group, block) for block in reversed(group.blocks)]
        if len(lengths) == 1 or _table_seconds(lengths) <= self.test.tables.budget:
            return lengths, []
        return [self._rounded(length) for length in lengths], [_LENGTHS_ROUNDED]

    def _is_uneven(self, group: Group) -> bool:
        """In the limit, all lengths are alike."""
        return len(group.blocks) > 1 and self.procedure.spec.inference != "asymptotic"

    def price(self, group: Group) -> Price:
        price = super().price(group)
        if not self._is_uneven(group):
            return price
        lengths, _ = self._lengths(group)
        tabulating = _table_seconds(lengths) + self.uneven_cost(lengths)
        return Price(price.computing + _PLANNING_SECONDS * len(lengths), tabulating, is_warm=False)

    def _units(self, lengths: Sequence[Length], order: np.ndarray) -> Units:
        demean, tested = self.procedure.spec.get("demean"), []
        for (_, values), procedure, _ in lengths:
            lags = cast(OfUnitTests, procedure.statistic).lags
            tested.append(adf_units(demeaned(values) if demean else values, lags)[0][:3])
        return Units(*(np.concatenate(column)[order] for column in zip(*tested, strict=True)))

    def run(self, group: Group) -> PanelResult:
        lengths, notices = self._lengths(group)
        members, statistic = len(group.ids), cast(OfUnitTests, self.procedure.statistic)
        units = self._units(
            lengths, np.concatenate([one.block.places for one in lengths]).argsort()
        )
        self.refuse_exact_fits(group, units.statistics)
        p_values = np.empty(members)
        for (places, _), _, tables in lengths:
            null = tables.null()
            p_values[places] = [null.p_value(tau) for tau in units.statistics[places].tolist()]
        means = statistic.terms_of(units.statistics, p_values).mean(axis=1, keepdims=True)
        outcome = panel_outcome(statistic.combine(means, members), units, members)
        if self._is_uneven(group):
            reference = self.uneven_reference(lengths)
        else:
            reference = self.judge.reference(Sample(group.overlap[None]), outcome)
        stand_ins = [notice for one in lengths for notice in one.unit_tables.plan.notices]
        reference = reference._replace(notices=[*reference.notices, *notices, *stand_ins[:1]])
        return self.result(group, outcome, reference, units, p_values)
