"""Where the tables of `sadf` and `gsadf` lie: on a grid of the shortest window w and of T/w."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.inference.anchors import bracket
from unitroot.inference.declaration import Neighbour, OwnGrid, Tables
from unitroot.inference.spec import Spec
from unitroot.methods.bubbles.windows import default_window
from unitroot.parts.statistic import Options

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


def _shipped(widest: int) -> Iterator[tuple[Options, Shape]]:
    for lags, (last, most) in enumerate([(widest, _RATIOS[-1]), _WITH_A_LAG]):
        for nobs in range(MIN_LENGTH, _FIRST_ON_THE_GRID):
            yield {"lags": lags}, Shape(nobs)
        for window, ratio in product(_WINDOWS, _RATIOS):
            if window <= last and ratio <= most:
                yield {"lags": lags, "min_window": window}, Shape(window * ratio)


def _ratio(spec: Spec, shape: Shape) -> tuple[int, float]:
    window = spec.get("min_window") or default_window(shape.nobs)
    return window, shape.nobs / window


def _around(ratios: Sequence[int], ratio: float) -> list[tuple[int, float]]:
    """Quantiles are nearly straight in √ln(T/w), as a maximum's are."""
    return bracket(ratios, ratio, lambda node: math.sqrt(math.log(node)))


def _neighbours(spec: Spec, shape: Shape) -> list[Neighbour]:
    window, ratio = _ratio(spec, shape)
    return [
        Neighbour({"min_window": node}, shape.at(node * multiple), weight * share)
        for node, weight in bracket(_WINDOWS, window, lambda w: 1 / w)
        for multiple, share in _around(_RATIOS, ratio)
    ]


def _shipped_for_gsadf() -> Iterator[tuple[Options, Shape]]:
    yield from _shipped(_SETTLED)
    for ratio in _LONG_RATIOS:
        yield {"lags": 0, "min_window": _SETTLED}, Shape(_SETTLED * ratio)


def _neighbours_for_gsadf(spec: Spec, shape: Shape) -> list[Neighbour]:
    """In a wide window, k lags add to the quantiles in proportion to k/w, whatever T/w is."""
    window, ratio = _ratio(spec, shape)
    if window <= _SETTLED and ratio <= _RATIOS[-1]:
        return _neighbours(spec, shape)
    share = spec.get("lags") * _SETTLED / window
    if window < _SETTLED or share > 1 or ratio > _LONG_RATIOS[-1]:
        return []
    lagged = min(ratio, _WITH_A_LAG[1])
    return [
        Neighbour({"min_window": _SETTLED, "lags": lags}, shape.at(_SETTLED * node), weight * part)
        for lags, at, weight in ((0, ratio, 1.0), (1, lagged, share), (0, lagged, -share))
        for node, part in _around((*_RATIOS, *_LONG_RATIOS), at)
        if weight
    ]


def _limit(window: int, spec: Spec, shape: Shape) -> tuple[Options, Shape]:
    form = {"form": spec.get("form")} if spec.get("form") else {}
    return {"min_window": window, **form}, shape.at(round(window * _ratio(spec, shape)[1]))


def _tables(grid: OwnGrid[Any], widest: int) -> Tables[Any]:
    """The widest window that is shipped stands for the limit."""
    return Tables(
        models=({},),
        grid=grid,
        stands_for_limit=partial(_limit, widest),
        unaffected_by=("path", "min_duration"),
        replications=30_000,
        fewest_replications=4000,
        budget=3.0,
    )


SADF_TABLES = _tables(OwnGrid(partial(_shipped, _WINDOWS[-1]), _neighbours), _WINDOWS[-1])
GSADF_TABLES = _tables(OwnGrid(_shipped_for_gsadf, _neighbours_for_gsadf), _SETTLED)
