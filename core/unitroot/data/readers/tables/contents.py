"""Sheets that list a workbook's series, and hold none of their own."""

import re
from collections import Counter

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Grid
from unitroot.data.readers.notes import Notes, quote_some
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.tables.orientation import period_row

_HEAD_ROWS, _MOST_COLUMNS, _MOST_ROWS = 40, 40, 20_000


def without_contents(grids: list[Grid], notes: Notes) -> list[Grid]:
    if len(grids) < 2 or not grids[0].sheet:
        return grids
    headings = [_headings(grid) for grid in grids]
    everywhere = Counter(name for names in headings for name in names)
    are_lists = [
        _lists_series(grid, everywhere, own) for grid, own in zip(grids, headings, strict=True)
    ]
    if all(are_lists) or not any(are_lists):
        return grids
    names = [grid.sheet or "" for grid, is_list in zip(grids, are_lists, strict=True) if is_list]
    notes.add(
        "sheets_ignored",
        f"Sheets that list the series of the others were left out: {quote_some(names)}. Read one "
        "with `sheet`.",
    )
    return [grid for grid, is_list in zip(grids, are_lists, strict=True) if not is_list]


def _headings(grid: Grid) -> set[str]:
    """What a sheet and its series are called."""
    kinds = grid.kinds[:_HEAD_ROWS]
    cells = (kinds == Kind.TEXT) & ~(kinds == Kind.NUMBER).any(axis=1)[:, None]
    names = [grid.sheet or "", *grid[np.nonzero(cells)]]
    if period_row(grid) is not None:
        names += grid[np.nonzero(grid.kinds[:_MOST_ROWS, :3] == Kind.TEXT)].tolist()
    return set(map(words.fold, names))


def _lists_series(grid: Grid, everywhere: Counter[str], own: set[str]) -> bool:
    """Whether each row names something else, which heads data elsewhere or has a span of dates."""
    rows = np.flatnonzero((grid.kinds == Kind.NUMBER).any(axis=1))
    if (
        grid.width > _MOST_COLUMNS
        or not 2 <= len(rows) <= _MOST_ROWS
        or period_row(grid) is not None
    ):
        return False
    columns = [grid.column(index, rows) for index in range(grid.width)]
    labels = [each for each in columns if each.count(Kind.TEXT) > 0.7 * len(rows)]
    labels = [each for each in labels if each.distinct > 0.9 * len(rows)]
    for column in labels:
        names = map(words.fold, column[:])
        if sum(everywhere[name] > (name in own) for name in names) > len(rows) / 2:
            return True
    # The periods of data differ from row to row, but series mostly start or end together.
    for header in range(max(rows[0] - _HEAD_ROWS, 0), rows[0]) if labels else ():
        first, last = (_under(grid, header, word) for word in (words.FIRST, words.LAST))
        spans = [columns[each] for each in first[:1] + last[:1]]
        if len(spans) == 2 and all(each.count(Kind.TEXT) < len(rows) / 2 for each in spans):
            fewest, most = sorted(each.distinct for each in spans)
            return fewest <= len(rows) / 2 and most < len(rows)
    return False


def _under(grid: Grid, header: int, word: re.Pattern[str]) -> list[int]:
    return [index for index, name in enumerate(grid[header]) if words.mentions(word, name)]
