"""Runs a panel test. What sets one test apart are the parts that its declaration holds."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from unitroot import costs
from unitroot.data.diagnostics import features_of
from unitroot.data.group import Block, Group
from unitroot.data.members import named
from unitroot.data.sample import Outcome, Sample
from unitroot.errors import UnitRootError
from unitroot.inference.groups import GroupRunner, Price, without_seasons
from unitroot.inference.memo import Memo
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Reference, usual_levels
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.plan import Plan, approximate, plan_tables
from unitroot.inference.tables.store import TableSource
from unitroot.kernels.compiler import Floats, Integers
from unitroot.methods.panel import checks
from unitroot.methods.panel.family import Length, OverlapOption, PanelDeclaration, PanelRun, demeans
from unitroot.methods.panel.lengths import unit_p_values
from unitroot.methods.panel.units import Units, demeaned
from unitroot.models import Notice
from unitroot.results.panel import PanelResult, UnitResult

_SECONDS_A_UNIT, _SECONDS_A_LENGTH = 5e-6, 5e-4
_FEW_LENGTHS = (10, 12, 15, 20, 25, 32, 40, 54, 70, 100, 185, 506)


class PanelRunner(GroupRunner):
    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        super().__init__(procedure, source)
        assert isinstance(procedure.test, PanelDeclaration)
        self.test, self._source = procedure.test, source
        self._at_length: Memo[int, tuple[Procedure, TabulatedNull]] = Memo(256)

    def _at(self, nobs: int) -> tuple[Procedure, TabulatedNull]:
        if known := self._at_length.get(nobs):
            return known
        procedure = Procedure(self.test, self.procedure.spec, self.procedure.shape.at(nobs))
        tables = TabulatedNull(self.test.unit_test(procedure), self._source)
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
        fits = self.procedure.variant(self.procedure.shape.at(nearest)) is not None
        return length._replace(unit_tables=self._at(nearest)[1]) if fits else length

    def _lengths(self, group: Group) -> tuple[list[Length], list[Notice]]:
        # Shortest first, so that a refusal states the lags that fit every unit.
        lengths = [self._length(group, block) for block in reversed(group.blocks)]
        if len(lengths) == 1 or _table_seconds(lengths) <= self.test.grid.draws.seconds:
            return lengths, []
        return [self._rounded(length) for length in lengths], [
            approximate("lengths near each series' own")
        ]

    def _uneven_plan(self, group: Group, lengths: Sequence[Length]) -> Plan | None:
        """In the limit, all lengths are alike."""
        own = self.test.own_lengths
        if own is None or self.procedure.spec.inference == "asymptotic":
            return None
        is_uneven = group.times is not None if own.relating_cost else len(lengths) > 1
        return own.plan(self.procedure, group, lengths) if is_uneven else None

    def _dependence_test(self, group: Group) -> Procedure | None:
        """On the dates that all units share."""
        if not self.test.dependence_test or group.overlap.shape[1] < checks.fewest(self.procedure):
            return None
        return self.test.dependence_test(self.procedure, Sample(group.overlap[None]).shape)

    def price(self, group: Group) -> Price:
        shape, (lengths, _), cd = group.shape, self._lengths(group), self._dependence_test(group)
        computing = self.judge.cost + (cd.statistic.cost() if cd else 0)
        computing += shape.members * (_SECONDS_A_UNIT + costs.passes(shape.nobs, 10))
        if plan := self._uneven_plan(group, lengths):
            computing += _SECONDS_A_LENGTH * len(lengths)
        if group.times and self.test.own_lengths and (cost := self.test.own_lengths.relating_cost):
            computing += cost(self.procedure, group, lengths)
        tabulating = _table_seconds(lengths) + (plan.cost if plan else self.table_cost)
        tabulating += plan_tables(cd).cost if cd and cd.pattern else 0
        return Price(computing, tabulating, is_warm=False)

    def _reference(self, group: Group, lengths: Sequence[Length], outcome: Outcome) -> Reference:
        if (plan := self._uneven_plan(group, lengths)) is None:
            return self.judge.reference(Sample(group.overlap[None]), outcome)
        tables = TabulatedNull(self.procedure, self._source, plan)
        nulls, levels = tables.nulls(), usual_levels(self.procedure.spec.level)
        return Reference(nulls, nulls[self.procedure.form].critical_values(levels), [*plan.notices])

    def run(self, group: Group) -> PanelResult:
        procedure, test, (lengths, notices) = self.procedure, self.test, self._lengths(group)
        if test.own_lengths:
            outcome = test.own_lengths.outcome(procedure, group, lengths)
        else:
            outcome = procedure.evaluate(group.sample)
        if group.times or not isinstance(procedure.spec, OverlapOption):
            notices += [notice for one in lengths for notice in one.unit_tables.plan.notices][:1]
        assert outcome.arrays is not None
        units = outcome.arrays["units"]
        self._refuse_exact_fits(group, units.statistics)
        reference = self._reference(group, lengths, outcome)
        null = reference.nulls[procedure.form]
        details = test.panel_details(procedure, group, outcome, null) if test.panel_details else {}
        if test.dependence_test:
            cd = self._dependence_test(group)
            found, dependence = checks.dependence(procedure, cd, group, self._source)
            details, notices = details | found, notices + dependence
        fields = self.fields(group, outcome, reference, notices + self._warnings(group, units))
        fields["details"] |= details
        if isinstance(procedure.spec, OverlapOption):
            fields["settings"]["overlap"] = procedure.spec.overlap
        fields |= {"lags": _shared(units.lags), "bandwidth": _shared(units.bandwidth)}
        listed = _listed(group, units, unit_p_values(lengths, units.statistics))
        return PanelResult(**fields, units=listed).with_null(null)

    def _warnings(self, group: Group, units: Units) -> list[Notice]:
        members = without_seasons(self.procedure, group)
        seen: Any = members
        if demeans(self.procedure.spec):
            seen = demeaned(np.concatenate([member.sample.values for member in members]))
        features = [features_of(unit, self.procedure.statistic.terms) for unit in seen]
        run = PanelRun(self.procedure, group, units, members, features)
        return [
            notice
            for check in (*self.test.panel_checks, checks.flawed_units)
            for notice in check(run)
        ]

    def _refuse_exact_fits(self, group: Group, statistics: Floats) -> None:
        if not len(places := np.flatnonzero(~np.isfinite(statistics))):
            return
        adds = self.test.requirements(self.procedure.spec).one_scale
        raise UnitRootError(
            "deterministic_series",
            f"No random part is left to test in {named(group.ids[place] for place in places)}: the "
            f"fit by lags{', the mean of the units' if adds else ''} and deterministic terms is "
            "exact, or these are collinear. Check that no series is a formula, a repeating pattern "
            f"or mostly one value{', and that their mean varies' if adds else ''}; fewer `lags` "
            "may help.",
            ("series", int(places[0])),
        )


def _table_seconds(lengths: Sequence[Length]) -> float:
    blends = (length.unit_tables.plan.blend for length in lengths)
    return sum({table.name: table.cost for blend in blends for table, _ in blend}.values())


def _shared(values: Integers | None) -> int | None:
    return int(values[0]) if values is not None and (values == values[0]).all() else None


def _each(values: Integers | None, count: int) -> Sequence[int | None]:
    return [None] * count if values is None else values.tolist()


def _listed(group: Group, units: Units, p_values: Floats) -> tuple[UnitResult, ...]:
    count = len(group.ids)
    statistics, chances = units.statistics.tolist(), p_values.tolist()
    lags, bandwidths = _each(units.lags, count), _each(units.bandwidth, count)
    return tuple(
        UnitResult(
            id=name,
            statistic=statistics[place],
            p_value=chances[place],
            lags=lags[place],
            bandwidth=bandwidths[place],
            nobs=group.members[place].nobs,
        )
        for place, name in enumerate(group.ids)
    )
