"""Tables 1 to 4 of Schmidt and Phillips (1989), the working paper of their 1992 article."""

from validation.reproduce.cells import RATE, Cell, Row, Table, critical_value_tolerance, read_rows
from validation.reproduce.designs import Options, Quantiles, Rejections

_PAPER = "Schmidt and Phillips (1989)"
_EXPERIMENTS = {2: "12", 3: "34", 4: "5678"}
_COLUMNS: dict[str, Options] = {
    "adf_c_tau": {"test": "adf", "trend": "c", "form": "tau"},
    "adf_c_rho": {"test": "adf", "trend": "c", "form": "rho"},
    "adf_ct_tau": {"test": "adf", "trend": "ct", "form": "tau"},
    "adf_ct_rho": {"test": "adf", "trend": "ct", "form": "rho"},
    "sp_tau": {"test": "schmidt-phillips", "form": "tau"},
    "sp_rho": {"test": "schmidt-phillips", "form": "rho"},
}


def _quantile(row: Row) -> Cell:
    probability, degree = float(row["probability"]), int(row["degree"])
    spec = {"test": "schmidt-phillips", "degree": degree, "form": row["form"], "correction": "none"}
    return Cell(
        f"`{row['form']}`, degree {degree}, T = {row['nobs']}, {100 * probability:g}% point",
        float(row["value"]),
        critical_value_tolerance(probability),
        Quantiles(spec, int(row["nobs"]), 50_000),
        probability,
    )


def _rates(row: Row) -> list[Cell]:
    root, slope, start = (float(row[name]) for name in ("rho", "slope", "initial"))
    process = {"slope": slope, "initial_value": start}
    design = Rejections(int(row["nobs"]), process, size_adjusted=False, replications=20_000)
    setting = f"experiment {row['experiment']}, ρ = {root:g}, slope {slope:g}, start {start:g}"
    return [
        Cell(f"{column}, {setting}", float(row[column]), RATE, design, ({**spec, "lags": 0}, root))
        for column, spec in _COLUMNS.items()
    ]


def tables() -> list[Table]:
    quantiles = Table(
        f"{_PAPER}, table 1",
        "Quantiles of `schmidt-phillips` with `correction: none`, degrees 1 to 4.",
        [_quantile(row) for row in read_rows("published/schmidt_phillips_table_1.csv")],
    )
    rows = read_rows("published/schmidt_phillips_tables_2_4.csv")
    rates = (
        Table(
            f"{_PAPER}, table {number}",
            "Rejection rates of `adf` and `schmidt-phillips` with `lags: 0`, by their "
            "finite-sample tables. The paper's X₀\\* is `initial_value`, and ξ\\* is `slope`."
            if number == 2
            else "As table 2.",
            [cell for row in rows if row["experiment"][0] in experiments for cell in _rates(row)],
        )
        for number, experiments in _EXPERIMENTS.items()
    )
    return [quantiles, *rates]
