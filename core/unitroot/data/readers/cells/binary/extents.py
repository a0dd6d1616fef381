"""How much a zipped workbook would expand to, counted from its XML piece by piece.

The counts are lower bounds. What they miss is stopped by the cap on the process's memory.
"""

import re
from collections import Counter
from collections.abc import Iterator
from zipfile import ZipFile, ZipInfo

from unitroot.data.readers.cells.binary.task import Task

_PIECE_BYTES = 2**22
_FILLED_CELL = rb"[^<>/]{0,99}+>\s*+<(?:v|is|f)"
_COLUMN = re.compile(rb' r="([A-Z]{1,3})\d+"' + _FILLED_CELL)
_LAST_ROW = re.compile(rb'.* r="[A-Z]{1,3}(\d{1,7})"' + _FILLED_CELL, re.DOTALL)
_SHARED_TEXT = re.compile(rb't="s"[^<>]{0,99}><v>(\d{1,9})<')
_ODS_ROW = b"<table:table-row"
_ODS_ROWS = re.compile(rb'[^>]*number-rows-repeated="(\d{1,12})"')
_ODS_REPEATED = re.compile(rb'number-columns-repeated="(\d{1,12})"')


def _pieces(archive: ZipFile, member: ZipInfo, before: bytes) -> Iterator[bytes]:
    """A part's text, cut where possible before the given tag."""
    rest = b""
    with archive.open(member) as part:
        while piece := part.read(_PIECE_BYTES):
            cut = piece.rfind(before) % (len(piece) + 1)
            yield rest + piece[:cut]
            rest = piece[cut:]
    yield rest


def oversized_parts(archive: ZipFile, task: Task) -> set[str]:
    """The sheets of an xlsx file that span too many cells, or repeat too much text."""
    lengths: list[int] = []
    for member in archive.infolist():
        if member.filename.lower().endswith("sharedstrings.xml"):
            for piece in _pieces(archive, member, b"<si>"):
                task.check_cells(len(lengths) + piece.count(b"<si>"))
                lengths += map(len, piece.split(b"<si>")[1:])
    sheets = [each for each in archive.infolist() if "worksheets/" in each.filename.lower()]
    return {each.filename for each in sheets if _is_oversized(archive, each, lengths, task)}


def _is_oversized(archive: ZipFile, sheet: ZipInfo, lengths: list[int], task: Task) -> bool:
    height = width = values = letters = 0
    may_repeat_much = max(lengths, default=0) * sheet.file_size > 20 * task.max_bytes
    for piece in _pieces(archive, sheet, b"<row"):
        values += piece.count(b"<v>")
        if names := set(_COLUMN.findall(piece)):
            width = max(width, *map(_column_number, names))
            height = max(height, int(last[1]) if (last := _LAST_ROW.match(piece)) else 0)
        if may_repeat_much:
            uses = Counter(map(int, _SHARED_TEXT.findall(piece)))
            letters += sum(lengths[each] * uses[each] for each in uses if each < len(lengths))
        # Tags around a text count too, so only a clear excess is taken for one.
        if max(values, height * width) > task.max_cells or letters > task.max_bytes + 99 * values:
            return True
    return False


def _column_number(name: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(name)))


def check_ods(archive: ZipFile, task: Task) -> None:
    """An ods file says how often a row or cell repeats, and its library builds every sheet."""
    cells = letters = row_number = height = width = 0
    content = next(each for each in archive.infolist() if each.filename.lower() == "content.xml")
    for piece in _pieces(archive, content, _ODS_ROW):
        for row in piece.split(_ODS_ROW):
            times = int(found[1]) if (found := _ODS_ROWS.match(row)) else 1
            row_number += times
            if b"office:value-type" in row:
                filled, text = _ods_row(row)
                height, width, letters = row_number, max(width, filled), letters + times * text
                task.check_cells(cells + height * width)
                task.check_text(letters)
            if b"</table:table>" in row:
                cells, row_number, height, width = cells + height * width, 0, 0, 0


def _ods_row(row: bytes) -> tuple[int, int]:
    """How many cells a row has up to its last value, and the text that repeats in them."""
    end = row.find(b">", row.rfind(b"office:value-type"))
    cells, letters = row.count(b"<table:table-cell", 0, end), 0
    for cell in row.split(b"<table:table-cell") if b"columns-repeated" in row[:end] else ():
        if end > 0 and (repeated := _ODS_REPEATED.search(cell)):
            text = cell.partition(b"<text:p>")[2].partition(b"</table:table-cell")[0]
            cells, letters = cells + int(repeated[1]) - 1, letters + int(repeated[1]) * len(text)
        end -= len(cell) + len(b"<table:table-cell")
    return cells, letters
