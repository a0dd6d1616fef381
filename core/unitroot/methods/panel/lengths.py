"""Panels whose units differ in length, for the tests that sum terms of independent units."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from typing import Any, cast

import numpy as np

from unitroot.data.group import Group
from unitroot.data.sample import Outcome
from unitroot.inference.plan import Plan
from unitroot.inference.procedure import Procedure
from unitroot.inference.tabulation import Quantiles, seed_of
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.methods.panel import tables
from unitroot.methods.panel.family import Length, OwnLengths
from unitroot.methods.panel.simulation import RECOMBINED
from unitroot.methods.panel.tables import Simulated, unit_cost
from unitroot.methods.panel.units import Summed, Units, panel_outcome
from unitroot.models import Notice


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


def in_order(lengths: Sequence[Length], tested: Sequence[Units]) -> Units:
    """The units of each length, back in the order of the group."""
    order = np.concatenate([length.block.places for length in lengths]).argsort()
    columns = zip(*tested, strict=True)
    joined: list[Any] = [None if own[0] is None else np.concatenate(own)[order] for own in columns]
    return Units(*joined)


def unit_p_values(lengths: Sequence[Length], statistics: Floats) -> Floats:
    p_values = np.empty(len(statistics))
    for (places, _), _, own in lengths:
        p_values[places] = list(map(own.null().p_value, statistics[places].tolist()))
    return p_values


def _summed(procedure: Procedure, group: Group, lengths: Sequence[Length]) -> Outcome:
    if len(lengths) == 1:
        return procedure.evaluate(group.sample)
    tested, members = [], len(group.ids)
    for (_, values), own, _ in lengths:
        tested.append(cast(Summed, own.statistic).unit_terms(values))
    terms = np.empty((len(tested[0][1]), members))
    for length, (_, its) in zip(lengths, tested, strict=True):
        terms[:, length.block.places] = its
    means = terms.mean(axis=1, keepdims=True)
    units = in_order(lengths, [units for units, _ in tested])
    return panel_outcome(cast(Summed, procedure.statistic).combine(means, members), units, members)


def _simulated(procedure: Procedure, group: Group, lengths: Sequence[Length]) -> Plan:
    def plan(units: Sequence[Procedure], *notices: Notice) -> Plan:
        pairs = zip(units, lengths, strict=True)
        table = Uneven(procedure, [one for one, own in pairs for _ in own.block.places])
        return Plan(((table, 1.0),), notices)

    own = [length.procedure for length in lengths]
    if (replications := plan(own).blend[0][0].replications) >= tables.PRECISE:
        return plan(own)
    if (shorter := list(map(tables.shortened, own))) != own:
        return plan(shorter, tables.SHORTENED)
    return plan(own, tables.imprecise(replications))


SUMMED = OwnLengths(_summed, _simulated)
