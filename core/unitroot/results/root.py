"""What a root interval returns."""

from typing import TYPE_CHECKING, Any

import numpy as np

from unitroot.models import Notice, Output
from unitroot.results import plots
from unitroot.results.report import Report, Summarized, frame, number, percent
from unitroot.results.test import chosen

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

_HALF_LIVES_SHOWN, _FEWEST_STEPS, _MOST_POINTS = 4, 10, 400


class HalfLife(Output):
    """How many observations it takes for half of a shock to fade; null where it never does."""

    estimate: float | None
    """At the estimated root."""
    lower: float | None
    """At the interval's lower end."""
    upper: float | None
    """At the interval's upper end."""


class RootInterval(Summarized):
    """How persistent a series is."""

    estimate: float
    """The median-unbiased estimate of the largest root."""
    lower: float
    """The lower end of the interval."""
    upper: float
    """The upper end, which can be above 1."""
    confidence: float
    """The confidence level."""
    half_life: HalfLife
    """The same three figures as half-lives."""
    statistic: float
    """The Dickey-Fuller t-ratio that was inverted."""
    nobs: int
    """The length of the series, after trimming and differencing."""
    lags: int
    """The lagged differences used."""
    settings: dict[str, Any]
    """Every option that applies, as resolved."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the interval, and what was done to the data."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame of one row. A half-life is infinite where a shock never fades."""
        row = self.model_dump(exclude={"half_life", "settings", "warnings"})
        for name, value in self.half_life:
            row[f"half_life_{name}"] = np.inf if value is None else value
        return frame([row | {"warnings": " ".join(warning.code for warning in self.warnings)}])

    def plot(self) -> "Figure":
        """A plotly figure of how a shock fades at the estimated root, and across the interval."""
        life = self.nobs if self.half_life.estimate is None else self.half_life.estimate
        last = max(min(_HALF_LIVES_SHOWN * life, self.nobs), _FEWEST_STEPS)
        steps = np.unique(np.linspace(0, last, _MOST_POINTS).round())
        # Powers of a negative root alternate, so the band's edges need not be the interval's ends.
        paths = np.linspace(self.lower, self.upper, 41)[:, np.newaxis] ** steps
        plot = plots.figure(self._title(), "Observations after a shock", "Share that is left")
        name = f"{percent(self.confidence)} interval"
        plots.band(plot, steps, paths.min(axis=0), paths.max(axis=0), plots.BLUE, name)
        plot.add_scatter(
            x=steps, y=self.estimate**steps, line_color=plots.BLUE, mode="lines", name="Estimate"
        )
        plot.add_hline(0.5, line={"color": plots.GREY, "dash": "dot"})
        return plot.update_yaxes(range=[min(paths.min(), 0), min(1.05 * paths.max(), 2)])

    def _report(self) -> Report:
        estimate, lower, upper = (
            "infinite" if value is None else number(value, 3) for _, value in self.half_life
        )
        facts = [
            ("Half-life", f"{estimate} ({lower} to {upper}), in observations"),
            ("Observations", number(self.nobs)),
            ("Lags", number(self.lags)),
            ("Settings", chosen(self.settings, ("confidence", "lags"))),
        ]
        return Report(self._title(), facts, warnings=self.warnings)

    def _title(self) -> str:
        return f"Largest root: {self._brief()}"

    def _brief(self) -> str:
        # The interval of a long series is narrow.
        digits = max(len(str(self.nobs)), 3)
        estimate, lower, upper = (
            f"{root:.{digits}f}" for root in (self.estimate, self.lower, self.upper)
        )
        return f"{estimate}, with a {percent(self.confidence)} interval of {lower} to {upper}"
