"""Asymptotic critical values from several papers: simulated afresh, and as shipped."""

from typing import Any

from validation.reproduce.cells import (
    Cell,
    Comparison,
    Row,
    Table,
    Tolerance,
    blame_chance,
    critical_value_tolerance,
    read_rows,
)
from validation.reproduce.designs import Design, Quantiles, ShippedLimit
from validation.reproduce.exact_limits import FORMS, exact_quantile

_SOURCES = {
    "Dickey-Fuller and KPSS": ("adf", "kpss"),
    "Ng and Perron (2001)": ("ng-perron",),
    "Hansen (1995)": ("cadf",),
    "Elliott and Jansson (2003)": ("elliott-jansson",),
}
_NUISANCES = {"cadf": "rho_squared", "elliott-jansson": "r_squared"}
_ELLIOTT_JANSSON = Tolerance(0.08, relative=True)
_NOBS = 1000
_EXACT_NOTE = (
    " The limits of `mza`, `msb` and `mpt` are quadratic forms in Brownian motion, so "
    "`validation/reproduce/exact_limits.py` computes them by numerical integration, with no "
    "simulation and none of the library's code."
)


def _cell(row: Row, shipped: bool) -> Cell:
    test, probability = row["test"], float(row["probability"])
    named = {name: row[name] for name in ("test", "form", "trend", "covariate_trend") if row[name]}
    spec: dict[str, Any] = named | {"bandwidth" if test == "kpss" else "lags": 0}
    nuisance = {_NUISANCES[test]: float(row["nuisance"])} if row["nuisance"] else {}
    # Covariates make a replication several times dearer.
    replications = 30_000 if nuisance else 100_000
    design: Design = (
        ShippedLimit(spec, nuisance) if shipped else Quantiles(spec, _NOBS, replications, nuisance)
    )
    label = [
        *(f"`{value}`" for value in named.values()),
        *(f"`{name}` {value:g}" for name, value in nuisance.items()),
        f"{100 * probability:g}% point",
    ]
    return Cell(
        ", ".join(label),
        float(row["value"]),
        _ELLIOTT_JANSSON if test == "elliott-jansson" else critical_value_tolerance(probability),
        design,
        probability,
    )


def exact_limit(cell: Cell) -> float | None:
    """The true value of the cell, where it can be computed without simulation."""
    design = cell.design
    if isinstance(design, Quantiles | ShippedLimit) and design.spec.get("form") in FORMS:
        return exact_quantile(design.spec["form"], design.spec["trend"], cell.point)
    return None


def is_the_papers_error(miss: Comparison) -> bool:
    """The published value is far from the exact limit, and ours is close to it."""
    exact = exact_limit(miss.cell)
    if exact is None:
        return False
    return abs(miss.ours.value / exact - 1) < 0.025 < abs(miss.cell.published / exact - 1)


def _ask_the_exact_limit(miss: Comparison) -> str:
    exact = exact_limit(miss.cell)
    if exact is None:
        return blame_chance(miss)
    ours, printed = (abs(value / exact - 1) for value in (miss.ours.value, miss.cell.published))
    cause = "The published value is off" if is_the_papers_error(miss) else "Cause not known"
    return f"{cause}: it is {printed:.1%} from the exact limit, {exact:.4g}; ours is {ours:.1%}."


def tables() -> list[Table]:
    rows = read_rows("published/asymptotic_critical_values.csv")
    return [
        Table(
            f"{source}, {'as shipped' if shipped else 'simulated'}",
            "The same cells, from the tables behind `inference: asymptotic`."
            if shipped
            else "Asymptotic critical values, at T = 1,000 without lags."
            + (_EXACT_NOTE if "ng-perron" in tests else ""),
            [_cell(row, shipped) for row in rows if row["test"] in tests],
            explain=_ask_the_exact_limit,
        )
        for source, tests in _SOURCES.items()
        for shipped in (False, True)
    ]
