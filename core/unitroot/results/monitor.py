"""What a monitor returns. Positions count from 0 in the input."""

from typing import TYPE_CHECKING, Any

from unitroot.models import Failure, Notice, Output
from unitroot.results import plots
from unitroot.results.direction import UpOrDown
from unitroot.results.report import Report, Summarized, Table, counted, frame, number, percent
from unitroot.results.test import chosen
from unitroot.results.timeline_plot import dated_axis

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

_FIELDS = ("watch", "alarm_position", "alarm_date", "direction", "remaining", "conclusion")
_LAST_POINT = ("statistic", "threshold")


class Alarm(Output):
    """The first value at which the statistic was above its threshold."""

    position: int
    """Its position in the input, counting from 0. The change began at or before it."""
    date: str | None
    """Its date, if the series has dates."""
    direction: UpOrDown
    """Which way the series, or the spread, had strayed."""

    def place(self) -> str:
        return f"position {self.position:,}" + (f" ({self.date})" if self.date else "")


class MonitorPoint(Output):
    """The monitor at one later value."""

    position: int
    """In the input, counting from 0."""
    date: str | None
    """Its date, if the series has dates."""
    statistic: float | None
    """The evidence of a change, from this value and earlier ones; null if it cannot be computed."""
    threshold: float
    """The alarm is raised when the statistic is above it."""


def conclusion(watch: str, members: int, alarm: Alarm | None, watched: int, remaining: int) -> str:
    if alarm:
        subject = "spread" if members > 1 else "series"
        finding = "turned explosive" if watch == "bubble" else "shifted or begun to wander"
        return f"Alarm at {alarm.place()}: the {subject} has {finding}, {alarm.direction}ward."
    left = f"{remaining:,} more can be watched" if remaining else "the horizon is used up"
    return f"No alarm in {counted(watched, 'later value')}; {left}."


def horizon_notice(end: int, unwatched: int, alarm: Alarm | None) -> Notice:
    """`end` is the position of the last value that was watched."""
    rest = f", and the {counted(unwatched, 'value')} after it went unwatched" if unwatched else ""
    way_on = f"To go on, set `history` to {end + 1}: the calm values join the past"
    if alarm:
        way_on = "To go on, start a new series where it is calm again, with a history of its own"
    return Notice(
        code="horizon_used_up",
        message=f"The horizon ended at position {end}{rest}. {way_on}. Each horizon has its own "
        "chance of a false alarm.",
    )


class Monitor(Summarized):
    """Whether a series has changed since its history."""

    watch: str
    """What was watched for."""
    alarm: Alarm | None
    """`null` while there is none. Once raised, it stays where it is as values are added."""
    remaining: int
    """How many more values the horizon covers. At 0, later ones are not watched."""
    conclusion: str
    """The finding in words."""
    level: float
    """The chance of any false alarm over the whole horizon."""
    history: int
    """How many of the first values are the calm past."""
    horizon: int
    """How many later values are watched in all."""
    weights: tuple[float, ...] | None
    """With `against`: the spread is the series less each of those times its weight."""
    path: tuple[MonitorPoint, ...]
    """A point for each later value, up to the end of the horizon."""
    settings: dict[str, Any]
    """Every other option that applies, as resolved."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the monitor, and what was done to the data."""

    def row(self) -> dict[str, Any]:
        """The finding and the last point, flat."""
        alarm, last = self.alarm, self.path[-1] if self.path else None
        place = (alarm.position, alarm.date, alarm.direction) if alarm else (None,) * 3
        values = (self.watch, *place, self.remaining, self.conclusion)
        row: dict[str, Any] = dict(zip(_FIELDS, values, strict=True))
        row |= {name: getattr(last, name) if last else None for name in _LAST_POINT}
        return row | {"warnings": " ".join(warning.code for warning in self.warnings)}

    def status(self) -> str:
        return "alarm" if self.alarm else "calm" if self.remaining else "horizon used up"

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame of the path. `alarm` is true from the alarm on."""
        raised = self.alarm.position if self.alarm else float("inf")
        rows = (dict(point) | {"alarm": point.position >= raised} for point in self.path)
        return frame(rows, [*MonitorPoint.model_fields, "alarm"])

    def plot(self) -> "Figure":
        """A plotly figure of the statistic and its threshold, with the alarm."""
        subtitle = f"False alarms: {percent(self.level)} over {counted(self.horizon, 'value')}"
        plot = plots.figure(self.conclusion, "Position", "Statistic", subtitle)
        positions = [point.position for point in self.path]
        for name, line in (
            ("statistic", {"color": plots.BLUE}),
            ("threshold", {"color": plots.RED, "dash": "dash"}),
        ):
            values = [getattr(point, name) for point in self.path]
            plot.add_scatter(x=positions, y=values, mode="lines", line=line, name=name.capitalize())
        for point in self.path:
            if self.alarm and point.position == self.alarm.position:
                marker = {"color": plots.RED, "size": 11}
                plot.add_scatter(
                    x=[point.position],
                    y=[point.statistic],
                    mode="markers",
                    marker=marker,
                    name="Alarm",
                )
                break
        return dated_axis(plot, positions, [point.date for point in self.path])

    def _report(self) -> Report:
        last = self.path[-1] if self.path else None
        latest = (
            last and f"{number(last.statistic)}, against a threshold of {number(last.threshold)}"
        )
        facts = [
            ("Watching", self.watch),
            ("History", counted(self.history, "value")),
            ("Horizon", f"{counted(self.horizon, 'value')}, of which {self.remaining:,} remain"),
            ("False alarms", f"{percent(self.level)} over the whole horizon"),
            ("Weights", ", ".join(map(number, self.weights or ()))),
            ("Last statistic", latest or ""),
            ("Settings", chosen(self.settings, ("replications", "seed"))),
        ]
        return Report(self.conclusion, facts, warnings=self.warnings)


class SeriesMonitor(Output):
    """The monitor of one series among several, or why it has none."""

    id: str
    """The name of the series."""
    result: Monitor | None
    """`null` if the series could not be watched."""
    error: Failure | None
    """Why not; `null` if it could."""

    def row(self) -> dict[str, Any]:
        blank = dict.fromkeys((*_FIELDS, *_LAST_POINT, "warnings"))
        return {
            "id": self.id,
            **(self.result.row() if self.result else blank),
            "error_code": self.error and self.error.code,
            "error_detail": self.error and self.error.detail,
        }


class Monitors(Summarized):
    """The monitor of each series."""

    results: list[SeriesMonitor]
    """In input order."""
    level: float
    """Each series' own chance of a false alarm, as requested."""

    def _report(self) -> Report:
        def cells(each: SeriesMonitor) -> tuple[str, ...]:
            if each.result is None:
                return each.id, "error", each.error.code if each.error else "", "", ""
            alarm, found = each.result.alarm, each.result
            counts = number(found.remaining), number(len(found.warnings))
            return each.id, found.status(), alarm.place() if alarm else "", *counts

        # What needs a look comes first, since a long table is cut short.
        rows = sorted(map(cells, self.results), key=lambda row: (row[1] == "calm", row[1]))
        alarms = sum(row[1] == "alarm" for row in rows)
        title = f"{counted(alarms, 'alarm')} among {counted(len(rows), 'series')}"
        headings = ("id", "status", "at", "remaining", "warnings")
        return Report(title, tables=[Table(headings, rows, labels=3)])

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each series."""
        return frame(each.row() for each in self.results)

    def plot(self) -> "Figure":
        """How near each series' last statistic is to its threshold, with the alarms in red."""
        watched = [
            (each.id, each.result) for each in self.results if each.result and each.result.path
        ]
        plot = plots.figure(self._report().title, "", "Last statistic less its threshold")
        return plot.add_bar(
            x=[plots.label(name) for name, _ in watched],
            y=[_margin(found.path[-1]) for _, found in watched],
            marker_color=[plots.RED if found.alarm else plots.BLUE for _, found in watched],
        )


def _margin(point: MonitorPoint) -> float | None:
    return None if point.statistic is None else point.statistic - point.threshold
