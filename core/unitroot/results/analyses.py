"""What the analysis of many series returns."""

from collections import Counter
from typing import TYPE_CHECKING, Any

from unitroot.models import Failure, Output
from unitroot.results import plots
from unitroot.results.analysis import COLUMNS, Analysis
from unitroot.results.report import MOST_ROWS, Report, Summarized, Table, counted, frame

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


class SeriesAnalysis(Output):
    """The analysis of one series among several, or why it has none."""

    id: str
    """The name of the series."""
    analysis: Analysis | None
    """`null` if the series could not be analysed."""
    error: Failure | None
    """Why not; `null` if it could."""

    def row(self) -> dict[str, Any]:
        """Everything but the steps, flat."""
        return {
            "id": self.id,
            **(self.analysis.row() if self.analysis else dict.fromkeys(COLUMNS)),
            "error_code": self.error and self.error.code,
            "error_detail": self.error and self.error.detail,
        }


class Analyses(Summarized):
    """The analysis of each series."""

    results: list[SeriesAnalysis]
    """In input order."""

    def _verdicts(self) -> list[tuple[str, int]]:
        verdicts = (each.analysis.verdict if each.analysis else "error" for each in self.results)
        return [(name.replace("_", " "), count) for name, count in Counter(verdicts).most_common()]

    def _report(self) -> Report:
        rows = [
            [each.id, each.analysis.verdict.replace("_", " "), each.analysis.arima.described()]
            if each.analysis
            else [each.id, "error", each.error.code if each.error else ""]
            for each in self.results[:MOST_ROWS]
        ]
        return Report(
            f"Analysis of {counted(len(self.results), 'series')}",
            [(name.capitalize(), f"{count:,}") for name, count in self._verdicts()],
            [Table(("id", "verdict", "differences"), rows, labels=3, total=len(self.results))],
        )

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each series."""
        return frame(each.row() for each in self.results)

    def plot(self) -> "Figure":
        """How many series got each verdict."""
        names, counts = zip(*self._verdicts(), strict=True)
        return plots.figure(self._report().title, "", "series").add_bar(x=names, y=counts)
