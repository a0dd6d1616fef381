"""The distribution of each estimate of d, at many true values: two nulls, and the interval.

It depends on the bandwidth m and hardly on T, so the shipped tables are read by m.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from unitroot.data.sample import Shape
from unitroot.inference.anchors import ON_DEMAND_REPLICATIONS, Anchor, Blend
from unitroot.inference.declaration import Declaration
from unitroot.inference.distributions import SCORES, Formula
from unitroot.inference.plan import NullTables, OwnTables, Plan
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables import TableSource
from unitroot.inference.tabulation import Quantiles, block_sizes, seed_of, tabulate
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.methods.memory.estimators import HIGHEST, LOWEST, default_bandwidth
from unitroot.methods.memory.statistic import FORMS, FractionalNoise, LongMemory
from unitroot.models import Notice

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
_FEWEST_DRAWS = 7500
_STAND_IN_LENGTH = 200

_APPROXIMATE = Notice(
    code="approximate_p_value",
    message="These options are too costly to simulate in full at this length, so the p-value and "
    "the interval come from shorter series or fewer draws. A `critical_values` job simulates the "
    "null exactly.",
)


def statistic_of(procedure: Procedure) -> LongMemory:
    assert isinstance(procedure.statistic, LongMemory)
    return procedure.statistic


def _spread(procedure: Procedure) -> float:
    """Nearly in proportion to each estimate's true spread, which 1/√m is not."""
    logs = np.log(statistic_of(procedure).frequencies.angles)
    return 1 / math.sqrt(len(logs) * logs.var())


class Estimates(Anchor):
    """Simulated for `procedure`, and stretched to the spread of `target`."""

    def __init__(self, procedure: Procedure, target: Procedure) -> None:
        super().__init__(procedure)
        self.target = target

    @property
    def nulls(self) -> tuple[int, ...]:
        """The orders that get the most draws."""
        return (self.procedure.spec.get("null_d"),)

    @property
    def _draws_a_replication(self) -> float:
        return len(self.nulls) + (len(ORDERS) - len(self.nulls)) / _NULL_DRAWS_A_DRAW

    @cached_property
    def replications(self) -> int:
        seconds = self._draws_a_replication * self.procedure.replication_cost()
        return min(int(self.procedure.test.tables.budget / seconds), ON_DEMAND_REPLICATIONS)

    @property
    def cost(self) -> float:
        return self.replications * self._draws_a_replication * self.procedure.replication_cost()

    def _tables_at(self, order: float) -> list[Quantiles]:
        procedure, null = self.procedure, FractionalNoise(order=order)
        draws = self.replications // (1 if order in self.nulls else _NULL_DRAWS_A_DRAW)
        rng = generator(seed_of(f"{self.name}|{order}"))
        outcomes = [
            procedure.evaluate(null.draw(rng, rows, procedure.shape, None))
            for rows in block_sizes(draws, procedure.shape.nobs)
        ]
        tables = []
        for form in FORMS:
            estimates = np.concatenate([outcome.statistics[form] for outcome in outcomes])
            # Ties at a bound are spread beyond it, so that one there gets all their probability.
            beyond = (estimates == HIGHEST).astype(float) - (estimates == LOWEST)
            tables.append(tabulate(estimates + beyond * rng.uniform(0.001, 0.01, draws)))
        return tables

    def simulate(self, node: float | None) -> Quantiles:
        return np.stack([self._tables_at(order) for order in ORDERS.tolist()], axis=1).ravel()

    def by_order(self, source: TableSource) -> Floats:
        """(forms, orders, quantiles)"""
        table = super().quantiles(source, None).reshape(len(FORMS), len(ORDERS), len(SCORES))
        stretch = _spread(self.target) / _spread(self.procedure)
        stretched: Floats = _CENTRES + stretch * (table - _CENTRES)
        return stretched

    def quantiles(self, source: TableSource, node: float | None) -> Quantiles:
        row = ORDERS.searchsorted(self.target.spec.get("null_d"))
        return self.by_order(source)[:, row].astype(np.float32)


class ShippedEstimates(Estimates):
    @property
    def nulls(self) -> tuple[int, ...]:
        return (0, 1)

    @cached_property
    def replications(self) -> int:
        most, nobs = self.procedure.test.tables.replications, self.procedure.shape.nobs
        return most if nobs <= 200 else most // 2 if nobs <= 500 else most // 4

    @property
    def cost(self) -> float:
        return 0.0


def _shipped(test: Declaration[Any], trend: str, nobs: int) -> Procedure:
    return Procedure(test, test.options.parse({"trend": trend}), Shape(nobs))


def _by_bandwidth(procedure: Procedure) -> Blend:
    """Linear in 1/√m. The last table stands for any larger m."""
    here, nodes = -(procedure.options["bandwidth"] ** -0.5), -np.power(_SHIPPED_BANDWIDTHS, -0.5)
    weights = (float(np.interp(here, nodes, row)) for row in np.eye(len(nodes)))
    test, trend = procedure.test, procedure.spec.get("trend")
    return tuple(
        (ShippedEstimates(_shipped(test, trend, nobs), procedure), weight)
        for nobs, weight in zip(_SHIPPED_LENGTHS, weights, strict=True)
        if weight > 1e-9
    )


def _stand_in(procedure: Procedure) -> Blend:
    nobs, bandwidth = procedure.shape.nobs, procedure.options["bandwidth"]
    if nobs <= _STAND_IN_LENGTH:
        return ((Estimates(procedure, procedure), 1.0),)
    if bandwidth > default_bandwidth(nobs):
        bandwidth = max(bandwidth * _STAND_IN_LENGTH // nobs, default_bandwidth(_STAND_IN_LENGTH))
    elif bandwidth > default_bandwidth(_STAND_IN_LENGTH):
        return _by_bandwidth(procedure)
    spec = procedure.spec.replace(bandwidth=bandwidth, period=None)
    shorter = Procedure(procedure.test, spec, Shape(_STAND_IN_LENGTH))
    return ((Estimates(shorter, procedure), 1.0),)


class MemoryTables(OwnTables):
    def shipped(self, test: Declaration[Any]) -> Iterator[Anchor]:
        for nobs in _SHIPPED_LENGTHS:
            for trend in test.options.choices("trend"):
                yield ShippedEstimates(procedure := _shipped(test, trend, nobs), procedure)

    def plan(self, procedure: Procedure) -> Plan:
        if procedure.spec.inference == "asymptotic":
            order, error = procedure.spec.get("null_d"), statistic_of(procedure).standard_error
            normals = (Formula.normal("both", order, error(form)) for form in FORMS)
            return Plan((), formulas=dict(zip(FORMS, normals, strict=True)))
        is_default = procedure.options["bandwidth"] == default_bandwidth(procedure.shape.nobs)
        if is_default and not procedure.pattern:
            return Plan(_by_bandwidth(procedure))
        if (exact := Estimates(procedure, procedure)).replications >= _FEWEST_DRAWS:
            return Plan(((exact, 1.0),))
        return Plan(_stand_in(procedure), (_APPROXIMATE,))


def _first_reaching(orders: Floats, bounds: Floats, estimate: float) -> float:
    """The first order at which the line through the bounds reaches the estimate, or is highest."""
    if not (reached := bounds >= estimate).any():
        return float(orders[bounds.argmax()])
    ends = slice(max(int(reached.argmax()) - 1, 0), int(reached.argmax()) + 1)
    return float(np.interp(estimate, bounds[ends], orders[ends]))


class Intervals:
    """The orders that a two-sided test at the procedure's level does not reject."""

    def __init__(self, tables: NullTables) -> None:
        procedure = tables.procedure
        self._margin = 0.0
        self._bounds: tuple[Floats, Floats] | None = None
        (normal,) = Formula.normal("both").critical_values([procedure.spec.level])
        if tables.plan.formulas:
            self._margin = -normal.value * statistic_of(procedure).standard_error(procedure.form)
            return
        rows = np.zeros((len(ORDERS), len(SCORES)))
        for anchor, weight in tables.plan.blend:
            assert isinstance(anchor, Estimates)
            rows += weight * anchor.by_order(tables.source)[FORMS.index(str(procedure.form))]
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
