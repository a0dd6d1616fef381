"""Which tables answer for a procedure. Decided by formula, never by the clock or the cache."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from unitroot.data.sample import Form
from unitroot.inference.anchors import GRID, Anchor, Blend, blend_of, grid_blend, limit_of
from unitroot.inference.declaration import Declaration
from unitroot.inference.distributions import SCORES, NullDistribution, Tabulated
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables import LocalTables, TableSource
from unitroot.kernels.compiler import Floats
from unitroot.models import Notice

_STAND_IN_LENGTHS = (3000, *reversed(GRID))


class Plan(NamedTuple):
    blend: Blend
    notices: tuple[Notice, ...] = ()
    formulas: Mapping[Form, NullDistribution] | None = None
    """The distribution of each form, where it is known and needs no table."""

    @property
    def cost(self) -> float:
        return sum(anchor.cost for anchor, _ in self.blend)


class OwnTables(ABC):
    """The tables of a test that simulates in its own way, through its own kinds of anchor."""

    @abstractmethod
    def plan(self, procedure: Procedure) -> Plan: ...

    @abstractmethod
    def shipped(self, test: Declaration[Any]) -> Iterable[Anchor]: ...

    def distribution(
        self, procedure: Procedure, form: Form, quantiles: Floats, replications: int
    ) -> Tabulated:
        return Tabulated(quantiles, replications, *procedure.rejects(form))


def _alone(anchor: Anchor) -> Plan:
    return Plan(((anchor, 1.0),))


def _stand_in(exact: Anchor, budget: float) -> Plan:
    """The same options on the longest affordable series, with lags and bandwidth in proportion."""
    procedure, shape, chosen = exact.procedure, exact.procedure.shape, exact
    shortest = procedure.statistic.shortest_stand_in()
    for nobs in (max(length, shortest) for length in _STAND_IN_LENGTHS):
        if nobs < shape.nobs:
            changes = procedure.scaled(nobs / shape.nobs)
            if scaled := procedure.moved(shape.at(nobs), **changes):
                chosen = Anchor(scaled)
                if chosen.cost <= budget:
                    break
    if chosen is exact:
        return _alone(exact)
    notice = Notice(
        code="approximate_p_value",
        message=f"These options are too costly to simulate in full, so the p-value comes from "
        f"series of {chosen.procedure.shape.nobs} values, with any lags and bandwidth in "
        "proportion. A `critical_values` job simulates them exactly.",
    )
    return Plan(((chosen, 1.0),), (notice,))


def _canonical(procedure: Procedure) -> Procedure:
    """A `max_lags` that equals the default is left out, so that it finds the shipped tables."""
    if procedure.spec.get("max_lags") is None:
        return procedure
    default = procedure.moved(procedure.shape, max_lags=None)
    return default if default and default.options == procedure.options else procedure


def _interpolation(procedure: Procedure) -> Blend | None:
    if grid := procedure.test.tables.grid:
        blend = blend_of(procedure, grid.neighbours(procedure.spec, procedure.shape))
        return blend if blend and not Plan(blend).cost else None
    blend = grid_blend(procedure)
    return grid_blend(procedure, finely=True) if blend and Plan(blend).cost else blend


def plan_tables(procedure: Procedure) -> Plan:
    if procedure.bootstraps:
        return Plan(())
    if own := procedure.test.tables.own:
        return own.plan(procedure)
    test = procedure.test
    if procedure.spec.inference == "asymptotic" and test.tables.stands_for_limit:
        options, shape = test.tables.stands_for_limit(procedure.spec, procedure.shape)
        procedure = Procedure(test, test.options.parse(options), shape)
    procedure, budget = _canonical(procedure), test.tables.budget
    if procedure.spec.inference == "asymptotic":
        exact = limit_of(procedure)
    else:
        exact, blend = Anchor(procedure), _interpolation(procedure)
        if blend and Plan(blend).cost <= budget:
            return Plan(blend)
    return _alone(exact) if exact.cost <= budget else _stand_in(exact, budget)


class NullTables:
    """A procedure's tabulated null distributions. No table is loaded until one is needed."""

    def __init__(self, procedure: Procedure, source: TableSource | None = None) -> None:
        self.procedure, self.plan = procedure, plan_tables(procedure)
        self.source = source or LocalTables()

    def _pivot_quantiles(self, nuisance: float | None) -> Floats:
        """One row a form."""
        quantiles = np.zeros((len(self.procedure.tabulated_forms), len(SCORES)))
        for anchor, weight in self.plan.blend:
            for node, share in anchor.node_weights(nuisance):
                table = anchor.quantiles(self.source, node)
                quantiles += weight * share * table.astype(np.float64).reshape(quantiles.shape)
        if any(weight < 0 for _, weight in self.plan.blend):
            quantiles.sort()  # A difference of tables can disorder the outermost, noisy ones.
        return quantiles

    def _tabulated(self, quantiles: Floats) -> dict[Form, Tabulated]:
        procedure = self.procedure
        replications = min(anchor.replications_a_node for anchor, _ in self.plan.blend)
        own = procedure.test.tables.own
        return {
            form: own.distribution(procedure, form, row, replications)
            if own
            else Tabulated(row, replications, *procedure.rejects(form))
            for form, row in zip(procedure.tabulated_forms, quantiles, strict=True)
        }

    def nulls(self, nuisance: float | None = None) -> Mapping[Form, NullDistribution]:
        """The distribution of each tabulated form."""
        if self.plan.formulas:
            return self.plan.formulas
        pivots = self._pivot_quantiles(nuisance)
        return self._tabulated(self.procedure.from_pivots(pivots, nuisance))

    def null(self, nuisance: float | None = None) -> NullDistribution:
        """The distribution of the form that was asked for."""
        return self.nulls(nuisance)[self.procedure.form]

    def pivot_null(self, nuisance: float | None) -> NullDistribution:
        """The same, before the standardization is undone."""
        nulls = self.plan.formulas or self._tabulated(self._pivot_quantiles(nuisance))
        return nulls[self.procedure.form]

    def notices(self, nuisance: float | None) -> list[Notice]:
        return [*self.plan.notices, *self.procedure.nuisance_notices(nuisance)]
