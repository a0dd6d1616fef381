"""A file as a rectangle of classified cells that remember where they came from.

A cell is kept as its shape and the place of its digits among all the digits of the file. A million
lines have a few dozen shapes, so text is split and matched once a shape, and the rest is NumPy.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unitroot.data.readers.notes import check_size, quote
from unitroot.data.readers.spellings import Kind, NumberSpelling, kind_of, number_spelling, tidy
from unitroot.interrupt import checkpoint

Indices = NDArray[np.int64]
Whole = NDArray[np.signedinteger]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]

# Formats that know a cell's type put one of these before it: a stored number, or a name.
STORED, NAME = "\x01", "\x02"
_NINES = bytes.maketrans(b"012345678", b"999999999")
_NOT_DIGITS = bytes(set(range(256)) - set(b"0123456789"))
_WIDE_DIGIT = re.compile(rb"\xef\xbc[\x90-\x99]")
# Pieces of this size stay in the processor's cache.
_LETTERS_AT_ONCE, _CELLS_AT_ONCE = 2**17, 2**16


def codes_of(items: Iterable[object]) -> Indices:
    """Equal items get equal codes, counted from 0 in order of appearance."""
    known: defaultdict[object, int] = defaultdict(count().__next__)
    return np.fromiter(map(known.__getitem__, items), np.int64)


def combine(left: Indices, right: NDArray[np.integer]) -> Indices:
    """Codes for the distinct pairs of two codes."""
    return np.unique(left * (int(right.max()) + 1) + right, return_inverse=True)[1]


def groups_of(codes: NDArray[np.integer]) -> list[Indices]:
    """The positions of each distinct code, by increasing code."""
    # Small integers are sorted by radix, in linear time.
    order = np.argsort(codes.astype(np.min_scalar_type(codes.max(initial=0))), kind="stable")
    return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1) if len(codes) else []


def whole_numbers(digits: NDArray[np.uint8]) -> Whole:
    """Each row of digits as a number."""
    if len(digits) < 1000:
        return digits @ 10 ** np.arange(digits.shape[1])[::-1]
    numbers: Whole = np.zeros(len(digits), np.int32 if digits.shape[1] < 10 else np.int64)
    for column in digits.T:  # A product would first widen every digit to eight bytes.
        numbers *= 10
        numbers += column
    return numbers


class Lines:
    """UTF-8 text as its distinct shapes of line, the shape of each line, and its digits."""

    def __init__(self, text: bytes, first_number: int, max_cells: int) -> None:
        if b"\xef" in text:
            text = _WIDE_DIGIT.sub(lambda digit: b"%d" % int(digit[0].decode()), text)
        known: defaultdict[bytes, int] = defaultdict(count().__next__)
        ids, self.digits, start, height = [], bytearray(), 0, -1
        while start <= len(text):
            checkpoint()
            end = text.find(b"\n", start + _LETTERS_AT_ONCE) % (len(text) + 1)
            piece, start = text[start:end], end + 1
            shapes = piece.translate(_NINES).split(b"\n")
            check_size(height := height + len(shapes), 1, max_cells)
            ids.append(np.fromiter(map(known.__getitem__, shapes), np.int32, len(shapes)))
            self.digits += piece.translate(None, _NOT_DIGITS)
        self.shapes, self.ids = [shape.decode() for shape in known], np.concatenate(ids)
        self.first_number, self._max_cells = first_number, max_cells

    def grid(self, records: Iterable[list[str] | None], separator: str) -> "Grid":
        """`records` has the fields of each shape, which must keep its digits in order, or `None`
        for a line that continues the one before."""
        known: defaultdict[str | None, int] = defaultdict(count(1).__next__)
        fields, lengths = array("i"), array("i")
        for record in records:
            fields.extend(map(known.__getitem__, record or ()))
            lengths.append(-1 if record is None else len(record))
            check_size(len(lengths), len(fields) // len(lengths), self._max_cells)
        rows = np.flatnonzero((np.array(lengths) >= 0)[self.ids])
        check_size(len(rows), width := max(lengths), self._max_cells)
        table = np.zeros((len(lengths), width), np.int32)
        table[np.arange(width) < np.array(lengths)[:, None]] = fields
        shapes = Shapes(["", *map(str, known)], self.digits)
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
        return codes_of(self[:])

    @property
    def distinct(self) -> int:
        return int(self.codes.max(initial=-1)) + 1

    @property
    def title(self) -> str:
        noun = "row" if self.grid.transposed else "column"
        return self.name or f"{noun} {self.grid.numbers[1][self.columns[0]]}"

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
