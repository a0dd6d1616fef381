"""What a test says of its tables: which ship, and how the others are made.

`inference/tables/` does the planning, for every test alike.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from unitroot.data.sample import Shape
from unitroot.inference.spec import KERNEL_OPTIONS, LAG_OPTIONS, Spec
from unitroot.parts.statistic import Options

CORRECTIONS = (*LAG_OPTIONS, *KERNEL_OPTIONS, "long_run_variance", "correction")
NO_LAGS: Options = {"lags": 0}
MOST_ON_DEMAND = 50_000

Lengths = Sequence[Sequence[float]]


class Point(NamedTuple):
    """Where a table lies, and its weight in the null of a procedure near it."""

    options: Options
    """Those that differ from the procedure's. `None` restores a default."""
    shape: Shape
    weight: float = 1.0


@dataclass(frozen=True)
class UsualLengths:
    """Every length up to 40, and then both sides of each step that the statistic reports."""

    longest: int = 2203
    """Longer series interpolate between this length and the limit."""


@dataclass(frozen=True)
class Runs:
    """Listed lengths, for the default lags or bandwidth. The null is smooth within each run, and
    may jump between two. Infinity stands for the limit."""

    lengths: Lengths | Callable[[Any, Shape], Lengths]
    members: Sequence[int] = (2,)
    """The counts of series that have tables."""
    then_the_limit: bool = False
    """Whether a series longer than every run interpolates between the last length and the limit."""
    at_length: Callable[[Shape, int], Sequence[Point]] | None = None
    """The tables that stand for a shape at one of the lengths, if there are several."""


@dataclass(frozen=True)
class Axes:
    """For a null that moves with more than the length, such as a break's date."""

    points: Callable[[], Iterable[Point]]
    """All that ship. Those whose options do not fit their shape are passed over."""
    around: Callable[[Any, Shape], Sequence[Point]]
    """Those between which a spec lies. They serve only if all of them are shipped."""


@dataclass(frozen=True, kw_only=True)
class Limit:
    """The simplest procedure with the same limit distribution."""

    lengths: Sequence[int] = (5000,)
    """The length that stands for infinity, or two from which to extrapolate in 1/T."""
    rate: float = 1.0
    """Between tables, and from the longest to the limit, the null is smooth in T to minus this."""
    corrections: Sequence[str] = CORRECTIONS
    """The options that leave the limit unchanged."""
    uncorrected: Options = field(default_factory=NO_LAGS.copy)
    """The options that turn those corrections off."""
    reduced: Callable[[Any, Shape], Point] | None = None
    """The smaller problem that has the same limit, if there is one."""
    finite: Callable[[Any, Shape], Point] | None = None
    """Where the limit depends on a share of the length: all the options of a long procedure,
    whose finite-sample null serves."""


@dataclass(frozen=True, kw_only=True)
class Draws:
    shipped: int = 100_000
    """The replications behind a shipped table."""
    seconds: float = 1.0
    """The estimated time that a first request may wait for tables that are not shipped."""
    fewest: int = MOST_ON_DEMAND
    """Such a table takes fewer replications, down to this many, to fit that time."""
    precise: int = 0
    """With fewer replications than this, a p-value warns that it is approximate."""


@dataclass(frozen=True, kw_only=True)
class Grid:
    models: Sequence[Options] | None = None
    """One set of options for each deterministic model. By default, each `trend`."""
    variants: Sequence[Options] = ({}, NO_LAGS)
    """The options that have shipped tables, in every model and form."""
    lengths: UsualLengths | Runs | Axes = UsualLengths()
    limit: Limit = field(default_factory=Limit)
    draws: Draws = Draws()
    unaffected_by: Sequence[str] = ()
    """The options that change only what the result reports."""
    reads: Sequence[str] = ()
    """Tests whose shipped tables must be built first."""
    simulation: object = None
    """The family's `tables.table.Simulation`, if a table is more than plain draws of the null.
    Its type is not named here, since it works on procedures, which hold this grid."""


def without_lags(options: type[Spec], option: str) -> list[Options]:
    """Every value of one option, with no lags."""
    return [{option: value, **NO_LAGS} for value in options.choices(option)]
