"""Where the tables of `sadf` and `gsadf` lie: on a grid of the shortest window w and of T/w."""

import math
from collections.abc import Iterator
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


def _neighbours(spec: Spec, shape: Shape) -> list[Neighbour]:
    """Quantiles are nearly straight in 1/w, and in √ln(T/w) as a maximum's are."""
    window, ratio = _ratio(spec, shape)
    return [
        Neighbour({"min_window": node}, shape.at(node * multiple), weight * share)
        for node, weight in bracket(_WINDOWS, window, lambda w: 1 / w)
        for multiple, share in bracket(_RATIOS, ratio, lambda r: math.sqrt(math.log(r)))
    ]


def _limit(window: int, spec: Spec, shape: Shape) -> tuple[Options, Shape]:
    form = {"form": spec.get("form")} if spec.get("form") else {}
    return {"min_window": window, **form}, shape.at(round(window * _ratio(spec, shape)[1]))


def tables_up_to(widest: int) -> Tables[Any]:
    """Shipped up to this shortest window, which also stands for the limit."""
    return Tables(
        models=({},),
        grid=OwnGrid(partial(_shipped, widest), _neighbours),
        stands_for_limit=partial(_limit, widest),
        unaffected_by=("path", "min_duration"),
        replications=30_000,
        fewest_replications=4000,
        budget=3.0,
    )
