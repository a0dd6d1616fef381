"""Which kind of markup a text is, and its sheets."""

import re

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.markup.gretl import read_gretl
from unitroot.data.readers.cells.markup.pages import read_page
from unitroot.data.readers.cells.markup.spreadsheet import read_spreadsheet
from unitroot.data.readers.cells.markup.table import Table
from unitroot.data.readers.cells.typed import Sheet
from unitroot.data.readers.notes import Notes, quote, too_large, unreadable

# A tag takes as long to read as several cells of plain text do.
_CELLS_PER_TAG = 8
_START = re.compile(rb"(?:\s|\xef\xbb\xbf)*+(?=<)")
_ROOT = re.compile(rb"<(?:\w+:)?(\w+)[\s>]")
_HEAD_BYTES = 2**20


def markup_kind(text: bytes) -> str | None:
    """Nothing for a text that only starts like markup, as a header of <DATE>,<OPEN> does."""
    if not _START.match(text):
        return None
    head = text[:_HEAD_BYTES]
    root = _ROOT.search(re.sub(rb"<!--.*?(?:-->|\Z)", b"", head, flags=re.DOTALL))
    if root and (kind := {b"gretldata": "gretl", b"Workbook": "xml"}.get(root[1])):
        return kind
    declared = re.search(rb"<(?:\?xml|!doctype|html|table)", head, re.IGNORECASE)
    if declared and re.search(rb"<t[dh][\s>]", text, re.IGNORECASE):
        return "html"
    if declared:
        raise unreadable(
            f"The file starts with {quote(declared[0].decode())}, but it is not a table in HTML, "
            "Excel's XML or gretl's. Send CSV."
        )
    return None


def read_markup(
    text: bytes, kind: str, wanted: str | None, budget: Budget, notes: Notes
) -> tuple[list[str], list[Sheet]]:
    """The names of all the sheets, and those that are to be read."""
    if (tags := text.count(b"<")) > (max_tags := budget.max_cells // _CELLS_PER_TAG):
        raise too_large(f"The file has {tags:,} tags, over the limit of {max_tags:,}.")
    text = text[text.index(b"<") :]
    if kind == "gretl":
        return [], [read_gretl(text, budget, notes)]
    tables: list[Table]
    if kind == "xml":
        tables, from_1904 = read_spreadsheet(text, budget)
    else:
        tables, from_1904 = read_page(text.decode(), budget), False
    chosen = [table for table in tables if not table.is_hidden]
    if wanted:
        folded = wanted.strip().casefold()
        chosen = [table for table in tables if table.name.strip().casefold() == folded][:1]
    sheets = [Sheet(each.name, each.text(), counts_from_1904=from_1904) for each in chosen]
    return [table.name for table in tables], sheets
