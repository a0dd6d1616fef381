"""The worked example of Lupi (2009): real GNP per head, with the change in unemployment."""

from collections.abc import Sequence
from dataclasses import dataclass

import unitroot
from validation.reproduce.cells import Cell, Table, Tolerance, read_rows
from validation.reproduce.designs import Estimate


@dataclass(frozen=True)
class _Example:
    """A point is the name of a figure in the result."""

    def run(self, points: Sequence[str]) -> list[Estimate]:
        rows = read_rows("cadf_example.csv")
        result = unitroot.cadf(
            [float(row["log_real_gnp_per_capita"]) for row in rows],
            covariates=[[float(row["unemployment_change"]) for row in rows]],
            trend="ct",
            lags=3,
            inference="asymptotic",
        )
        figures = {"statistic": result.statistic, "p_value": result.p_value, **result.details}
        return [Estimate(figures[point]) for point in points]


def tables() -> list[Table]:
    printed = {
        "statistic": (-3.413, Tolerance(0.0005)),
        "rho_squared": (0.0635, Tolerance(0.01)),
        "p_value": (0.0017, Tolerance(0.001)),
    }
    cells = [
        Cell(f"`{name}`", value, tolerance, _Example(), name)
        for name, (value, tolerance) in printed.items()
    ]
    settings = (
        "`cadf` with `trend: ct`, `lags: 3` and `inference: asymptotic`. The statistic must match "
        "to its printed digits. ρ², and with it the p-value, depends on the bandwidth rule."
    )
    return [Table("Lupi (2009), CADF example", settings, cells)]
