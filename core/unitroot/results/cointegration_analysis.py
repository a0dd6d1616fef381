"""What the analysis of cointegration returns."""

from typing import TYPE_CHECKING, Any

from unitroot.results import plots
from unitroot.results.group import CointegrationResult, JohansenResult
from unitroot.results.group_findings import GroupAnalysis, GroupStep, RelationBreak
from unitroot.results.report import Report, Table, frame, number
from unitroot.results.spread import Spread

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


class CointegrationStep(GroupStep):
    """One test that the analysis of cointegration ran."""

    result: JohansenResult | CointegrationResult
    """The test's full result, on the series as adjusted. That of `johansen` has the best fit as
    its `spread`, stationary or not."""


class CointegrationAnalysis(GroupAnalysis):
    """Whether some series are tied together in the long run, and by what spread."""

    finding: str
    """`cointegrated`, `cointegrated_with_break`, `not_cointegrated`, `all_stationary`,
    `mixed_orders` or `inconclusive`. More may be added."""
    steps: tuple[CointegrationStep, ...]
    """The tests of the group, in the order they ran."""
    rank: int | None
    """How many relations were found among the series that have a unit root; `null` if the finding
    is `inconclusive`."""
    vectors: tuple[dict[str, float], ...]
    """The weights of each relation, by id, with 1 for its first series."""
    formula: str | None
    """The first relation as text; `null` if none was found."""
    spread: Spread | None
    """The first relation's spread, less any seasons, spikes and shift; `null` if none was found."""
    shift: RelationBreak | None
    """`null` unless the finding is `cointegrated_with_break`."""

    def rows(self) -> list[dict[str, Any]]:
        weights = self.vectors[0] if self.vectors else {}
        return [row | {"weight": weights.get(row["id"])} for row in super().rows()]

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each series. `spread.to_frame()` has the spread."""
        return frame(self.rows())

    def plot(self) -> "Figure":
        """The spread. If none was found, each series' own probability of being stationary."""
        if self.spread:
            title = {"text": self.headline, "subtitle": {"text": plots.label(self.formula or "")}}
            return self.spread.plot().update_layout(title=title)
        known = [(member.id, member.alone) for member in self.members if member.alone]
        plot = plots.figure(self.headline, "", "probability that it is stationary, alone")
        return plot.add_bar(
            x=[plots.label(name) for name, _ in known],
            y=[alone.probabilities.stationary for _, alone in known],
        ).update_layout(xaxis_type="category", yaxis_range=(0, 1))

    def _report(self) -> Report:
        rows = [
            (*member.cells(), *(number(vector.get(member.id)) for vector in self.vectors))
            for member in self.members
        ]
        weights = [f"Weight {place}" for place in range(1, len(self.vectors) + 1)]
        headings = (
            "Series",
            "Alone",
            "Order",
            "Values",
            *(["Weight"] if self.rank == 1 else weights),
        )
        return Report(
            self.headline,
            [*self._facts(), *(self.spread.facts() if self.spread else ())],
            [Table(headings, rows, labels=2), *(self._steps() if self.steps else ())],
            self.warnings,
        )
