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
    """The earlier series, which is the dependent one, then the other."""
    statistic: float
    """The value of the test's statistic."""
    p_value: float
    """The p-value of this pair alone, with the first series as the dependent one."""
    p_value_extrapolated: bool
    """Whether the statistic lies past the simulated range, about 0.0001."""
    adjusted_p_value: float
    """The larger of `p_value` and `reverse_p_value`, adjusted over all the pairs tested."""
    reject: bool
    """Whether `adjusted_p_value` is at most the test's `level`."""
    hedge_ratio: float
    """The spread is the first series less this many times the second."""
    half_life: float | None
    """A quick half-life of the spread, in observations, from its least-squares slope on its last
    value; null if it never closes. The test's own `spread.half_life` is the one to act on."""
    reverse_p_value: float | None = None
    """The p-value with the second series as the dependent one; null with `direction: first`."""
    nobs: int | None = None
    """The observations that the pair was tested on; null in a result of an earlier release."""

    @property
    def decisive_p_value(self) -> float:
        """The one that is adjusted."""
        return max(self.p_value, self.reverse_p_value or 0.0)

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
    """The length of the series, after aligning, trimming and differencing; with
    `overlap: pairwise`, that of the longest."""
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
                y=[row.decisive_p_value for _, row in ranked],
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
        is_pairwise = self.settings.get("overlap") == "pairwise"
        rows = [
            (
                *row.ids,
                number(row.statistic),
                *(number(p_value, 2) for p_value in (row.decisive_p_value, row.adjusted_p_value)),
                *(number(value) for value in (row.hedge_ratio, row.half_life)),
                *[number(row.nobs)] * is_pairwise,
            )
            for row in self.rows[:MOST_ROWS]
        ]
        facts = [("Observations", number(self.nobs)), ("Settings", chosen(self.settings))]
        table = Table(headings + ("Values",) * is_pairwise, rows, labels=2, total=len(self.rows))
        return Report(self._title(), facts, [table], self.warnings)
