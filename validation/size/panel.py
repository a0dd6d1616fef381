"""The procedures of the size sweep, for the panel tests and `long-memory`.

Every panel is drawn and tested whole, so no shortcut of the tables is taken on trust.
"""

from collections.abc import Iterator

from unitroot.data.sample import Shape
from unitroot.inference.declaration import Declaration
from unitroot.inference.procedure import Procedure
from unitroot.methods import memory, panel
from unitroot.parts.statistic import Options

TESTS = (*panel.TESTS, *memory.TESTS)

_N, _CT, _DEMEAN = {"trend": "n"}, {"trend": "ct"}, {"demean": True}
# (T, N, options). Most lie between the shipped lengths and counts of units.
_CELLS: dict[str, list[tuple[int, int, Options]]] = {
    "ips": [
        *((25, 2, {}), (26, 20, _CT), (32, 7, {}), (62, 12, _CT), (140, 5, {}), (700, 3, _CT)),
        *((28, 400, {}), (25, 150, {"lags": 1} | _CT), (43, 10, {"lag_method": "maic"})),
        *((25, 4, _DEMEAN), (30, 50, _DEMEAN | {"lags": 0})),
        *((25, 2000, {}), (37, 60, {}), (52, 130, {}), (85, 35, {}), (150, 70, {}), (330, 40, {})),
    ],
    "llc": [
        *((25, 2, _N), (30, 20, {}), (37, 5, _CT), (84, 12, _N), (280, 3, {}), (26, 160, _CT)),
        *((25, 500, {"lags": 0}), (47, 8, {"lag_method": "bic"} | _CT), (33, 6, _DEMEAN | _N)),
        *((26, 400, {}), (42, 60, {}), (62, 130, {}), (150, 70, {}), (330, 40, {}), (900, 12, {})),
    ],
    "fisher": [
        *((25, 2, {}), (30, 20, {"form": "z"} | _CT), (62, 10, {"form": "logit"} | _N)),
        *((117, 5, {"form": "pm"}), (27, 100, {"form": "z"}), (25, 200, {"lags": 0})),
        *((25, 5, _DEMEAN), (40, 12, _DEMEAN | {"form": "logit", "lags": 1})),
        *((33, 90, {}), (58, 100, {"form": "z"}), (160, 70, {}), (420, 30, {"form": "logit"})),
    ],
    "hadri": [
        *((25, 2, {}), (30, 20, _CT), (53, 160, _CT), (90, 12, {}), (200, 7, _CT), (600, 4, {})),
        *((26, 1000, {}), (25, 3, {"bandwidth": 0}), (40, 30, {"variance": "pooled"})),
        *((25, 5, _DEMEAN), (45, 10, {"bandwidth_method": "newey_west"})),
        *((37, 400, {}), (61, 130, {}), (120, 70, {}), (210, 40, {})),
    ],
    "cips": [
        *((25, 2, {}), (28, 12, _CT), (40, 20, _N), (70, 7, {}), (150, 5, _CT), (400, 3, {})),
        *((27, 160, {}), (25, 400, {"lags": 0} | _N), (30, 40, {"lags": 1, "truncated": True})),
        *((40, 130, {}), (70, 60, {}), (150, 35, {}), (500, 20, {})),
    ],
    "cd": [
        *((25, 2, {}), (33, 7, _CT), (70, 15, {}), (400, 4, _CT), (27, 120, {})),
        *((25, 10, {"lags": 1}), (25, 300, {"residuals": "levels"})),
        *((47, 3, {}), (58, 130, _CT), (130, 40, {})),
    ],
    "long-memory": [
        *((nobs, 1, options) for nobs in (25, 41, 100) for options in ({}, {"null_d": 0} | _CT)),
        *((29, 1, {"form": "lw", "null_d": 0}), (70, 1, {"form": "gph"} | _CT), (140, 1, _CT)),
        *((25, 1, {"form": "lw"}), (33, 1, {"form": "gph", "null_d": 0}), (280, 1, {"null_d": 0})),
        *((100, 1, {"bandwidth": 10}), (60, 1, {"bandwidth": 25, "form": "lw"})),
        *((nobs, 1, _CT) for nobs in (47, 60, 74, 88, 104, 124, 150, 178, 230, 340, 600)),
        (72, 1, {"period": 12, "null_d": 0}),
    ],
}


def procedures(test: Declaration) -> Iterator[Procedure]:
    for nobs, members, options in _CELLS[test.name]:
        yield Procedure(test, test.options.parse(options), Shape(nobs, 0, members))
