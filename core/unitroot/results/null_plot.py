"""Drawing a statistic on its null distribution."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Protocol

import numpy as np

from unitroot.kernels.compiler import Floats
from unitroot.results import plots
from unitroot.results.report import number, percent

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_LEVELS = np.linspace(0.001, 0.999, 999)
_MOST_BINS = 60
# The view ends where the density falls to this share of its peak, or a long tail would fill it.
_VISIBLE = 0.03


class Boundary(Protocol):
    """A critical value."""

    @property
    def level(self) -> float: ...
    @property
    def value(self) -> float: ...
    @property
    def upper_value(self) -> float | None: ...


class Distribution(Protocol):
    """What a plot needs of a null distribution."""

    @property
    def tail(self) -> str: ...

    replications: int

    def critical_values(self, levels: Iterable[float]) -> Sequence[Boundary]: ...


def density(null: Distribution) -> tuple[Floats, Floats]:
    """Points and heights: a histogram of all but the outermost 0.1% of each tail."""
    from scipy.special import ndtr, ndtri

    cuts = null.critical_values(_LEVELS.tolist())
    if null.tail == "both":
        points = [(cut.level / 2, cut.value) for cut in cuts]
        points += [(1 - cut.level / 2, cut.upper_value or 0.0) for cut in cuts]
    else:
        points = [(cut.level if null.tail == "lower" else 1 - cut.level, cut.value) for cut in cuts]
    shares, quantiles = np.array(sorted(points)).T
    quantiles, firsts = np.unique(quantiles, return_index=True)
    shares = shares[firsts]
    # Few draws get few bins, lest they look like a comb. A formula has no draws.
    bins = min(round(null.replications ** (1 / 3)) or _MOST_BINS, _MOST_BINS)
    # Even steps of the normal score keep the bins narrow in the steep side of a skewed density.
    scores = np.linspace(ndtri(shares[0]), ndtri(shares[-1]), bins + 1)
    edges = np.interp(ndtr(scores), shares, quantiles)
    heights = np.diff(np.interp(edges, quantiles, shares)) / np.diff(edges)
    return (edges[1:] + edges[:-1]) / 2, heights


def draw_null(
    plot: "Figure",
    null: Distribution | None,
    tail: str,
    critical_values: Sequence[Boundary],
    statistic: float | None = None,
    level: float | None = None,
) -> "Figure":
    """Shades where the test rejects at `level`. Without `null`, only the lines are drawn."""
    top, shown = 1.0, []
    if null is None:
        plot.update_yaxes(visible=False)
    else:
        points, heights = density(null)
        top = 1.05 * float(heights.max())
        shown = points[heights > _VISIBLE * top].tolist()
        _fill(plot, points, heights, plots.BLUE, "Null distribution")
        for cut in critical_values:
            if cut.level == level:
                _shade(plot, points, heights, tail, cut)
    for cut, dash in zip(critical_values, cycle(("dot", "dash", "longdash", "dashdot"))):
        for value in (cut.value, cut.upper_value):
            if value is not None:
                name = f"{percent(cut.level)}: {number(value)}"
                plots.mark(plot, value, top, name, plots.RED, dash)
                shown.append(value)
    if statistic is not None:
        plots.mark(plot, statistic, top, f"Statistic: {number(statistic)}", plots.BLACK)
        shown.append(statistic)
    margin = 0.08 * (max(shown) - min(shown)) or 1.0
    plot.update_xaxes(range=[min(shown) - margin, max(shown) + margin])
    return plot.update_layout(legend_traceorder="normal")


def _shade(plot: "Figure", points: Floats, heights: Floats, tail: str, cut: Boundary) -> None:
    regions = [] if tail == "upper" else [np.append(points[points < cut.value], cut.value)]
    if tail != "lower":
        start = cut.value if cut.upper_value is None else cut.upper_value
        regions.append(np.append(start, points[points > start]))
    for place, region in enumerate(regions):
        name = None if place else f"Rejects at {percent(cut.level)}"
        _fill(plot, region, np.interp(region, points, heights), plots.RED, name)


def _fill(plot: "Figure", points: Floats, heights: Floats, colour: str, name: str | None) -> None:
    plot.add_scatter(
        x=points,
        y=heights,
        mode="lines",
        line={"color": colour, "width": 1.5},
        fill="tozeroy",
        fillcolor=plots.faint(colour, 0.15 if colour == plots.BLUE else 0.45),
        name=name,
        showlegend=name is not None,
        hoverinfo="skip",
    )
