"""Which tables answer for a procedure. Decided by formula, never by the clock or the cache.

In order: a closed form; shipped tables; a precise simulation that fits the test's time; and
last, with a warning, a smaller simulation or a shorter series.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from unitroot.inference.grid import UsualLengths
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.neighbours import (
    Neighbour,
    at_points,
    limit_of,
    neighbours_of,
    on_usual_lengths,
    with_the_limit,
)
from unitroot.inference.tables.table import (
    Blend,
    Formulas,
    cost_of,
    replications_of,
    simulation_of,
)
from unitroot.models import Notice


class Plan(NamedTuple):
    blend: Blend
    notices: tuple[Notice, ...] = ()
    formulas: Formulas | None = None

    @property
    def cost(self) -> float:
        return cost_of(self.blend)


def approximate(source: str = "series of other lengths") -> Notice:
    return Notice(
        code="approximate_p_value",
        message="This null distribution is too costly to simulate in full, so the p-value is "
        f"approximate: it comes from {source}. A `critical_values` job simulates any one length "
        "as precisely as asked.",
    )


def imprecise(replications: int) -> Notice:
    error = 100 * math.sqrt(0.05 * 0.95 / replications)
    return approximate(
        f"a small simulation, with a standard error of {error:.2g} percentage points near 5%"
    )


def plan_of(procedure: Procedure, blend: Blend, is_stand_in: bool = False) -> Plan:
    """The plan that uses these tables, with the warning that they call for."""
    if is_stand_in:
        only = f"series of {blend[0][0].procedure.shape.nobs:,} values"
        return Plan(blend, (approximate(only) if len(blend) == 1 else approximate(),))
    if (replications := replications_of(blend)) < procedure.test.grid.draws.precise:
        return Plan(blend, (imprecise(replications),))
    return Plan(blend)


def _precise_choices(procedure: Procedure, exact: list[Neighbour]) -> Iterator[list[Neighbour]]:
    lengths = procedure.test.grid.lengths
    if procedure.method == "finite_sample" and isinstance(lengths, UsualLengths):
        # Tables on the grid serve the lengths near this one too.
        yield on_usual_lengths(procedure, lengths.longest, finely=True)
    yield exact
    yield from _toward_the_limit(procedure, roughly=False)


def _rough_choices(procedure: Procedure, exact: list[Neighbour]) -> Iterator[list[Neighbour]]:
    yield exact
    shorter = list(_toward_the_limit(procedure, roughly=True))
    yield from shorter
    if len(exact) == 1 and not shorter:
        own = exact[0].procedure
        yield from (at_points(own, points) for points in simulation_of(own).stand_ins(own))


def _toward_the_limit(procedure: Procedure, roughly: bool) -> Iterator[list[Neighbour]]:
    if procedure.method == "finite_sample":
        for shorter in simulation_of(procedure).shorter(procedure, roughly):
            yield with_the_limit(procedure, shorter)


def _tables(neighbours: Iterable[Neighbour], fewest: int) -> Blend:
    return [
        (simulation_of(procedure).table(procedure, is_limit, fewest), weight)
        for procedure, weight, is_limit in neighbours
    ]


def _cost_a_replication(blend: Blend) -> float:
    return cost_of(blend) / replications_of(blend) if replications_of(blend) else math.inf


def _simulated(procedure: Procedure, exact: list[Neighbour]) -> Plan:
    draws, simulation = procedure.test.grid.draws, simulation_of(procedure)
    seconds = simulation.seconds(procedure)

    def suffices(blend: Blend, replications: int) -> bool:
        is_in_time = cost_of(blend) <= seconds + simulation.overhead
        return is_in_time and replications_of(blend) >= replications

    for choice in filter(None, _precise_choices(procedure, exact)):
        if suffices(blend := _tables(choice, max(draws.fewest, draws.precise)), draws.precise):
            return Plan(simulation.topped_up(blend, seconds))
    tried = []
    for choice in filter(None, _rough_choices(procedure, exact)):
        tried.append(blend := _tables(choice, draws.fewest))
        if suffices(blend, min(draws.fewest, draws.precise)):
            break
    else:
        blend = min(reversed(tried), key=_cost_a_replication)
    is_stand_in = blend is not tried[0]
    return plan_of(procedure, simulation.topped_up(blend, seconds), is_stand_in)


def plan_tables(procedure: Procedure) -> Plan:
    if procedure.bootstraps:
        return Plan(())
    test, simulation = procedure.test, simulation_of(procedure)
    if procedure.method == "asymptotic" and test.grid.limit.finite:
        options, shape, _ = test.grid.limit.finite(procedure.spec, procedure.shape)
        procedure = Procedure(test, test.options.parse(options), shape)
    procedure = simulation.equivalent(procedure)
    if formulas := simulation.closed_form(procedure):
        return Plan((), formulas=formulas)
    if procedure.method == "asymptotic":
        return _simulated(procedure, limit_of(procedure))
    shipped = [
        (simulation_of(one).shipped(one, is_limit), weight)
        for one, weight, is_limit in neighbours_of(procedure)
    ]
    if shipped and all(table.is_shipped for table, _ in shipped):
        return plan_of(procedure, shipped)
    return _simulated(procedure, [Neighbour(procedure)])
