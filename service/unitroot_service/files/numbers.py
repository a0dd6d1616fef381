"""Cells to numbers, with the decimal mark settled by evidence."""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from unitroot_service.files.grid import Column, Floats, Indices
from unitroot_service.files.models import DecimalMark, FileOptions
from unitroot_service.files.notes import Notes, ambiguous, quote, unreadable
from unitroot_service.files.spellings import Kind, NumberSpelling, number_spelling

_TO_PYTHON = {
    "point": str.maketrans("", "", ",'’ "),
    "comma": str.maketrans(",", ".", ".'’ "),
}
NUMBER_LIKE = re.compile(r".*\d|[-+]?(?:inf|infinity|∞)$", re.IGNORECASE)
_MISSING_CODES = (-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0, -999999.0)


def rough_numbers(column: Column) -> Floats:
    """The cells that are plain numbers with either decimal mark, and NaN for the rest."""
    values = np.full(len(column), np.nan)
    for spelling, positions in _spellings(column):
        if spelling.plain:
            values[positions] = column.cells[positions].astype(float)
        elif spelling.flagged or spelling.mark == ",":
            mark: DecimalMark = "comma" if spelling.fits_comma else "point"
            values[positions] = _convert(column, positions, spelling, mark)
    # No date or row number is this large, and sums of such values could overflow.
    values[abs(values) > 1e100] = np.nan
    return values


def _spellings(column: Column) -> Iterator[tuple[NumberSpelling, Indices]]:
    for shape, positions in column.by_shape():
        if column.kinds[positions[0]] == Kind.NUMBER and (spelling := number_spelling(shape)):
            yield spelling, positions


def _typed(column: Column) -> Iterator[tuple[NumberSpelling, Indices]]:
    for spelling, positions in _spellings(column):
        if len(typed := positions[~column.stored[positions]]):
            yield spelling, typed


def _convert(
    column: Column, positions: Indices, spelling: NumberSpelling, mark: DecimalMark
) -> Floats:
    cells = column.cells[positions]
    if spelling.plain and (mark == "point" or not spelling.mark):
        return cells.astype(float)
    table, digits, exponent = _TO_PYTHON[mark], spelling.digits, spelling.exponent
    texts = (
        f"{cell[digits].translate(table)}e"
        f"{spelling.power_of_ten + (int(cell[exponent]) if exponent else 0)}"
        for cell in cells
    )
    values = np.fromiter(map(float, texts), float, len(cells))
    return -values if spelling.negative else values


def _evidence(column: Column) -> dict[DecimalMark, int]:
    """For each decimal mark, a cell that can be read with no other."""
    found: dict[DecimalMark, int] = {}
    for spelling, positions in _typed(column):
        if spelling.fits_point != spelling.fits_comma:
            found.setdefault("point" if spelling.fits_point else "comma", int(positions[0]))
        elif spelling.mark:
            # No group of thousands starts with a zero.
            start = spelling.digits.start
            zero = next((int(p) for p in positions if column.cells[p][start] == "0"), None)
            if zero is not None:
                found.setdefault("point" if spelling.mark == "." else "comma", zero)
    return found


class NumberReader:
    """Reads the columns of one table, which vouch for one another's decimal mark."""

    def __init__(self, columns: list[Column], options: FileOptions, notes: Notes) -> None:
        self._columns = columns
        self._options = options
        self._notes = notes

    @cached_property
    def _table_marks(self) -> set[DecimalMark]:
        return {mark for column in self._columns for mark in _evidence(column)}

    def read(self, column: Column) -> Floats:
        """The column's values, with NaN where one is missing."""
        if self._options.missing_mark is not None:
            wanted = column.cells != self._options.missing_mark
            values = np.full(len(column), np.nan)
            values[wanted] = self._read(column.take(wanted))
            if re.fullmatch(r"-?[0-9]+\.?[0-9]*", self._options.missing_mark):
                values[values == float(self._options.missing_mark)] = np.nan
            return values
        values = self._read(column)
        self._blank_missing_code(column, values)
        return values

    def _read(self, column: Column) -> Floats:
        mark = self._options.decimal or self._decimal_mark(column)
        values = np.full(len(column), np.nan)
        values[column.stored] = column.cells[column.stored].astype(float)
        for spelling, positions in _typed(column):
            if spelling.fits_point if mark == "point" else spelling.fits_comma:
                values[positions] = _convert(column, positions, spelling, mark)
            if spelling.flagged:
                self._notes.add(
                    "flags_ignored",
                    f"The flag after a number such as {column.cite(positions[0])} was ignored.",
                )
        unread = np.flatnonzero(~np.isfinite(values) & (column.kinds > Kind.MISSING))
        if len(unread):
            self._report_unread(column, unread)
            values[unread] = np.nan
        return values

    def _report_unread(self, column: Column, unread: Indices) -> None:
        if self._options.bad_numbers == "refuse":
            for position in unread:
                if NUMBER_LIKE.match(column.cells[position]):
                    decimal = self._options.decimal
                    raise unreadable(
                        f"{column.cite(position)} is not a finite number"
                        f"{f' with a decimal {decimal}' if decimal else ''}. Correct it, read such "
                        "cells as missing with `bad_numbers=missing`, or pick another `column`."
                    )
        self._notes.add(
            "missing_marks",
            f"In {quote(column.title)}, text such as {column.cite(unread[0])} was read as a "
            f"missing value ({len(unread):,} in all).",
        )

    def _decimal_mark(self, column: Column) -> DecimalMark:
        evidence = _evidence(column)
        if len(evidence) == 2:
            raise ambiguous(
                f"{column.cite(evidence['point'])} has a decimal point, but "
                f"{column.cite(evidence['comma'])} has a decimal comma. Correct one, or set "
                "`decimal=point` or `decimal=comma` with `bad_numbers=missing`."
            )
        if evidence:
            return next(iter(evidence))
        doubtful = [(form, positions) for form, positions in _typed(column) if form.mark]
        if not doubtful:
            return "point"
        if len(self._table_marks) == 1:
            return next(iter(self._table_marks))
        return self._customary_mark(column, doubtful)

    def _customary_mark(
        self, column: Column, doubtful: list[tuple[NumberSpelling, Indices]]
    ) -> DecimalMark:
        """Every mark is followed by three digits, as in 1.234, so the cells cannot settle it."""
        marks = {spelling.mark for spelling, _ in doubtful}
        first = min(positions[0] for _, positions in doubtful)
        example = column.cite(first)
        separator = column.grid.separator
        marked = sum(len(positions) for _, positions in doubtful)
        # With a mark in every cell, the two readings differ by a factor that no test can see.
        only_scale = marked == column.count(Kind.NUMBER)
        if marks == {"."} and separator == "," and (only_scale or not _jumps(column, doubtful)):
            return "point"
        is_text = column.grid.sheet is None
        in_dollars_or_pounds = re.match(r"[-(]?[$£]", column.cells[first])
        customary: DecimalMark = "point"
        if separator == ";":
            customary, is_safe = "comma", marks == {","} and only_scale
        elif marks == {"."}:
            is_safe = only_scale and is_text
        else:
            groups = separator == "," and _jumps(column, doubtful)
            is_safe = marks == {","} and bool(in_dollars_or_pounds or groups)
        if not is_safe:
            raise ambiguous(
                f"In {example} the mark may start the decimals or group thousands, and no other "
                "cell settles it. Set `decimal=point` or `decimal=comma`."
            )
        other = "comma" if customary == "point" else "point"
        self._notes.add(
            "decimal_assumed",
            f"Numbers such as {example} were read with a decimal {customary}, as is usual in such "
            f"a file. If that is wrong, set `decimal={other}`.",
        )
        return customary

    def _blank_missing_code(self, column: Column, values: Floats) -> None:
        lowest = np.fmin.reduce(values, initial=0.0)
        if lowest not in _MISSING_CODES:
            return
        coded = values == lowest
        others = values[~coded & ~np.isnan(values)]
        if len(others) and others.min() > lowest / 2:
            values[coded] = np.nan
            self._notes.add(
                "missing_marks",
                f"{column.cite(coded.argmax())} lies far below the other values and was read as a "
                "code for a missing value. To keep it as a number, set `missing_mark=NA`.",
            )


def _jumps(column: Column, doubtful: list[tuple[NumberSpelling, Indices]]) -> bool:
    """Whether reading the marks as decimal puts 1.002 among values like 998."""
    whole = [
        _convert(column, at, form, "point") for form, at in _spellings(column) if not form.mark
    ]
    marked = [
        _convert(column, at, form, "point" if form.mark == "." else "comma")
        for form, at in doubtful
    ]
    if not whole:
        return False
    return bool(np.median(abs(np.concatenate(whole))) > 20 * np.median(abs(np.concatenate(marked))))
