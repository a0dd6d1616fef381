"""Text to a grid: finding the separator and splitting the lines."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.grid import Grid, Lines
from unitroot.data.readers.cells.spaced import GAP, SPACE, fields_of, split_spaced
from unitroot.data.readers.cells.typed import SEPARATOR
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import ambiguous, check_size, quote, too_large, unreadable
from unitroot.data.readers.spellings import Kind, field_kind

_NONE = ""
_NAMED = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": SPACE, "none": _NONE}
_DATA_LINE = re.compile(r'^"?[-+]?\d[^\n]{0,200}[,;\t|]"?[-+]?[\d.]+"?$|^[-+]?[\d.]+$', re.M)
_SAMPLE_LINES = 100
_WORDS = bytes(byte if byte in b" \n" else ord("x") for byte in range(256))


def read_typed(text: str, skip: int, budget: Budget) -> Grid:
    """The text that a workbook, a data frame or JSON was turned into."""
    lines = Lines(_after(text.encode(errors="replace"), skip), skip + 1, budget.max_cells)
    return lines.grid(
        (shape.split(SEPARATOR) for shape in lines.shapes), SEPARATOR, budget.max_length
    )


def read_text(text: bytes, options: FileOptions, budget: Budget) -> Grid:
    skip, max_cells = options.skip_lines or 0, budget.max_cells
    _check_field_count(text, max_cells)
    text = _after(_unwrap_list(text), skip)
    lines = Lines(text, skip + 1, max_cells)
    if _is_quoted_whole(lines.shapes):
        lines.shapes = [
            s[1:].removesuffix('"').replace('""', '"') if s[:1] == '"' else s for s in lines.shapes
        ]
    separator = _NAMED[options.separator] if options.separator else None
    if declared := re.fullmatch(r'"?sep=([,;|\t])"?[,;\t]*', lines.shapes[0], re.I):
        lines.shapes[0] = ""
        separator = declared[1] if separator is None else separator
    if separator is None:
        head = text[:100_000].decode(errors="ignore").split("\n")[:1000]
        separator = _detect(lines, head, options)
    if separator:
        check_size(1, max(shape.count(separator[0]) for shape in lines.shapes), max_cells)
    grid = lines.grid(_records(lines, separator), separator[:1], budget.max_length)
    if grid.height == 1 and np.count_nonzero(grid.kinds == Kind.TEXT) > max(2, grid.width / 10):
        raise unreadable(
            f"The file is a single line, {grid.cite(0)}. If it has lost its line ends, send it "
            "with curl's --data-binary, not -d."
        )
    return replace(grid, prose_lines=_prose_lines(lines, separator))


def _check_field_count(text: bytes, max_cells: int) -> None:
    """From the commonest separator, before any line is copied or split."""
    if len(text) <= max_cells:
        return
    lines = text.count(b"\n")
    marks = max((text.count(mark) for mark in b",;|\t" if mark in text), default=0)
    if marks < max(lines, 1000) and lines <= max_cells:
        pieces = (text[start : start + 2**20] for start in range(0, len(text), 2**20))
        marks = sum(piece.translate(_WORDS).count(b" x") for piece in pieces) - lines
    if lines + marks > max_cells:
        raise too_large(f"The file holds more than the limit of {max_cells:,} cells.")


def _prose_lines(lines: Lines, separator: str) -> frozenset[int]:
    """Words one space apart, or with a space after each comma where the data has none."""
    head = [lines.shapes[each].strip() for each in lines.ids[:_SAMPLE_LINES].tolist()]
    if separator == SPACE:
        is_prose = [not re.search(r'  |[\t"]', line) for line in head]
    elif separator == "," and sum(", " in line for line in head) < len(head) / 2:
        is_prose = [line.count(", ") == line.count(",") > 0 for line in head]
    else:
        is_prose = []
    return frozenset(number for number, prose in enumerate(is_prose, lines.first_number) if prose)


def _after(text: bytes, lines: int) -> bytes:
    return b"".join(text.split(b"\n", lines)[lines:]) if lines else text


def _unwrap_list(text: bytes) -> bytes:
    """A vector as Python, JSON or R print it, as one value a line."""
    if found := re.fullmatch(rb"\s*(?:\[|c\(|array\(\[)([^\[\]()]*)(?:\]\)?|\))\s*", text):
        if b"..." in text:
            raise unreadable('The list was printed with "..." for most values. Save it whole.')
        return "\n".join(found[1].decode().replace(",", " ").split()).encode()
    if re.match(rb"\s*\[1\] ", text):
        return "\n".join(re.sub(r"\[\d+\]", " ", text.decode()).split()).encode()
    if re.match(rb"\s*%PDF", text, re.I):
        raise unreadable('The file starts with "%PDF", so it is not a table. Send CSV.')
    return text


def _is_quoted_whole(shapes: list[str]) -> bool:
    """A spreadsheet that opened a CSV file as one column saves each line as one quoted field."""
    head = [shape for shape in shapes[:_SAMPLE_LINES] if shape]
    wrapped = all(re.fullmatch(r'(?=.*[,;])"(?:[^"]|"")*+"', shape) for shape in head)
    return wrapped and bool(head) and all(field_kind(shape[1:-1]) == Kind.TEXT for shape in head)


def _split(line: str, separator: str) -> list[str]:
    if separator == _NONE:
        # pandas writes a missing value that is alone on its line as an empty pair of quotes.
        return ["NA" if line == '""' else line.strip().rstrip(",;").strip('"')]
    if separator in (SPACE, GAP):
        return [text for text, _, _ in fields_of(line, separator)]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _records(lines: Lines, separator: str) -> Iterator[list[str] | None]:
    if separator in (SPACE, GAP):
        yield from split_spaced(lines.shapes, np.bincount(lines.ids).tolist(), separator)
        return
    if separator == _NONE:
        yield from (_split(shape, separator) for shape in lines.shapes)
        return
    # A quoted field can run on over lines, and then each must be read in its place.
    unclosed = re.compile(rf'(?:^|[{separator}]) *"(?:[^"]|"")*+$')
    if any('"' in shape and unclosed.search(shape) for shape in lines.shapes):
        lines.shapes = [lines.shapes[each] for each in lines.ids.tolist()]
        lines.ids = np.arange(len(lines.ids), dtype=np.int32)
    ended = (shape + "\n" for shape in lines.shapes)
    reader, done = csv.reader(ended, delimiter=separator, skipinitialspace=True), 0
    try:
        for fields in reader:
            if reader.line_num > done + 1:
                if any(_DATA_LINE.search(field.partition("\n")[2]) for field in fields):
                    raise csv.Error
                fields = [field.replace("\n", " ") for field in fields]
            yield from [fields] + [None] * (reader.line_num - done - 1)
            done = reader.line_num
    except csv.Error:
        raise unreadable(
            f"Line {lines.first_number + (lines.ids == done).argmax()} opens a quotation mark that "
            f"is not closed, or has a field of over {csv.field_size_limit():,} characters. Mend "
            "it, or pass over it with `skip_lines`."
        ) from None


def _detect(lines: Lines, head: list[str], options: FileOptions) -> str:
    ids = [*lines.ids[:20], *lines.ids[20 :: max(1, len(lines.ids) // _SAMPLE_LINES)]]
    sample = Counter(lines.shapes[each][:1000] for each in ids if lines.shapes[each].strip())
    scores = {mark: _score(sample, mark) for mark in ("\t", ";", "|", ",", _NONE, GAP, SPACE)}
    if scores[GAP] < scores[SPACE]:
        del scores[GAP]
    if (best := max(scores.values())) == 0:
        return _NONE
    # Tabs, semicolons and pipes are seldom anything but separators, so they need less support.
    needed = {mark: (0.4 if mark in ("\t", ";", "|") else 0.8) * best for mark in scores}
    chosen = next(mark for mark, score in scores.items() if score >= needed[mark])
    if chosen in (",", _NONE) and scores[_NONE if chosen else SPACE] >= 0.8 * best:
        return _one_column_or_more(head, lines.first_number, chosen or SPACE, options)
    return chosen


def _score(sample: Counter[str], separator: str) -> int:
    """How many digits this separator leaves in whole numbers and dates."""
    return sum(
        field.count("9") * times
        for line, times in sample.items()
        if len(fields := _split(line, separator)) > 1 or separator == _NONE
        for field in fields
        if field_kind(field) in (Kind.NUMBER, Kind.DATE)
        # 2020 -1 -2 is likelier three numbers than a date with stray spaces.
        if separator not in (_NONE, GAP) or not re.fullmatch(r"\S+( +[-.]9+)+", field)
    )


def _one_column_or_more(lines: list[str], first_line: int, mark: str, options: FileOptions) -> str:
    """Decide whether lines such as `12,5` hold one number or two."""
    head = [(n, line.strip()) for n, line in enumerate(lines, first_line) if line.strip()]
    data = [(number, line) for number, line in head if field_kind(line) == Kind.NUMBER]
    split = [(number, line) for number, line in data if mark in line]
    if not split:
        return mark if mark == "," else _NONE
    header = [line for number, line in head if number < data[0][0]][-1:]
    if header and mark not in header[0]:
        return _NONE
    if header and mark == "," and not re.search(r"^[^,]*, ", header[0]):
        return mark
    if len(split) < len(data) or any(re.search(rf"{mark}0\d", line) for _, line in split):
        return _NONE
    leading = [line.partition(mark)[0] for _, line in split]
    counts = len(leading) > 2 and all(part.isdecimal() for part in leading)
    if counts and {int(b) - int(a) for a, b in pairwise(leading)} in ({1}, {-1}):
        return mark
    if options.decimal == "comma" or (mark == SPACE and "," in split[0][1]):
        return _NONE
    number, line = split[0]
    raise ambiguous(
        f"{quote(line)} (line {number}) may be one number or two. Set `separator=none` for one "
        f"number a line, or `separator={'comma' if mark == ',' else 'space'}` for columns."
    )
