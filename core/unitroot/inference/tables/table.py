"""One table of one procedure, and the simulation that makes and reads a test's tables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from unitroot.data.sample import Form
from unitroot.inference.distributions import SCORES, NullDistribution, Tabulated
from unitroot.inference.grid import MOST_ON_DEMAND, Point
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.calibration import calibrated_tables
from unitroot.inference.tables.simulate import SEED, Quantiles, seed_of, simulate_quantiles
from unitroot.inference.tables.store import TableSource, shipped_table
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator

Formulas = Mapping[Form, NullDistribution]

# Where Schwert's rule steps.
STEPS = (40, *(int(100 * (lags / 12) ** 4) for lags in range(10, 27)))
# Where tables need calibrating, fewer draws do less harm than a shorter series would.
_FEWEST_CALIBRATED = 10_000
# An on-demand table is simulated at one value of the nuisance: the nearest of these.
FINE_NODES = tuple(round(0.05 + 0.1 * step, 2) for step in range(10))


class Table(NamedTuple):
    procedure: Procedure[Any]
    name: str
    replications: int
    """The plain draws that would be as precise."""
    cost: float = 0.0
    """The seconds that the first request waits, whether or not the table is cached."""
    seed: str | None = None
    """Without one, it shares the draws of the test's other shipped tables at its length."""
    simulator: Callable[[np.random.Generator], Quantiles] | None = None
    """Without one, it is made from `replications` draws of the null."""
    nodes: Sequence[float | None] = (None,)
    """The values of the nuisance, each of which is simulated and stored by itself."""

    def key(self, node: float | None = None) -> str:
        return _with_node(self.name, node)

    @property
    def is_shipped(self) -> bool:
        return all(shipped_table(self.key(node)) is not None for node in self.nodes)

    def seeds(self, node: float | None) -> tuple[int, ...]:
        if self.seed:
            return (seed_of(_with_node(self.seed, node)),)
        return SEED, seed_of(f"{self.procedure.test.name}|{self.procedure.shape.nobs}|{node}")

    def simulate(self, node: float | None = None) -> Quantiles:
        rng = generator(*self.seeds(node))
        if self.simulator:
            return self.simulator(rng)
        return simulate_quantiles(rng, [self.procedure], node, self.replications)[0]

    def load(self, source: TableSource, node: float | None = None) -> Quantiles:
        return source.load(self.key(node), partial(self.simulate, node))


Blend = Sequence[tuple[Table, float]]


def _with_node(text: str, node: float | None) -> str:
    return text if node is None else f"{text}|{node}"


def name_of(procedure: Procedure, is_limit: bool = False) -> str:
    shape = procedure.shape
    # One table holds all the forms that a result lists.
    skipped = ["form", "harmonic"] if procedure.listed_forms else []
    skipped += procedure.test.grid.unaffected_by
    options = sorted(item for item in procedure.options.items() if item[0] not in skipped)
    spelled = ",".join(f"{name}={value}" for name, value in options)
    length = "limit" if is_limit else shape.nobs
    return f"{procedure.test.name}|{spelled}|{length}|{shape.covariates + shape.members - 1}"


def cost_of(blend: Blend) -> float:
    return sum(table.cost for table, _ in blend)


def replications_of(blend: Blend) -> int:
    return min(table.replications for table, _ in blend)


class Simulation:
    """How a test's tables are drawn and read: here, from whole samples of its null.

    A family overrides what its statistics do otherwise. The choice of tables is the planner's.
    """

    stand_in_lengths: Sequence[int] = (3000, *reversed(STEPS))
    overhead = 0.0
    """The seconds that a table may take besides its draws."""

    def equivalent(self, procedure: Procedure[Any]) -> Procedure:
        """A procedure with the same null that is cheaper, or likelier to have shipped tables."""
        if "max_lags" not in procedure.spec.options():
            return procedure
        default = procedure.variant(procedure.shape, max_lags=None)
        return default if default and default.options == procedure.options else procedure

    def closed_form(self, procedure: Procedure[Any]) -> Formulas | None:
        """The distribution of each form, where it is known and needs no table."""
        return None

    def seconds(self, procedure: Procedure[Any]) -> float:
        """What the tables of this one null may take."""
        return procedure.test.grid.draws.seconds

    def shipped(self, procedure: Procedure[Any], is_limit: bool) -> Table:
        """The table as the package has it, if it does."""
        nodes = procedure.null.nuisance.nodes if procedure.null.nuisance else ()
        table = Table(procedure, name_of(procedure, is_limit), procedure.test.grid.draws.shipped)
        return _at_nodes(table, nodes)

    def on_demand(self, procedure: Procedure[Any], is_limit: bool, fewest: int) -> Table:
        """The table with as many replications as there is time for."""
        each, name = procedure.replication_cost(), name_of(procedure, is_limit)
        if procedure.statistic.estimates_nuisance_poorly():
            fewest = _FEWEST_CALIBRATED
        draws = min(max(int(self.seconds(procedure) / each) // 100 * 100, fewest), MOST_ON_DEMAND)
        nodes = FINE_NODES if procedure.null.nuisance and procedure.null.nuisance.nodes else ()
        return _at_nodes(Table(procedure, name, draws, draws * each, seed=name), nodes)

    def table(self, procedure: Procedure[Any], is_limit: bool, fewest: int) -> Table:
        shipped = self.shipped(procedure, is_limit)
        return shipped if shipped.is_shipped else self.on_demand(procedure, is_limit, fewest)

    def topped_up(self, blend: Blend, seconds: float) -> Blend:
        """The chosen tables, if they share their time, with the draws that it leaves room for."""
        return blend

    def shorter(self, procedure: Procedure[Any], roughly: bool) -> Iterator[Procedure]:
        """Shorter series, longest first, from which the null is straight in 1/T to its limit."""
        return iter(())

    def stand_ins(self, procedure: Procedure[Any]) -> Iterator[Sequence[Point]]:
        """Cheaper procedures with about the same null, best first: shorter series, with lags and
        bandwidth in proportion."""
        shape, shortest = procedure.shape, procedure.statistic.shortest_stand_in()
        for nobs in (max(length, shortest) for length in self.stand_in_lengths):
            if nobs < shape.nobs:
                yield [Point(procedure.scaled(nobs / shape.nobs), shape.at(nobs))]

    def read(self, table: Table, stored: Quantiles, procedure: Procedure[Any]) -> Quantiles:
        """The part of a stored table that answers for a procedure."""
        return stored

    def mixed(self, procedure: Procedure[Any], parts: Sequence[tuple[Floats, float]]) -> Floats:
        """The weighted mean of some quantiles, which have a row for each form."""
        total = np.zeros((len(procedure.tabulated_forms), len(SCORES)))
        for rows, weight in parts:
            total += weight * rows
        if any(weight < 0 for _, weight in parts):
            total.sort()  # A difference of tables can disorder the outermost, noisy quantiles.
        return total

    def distribution(
        self, procedure: Procedure[Any], form: Form, quantiles: Floats, replications: int
    ) -> Tabulated:
        return Tabulated(quantiles, replications, *procedure.rejects(form))


def _at_nodes(table: Table, nodes: Sequence[float]) -> Table:
    """Calibrated nodes share the replications, and are made and stored as one table."""
    procedure = table.procedure
    if not (procedure.null.nuisance and procedure.statistic.estimates_nuisance_poorly()):
        return table._replace(nodes=nodes or (None,))
    nodes = procedure.null.nuisance.nodes
    each = table.replications // len(nodes)
    simulator = partial(calibrated_tables, procedure, nodes, each)
    return table._replace(replications=each, simulator=simulator)


def simulation_of(procedure: Procedure) -> Simulation:
    simulation = procedure.test.grid.simulation or Simulation()
    assert isinstance(simulation, Simulation)
    return simulation
