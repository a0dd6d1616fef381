"""Ways to simulate a panel's null, since 50,000 panels of 2,000 units are too dear."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np

from unitroot.data.sample import Form
from unitroot.inference.procedure import Procedure
from unitroot.inference.tabulation import Quantiles, block_sizes, simulate_quantiles, tabulate
from unitroot.kernels.compiler import Floats
from unitroot.methods.panel.units import Summed

_PARTS = 16
_RECOMBINATIONS = 100_000


class Allowance(NamedTuple):
    """What one table may take."""

    units: int
    """The most single series to draw."""
    replications: int
    """The precision that is enough, as a count of whole panels."""


class Way(ABC):
    worth = 1.0
    """How many whole panels it takes to match the precision of one of its draws."""
    fewest = 1000
    overhead = 0.0
    """The estimated seconds of a table, besides its draws."""

    def units_a_draw(self, members: int) -> int:
        return members

    def draws(self, members: int, allowance: Allowance) -> int:
        affordable = allowance.units // self.units_a_draw(members)
        return max(min(affordable, int(allowance.replications / self.worth)), self.fewest)

    def replications(self, members: int, allowance: Allowance) -> int:
        """The count of whole panels that would give a p-value near 5% the same error."""
        return int(self.worth * self.draws(members, allowance))

    @abstractmethod
    def tables(
        self, rng: np.random.Generator, procedures: Sequence[Procedure], allowance: Allowance
    ) -> list[Quantiles]:
        """A table for each of some procedures that differ only in their count of units."""


class WholePanels(Way):
    """The plain way, for few units that depend on one another."""

    def tables(
        self, rng: np.random.Generator, procedures: Sequence[Procedure], allowance: Allowance
    ) -> list[Quantiles]:
        return [
            simulate_quantiles(rng, [one], None, self.draws(one.shape.members, allowance))[0]
            for one in procedures
        ]


class Recombined(Way):
    """For independent units: cut each panel in parts, and make new ones from parts of any.

    What error is left is nearly all that of the mean, which is under half that of a 5% point.
    """

    worth = 4.0
    fewest = 50
    overhead = 0.04

    def replications(self, members: int, allowance: Allowance) -> int:
        return round(1 / (1 / super().replications(members, allowance) + 1 / _RECOMBINATIONS))

    def tables(
        self, rng: np.random.Generator, procedures: Sequence[Procedure], allowance: Allowance
    ) -> list[Quantiles]:
        sizes = [
            (one.shape.members, self.draws(one.shape.members, allowance)) for one in procedures
        ]
        if len(procedures) == 1:
            return [self.table_of_units(rng, [procedures[0]] * sizes[0][0], sizes[0][1])]
        pool = _draw_terms(rng, procedures[0], max(members * draws for members, draws in sizes))
        tables = []
        for procedure, (members, draws) in zip(procedures, sizes, strict=True):
            units = (pool[:, unit * draws : (unit + 1) * draws] for unit in range(members))
            tables.append(_recombine(rng, procedure, units))
        return tables

    def table_of_units(
        self, rng: np.random.Generator, units: Sequence[Procedure], draws: int
    ) -> Quantiles:
        """For a panel in which each unit has the length of its own procedure."""
        return _recombine(rng, units[0], (_draw_terms(rng, unit, draws) for unit in units))


WHOLE_PANELS, RECOMBINED = WholePanels(), Recombined()


def _draw_terms(rng: np.random.Generator, procedure: Procedure, count: int) -> Floats:
    statistic, shape = cast(Summed, procedure.statistic), procedure.shape._replace(members=1)
    blocks = [
        statistic.unit_terms(procedure.null.draw(rng, rows, shape, None).values[:, 0])[1]
        for rows in block_sizes(count, shape.nobs)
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
    return table_of(procedure, statistics)


def table_of(procedure: Procedure, statistics: dict[Form, Floats]) -> Quantiles:
    return np.concatenate(
        [
            tabulate(statistics[form], procedure.rejects(form).positive)
            for form in procedure.tabulated_forms
        ]
    )
