"""Where the tables of `sadf` and `gsadf` lie: on a grid of the shortest window w and of T/w."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.inference.grid import (
    Axes,
    Draws,
    Grid,
    Limit,
    Point,
)
from unitroot.inference.tables.weights import linear
from unitroot.methods.bubbles.windows import WindowSpec, default_window

_WINDOWS = (10, 12, 15, 20, 28, 45, 100)
_RATIOS = (2, 3, 5, 8, 13, 20)
# The largest window and ratio that are shipped with one lag: enough for the default up to T = 500.
_WITH_A_LAG = (45, 13)
# Shorter series have a default window below the grid, and a table each.
_FIRST_ON_THE_GRID = 30
# Past this window `gsadf` is dear to simulate and hardly moves, so its tables serve wider ones too.
_SETTLED = _WITH_A_LAG[0]
# The default T/w is 85 at a million values.
_LONG_RATIOS = (40, 90)


def _points(widest: int) -> Iterator[Point]:
    for lags, (last, most) in enumerate([(widest, _RATIOS[-1]), _WITH_A_LAG]):
        for nobs in range(MIN_LENGTH, _FIRST_ON_THE_GRID):
            yield Point({"lags": lags}, Shape(nobs))
        for window, ratio in product(_WINDOWS, _RATIOS):
            if window <= last and ratio <= most:
                yield Point({"lags": lags, "min_window": window}, Shape(window * ratio))


def _ratio(spec: WindowSpec, shape: Shape) -> tuple[int, float]:
    window = spec.min_window or default_window(shape.nobs)
    return window, shape.nobs / window


def _by_ratio(ratios: Sequence[int], ratio: float) -> list[tuple[int, float]]:
    """Quantiles are nearly straight in √ln(T/w), as a maximum's are."""
    return linear(ratios, ratio, lambda node: math.sqrt(math.log(node)))


def _around(spec: WindowSpec, shape: Shape) -> list[Point]:
    window, ratio = _ratio(spec, shape)
    return [
        Point({"min_window": node}, shape.at(node * multiple), weight * share)
        for node, weight in linear(_WINDOWS, window)
        for multiple, share in _by_ratio(_RATIOS, ratio)
    ]


def _points_for_gsadf() -> Iterator[Point]:
    yield from _points(_SETTLED)
    for ratio in _LONG_RATIOS:
        yield Point({"lags": 0, "min_window": _SETTLED}, Shape(_SETTLED * ratio))


def _around_for_gsadf(spec: WindowSpec, shape: Shape) -> list[Point]:
    """In a wide window, k lags add to the quantiles in proportion to k/w, whatever T/w is."""
    window, ratio = _ratio(spec, shape)
    if window <= _SETTLED and ratio <= _RATIOS[-1]:
        return _around(spec, shape)
    share = spec.lags * _SETTLED / window
    if window < _SETTLED or share > 1 or ratio > _LONG_RATIOS[-1]:
        return []
    lagged = min(ratio, _WITH_A_LAG[1])
    return [
        Point({"min_window": _SETTLED, "lags": lags}, shape.at(_SETTLED * node), weight * part)
        for lags, at, weight in ((0, ratio, 1.0), (1, lagged, share), (0, lagged, -share))
        for node, part in _by_ratio((*_RATIOS, *_LONG_RATIOS), at)
        if weight
    ]


def _limit(window: int, spec: WindowSpec, shape: Shape) -> Point:
    options = {"min_window": window} | ({"form": spec.chosen_form()} if spec.chosen_form() else {})
    return Point(options, shape.at(round(window * _ratio(spec, shape)[1])))


def _grid(axes: Axes, widest: int, unaffected_by: Sequence[str] = ()) -> Grid:
    """The widest window that is shipped stands for the limit."""
    return Grid(
        models=({},),
        lengths=axes,
        limit=Limit(finite=partial(_limit, widest)),
        draws=Draws(shipped=30_000, seconds=3.0, fewest=4000),
        unaffected_by=unaffected_by,
    )


SADF_GRID = _grid(Axes(partial(_points, _WINDOWS[-1]), _around), _WINDOWS[-1])
GSADF_GRID = _grid(Axes(_points_for_gsadf, _around_for_gsadf), _SETTLED, ("path", "min_duration"))
