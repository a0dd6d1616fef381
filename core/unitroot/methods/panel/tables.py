"""How the tables of a panel test are drawn and read.

A shipped table has the default options at one length, with a row for each of several N.
Anything else is simulated at the panel's own shape, as precisely as its time allows.
"""

import hashlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from unitroot.inference.distributions import SCORES
from unitroot.inference.grid import MOST_ON_DEMAND, Draws, Grid, Lengths, Limit, Runs
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.neighbours import at_points
from unitroot.inference.tables.plan import Plan, approximate, plan_of
from unitroot.inference.tables.simulate import Quantiles
from unitroot.inference.tables.table import Formulas, Simulation, Table, name_of, simulation_of
from unitroot.inference.tables.weights import of_every_node
from unitroot.methods.panel.simulation import RECOMBINED, WHOLE_PANELS, Sampler, table_of_units
from unitroot.parts.statistic import Options

# With fewer, the standard error of a 5% test's size is over a quarter of a point.
_PRECISE = 7000
# Demeaning multiplies the variance by about 1 + 0.7/(N − 1): from here, 0.1 of a point in size.
_DEMEANING_FADES = 50
# An error in one unit's mean grows like √N. The most keep 2,000 units precise.
_FEWEST_SHIPPED_UNITS, _MOST_SHIPPED_UNITS = 320_000, 4_000_000


def _demeans(procedure: Procedure) -> bool:
    return bool(procedure.options.get("demean"))


def _with_units(procedure: Procedure, members: int) -> Procedure:
    return Procedure(procedure.test, procedure.spec, procedure.shape._replace(members=members))


def _unit_cost(procedure: Procedure) -> float:
    return procedure.replication_cost() / procedure.shape.members


def _affordable(procedure: Procedure, sampler: Sampler, unit_cost: float) -> tuple[int, float]:
    """The draws that there is time for, and their cost."""
    members, units = procedure.shape.members, int(procedure.test.grid.draws.seconds / unit_cost)
    draws = sampler.draws(members, units, MOST_ON_DEMAND)
    return draws, sampler.overhead + draws * (sampler.units_a_draw or members) * unit_cost


@dataclass(frozen=True, kw_only=True)
class PanelSimulation(Simulation):
    unit_counts: Sequence[int] = (2, 3, 4, 6, 9, 15, 25, 50, 100, 250, 2000)
    """The rows of a shipped table. The last stands for any more."""
    grows_with_units: bool = False
    """Whether the statistic is about √N times a mean."""
    values: int = 250_000_000
    """About how many are drawn for a shipped table."""
    sampler: Callable[[Procedure[Any]], Sampler] = lambda one: (
        WHOLE_PANELS if _demeans(one) else RECOMBINED
    )
    formulas: Callable[[Procedure[Any]], Formulas | None] = lambda procedure: None
    stand_in_lengths: Sequence[int] = (1000,)
    overhead = 0.1

    def equivalent(self, procedure: Procedure) -> Procedure:
        """To within its Monte Carlo error."""
        shape, most = procedure.shape, self.unit_counts[-1]
        if _demeans(procedure) and shape.members >= _DEMEANING_FADES:
            return Procedure(procedure.test, procedure.spec.replace(demean=False), shape)
        return _with_units(procedure, most) if shape.members > most else procedure

    def closed_form(self, procedure: Procedure) -> Formulas | None:
        return self.formulas(procedure)

    def _shipped_draws(self, procedure: Procedure) -> int:
        nobs, _, members = procedure.shape
        units = min(max(self.values // (nobs + 30), _FEWEST_SHIPPED_UNITS), _MOST_SHIPPED_UNITS)
        return self.sampler(procedure).draws(members, units, procedure.test.grid.draws.shipped)

    def _every_count(self, procedure: Procedure, rng: np.random.Generator) -> Quantiles:
        panels, rows = (_with_units(procedure, count) for count in self.unit_counts), []
        for sampler, alike in groupby(panels, self.sampler):
            rows += sampler.tables([(one, self._shipped_draws(one)) for one in alike], rng)
        return np.concatenate(rows)

    def shipped(self, procedure: Procedure, is_limit: bool) -> Table:
        name = name_of(_with_units(procedure, self.unit_counts[0]), is_limit)
        replications = self.sampler(procedure).replications(self._shipped_draws(procedure))
        return Table(procedure, name, replications, 0, name, partial(self._every_count, procedure))

    def on_demand(self, procedure: Procedure, is_limit: bool, fewest: int) -> Table:
        name, sampler = name_of(procedure, is_limit), self.sampler(procedure)
        draws, cost = _affordable(procedure, sampler, _unit_cost(procedure))

        def simulate(rng: np.random.Generator) -> Quantiles:
            return sampler.tables([(procedure, draws)], rng)[0]

        return Table(procedure, name, sampler.replications(draws), cost, name, simulate)

    def read(self, table: Table, stored: Quantiles, procedure: Procedure) -> Quantiles:
        """Linearly in 1/√N between the rows of a shipped table."""
        if not table.is_shipped:
            return stored
        roots, root = np.sqrt(self.unit_counts), math.sqrt(table.procedure.shape.members)
        weights = of_every_node(-1 / roots, -1 / root)
        if self.grows_with_units:
            weights *= root / roots
        quantiles: Quantiles = (weights @ stored.reshape(-1, len(SCORES))).astype(np.float32)
        return quantiles


def panel_grid(
    lengths: Lengths,
    simulation: PanelSimulation,
    replications: int = 200_000,
    trends: Sequence[str] = ("c",),
    uncorrected: Options | None = None,
    ships_limit: bool = True,
) -> Grid:
    """The time for the tables leaves some for the units' own, and for the test itself."""
    return Grid(
        models=[{"trend": trend} for trend in trends],
        variants=({},),
        lengths=Runs(lengths, then_the_limit=ships_limit),
        limit=Limit(lengths=(1000,), uncorrected=uncorrected or {"lags": 0}),
        draws=Draws(shipped=replications, seconds=1.3, precise=_PRECISE),
        simulation=simulation,
    )


def _name(procedure: Procedure, layout: bytes) -> str:
    # With the options as given: one that is resolved at the longest may differ at the others.
    given = repr(sorted(procedure.spec.options().items())).encode()
    return f"{name_of(procedure)}|{hashlib.sha256(layout + given).hexdigest()[:20]}"


def table_of_whole_panels(
    procedure: Procedure,
    layout: bytes,
    members: int,
    seconds: float,
    simulate: Callable[[int, np.random.Generator], Quantiles],
) -> Table:
    """For units on their own dates, which `layout` identifies. One draw takes `seconds`."""
    name, unit_cost = _name(procedure, layout), seconds / members
    draws, cost = _affordable(_with_units(procedure, members), WHOLE_PANELS, unit_cost)
    return Table(procedure, name, draws, cost, name, partial(simulate, draws))


def _uneven(procedure: Procedure, units: Sequence[Procedure]) -> Table:
    name = _name(procedure, repr([unit.shape.nobs for unit in units]).encode())
    draws, cost = _affordable(procedure, RECOMBINED, sum(map(_unit_cost, units)) / len(units))
    simulator = partial(table_of_units, units, draws)
    return Table(procedure, name, RECOMBINED.replications(draws), cost, name, simulator)


def _shortened(unit: Procedure) -> Procedure:
    stand_ins = (at_points(unit, points) for points in simulation_of(unit).stand_ins(unit))
    return next((found[0].procedure for found in stand_ins if found), unit)


def plan_uneven(procedure: Procedure, units: Sequence[Procedure]) -> Plan:
    """For a panel whose units differ in length: `units` has a procedure for each."""
    exact = plan_of(procedure, [(_uneven(procedure, units), 1.0)])
    shorter = {unit: _shortened(unit) for unit in set(units)} if exact.notices else {}
    if all(unit is stand_in for unit, stand_in in shorter.items()):
        return exact
    return Plan([(_uneven(procedure, [shorter[unit] for unit in units]), 1.0)], (approximate(),))
