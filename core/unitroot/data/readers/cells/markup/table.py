"""Cells that each say where they lie, counted before they are laid out."""

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.typed import SEPARATOR
from unitroot.data.readers.notes import unreadable


class Table:
    """Rows and columns count from 0."""

    def __init__(self, name: str, budget: Budget, *, is_named: bool = True) -> None:
        self.name, self.is_named, self.is_hidden = name, is_named, False
        self._budget = budget
        self._cells: list[tuple[int, int, int, str]] = []
        self._height = self._width = 0

    def put(self, row: int, column: int, text: str, *, down: int = 1, across: int = 1) -> None:
        """A cell that spans rows stands in each. One that spans columns leaves the rest empty."""
        height, width = max(self._height, row + down), max(self._width, column + across)
        self._budget.spend(height * width - self._height * self._width, down * len(text))
        self._height, self._width = height, width
        self._cells.append((row, down, column, text))

    def end_before(self, row: int) -> None:
        """A cell may claim to span more rows than there are."""
        self._height = min(self._height, row)

    def text(self) -> str:
        rows: list[list[str]] = [[] for _ in range(self._height)]
        for first, down, column, text in self._cells:
            for row in rows[first : first + down]:
                row += [""] * (column + 1 - len(row))
                row[column] = text
        return "\n".join(map(SEPARATOR.join, rows))


def whole(attributes: dict[str, str], name: str, default: int, lowest: int = 0) -> int:
    """An attribute that counts."""
    if name not in attributes:
        return default
    if (text := attributes[name].strip()).isdecimal() and len(text) < 19 and int(text) >= lowest:
        return int(text)
    raise unreadable(f"The XML is damaged: its `{name}` is not a count from {lowest}.")
