"""A spec at one length: its resolved settings and its tabulated null distribution."""

from functools import partial
from typing import Any

import numpy as np

from unitroot.inference.distributions import SCORES, Tabulated
from unitroot.inference.plan import Plan, plan_tables
from unitroot.inference.tables import LocalTables, TableSource
from unitroot.kernels.compiler import Floats
from unitroot.sample import Shape
from unitroot.spec import Spec, UnivariateSpec


class Procedure:
    def __init__(self, spec: Spec, shape: Shape, source: TableSource | None = None) -> None:
        """Raises if the options do not fit. No table is loaded until one is needed."""
        self.spec, self.shape = spec, shape
        self.settings: dict[str, Any] = spec.settings(shape)
        self.settings |= {"level": spec.level, "inference": spec.inference}
        self.bootstraps = spec.inference == "bootstrap"
        if self.bootstraps and isinstance(spec, UnivariateSpec):
            self.settings |= {"replications": spec.replications, "seed": spec.seed}
        self.plan = Plan(()) if self.bootstraps else plan_tables(spec.canonical(shape), shape)
        self._source = source or LocalTables()

    def _pivot_quantiles(self, nuisance: float | None) -> Floats:
        quantiles = np.zeros(len(SCORES))
        for anchor, weight in self.plan.blend:
            for node, share in anchor.node_weights(nuisance):
                table = self._source.load(anchor.key(node), partial(anchor.simulate, node))
                quantiles += weight * share * table.astype(np.float64)
        return quantiles

    def _tabulated(self, quantiles: Floats) -> Tabulated:
        replications = min(anchor.replications for anchor, _ in self.plan.blend)
        positive = self.spec.chosen_form in self.spec.positive_forms
        return Tabulated(quantiles, self.spec.tail, replications, positive)

    def pivot_null(self, nuisance: float | None) -> Tabulated:
        """The distribution of `Spec.pivots`."""
        return self._tabulated(self._pivot_quantiles(nuisance))

    def null(self, nuisance: float | None = None) -> Tabulated:
        """The distribution of the statistic."""
        location, scale = self.spec.standardization(self.shape, nuisance)
        return self._tabulated(location + scale * self._pivot_quantiles(nuisance))
