"""Rows as CSV in which a spreadsheet finds no formula."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
# A spreadsheet set to another separator, or careless of quotes, starts a new cell after these.
_CELL_BREAKS = ";,\t\r\n"


def as_csv(rows: Iterable[Mapping[str, Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    for number, row in enumerate(rows):
        if number == 0:
            writer.writerow(row.keys())
        writer.writerow(map(_cell, row.values()))
    return text.getvalue().encode()


def inert(text: str) -> str:
    """`text`, with an apostrophe before each place where a spreadsheet could see a formula."""
    marked = []
    may_start_cell = True
    for character in text:
        if may_start_cell and character in _FORMULA_STARTS:
            marked.append("'")
        marked.append(character)
        is_skipped = character in ' "' or not character.isprintable()
        may_start_cell = character in _CELL_BREAKS or (may_start_cell and is_skipped)
    cell = "".join(marked)
    # A blank or a control character in front does not stop every spreadsheet.
    return "'" + cell if cell[:1].isspace() or not cell[:1].isprintable() else cell


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    return inert(value) if isinstance(value, str) else value
