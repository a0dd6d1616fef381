"""A series with what the analysis found in it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from unitroot.kernels.compiler import Floats
from unitroot.results import plots

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class SeriesPlot:
    def __init__(self, title: str, subtitle: str, given: Floats, dates: Sequence[object] | None):
        self._given, self._dates = given, dates
        self.figure: Figure = plots.figure(title, "position" if dates is None else "", "", subtitle)
        self.line(given, "series", plots.BLUE)

    def _axis(self, positions: Sequence[int]) -> list[object]:
        if self._dates is None:
            return list(positions)
        return [plots.label(str(self._dates[position])) for position in positions]

    def line(self, series: Floats, name: str, colour: str, dash: str = "solid") -> None:
        positions = np.flatnonzero(~np.isnan(series))
        self.figure.add_scatter(
            x=self._axis(positions.tolist()),
            y=series[positions],
            mode="lines",
            name=name,
            line={"color": colour, "dash": dash, "width": 1.5},
        )

    def points(self, positions: Sequence[int], name: str) -> None:
        self.figure.add_scatter(
            x=self._axis(positions),
            y=self._given[list(positions)],
            mode="markers",
            name=name,
            marker={"color": plots.RED, "symbol": "circle-open", "size": 11, "line_width": 2},
        )

    def stretch(self, first: int, last: int, name: str) -> None:
        """A band over these positions, or an upright line if they are one."""
        left, right = self._axis([first, last])
        low, high = np.nanmin(self._given), np.nanmax(self._given)
        self.figure.add_scatter(
            x=[left, left, right, right],
            y=[low, high, high, low],
            mode="lines",
            name=name,
            fill="toself",
            fillcolor=plots.faint(plots.RED, 0.12),
            line={"color": plots.RED, "dash": "dot", "width": 1.5},
        )
