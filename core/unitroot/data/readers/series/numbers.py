"""Cells to numbers, with the decimal mark settled by evidence."""

import re
from functools import cached_property

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Floats, Indices
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.cells.typed import SEPARATOR
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import Notes, ambiguous, quote
from unitroot.data.readers.series.codes import blank_codes
from unitroot.data.readers.spellings import NUMBER_LIKE, Kind, NumberSpelling
from unitroot.errors import UnitRootError

Spelled = list[tuple[NumberSpelling, Indices]]


class OddColumnError(UnitRootError):
    """A fault of one column, which says nothing of the others."""


def _evidence(column: Column, spelled: Spelled) -> dict[str, int]:
    """For each decimal mark, a typed cell that can be read with no other."""
    found: dict[str, int] = {}
    for spelling, positions in spelled:
        if spelling.stored or not spelling.mark:
            continue
        if len(spelling.patterns) == 1:
            found.setdefault(next(iter(spelling.patterns)), int(positions[0]))
        # No group of thousands starts with a zero.
        elif len(zeros := positions[column.digits(positions, 1)[:, 0] == 0]):
            found.setdefault("point" if spelling.mark == "." else "comma", int(zeros[0]))
    return found


def _dashes(column: Column) -> Indices:
    """Statistics offices and accountants write a dash for zero, and others for no value."""
    marked = np.flatnonzero(column.kinds == Kind.MISSING)
    shapes = column.take(marked).by_shape() if len(marked) else ()
    found = [marked[positions] for shape, _, positions in shapes if words.DASH.fullmatch(shape)]
    return np.sort(np.concatenate([marked[:0], *found]))


class NumberReader:
    """Reads the columns of one table, which vouch for one another's decimal mark."""

    def __init__(self, columns: list[Column], options: FileOptions, notes: Notes) -> None:
        self._columns = columns
        self._options = options
        self._notes = notes

    @cached_property
    def _table_marks(self) -> set[str]:
        return {
            mark for column in self._columns for mark in _evidence(column, [*column.spellings()])
        }

    def read(self, column: Column) -> Floats:
        """The column's values, with NaN where one is missing."""
        if (mark := self._options.missing_mark) is None:
            blank_codes(values := self._read(column), column, self._notes)
            return values
        values, wanted = np.full(len(column), np.nan), column[:] != mark
        values[wanted] = self._read(column.take(wanted))
        if re.fullmatch(r"-?[0-9]+\.?[0-9]*(e[-+]?[0-9]+)?", mark):
            values[values == float(mark)] = np.nan
        return values

    def _read(self, column: Column) -> Floats:
        spelled = list(column.spellings())
        mark = self._options.decimal or self._decimal_mark(column, spelled)
        values = np.full(len(column), np.nan)
        for spelling, positions in spelled:
            if pattern := spelling.patterns.get("point" if spelling.stored else mark):
                values[positions] = column.convert(positions, pattern)
            if spelling.flagged:
                self._notes.add(
                    "flags_ignored",
                    f"The flag after a number such as {column.cite(positions[0])} was ignored.",
                )
        unread = np.flatnonzero(~np.isfinite(values) & (column.kinds > Kind.MISSING))
        if len(unread):
            self._report_unread(column, unread)
            values[unread] = np.nan
        if self._options.dash != "missing" and len(dashes := _dashes(column)):
            if self._options.dash == "zero":
                values[dashes] = 0
            else:
                self._notes.add(
                    "missing_marks",
                    f"In {quote(column.title)}, {column.cite(dashes[0])} was read as missing "
                    f"({len(dashes):,} in all). If it means exactly zero, set `dash=zero`.",
                )
        return values

    def _report_unread(self, column: Column, unread: Indices) -> None:
        if self._options.bad_numbers == "refuse":
            for position in unread:
                if NUMBER_LIKE.match(column[position]):
                    decimal = self._options.decimal
                    raise OddColumnError(
                        "unreadable_file",
                        f"{column.cite(position)} is not a finite number"
                        f"{f' with a decimal {decimal}' if decimal else ''}. Correct it, read such "
                        "cells as missing with `bad_numbers=missing`, or pick another `column`.",
                    )
        self._notes.add(
            "missing_marks",
            f"In {quote(column.title)}, text such as {column.cite(unread[0])} was read as a "
            f"missing value ({len(unread):,} in all).",
        )

    def _decimal_mark(self, column: Column, spelled: Spelled) -> str:
        evidence = _evidence(column, spelled)
        if len(evidence) == 2:
            raise OddColumnError(
                "ambiguous_file",
                f"{column.cite(evidence['point'])} has a decimal point, but "
                f"{column.cite(evidence['comma'])} has a decimal comma. Correct one, or set "
                "`decimal=point` or `decimal=comma` with `bad_numbers=missing`.",
            )
        if evidence:
            return next(iter(evidence))
        doubtful = [(form, at) for form, at in spelled if form.mark and not form.stored]
        if not doubtful:
            return "point"
        if len(self._table_marks) == 1:
            return next(iter(self._table_marks))
        return self._customary_mark(column, doubtful)

    def _customary_mark(self, column: Column, doubtful: Spelled) -> str:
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
        in_dollars_or_pounds = re.match(r"[-(]?[$£]", column[first])
        customary = "point"
        if separator == ";":
            customary, is_safe = "comma", marks == {","} and only_scale
        elif marks == {"."}:
            is_safe = only_scale and separator != SEPARATOR
        else:
            counts = only_scale and column[first][-1].isdecimal()
            groups = separator == "," and (counts or _jumps(column, doubtful))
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


def _jumps(column: Column, doubtful: Spelled) -> bool:
    """Whether reading the marks as decimal puts 1.002 among values like 998."""
    whole = [column.convert(at, form.likelier) for form, at in column.spellings() if not form.mark]
    marked = np.concatenate([column.convert(at, form.likelier) for form, at in doubtful])
    return bool(whole and np.median(abs(np.concatenate(whole))) > 20 * np.median(abs(marked)))
