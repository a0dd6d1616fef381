"""Null distributions made from tables at other lengths."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from unitroot.inference.anchors import Anchor
from unitroot.inference.distributions import SCORES
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables import TableSource
from unitroot.inference.tabulation import Quantiles, seed_of, simulate_quantiles
from unitroot.kernels.draws import generator

Segments = Sequence[Sequence[float]]
"""Runs of tabulated lengths, between which a null jumps. The last ends in infinity."""


class Table(Anchor):
    """One procedure, simulated a stated number of times."""

    def __init__(self, procedure: Procedure, replications: int) -> None:
        super().__init__(procedure)
        self.replications = replications

    def key(self, node: float | None) -> str:
        return f"{self.name}|{self.replications}"

    def simulate(self, node: float | None) -> Quantiles:
        return simulate_tables([self])[0]


def simulate_tables(tables: Sequence[Table]) -> list[Quantiles]:
    """Tables of one test, shape, null and size. They share their draws, whether they are simulated
    together or apart, so the difference between two of them has little noise."""
    first = tables[0].procedure
    rng = generator(seed_of(f"{first.test.name}|{first.shape.nobs}|{first.shape.members}"))
    return simulate_quantiles(rng, [t.procedure for t in tables], None, tables[0].replications)


Weighted = list[tuple[Table, float]]


class Interpolated(Anchor):
    """A weighted mean of tables: geometric for positive statistics, whose logarithms are far
    straighter in 1/T."""

    def __init__(self, procedure: Procedure, tables: Weighted) -> None:
        super().__init__(procedure)
        self.tables = tables

    @cached_property
    def replications(self) -> int:
        return min(table.replications for table, _ in self.tables)

    @property
    def cost(self) -> float:
        return sum(table.cost for table, _ in self.tables)

    def quantiles(self, source: TableSource, node: float | None) -> Quantiles:
        forms = self.procedure.tabulated_forms
        positive = [self.procedure.rejects(form).positive for form in forms]
        total = np.zeros((len(forms), len(SCORES)))
        for table, weight in self.tables:
            rows = (
                table.quantiles(source, None).reshape(-1, len(SCORES))[: len(forms)].astype(float)
            )
            rows[positive] = np.log(rows[positive])
            total += weight * rows
        total[positive] = np.exp(total[positive])
        # Negative weights can swap the noisiest quantiles.
        return np.sort(total).astype(np.float32).ravel()


def times(tables: Weighted, factor: float) -> Weighted:
    return [(table, weight * factor) for table, weight in tables if weight * factor]


def lagrange(nodes: Sequence[float], x: float) -> list[float]:
    """The weights of the polynomial through the nodes."""
    return [
        math.prod((x - other) / (node - other) for other in nodes if other != node)
        for node in nodes
    ]


def lengths_around(segments: Segments, nobs: int) -> list[tuple[float, float]]:
    """Lengths and weights: quadratic in 1/T, and linear toward the limit. None if too short."""
    lengths = next((run for run in segments if run[0] <= nobs <= run[-1]), None)
    if lengths is None:
        return []
    above = max(bisect_left(lengths, nobs), 1)
    nodes = list(lengths[above - 1 : above + 1])
    others = [length for length in lengths if length not in nodes]
    if others and math.isfinite(nodes[1]):
        nodes.append(min(others, key=lambda length: abs(1 / length - 1 / nobs)))
    return list(zip(nodes, lagrange([1 / node for node in nodes], 1 / nobs), strict=True))
