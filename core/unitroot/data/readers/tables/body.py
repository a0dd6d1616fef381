"""Finding the rows of data among titles, headers, notes and totals."""

import re
from dataclasses import dataclass

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Indices, Mask, groups_of
from unitroot.data.readers.cells.grid import Grid
from unitroot.data.readers.notes import EXAMPLES, Notes, listing, too_large, unreadable
from unitroot.data.readers.spellings import NUMBER_LIKE, Kind
from unitroot.data.readers.time.timeline import advance_evenly

_METADATA_ROWS = 20
_MAX_TABLES = 500


@dataclass(frozen=True)
class Body:
    """One table of a grid."""

    head: Indices
    """The rows above the data, among which the header is."""
    rows: Indices
    key: int
    """The column of dates or, failing that, the first column of numbers."""
    captions: Indices
    """Rows of text between the data, which may each name the rows below."""


def skip_rows(grid: Grid, rows: Indices, notes: Notes) -> None:
    rows = rows[(grid.kinds[rows] > Kind.MISSING).any(axis=1)]
    if not len(rows):
        return
    # Rows with numbers come first: they are the ones that might have been data.
    rows = rows[np.argsort(~(grid.kinds[rows] == Kind.NUMBER).any(axis=1), kind="stable")]
    shown = (grid.cite(row, 40) for row in rows[:EXAMPLES])
    notes.add("rows_skipped", f"Left out as titles, notes or totals: {listing(shown, len(rows))}.")


def find_bodies(grid: Grid, notes: Notes) -> list[Body]:
    # A bound such as <1 stands where a number would.
    bounds = np.array([bool(re.fullmatch(r"[<>≤≥] ?[9.,]+", each)) for each in grid.shapes.texts])
    numbers, texts = grid.kinds == Kind.NUMBER, grid.kinds == Kind.TEXT
    if bounds.any():
        bounded = bounds[grid.ids] & numbers.any(axis=0) & numbers.any(axis=1)[:, None]
        numbers, texts = numbers | bounded, texts & ~bounded
    has_number = numbers.any(axis=1)
    dates = ((grid.kinds == Kind.DATE) & has_number[:, None]).sum(axis=0)
    counts, labels = numbers.sum(axis=0), (texts & has_number[:, None]).sum(axis=0)
    key, dated = _key_column(grid, dates, counts, labels)
    valued = (counts > labels) & (counts > dates)
    if dated:
        keyed = (grid.kinds[:, key] == Kind.DATE) | numbers[:, key]
        anchors = keyed & (numbers.sum(axis=1) > numbers[:, key])
    else:
        keyed = has_number & ~texts[:, key]
        anchors = keyed & (numbers[:, valued].sum(axis=1) > texts[:, valued].sum(axis=1))
    headers = texts[:, key] & ~has_number & (texts[:, valued].sum(axis=1) >= (1 if dated else 2))
    if not grid.transposed:
        cornered = (grid.kinds[:, key] == Kind.BLANK) & ~has_number
        headers |= cornered & (texts[:, valued].sum(axis=1) >= max(2, valued.sum() - valued[key]))
    if not dated:
        keyed |= (grid.kinds[:, valued] == Kind.MISSING).any(axis=1) & ~texts[:, valued].any(axis=1)
    if not anchors.any():
        return []
    first, last = _extent(grid, anchors, keyed, texts)
    if not dated:
        first, last = _undated_extent(grid, first, last, key, valued)
    elif last + 1 < grid.height and numbers[last + 1, valued].any():
        # A last row with a mistyped date must be refused like any other, not taken for a note.
        last += grid[last + 1, key][:2].isdecimal() and not _is_total(grid, last + 1)

    inside = np.arange(first, last + 1)
    blank: Mask = grid.kinds[first : last + 1].max(axis=1) == Kind.BLANK
    if dated or not blank.any() or advance_evenly(grid.column(key, inside[~blank]).numbers):
        pass
    elif grid.hides_errors:
        keyed[inside[blank]], blank[:] = True, False
    else:
        notes.add(
            "blank_lines",
            f"Blank lines among the values were closed up, first at {grid.place(inside[blank][0])}"
            f" ({blank.sum():,} in all). If they stand for missing values, write NA there.",
        )
    inside = inside[~blank]
    is_data = _data_rows(grid, inside, keyed, headers, valued, lone=not dated and valued.sum() == 1)
    skip_rows(grid, np.arange(last + 1, grid.height), notes)
    return _split_at_headers(grid, first, inside[is_data], inside[~is_data], headers, key, notes)


def _key_column(grid: Grid, dates: Indices, counts: Indices, labels: Indices) -> tuple[int, bool]:
    def distinct(column: int) -> int:
        rows = np.flatnonzero(grid.kinds[:, column] == Kind.DATE)
        return len(set(grid[rows[:: len(rows) // 500 + 1], column]))

    dated = np.flatnonzero((dates > labels) & (dates + counts >= counts.max() / 2)).tolist()
    key = max(dated, key=distinct, default=None)
    if key is not None and (distinct(key) > 2 or dates[key] == counts.max() <= 2):
        return key, True
    plenty = (counts > labels) & (counts >= min(3, counts.max()))
    return int(plenty.argmax() if plenty.any() else counts.argmax()), False


def _extent(grid: Grid, anchors: Mask, keyed: Mask, texts: Mask) -> tuple[int, int]:
    rows = np.flatnonzero(anchors)
    # Lines such as "Base year, 2015" can pass for data until the real header follows them.
    for place in range(min(_METADATA_ROWS, len(rows) // 5), 0, -1):
        between = np.arange(rows[place - 1] + 1, rows[place])
        headed = ((texts[between].sum(axis=1) >= 2) & ~keyed[between]).any()
        if headed and texts[rows[:place]].any(axis=1).all():
            rows = rows[place:]
            break
    first, last = int(rows[0]), int(rows[-1])
    breaks = np.flatnonzero(~keyed)
    above, below = breaks[breaks < first], breaks[breaks > last]
    return int(above.max(initial=-1)) + 1, int(below.min(initial=grid.height)) - 1


def _undated_extent(grid: Grid, first: int, last: int, key: int, valued: Mask) -> tuple[int, int]:
    """Without dates, a header of numbers or a total looks like any other row."""
    if last - first < 3:
        return first, last
    if grid.separator == " ":
        first, last = _without_stubs(grid, first, last, key)
    rest = grid.column(key, np.arange(first + 1, last + 1)).numbers
    headless = not (grid.kinds[:first, valued] == Kind.TEXT).any()
    corner = not grid[first, key] and advance_evenly(rest) and not np.isnan(rest).any()
    if corner or (headless and _are_names(grid, first, valued) and not advance_evenly(rest)):
        first += 1
    elif (
        first >= 2
        and _is_stray(grid, first - 1)
        and (grid.kinds[first - 2, valued] == Kind.TEXT).all()
    ):
        first -= 1
    while last > first and _is_total(grid, last):
        last -= 1
    if grid.width == 1 and last > first + 2 and _is_total(grid, last - 1):
        last -= 2  # In a lone column, the label of a total stands above it.
    column = grid.column(int(np.flatnonzero(valued)[-1]), np.arange(first, last + 1)).numbers
    above = column[:-1][~np.isnan(column[:-1])]
    is_sum = len(above) >= 9 and np.isclose(above.sum(), column[-1], rtol=1e-9, atol=0)
    if is_sum and abs(column[-1]) > 3 * abs(above).max():
        last -= 1
    return first, last


def _without_stubs(grid: Grid, first: int, last: int, key: int) -> tuple[int, int]:
    """Short lines around a table of years, such as their range or the code for a missing value."""
    rows = np.arange(first, last + 1)
    keys, filled = grid.column(key, rows).numbers, (grid.kinds[rows] == Kind.NUMBER).sum(axis=1)
    full = np.flatnonzero(filled > np.median(filled) / 2)
    if len(full) < 3 or not (np.diff(keys[full]) == 1).all():
        return first, last
    start, end = int(full[0]), int(full[-1])
    while start > 0 and keys[start - 1] < keys[start] <= keys[start - 1] + 100:
        start -= 1
    while end + 1 < len(rows) and keys[end] < keys[end + 1] <= keys[end] + 100:
        end += 1
    return first + start, first + end


def _are_names(grid: Grid, row: int, valued: Mask) -> bool:
    """Whether a first row of numbers is 0, 1, 2, or 2019, 2020, or 3M, 6M, unlike the next."""

    def is_list(cells: list[str]) -> bool:
        if all(re.fullmatch(r"[0-9]+[KMB]", cell) for cell in cells):
            return True
        start = int(cells[0]) if re.fullmatch("0|(19|20)[0-9]{2}", cells[0]) else None
        return start is not None and cells == [str(start + step) for step in range(len(cells))]

    top, below = ([cell for cell in grid[each, valued] if cell] for each in (row, row + 1))
    if not top or (len(top) == 1 and top[0].isdecimal() and grid[row, 0]):
        return False
    return is_list(top) and not any(re.fullmatch(r"(19|20)\d\d|.*[KMB]", cell) for cell in below)


def _is_stray(grid: Grid, row: int) -> bool:
    """A first row of data with one bad cell, which must not pass for a header."""
    kinds = grid.kinds[row]
    texts = grid[row, kinds == Kind.TEXT]
    return bool((kinds == Kind.NUMBER).any() and len(texts) == 1 and NUMBER_LIKE.match(texts[0]))


def _is_total(grid: Grid, row: int) -> bool:
    """Whether a row is labelled as a total, unlike the one above it."""
    return any(
        cell != above and words.means(words.AGGREGATE, cell)
        for cell, above in zip(grid[row, :3], grid[row - 1, :3], strict=True)
    )


def _data_rows(
    grid: Grid, inside: Indices, keyed: Mask, headers: Mask, valued: Mask, *, lone: bool
) -> Mask:
    """Rows that hold numbers stay in, even with a bad date, so that it is refused by name."""
    is_data: Mask = keyed[inside]
    could_be = (grid.kinds == Kind.NUMBER).any(axis=1)[inside]
    if lone:
        # In a lone column any text is a value or a missing one, unless it is the header again.
        could_be |= (grid.ids[inside] != grid.ids[inside[0] - 1]).any(axis=1) | (inside[0] == 0)
    for position in np.flatnonzero(~is_data & could_be & ~headers[inside]).tolist():
        row = inside[position]
        is_data[position] = not (grid[row, 0].startswith("#") or _is_total(grid, row))
    if grid.separator == " " and valued.sum() > 1 and not grid.transposed:
        check_alignment(grid, inside[is_data])
    return is_data


def check_alignment(grid: Grid, rows: Indices) -> None:
    """Between spaces an empty cell leaves no trace, and a name of two words takes two places."""
    kinds = grid.kinds[rows]
    # An empty cell that was found by its position is in its place.
    filled = (kinds != Kind.TEXT) & (grid.ids[rows] > 0) & (kinds == Kind.NUMBER).any(axis=0)
    filled |= kinds == Kind.DATE
    has_values = (filled & (kinds != Kind.DATE)).any(axis=1)
    has_values[0] = True
    rows, filled = rows[has_values], filled[has_values]
    usual = filled[filled.sum(axis=1).argmax()]
    odd = (filled != usual).any(axis=1)
    # The last line may stop early, as an unfinished year does.
    odd[-1] = (filled[-1] & ~usual).any()
    if odd.any():
        raise unreadable(
            f"{grid.cite(rows[odd.argmax()])} does not line up with the other lines, and spaces "
            "do not show why. Write NA for missing values, or use commas."
        )


def _split_at_headers(
    grid: Grid, first: int, rows: Indices, between: Indices, headers: Mask, key: int, notes: Notes
) -> list[Body]:
    """A new header among the data starts a new table; the same one again is passed over."""
    head = np.arange(first)
    known = {tuple(grid[row]) for row in head[-_METADATA_ROWS:]}
    bodies: list[Body] = []
    start = 0
    passed: list[int] = []
    # The rows of one interruption have as many rows of data before them.
    for gap in map(between.take, groups_of(np.searchsorted(rows, between))):
        place = int(np.searchsorted(rows, gap[0]))
        names = {tuple(grid[row]) for row in gap[headers[gap]]}
        is_new = not (names <= known or place in (start, len(rows)))
        # A page's heading may differ, but its header is the same and the dates run on.
        if is_new and grid.separator == " " and tuple(grid[gap[-1]]) in known:
            is_new = grid[rows[place], key] in grid[rows[start:place], key]
        if not is_new:
            passed += gap.tolist()
            continue
        if len(bodies) == _MAX_TABLES:
            raise too_large(f"The file has over {_MAX_TABLES} tables, the limit.")
        bodies.append(Body(head, rows[start:place], key, np.array(passed, np.int64)))
        head, known, start, passed = gap, names, place, []
    bodies.append(Body(head, rows[start:], key, np.array(passed, np.int64)))
    for body in bodies:
        skip_rows(grid, body.captions, notes)
    return bodies
