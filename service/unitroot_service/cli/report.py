"""A file's analysis as text for a terminal."""

import re
import textwrap
import unicodedata

from unitroot.data.readers.models import ParsedFile, ParsedSeries
from unitroot.data.readers.notes import printable
from unitroot_service.features.files.analysis import (
    FileAnalysis,
    FileAnalysisOptions,
    SeriesAnalysis,
)

_HEADINGS = ("Series", "Values", "From", "To", "Order", "Verdict")
_OPTION = re.compile(rf"`({'|'.join(FileAnalysisOptions.model_fields)})(?:(?:=|: )([\w-]+))?`")


def as_flags(message: str) -> str:
    """A message's query options, such as `date_order=dmy`, as the command spells them."""

    def flag(found: re.Match[str]) -> str:
        return "--" + " ".join(filter(None, (found[1].replace("_", "-"), found[2])))

    return printable(_OPTION.sub(flag, message))


def render(parsed: ParsedFile, analysis: FileAnalysis, width: int) -> str:
    def paragraph(text: str, indent: str = "  ") -> str:
        return textwrap.fill(
            as_flags(text),
            max(width, 40),
            initial_indent=indent,
            subsequent_indent=" " * len(indent),
            break_on_hyphens=False,
        )

    rows = [_row(*pair) for pair in zip(parsed.series, analysis.results, strict=True)]
    sections = [_table([_HEADINGS, *rows])]
    if analysis.warnings:
        notes = (paragraph(warning.message, "  ! ") for warning in analysis.warnings)
        sections.append("\n".join(["About the file", *notes]))
    for result in analysis.results:
        lines = [printable(result.id)]
        if result.analysis:
            lines.append(paragraph(result.analysis.summary))
            lines += [paragraph(warning.message, "  ! ") for warning in result.analysis.warnings]
        if result.error:
            lines.append(paragraph(result.error.detail))
        sections.append("\n".join(lines))
    return "\n\n".join(sections)


def _row(series: ParsedSeries, result: SeriesAnalysis) -> tuple[str, ...]:
    order, verdict = "-", f"error: {result.error.code}" if result.error else ""
    if result.analysis:
        order = f"I({result.analysis.order_of_integration})"
        verdict = result.analysis.verdict.replace("_", " ")
    count = len(series.values) - series.values.count(None)
    first, last = (series.dates[0], series.dates[-1]) if series.dates else ("-", "-")
    return printable(series.id), f"{count:,}", first, last, order, verdict


def _width(text: str) -> int:
    """Terminal columns: East Asian letters take two, and accents none."""
    return sum(
        1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
        if not unicodedata.combining(letter)
    )


def _table(rows: list[tuple[str, ...]]) -> str:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    rows = [rows[0], tuple("-" * width for width in widths), *rows[1:]]
    lines = []
    for row in rows:
        cells = []
        for heading, cell, width in zip(_HEADINGS, row, widths, strict=True):
            padding = " " * (width - _width(cell))
            cells.append(padding + cell if heading == "Values" else cell + padding)
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)
