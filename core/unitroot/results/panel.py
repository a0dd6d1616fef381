"""What a panel test returns."""

from typing import TYPE_CHECKING

from unitroot.models import Output
from unitroot.results.group import GroupResult
from unitroot.results.report import MOST_ROWS, Table, frame, number, probability

if TYPE_CHECKING:
    import pandas as pd


class UnitResult(Output):
    """One unit of a panel, tested alone."""

    id: str
    """The caller's name for the series."""
    statistic: float
    """Its own statistic: `tau`, that of `kpss` for `hadri`, and for `cd` √n times its residuals'
    correlation with the others'."""
    p_value: float
    """The p-value of that statistic, not adjusted for the number of units."""
    lags: int | None
    """The lagged differences used, for tests that have them."""
    bandwidth: int | None
    """The kernel bandwidth used, for tests that have one."""
    nobs: int
    """Its length, after trimming and differencing."""


class PanelResult(GroupResult):
    """One decision for many units. `nobs` is the longest unit's, `nobs_used` the fewest that any
    unit uses, and `lags` or `bandwidth` is null where units differ in it."""

    units: tuple[UnitResult, ...]
    """Each unit's own test, in the order given."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each unit."""
        return frame(unit.model_dump() for unit in self.units)

    def _facts(self) -> list[tuple[str, str]]:
        rejected = sum(unit.p_value <= self.level for unit in self.units)
        return [*super()._facts(), ("Units", f"{len(self.units):,}; {rejected:,} reject alone")]

    def _tables(self) -> list[Table]:
        has_kernel = self.units[0].bandwidth is not None
        rows = [
            (
                unit.id,
                number(unit.statistic),
                probability(unit.p_value),
                number(unit.bandwidth if has_kernel else unit.lags),
            )
            for unit in self.units[:MOST_ROWS]
        ]
        headings = ("Unit", "Statistic", "P-value", "Bandwidth" if has_kernel else "Lags")
        units = Table(headings, rows, total=len(self.units))
        return [*super()._tables(), units]
