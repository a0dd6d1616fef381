"""A procedure's null distributions, read from the tables of its plan."""

from collections.abc import Mapping

import numpy as np

from unitroot.data.sample import Form
from unitroot.inference.distributions import SCORES, NullDistribution, Tabulated
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.plan import Plan, plan_tables
from unitroot.inference.tables.simulate import Quantiles
from unitroot.inference.tables.store import LocalSource, TableSource
from unitroot.inference.tables.table import FINE_NODES, Table, replications_of, simulation_of
from unitroot.inference.tables.weights import enclosing
from unitroot.kernels.compiler import Floats
from unitroot.models import Notice


class TabulatedNull:
    """No table is loaded until one is needed."""

    def __init__(
        self, procedure: Procedure, source: TableSource | None = None, plan: Plan | None = None
    ) -> None:
        self.procedure, self.plan = procedure, plan or plan_tables(procedure)
        self.source, self._simulation = source or LocalSource(), simulation_of(procedure)

    def _at_nuisance(self, table: Table, value: float | None) -> list[tuple[Quantiles, float]]:
        """The stored quantiles that make up a table at this value, with their shares."""
        nuisance = table.procedure.null.nuisance
        if value is None or nuisance is None or not nuisance.nodes:
            return [(table.load(self.source), 1.0)]
        if table.nodes == FINE_NODES:
            return [(table.load(self.source, min(FINE_NODES, key=lambda n: abs(n - value))), 1.0)]
        low, high = enclosing(nuisance.nodes, value)
        share = min(max((value - low) / (high - low), 0.0), 1.0)
        if table.nodes == nuisance.nodes:
            below, above = (table.load(self.source, node) for node in (low, high))
        else:
            calibrated = table.load(self.source).reshape(len(nuisance.nodes), -1)
            below, above = calibrated[nuisance.nodes.index(low) :][:2]
        return [(below, 1 - share), (above, share)]

    def _pivot_quantiles(self, nuisance: float | None) -> Floats:
        """One row a form."""
        procedure, parts = self.procedure, []
        for table, weight in self.plan.blend:
            for stored, share in self._at_nuisance(table, nuisance):
                rows = self._simulation.read(table, stored, procedure).reshape(-1, len(SCORES))
                # A limit can have more forms than a procedure that tends to it.
                rows = rows[: len(procedure.tabulated_forms)]
                parts.append((rows.astype(np.float64), weight * share))
        return self._simulation.mixed(procedure, parts)

    def _tabulated(self, quantiles: Floats) -> dict[Form, Tabulated]:
        procedure, replications = self.procedure, replications_of(self.plan.blend)
        return {
            form: self._simulation.distribution(procedure, form, row, replications)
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
