"""When a series was explosive. Positions count from 1, in the series as tested."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from unitroot.kernels.compiler import Floats
from unitroot.models import Output
from unitroot.results import plots
from unitroot.results.direction import UpOrDown
from unitroot.results.report import Table, number, percent
from unitroot.results.timeline_plot import dated_axis

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Episode(Output):
    """A run of observations at which the backward statistic is above its threshold."""

    first: int
    """The position of its first observation, counting from 1 in the series as tested."""
    last: int
    """That of its last; `nobs` if it is still going on."""
    peak: int
    """Where the statistic is largest."""
    peak_statistic: float
    """The statistic there."""
    first_date: str | None
    """The date of `first`, if the series has dates."""
    last_date: str | None
    """The date of `last`."""
    peak_date: str | None
    """The date of `peak`."""
    direction: UpOrDown | None = None
    """Which way the series was moving at `peak`; null only in a result of an earlier release."""


class PathPoint(Output):
    """The backward statistic at one observation."""

    position: int
    """Counting from 1 in the series as tested."""
    date: str | None
    """Its date, if the series has dates."""
    statistic: float | None
    """The largest ADF statistic of the windows that end here; null if none can be fitted."""
    threshold: float
    """Its critical value at `level`, for this observation alone."""


def thresholds_between(knots: Sequence[int], values: Sequence[float]) -> Floats:
    """The threshold at every end from the first knot to the last, straight in √ln(e/w)."""
    ends, window = np.arange(knots[0], knots[-1] + 1), knots[0]
    places = np.sqrt(np.log(np.divide(knots, window)))
    return np.asarray(np.interp(np.sqrt(np.log(ends / window)), places, values))


def episode_table(episodes: Sequence[Episode]) -> Table:
    rows = [
        (
            each.first_date or number(each.first),
            each.last_date or number(each.last),
            each.peak_date or number(each.peak),
            number(each.direction),
            number(each.peak_statistic),
        )
        for each in episodes
    ]
    return Table(("Explosive from", "To", "Peak", "Direction", "Statistic"), rows, labels=4)


class Dated(Protocol):
    """The result of a test that dates its episodes."""

    @property
    def nobs(self) -> int: ...
    @property
    def level(self) -> float: ...
    @property
    def details(self) -> Mapping[str, Any]: ...
    @property
    def path(self) -> Sequence[PathPoint] | None: ...
    @property
    def episodes(self) -> Sequence[Episode] | None: ...


def draw_path(plot: "Figure", result: Dated) -> "Figure":
    """The backward statistic and its threshold, with the episodes shaded."""
    thresholds = thresholds_between(*zip(*result.details["thresholds"], strict=True))
    ends = list(range(result.nobs - len(thresholds) + 1, result.nobs + 1))
    lines = (
        ("Backward statistic", result.details["bsadf"], {"color": plots.BLUE}),
        (f"{percent(result.level)} threshold", thresholds, {"color": plots.RED, "dash": "dash"}),
    )
    for name, values, line in lines:
        plot.add_scatter(x=ends, y=values, mode="lines", line=line, name=name)
    for place, episode in enumerate(result.episodes or ()):
        plot.add_shape(
            type="rect",
            x0=episode.first - 0.5,
            x1=episode.last + 0.5,
            y0=0,
            y1=1,
            yref="paper",
            fillcolor=plots.faint(plots.RED),
            line_width=0,
            layer="below",
            name="Episode",
            showlegend=not place,
        )
    return dated_axis(plot, ends, [point.date for point in result.path or ()])
