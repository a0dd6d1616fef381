"""Ways to simulate a panel's null, since 50,000 panels of 2,000 units are too dear."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.simulate import Quantiles, block_sizes, simulate_quantiles, tabulate
from unitroot.kernels.compiler import Floats
from unitroot.methods.panel.units import Summed

_PARTS = 16
_RECOMBINATIONS = 100_000

Sized = Sequence[tuple[Procedure, int]]
"""Procedures that differ only in their count of units, each with its count of draws."""


@dataclass(frozen=True)
class Sampler:
    tables: Callable[[Sized, np.random.Generator], list[Quantiles]]
    efficiency: float = 1.0
    """How many whole panels it takes to match the precision of one of its draws."""
    fewest: int = 1000
    overhead: float = 0.0
    """The estimated seconds of a table, besides its draws."""
    units_a_draw: int | None = None
    """If not the panel's own count."""
    recombinations: float = math.inf

    def draws(self, members: int, units: int, replications: int) -> int:
        """As precise as this many whole panels, if that takes no more than this many units."""
        affordable = units // (self.units_a_draw or members)
        return max(min(affordable, int(replications / self.efficiency)), self.fewest)

    def replications(self, draws: int) -> int:
        """The count of whole panels that would give a p-value near 5% the same error."""
        return round(1 / (1 / int(self.efficiency * draws) + 1 / self.recombinations))


def _whole_panels(sized: Sized, rng: np.random.Generator) -> list[Quantiles]:
    """For few units that depend on one another."""
    return [simulate_quantiles(rng, [procedure], None, draws)[0] for procedure, draws in sized]


def _recombined(sized: Sized, rng: np.random.Generator) -> list[Quantiles]:
    """For independent units: cut each panel in parts, and make new ones from parts of any.

    What error is left is nearly all that of the mean, which is under half that of a 5% point.
    """
    first, draws = sized[0]
    if len(sized) == 1:
        return [table_of_units([first] * first.shape.members, draws, rng)]
    pool = _draw_terms(rng, first, max(one.shape.members * draws for one, draws in sized))
    tables = []
    for one, draws in sized:
        units = (pool[:, unit * draws : (unit + 1) * draws] for unit in range(one.shape.members))
        tables.append(_recombine(rng, one, units))
    return tables


def table_of_units(units: Sequence[Procedure], draws: int, rng: np.random.Generator) -> Quantiles:
    """For a panel in which each unit has the length of its own procedure."""
    return _recombine(rng, units[0], (_draw_terms(rng, unit, draws) for unit in units))


WHOLE_PANELS = Sampler(_whole_panels)
RECOMBINED = Sampler(
    _recombined, efficiency=4.0, fewest=50, overhead=0.04, recombinations=_RECOMBINATIONS
)


def _draw_terms(rng: np.random.Generator, procedure: Procedure, count: int) -> Floats:
    statistic, shape = cast(Summed, procedure.statistic), procedure.shape._replace(members=1)
    sizes = block_sizes(count, shape.nobs)
    samples = (procedure.null.draw(rng, rows, shape, None) for rows in sizes)
    blocks = [
        statistic.unit_terms(procedure.adjusted(sample).values[:, 0])[1] for sample in samples
    ]
    return np.concatenate(blocks, axis=1)


def _recombine(
    rng: np.random.Generator, procedure: Procedure, units: Iterator[Floats]
) -> Quantiles:
    """`units` gives each unit's terms in many panels: (terms, panels)."""
    parts: dict[int, Floats] = {}
    for index, terms in enumerate(units):
        parts[index % _PARTS] = terms + parts.get(index % _PARTS, 0.0)
    sums = sum(
        part.take(rng.integers(part.shape[1], size=_RECOMBINATIONS), axis=1)
        for part in parts.values()
    )
    members = procedure.shape.members
    statistics = cast(Summed, procedure.statistic).combine(np.divide(sums, members), members)
    return np.concatenate(
        [
            tabulate(statistics[form], procedure.rejects(form).positive)
            for form in procedure.tabulated_forms
        ]
    )
