"""An anchor is one procedure at one simulated length. Other lengths interpolate between two."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

from unitroot.errors import UnitRootError
from unitroot.inference.null_draws import Quantiles, replication_cost, seed_of, simulate_quantiles
from unitroot.inference.tables import shipped_table
from unitroot.kernels.draws import generator
from unitroot.sample import Shape
from unitroot.spec import Spec

SHIPPED_REPLICATIONS = 100_000
ON_DEMAND_REPLICATIONS = 50_000

# Every length up to the first is simulated. The others are where Schwert's rule steps.
GRID = (40, *(int(100 * (lags / 12) ** 4) for lags in range(10, 27)))
# Between lengths this close in (reach + 10)/T, size moves by under 0.1 of a percentage point.
_NEGLIGIBLE_SPAN = 0.005
# With many fixed lags, quantiles are straight in 1/T only over about this much of reach/T.
_STRAIGHT_SPAN = 0.01
# An on-demand table is simulated at one value of the nuisance: the nearest of these.
_FINE_NODES = tuple(round(0.05 + 0.1 * step, 2) for step in range(10))


@dataclass(frozen=True)
class Anchor:
    spec: Spec
    shape: Shape
    is_limit: bool = False

    @cached_property
    def name(self) -> str:
        settings = sorted(self.spec.settings(self.shape).items())
        options = ",".join(f"{name}={value}" for name, value in settings)
        length = "limit" if self.is_limit else self.shape.nobs
        return f"{self.spec.test}|{options}|{length}|{self.shape.covariates}"

    @property
    def shipped_nodes(self) -> tuple[float, ...] | tuple[None]:
        return (self.spec.nuisance and self.spec.nuisance.nodes) or (None,)

    @cached_property
    def is_shipped(self) -> bool:
        return all(shipped_table(self.key(node)) is not None for node in self.shipped_nodes)

    @property
    def replications(self) -> int:
        return SHIPPED_REPLICATIONS if self.is_shipped else ON_DEMAND_REPLICATIONS

    @property
    def cost(self) -> float:
        """The seconds that the first request waits, whether or not the table is cached."""
        if self.is_shipped:
            return 0.0
        return ON_DEMAND_REPLICATIONS * replication_cost(self.spec, self.shape)

    @property
    def table_count(self) -> int:
        """How many tables a run of many series can ask this anchor to simulate."""
        return 1 if self.shipped_nodes == (None,) else len(_FINE_NODES)

    def key(self, node: float | None) -> str:
        return self.name if node is None else f"{self.name}|{node}"

    def node_weights(self, nuisance: float | None) -> list[tuple[float | None, float]]:
        """The tables that make up the distribution at this value of the nuisance."""
        nodes = self.spec.nuisance.nodes if self.spec.nuisance else ()
        if nuisance is None or not nodes:
            return [(None, 1.0)]
        if not self.is_shipped:
            return [(min(_FINE_NODES, key=lambda node: abs(node - nuisance)), 1.0)]
        above = min(max(bisect_left(nodes, nuisance), 1), len(nodes) - 1)
        low, high = nodes[above - 1 : above + 1]
        share = min(max((nuisance - low) / (high - low), 0.0), 1.0)
        return [(low, 1 - share), (high, share)]

    def simulate(self, node: float | None) -> Quantiles:
        rng = generator(seed_of(self.key(node)))
        return simulate_quantiles(rng, [self.spec], self.shape, node, ON_DEMAND_REPLICATIONS)[0]


Blend = tuple[tuple[Anchor, float], ...]


def fits(spec: Spec, shape: Shape) -> bool:
    return _structure(spec, shape) is not None


def _structure(spec: Spec, shape: Shape) -> object:
    try:
        return spec.settings(shape), spec.steps(shape)
    except UnitRootError:
        return None


def limit_of(spec: Spec) -> Anchor:
    limit = spec.limit()
    return Anchor(limit, Shape(limit.limit_length, int(limit.takes_covariates)), is_limit=True)


def _stretch(spec: Spec, shape: Shape) -> tuple[int, int]:
    """The ends of the grid cell around this length, drawn in to the nearest steps."""
    above, here = bisect_left(GRID, shape.nobs), _structure(spec, shape)

    def is_alike(nobs: int) -> bool:
        return _structure(spec, shape.at(nobs)) == here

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


def grid_blend(spec: Spec, shape: Shape, finely: bool = False) -> Blend | None:
    """Anchors and weights, linear in 1/T. None where the distribution bends too fast for that."""
    nobs = shape.nobs
    if nobs <= GRID[0]:
        return None
    if nobs > spec.longest_table:
        longest, limit = shape.at(spec.longest_table), limit_of(spec)
        if not fits(spec, longest) or 15 * spec.reach(longest) > longest.nobs:
            return None
        return (Anchor(spec, longest), longest.nobs / nobs), (limit, 1 - longest.nobs / nobs)
    low, high = _stretch(spec, shape)
    reach = spec.reach(shape)
    if 4 * reach > low:
        return None
    if finely:
        low, high = _piece(low, high, nobs, reach)
    span = 1 / low - 1 / high
    if (reach + 10) * span <= _NEGLIGIBLE_SPAN:
        return ((Anchor(spec, shape.at(round(2 / (1 / low + 1 / high)))), 1.0),)
    share = (1 / nobs - 1 / high) / span
    ends = (Anchor(spec, shape.at(low)), share), (Anchor(spec, shape.at(high)), 1 - share)
    return tuple((anchor, weight) for anchor, weight in ends if weight)
