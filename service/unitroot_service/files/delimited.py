"""Text to a grid: finding the separator and splitting the lines."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

import numpy as np

from unitroot_service.files.grid import Grid, block_of, check_size, tidy
from unitroot_service.files.models import FileOptions
from unitroot_service.files.notes import ambiguous, quote, unreadable
from unitroot_service.files.spellings import NINES, Kind, kind_of

_NONE, _SPACE, _GAP = "", " ", "  "
_NAMED = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": _SPACE, "none": _NONE}
_FIELD = {
    _SPACE: re.compile(r'"([^"]*)"|([^ \t]+)'),
    _GAP: re.compile(r'"([^"]*)"|([^ \t]+(?: [^ \t]+)*)'),
}
_DATA_LINE = re.compile(r'^"?[-+]?\d[^\n]{0,200}[,;\t|]"?[-+]?[\d.]+"?$|^[-+]?[\d.]+$', re.M)
_BLOCK_ROWS = 500
_SAMPLE_LINES = 100
_SAMPLE_WIDTH = 1000


def read_text(text: str, options: FileOptions, max_cells: int) -> Grid:
    check_size(text.count("\n"), 1, max_cells)
    first_line = (options.skip_lines or 0) + 1
    lines = _unwrap_list(text).split("\n")[first_line - 1 :]
    if _is_quoted_whole(lines):
        lines = [line[1:-1].replace('""', '"') if line[:1] == '"' else line for line in lines]
    separator = _NAMED[options.separator] if options.separator else None
    if lines and (declared := re.fullmatch(r'"?sep=([,;|\t])"?[,;\t]*', lines[0], re.I)):
        lines[0] = ""
        separator = declared[1] if separator is None else separator
    if separator is None:
        separator = _detect(lines, first_line, options)
    if separator:
        widest = max((line.count(separator[0]) for line in lines), default=0)
        check_size(1, widest, max_cells)

    blocks, numbers, width = [], [], 0
    records = _records(lines, separator, first_line)
    while chunk := list(islice(records, _BLOCK_ROWS)):
        numbers += [number for number, _ in chunk]
        width = max(width, *(len(fields) for _, fields in chunk))
        check_size(len(numbers), width, max_cells)
        blocks.append(block_of([fields for _, fields in chunk]))
    del lines
    cells = np.full((len(numbers), width), "", dtype=object)
    for start, block in zip(range(0, len(numbers), _BLOCK_ROWS), blocks, strict=True):
        cells[start : start + len(block), : block.shape[1]] = block
    grid = Grid.of(cells, np.array(numbers, np.int64), separator=separator[:1])
    if grid.height == 1 and np.count_nonzero(grid.kinds == Kind.TEXT) > max(2, grid.width / 10):
        raise unreadable(
            f"The file is a single line, {quote(grid.row_text(0))}. If it has lost its line ends, "
            "send it with curl's --data-binary, not -d."
        )
    return grid


def _unwrap_list(text: str) -> str:
    """A vector as Python, JSON or R print it, as one value a line."""
    body = text.strip()
    if found := re.fullmatch(r"(?:\[|c\(|array\(\[)([^\[\]()]*)(?:\]\)?|\))", body):
        if "..." in body:
            raise unreadable(
                'The list was printed with "..." for most of its values. Save it whole.'
            )
        return "\n".join(found[1].replace(",", " ").split())
    if body.startswith("[1] "):
        return "\n".join(re.sub(r"\[\d+\]", " ", body).split())
    if re.match(r'\{\s*"|\[\s*[\[{]|<(?:\?xml|!doctype|html|table)|%PDF', body, re.I):
        raise unreadable(
            f"The file starts with {quote(body, 20)}, so it is not a table. "
            "Send CSV, TSV, plain text or an xlsx workbook."
        )
    return text


def _is_quoted_whole(lines: list[str]) -> bool:
    """A spreadsheet that opened a CSV file as one column saves each line as one quoted field."""
    head = [line for line in lines[:_SAMPLE_LINES] if line]
    wrapped = all(
        re.fullmatch(r'"(?:[^"]|"")*+"', line) and re.search("[,;]", line) for line in head
    )
    return wrapped and bool(head) and all(_kind(line[1:-1]) == Kind.TEXT for line in head)


def _records(
    lines: Iterable[str], separator: str, first_line: int
) -> Iterator[tuple[int, list[str]]]:
    if separator == _NONE:
        for number, line in enumerate(lines, first_line):
            # pandas writes a missing value that is alone on its line as an empty pair of quotes.
            yield number, ["NA" if line == '""' else line.strip().rstrip(",;").strip('"')]
    elif separator in _FIELD:
        for number, line in enumerate(lines, first_line):
            fields = _FIELD[separator].findall(re.sub(r"^# +", "#", line) if "#" in line else line)
            yield number, [quoted or bare for quoted, bare in fields]
    else:
        yield from _csv_records(lines, separator, first_line)


def _csv_records(
    lines: Iterable[str], separator: str, first_line: int
) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    number = first_line
    try:
        for fields in reader:
            following = first_line + reader.line_num
            if following > number + 1:
                if any(_DATA_LINE.search(field.partition("\n")[2]) for field in fields):
                    raise csv.Error
                fields = [field.replace("\n", " ") for field in fields]
            yield number, fields
            number = following
    except csv.Error:
        raise unreadable(
            f"Line {number} opens a quotation mark that is not closed, or has a field of over "
            f"{csv.field_size_limit():,} characters. Mend it, or pass over it with `skip_lines`."
        ) from None


def _detect(lines: list[str], first_line: int, options: FileOptions) -> str:
    step = max(1, len(lines) // _SAMPLE_LINES)
    sample = [line[:_SAMPLE_WIDTH] for line in lines[:20] + lines[20::step] if line.strip()]
    scores = {mark: _score(sample, mark) for mark in ("\t", ";", "|", ",", _NONE, _GAP, _SPACE)}
    if scores[_GAP] < scores[_SPACE]:
        del scores[_GAP]
    best = max(scores.values())
    # Tabs, semicolons and pipes are seldom anything but separators, so they need less support.
    chosen = next(
        mark
        for mark, score in scores.items()
        if score >= (0.4 if mark in ("\t", ";", "|") else 0.8) * best
    )
    if best == 0:
        return _NONE
    if chosen == "," and scores[_NONE] >= 0.8 * best:
        return _one_column_or_more(lines, first_line, ",", options)
    if chosen == _NONE and scores[_SPACE] >= 0.8 * best:
        return _one_column_or_more(lines, first_line, _SPACE, options)
    return chosen


def _kind(field: str) -> Kind:
    return kind_of(tidy(field).translate(NINES))


def _score(sample: list[str], separator: str) -> int:
    """How many digits this separator leaves in whole numbers and dates."""
    shapes: Counter[str] = Counter()
    for line in sample:
        _, fields = next(_records([line], separator, 1))
        if len(fields) > 1 or separator == _NONE:
            shapes.update(tidy(field).translate(NINES) for field in fields)
    return sum(
        shape.count("9") * times
        for shape, times in shapes.items()
        if kind_of(shape) in (Kind.NUMBER, Kind.DATE)
    )


def _one_column_or_more(lines: list[str], first_line: int, mark: str, options: FileOptions) -> str:
    """Decide whether lines such as `12,5` hold one number or two."""
    head = [(n, line.strip()) for n, line in enumerate(lines[:1000], first_line) if line.strip()]
    data = [(number, line) for number, line in head if _kind(line) == Kind.NUMBER]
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
    if options.decimal == "comma" or (mark == _SPACE and "," in split[0][1]):
        return _NONE
    number, line = split[0]
    raise ambiguous(
        f"{quote(line)} (line {number}) may be one number or two. Set `separator=none` for one "
        f"number a line, or `separator={'comma' if mark == ',' else 'space'}` for columns."
    )
