"""Turning a grid so that time runs down it, and parting tables that stand side by side."""

from itertools import pairwise

import numpy as np

from unitroot.data.series import MIN_LENGTH
from unitroot_service.files.body import check_alignment, skip_rows
from unitroot_service.files.grid import Column, Grid
from unitroot_service.files.models import FileOptions
from unitroot_service.files.notes import Notes, ambiguous
from unitroot_service.files.numbers import rough_numbers
from unitroot_service.files.numeric_dates import advance_evenly, numeric_timeline, part_of_year
from unitroot_service.files.spellings import Kind
from unitroot_service.files.timeline import Frequency

_HEAD_ROWS = 100
_LEADING_COLUMNS = 12


def upright_grids(grid: Grid, options: FileOptions, notes: Notes) -> list[Grid]:
    if not (grid.kinds == Kind.NUMBER).any():
        return []
    written = np.count_nonzero(grid.kinds, axis=0) > 0
    if not written.all():
        grid = grid.take(columns=written)
    if options.layout != "columns":
        top = _period_row(grid)
        if top is not None:
            skip_rows(grid, np.arange(top), notes)
            return [_lined_up(grid.take(slice(top, None))).transpose()]
        if options.layout == "rows" or _is_undated_rows(grid, notes):
            top = int((grid.kinds == Kind.NUMBER).any(axis=1).argmax())
            skip_rows(grid, np.arange(top), notes)
            return [grid.take(slice(top, None)).transpose()]
    _repeat_merged_dates(grid)
    return _side_by_side(grid)


def _periods_in(line: Column) -> int:
    """How many different periods a row or column lists; 0 if it is not a list of periods."""
    dates = line.kinds == Kind.DATE
    numbers = line.take(line.kinds == Kind.NUMBER)
    timeline = numeric_timeline(numbers, named=False) if len(numbers) else None
    if dates.any():
        return len(set(line.cells[dates])) if timeline or len(numbers) < dates.sum() / 4 else 0
    if timeline is None:
        return 0
    if timeline.frequencies[0] == Frequency.ANNUAL:
        years = rough_numbers(numbers)
        moves = np.diff(years)
        # Tables often give a few early years and then every recent one.
        listed = len(moves) >= 5 and ((moves >= 1).all() or (moves <= -1).all())
        listed = listed and np.mean(np.isin(abs(moves), (1, 5, 10))) >= 0.8
        return numbers.distinct if listed or advance_evenly(years) else 0
    steps = np.diff(timeline.times)
    even = len(steps) >= MIN_LENGTH and abs(steps).max() < 1.2 * abs(steps).min()
    return numbers.distinct if even else 0


def _period_row(grid: Grid) -> int | None:
    """The row that lists the periods, if they run across the grid."""
    has_number = (grid.kinds == Kind.NUMBER).any(axis=1)
    wide = np.count_nonzero((grid.kinds == Kind.NUMBER) | (grid.kinds == Kind.DATE), axis=1) >= 3
    across = grid.transpose()
    for row in np.flatnonzero(wide)[:_HEAD_ROWS].tolist():
        periods = _periods_in(across.column(row, np.arange(grid.width)))
        if periods < 3 or not has_number[row + 1 :].any():
            continue
        below = np.arange(row + 1, min(grid.height, row + 5_000))
        down = max(
            _periods_in(grid.column(index, below))
            for index in range(min(grid.width, _LEADING_COLUMNS))
        )
        labelled = (grid.kinds[below] == Kind.TEXT).sum() >= len(below) / 2
        if down >= min(periods, MIN_LENGTH) or (
            periods < MIN_LENGTH <= len(below) and not labelled
        ):
            return None
        return _with_header_above(grid, row)
    return None


def _lined_up(grid: Grid) -> Grid:
    """With each period above its values, though R and pandas leave out the corner cell."""
    kinds = grid.kinds
    if kinds[0, 0] in (Kind.NUMBER, Kind.DATE) and kinds[1, 0] == Kind.TEXT and not kinds[0, -1]:
        for layer in (grid.cells, grid.kinds, grid.shape_ids, grid.stored):
            layer[0] = np.roll(layer[0], 1)
    elif kinds[0, -1] == kinds[1, -1] == Kind.TEXT and Kind.TEXT not in kinds[:2, :2]:
        # Labels to the right of the values name them just as well.
        return grid.take(columns=np.argsort(kinds[0] != Kind.TEXT, kind="stable"))
    if grid.separator == " ":
        check_alignment(grid, np.flatnonzero((kinds >= Kind.NUMBER).sum(axis=1) > grid.width / 2))
    return grid


def _with_header_above(grid: Grid, row: int) -> int:
    """Months or quarters may be written above their years."""
    above = [cell for cell in grid.cells[row - 1, -8:] if cell] if row else []
    return row - 1 if len(above) > 2 and all(map(part_of_year, above[-3:])) else row


def _is_undated_rows(grid: Grid, notes: Notes) -> bool:
    numbers = grid.kinds == Kind.NUMBER
    per_row = numbers.sum(axis=1)
    rows = np.flatnonzero(per_row)
    if not len(rows) or (grid.kinds[rows] == Kind.DATE).any():
        return False
    if len(rows) == 1 and per_row.max() > 2 and not (grid.kinds[: rows[0], 1:] == Kind.TEXT).any():
        return True
    has_header = (grid.kinds[: rows[0], 1:] == Kind.TEXT).sum() >= per_row.max() - 1
    labelled = (grid.kinds[rows if grid.cells[rows[0], 0] else rows[1:], 0] == Kind.TEXT).all()
    if per_row.max() < MIN_LENGTH or per_row.max() <= len(rows):
        return False
    if labelled and (not has_header or len(rows) < MIN_LENGTH):
        notes.add(
            "layout_assumed",
            "The file has no dates, and each labelled row was read as a series. For series in "
            "columns, set `layout=columns`.",
        )
        return True
    if len(rows) < MIN_LENGTH and not has_header and not _periods_in(grid.column(0, rows)):
        raise ambiguous(
            f"From {grid.place(rows[0])} there are {len(rows)} rows of up to {per_row.max():,} "
            "numbers, without names or dates. Set `layout=rows` if each row is a series or "
            "`layout=columns` if each column is; write a single series one value a line."
        )
    return False


def _repeat_merged_dates(grid: Grid) -> None:
    """A pivot table writes a date once, beside the first of its labelled rows."""
    if grid.width < 3:
        return
    dated = np.flatnonzero(grid.kinds[:, 0] == Kind.DATE)
    continued = (grid.kinds[:, 0] == Kind.BLANK) & (grid.kinds[:, 1] == Kind.TEXT)
    rows = np.flatnonzero(continued & (grid.kinds == Kind.NUMBER).any(axis=1))
    if len(dated) >= 3 and len(rows := rows[rows > dated[0]]) >= len(dated) / 2:
        above = dated[np.searchsorted(dated, rows) - 1]
        for layer in (grid.cells, grid.kinds, grid.shape_ids):
            layer[rows, 0] = layer[above, 0]


def _side_by_side(grid: Grid) -> list[Grid]:
    """Part date-and-value pairs that each have their own dates."""
    dates = (grid.kinds == Kind.DATE).sum(axis=0)
    numbers = (grid.kinds == Kind.NUMBER).sum(axis=0)
    starts = np.flatnonzero((dates >= 3) & (dates > numbers)).tolist()
    if len(starts) < 2 or numbers[: starts[0]].any():
        return [grid]
    edges = [0, *starts[1:], grid.width]
    for start, (left, right) in zip(starts, pairwise(edges), strict=True):
        own = grid.cells[grid.kinds[:, start] == Kind.DATE, start]
        if numbers[left:right].max() < 3 or len(set(own)) < 0.9 * len(own):
            return [grid]
    return [grid.take(columns=slice(left, right)) for left, right in pairwise(edges)]
