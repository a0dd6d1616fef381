"""Tables I to III of Elliott, Rothenberg and Stock (1996)."""

from dataclasses import replace
from typing import Any

from validation.reproduce.cells import (
    Cell,
    Comparison,
    Row,
    Table,
    Tolerance,
    blame_chance,
    compare,
    critical_value_tolerance,
    read_rows,
)
from validation.reproduce.designs import Options, Quantiles, Rejections, distinct

_PAPER = "Elliott, Rothenberg and Stock (1996)"
_RATE, _RATE_SHARE = Tolerance(0.05), 0.9
_NOBS = 100
# The paper's own stand-in for the limit, in its figures.
LIMIT_NOBS = 500

UNCORRECTED: dict[str, Options] = {
    "ers": {"test": "ers", "long_run_variance": "none"},
    "dfgls": {"test": "dfgls", "lags": 0},
    "adf": {"test": "adf", "lags": 0},
}
_SEARCH_OPTIONS = ("lag_method", "min_lags", "max_lags", "lag_detrending")
_PARZEN = {"long_run_variance": "kernel", "kernel": "parzen"}
_ESTIMATORS: dict[str, Options] = {
    "ar(8)": {"lags": 8},
    "ar(bic)": {"lag_method": "bic", "min_lags": 3, "max_lags": 8},
    "sc(12)": {**_PARZEN, "bandwidth": 11},
    "sc(auto)": {**_PARZEN, "bandwidth_method": "andrews"},
}


def _critical_value(row: Row) -> Cell:
    probability = float(row["probability"])
    nobs = 2000 if row["nobs"] == "inf" else int(row["nobs"])
    return Cell(
        f"`{row['test']}`, `{row['trend']}`, T = {row['nobs']}, {100 * probability:g}% point",
        float(row["value"]),
        critical_value_tolerance(probability),
        Quantiles({**UNCORRECTED[row["test"]], "trend": row["trend"]}, nobs, 200_000),
        probability,
    )


def _spec(row: Row) -> dict[str, Any]:
    test, estimator = row["test"], row["estimator"]
    spec = {"test": test, "trend": row["trend"], **_ESTIMATORS[estimator]}
    if test == "ers" and estimator.startswith("ar"):
        spec["long_run_variance"] = "ar_levels"
    if test == "dfgls" and estimator == "ar(bic)":
        spec["lag_detrending"] = "own"
    return spec


def _process(row: Row) -> Options:
    parameter = float(row["parameter"])
    # The paper writes v = η − θη₋₁.
    moving_average = {"initial": "observed", "ma": [-parameter]}
    processes: dict[str, Options] = {
        "ma": moving_average,
        "ar": {"initial": "observed", "ar": [parameter]},
        "garch_ma": {**moving_average, "garch": {"omega": 1.0, "alpha": 0.25, "beta": 0.65}},
        "stationary_ma": {**moving_average, "initial": "stationary"},
    }
    return processes[row["errors"]]


def _rate(row: Row) -> Cell:
    root = float(row["rho"])
    spec = _spec(row) | ({"inference": "asymptotic"} if root == 1 else {})
    return Cell(
        f"`{row['test']}` {row['estimator']}, {row['errors']} {row['parameter']}, ρ = {root:g}",
        float(row["rejection_rate"]),
        _RATE,
        Rejections(_NOBS, _process(row), size_adjusted=root < 1, replications=20_000),
        (spec, root),
    )


def _try_another_reading(miss: Comparison) -> str:
    spec, root = miss.cell.point
    if "lag_method" in spec:
        spec = {name: value for name, value in spec.items() if name not in _SEARCH_OPTIONS}
        reading, spec = "3 fixed lags", spec | {"lags": 3}
    elif "bandwidth" in spec:
        reading, spec = "Bartlett weights", spec | {"kernel": "bartlett"}
    else:
        return blame_chance(miss)
    (rerun,) = compare([replace(miss.cell, point=(spec, root))])
    place = "within tolerance" if rerun.within else "also outside"
    return f"{reading} give {rerun.ours.value:.3f}, {place}."


def _asymptotic_power(test: str, trend: str, root: float, power: float) -> Cell:
    c = round(_NOBS * (root - 1))
    return Cell(
        f"`{test}`, `{trend}`, c = {c}",
        power,
        _RATE,
        Rejections(LIMIT_NOBS, {}, size_adjusted=True, replications=20_000),
        ({**UNCORRECTED[test], "trend": trend}, 1 + c / LIMIT_NOBS),
    )


def tables() -> list[Table]:
    rates = read_rows("published/ers_tables_2_3.csv")
    limits = distinct(
        [(r["test"], r["trend"], float(r["rho"]), float(r["asymptotic_power"])) for r in rates]
    )
    return [
        Table(
            f"{_PAPER}, table I",
            "Critical values of `ers` with `long_run_variance: none` and `dfgls` with `lags: 0`. "
            "T = 2,000 stands for the limit.",
            [_critical_value(row) for row in read_rows("published/ers_table_1.csv")],
        ),
        Table(
            f"{_PAPER}, table II",
            "A constant, T = 100, `initial: observed` (`stationary` for stationary_ma). Size uses "
            "asymptotic critical values; power is size-adjusted. The paper's θ is `ma: [−θ]`. "
            "ar(8) is 8 lags, and ar(bic) 3 to 8 by BIC, with `ar_levels` for `ers` and "
            "`lag_detrending: own` for `dfgls`. sc(12) is the Parzen kernel with `bandwidth: 11`, "
            "and sc(auto) with `andrews`.\n\n"
            "We follow the paper's text, and most misses are in two of its estimators. Each is "
            "rerun with a setting that the paper does not state: 3 fixed lags for ar(bic), and "
            "the Bartlett kernel for sc(12). A closer figure hints that the paper's program "
            "differed from its text in that direction; without the program, the cause is not "
            "known.",
            [_rate(row) for row in rates if row["trend"] == "c"],
            _RATE_SHARE,
            _try_another_reading,
        ),
        Table(
            f"{_PAPER}, table III",
            "As table II, with a linear trend.",
            [_rate(row) for row in rates if row["trend"] == "ct"],
            _RATE_SHARE,
            _try_another_reading,
        ),
        Table(
            f"{_PAPER}, asymptotic power in II and III",
            "Size-adjusted power at T = 500 without lags. The column repeats for each estimator "
            "of the variance; each value counts once. At c = 0 it is the level.",
            [_asymptotic_power(*limit) for limit in limits],
            _RATE_SHARE,
        ),
    ]
