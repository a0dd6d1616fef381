"""The tables of an HTML page, which sites serve as .xls too.

Python's own parser takes quadratic time over some broken pages, and only the tags are needed.
"""

import html
import re

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.markup.table import Table
from unitroot.data.readers.cells.markup.text import CellText
from unitroot.data.readers.cells.typed import as_cell, stored
from unitroot.data.readers.notes import check_depth, check_sheet_count, unreadable
from unitroot.data.readers.spellings import Kind, field_kind
from unitroot.interrupt import checkpoint

# Each form matches up to the end of the page if it is not closed, so no text is read twice.
_TAG = re.compile(
    r"""<!--.*?(?:-->|\Z) | <(?P<code>script|style)\b.*?(?:</(?P=code)\s*>|\Z) | <[!?][^>]*+>?
    | <(?P<closes>/)?(?P<name>[a-z][^\s/>]*+)
      (?P<attributes>(?:[^>=]++|=\s*+(?:"[^"]*+"?|'[^']*+'?)?)*+)>?""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_ATTRIBUTE = re.compile(r"""([^\s=]++)(?:\s*+=\s*+("[^"]*+"|'[^']*+'|\S*+))?""")
_HIDES = re.compile(r"display\s*:\s*none|\shidden(?:[\s=]|$)", re.IGNORECASE)


def read_page(page: str, budget: Budget) -> list[Table]:
    tables: list[_Rows] = []
    unclosed: list[_Rows] = []
    place = 0
    for tag in _TAG.finditer(page):
        if unclosed and tag.start() > place:
            unclosed[-1].add_text(page[place : tag.start()])
        place, name = tag.end(), (tag["name"] or "").lower()
        if name == "table" and not tag["closes"]:
            check_sheet_count(len(tables) + 1)
            check_depth(len(unclosed) + 1, "HTML")
            tables.append(_Rows(Table(f"table {len(tables) + 1}", budget, is_named=False)))
            unclosed.append(tables[-1])
        elif unclosed and name in ("table", "body", "html") and tag["closes"]:
            unclosed.pop().end_cell()
        elif unclosed and tag["closes"]:
            unclosed[-1].end(name)
        elif unclosed:
            unclosed[-1].start(name, tag["attributes"] or "")
    if unclosed and unclosed[-1].is_in_row:
        raise unreadable("The HTML ends inside a row of a table, so it was cut short.")
    return [each.finished() for each in tables]


def _count(text: str) -> int:
    return max(1, int(found[0])) if (found := re.match(r"[0-9]{1,9}", text)) else 1


class _Rows:
    """One table as it is read. A page may leave out the tags that close cells and rows."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.is_in_row = False
        self._row, self._column = -1, 0
        self._spanned: dict[int, tuple[int, int]] = {}
        """For a cell that spans rows, by its column: the row and the column after it."""
        self._cell: dict[str, str] | None = None
        self._is_caption = False
        self._text = CellText()

    def start(self, name: str, attributes: str) -> None:
        if name in ("tr", "td", "th", "caption"):
            self.end_cell()
            if name == "tr" or not (self.is_in_row or name == "caption"):
                checkpoint()
                self._row, self._column, self.is_in_row = self._row + 1, 0, True
            if name != "tr":
                pairs = _ATTRIBUTE.findall(attributes)
                self._cell = {key.lower(): value.strip("\"'") for key, value in pairs}
                self._is_caption = name == "caption"
        elif self._cell is not None:
            self._text.start(name, is_hidden=bool(_HIDES.search(attributes)))

    def add_text(self, text: str) -> None:
        if self._cell is not None:
            self._text.add(text)

    def end(self, name: str) -> None:
        if name in ("tr", "td", "th", "caption"):
            self.end_cell()
            self.is_in_row &= name != "tr"
        elif self._cell is not None:
            self._text.end(name)

    def end_cell(self) -> None:
        if self._cell is None:
            return
        text, cell = " ".join(html.unescape(str(self._text)).split()), self._cell
        self._cell, self._text = None, CellText()
        if self._is_caption:
            self._table.name = text or self._table.name
            self._table.is_named |= bool(text)
            return
        # Spreadsheets keep the full number beside the rounded one, and a serial beside a date.
        if (number := cell.get("x:num") or cell.get("sdval")) and field_kind(text) == Kind.NUMBER:
            text = stored(number)
        while (above := self._spanned.get(self._column)) and above[0] > self._row:
            self._column = above[1]
        down, across = _count(cell.get("rowspan", "")), _count(cell.get("colspan", ""))
        self._table.put(self._row, self._column, as_cell(text), down=down, across=across)
        if down > 1:
            self._spanned[self._column] = self._row + down, self._column + across
        self._column += across

    def finished(self) -> Table:
        self._table.end_before(self._row + 1)
        return self._table
