"""Tables for a nuisance that is estimated too poorly to be taken at its word.

A table is simulated at a true value and read at the estimate. On a short series that often means
the wrong table, and just when the statistic is extreme. So the simulated series are themselves
given p-values as a request would be, and each table is moved by as much as the p-values of its own
series miss being uniform: the double bootstrap of Beran (1988), over all the tables at once.
"""

from collections.abc import Sequence

import numpy as np

from unitroot.inference.distributions import PROBABILITIES, SCORES
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.simulate import Quantiles, block_sizes, tabulate
from unitroot.inference.tables.weights import of_every_node
from unitroot.kernels.compiler import Floats

# More rounds chase the noise: neighbouring tables move apart, and power falls.
_ROUNDS = 4
# Further out too few draws are left to measure a correction, so the last one is carried on.
_MEASURED = np.abs(SCORES) < 2.7
_LARGEST_SHIFT = 1.0
_ESTIMATE_STEPS = 50
_TAIL_SPAN = 15
_EXTENDED_SCORES = np.concatenate([[SCORES[0] - 100], SCORES, [SCORES[-1] + 100]])


def _extended(table: Floats) -> Floats:
    """The quantiles at `_EXTENDED_SCORES`, with straight tails."""
    extent = 100 / (SCORES[_TAIL_SPAN] - SCORES[0])
    low, high = table[0] - table[_TAIL_SPAN], table[-1] - table[~_TAIL_SPAN]
    return np.concatenate([[table[0] + extent * low], table, [table[-1] + extent * high]])


def _draws(
    rng: np.random.Generator, procedure: Procedure, node: float, replications: int
) -> tuple[Floats, Floats]:
    """The pivots at one true value, and the estimates of it."""
    pivots, estimates = [], []
    for rows in block_sizes(replications, procedure.shape.size):
        outcome = procedure.evaluate(procedure.draw(rng, rows, node))
        pivots.append(procedure.pivots(outcome, procedure.form))
        estimates.append(np.asarray(procedure.nuisances(outcome)))
    return np.concatenate(pivots), np.concatenate(estimates)


def _grouped(pivots: Floats, estimates: Floats) -> dict[float, Floats]:
    """The pivots by their estimate, rounded, since each group is read from one blend of tables."""
    finite = np.isfinite(pivots)
    pivots, steps = pivots[finite], np.rint(estimates[finite] * _ESTIMATE_STEPS)
    return {step / _ESTIMATE_STEPS: np.sort(pivots[steps == step]) for step in np.unique(steps)}


def _corrected(
    tables: Floats, own: Floats, nodes: Sequence[float], groups: dict[float, Floats]
) -> Floats:
    """`own`, one of the `tables`, moved for the p-values that its draws get from them all."""
    scores = []
    for estimate, pivots in groups.items():
        blended = of_every_node(nodes, estimate) @ tables
        scores.append(np.interp(pivots, _extended(blended), _EXTENDED_SCORES))
    reached = np.quantile(np.concatenate(scores), PROBABILITIES[_MEASURED])
    shifts = np.clip(reached - SCORES[_MEASURED], -_LARGEST_SHIFT, _LARGEST_SHIFT)
    shifted = SCORES + np.interp(SCORES, SCORES[_MEASURED], shifts)
    corrected: Floats = np.interp(shifted, _EXTENDED_SCORES, _extended(own))
    return corrected


def calibrated_tables(
    procedure: Procedure, nodes: Sequence[float], replications: int, rng: np.random.Generator
) -> Quantiles:
    """The table of each node in turn, each from this many draws."""
    draws = [_draws(rng, procedure, node, replications) for node in nodes]
    tables = np.array([tabulate(pivots) for pivots, _ in draws], np.float64)
    grouped = [_grouped(*each) for each in draws]
    for _ in range(_ROUNDS):
        pairs = zip(tables, grouped, strict=True)
        tables = np.array([_corrected(tables, own, nodes, groups) for own, groups in pairs])
    return tables.astype(np.float32).ravel()
