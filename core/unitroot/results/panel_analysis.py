"""What the analysis of a panel returns."""

import math
from typing import TYPE_CHECKING

from unitroot.models import Output
from unitroot.results import plots
from unitroot.results.group_findings import GroupAnalysis, GroupMember, GroupStep
from unitroot.results.panel import PanelResult
from unitroot.results.report import MOST_ROWS, Report, Table, frame, percent, probability

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


class PanelMember(GroupMember):
    """One unit of a panel, with its own test of a unit root, which is `null` if it was left out."""

    test: str | None
    """The test that suits it."""
    statistic: float | None
    """That test's statistic."""
    p_value: float | None
    """Its p-value, not adjusted for the number of units."""
    adjusted_p_value: float | None
    """By Benjamini and Hochberg, over the units that were tested."""


class StationaryUnit(Output):
    """A unit that was found stationary."""

    id: str
    """The caller's name for the series."""
    adjusted_p_value: float
    """That of its own test, which is at most `level`."""


class PanelStep(GroupStep):
    """One test that the analysis of a panel ran."""

    result: PanelResult
    """The test's full result, on the series as adjusted."""


class PanelAnalysis(GroupAnalysis):
    """Whether many series of one kind have unit roots, and which do not."""

    finding: str
    """`unit_roots`, `some_stationary`, `all_stationary` or `inconclusive`. More may be added."""
    members: tuple[PanelMember, ...]
    """Each series, in the order given."""
    steps: tuple[PanelStep, ...]
    """The tests of the group, in the order they ran."""
    units: tuple[StationaryUnit, ...]
    """The stationary units, by adjusted p-value. It can be empty under `some_stationary`, since
    the pooled test sees what no one series shows."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each series."""
        return frame(self.rows())

    def _ranked(self) -> list[PanelMember]:
        return sorted(self.members, key=lambda one: math.inf if one.left_out else one.p_value or 0)

    def plot(self) -> "Figure":
        """Each unit's adjusted p-value, smallest first, against the level."""
        tested = [member for member in self._ranked() if not member.left_out]
        plot = plots.figure(self.headline, "", "adjusted p-value of a unit root")
        plot.add_scatter(
            x=[plots.label(member.id) for member in tested],
            y=[member.adjusted_p_value for member in tested],
            mode="markers",
            marker_color=[plots.RED if m.order_of_integration == 0 else plots.BLUE for m in tested],
        )
        line = {"color": plots.GREY, "dash": "dot"}
        plot.add_hline(self.level, line=line, annotation_text=percent(self.level))
        return plot.update_layout(xaxis_type="category")

    def _report(self) -> Report:
        rows = [
            (*member.cells(), probability(member.p_value), probability(member.adjusted_p_value))
            for member in self._ranked()[:MOST_ROWS]
        ]
        headings = ("Series", "Alone", "Order", "Values", "P-value", "Adjusted")
        members = Table(headings, rows, labels=2, total=len(self.members))
        return Report(self.headline, self._facts(), [*self._steps(), members], self.warnings)
