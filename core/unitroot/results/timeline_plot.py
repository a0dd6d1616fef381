"""The horizontal axis of a plot over time."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from unitroot.results import plots

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_DATES_SHOWN = 6


def dated_axis(plot: "Figure", positions: Sequence[int], dates: Sequence[str | None]) -> "Figure":
    """Put dates in place of a few positions, and on the lines through all of them."""
    labels = [plots.label(date) for date in dates if date]
    if not labels:
        return plot
    step = max(len(positions) // _DATES_SHOWN, 1)
    plot.update_traces(text=labels, selector=lambda trace: len(trace.x) == len(labels))
    return plot.update_xaxes(tickvals=positions[::step], ticktext=labels[::step], title_text="Date")
