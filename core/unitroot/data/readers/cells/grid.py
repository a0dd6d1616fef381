"""A file as a rectangle of classified cells that remember where they came from.

A cell is kept as its shape and the place of its digits among all the digits of the file. A million
lines have a few dozen shapes, so text is split and matched once a shape, and the rest is NumPy.
"""

import re
import sys
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unitroot.data.readers.cells.arrays import (
    Floats,
    Indices,
    Mask,
    codes_of,
    combine,
    groups_of,
    whole_numbers,
)
from unitroot.data.readers.cells.typed import NAME, STORED, Role
from unitroot.data.readers.notes import check_length, check_size, quote
from unitroot.data.readers.spellings import Kind, NumberSpelling, kind_of, number_spelling, tidy
from unitroot.interrupt import checkpoint

_NINES = bytes.maketrans(b"012345678", b"999999999")
_NOT_DIGITS = bytes(set(range(256)) - set(b"0123456789"))
_WIDE_DIGIT = re.compile(rb"\xef\xbc[\x90-\x99]")
# Pieces of this size stay in the processor's cache.
_LETTERS_AT_ONCE, _CELLS_AT_ONCE = 2**17, 2**16
_MOST_DIGITS = 18  # Of a whole number in eight bytes.


class Lines:
    """UTF-8 text as its distinct shapes of line, the shape of each line, and its digits."""

    def __init__(self, text: bytes, first_number: int, max_cells: int) -> None:
        check_size(text.count(b"\n"), 1, max_cells)
        if b"\xef" in text:
            text = _WIDE_DIGIT.sub(lambda digit: b"%d" % int(digit[0].decode()), text)
        known: defaultdict[bytes, int] = defaultdict(count().__next__)
        ids, self.digits, start = [], bytearray(), 0
        while start <= len(text):
            checkpoint()
            end = text.find(b"\n", start + _LETTERS_AT_ONCE) % (len(text) + 1)
            piece, start = text[start:end], end + 1
            shapes = piece.translate(_NINES).split(b"\n")
            ids.append(np.fromiter(map(known.__getitem__, shapes), np.int32, len(shapes)))
            self.digits += piece.translate(None, _NOT_DIGITS)
        self.shapes, self.ids = [shape.decode() for shape in known], np.concatenate(ids)
        self.first_number, self._max_cells = first_number, max_cells

    def grid(
        self, records: Iterable[list[str] | None], separator: str, max_length: int = sys.maxsize
    ) -> "Grid":
        """`records` has the fields of each shape, which must keep its digits in order, or `None`
        for a line that continues the one before."""
        known: defaultdict[str | None, int] = defaultdict(count(1).__next__)
        fields, lengths = array("i"), array("i")
        for record in records:
            fields.extend(map(known.__getitem__, record or ()))
            lengths.append(-1 if record is None else len(record))
            check_size(len(lengths), len(fields) // len(lengths), self._max_cells)
        uses = np.zeros(len(lengths), np.int64)
        np.add.at(uses, self.ids, 1)
        check_size(int(uses[np.array(lengths) >= 0].sum()), width := max(lengths), self._max_cells)
        table = np.zeros((len(lengths), width), np.int32)
        table[np.arange(width) < np.array(lengths)[:, None]] = fields
        shapes = Shapes(["", *map(str, known)], self.digits)
        if width == 1:  # Under one heading at most, a lone column is one series.
            held = np.bincount(shapes.kinds[table[:, 0]], uses, len(Kind))
            check_length(int(held[Kind.NUMBER]) * int(held[Kind.TEXT] <= 1), max_length)
        rows = np.flatnonzero((np.array(lengths) >= 0)[self.ids])
        in_line = np.array([shape.count("9") for shape in self.shapes], np.uint32)[self.ids]
        # Column by column, which is how sums over a row are quickest.
        sizes, kept = shapes.sizes[table], self.ids[rows]
        layers: Any = table, sizes.cumsum(axis=1, dtype=np.uint32) - sizes, shapes.kinds[table]
        ids, starts, kinds = (layer.T.take(kept, axis=1).T for layer in layers)
        starts += (in_line.cumsum(dtype=np.uint32) - in_line)[rows, None]
        rows += self.first_number
        numbers = rows, np.arange(1, width + 1)
        return Grid(shapes, ids, starts, kinds, numbers, separator)


class Shapes:
    """The distinct shapes of a grid's cells. The first is for places beyond the end of a line."""

    def __init__(self, fields: list[str], digits: bytearray) -> None:
        self.texts = [tidy(field.lstrip(STORED + NAME)) for field in fields]
        self.stored = [field.startswith(STORED) for field in fields]
        self.sizes = np.array([text.count("9") for text in self.texts], np.uint32)
        self.kinds = np.array([kind_of(text) for text in self.texts], np.uint8)
        self.kinds[[field.startswith(NAME) for field in fields]] = Kind.TEXT
        self.digits = np.frombuffer(digits, np.uint8)

    def plus(self, fields: list[str]) -> "Shapes":
        """These shapes, and more after them."""
        more = Shapes(fields, bytearray())
        more.texts, more.stored = self.texts + more.texts, self.stored + more.stored
        more.sizes, more.kinds = (
            np.append(self.sizes, more.sizes),
            np.append(self.kinds, more.kinds),
        )
        more.digits = self.digits
        return more

    def spell(self, shape: int, start: int) -> str:
        text = self.texts[shape]
        digits = tuple(self.digits.data[start : start + text.count("9")])
        return text.replace("%", "%%").replace("9", "%c") % digits if digits else text


@dataclass(frozen=True)
class Grid:
    shapes: Shapes
    ids: NDArray[np.int32]
    starts: NDArray[np.uint32]
    kinds: NDArray[np.uint8]
    numbers: tuple[Indices, Indices]
    """Of the rows and the columns, as the file counts them."""
    separator: str
    sheet: str | None = None
    hides_errors: bool = False
    """Whether an empty cell may be an error such as #N/A, which the format's library drops."""
    counts_from_1904: bool = False
    """Whether serial days start then, as in workbooks from old Macs, and not in 1900."""
    roles: tuple[Role, ...] = ()
    """What the format says of each of the file's columns, if it has named columns."""
    prose_lines: frozenset[int] = frozenset()
    """The numbers of the first lines that are spaced as a sentence is."""
    transposed: bool = False

    def __getitem__(self, index: Any) -> Any:
        """The text of a cell, or an array of texts for part of a row or column."""
        ids, starts = self.ids[index], self.starts[index]
        if not ids.ndim:
            return self.shapes.spell(int(ids), int(starts))
        return np.fromiter(map(self.shapes.spell, ids.tolist(), starts.tolist()), object, len(ids))

    @property
    def height(self) -> int:
        return len(self.numbers[0])

    @property
    def width(self) -> int:
        return len(self.numbers[1])

    def take(self, rows: Any = slice(None), columns: Any = slice(None)) -> "Grid":
        ids, starts, kinds = (each[rows, columns] for each in (self.ids, self.starts, self.kinds))
        numbers = self.numbers[0][rows], self.numbers[1][columns]
        return replace(self, ids=ids, starts=starts, kinds=kinds, numbers=numbers)

    def transpose(self) -> "Grid":
        turned = replace(self, ids=self.ids.T, starts=self.starts.T, kinds=self.kinds.T)
        return replace(turned, numbers=self.numbers[::-1], transposed=not self.transposed)

    def copy_cells(self, source: Any, target: Any) -> None:
        for layer in (self.ids, self.starts, self.kinds):
            layer[target] = layer[source]

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row or cell is in the user's file."""
        nouns = ["line" if self.sheet is None else "row", "column"][:: -1 if self.transposed else 1]
        parts = [f"{nouns[0]} {self.numbers[0][row]}"]
        if column is not None and self.width > 1:
            parts.append(f"{nouns[1]} {self.numbers[1][column]}")
        place = ", ".join(reversed(parts) if self.transposed else parts)
        return f"{place} of sheet {quote(self.sheet)}" if self.sheet else place

    def cite(self, row: int, limit: int = 60) -> str:
        text = " ".join(self[row, np.flatnonzero(self.kinds[row])[:8]])
        return f"{quote(text, limit)} ({self.place(row)})"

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

    def __getitem__(self, index: Any) -> Any:
        return self.grid[self.rows[index], self.columns[index]]

    def _pick(self, layer: NDArray[Any], positions: Indices | slice) -> NDArray[Any]:
        if len(self) and not self.columns.strides[0]:  # All in one column, which is quicker.
            return layer[:, self.columns[0]][self.rows[positions]]
        return layer[self.rows[positions], self.columns[positions]]

    @cached_property
    def kinds(self) -> NDArray[np.uint8]:
        return self._pick(self.grid.kinds, slice(None))

    @cached_property
    def codes(self) -> Indices:
        """As `codes_of` gives for the cells' texts."""
        if len(self) < 5000:
            return codes_of(self[:])
        ids = self._pick(self.grid.ids, slice(None))
        if (sizes := self.grid.shapes.sizes[ids]).max() > _MOST_DIGITS:
            return codes_of(self[:])
        # A text is its shape and its digits, so a long column need not be spelled out.
        numbers = np.zeros(len(self), np.int64)
        for group in groups_of(sizes):
            if size := int(sizes[group[0]]):
                numbers[group] = whole_numbers(self.digits(group, size))
        used, places = np.unique(ids, return_inverse=True)
        shapes = codes_of(self.grid.shapes.texts[each] for each in used.tolist())[places]
        pairs = combine(np.unique(numbers, return_inverse=True)[1], shapes)
        return np.argsort(np.argsort(np.unique(pairs, return_index=True)[1]))[pairs]

    @property
    def distinct(self) -> int:
        return int(self.codes.max(initial=-1)) + 1

    @property
    def title(self) -> str:
        noun = "row" if self.grid.transposed else "column"
        return self.name or f"{noun} {self.grid.numbers[1][self.columns[0]]}"

    @property
    def role(self) -> Role:
        if self.grid.transposed or not (self.grid.roles and len(self)):
            return ""
        return self.grid.roles[int(self.grid.numbers[1][self.columns[0]]) - 1]

    @cached_property
    def holds_numbers(self) -> bool:
        """Words among numbers may mark missing values; a column of labels has few numbers."""
        numbers, others = self.count(Kind.NUMBER), self.kinds > Kind.NUMBER
        if numbers == 0 or numbers >= others.sum():
            return numbers > 0
        return numbers >= 10 and len(set(self[others])) <= 3

    @cached_property
    def numbers(self) -> Floats:
        """The cells that are bare numbers with either decimal mark, and NaN for the rest."""
        values = np.full(len(self), np.nan)
        for spelling, positions in self.spellings():
            if spelling.bare:
                values[positions] = self.convert(positions, spelling.likelier)
        # No date or row number is this large, and sums of such values could overflow.
        return np.where(abs(values) > 1e100, np.nan, values)

    def peek(self, positions: Indices | slice) -> Floats:
        """Some of `numbers`, without reading all of a long column."""
        return self.numbers[positions] if len(self) < 5000 else self.take(positions).numbers

    def count(self, kind: Kind) -> int:
        return int(np.count_nonzero(self.kinds == kind))

    def take(self, positions: Indices | Mask | slice) -> "Column":
        return Column(self.grid, self.rows[positions], self.columns[positions], self.name)

    def filled_down(self) -> "Column":
        """Blank cells repeat the cell above, as under a merged cell."""
        written = np.where(self.kinds != Kind.BLANK, np.arange(len(self)), 0)
        return self if self.kinds.all() else self.take(np.maximum.accumulate(written))

    def by_shape(self) -> Iterator[tuple[str, bool, Indices]]:
        """Piece by piece: each shape, whether it is a stored number's, and its positions."""
        shapes = self.grid.shapes
        for start in range(0, len(self), _CELLS_AT_ONCE):
            ids = self._pick(self.grid.ids, slice(start, start + _CELLS_AT_ONCE))
            for group in groups_of(ids):
                yield shapes.texts[ids[group[0]]], shapes.stored[ids[group[0]]], group + start

    def spellings(self) -> Iterator[tuple[NumberSpelling, Indices]]:
        for shape, stored, positions in self.by_shape():
            if self.kinds[positions[0]] == Kind.NUMBER and (form := number_spelling(shape, stored)):
                yield form, positions

    def digits(self, positions: Indices, size: int) -> NDArray[np.uint8]:
        """The first `size` digits of some cells, as a row each."""
        digits = self.grid.shapes.digits
        windows = np.ndarray(len(digits) - size + 1, f"V{size}", digits, strides=(1,))
        picked = windows[self._pick(self.grid.starts, positions)].view(np.uint8)
        return np.asarray(picked.reshape(-1, size) - np.uint8(ord("0")))

    def convert(self, positions: Indices, pattern: str) -> Floats:
        """Cells of one shape as numbers, by filling their digits into a pattern like `-#.#e3`."""
        digits = self.digits(positions, size := pattern.count("#"))
        if size <= 15 and "e" not in pattern.lower():
            # Both numbers are exact, so their quotient is rounded correctly.
            sign = -1 if pattern.startswith("-") else 1
            return whole_numbers(digits) / (sign * 10.0 ** len(pattern.partition(".")[2]))
        letters = np.tile(np.frombuffer(pattern.encode(), np.uint8), (len(positions), 1))
        letters[:, letters[0] == ord("#")] = digits + ord("0")
        with np.errstate(over="ignore"):
            return letters.view(f"S{len(pattern)}")[:, 0].astype(float)

    def cite(self, position: int | np.integer) -> str:
        place = self.grid.place(self.rows[position], self.columns[position])
        return f"{quote(self[position])} ({place})"
