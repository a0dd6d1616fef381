"""A job's result as CSV."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from unitroot.interrupt import checkpoint

Row = dict[str, Any]

_NEXT_ROW = re.compile(r"\s*,\s*")
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
# A spreadsheet set to another separator, or careless of quotes, starts a new cell after these.
_CELL_BREAKS = ";,\t\r\n"


def as_csv(rows: Iterable[Row]) -> bytes:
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


def stored_rows(result: bytes, field: str) -> Iterator[Row]:
    """The objects in the first list named `field`.

    They are parsed one at a time: all at once would stall the event loop and take gigabytes.
    """
    document, decoder = result.decode(), json.JSONDecoder()
    before_row = re.search(rf'"{field}":\s*\[\s*', document)
    while before_row and document[before_row.end()] != "]":
        checkpoint()
        row, end = decoder.raw_decode(document, before_row.end())
        yield row
        before_row = _NEXT_ROW.match(document, end)
