"""Which kind of markup a text is, and its sheets."""

import re

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.markup.gretl import read_gretl
from unitroot.data.readers.cells.markup.pages import read_page
from unitroot.data.readers.cells.markup.spreadsheet import read_spreadsheet
from unitroot.data.readers.cells.markup.table import Table
from unitroot.data.readers.cells.typed import SEPARATOR, Sheet
from unitroot.data.readers.notes import Notes, quote, too_large, unreadable
from unitroot.data.readers.spellings import NINES, any_date_spelling

# A tag takes as long to read as several cells of plain text do.
_CELLS_PER_TAG = 8
_START = re.compile(rb"(?:\s|\xef\xbb\xbf)*+(?=<)")
_AFTER_TITLE = re.compile(rb'[^"]{0,1000}?\n *<(?:html|table)[\s>]', re.IGNORECASE)
_ROOT = re.compile(rb"<(?:\w+:)?(\w+)[\s>]")
_HEAD_BYTES = 2**20


def markup_kind(text: bytes) -> str | None:
    """Nothing for a text that only starts like markup, as a header of <DATE>,<OPEN> does."""
    if text.startswith(b"MIME-Version:"):  # Its lines break anywhere, even within a number.
        raise unreadable("The file is a web archive (.mht). Save it as a workbook or as CSV.")
    if not (_START.match(text) or _AFTER_TITLE.match(text)):
        return None
    head = text[:_HEAD_BYTES]
    root = _ROOT.search(re.sub(rb"<!--.*?(?:-->|\Z)", b"", head, flags=re.DOTALL))
    if root and (kind := {b"gretldata": "gretl", b"Workbook": "xml"}.get(root[1])):
        return kind
    declared = re.search(rb"<(?:\?xml|!doctype|html|table)", head, re.IGNORECASE)
    if declared and re.search(rb"<t[dh][\s>]", text, re.IGNORECASE):
        return "html"
    if declared and _START.match(text):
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
    if wanted:
        folded = wanted.strip().casefold()
        chosen = [table for table in tables if table.name.strip().casefold() == folded][:1]
    else:
        chosen = [table for table in tables if not table.is_hidden]
    sheets = [Sheet(each.name, each.text(), counts_from_1904=from_1904) for each in chosen]
    names = [table.name for table in tables]
    for place in reversed(range(1, len(chosen))):
        page, before = sheets[place], sheets[place - 1]
        if not (chosen[place].is_named or chosen[place - 1].is_named) and _runs_on(page, before):
            sheets[place - 1 : place + 1] = [before._replace(text=f"{before.text}\n{page.text}")]
            names.remove(page.name)
    return names, sheets


def _runs_on(page: Sheet, before: Sheet) -> bool:
    """A long table is printed as one for each page, with the same header and other dates."""
    header, *rows = page.text.split("\n", 2)
    if not (rows and before.text.startswith(header + "\n")):
        return False
    start = rows[0].partition(SEPARATOR)[0]
    is_date = any_date_spelling(start.translate(NINES)) is not None
    return is_date and f"\n{start}{SEPARATOR}" not in before.text
