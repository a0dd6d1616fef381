"""Years counted from the start of a Japanese era, as in 平成28年4月 and H28.4."""

import re
from dataclasses import replace

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Grid
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.spellings import LETTERED_ERA, NINES, Kind

_SAMPLE_CELLS = 50_000


def with_era_dates(grid: Grid) -> Grid:
    """H28.4 or S1.2 could be any code, so such cells are dates only if they move as dates do."""
    fits = np.array([bool(LETTERED_ERA.fullmatch(shape)) for shape in grid.shapes.texts])
    if not fits.any():
        return grid
    cells = fits[grid.ids] & (grid.kinds == Kind.TEXT)
    if 2 * np.count_nonzero(grid.kinds == Kind.DATE) > np.count_nonzero(cells):
        return grid
    rows, columns = (each[:_SAMPLE_CELLS] for each in np.nonzero(cells))
    if not len(rows):
        return grid
    texts = set(grid[rows, columns])
    above = grid[: rows[0], columns[0]][-5:]
    is_named = any(words.means(words.YEAR, name) or re.search("[年暦]", name) for name in above)
    if not _move_as_dates(texts, is_named=is_named):
        return grid
    return replace(grid, kinds=np.where(cells, np.uint8(Kind.DATE), grid.kinds))


def _move_as_dates(texts: set[str], *, is_named: bool) -> bool:
    """Under a name for years; or else whole dates, or months or years in even steps."""
    months, eras, sizes = set(), set(), []
    for text in texts:
        found = LETTERED_ERA.fullmatch(text.translate(NINES))
        parts = [int(each) for each in re.findall("[0-9]+", text.replace("元", "1"))]
        if not found or not all(
            1 <= n <= most for n, most in zip(parts, (64, 12, 31), strict=False)
        ):
            return False
        months.add((words.ERAS[found["era"]] + parts[0]) * 12 + sum(parts[1:2]))
        eras.add(found["era"])
        sizes.append(len(parts))
    size = int(np.median(sizes))
    if is_named or len(texts) < FEWEST_VALUES:
        return is_named
    steps = np.diff(sorted(months))
    if size == 1:  # H1 to H24 are likelier hours, unless they run on into another era.
        return len(eras) > 1 and eras <= set("SHR") and bool((steps == 12).all())
    return not len(steps) or bool(np.mean(steps == np.median(steps)) >= 0.9)
