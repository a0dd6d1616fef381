"""The spread of a cointegrating relation."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from unitroot.models import Output
from unitroot.results import plots
from unitroot.results.report import frame, number
from unitroot.results.root import HalfLife

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


class Spread(Output):
    """The first vector's weighted sum of the series, less its deterministic terms."""

    values: list[float]
    """One for each observation tested, in the units of the first series after `transform`: the
    sum less `intercept` + `slope`·t + `quadratic`·t², where t is 0 at the first."""
    dates: list[str] | None
    """The date of each value, if the series have dates."""
    first_position: int
    """Where the first value stands in the first series as it was sent, counting from 0."""
    intercept: float
    """The constant that was taken off; 0 with `trend: n`."""
    slope: float
    """The trend that was taken off, for each observation; 0 if `trend` has none."""
    quadratic: float
    """The same for t²; 0 unless `trend` is `ctt`."""
    standard_deviation: float
    """That of `values`."""
    z_score: float
    """The last value, in standard deviations."""
    half_life: HalfLife
    """Median-unbiased, with a 90% interval: that of the root interval of `values`, which allows
    for lags. `upper` is null unless the test rejects."""

    def records(self) -> list[dict[str, object]]:
        """A flat row for each value."""
        dates: Sequence[str | None] = self.dates or [None] * len(self.values)
        return [
            {"date": date, "spread": value, "z_score": value / self.standard_deviation}
            for date, value in zip(dates, self.values, strict=True)
        ]

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each value."""
        return frame(self.records())

    def plot(self) -> "Figure":
        """A plotly figure of the spread, with lines at two standard deviations."""
        plot = plots.figure("Spread", "Date" if self.dates else "Observation", "Spread")
        times = [*map(plots.label, self.dates)] if self.dates else np.arange(len(self.values))
        plot.add_scatter(x=times, y=self.values, line_color=plots.BLUE, mode="lines", name="Spread")
        for sizes in (-2, 0, 2):
            line = {"color": plots.GREY, "dash": "dot"}
            plot.add_hline(sizes * self.standard_deviation, line=line)
        return plot

    def facts(self) -> list[tuple[str, str]]:
        """Its lines in a report."""
        estimate, lower, upper = (
            "infinite" if value is None else number(value, 3) for _, value in self.half_life
        )
        size = f"standard deviation {number(self.standard_deviation)}"
        return [
            ("Spread", f"last z-score {number(self.z_score, 3)}, {size}"),
            ("Half-life", f"{estimate} ({lower} to {upper}), median-unbiased"),
        ]
