"""A published table as cells, and the comparison of each cell with our figure."""

import csv
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from validation.reproduce.designs import Design, Envelope, Estimate, Quantiles, Rejections

Row = dict[str, str]

DATA = Path(__file__).parents[2] / "tests" / "data"


def read_rows(name: str) -> list[Row]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


class Tolerance(NamedTuple):
    limit: float
    relative: bool = False

    def show(self, amount: float) -> str:
        return f"{amount:.1%}" if self.relative else f"{amount:.3f}"

    def __str__(self) -> str:
        return f"{self.limit:.0%}" if self.relative else f"{self.limit:g}"


RATE = Tolerance(0.03)


def critical_value_tolerance(probability: float) -> Tolerance:
    return Tolerance(0.06 if probability == 0.01 else 0.04, relative=True)


@dataclass(frozen=True)
class Cell:
    label: str
    published: float
    tolerance: Tolerance
    design: Design
    point: Any
    """Which of the design's figures this is."""


class Comparison(NamedTuple):
    cell: Cell
    ours: Estimate

    @property
    def miss(self) -> float:
        """In the units of the cell's tolerance."""
        distance = abs(self.ours.value - self.cell.published)
        return distance / abs(self.cell.published) if self.cell.tolerance.relative else distance

    @property
    def within(self) -> bool:
        # Rates are ratios of counts, so they can lie exactly on the limit.
        return round(self.miss, 12) <= self.cell.tolerance.limit


def compare(cells: Sequence[Cell]) -> list[Comparison]:
    """Run each design once, for all its cells."""
    groups: dict[str, list[int]] = defaultdict(list)
    for position, cell in enumerate(cells):
        groups[repr(cell.design)].append(position)
    estimates: dict[int, Estimate] = {}
    for positions in groups.values():
        found = cells[positions[0]].design.run([cells[position].point for position in positions])
        estimates.update(zip(positions, found, strict=True))
    return [Comparison(cell, estimates[position]) for position, cell in enumerate(cells)]


def blame_chance(miss: Comparison) -> str:
    """Whether the miss is still there when our own Monte Carlo error is made small."""
    design = miss.cell.design
    if not isinstance(design, Quantiles | Rejections | Envelope):
        return "Cause not known."
    longer = replace(design, replications=10 * design.replications)
    (rerun,) = compare([replace(miss.cell, design=longer)])
    cause = "Our Monte Carlo error" if rerun.within else "Cause not known"
    return f"{cause}: ten times the draws give {rerun.ours.value:.3f}."


@dataclass(frozen=True)
class Table:
    title: str
    settings: str
    cells: Sequence[Cell]
    required_share: float = 0.95
    explain: Callable[[Comparison], str] = blame_chance
    """Finds out what it can about a miss. An explained miss still counts as one."""


class Verdict(NamedTuple):
    table: Table
    comparisons: list[Comparison]

    @property
    def misses(self) -> list[Comparison]:
        return [comparison for comparison in self.comparisons if not comparison.within]

    @property
    def within(self) -> int:
        return len(self.comparisons) - len(self.misses)

    @property
    def share(self) -> float:
        return self.within / len(self.comparisons)

    @property
    def passed(self) -> bool:
        return self.share >= self.table.required_share


def judge(table: Table) -> Verdict:
    return Verdict(table, compare(table.cells))
