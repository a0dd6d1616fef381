"""A short report on a result, laid out as text or as HTML. Every cell stays text."""

import html
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from unitroot.data.readers.notes import printable
from unitroot.models import Notice, Output

if TYPE_CHECKING:
    import pandas as pd

_WIDTH = 88
_LONGEST_CELL = 48
MOST_ROWS = 20


def number(value: object, digits: int = 4) -> str:
    """A cell: a float to so many significant digits, a count with commas, `-` for none."""
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.0f}" if 10**digits <= abs(value) < 1e12 else f"{value:.{digits}g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def probability(value: float | None) -> str:
    """A simulated p-value has about four decimals."""
    if value is None:
        return "-"
    return "<0.0001" if value < 1e-4 else f"{value:.4f}"


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 or noun.endswith('s') else 's'}"


def assignments(values: Mapping[str, Any]) -> str:
    """The entries that fit on a line, as `name=value`."""
    return ", ".join(
        f"{name}={value if isinstance(value, int) else number(value)}"
        for name, value in values.items()
        if isinstance(value, str | int | float)
    )


def frame(
    rows: Iterable[Mapping[str, Any]], columns: Iterable[str] | None = None
) -> "pd.DataFrame":
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("`to_frame` needs pandas: pip install pandas") from None
    return pd.DataFrame(list(rows), columns=None if columns is None else list(columns))


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1
    """How many of the first columns hold words. The rest are aligned to the right."""
    total: int | None = None
    """How many rows there are, if `rows` is only the first of them."""
    shown: int = MOST_ROWS
    """How many rows are shown."""

    def text(self) -> str:
        rows = [[_short(cell) for cell in row] for row in (self.headings, *self.rows[: self.shown])]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [
            "  ".join(
                cell.ljust(width) if place < self.labels else cell.rjust(width)
                for place, (cell, width) in enumerate(zip(row, widths, strict=True))
            ).rstrip()
            for row in rows
        ]
        return "\n".join([*lines, *self._rest()])

    def html(self) -> str:
        rows = [_html_row("th", self.headings, self.labels)]
        rows += [_html_row("td", row, self.labels) for row in self.rows[: self.shown]]
        return f"<table>{''.join(rows)}</table>{''.join(map(_paragraph, self._rest()))}"

    def _rest(self) -> list[str]:
        hidden = (self.total or len(self.rows)) - len(self.rows[: self.shown])
        return [f"… and {hidden:,} more; `to_frame()` has them all."] if hidden else []


@dataclass(frozen=True)
class Report:
    title: str
    """The finding, in a line."""
    facts: Sequence[tuple[str, str]] = ()
    """Labels and their values. An empty value is left out."""
    tables: Sequence[Table] = ()
    warnings: Sequence[Notice] = ()
    notes: Sequence[str] = ()
    """Paragraphs under the tables."""

    def text(self) -> str:
        facts = [fact for fact in self.facts if fact[1]]
        width = max((len(label) for label, _ in facts), default=0) + 2
        blocks = [
            _wrapped("", self.title),
            "\n".join(_wrapped(label.ljust(width), value) for label, value in facts),
            *(table.text() for table in self.tables),
            *(_wrapped("", note) for note in self.notes),
            "\n".join(_wrapped("! ", warning.message) for warning in self.warnings),
        ]
        return "\n\n".join(filter(None, blocks))

    def html(self) -> str:
        facts = "".join(_html_row("td", fact, 2) for fact in self.facts if fact[1])
        blocks = [
            f"<p><strong>{_escaped(self.title)}</strong></p>",
            f"<table>{facts}</table>" if facts else "",
            *(table.html() for table in self.tables),
            *map(_paragraph, self.notes),
            *(_paragraph(f"⚠ {warning.message}") for warning in self.warnings),
        ]
        # Without the classes, a notebook would typeset the text between two dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(blocks)}</div>'


class Reported(Output):
    """A result that prints as its `_report`. A subclass adds `to_frame` and `plot`."""

    def _report(self) -> Report:
        raise NotImplementedError

    def _brief(self) -> str:
        """What `repr` shows after the name of the class."""
        return self._report().title

    def __str__(self) -> str:
        return self._report().text()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {printable(self._brief())}>"

    def _repr_html_(self) -> str:
        return self._report().html()


class Summarized(Reported):
    """The same, for a result that has no field called `summary`."""

    def summary(self) -> str:
        """A short report, as `print` shows it."""
        return str(self)


class Labelled(Summarized):
    """A result that refers to tests by position, and knows their names if it was made here."""

    # A slot stays out of JSON, pickles and equality.
    __slots__ = ("_labels",)

    def with_labels(self, labels: Iterable[str]) -> Self:
        """For whoever makes the result."""
        object.__setattr__(self, "_labels", tuple(labels))
        return self

    def _label(self, index: int, otherwise: str | None = None) -> str:
        labels: tuple[str, ...] = getattr(self, "_labels", ())
        return labels[index] if labels else otherwise or f"test {index}"


def _short(cell: str) -> str:
    return printable(cell if len(cell) <= _LONGEST_CELL else f"{cell[: _LONGEST_CELL - 1]}…")


def _wrapped(start: str, text: str) -> str:
    return textwrap.fill(
        printable(text),
        _WIDTH,
        initial_indent=printable(start),
        subsequent_indent=" " * len(start),
        break_on_hyphens=False,
    )


def _escaped(text: str) -> str:
    return html.escape(printable(text))


def _paragraph(text: str) -> str:
    return f"<p>{_escaped(text)}</p>"


def _html_row(tag: str, cells: Sequence[str], labels: int) -> str:
    shown = (
        f'<{tag} style="padding:2px 8px;text-align:{"left" if place < labels else "right"}">'
        f"{_escaped(cell)}</{tag}>"
        for place, cell in enumerate(cells)
    )
    return f"<tr>{''.join(shown)}</tr>"
