"""What a rolling test returns. Positions count from 0 in the input."""

from typing import TYPE_CHECKING, Any

from unitroot.models import Failure, Notice, Output
from unitroot.results import plots
from unitroot.results.report import (
    Report,
    Summarized,
    Table,
    counted,
    frame,
    number,
    percent,
    probability,
)
from unitroot.results.test import InferenceSummary, chosen
from unitroot.results.timeline_plot import dated_axis

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

_FIELDS = ("test", "p_value", "level", "reject", "null_hypothesis", "conclusion")


class RollingWindow(Output):
    """The test of one window, as if it had been sent alone."""

    first: int
    """The position of its first value in the input, counting from 0."""
    last: int
    """That of its last."""
    first_date: str | None
    """The date of `first`, if the series has dates."""
    last_date: str | None
    """The date of `last`."""
    statistic: float | None
    """Null if the window cannot be tested, as when it is constant."""
    p_value: float | None
    """For this window alone. Among many windows, some are small by chance."""
    lags: int | None
    """The lagged differences used, for tests that have them."""

    def span(self) -> str:
        if self.first_date:
            return f"{self.first_date} to {self.last_date}"
        return f"positions {self.first:,} to {self.last:,}"


class Rolling(Summarized):
    """One test on each window of a series."""

    test: str
    """The name of the test."""
    p_value: float
    """That of the most extreme window, allowing for all having been looked at. Never 0."""
    p_value_extrapolated: bool
    """Whether it lies past the simulated range."""
    level: float
    """The significance level of `reject`."""
    reject: bool
    """Whether `p_value` is at most `level`: the null fails somewhere."""
    null_hypothesis: str
    """What is rejected when `reject` is true."""
    conclusion: str
    """The decision in words."""
    window_level: float
    """A window's own p-value must be about this small for `reject` to be true."""
    most_extreme: RollingWindow
    """The window with the smallest p-value."""
    windows: tuple[RollingWindow, ...]
    """Oldest first. Later values add windows and change none."""
    inference: InferenceSummary
    """Where the overall p-value comes from."""
    settings: dict[str, Any]
    """Every option that applies, as resolved for the most extreme window."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the p-values, and what was done to the data."""

    def row(self) -> dict[str, Any]:
        """The overall finding and the most extreme window, flat."""
        row = {name: getattr(self, name) for name in _FIELDS}
        row |= {f"window_{name}": value for name, value in self.most_extreme}
        return row | {"warnings": " ".join(warning.code for warning in self.warnings)}

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each window."""
        return frame(map(dict, self.windows))

    def plot(self) -> "Figure":
        """A plotly figure of each window's p-value at its last position, on a log scale."""
        subtitle = f"Overall p-value {probability(self.p_value)}"
        plot = plots.figure(self._title(), "Last position of the window", "P-value", subtitle)
        lasts = [window.last for window in self.windows]
        p_values = [window.p_value for window in self.windows]
        plot.add_scatter(x=lasts, y=p_values, mode="lines", line_color=plots.BLUE, name="Window")
        dated_axis(plot, lasts, [window.last_date for window in self.windows])
        for name, value, colour in (
            ("one window", self.level, plots.GREY),
            ("all windows", self.window_level, plots.RED),
        ):
            plot.add_scatter(
                x=[lasts[0], lasts[-1]],
                y=[value, value],
                mode="lines",
                line={"color": colour, "dash": "dash"},
                name=f"{percent(self.level)} for {name}",
            )
        return plot.update_yaxes(type="log")

    def _title(self) -> str:
        return f"Rolling {self.test}: {self.conclusion}"

    def _report(self) -> Report:
        small = sum(
            each.p_value is not None and each.p_value <= self.level for each in self.windows
        )
        facts = [
            ("Overall p-value", probability(self.p_value)),
            ("Windows", f"{len(self.windows):,}, of which {small:,} would reject alone"),
            ("Settings", chosen(self.settings, ("level", "inference", "expanding"))),
            ("Inference", self.inference.described()),
        ]
        shown = {
            "Most extreme": self.most_extreme,
            "First": self.windows[0],
            "Last": self.windows[-1],
        }
        rows = [
            (name, each.span(), number(each.statistic), probability(each.p_value))
            for name, each in shown.items()
        ]
        table = Table(("Window", "Span", "Statistic", "Own p-value"), rows, labels=2)
        return Report(self._title(), facts, [table], self.warnings)


class SeriesRolling(Output):
    """The rolling test of one series among several, or why it has none."""

    id: str
    """The name of the series."""
    result: Rolling | None
    """`null` if the series could not be tested."""
    error: Failure | None
    """Why not; `null` if it could."""

    def row(self) -> dict[str, Any]:
        names = (*_FIELDS, *(f"window_{name}" for name in RollingWindow.model_fields), "warnings")
        return {
            "id": self.id,
            **(self.result.row() if self.result else dict.fromkeys(names)),
            "error_code": self.error and self.error.code,
            "error_detail": self.error and self.error.detail,
        }

    def window_rows(self) -> list[dict[str, Any]]:
        """One for each window, beside what holds for the series; one alone if it failed."""
        row = self.row()
        shared = {name: row[name] for name in ("warnings", "error_code", "error_detail")}
        shared = {"overall_p_value": row["p_value"], "overall_reject": row["reject"]} | shared
        blank = dict.fromkeys(RollingWindow.model_fields)
        windows = map(dict, self.result.windows) if self.result else [blank]
        return [{"id": self.id} | window | shared for window in windows]


class Rollings(Summarized):
    """The rolling test of each series."""

    results: list[SeriesRolling]
    """In input order."""
    window: int
    """How many values a window has, as requested."""

    def _report(self) -> Report:
        rows = [
            (each.id, each.result.most_extreme.span(), probability(each.result.p_value))
            if each.result
            else (each.id, f"error: {each.error and each.error.code}", "-")
            for each in self.results
        ]
        rejected = sum(bool(each.result and each.result.reject) for each in self.results)
        title = f"Rolling tests of {counted(len(rows), 'series')}: {counted(rejected, 'rejection')}"
        headings = ("id", "most extreme window", "overall p-value")
        return Report(title, tables=[Table(headings, rows, labels=2)])

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each series."""
        return frame(each.row() for each in self.results)

    def plot(self) -> "Figure":
        """Each series' p-values over time, on a log scale."""
        plot = plots.figure(self._report().title, "Last position of the window", "P-value")
        for each in self.results:
            windows = each.result.windows if each.result else ()
            lasts, p_values = [one.last for one in windows], [one.p_value for one in windows]
            plot.add_scatter(x=lasts, y=p_values, mode="lines", name=plots.label(each.id))
        return plot.update_yaxes(type="log")
