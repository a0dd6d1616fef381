"""Turning a grid so that time runs down it, and parting tables that stand side by side."""

import re
from itertools import pairwise

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Indices
from unitroot.data.readers.cells.grid import Column, Grid
from unitroot.data.readers.models import FEWEST_VALUES, FileOptions
from unitroot.data.readers.notes import Notes, ambiguous, quote
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.tables.body import check_alignment, skip_rows
from unitroot.data.readers.tables.measures import with_measures_apart
from unitroot.data.readers.time.lookalikes import with_lookalikes_settled
from unitroot.data.readers.time.numeric import are_whole, numeric_timeline
from unitroot.data.readers.time.timeline import Frequency, advance_evenly
from unitroot.data.readers.time.units import part_of_year

_HEAD_ROWS = 100
_LEADING_COLUMNS = 12
_READ_AS_ROWS = "Each row was read as an undated series. For columns, set `layout=columns`."


def upright_grids(grid: Grid, options: FileOptions, notes: Notes) -> list[Grid]:
    if not (grid.kinds == Kind.NUMBER).any():
        return []
    written = grid.kinds.any(axis=0)
    if not written.all():
        grid = grid.take(columns=written)
    grid = with_lookalikes_settled(grid)
    is_upright = options.layout != "rows" and bool({"time", "unit"} & set(grid.roles))
    if options.layout != "columns" and not is_upright:
        if across := _under_periods_and_measures(grid, options, notes):
            return [across.transpose()]
        top = period_row(grid)
        if top is not None:
            skip_rows(grid, np.arange(top), notes)
            if not options.layout and _runs_down(grid.take(slice(top, None))):
                notes.add(
                    "layout_assumed",
                    f"{grid.cite(top, 40)} was read as periods, and each row below as a series. "
                    "If it names the columns, set `layout=columns`.",
                )
            across = _lined_up(grid.take(slice(top, None))).transpose()
            _repeat_merged_dates(across)
            return [across]
        if options.layout == "rows" or _is_undated_rows(grid, notes):
            top = int((grid.kinds == Kind.NUMBER).any(axis=1).argmax())
            skip_rows(grid, np.arange(top), notes)
            return [grid.take(slice(top, None)).transpose()]
        if numbered := _under_numbered_header(grid):
            notes.add("layout_assumed", _READ_AS_ROWS)
            return [numbered.transpose()]
    if grid.roles and grid.numbers[0][0] == 1:  # A column's name is one, even if it is 10 or NA.
        grid.kinds[0, grid.kinds[0] != Kind.BLANK] = Kind.TEXT
    _repeat_merged_dates(grid)
    return [grid] if any(grid.roles) else _side_by_side(grid)


def _under_periods_and_measures(grid: Grid, options: FileOptions, notes: Notes) -> Grid | None:
    if grid.width < 3 or not (found := with_measures_apart(grid)):
        return None
    apart, top = found
    if period_row(apart) != 0 or (options.layout != "rows" and _runs_down(apart)):
        return None
    skip_rows(grid, np.arange(top), notes)
    example = grid.transpose().column(top, np.flatnonzero(apart.ids[0] != grid.ids[top]))
    notes.add(
        "layout_assumed",
        f"Headings such as {quote(example[0])} ({grid.place(top)}) were read as a period and a "
        "measure, so the series run along the rows. For columns, set `layout=columns`.",
    )
    # Labels name their row wherever they stand in it.
    is_label = (apart.kinds[0] != Kind.DATE) & ~(apart.kinds == Kind.NUMBER).any(axis=0)
    return apart.take(columns=np.argsort(~is_label, kind="stable"))


def _moves(grid: Grid, rows: Indices, columns: Indices) -> tuple[float, float]:
    """The mean change from one cell to the next, across and down."""
    values = np.array([grid.column(index, rows).numbers for index in columns[:200]])
    across, down = (abs(np.diff(values, axis=axis)) for axis in (0, 1))
    across, down = (np.nansum(each) / max(1, (each >= 0).sum()) for each in (across, down))
    return float(across), float(down)


def _runs_down(grid: Grid) -> bool:
    """Whether many rows have no names, and their values run on down the columns, so that a first
    row of periods may be names like run_2001."""
    numbers = grid.kinds[1:200] == Kind.NUMBER
    rows = np.flatnonzero(numbers.any(axis=1)) + 1
    if len(rows) < FEWEST_VALUES or (grid.kinds[rows] == Kind.TEXT).sum() >= len(rows) / 2:
        return False
    columns = np.flatnonzero(numbers.any(axis=0) & (grid.kinds[0] != Kind.TEXT))[:2000]
    if len(columns) and grid.kinds[1, columns[-1]] == Kind.TEXT:  # One measure must do.
        columns = columns[grid[1, columns] == grid[1, columns[-1]]]
    if len(columns) < 2:
        return False
    across, down = _moves(grid, rows, columns)
    return down < 0.7 * across


def _periods_in(line: Column) -> int:
    """How many different periods a row or column lists; 0 if it is not a list of periods."""
    dates = line.kinds == Kind.DATE
    numbers = line.take(line.kinds == Kind.NUMBER)
    timeline = numeric_timeline(numbers, named=False) if len(numbers) else None
    if dates.any():
        # Years are numbers, but for one with a remark.
        plain = numbers.distinct if timeline and advance_evenly(numbers.numbers) else 0
        return len(set(line[dates])) + plain if timeline or len(numbers) < dates.sum() / 4 else 0
    if timeline is None:
        return 0
    if timeline.frequencies[0] == Frequency.ANNUAL:
        years = numbers.numbers
        moves = np.diff(years)
        # Tables often give a few early years and then every recent one.
        listed = len(moves) >= 5 and ((moves >= 1).all() or (moves <= -1).all())
        listed = listed and np.mean(np.isin(abs(moves), (1, 5, 10))) >= 0.8
        return numbers.distinct if listed or advance_evenly(years) else 0
    steps = np.diff(timeline.times)
    even = len(steps) >= FEWEST_VALUES and abs(steps).max() < 1.2 * abs(steps).min()
    return numbers.distinct if even else 0


def period_row(grid: Grid) -> int | None:
    """The row that lists the periods, if they run across the grid."""
    if grid.width < 3:
        return None
    has_number = (grid.kinds == Kind.NUMBER).any(axis=1)
    wide = np.count_nonzero((grid.kinds == Kind.NUMBER) | (grid.kinds == Kind.DATE), axis=1) >= 3
    across = grid.transpose()
    for row in map(int, np.flatnonzero(wide)[:_HEAD_ROWS]):
        periods = _periods_in(across.column(row, np.arange(grid.width)))
        periods = periods or _uneven_years(grid, row)
        if periods < 3 or not has_number[row + 1 :].any():
            continue
        below = np.arange(row + 1, min(grid.height, row + 5_000))
        down = max(
            _periods_in(grid.column(index, below))
            for index in range(min(grid.width, _LEADING_COLUMNS))
        )
        labelled = (grid.kinds[below] == Kind.TEXT).sum() >= len(below) / 2
        if down >= min(periods, FEWEST_VALUES) or (
            periods < FEWEST_VALUES <= len(below) and not labelled
        ):
            return None
        # Months or quarters may be written above their years.
        above = [cell for cell in grid[row - 1, -8:] if cell] if row else []
        return row - 1 if len(above) > 2 and all(map(part_of_year, above[-3:])) else row
    return None


def _uneven_years(grid: Grid, row: int) -> int:
    """How many years head the columns, if they are in order and the values below are no years."""
    columns = np.flatnonzero(grid.kinds[row] == Kind.NUMBER)
    named = (grid.kinds[max(row - 1, 0) : row, columns] == Kind.TEXT).all() and row > 0
    if named or len(columns) < 3 or row + 1 == grid.height:
        return 0
    years, below = (grid.transpose().column(each, columns).numbers for each in (row, row + 1))
    in_order = abs(np.sign(np.diff(years)).sum()) == len(years) - 1
    return len(years) * (in_order and are_whole(years, 1700, 2100) > are_whole(below, 1700, 2100))


def _under_numbered_header(grid: Grid) -> Grid | None:
    """The rows under V1, V2 and so on, if their values run on across rather than down."""
    numbers = grid.kinds == Kind.NUMBER
    top = int(numbers.any(axis=1).argmax())
    if grid.width <= FEWEST_VALUES or (grid.kinds[top:] == Kind.DATE).any():
        return None
    for header in range(max(top - 1, 0), top + 1):
        names = [re.fullmatch(r"(\D{0,8})(\d{1,6})", name) for name in grid[header]]
        counts = np.array([int(name[2]) if name else -9 for name in names])
        counted = (counts >= 0) & numbers[header + 1 :].any(axis=0)
        if counted.sum() >= FEWEST_VALUES and (np.diff(counts[counted]) == 1).all():
            break
    else:
        return None
    labels = (grid.kinds[header + 1 :] == Kind.TEXT).mean(axis=0) > 0.5
    sample = np.arange(header + 1, min(grid.height, header + 200))
    across, down = _moves(grid, sample, np.flatnonzero(counted))
    # Series of different lengths leave the last column with gaps that have values below them.
    ragged = (np.diff(numbers[header + 1 :, counted][:, -1].astype(int)) > 0).any()
    has_times = any(_periods_in(grid.column(index, sample)) for index in range(2))
    if has_times or any(words.means(words.YEAR, name) for name in grid[header, ~counted]):
        return None
    is_wide = counted.sum() > grid.height
    if labels.any() or (ragged and counted.all()):
        is_rows = across < (1.2 if ragged or is_wide else 0.7) * down
    else:
        is_rows = is_wide and (across < 0.7 * down or numbers[sample].any(axis=1).sum() == 1)
    return grid.take(slice(header + 1, None), counted | labels) if is_rows else None


def _lined_up(grid: Grid) -> Grid:
    """With each period above its values, though R and pandas leave out the corner cell."""
    kinds = grid.kinds
    if kinds[0, 0] in (Kind.NUMBER, Kind.DATE) and kinds[1, 0] == Kind.TEXT and not kinds[0, -1]:
        grid.copy_cells((0, np.arange(grid.width) - 1), 0)
    elif kinds[0, -1] == kinds[1, -1] == Kind.TEXT and Kind.TEXT not in kinds[:2, :2]:
        # Labels to the right of the values name them just as well.
        return grid.take(columns=np.argsort(kinds[0] != Kind.TEXT, kind="stable"))
    if grid.separator == " ":
        check_alignment(grid, np.flatnonzero((kinds >= Kind.NUMBER).sum(axis=1) > grid.width / 2))
    return grid


def _is_undated_rows(grid: Grid, notes: Notes) -> bool:
    if grid.width < 3:
        return False
    numbers = grid.kinds == Kind.NUMBER
    per_row = numbers.sum(axis=1)
    rows = np.flatnonzero(per_row)
    if not len(rows) or (grid.kinds == Kind.DATE).any(axis=1)[rows].any():
        return False
    if len(rows) == 1 and per_row.max() > 2 and not (grid.kinds[: rows[0], 1:] == Kind.TEXT).any():
        return True
    has_header = (grid.kinds[: rows[0], 1:] == Kind.TEXT).sum() >= per_row.max() - 1
    labelled = (grid.kinds[rows if grid[rows[0], 0] else rows[1:], 0] == Kind.TEXT).all()
    if per_row.max() < FEWEST_VALUES or per_row.max() <= len(rows):
        return False
    if labelled and (not has_header or len(rows) < FEWEST_VALUES):
        notes.add("layout_assumed", _READ_AS_ROWS)
        return True
    if len(rows) < FEWEST_VALUES and not has_header and not _periods_in(grid.column(0, rows)):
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
        grid.copy_cells((above, 0), (rows, 0))


def _side_by_side(grid: Grid) -> list[Grid]:
    """Part date-and-value pairs that each have their own dates."""
    dates = (grid.kinds == Kind.DATE).sum(axis=0)
    numbers = (grid.kinds == Kind.NUMBER).sum(axis=0)
    starts = np.flatnonzero((dates >= 3) & (dates > numbers)).tolist()
    if len(starts) < 2 or numbers[: starts[0]].any():
        return [grid]
    edges = [0, *starts[1:], grid.width]
    for start, (left, right) in zip(starts, pairwise(edges), strict=True):
        own = grid[grid.kinds[:, start] == Kind.DATE, start]
        if numbers[left:right].max() < 3 or len(set(own)) < 0.9 * len(own):
            return [grid]
    return [grid.take(columns=slice(left, right)) for left, right in pairwise(edges)]
