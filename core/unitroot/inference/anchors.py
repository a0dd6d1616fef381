"""An anchor is one procedure at one simulated length. Other lengths interpolate between two."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cached_property, partial

from unitroot.data.sample import Shape
from unitroot.inference.calibration import calibrated_tables
from unitroot.inference.declaration import Neighbour
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables import TableSource, shipped_table
from unitroot.inference.tabulation import Quantiles, seed_of, simulate_quantiles
from unitroot.kernels.draws import generator

ON_DEMAND_REPLICATIONS = 50_000
# Where tables need calibrating, fewer draws do less harm than a shorter series would.
_FEWEST_CALIBRATED = 10_000

# Every length up to the first is simulated. The others are where Schwert's rule steps.
GRID = (40, *(int(100 * (lags / 12) ** 4) for lags in range(10, 27)))
# Between lengths this close in (reach + 10)/T, size moves by under 0.1 of a percentage point.
_NEGLIGIBLE_SPAN = 0.005
# With many fixed lags, quantiles are straight in 1/T only over about this much of reach/T.
_STRAIGHT_SPAN = 0.01
# An on-demand table is simulated at one value of the nuisance: the nearest of these.
_FINE_NODES = tuple(round(0.05 + 0.1 * step, 2) for step in range(10))


class Anchor:
    def __init__(self, procedure: Procedure, is_limit: bool = False) -> None:
        self.procedure, self.is_limit = procedure, is_limit
        nuisance = procedure.null.nuisance
        self._nodes = nuisance.nodes if nuisance else ()
        calibrates = procedure.test.tables.calibrates
        self.is_calibrated = calibrates is not None and calibrates(procedure.statistic)
        """If so, the nodes share the replications, and are made and stored as one table."""

    @cached_property
    def name(self) -> str:
        procedure, shape = self.procedure, self.procedure.shape
        # One table holds all the forms that a result lists.
        skipped = ["form", "harmonic"] if procedure.listed_forms else []
        skipped += procedure.test.tables.unaffected_by
        options = sorted(item for item in procedure.options.items() if item[0] not in skipped)
        spelled = ",".join(f"{name}={value}" for name, value in options)
        length = "limit" if self.is_limit else shape.nobs
        others = shape.covariates + shape.members - 1
        return f"{procedure.test.name}|{spelled}|{length}|{others}"

    @property
    def shipped_nodes(self) -> tuple[float, ...] | tuple[None]:
        return self._nodes if self._nodes and not self.is_calibrated else (None,)

    @cached_property
    def is_shipped(self) -> bool:
        return all(shipped_table(self.key(node)) is not None for node in self.shipped_nodes)

    @cached_property
    def replications(self) -> int:
        tables = self.procedure.test.tables
        if self.is_shipped:
            return tables.replications
        affordable = int(tables.budget / self.procedure.replication_cost()) // 100 * 100
        fewest = tables.fewest_replications or ON_DEMAND_REPLICATIONS
        if self.is_calibrated:
            fewest = _FEWEST_CALIBRATED
        return min(max(affordable, fewest), ON_DEMAND_REPLICATIONS)

    @property
    def replications_a_node(self) -> int:
        return self.replications // len(self._nodes) if self.is_calibrated else self.replications

    @property
    def cost(self) -> float:
        """The seconds that the first request waits, whether or not the table is cached."""
        return 0.0 if self.is_shipped else self.replications * self.procedure.replication_cost()

    @property
    def table_count(self) -> int:
        """How many tables a run of many series can ask this anchor to simulate."""
        return len(_FINE_NODES) if self._nodes and not self.is_calibrated else 1

    def key(self, node: float | None) -> str:
        return self.name if node is None else f"{self.name}|{node}"

    def node_weights(self, nuisance: float | None) -> list[tuple[float | None, float]]:
        """The tables that make up the distribution at this value of the nuisance."""
        nodes = self._nodes
        if nuisance is None or not nodes:
            return [(None, 1.0)]
        if not (self.is_shipped or self.is_calibrated):
            return [(min(_FINE_NODES, key=lambda node: abs(node - nuisance)), 1.0)]
        above = min(max(bisect_left(nodes, nuisance), 1), len(nodes) - 1)
        low, high = nodes[above - 1 : above + 1]
        share = min(max((nuisance - low) / (high - low), 0.0), 1.0)
        return [(low, 1 - share), (high, share)]

    def simulate(self, node: float | None) -> Quantiles:
        rng = generator(seed_of(self.key(node)))
        if self.is_calibrated:
            return calibrated_tables(rng, self.procedure, self._nodes, self.replications)
        return simulate_quantiles(rng, [self.procedure], node, self.replications)[0]

    def quantiles(self, source: TableSource, node: float | None) -> Quantiles:
        if self.is_calibrated and node is not None:
            tables = self.quantiles(source, None).reshape(len(self._nodes), -1)
            return tables[self._nodes.index(node), :]
        return source.load(self.key(node), partial(self.simulate, node))


Blend = tuple[tuple[Anchor, float], ...]


def limit_of(procedure: Procedure) -> Anchor:
    """The simplest procedure whose statistic has the same limit distribution."""
    test, options = procedure.test, procedure.spec.options()
    if test.tables.shares_limit_with:
        test, options = test.tables.shares_limit_with, {"trend": options["trend"]}
    tables = test.tables
    dropped = (*tables.corrections, *(() if test.needs_period else ("period",)))
    kept = {name: value for name, value in options.items() if name not in dropped}
    spec = test.options.parse({**kept, **tables.uncorrected, "inference": "asymptotic"})
    length = max(tables.limit_length, procedure.statistic.shortest_stand_in())
    shape = test.shape(length)._replace(members=procedure.shape.members)
    # Options that fit only a series longer than the limit's are simulated at the series' length.
    own_length = Procedure(test, spec, shape.at(max(procedure.shape.nobs, shape.nobs)))
    limit = own_length.moved(shape)
    return Anchor(limit, is_limit=True) if limit else Anchor(own_length)


def bracket(
    nodes: Sequence[int], value: float, scale: Callable[[float], float]
) -> list[tuple[int, float]]:
    """For an axis of a test's own grid: the nodes on either side of a value, with weights that are
    linear on this scale. None if it lies outside them."""
    if not nodes[0] <= value <= nodes[-1]:
        return []
    above = bisect_left(nodes, value)
    if nodes[above] == value:
        return [(nodes[above], 1.0)]
    low, high = nodes[above - 1 : above + 1]
    share = (scale(value) - scale(high)) / (scale(low) - scale(high))
    return [(low, share), (high, 1 - share)]


def between(lengths: Sequence[int], shape: Shape) -> list[Neighbour]:
    """For a test's own grid: the lengths on either side, weighted linearly in 1/T."""
    around = bracket(lengths, shape.nobs, lambda nobs: 1 / nobs)
    return [Neighbour({}, shape.at(nobs), weight) for nobs, weight in around]


def blend_of(procedure: Procedure, neighbours: Sequence[Neighbour]) -> Blend | None:
    """None unless the options fit at every neighbour."""
    blend = []
    for changes, shape, weight in neighbours:
        moved = procedure.moved(shape, **changes)
        if moved is None:
            return None
        blend.append((Anchor(moved), weight))
    return tuple(blend) or None


def _stretch(procedure: Procedure) -> tuple[int, int]:
    """The ends of the grid cell around this length, drawn in to the nearest steps."""
    shape, here = procedure.shape, (procedure.options, procedure.steps())
    above = bisect_left(GRID, shape.nobs)

    def is_alike(nobs: int) -> bool:
        other = procedure.moved(shape.at(nobs))
        return other is not None and (other.options, other.steps()) == here

    shorter, longer = range(GRID[above - 1], shape.nobs), range(GRID[above], shape.nobs, -1)
    return (
        GRID[above - 1] + bisect_left(shorter, True, key=is_alike),
        GRID[above] - bisect_left(longer, True, key=is_alike),
    )


def _piece(low: int, high: int, nobs: int, reach: int) -> tuple[int, int]:
    """The part around `nobs` of a stretch cut finely enough for lags that reach this far."""
    count = math.ceil(reach * (1 / low - 1 / high) / _STRAIGHT_SPAN) or 1
    cuts = [round(1 / (1 / low + (1 / high - 1 / low) * i / count)) for i in range(count + 1)]
    above = max(bisect_left(cuts, nobs), 1)
    return cuts[above - 1], cuts[above]


def _toward_the_limit(procedure: Procedure) -> Blend | None:
    length, limit = procedure.test.tables.longest, limit_of(procedure)
    longest = procedure.moved(procedure.shape.at(length))
    if longest is None or 15 * longest.reach() > length or not limit.is_limit:
        return None
    share = length / procedure.shape.nobs
    return (Anchor(longest), share), (limit, 1 - share)


def grid_blend(procedure: Procedure, finely: bool = False) -> Blend | None:
    """Anchors and weights, linear in 1/T. None where the distribution bends too fast for that."""
    shape = procedure.shape
    if shape.nobs <= GRID[0]:
        return None
    if shape.nobs > procedure.test.tables.longest:
        return _toward_the_limit(procedure)
    low, high = _stretch(procedure)
    reach = procedure.reach()
    if 4 * reach > low:
        return None
    if finely:
        low, high = _piece(low, high, shape.nobs, reach)
    if (reach + 10) * (1 / low - 1 / high) <= _NEGLIGIBLE_SPAN:
        middle = shape.at(round(2 / (1 / low + 1 / high)))
        return blend_of(procedure, [Neighbour({}, middle, 1.0)])
    return blend_of(procedure, between((low, high), shape))
