"""A file as a rectangle of classified cells that remember where they came from."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, zip_longest
from typing import Self

import numpy as np
from numpy.typing import NDArray

from unitroot.errors import UnitRootError
from unitroot_service.files.notes import quote
from unitroot_service.files.spellings import Kind, kind_of

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Texts = NDArray[np.object_]

_PLAIN_FORMS = str.maketrans(
    "０１２３４５６７８９．，－＋％／：−‐‑\u00a0\u202f\u2009\u2007\u3000",
    "0123456789.,-+%/:---     ",
    "\ufeff\u200b\u200e\u200f",
)
_ODD_FORM = re.compile(f"[{''.join(map(chr, _PLAIN_FORMS))}]")
_NINES = bytes.maketrans(b"012345678", b"999999999")
_CELLS_AT_ONCE = 10_000


def tidy(cell: str) -> str:
    return _ODD_FORM.sub(lambda found: found[0].translate(_PLAIN_FORMS), cell).strip()


def check_size(height: int, width: int, max_cells: int, what: str = "The file") -> None:
    if height * width > max_cells:
        raise UnitRootError(
            "too_large",
            f"{what} spans {height:,} rows by {width:,} columns, over the limit of "
            f"{max_cells:,} cells. Delete stray cells far from the data, or split it.",
        )


def block_of(rows: Sequence[Sequence[str]]) -> Texts:
    """Rows of any lengths as a padded array."""
    block = np.full((len(rows), max(map(len, rows), default=0)), "", dtype=object)
    for index, cells in enumerate(zip_longest(*rows, fillvalue="")):
        block[:, index] = list(map(tidy if _ODD_FORM.search("".join(cells)) else str.strip, cells))
    return block


def combine(left: Indices, right: Indices) -> Indices:
    """Codes for the distinct pairs of two codes."""
    return np.unique(left * (int(right.max()) + 1) + right, return_inverse=True)[1]


def groups_of(codes: NDArray[np.integer]) -> list[Indices]:
    """The positions of each distinct code, by increasing code."""
    if not len(codes):
        return []
    order = np.argsort(codes, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)


@dataclass(frozen=True)
class Grid:
    cells: Texts
    kinds: NDArray[np.uint8]
    shape_ids: NDArray[np.int32]
    shapes: list[str]
    stored: Mask
    """Cells that a workbook stores as numbers, so that their decimal mark is beyond doubt."""
    row_numbers: Indices
    column_numbers: Indices
    separator: str | None = None
    sheet: str | None = None
    transposed: bool = False

    @classmethod
    def of(
        cls,
        cells: Texts,
        row_numbers: Indices,
        *,
        stored: Mask | None = None,
        separator: str | None = None,
        sheet: str | None = None,
    ) -> Self:
        """No cell may hold a line feed."""
        ids: defaultdict[bytes, int] = defaultdict(count().__next__)
        shape_ids = np.empty(cells.shape, np.int32)
        for start in range(0, cells.size, _CELLS_AT_ONCE):
            part = slice(start, start + _CELLS_AT_ONCE)
            joined = "\n".join(cells.ravel()[part]).encode(errors="replace").translate(_NINES)
            shape_ids.ravel()[part] = list(map(ids.__getitem__, joined.split(b"\n")))
        shapes = [shape.decode() for shape in ids]
        kinds = np.array([kind_of(shape) for shape in shapes], np.uint8)[shape_ids]
        if stored is None:
            stored = np.zeros(cells.shape, bool)
        columns = np.arange(1, cells.shape[1] + 1)
        return cls(cells, kinds, shape_ids, shapes, stored, row_numbers, columns, separator, sheet)

    @property
    def height(self) -> int:
        return len(self.row_numbers)

    @property
    def width(self) -> int:
        return len(self.column_numbers)

    def take(
        self, rows: slice = slice(None), columns: slice | Mask | Indices = slice(None)
    ) -> Self:
        return replace(
            self,
            cells=self.cells[rows, columns],
            kinds=self.kinds[rows, columns],
            shape_ids=self.shape_ids[rows, columns],
            stored=self.stored[rows, columns],
            row_numbers=self.row_numbers[rows],
            column_numbers=self.column_numbers[columns],
        )

    def transpose(self) -> Self:
        return replace(
            self,
            cells=self.cells.T,
            kinds=self.kinds.T,
            shape_ids=self.shape_ids.T,
            stored=self.stored.T,
            row_numbers=self.column_numbers,
            column_numbers=self.row_numbers,
            transposed=not self.transposed,
        )

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row or cell is in the user's file."""
        nouns = ["line" if self.sheet is None else "row", "column"]
        if self.transposed:
            nouns.reverse()
        parts = [f"{nouns[0]} {self.row_numbers[row]}"]
        if column is not None and self.width > 1:
            parts.append(f"{nouns[1]} {self.column_numbers[column]}")
        place = ", ".join(reversed(parts) if self.transposed else parts)
        return place if self.sheet is None else f"{place} of sheet {quote(self.sheet)}"

    def row_text(self, row: int) -> str:
        return " ".join(self.cells[row][self.kinds[row] != Kind.BLANK][:8])

    def column(self, index: int, rows: Indices, name: str = "") -> "Column":
        return Column(self, rows, np.broadcast_to(np.int64(index), rows.shape), name)


@dataclass(frozen=True, eq=False)
class Column:
    """Cells that belong together: usually, but not always, from one column of the grid."""

    grid: Grid
    rows: Indices
    columns: Indices
    name: str

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def cells(self) -> Texts:
        return self.grid.cells[self.rows, self.columns]

    @cached_property
    def kinds(self) -> NDArray[np.uint8]:
        return self.grid.kinds[self.rows, self.columns]

    @cached_property
    def stored(self) -> Mask:
        return self.grid.stored[self.rows, self.columns]

    @cached_property
    def codes(self) -> Indices:
        """Equal cells get equal codes, counted from 0 in order of appearance."""
        ids: defaultdict[str, int] = defaultdict(count().__next__)
        return np.fromiter(map(ids.__getitem__, self.cells), np.int64, len(self))

    @property
    def distinct(self) -> int:
        return int(self.codes.max(initial=-1)) + 1

    @property
    def title(self) -> str:
        noun = "row" if self.grid.transposed else "column"
        return self.name or f"{noun} {self.grid.column_numbers[self.columns[0]]}"

    def count(self, kind: Kind) -> int:
        return int(np.count_nonzero(self.kinds == kind))

    def take(self, positions: Indices | Mask) -> "Column":
        return Column(self.grid, self.rows[positions], self.columns[positions], self.name)

    def filled_down(self) -> "Column":
        """Blank cells repeat the cell above, as under a merged cell."""
        written = np.where(self.kinds != Kind.BLANK, np.arange(len(self)), 0)
        return self.take(np.maximum.accumulate(written))

    def by_shape(self) -> Iterator[tuple[str, Indices]]:
        ids = self.grid.shape_ids[self.rows, self.columns]
        for positions in groups_of(ids):
            yield self.grid.shapes[ids[positions[0]]], positions

    def cite(self, position: int | np.integer) -> str:
        place = self.grid.place(self.rows[position], self.columns[position])
        return f"{quote(self.cells[position])} ({place})"
