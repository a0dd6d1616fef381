"""Naming the columns of a table from the rows above it."""

import re
import unicodedata

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Indices, Mask
from unitroot.data.readers.cells.grid import Column, Grid
from unitroot.data.readers.cells.typed import SEPARATOR
from unitroot.data.readers.notes import Notes, quote, unreadable
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.tables.body import Body, skip_rows
from unitroot.data.readers.time.timeline import advance_evenly

JOINER = " / "
_HEADER_ROWS = 40
_LONGEST_NAME = 200


def clean_name(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text[:_LONGEST_NAME]).split())


def name_columns(grid: Grid, body: Body, notes: Notes) -> list[Column]:
    kinds = grid.kinds.T.take(body.rows, axis=1).T
    valued = (kinds == Kind.NUMBER).any(axis=0)
    if grid.transposed:
        valued |= (kinds == Kind.MISSING).any(axis=0)
    key = grid.column(body.key, body.rows[:1000])
    is_time = key.count(Kind.DATE) or advance_evenly(key.numbers[~np.isnan(key.numbers)])
    if valued.sum() > 1 and is_time:
        valued[body.key] = False
    candidates = [
        row
        for row in body.head[-_HEADER_ROWS:].tolist()
        if np.isin(grid.kinds[row, valued], (Kind.TEXT, Kind.NUMBER)).any()
        or (row == body.head[-1] and _is_one_short(grid, body, row))
        or any(map(str.isalpha, grid[row, valued]))  # A name like x, or NA for Namibia.
        if not (grid[row, 0].startswith("```") or _is_title(grid, body, row))
    ]
    header = _header_row(grid, body, candidates, valued)
    names, used = [""] * grid.width, []
    if header is not None:
        names, used = [clean_name(cell) for cell in grid[header]], [header]
        names[0] = names[0].removeprefix("#").strip()
        if _is_one_short(grid, body, header):
            names = ["", *names[:-1]]
        _check_overflow(grid, body, header, names)
        if _may_be_title(grid, header, names, body.key if is_time else None):
            notes.add(
                "layout_assumed",
                f"The words of {grid.cite(header)} were read as the names of the columns. If "
                f"they are a title, set `skip_lines={grid.numbers[0][header]}`.",
            )
        others = sorted(candidates, key=lambda row: abs(row - header))[1:]
        used += _tell_apart(grid, names, others, valued)
    skip_rows(grid, np.setdiff1d(body.head, used), notes)
    kept = kinds.any(axis=0) | np.array([bool(name) for name in names])
    return [grid.column(i, body.rows, names[i]) for i in np.flatnonzero(kept).tolist()]


def _is_title(grid: Grid, body: Body, row: int) -> bool:
    """Between spaces, one field at the start of a line does not name the first of many columns."""
    is_alone = grid.separator == " " and grid.width > 1 and not grid.kinds[row, 1:].any()
    return is_alone and not (grid.transposed or _is_one_short(grid, body, row))


def _may_be_title(grid: Grid, header: int, names: list[str], time: int | None) -> bool:
    """Whether a line is spaced and worded as a title is, and names no column for what it holds."""
    if grid.separator == " " and _reads_as_prose(names):
        return True
    if grid.transposed or grid.numbers[0][header] not in grid.prose_lines or grid.width < 2:
        return False
    if time is not None and any(map(str.isalpha, names[time])):
        return not (words.names_time(names[time]) or words.means(words.COUNTER, names[time]))
    is_worded = any(len(name) > 3 and name.isalpha() for name in names)
    known = (words.names_time(name) or words.means(words.VALUE, name) for name in names)
    return is_worded and not ("_" in "".join(names) or any(known))


def _reads_as_prose(names: list[str]) -> bool:
    """A capitalised word and then small ones, or punctuation, and no name of a time."""
    is_prose = re.match(r"[A-Z][a-z]{2,} (.* )?[a-z]{3}|.*(\w[,:] | \()", " ".join(names).strip())
    return bool(is_prose) and not any(map(words.names_time, names))


def _header_row(grid: Grid, body: Body, candidates: list[int], valued: Mask) -> int | None:
    if not candidates:
        return None
    if grid.transposed:
        return max(candidates, key=lambda row: (grid.kinds[row, valued] == Kind.TEXT).mean() > 0.5)
    for row in reversed(candidates):
        names_time = words.names_time(grid[row, body.key])
        if names_time and not _is_metadata(grid, row, body.key, valued):
            return row
    # Otherwise the header is among the unbroken rows just above the data.
    written = grid.kinds[: candidates[-1]].max(axis=1)
    block = [row for row in candidates if written[row:].all()]
    if not valued[0]:
        for row in block:
            if words.means(words.TITLE, grid[row, 0]):
                return row
    plain = [row for row in block if not _is_metadata(grid, row, body.key, valued)] or block
    plain = [row for row in plain if not (grid.kinds[row, valued] == Kind.NUMBER).any()] or plain
    if len(block) - len(plain) >= 2 and not grid[plain[0], 0]:
        return plain[0]
    coverage = {row: int(np.count_nonzero(grid.kinds[row])) for row in plain}
    fullest = [row for row in plain if coverage[row] == max(coverage.values())]
    return fullest[-1] if grid[fullest[-1], 0] else fullest[0]


def _is_metadata(grid: Grid, row: int, key: int, valued: Mask) -> bool:
    labels = [grid[row, column] for column in (0, key) if not valued[column]]
    if any(label.endswith(":") or words.means(words.METADATA, label) for label in labels):
        return True
    cells = [cell for cell in grid[row, valued][:20] if cell]
    return bool(cells) and all(
        re.fullmatch(r"\(.*\)|\[.*\]|[%$€£]", cell) or words.means(words.UNIT, cell)
        for cell in cells
    )


def _is_one_short(grid: Grid, body: Body, row: int) -> bool:
    """R and pandas leave out the corner cell above row names."""
    if grid.separator == SEPARATOR or grid.transposed or grid.width < 2:
        return False
    if grid.kinds[row, -1] or not grid.kinds[row, :-1].all() or not grid.kinds[body.rows, -1].any():
        return False
    first = grid.column(0, body.rows[:1000])
    if words.names_time(grid[row, 0]):
        return grid.width > 2 and advance_evenly(first.numbers) and first[0] in "01"
    if first.count(Kind.DATE) and grid.separator == "," and grid.width > 2:
        return not _are_fragments(grid, body.rows, grid.width - 1)
    return first.distinct == len(first) and (
        first.count(Kind.NUMBER) == 0 or advance_evenly(first.numbers)
    )


def _are_fragments(grid: Grid, rows: Indices, column: int) -> bool:
    """Whether a column could be the tails of numbers that were cut at their own commas."""
    rows = rows[grid.kinds[rows, column] == Kind.NUMBER][:1000]
    pairs = zip(grid[rows, column - 1], grid[rows, column], strict=True)
    pattern = re.compile(r"\D{0,4}(\d+(\.\d{3})*,\d+|\d{1,3},\d{3}\.\d+)\D{0,4}")
    return len(rows) > 0 and all(pattern.fullmatch(f"{left},{right}") for left, right in pairs)


def _check_overflow(grid: Grid, body: Body, header: int, names: list[str]) -> None:
    if grid.separator != "," or grid.transposed or not any(names):
        return
    beyond = max(index for index, name in enumerate(names) if name) + 1
    if beyond == grid.width:
        return
    spilled = body.rows[grid.kinds[body.rows, beyond] == Kind.NUMBER]
    is_rare = 0 < len(spilled) < len(body.rows)
    if any(_are_fragments(grid, spilled, column) for column in range(1, beyond + 1)) and (
        beyond > 1 or is_rare
    ):
        raise unreadable(
            f"{quote(','.join(grid[spilled[0], : beyond + 1]))} ({grid.place(spilled[0])}) "
            f"has more fields than the header on {grid.place(header)}. If its numbers contain "
            "commas, put them in quotes or separate by semicolons; otherwise name every column."
        )


def _tell_apart(grid: Grid, names: list[str], others: list[int], valued: Mask) -> list[int]:
    """Lengthen names that repeat with the other header rows that differ; return those rows."""
    columns = np.flatnonzero(valued)
    used = []
    for row in others:
        current = [names[column] for column in columns]
        if len(set(current)) == len(current) and all(current):
            break
        extra = grid.transpose().column(row, columns).filled_down()[:]
        longer = [
            JOINER.join(filter(None, (name, clean_name(cell))))
            for name, cell in zip(current, extra, strict=True)
        ]
        if len(set(longer)) > len(set(current)):
            used.append(row)
            for column, name in zip(columns, longer, strict=True):
                names[column] = name
    return used
