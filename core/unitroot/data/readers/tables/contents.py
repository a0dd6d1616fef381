"""Sheets that list a workbook's series, and hold none of their own."""

from collections import Counter

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Column, Grid
from unitroot.data.readers.notes import Notes, quote_some
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.tables.orientation import period_row
from unitroot.data.readers.time.numeric import are_years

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
    times = [each for each in columns if _holds_times(each)]
    commonest = [np.bincount(each.codes).max() for each in times]
    are_spans = len(times) > 1 and min(commonest) > 1 and max(commonest) > len(rows) / 2
    return bool(labels and are_spans)


def _holds_times(column: Column) -> bool:
    return column.count(Kind.DATE) > len(column) / 2 or are_years(column.numbers)
