"""The bounds test of a relation in levels."""

from dataclasses import dataclass
from math import inf
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER, UPPER_POSITIVE
from unitroot.inference.grid import Grid, Lengths, Limit, Runs
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.groups import GroupDeclaration
from unitroot.inference.nulls import Null
from unitroot.inference.options import FormOption, RegressionOption
from unitroot.inference.procedure import Procedure
from unitroot.kernels.distributed_lags import fit_orders
from unitroot.kernels.draws import normals
from unitroot.methods.cointegration import family
from unitroot.methods.cointegration.ardl_orders import GivenOrders, SearchedOrders
from unitroot.methods.cointegration.bounds import BoundsRunner, no_relation
from unitroot.methods.cointegration.error_correction import CASES, Case
from unitroot.methods.cointegration.johansen import JohansenTrend, SystemLagMethod
from unitroot.methods.cointegration.options import CointegrationSpec
from unitroot.methods.cointegration.tables import (
    DRAWS,
    LIMIT_LENGTHS,
    SHIPPED_MEMBERS,
    CointegrationSimulation,
)
from unitroot.parts.equation import Column, Equation, polynomial
from unitroot.parts.statistic import Part, Statistic
from unitroot.results.group import BoundsResult

BoundsForm = TypeAliasType("BoundsForm", Literal["f", "t"])
BoundsOthers = TypeAliasType("BoundsOthers", Literal["walks", "stationary"])
Order = Annotated[int, Field(ge=1, le=60, strict=True)]

_SEARCH_OPTIONS = ("lag_method", "max_order")


class ArdlBoundsSpec(CointegrationSpec, FormOption, RegressionOption):
    """Whether the first series has a relation in levels with others that may each be stationary
    or not (Pesaran, Shin and Smith 2001).

    Tests the lagged levels in a regression of its changes. `bounds` has the p-value if all the
    others are stationary, and if all are random walks.
    """

    test: Literal["ardl-bounds"] = "ardl-bounds"
    inference: fields.TableInferenceField = "finite_sample"
    trend: JohansenTrend = "c"
    """The deterministic terms, which are the paper's cases I to V: `n` none; `rc` a constant that
    is tested with the levels; `c` a free constant; `rct` also a trend that is tested with the
    levels; `ct` a free constant and trend."""
    form: BoundsForm = "f"
    """The statistic: `f` tests all the levels, and `t` that of the first series (not with `rc` or
    `rct`)."""
    orders: (
        Annotated[tuple[Order, ...], Field(min_length=2, max_length=12, strict=False)] | None
    ) = None
    """The orders (p, q₁, …) of the ARDL model, one for each series: its lags in levels, which is
    one more than its lagged differences. Absent: chosen by `lag_method`."""
    lag_method: SystemLagMethod = "aic"
    """How `orders` is chosen when absent, among all combinations."""
    max_order: Order | None = None
    """The highest order that the search tries. Absent: 4, and at most 1 + T/5M for M series; 3
    for seven series and 2 for more."""
    others: BoundsOthers = "walks"
    """What `p_value` takes the other series to be. `walks` is the cautious bound; choose
    `stationary` only if all of them are known to be."""

    def must_be_integrated(self, place: int) -> bool:
        return place == 0

    def unused(self) -> dict[str, str]:
        searching = dict.fromkeys(_SEARCH_OPTIONS, "when `orders` is fixed") if self.orders else {}
        return super().unused() | searching

    @model_validator(mode="after")
    def _refuse_t_with_a_tested_term(self) -> Self:
        if self.form == "t" and CASES[self.trend].restricted:
            raise UnitRootError(
                "invalid_request",
                f"`form: t` tests no deterministic term, so with `trend: {self.trend}` it is the "
                f"test of `trend: {self.trend[1:]}`. Ask for that.",
                ("form",),
            )
        return self


@dataclass(frozen=True)
class ArdlBounds(Statistic):
    """Δyₜ on the terms, yₜ₋₁, every xₜ₋₁, Δyₜ₋₁…Δyₜ₋ₚ₊₁, and each x's Δxₜ…Δxₜ₋q₊₁.

    `f` is the F statistic of the levels and any restricted term, and `t` the t-ratio of yₜ₋₁.
    """

    case: Case
    orders: GivenOrders | SearchedOrders

    @classmethod
    def of(cls, spec: ArdlBoundsSpec, shape: Shape) -> Self:
        case = CASES[spec.trend]
        family.refuse_fewer_than(2 * shape.members + sum(case) + 2, shape)
        if spec.orders:
            return cls(shape, sum(case), case, GivenOrders.of(spec.orders, case, shape))
        search = SearchedOrders.of(spec.max_order, spec.lag_method, case, shape)
        return cls(shape, sum(case), case, search)

    def parts(self) -> tuple[Part, ...]:
        return (self.orders,)

    def listed_forms(self) -> tuple[Form, ...]:
        return ("f",) if self.case.restricted else ("f", "t")

    def compute(self, sample: Sample) -> Outcome:
        orders = self.orders.choose(sample.values)
        freedom, corners = fit_orders(sample.values, self.case[:], orders)
        # The t-ratios of the tested columns, once each is made orthogonal to those before it.
        ratios = corners[:, :-1, -1] * (np.sqrt(freedom) / corners[:, -1, -1])[:, np.newaxis]
        return Outcome(
            {"f": np.square(ratios).mean(axis=1), "t": ratios[:, -1]},
            self.shape.nobs - orders.max(axis=1),
            orders[:, 0] - 1,
            arrays={"orders": orders, "corners": corners, "freedom": freedom},
        )

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        assert outcome.arrays is not None
        (own, *orders), rows = (
            outcome.arrays["orders"][0].tolist(),
            np.asarray(outcome.nobs_used).item(),
        )
        y, *others = (
            Column(f"x{place}" if place else "y", values, place)
            for place, values in enumerate(sample.values[0])
        )
        levels = [series.lag(1) for series in (y, *others)]
        rest = [
            x.changes().lag(steps)
            for x, order in zip(others, orders, strict=True)
            for steps in range(order)
        ]
        rest += polynomial(self.terms, rows)
        return Equation(y.changes(), levels, y.changes().lags(own - 1), rest, rows).where(
            "y is the first series as tested, and x1 the second."
        )

    def _fitting_cost(self, changes: int) -> float:
        columns = changes + self.shape.members + 1
        return costs.passes(self.shape.nobs + 40, columns * (1 + 0.15 * columns))

    def cost(self) -> float:
        return self.orders.cost() + self._fitting_cost(self.orders.typical)

    def cost_at_most(self) -> float:
        # Long columns leave the processor's cache.
        fitting = 3 * self._fitting_cost(self.shape.members * (1 + self.orders.lag_span()))
        return self.orders.cost_at_most() + fitting


@dataclass(frozen=True, kw_only=True)
class WalkBesideNoise(Null):
    """The first series is a random walk from zero, and the others are white noise."""

    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        block = normals(rng, rows * shape.members, shape.nobs, 0.0).reshape(rows, shape.members, -1)
        block[:, 0] = block[:, 0].cumsum(axis=1)
        return Sample(block)


# By the count of series. The null jumps wherever the default search may try another order.
_RUNS: dict[int, Lengths] = {
    2: ((20, 24, 29), (30, 45, 90, inf)),
    3: ((20, 24, 29), (30, 36, 44), (45, 65, 130, inf)),
    4: ((20, 27, 39), (40, 59), (60, 90, 180, inf)),
    5: ((25, 33, 49), (50, 74), (75, 110, 220, inf)),
    6: ((30, 40, 59), (60, 89), (90, 135, 270, inf)),
}


def _replications(procedure: Procedure) -> int:
    return {2: 60_000, 3: 40_000, 4: 25_000}.get(procedure.shape.members, 20_000)


def _spent(procedure: Procedure[ArdlBoundsSpec]) -> int:
    spec, members = procedure.spec, procedure.shape.members
    return sum(spec.orders) if spec.orders else members * (spec.max_order or 1)


_GRID = Grid(
    variants=[{"others": others} for others in ArdlBoundsSpec.choices("others")],
    lengths=Runs(lambda spec, shape: _RUNS.get(shape.members, ()), SHIPPED_MEMBERS),
    limit=Limit(
        lengths=LIMIT_LENGTHS,
        corrections=("orders", *_SEARCH_OPTIONS),
        uncorrected={"max_order": 1},
    ),
    draws=DRAWS,
    simulation=CointegrationSimulation(
        replications=_replications, t_ratios=("t",), spent=_spent, nulls_a_request=lambda one: 2
    ),
)

ARDL_BOUNDS = GroupDeclaration(
    name="ardl-bounds",
    title="ARDL bounds",
    citation="Pesaran, Shin and Smith (2001)",
    family="cointegration",
    options=ArdlBoundsSpec,
    statistic=ArdlBounds.of,
    null=lambda spec: IndependentSeries() if spec.others == "walks" else WalkBesideNoise(),
    null_hypothesis="no_cointegration",
    forms={"f": UPPER_POSITIVE, "t": LOWER},
    conclusion=no_relation,
    requires=family.REQUIREMENTS,
    runner=BoundsRunner,
    result=BoundsResult,
    grid=_GRID,
)
