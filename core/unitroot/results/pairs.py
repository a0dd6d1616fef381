"""What a screen of pairs returns."""

from typing import TYPE_CHECKING, Any

from unitroot.models import Notice, Output
from unitroot.results import plots
from unitroot.results.report import MOST_ROWS, Report, Summarized, Table, counted, frame, number
from unitroot.results.test import chosen

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


class PairRow(Output):
    """One pair of series."""

    ids: tuple[str, ...]
    """The dependent series, then the other."""
    statistic: float
    """The value of the test's statistic."""
    p_value: float
    """The p-value of this pair alone."""
    p_value_extrapolated: bool
    """Whether the statistic lies past the simulated range, about 0.0001."""
    adjusted_p_value: float
    """The p-value adjusted over all the pairs that were tested."""
    reject: bool
    """Whether `adjusted_p_value` is at most the test's `level`."""
    hedge_ratio: float
    """The spread is the first series less this many times the second."""
    half_life: float | None
    """The observations in which the spread closes half of a gap; null if it never does."""

    def record(self) -> dict[str, Any]:
        """As a flat row of a table."""
        return {
            "first_id": self.ids[0],
            "second_id": self.ids[1],
            **self.model_dump(exclude={"ids"}),
        }


class PairsResult(Summarized):
    """The result of a `pairs` job."""

    tested: int
    """How many pairs were tested."""
    rejected: int
    """How many of them are cointegrated at the test's `level` once adjusted, listed or not."""
    rows: list[PairRow]
    """The best `top` pairs, strongest first."""
    nobs: int
    """The length of the series, after aligning, trimming and differencing."""
    settings: dict[str, Any]
    """Every option that applies, as resolved."""
    warnings: list[Notice]
    """Reasons to distrust the p-values, and what was done to the data."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each listed pair."""
        return frame(row.record() for row in self.rows)

    def plot(self) -> "Figure":
        """A plotly figure of the listed p-values, against those that chance alone would give."""
        plot = plots.figure(self._title(), "P-value expected by chance", "P-value")
        for reject, name, colour in ((True, "Cointegrated", plots.RED), (False, "Not", plots.BLUE)):
            ranked = [(n, row) for n, row in enumerate(self.rows, 1) if row.reject == reject]
            plot.add_scatter(
                x=[rank / (self.tested + 1) for rank, _ in ranked],
                y=[row.p_value for _, row in ranked],
                text=[plots.label(" with ".join(row.ids)) for _, row in ranked],
                mode="markers",
                marker={"color": colour},
                name=name,
            )
        ends = [1 / (self.tested + 1), len(self.rows) / (self.tested + 1)]
        plot.add_scatter(x=ends, y=ends, mode="lines", line={"color": plots.GREY}, name="Chance")
        return plot.update_xaxes(type="log").update_yaxes(type="log")

    def _title(self) -> str:
        return f"Cointegrated: {self.rejected:,} of {counted(self.tested, 'pair')}."

    def _report(self) -> Report:
        headings = ("First", "Second", "Statistic", "P-value", "Adjusted", "Hedge", "Half-life")
        rows = [
            (
                *row.ids,
                number(row.statistic),
                *(number(p_value, 2) for p_value in (row.p_value, row.adjusted_p_value)),
                *(number(value) for value in (row.hedge_ratio, row.half_life)),
            )
            for row in self.rows[:MOST_ROWS]
        ]
        facts = [("Observations", number(self.nobs)), ("Settings", chosen(self.settings))]
        table = Table(headings, rows, labels=2, total=len(self.rows))
        return Report(self._title(), facts, [table], self.warnings)
