"""SpreadsheetML, the XML of Excel 2003, which sites serve as .xls."""

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.markup.elements import parse_xml
from unitroot.data.readers.cells.markup.table import Table, whole
from unitroot.data.readers.cells.markup.text import CellText
from unitroot.data.readers.cells.typed import MISSING, as_cell, stored
from unitroot.data.readers.notes import check_sheet_count

# A time of day is written as one on this date.
_NO_DATE = "1899-12-31T"


def read_spreadsheet(text: bytes, budget: Budget) -> tuple[list[Table], bool]:
    """The sheets, and whether their serial days count from 1904."""
    parse_xml(text, book := _Workbook(budget))
    return book.sheets, book.counts_from_1904


class _Workbook:
    def __init__(self, budget: Budget) -> None:
        self.sheets: list[Table] = []
        self.counts_from_1904 = False
        self._budget = budget
        self._path = [""]
        self._row = self._next_row = self._column = self._next_column = 0
        self._type: str | None = None
        self._text = CellText()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        # Rows and cells follow one another, unless an index skips some.
        if name == "Worksheet":
            check_sheet_count(len(self.sheets) + 1)
            title = attributes.get("Name") or f"Sheet{len(self.sheets) + 1}"
            self.sheets.append(Table(title, self._budget))
            self._next_row = 0
        elif name == "Row":
            self._row = whole(attributes, "Index", self._next_row + 1, lowest=1) - 1
            self._next_row, self._next_column = self._row + 1 + whole(attributes, "Span", 0), 0
        elif name == "Cell":
            self._column = whole(attributes, "Index", self._next_column + 1, lowest=1) - 1
            self._next_column = self._column + 1 + whole(attributes, "MergeAcross", 0)
        elif (name, self._path[-1]) == ("Data", "Cell") or name == "Visible":  # Not a comment's.
            self._type, self._text = attributes.get("Type", "String"), CellText()
        elif self._type:
            self._text.start(name.lower())
        self.counts_from_1904 |= name == "Date1904"
        self._path.append(name)

    def text(self, text: str) -> None:
        if self._type:
            self._text.add(text)

    def end(self, name: str) -> None:
        self._path.pop()
        if self._type and self.sheets and name in ("Data", "Visible"):
            text = str(self._text).strip()
            if name == "Visible":
                self.sheets[-1].is_hidden = text.endswith("Hidden")
            elif text:
                self.sheets[-1].put(self._row, self._column, _typed(text, self._type))
            self._type = None
        elif self._type:
            self._text.end(name.lower())


def _typed(text: str, kind: str) -> str:
    if kind == "Number":
        return stored(text)
    if kind == "DateTime":
        return as_cell(text.removeprefix(_NO_DATE).removesuffix(".000"))
    if kind == "Boolean":
        return as_cell(text == "1")
    return MISSING if kind == "Error" else as_cell(text)
