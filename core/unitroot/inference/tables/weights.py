"""The weights that interpolate between tables, along one axis."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from unitroot.kernels.compiler import Floats

_Node = TypeVar("_Node", int, float)


def reciprocal(length: float) -> float:
    return 1 / length


def enclosing(nodes: Sequence[_Node], value: float) -> tuple[_Node, _Node]:
    """The two nodes around a value, or the two nearest if it lies outside them."""
    above = min(max(bisect_left(nodes, value), 1), len(nodes) - 1)
    return nodes[above - 1], nodes[above]


def linear(
    nodes: Sequence[int], value: float, scale: Callable[[float], float] = reciprocal
) -> list[tuple[int, float]]:
    """The nodes around a value, with weights linear on this scale. None if it lies outside."""
    if not nodes[0] <= value <= nodes[-1]:
        return []
    if value in nodes:
        return [(int(value), 1.0)]
    low, high = enclosing(nodes, value)
    share = (scale(value) - scale(high)) / (scale(low) - scale(high))
    return [(low, share), (high, 1 - share)]


def of_every_node(nodes: Sequence[float] | Floats, value: float) -> Floats:
    """Linear weights for all the rows of one table. Past an end, the last row has them all."""
    return np.array([np.interp(value, nodes, row) for row in np.eye(len(nodes))])


def polynomial(nodes: Sequence[float], value: float) -> list[float]:
    """The weights of the polynomial through all the nodes."""
    return [
        math.prod((value - other) / (node - other) for other in nodes if other != node)
        for node in nodes
    ]


def within_runs(
    runs: Sequence[Sequence[float]], nobs: int, rate: float = 1.0
) -> list[tuple[float, float]]:
    """Lengths of the run that holds `nobs`: quadratic in 1/T^`rate`; linear toward the limit."""
    run = next((run for run in runs if run[0] <= nobs <= run[-1]), None)
    if run is None:
        return []
    low, high = enclosing(run, nobs)
    others = sorted({*run} - {low, high}, key=lambda length: abs(1 / length - 1 / nobs))
    nodes = sorted([low, high, *(others[:1] if high < math.inf else ())])
    weights = polynomial([1 / node**rate for node in nodes], 1 / nobs**rate)
    return list(zip(nodes, weights, strict=True))
