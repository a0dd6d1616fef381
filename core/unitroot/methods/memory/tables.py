"""The distribution of each estimate of d, at many true values: two nulls, and the interval.

It depends on the bandwidth m and hardly on T, so the shipped tables are read by m.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from unitroot.data.sample import Shape
from unitroot.inference.distributions import SCORES, Formula
from unitroot.inference.grid import MOST_ON_DEMAND, Axes, Draws, Grid, Point
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.simulate import Quantiles, block_sizes, seed_of, tabulate
from unitroot.inference.tables.table import Formulas, Simulation, Table, name_of
from unitroot.inference.tables.weights import of_every_node
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.methods.memory.estimators import HIGHEST, LOWEST, default_bandwidth
from unitroot.methods.memory.statistic import FORMS, FractionalNoise, LongMemory, LongMemorySpec

# Densest where `elw` changes its estimate of the mean, and where the others stop following d.
ORDERS = np.array(
    [LOWEST, -0.5, -0.25, 0, 0.25, 0.4, 0.5, 0.6, 0.7, 0.85, 1, 1.15, 1.4, 1.7, 2, HIGHEST]
)
# `lw` and `gph` tend to 1 for any d above it.
_CENTRES = np.array([ORDERS, np.minimum(ORDERS, 1), np.minimum(ORDERS, 1)])[:, :, np.newaxis]

# Each is midway among the lengths that have its default bandwidth. They are close together while a
# lower quantile of `elw` at d = 1 crosses the range from ½ to ¾, where its density is uneven.
_SHIPPED_LENGTHS = (
    *(10, 14, 18, 22, 27, 32, 36, 42, 54, 67),
    *(81, 96, 112, 137, 163, 192, 275, 420, 1000),
)
_SHIPPED_BANDWIDTHS = tuple(map(default_bandwidth, _SHIPPED_LENGTHS))
# An interval needs less precision than a test, and averages over neighbouring orders.
_NULL_DRAWS_A_DRAW = 8
_STAND_IN_LENGTH = 200


def statistic_of(procedure: Procedure) -> LongMemory:
    assert isinstance(procedure.statistic, LongMemory)
    return procedure.statistic


def _spread(procedure: Procedure) -> float:
    """Nearly in proportion to each estimate's true spread, which 1/√m is not."""
    logs = np.log(statistic_of(procedure).frequencies.angles)
    return 1 / math.sqrt(len(logs) * logs.var())


def _estimates(
    procedure: Procedure, nulls: Sequence[int], replications: int, _: np.random.Generator
) -> Quantiles:
    """Each order has draws of its own, and those in `nulls` have the most."""
    tables = []
    for order in ORDERS.tolist():
        draws = replications // (1 if order in nulls else _NULL_DRAWS_A_DRAW)
        rng, null = (
            generator(seed_of(f"{name_of(procedure)}|{order}")),
            FractionalNoise(order=order),
        )
        outcomes = [
            procedure.evaluate(null.draw(rng, rows, procedure.shape, None))
            for rows in block_sizes(draws, procedure.shape.nobs)
        ]
        for form in FORMS:
            estimates = np.concatenate([outcome.statistics[form] for outcome in outcomes])
            # Ties at a bound are spread beyond it, so that one there gets all their probability.
            beyond = (estimates == HIGHEST).astype(float) - (estimates == LOWEST)
            tables.append(tabulate(estimates + beyond * rng.uniform(0.001, 0.01, draws)))
    return np.reshape(tables, (len(ORDERS), len(FORMS), -1)).swapaxes(0, 1).ravel()


def _by_order(table: Table, stored: Quantiles, procedure: Procedure) -> Floats:
    """(forms, orders, quantiles), stretched to the spread of `procedure`."""
    stretch = _spread(procedure) / _spread(table.procedure)
    rows = stored.reshape(len(FORMS), len(ORDERS), len(SCORES))
    stretched: Floats = _CENTRES + stretch * (rows - _CENTRES)
    return stretched


def _by_bandwidth(bandwidth: int) -> list[Point]:
    """Linear in 1/√m. The last table stands for any larger m."""
    weights = of_every_node(-np.power(_SHIPPED_BANDWIDTHS, -0.5), -(bandwidth**-0.5)).tolist()
    return [
        Point(dict.fromkeys(("bandwidth", "null_d", "period")), Shape(nobs), weight)
        for nobs, weight in zip(_SHIPPED_LENGTHS, weights, strict=True)
        if weight > 1e-9
    ]


def _around(spec: LongMemorySpec, shape: Shape) -> list[Point]:
    default = default_bandwidth(shape.nobs)
    is_shipped = spec.bandwidth in (None, default) and spec.period in (None, 1)
    return _by_bandwidth(default) if is_shipped else []


def _points() -> list[Point]:
    trends = LongMemorySpec.choices("trend")
    return [Point({"trend": trend}, Shape(nobs)) for nobs in _SHIPPED_LENGTHS for trend in trends]


class _EveryOrder(Simulation):
    def closed_form(self, procedure: Procedure[LongMemorySpec]) -> Formulas | None:
        if procedure.method != "asymptotic":
            return None
        order, error = procedure.spec.null_d, statistic_of(procedure).standard_error
        return {form: Formula.normal("both", order, error(form)) for form in FORMS}

    def shipped(self, procedure: Procedure[Any], is_limit: bool) -> Table:
        most, nobs = procedure.test.grid.draws.shipped, procedure.shape.nobs
        draws = most if nobs <= 200 else most // 2 if nobs <= 500 else most // 4
        simulator = partial(_estimates, procedure, (0, 1), draws)
        return Table(procedure, name_of(procedure), draws, simulator=simulator)

    def on_demand(self, procedure: Procedure[LongMemorySpec], is_limit: bool, fewest: int) -> Table:
        series, each = 1 + (len(ORDERS) - 1) / _NULL_DRAWS_A_DRAW, procedure.replication_cost()
        draws = min(int(self.seconds(procedure) / (series * each)), MOST_ON_DEMAND)
        simulator = partial(_estimates, procedure, (procedure.spec.null_d,), draws)
        cost = draws * series * each
        return Table(procedure, name_of(procedure), draws, cost, simulator=simulator)

    def stand_ins(self, procedure: Procedure[Any]) -> Iterator[list[Point]]:
        nobs, bandwidth = procedure.shape.nobs, procedure.options["bandwidth"]
        usual = default_bandwidth(_STAND_IN_LENGTH)
        if usual < bandwidth <= default_bandwidth(nobs):
            yield _by_bandwidth(bandwidth)
        elif nobs > _STAND_IN_LENGTH:
            if bandwidth > usual:
                bandwidth = max(bandwidth * _STAND_IN_LENGTH // nobs, usual)
            yield [Point({"bandwidth": bandwidth, "period": None}, Shape(_STAND_IN_LENGTH))]

    def read(
        self, table: Table, stored: Quantiles, procedure: Procedure[LongMemorySpec]
    ) -> Quantiles:
        row = ORDERS.searchsorted(procedure.spec.null_d)
        return _by_order(table, stored, procedure)[:, row].astype(np.float32)


GRID = Grid(
    lengths=Axes(_points, _around),
    draws=Draws(shipped=40_000, seconds=1.6, precise=7500),
    simulation=_EveryOrder(),
)


def _first_reaching(orders: Floats, bounds: Floats, estimate: float) -> float:
    """The first order at which the line through the bounds reaches the estimate, or is highest."""
    if not (reached := bounds >= estimate).any():
        return float(orders[bounds.argmax()])
    ends = slice(max(int(reached.argmax()) - 1, 0), int(reached.argmax()) + 1)
    return float(np.interp(estimate, bounds[ends], orders[ends]))


class Intervals:
    """The orders that a two-sided test at the procedure's level does not reject."""

    def __init__(self, tables: TabulatedNull) -> None:
        procedure = tables.procedure
        self._margin = 0.0
        self._bounds: tuple[Floats, Floats] | None = None
        (normal,) = Formula.normal("both").critical_values([procedure.spec.level])
        if tables.plan.formulas:
            self._margin = -normal.value * statistic_of(procedure).standard_error(procedure.form)
            return
        rows = np.zeros((len(ORDERS), len(SCORES)))
        for table, weight in tables.plan.blend:
            by_order = _by_order(table, table.load(tables.source), procedure)
            rows += weight * by_order[FORMS.index(str(procedure.form))]
        scores = (normal.value, -normal.value)
        lowest, highest = np.array([np.interp(scores, SCORES, row) for row in rows]).T
        # Where a bound of the search caps a quantile, carry it on, or the line to it would sag.
        for index, step in enumerate(np.diff(ORDERS), 1):
            if highest[index] >= HIGHEST:
                highest[index] = max(highest[index], highest[index - 1] + step)
        for index, step in reversed(list(enumerate(np.diff(ORDERS)))):
            if lowest[index] <= LOWEST:
                lowest[index] = min(lowest[index], lowest[index + 1] - step)
        self._bounds = (lowest, highest)

    def around(self, estimate: float) -> tuple[float, float]:
        if self._bounds is None:
            return estimate - self._margin, estimate + self._margin
        lowest, highest = self._bounds
        lower = _first_reaching(ORDERS, highest, estimate)
        return lower, max(_first_reaching(ORDERS[::-1], -lowest[::-1], -estimate), lower)
