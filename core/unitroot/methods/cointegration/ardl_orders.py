"""How many lags of each series the bounds test's regression gets."""

import math
from dataclasses import dataclass

import numpy as np

from unitroot import costs
from unitroot.data.sample import Shape
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.dickey_fuller import LAG_RULES
from unitroot.kernels.distributed_lags import search_orders
from unitroot.methods.cointegration.error_correction import Case
from unitroot.parts.statistic import Options, Part

_USUAL_MOST = 4
# The default search compares no more models than six series have, and any search this many.
_USUAL_MODELS, _MOST_MODELS = 4**6, 10**7


def _spare_rows(nobs: int, case: Case, orders: tuple[int, ...]) -> int:
    return nobs - max(orders) - (sum(case) + len(orders) + sum(orders) - 1)


@dataclass(frozen=True)
class GivenOrders(Part):
    orders: tuple[int, ...]

    @classmethod
    def of(cls, orders: tuple[int, ...], case: Case, shape: Shape) -> "GivenOrders":
        if len(orders) != shape.members:
            raise UnitRootError(
                "invalid_request",
                f"`orders` has {len(orders)} entries, and there are {shape.members} series. Give "
                "one for each, in their order.",
                ("orders",),
            )
        if (spare := _spare_rows(shape.nobs, case, orders)) < 1:
            raise UnitRootError(
                "too_many_lags",
                f"These `orders` need {shape.nobs + 1 - spare} values of each series, and there "
                f"are {shape.nobs}. Lower them, or leave them out.",
                ("orders",),
            )
        return cls(orders)

    def choose(self, block: Floats) -> Integers:
        return np.tile(self.orders, (len(block), 1))

    @property
    def typical(self) -> int:
        """About the sum of the orders of random walks, for estimates of cost."""
        return sum(self.orders)

    def cost(self) -> float:
        return 0.0

    def cost_at_most(self) -> float:
        return 0.0

    def defaults(self) -> Options:
        return {"orders": list(self.orders)}

    def lag_span(self) -> int:
        return max(self.orders) - 1

    def scaled(self, factor: float) -> Options:
        return {"orders": [1 + round((order - 1) * factor) for order in self.orders]}

    def corrects_autocorrelation(self) -> bool:
        return max(self.orders) > 1


@dataclass(frozen=True)
class SearchedOrders(Part):
    """Every combination of orders from 1 to `most`."""

    shape: Shape
    case: Case
    most: int
    method: str

    @classmethod
    def of(cls, most: int | None, method: str, case: Case, shape: Shape) -> "SearchedOrders":
        nobs, members = shape.nobs, shape.members

        def highest(order: int, models: int) -> int:
            fits = (
                o
                for o in range(1, order + 1)
                if o**members <= models and _spare_rows(nobs, case, (o,) * members) > 0
            )
            return max(fits, default=1)

        if most is None:
            most = highest(min(_USUAL_MOST, 1 + nobs // (5 * members)), _USUAL_MODELS)
        elif (room := highest(most, _MOST_MODELS)) < most:
            raise UnitRootError(
                "too_many_lags",
                f"`max_order` is {most}, but a search over {members} series of {nobs} values can "
                f"go to {room} at most. Lower it, or give `orders`.",
                ("max_order",),
            )
        return cls(shape, case, most, method)

    def choose(self, block: Floats) -> Integers:
        if self.most == 1:
            return np.ones(block.shape[:2], np.int64)
        return search_orders(block, self.case[:], self.most, LAG_RULES[self.method])

    @property
    def typical(self) -> int:
        return self.shape.members * min(self.most, 2)

    def _cost(self, models: float) -> float:
        nobs, members = self.shape.nobs, self.shape.members
        columns = members * (self.most + 1)
        products = costs.passes(nobs + 60, members * (1.8 + 0.2 * members * self.most))
        searching = 12 * columns**2 + 0.3 * columns**3 + models * (20 + self.most**2)
        return products + searching * costs.NANOSECOND if self.most > 1 else 0.0

    def cost(self) -> float:
        # On random walks, the bound cuts off most branches.
        return self._cost(math.pow(self.most, 0.8 * self.shape.members))

    def cost_at_most(self) -> float:
        return self._cost(self.most**self.shape.members)

    def defaults(self) -> Options:
        return {"max_order": self.most}

    def lag_span(self) -> int:
        return self.most - 1

    def scaled(self, factor: float) -> Options:
        return {"max_order": 1 + round((self.most - 1) * factor)}

    def corrects_autocorrelation(self) -> bool:
        return self.most > 1
