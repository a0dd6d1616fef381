"""Where the tables of a seasonal test lie, and how the lengths between them are served."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, pairwise, product
from typing import Generic

from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference.declaration import CORRECTIONS, Neighbour, OwnGrid, S, Tables
from unitroot.inference.spec import SEARCH_OPTIONS
from unitroot.parts.statistic import Options, Statistic

PERIODS = (4, 7, 12)
_LONGEST = 1008
# Whole cycles of every shipped period.
_LIMIT_LENGTH = 4200
_GROWTH = 1.6


@dataclass(frozen=True, eq=False)
class SeasonalGrid(Generic[S]):
    """Lengths are counted from the shortest that the options fit: there the null moves fastest."""

    options: type[S]
    statistic: Callable[[S, Shape], Statistic]
    uncorrected: Options
    """The options that turn the lags or the bandwidth off."""
    every_length_for: int
    """How many of the first lengths each have a table."""
    steps_matter_for: int
    """For how many lengths there is a table on both sides of a step in the lags or bandwidth."""
    widest_gap: float = 1.0
    """In s/T, between two tables. A null that is narrow, and bends, needs them close."""
    corrections: Sequence[str] = CORRECTIONS

    def tables(self) -> Tables[S]:
        return Tables(
            models=self._models(),
            corrections=self.corrections,
            uncorrected=self.uncorrected,
            limit_length=_LIMIT_LENGTH,
            grid=OwnGrid(self._shipped, self._neighbours),
            replications=50_000,
            fewest_replications=1000,
            budget=2.0,
        )

    def _models(self) -> list[Options]:
        trends = [{"trend": trend} for trend in self.options.choices("trend")] or [{}]
        return [{"period": period} | trend for period, trend in product(PERIODS, trends)]

    def _shipped(self) -> Iterator[tuple[Options, Shape]]:
        for model in self._models():
            plain = model | self.uncorrected
            for options in (model, plain) if "lags" in plain else (model,):
                for nobs in _lengths(self, self.options.parse(options)):
                    yield options, Shape(nobs)
            yield plain, Shape(_LIMIT_LENGTH)
            yield plain | {"inference": "asymptotic"}, Shape(_LIMIT_LENGTH)

    def reach(self, spec: S, nobs: int) -> int | None:
        """The lags or bandwidth at a length, if the options fit it."""
        try:
            return self.statistic(spec, Shape(nobs)).reach()
        except UnitRootError:
            return None

    def _distance(self, spec: S, nobs: int) -> float:
        """How far the null is from its limit, on a scale along which it moves evenly."""
        span = self.reach(spec, nobs) if "bandwidth" in self.uncorrected else None
        return ((span or 0) + 1) / nobs

    def _neighbours(self, spec: S, shape: Shape) -> list[Neighbour]:
        if spec.get("period") not in PERIODS or self.reach(spec, _LONGEST) is None:
            return []
        if spec.get("bandwidth") is not None:
            usual = spec.replace(bandwidth=None)
            if self.reach(usual, shape.nobs) == spec.get("bandwidth"):
                return [
                    other._replace(changes={"bandwidth": None} | other.changes)
                    for other in self._neighbours(usual, shape)
                ]
        lengths, here = _lengths(self, spec), self._distance(spec, shape.nobs)
        if shape.nobs > _LONGEST:
            share = here / self._distance(spec, _LONGEST)
            searches = {name: None for name in SEARCH_OPTIONS if spec.get(name) is not None}
            return [
                Neighbour({}, shape.at(_LONGEST), share),
                Neighbour(searches | self.uncorrected, shape.at(_LIMIT_LENGTH), 1 - share),
            ]
        above = bisect_left(lengths, shape.nobs)
        if lengths[above] == shape.nobs:
            return [Neighbour({}, shape, 1.0)]
        low, high = lengths[above - 1 : above + 1]
        near, far = self._distance(spec, high), self._distance(spec, low)
        share = (here - near) / (far - near)
        return [Neighbour({}, shape.at(low), share), Neighbour({}, shape.at(high), 1 - share)]


@lru_cache(maxsize=256)
def _lengths(grid: SeasonalGrid[S], spec: S) -> list[int]:
    shortest = next(nobs for nobs in count(MIN_LENGTH) if grid.reach(spec, nobs) is not None)
    lengths = list(range(shortest, shortest + grid.every_length_for))
    while lengths[-1] < _LONGEST:
        last = lengths[-1]
        rung = shortest + round((last - shortest) * _GROWTH)
        rung = _LONGEST if rung > 0.8 * _LONGEST else rung
        stepping = range(last + 1, min(rung, shortest + grid.steps_matter_for) + 1)
        reach = grid.reach(spec, last)
        step = next((nobs for nobs in stepping if grid.reach(spec, nobs) != reach), None)
        lengths += [rung] if step is None else sorted({step - 1, step} - {last})
    return _filled(lengths, grid.widest_gap / spec.get("period"))


def _filled(lengths: list[int], widest: float) -> list[int]:
    """With more lengths wherever two are further apart than this in 1/T."""
    filled = set(lengths)
    for low, high in pairwise(lengths):
        span = 1 / low - 1 / high
        pieces = math.ceil(span / widest)
        filled |= {round(1 / (1 / high + span * piece / pieces)) for piece in range(pieces)}
    return sorted(filled)
