"""Panels whose units differ in length, for the tests that sum terms of independent units."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from unitroot.data.group import Group
from unitroot.data.sample import Outcome, Sample
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.plan import Plan
from unitroot.kernels.compiler import Floats
from unitroot.methods.panel.family import Length, OwnLengths
from unitroot.methods.panel.tables import plan_uneven
from unitroot.methods.panel.units import Summed, Units, of_means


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


@np.errstate(all="ignore")
def _summed(procedure: Procedure, group: Group, lengths: Sequence[Length]) -> Outcome:
    if len(lengths) == 1:
        return procedure.evaluate(group.sample)
    tested, members = [], len(group.ids)
    for (_, values), own, _ in lengths:
        tested.append(cast(Summed, own.statistic).unit_terms(own.adjusted(Sample(values)).values))
    terms = np.empty((len(tested[0][1]), members))
    for length, (_, its) in zip(lengths, tested, strict=True):
        terms[:, length.block.places] = its
    means = terms.mean(axis=1, keepdims=True)
    units = in_order(lengths, [units for units, _ in tested])
    return of_means(cast(Summed, procedure.statistic), means, units, members)


def _simulated(procedure: Procedure, group: Group, lengths: Sequence[Length]) -> Plan:
    return plan_uneven(procedure, [one.procedure for one in lengths for _ in one.block.places])


SUMMED = OwnLengths(_summed, _simulated)
