"""Tables 1 to 3 of Leybourne, Kim and Newbold (2005)."""

from typing import Any

from validation.reproduce.cells import RATE, Cell, Row, Table, read_rows
from validation.reproduce.designs import Envelope, Rejections

_PAPER = "Leybourne, Kim and Newbold (2005)"
_LIMIT_NOBS = 500
_STATIONARY = {"initial": "stationary"}
_TESTS = {
    "DF": "adf",
    "GLS": "dfgls",
    "GLSu": "dfgls-u",
    "REC": "recursive-df",
    "WS": "weighted-symmetric",
    "MAX": "leybourne-max",
}
_DETRENDINGS = {"GLS": "gls", "GLSu": "gls_u", "REC": "recursive"}


def _spec(name: str) -> dict[str, Any]:
    """A hybrid is named by its detrending and its test, as in GLS-WS."""
    detrending, _, test = name.rpartition("-")
    spec = {"test": _TESTS[test], "lags": 0}
    return spec | {"detrending": _DETRENDINGS[detrending]} if detrending else spec


def _local_power(row: Row) -> Cell:
    name, trend, c, power = row["test"], row["trend"], float(row["c"]), float(row["power"])
    label = f"{name}, c = {c:g}"
    if name == "ENV":
        return Cell(label, power, RATE, Envelope(trend, 1.0, _LIMIT_NOBS, 50_000), c)
    design = Rejections(_LIMIT_NOBS, _STATIONARY, size_adjusted=True, replications=50_000)
    return Cell(label, power, RATE, design, (_spec(name) | {"trend": trend}, 1 + c / _LIMIT_NOBS))


def _power(row: Row) -> Cell:
    name = row["test"]
    spec = _spec(name) | ({"cbar": -10.0} if name.partition("-")[0] == "GLS" else {})
    return Cell(
        f"{name}, T = {row['nobs']}, ρ = {row['rho']}",
        float(row["power"]),
        RATE,
        Rejections(int(row["nobs"]), _STATIONARY, size_adjusted=True, replications=50_000),
        (spec, float(row["rho"])),
    )


def tables() -> list[Table]:
    local = read_rows("published/leybourne_kim_newbold_tables_1_2.csv")
    return [
        Table(
            f"{_PAPER}, table 1",
            "Size-adjusted power with a constant, `initial: stationary` and `lags: 0`. T = 500 "
            "stands for the limit. ENV is the power envelope with `kappa: 1`.",
            [_local_power(row) for row in local if row["trend"] == "c"],
        ),
        Table(
            f"{_PAPER}, table 2",
            "As table 1, with a linear trend.",
            [_local_power(row) for row in local if row["trend"] == "ct"],
        ),
        Table(
            f"{_PAPER}, table 3",
            "As table 1 at T = 50, 100 and 200, with the six hybrids. GLS has `cbar: −10` here.",
            [_power(row) for row in read_rows("published/leybourne_kim_newbold_table_3.csv")],
        ),
    ]
