"""Where the tables of a seasonal test lie, and how the lengths between them are served."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import count, pairwise, product
from typing import Any

from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference.grid import (
    CORRECTIONS,
    Axes,
    Draws,
    Grid,
    Limit,
    Point,
)
from unitroot.inference.spec import SEARCH_OPTIONS
from unitroot.inference.tables.weights import linear
from unitroot.methods.seasonal.seasons import SeasonalSpec
from unitroot.parts.statistic import Options, Statistic

PERIODS = (4, 7, 12)
_LONGEST = 1008
# Whole cycles of every shipped period.
_LIMIT_LENGTH = 4200
_GROWTH = 1.6


@dataclass(frozen=True, eq=False)
class SeasonalLengths:
    """They are counted from the shortest that the options fit: there the null moves fastest."""

    options: type[SeasonalSpec]
    statistic: Callable[[Any, Shape], Statistic]
    uncorrected: Options
    """The options that turn the lags or the bandwidth off."""
    every_length_for: int
    """How many of the first lengths each have a table."""
    steps_matter_for: int
    """For how many lengths there is a table on both sides of a step in the lags or bandwidth."""
    widest_gap: float = 1.0
    """In s/T, between two tables. A null that is narrow, and bends, needs them close."""
    corrections: Sequence[str] = CORRECTIONS

    def grid(self) -> Grid:
        return Grid(
            models=self._models(),
            lengths=Axes(self._points, self._around),
            limit=Limit(
                lengths=(_LIMIT_LENGTH,), corrections=self.corrections, uncorrected=self.uncorrected
            ),
            draws=Draws(shipped=50_000, seconds=2.0, fewest=1000),
        )

    def _models(self) -> list[Options]:
        trends = [{"trend": trend} for trend in self.options.choices("trend")] or [{}]
        return [{"period": period} | trend for period, trend in product(PERIODS, trends)]

    def _points(self) -> Iterator[Point]:
        for model in self._models():
            plain = model | self.uncorrected
            for options in (model, plain) if "lags" in plain else (model,):
                for nobs in _lengths(self, self.options.parse(options)):
                    yield Point(options, Shape(nobs))
            yield Point(plain, Shape(_LIMIT_LENGTH))
            yield Point(plain | {"inference": "asymptotic"}, Shape(_LIMIT_LENGTH))

    def lag_span(self, spec: SeasonalSpec, nobs: int) -> int | None:
        """The lags or bandwidth at a length, if the options fit it."""
        try:
            return self.statistic(spec, Shape(nobs)).lag_span()
        except UnitRootError:
            return None

    def _distance(self, spec: SeasonalSpec, nobs: float) -> float:
        """How far the null is from its limit, on a scale along which it moves evenly."""
        span = self.lag_span(spec, int(nobs)) if "bandwidth" in self.uncorrected else None
        return ((span or 0) + 1) / nobs

    def _around(self, spec: SeasonalSpec, shape: Shape) -> list[Point]:
        if spec.period not in PERIODS or self.lag_span(spec, _LONGEST) is None:
            return []
        default: Options = {}
        if "bandwidth" in (given := spec.options()):
            usual = spec.replace(bandwidth=None)
            if self.lag_span(usual, shape.nobs) == given["bandwidth"]:
                spec, default = usual, {"bandwidth": None}
        distance = partial(self._distance, spec)
        if shape.nobs <= _LONGEST:
            lengths = linear(_lengths(self, spec), shape.nobs, distance)
            return [Point(default, shape.at(nobs), weight) for nobs, weight in lengths]
        share = distance(shape.nobs) / distance(_LONGEST)
        searches = dict.fromkeys(given.keys() & SEARCH_OPTIONS)
        return [
            Point(default, shape.at(_LONGEST), share),
            Point(searches | self.uncorrected, shape.at(_LIMIT_LENGTH), 1 - share),
        ]


@lru_cache(maxsize=256)
def _lengths(grid: SeasonalLengths, spec: SeasonalSpec) -> list[int]:
    shortest = next(nobs for nobs in count(MIN_LENGTH) if grid.lag_span(spec, nobs) is not None)
    lengths = list(range(shortest, shortest + grid.every_length_for))
    while lengths[-1] < _LONGEST:
        last = lengths[-1]
        following = shortest + round((last - shortest) * _GROWTH)
        following = _LONGEST if following > 0.8 * _LONGEST else following
        stepping = range(last + 1, min(following, shortest + grid.steps_matter_for) + 1)
        span = grid.lag_span(spec, last)
        step = next((nobs for nobs in stepping if grid.lag_span(spec, nobs) != span), None)
        lengths += [following] if step is None else sorted({step - 1, step} - {last})
    return _filled(lengths, grid.widest_gap / spec.seasons)


def _filled(lengths: list[int], widest: float) -> list[int]:
    """With more lengths wherever two are further apart than this in 1/T."""
    filled = set(lengths)
    for low, high in pairwise(lengths):
        span = 1 / low - 1 / high
        pieces = math.ceil(span / widest)
        filled |= {round(1 / (1 / high + span * piece / pieces)) for piece in range(pieces)}
    return sorted(filled)
