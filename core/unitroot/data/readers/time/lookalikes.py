"""Cells that may be dates or names, as H28.4, Q104 and `2024 forecast` may. Those around decide."""

import re
from dataclasses import replace

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Column, Grid
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.notes import Notes
from unitroot.data.readers.spellings import ERA_DATE, NINES, Kind, any_date_spelling, without_flag
from unitroot.data.readers.time.dates import read_dates
from unitroot.data.readers.time.numeric import are_years
from unitroot.data.readers.time.timeline import Frequency
from unitroot.errors import UnitRootError

_SAMPLE_CELLS = 50_000


def with_lookalikes_settled(grid: Grid) -> Grid:
    return _with_marked_dates(_with_era_dates(_without_false_periods(grid)))


def _with_marked_dates(grid: Grid) -> Grid:
    """A period with a remark is one if it heads numbers, in a line of mostly plain periods."""
    marked = np.array([_is_marked_period(shape) for shape in grid.shapes.texts])
    if not (marked := marked & (grid.shapes.kinds == Kind.TEXT)).any():
        return grid
    cells, numbers = marked[grid.ids] & (grid.kinds == Kind.TEXT), grid.kinds == Kind.NUMBER
    plain = (np.array(grid.shapes.texts, object) == "9999")[grid.ids] | (grid.kinds == Kind.DATE)
    kinds = grid.kinds.copy(order="K")
    for along, across in ((0, 1), (1, 0)):
        are_few = cells.sum(along, keepdims=True) < plain.sum(along, keepdims=True)
        kinds[cells & are_few & numbers.any(across, keepdims=True)] = Kind.DATE
    return replace(grid, kinds=kinds)


def _is_marked_period(shape: str) -> bool:
    if "99" not in shape or (period := without_flag(shape)) == shape:
        return False
    return any_date_spelling(period) is not None


def _without_false_periods(grid: Grid) -> Grid:
    """Q104 and S12024 are a quarter and a half-year if the others of their shape are too, and do
    not all start alike, as the codes Q104 to Q110 do."""
    for shape, text in enumerate(grid.shapes.texts):
        if grid.shapes.kinds[shape] == Kind.DATE and re.fullmatch(r"[A-Za-z]9+", text):
            cells = (grid.ids == shape) & (grid.kinds == Kind.DATE)
            rows, columns = np.nonzero(cells)
            if len(rows) and not _are_periods(Column(grid, rows, columns, "")):
                grid = replace(grid, kinds=np.where(cells, np.uint8(Kind.TEXT), grid.kinds))
    return grid


def _are_periods(cells: Column) -> bool:
    try:
        timeline = read_dates(cells, None, Notes()).distinct()
    except UnitRootError:
        return False
    if timeline.frequencies[0] == Frequency.ANNUAL:
        return True
    years, months = np.divmod(timeline.elapsed("M"), 12)
    is_named = any(map(words.names_time, _above(cells.grid, cells.rows[0], cells.columns[0])))
    return are_years(years + 1970.0) and (is_named or len(years) < 2 or bool(np.ptp(months)))


def _above(grid: Grid, row: int, column: int) -> list[str]:
    return list(grid[max(row - 5, 0) : row, column])


def _with_era_dates(grid: Grid) -> Grid:
    """H28.4 or S1.2 could be any code, so such cells are dates only if they move as dates do."""
    fits = np.array([bool(ERA_DATE.fullmatch(shape)) for shape in grid.shapes.texts])
    if not fits.any():
        return grid
    cells = fits[grid.ids] & (grid.kinds == Kind.TEXT)
    if 2 * np.count_nonzero(grid.kinds == Kind.DATE) > np.count_nonzero(cells):
        return grid
    rows, columns = (each[:_SAMPLE_CELLS] for each in np.nonzero(cells))
    if not len(rows):
        return grid
    texts = set(grid[rows, columns])
    above = _above(grid, rows[0], columns[0])
    is_named = any(words.means(words.YEAR, name) or re.search("[年暦]", name) for name in above)
    if not _move_as_dates(texts, is_named=is_named):
        return grid
    return replace(grid, kinds=np.where(cells, np.uint8(Kind.DATE), grid.kinds))


def _move_as_dates(texts: set[str], *, is_named: bool) -> bool:
    """Under a name for years; or else whole dates, or months or years in even steps."""
    months, eras, sizes = set(), set(), []
    for text in texts:
        found = ERA_DATE.fullmatch(text.translate(NINES))
        parts = [int(each) for each in re.findall("[0-9]+", text.replace("元", "1"))]
        if not found or not all(
            1 <= n <= most for n, most in zip(parts, (64, 12, 31), strict=False)
        ):
            return False
        months.add((words.ERAS[found["era"]] + parts[0]) * 12 + sum(parts[1:2]))
        eras.add(words.ERAS[found["era"]])
        sizes.append(len(parts))
    size = int(np.median(sizes))
    if is_named or len(texts) < FEWEST_VALUES:
        return is_named
    steps = np.diff(sorted(months))
    if size == 1:  # H1 to H24 are likelier hours, unless they run on into another era.
        return len(eras) > 1 and min(eras) >= words.ERAS["S"] and bool((steps == 12).all())
    return not len(steps) or bool(np.mean(steps == np.median(steps)) >= 0.9)
