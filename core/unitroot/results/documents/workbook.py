"""A table as an xlsx workbook: one sheet as it is printed, and one of its figures."""

import datetime
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from unitroot.results.documents.layout import Layout

# A workbook records when it was made, and the same request must get the same bytes.
_CREATED = datetime.datetime(2000, 1, 1)
_COLUMN_WIDTH = 16


def _write(sheet: Any, row: int, values: Iterable[object], style: Any = None) -> None:
    """Text is written as such, since `write` would look in it for formulas and links."""
    for column, value in enumerate(values):
        if isinstance(value, str):
            sheet.write_string(row, column, value, style)
        elif value is not None:
            sheet.write(row, column, value, style)


def as_workbook(layout: Layout, records: Sequence[Mapping[str, object]]) -> bytes:
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": layout.title, "created": _CREATED})
        heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True})
        printed, figures = book.add_worksheet("Table"), book.add_worksheet("Cells")
        _write(printed, 0, layout.headings(), heading)
        for row, entries in enumerate(layout.rows, 1):
            _write(printed, row, (entry.plain() for entry in entries))
        for row, note in enumerate(layout.notes, len(layout.rows) + 2):
            _write(printed, row, [note])
        printed.set_column(0, len(layout.headings()) - 1, _COLUMN_WIDTH)
        _write(figures, 0, records[0].keys(), heading)
        for row, record in enumerate(records, 1):
            _write(figures, row, record.values())
    return file.getvalue()
