"""Which tables answer for a procedure. Decided by formula, never by the clock or the cache."""

from typing import NamedTuple

from unitroot.inference.anchors import GRID, Anchor, Blend, fits, grid_blend, limit_of
from unitroot.models import Notice
from unitroot.sample import Shape
from unitroot.spec import Spec

# The estimated seconds that a first request may wait for its tables.
_BUDGET = 1.0
_STAND_IN_LENGTHS = (3000, *reversed(GRID))


class Plan(NamedTuple):
    blend: Blend
    notices: tuple[Notice, ...] = ()

    @property
    def cost(self) -> float:
        return sum(anchor.cost for anchor, _ in self.blend)


def _alone(anchor: Anchor) -> Plan:
    return Plan(((anchor, 1.0),))


def _stand_in(exact: Anchor) -> Plan:
    """The same options on the longest affordable series, with lags and bandwidth in proportion."""
    spec, shape, chosen = exact.spec, exact.shape, exact
    for nobs in _STAND_IN_LENGTHS:
        if nobs < shape.nobs:
            scaled = spec.replace(**spec.scaled(shape, nobs / shape.nobs))
            if fits(scaled, shape.at(nobs)):
                chosen = Anchor(scaled, shape.at(nobs))
                if chosen.cost <= _BUDGET:
                    break
    if chosen is exact:
        return _alone(exact)
    notice = Notice(
        code="approximate_p_value",
        message=f"These options are too costly to simulate in full, so the p-value comes from "
        f"series of {chosen.shape.nobs} values, with any lags and bandwidth in proportion. "
        "A `critical_values` job simulates them exactly.",
    )
    return Plan(((chosen, 1.0),), (notice,))


def plan_tables(spec: Spec, shape: Shape) -> Plan:
    if spec.inference == "asymptotic":
        exact = limit_of(spec)
        if not fits(exact.spec, exact.shape):
            exact = Anchor(exact.spec, exact.shape.at(shape.nobs))
    else:
        exact = Anchor(spec, shape)
        blend = grid_blend(spec, shape)
        if blend and Plan(blend).cost:
            blend = grid_blend(spec, shape, finely=True)
        usable = blend and all(fits(anchor.spec, anchor.shape) for anchor, _ in blend)
        if blend and usable and Plan(blend).cost <= _BUDGET:
            return Plan(blend)
    return _alone(exact) if exact.cost <= _BUDGET else _stand_in(exact)
