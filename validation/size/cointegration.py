"""The procedures of the size sweep, for the tests of cointegration."""

from collections.abc import Iterator
from itertools import cycle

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


def procedures(test: Declaration) -> Iterator[Procedure]:
    """The defaults for two to six series at every length, with trends, forms and ranks in turn."""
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
    for options, nobs, members in planned + _OTHERS[test.name]:
        yield Procedure(test, test.options.parse(options), Shape(nobs, 0, members))
