"""The look that all plots share. plotly is imported when the first is drawn."""

import html
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING

from unitroot.data.readers.notes import printable

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
BLUE, RED, GREEN = COLOURS[:3]
GREY, BLACK = "#777777", "#222222"
_TITLE_WIDTH = 72


def label(text: str) -> str:
    """A user's text, in which plotly will find no tag, formula or template."""
    return html.escape(printable(text), quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def faint(colour: str, opacity: float = 0.2) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def figure(title: str, x: str, y: str, subtitle: str = "") -> "Figure":
    """Empty axes with their titles. Pass names of traces and ticks through `label`."""
    from plotly.graph_objects import Figure

    # plotly cuts off a title that is wider than the figure.
    lines = [label(line) for line in textwrap.wrap(title, _TITLE_WIDTH)]
    return Figure(
        layout={
            "template": "plotly_white",
            "colorway": COLOURS,
            "title": {
                "text": "<br>".join(lines),
                "font": {"size": 15},
                "subtitle": {"text": label(subtitle)},
            },
            "xaxis": {"title": {"text": label(x)}, "zeroline": False},
            "yaxis": {"title": {"text": label(y)}, "zeroline": False},
            "legend": {"orientation": "h", "yanchor": "top", "y": -0.2},
            "margin": {"t": 60 + 30 * len(lines), "r": 30},
        }
    )


def mark(plot: "Figure", x: float, top: float, name: str, colour: str, dash: str = "solid") -> None:
    """An upright line that the legend names, and that the axis stretches to show."""
    line = {"color": colour, "dash": dash, "width": 2.5 if dash == "solid" else 1.5}
    plot.add_scatter(x=[x, x], y=[0, top], mode="lines", line=line, name=label(name))


def band(
    plot: "Figure",
    x: Iterable[float],
    low: Iterable[float],
    high: Iterable[float],
    colour: str,
    name: str,
) -> None:
    """The area between two curves."""
    x = list(x)
    plot.add_scatter(
        x=x + x[::-1],
        y=[*low, *list(high)[::-1]],
        mode="none",
        fill="toself",
        fillcolor=faint(colour),
        name=label(name),
        hoverinfo="skip",
    )
