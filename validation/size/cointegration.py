"""The procedures of the size sweep, for the tests of cointegration."""

from collections.abc import Iterator
from itertools import cycle, product

from unitroot.data.sample import Shape
from unitroot.inference.declaration import Declaration
from unitroot.inference.procedure import Procedure
from unitroot.methods import cointegration
from unitroot.parts.statistic import Options

TESTS = cointegration.TESTS
# Nearly all lie between shipped lengths; 33, 51 and 139 are just past a step in lags or bandwidth.
LENGTHS = (25, 27, 33, 44, 51, 66, 83, 139, 330)
# (options, T, series): unshipped settings, lengths and counts.
_OTHERS: dict[str, list[tuple[Options, int, int]]] = {
    "engle-granger": [
        ({}, 1100, 2),
        ({"trend": "ctt"}, 900, 6),
        ({"lags": 6, "trend": "ct"}, 1500, 5),
        ({"lags": 0}, 25, 2),
        ({"lags": 3, "trend": "ct"}, 51, 4),
        ({"lag_method": "bic"}, 83, 3),
        ({"lag_method": "maic", "trend": "n"}, 44, 2),
        ({}, 66, 12),
    ],
    "phillips-ouliaris": [
        *(({"form": "pz", "trend": "ctt"}, nobs, 6) for nobs in (165, 255, 400, 670, 1300)),
        ({"form": "pz"}, 1100, 2),
        ({"form": "za", "trend": "ct"}, 3500, 4),
        ({"bandwidth": 10, "form": "pz", "trend": "ct"}, 1700, 5),
        ({"bandwidth": 3, "form": "pu"}, 33, 3),
        ({"kernel": "parzen", "form": "pz"}, 66, 2),
        ({"bandwidth_method": "andrews", "form": "za"}, 51, 4),
        ({"bandwidth_method": "newey_west", "trend": "ct"}, 83, 2),
        ({}, 44, 9),
    ],
    "johansen": [
        ({}, 1100, 2),
        ({"trend": "rct"}, 700, 6),
        ({"lags": 2, "trend": "rc"}, 600, 4),
        ({"lags": 2, "trend": "rc"}, 50, 4),
        ({"lags": 1, "trend": "rct", "rank": 1}, 25, 3),
        ({"lags": 0, "trend": "n", "form": "max_eigenvalue"}, 33, 5),
        ({"lag_method": "bic", "trend": "ct"}, 66, 2),
    ],
}


def _of_the_bounds_test() -> Iterator[tuple[Options, int, int]]:
    forms = [("c", "f"), ("n", "t"), ("rc", "f"), ("ct", "t"), ("rct", "f"), ("n", "f")]
    models = cycle([*forms, ("c", "t"), ("ct", "f"), ("c", "f")])
    others = cycle(("walks", "stationary"))
    for members, nobs in product(range(2, 7), (33, 51, 66, 83, 139)):
        trend, form = next(models)
        yield {"trend": trend, "form": form, "others": next(others)}, nobs, members
    yield from (({}, 22, 2), ({}, 330, 3), ({"trend": "ct"}, 1100, 2), ({}, 66, 8))
    yield {"orders": [3, 1, 3, 2], "trend": "rc"}, 55, 4
    yield {"lag_method": "bic", "max_order": 8, "form": "t"}, 139, 2


def _of_gregory_hansen() -> Iterator[tuple[Options, int, int]]:
    models = cycle([{}, {"trend": "ct"}, {"break_in": "weights"}])
    for members, nobs in product(range(2, 6), (33, 39, 51, 83)):
        yield next(models), nobs, members
    yield from (({}, 22, 2), ({}, 27, 3), ({"trend": "ct"}, 220, 2), ({}, 900, 2))
    yield {"break_in": "weights"}, 61, 5
    yield from (({"lags": 0}, 1500, 2), ({"lags": 2}, 66, 3), ({"lag_method": "bic"}, 83, 2))


# Fewer cells, since these tests search more.
_LISTED = {"ardl-bounds": _of_the_bounds_test, "gregory-hansen": _of_gregory_hansen}


def procedures(test: Declaration) -> Iterator[Procedure]:
    cells = _LISTED[test.name]() if test.name in _LISTED else _defaults(test) + _OTHERS[test.name]
    for options, nobs, members in cells:
        yield Procedure(test, test.options.parse(options), Shape(nobs, 0, members))


def _defaults(test: Declaration) -> list[tuple[Options, int, int]]:
    """For two to six series at every length, with trends, forms and ranks in turn."""
    trends, forms = test.options.choices("trend"), test.options.choices("form") or (None,)
    planned = []
    for members in range(2, 7):
        # Rank 0 has the most walks, and so bends most with the length.
        ranks = cycle([0, *range(members)][: 1 + members * (test.name == "johansen")])
        for place, nobs in enumerate(LENGTHS):
            options = {"trend": trends[(place + members) % len(trends)]}
            if form := forms[(place + 2 * members + place // 4) % len(forms)]:
                options["form"] = form
            planned.append(
                (options | ({"rank": rank} if (rank := next(ranks)) else {}), nobs, members)
            )
    return planned
