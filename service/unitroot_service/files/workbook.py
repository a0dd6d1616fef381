"""An xlsx workbook as one grid for each sheet that holds data."""

import datetime
import io

import numpy as np
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot_service.files.grid import Grid, check_size, tidy
from unitroot_service.files.models import FileOptions
from unitroot_service.files.notes import Notes, bad_option, quote, quote_some, unreadable
from unitroot_service.files.spellings import Kind

_MAX_SHEETS = 250


def read_workbook(
    source: io.BytesIO, options: FileOptions, max_cells: int, notes: Notes
) -> list[Grid]:
    try:
        with CalamineWorkbook.from_filelike(source) as book:
            names = book.sheet_names
            grids: list[Grid] = []
            for name in _wanted(book, options.sheet):
                grids.append(_grid(book, name, options.skip_lines or 0))
                # Counted again, because many names can lead to one stored sheet.
                check_size(grids[-1].height, grids[-1].width, max_cells, "A sheet")
                max_cells -= grids[-1].cells.size
    except (UnitRootError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # A panic in the library's Rust code is no `Exception`.
        raise unreadable("The workbook is damaged. Save it again as xlsx, or as CSV.") from None
    counts = [int(np.count_nonzero(grid.kinds == Kind.NUMBER)) for grid in grids]
    if not any(counts):
        raise unreadable(
            "No visible sheet holds numbers. If the cells are formulas, open and save the "
            "workbook so that their results are stored."
        )
    enough = min(MIN_LENGTH, max(counts))
    grids = [grid for grid, count in zip(grids, counts, strict=True) if count >= enough]
    read = {grid.sheet for grid in grids}
    if not options.sheet and (ignored := [name for name in names if name not in read]):
        notes.add(
            "sheets_ignored",
            f"Sheets that are hidden or hold no series were left out: {quote_some(ignored)}. "
            "Read one with `sheet`.",
        )
    return grids


def _wanted(book: CalamineWorkbook, sheet: str | None) -> list[str]:
    sheets = [item for item in book.sheets_metadata if item.typ == SheetTypeEnum.WorkSheet]
    if sheet is None:
        visible = [item.name for item in sheets if item.visible == SheetVisibleEnum.Visible]
        if len(visible) > _MAX_SHEETS:
            raise UnitRootError(
                "too_large",
                f"The workbook has {len(visible):,} sheets, and the limit is {_MAX_SHEETS}. "
                "Pick one with `sheet`.",
            )
        return visible
    names = [item.name for item in sheets]
    if found := [name for name in names if name.strip().casefold() == sheet.strip().casefold()]:
        return found[:1]
    raise bad_option("sheet", f"there is no sheet {quote(sheet)}, only {quote_some(names)}.")


def _grid(book: CalamineWorkbook, name: str, skip_rows: int) -> Grid:
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)[skip_rows:]
    shape = len(rows), len(rows[0]) if rows else 0
    size = shape[0] * shape[1]
    cells = np.fromiter((_text(cell) for row in rows for cell in row), object, size)
    stored = np.fromiter((type(cell) in (int, float) for row in rows for cell in row), bool, size)
    numbers = np.arange(len(rows)) + skip_rows + 1
    return Grid.of(cells.reshape(shape), numbers, stored=stored.reshape(shape), sheet=name)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return tidy(str(cell).replace("\n", " "))
