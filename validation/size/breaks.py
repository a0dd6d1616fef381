"""The procedures of the size sweep, for the tests of breaks and bubbles and `leybourne-mccabe`.

Nearly all lie between shipped tables. The lengths are chosen by cost: the quadratic searches stop
at about a thousand values.
"""

from collections.abc import Iterator
from itertools import cycle, product

from unitroot.inference.declaration import Declaration
from unitroot.inference.procedure import Procedure
from unitroot.methods.breaks.lee_strazicich import LEE_STRAZICICH
from unitroot.methods.breaks.perron import PERRON
from unitroot.methods.bubbles import GSADF, SADF
from unitroot.methods.univariate.leybourne_mccabe import LEYBOURNE_MCCABE
from unitroot.parts.statistic import Options

TESTS = (GSADF, LEE_STRAZICICH, LEYBOURNE_MCCABE, PERRON, SADF)

_Cells = list[tuple[Options, int]]


def _at(options: Options, *lengths: int) -> _Cells:
    return [(options, nobs) for nobs in lengths]


def _perron() -> _Cells:
    models, cells = cycle(PERRON.options.choices("break_in")), []
    for nobs, share in product((16, 22, 37, 62, 84, 135, 280, 900), (0, 0.07, 0.27, 0.58, 0.86)):
        after = max(round(share * nobs), 4) if nobs > 22 else 3 + round(share * (nobs - 6))
        cells += _at({"break_in": next(models), "break_after": after}, nobs)
    others: list[Options] = [{"lags": 0}, {"lags": 2}, {"lag_method": "bic"}]
    for options, nobs in product(others, (25, 40, 80)):
        cells += _at(options | {"break_in": next(models), "break_after": nobs // 4}, nobs)
    return cells


_CELLS: dict[str, _Cells] = {
    "sadf": [
        *_at({}, 15, 23, 37, 49, 62, 84, 117, 280, 555, 1040),
        *_at({"lags": 1}, 37, 84, 280),
        *_at({"min_window": 24}, 60, 250),
    ],
    "gsadf": [
        *_at({}, 15, 23, 37, 49, 62, 84, 117, 280, 900),
        *_at({"form": "bsadf"}, 37, 84, 170),
        *_at({"lags": 1}, 37, 62, 117, 640),
        *_at({"min_window": 13}, 135),
        *_at({"lags": 2}, 49),
    ],
    "lee-strazicich": [
        *_at({"break_in": "level"}, 16, 23, 37, 62, 84, 135, 310, 1040),
        *_at({"break_in": "both"}, 18, 27, 47, 62, 135, 310),
        *_at({"breaks": 2, "break_in": "level"}, 16, 37, 62, 135),
        *_at({"breaks": 2, "break_in": "both"}, 23, 47, 84),
        *_at({"lags": 0}, 84),
        *_at({"lags": 2, "trim": 0.2}, 49),
    ],
    "leybourne-mccabe": [
        *_at({"trend": "c"}, 15, 37, 62, 117, 280, 1040),
        *_at({"trend": "ct"}, 23, 49, 84, 160),
        *_at({"estimator": "two_stage"}, 37, 84, 280),
        *_at({"lags": 0}, 62),
        *_at({"lags": 2}, 49),
    ],
    "perron": _perron(),
}


def procedures(test: Declaration) -> Iterator[Procedure]:
    for options, nobs in _CELLS[test.name]:
        yield Procedure(test, test.options.parse(options), test.shape(nobs))
