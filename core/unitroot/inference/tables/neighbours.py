"""The procedures of a test's grid that lie around a given one, and their weights."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from unitroot.inference.grid import Axes, Lengths, Point, Runs, UsualLengths
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.table import STEPS
from unitroot.inference.tables.weights import enclosing, linear, polynomial, within_runs

# Between lengths this close in (lag span + 10)/T, size moves by under 0.1 of a percentage point.
_NEGLIGIBLE_GAP = 0.005
# With many fixed lags, quantiles are straight in 1/T only over about this much of lag span/T.
_STRAIGHT_GAP = 0.01


class Neighbour(NamedTuple):
    procedure: Procedure
    weight: float = 1.0
    is_limit: bool = False


def _times(neighbours: Iterable[Neighbour], share: float) -> list[Neighbour]:
    return [one._replace(weight=one.weight * share) for one in neighbours]


def at_points(procedure: Procedure, points: Iterable[Point]) -> list[Neighbour]:
    """None unless the options fit at every point."""
    neighbours = []
    for options, shape, weight in points:
        if (there := procedure.variant(shape, **options)) is None:
            return []
        neighbours.append(Neighbour(there, weight))
    return neighbours


def limit_of(procedure: Procedure) -> list[Neighbour]:
    """The simplest procedure whose statistic has the same limit distribution."""
    test, options, shape = procedure.test, procedure.spec.options(), procedure.shape
    if test.shares_limit_with:
        test, options = test.shares_limit_with, {"trend": options["trend"]}
    limit = test.grid.limit
    if limit.reduced:
        changes, shape, _ = limit.reduced(procedure.spec, shape)
        options |= changes
    dropped = (*limit.corrections, *(() if test.needs_period else ("period",)))
    kept = {name: value for name, value in options.items() if name not in dropped}
    unused = test.options.parse(kept).unused()
    kept |= {name: off for name, off in limit.uncorrected.items() if name not in unused}
    spec = test.options.parse(kept | {"inference": "asymptotic"})
    lengths = [max(nobs, procedure.statistic.shortest_stand_in()) for nobs in limit.lengths]
    simplest = test.shape(max(shape.nobs, *lengths))._replace(members=shape.members)
    longest = Procedure(test, spec, simplest)
    weights = polynomial([1 / nobs for nobs in lengths], 0.0)
    points = [Point({}, simplest.at(nobs), w) for nobs, w in zip(lengths, weights, strict=True)]
    # Options that fit only a series longer than the limit's are simulated at the series' length.
    return [one._replace(is_limit=True) for one in at_points(longest, points)] or [
        Neighbour(longest)
    ]


def with_the_limit(procedure: Procedure, shorter: Procedure | None) -> list[Neighbour]:
    """Between a shorter series and the limit, at the rate at which the null nears that."""
    limit = limit_of(procedure)
    if shorter is None or not limit[0].is_limit:
        return []
    share = (shorter.shape.nobs / procedure.shape.nobs) ** procedure.test.grid.limit.rate
    return [Neighbour(shorter, share), *_times(limit, 1 - share)]


def _stretch(procedure: Procedure) -> tuple[int, int]:
    """The usual lengths around this one, drawn in to the nearest steps of the statistic."""
    shape, here = procedure.shape, (procedure.options, procedure.steps())
    low, high = enclosing(STEPS, shape.nobs)

    def is_alike(nobs: int) -> bool:
        other = procedure.variant(shape.at(nobs))
        return other is not None and (other.options, other.steps()) == here

    return (
        low + bisect_left(range(low, shape.nobs), True, key=is_alike),
        high - bisect_left(range(high, shape.nobs, -1), True, key=is_alike),
    )


def _piece(low: int, high: int, nobs: int, lag_span: int) -> tuple[int, int]:
    """The part around `nobs` of a stretch that is cut finely enough for these lags."""
    count = math.ceil(lag_span * (1 / low - 1 / high) / _STRAIGHT_GAP) or 1
    cuts = [round(1 / (1 / low + (1 / high - 1 / low) * i / count)) for i in range(count + 1)]
    return enclosing(cuts, nobs)


def on_usual_lengths(procedure: Procedure, longest: int, finely: bool = False) -> list[Neighbour]:
    """Linear in 1/T. None where the distribution bends too fast for that."""
    shape, lag_span = procedure.shape, procedure.lag_span()
    if shape.nobs <= STEPS[0]:
        return []
    if shape.nobs > longest:
        last = procedure.variant(shape.at(longest))
        return with_the_limit(procedure, last) if last and 15 * last.lag_span() <= longest else []
    low, high = _stretch(procedure)
    if 4 * lag_span > low:
        return []
    if finely:
        low, high = _piece(low, high, shape.nobs, lag_span)
    lengths = linear((low, high), shape.nobs)
    if (lag_span + 10) * (1 / low - 1 / high) <= _NEGLIGIBLE_GAP:
        lengths = [(round(2 / (1 / low + 1 / high)), 1.0)]
    return at_points(procedure, [Point({}, shape.at(nobs), weight) for nobs, weight in lengths])


def lengths_in(runs: Runs, procedure: Procedure) -> Lengths:
    return runs.lengths(procedure.spec, procedure.shape) if callable(runs.lengths) else runs.lengths


def at_length(runs: Runs, procedure: Procedure, nobs: float) -> list[Neighbour]:
    """What stands for a procedure at one of the lengths of its runs."""
    if nobs == math.inf:
        return limit_of(procedure)
    if runs.at_length:
        return at_points(procedure, runs.at_length(procedure.shape, int(nobs)))
    return at_points(procedure, [Point({}, procedure.shape.at(int(nobs)))])


def _on_runs(procedure: Procedure, runs: Runs) -> list[Neighbour]:
    corrections = procedure.spec.options().keys() & procedure.test.grid.limit.corrections
    default = procedure.variant(procedure.shape, **dict.fromkeys(corrections))
    if default is None or default.options != procedure.options:
        return []
    shape, listed = default.shape, lengths_in(runs, default)
    if runs.then_the_limit and listed and shape.nobs > listed[-1][-1]:
        return with_the_limit(default, default.variant(shape.at(int(listed[-1][-1]))))
    lengths = within_runs(listed, shape.nobs, default.test.grid.limit.rate)
    parts = [_times(at_length(runs, default, nobs), share) for nobs, share in lengths if share]
    return [one for part in parts for one in part if one.weight] if all(parts) else []


def neighbours_of(procedure: Procedure) -> list[Neighbour]:
    """Those that would answer for a procedure, if their tables are shipped."""
    match procedure.test.grid.lengths:
        case UsualLengths(longest):
            return on_usual_lengths(procedure, longest)
        case Runs() as runs:
            return _on_runs(procedure, runs)
        case Axes(_, around):
            return at_points(procedure, around(procedure.spec, procedure.shape))
