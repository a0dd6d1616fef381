"""The results for a file's series, as text for a terminal or as records for CSV."""

import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from unitroot.data.readers.notes import printable
from unitroot.data.readers.parsed import ParsedSeries
from unitroot.models import Failure, Notice
from unitroot_service.cli.flags import as_flags

_NUMBERS = ("Values", "Statistic", "p-value", "Remaining", "Windows")


@dataclass(frozen=True)
class Entry:
    """What is said of one series."""

    series: ParsedSeries
    cells: tuple[str, ...]
    """Under the report's headings; none if there is an error."""
    fields: dict[str, object]
    """The columns of the CSV; `None` each if there is an error."""
    summary: str
    warnings: Sequence[Notice]
    error: Failure | None
    appendix: str = ""
    """Laid out already, and shown under the summary."""

    def record(self) -> dict[str, object]:
        first, last = self._span(None)
        return {
            "id": self.series.id,
            "first_date": first,
            "last_date": last,
            **self.fields,
            "warnings": " ".join(warning.code for warning in self.warnings),
            "error_code": self.error and self.error.code,
            "error_detail": self.error and self.error.detail,
        }

    def row(self, headings: int) -> tuple[str, ...]:
        count = self.series.count
        cells = (*"-" * (headings - 1), f"error: {self.error.code}") if self.error else self.cells
        return printable(self.series.id), f"{count:,}", *map(str, self._span("-")), *cells

    def _span(self, absent: str | None) -> tuple[str | None, str | None]:
        dates = self.series.axis
        return (dates[0], dates[-1]) if dates else (absent, absent)


@dataclass(frozen=True)
class Report:
    headings: tuple[str, ...]
    entries: list[Entry]
    warnings: Sequence[Notice]
    """About the file."""


def render(report: Report, flags: Iterable[str]) -> str:
    width = max(min(shutil.get_terminal_size().columns, 100), 40)

    def paragraph(text: str, indent: str = "  ") -> str:
        return textwrap.fill(
            printable(as_flags(text, flags)),
            width,
            initial_indent=indent,
            subsequent_indent=" " * len(indent),
            break_on_hyphens=False,
        )

    rows = [entry.row(len(report.headings)) for entry in report.entries]
    sections = [_table(("Series", "Values", "From", "To", *report.headings), rows)]
    if report.warnings:
        notes = (paragraph(warning.message, "  ! ") for warning in report.warnings)
        sections.append("\n".join(["About the file", *notes]))
    for entry in report.entries:
        summary = paragraph(entry.error.detail if entry.error else entry.summary)
        notes = (paragraph(warning.message, "  ! ") for warning in entry.warnings)
        sections.append("\n".join([printable(entry.series.id), summary, *notes]))
        sections += [textwrap.indent(entry.appendix, "  ")] if entry.appendix else []
    return "\n\n".join(sections)


def _width(text: str) -> int:
    """Terminal columns: East Asian letters take two, and accents none."""
    return sum(
        1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
        if not unicodedata.combining(letter)
    )


def _table(headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    widths = [max(map(_width, column)) for column in zip(headings, *rows, strict=True)]
    lines = []
    for row in [headings, tuple("-" * width for width in widths), *rows]:
        cells = []
        for heading, cell, width in zip(headings, row, widths, strict=True):
            padding = " " * (width - _width(cell))
            cells.append(padding + cell if heading in _NUMBERS else cell + padding)
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)
