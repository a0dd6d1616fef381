"""Reading a file."""

import os
from pathlib import Path
from typing import IO

from unitroot.data.readers.models import (
    BadNumbers,
    DateOrder,
    DecimalMark,
    DuplicateDates,
    FileLayout,
    FileOptions,
    Separator,
)
from unitroot.data.readers.pipeline import MAX_UNPACKED_BYTES, parse_file
from unitroot.results.files import FileContents


def read(
    path: str | os.PathLike[str] | IO[bytes],
    *,
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: Separator | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    layout: FileLayout | None = None,
    skip_lines: int | None = None,
    date_column: str | None = None,
    id_column: str | None = None,
    missing_mark: str | None = None,
    bad_numbers: BadNumbers = "refuse",
    duplicates: DuplicateDates = "refuse",
    max_unpacked_bytes: int = MAX_UNPACKED_BYTES,
) -> FileContents:
    """Read every series in a file, oldest value first.

    The file may be delimited or fixed-width text, a workbook (xlsx, xls, ods), JSON, Parquet
    or Stata, gzipped or zipped. Whatever is left out below is worked out from the file.

    Parameters
    ----------
    path : str, path or binary file
        The file. Its contents tell the format, not its name.
    column : str, optional
        Read only this series: its id, or one part of an id such as ``north / sales``.
    sheet : str, optional
        Read only this sheet of a workbook, or this file of a zip archive.
    encoding : str, optional
        The text encoding, such as ``cp1250`` or ``shift_jis``.
    separator : {"comma", "semicolon", "tab", "pipe", "space", "none"}, optional
        What separates the fields of a line; ``none`` for one value a line.
    decimal : {"point", "comma"}, optional
        The decimal mark. The other of the two then groups thousands.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in dates such as 01/02/2024.
    layout : {"columns", "rows", "calendar"}, optional
        Series run down columns or along rows; a calendar has a row for each year.
    skip_lines : int, optional
        How many lines, or rows of a sheet, to pass over at the top.
    date_column : str, optional
        The column that holds the dates; ``none`` takes the rows in file order, undated.
    id_column : str, optional
        The column that says which series a row belongs to; ``none`` if there is no such column.
    missing_mark : str, optional
        One more spelling of a missing value, such as ``-999``. Given this, no code is guessed.
    bad_numbers : {"refuse", "missing"}
        Whether a cell such as ``<0.5`` refuses its column or is a missing value.
    duplicates : {"refuse", "first", "last", "keep"}
        What to do where one date has different values.
    max_unpacked_bytes : int
        The most that the file may unpack to. It may span one cell for each 16 of these bytes.

    Returns
    -------
    FileContents
        ``series``, each with its ``id``, ``values`` and ``dates``, and ``warnings`` of everything
        that was left out, reordered or assumed. ``to_frame()`` gives a pandas frame.

    Raises
    ------
    UnitRootError
        ``unreadable_file``, ``too_large``, or ``ambiguous_file``, which names the option that
        settles it. Parquet and Stata need the extras ``unitroot[parquet]`` and ``unitroot[stata]``.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> (unemployment,) = unitroot.read("us_macro.csv", column="unemp").series
    >>> unitroot.adf(unemployment.values, dates=unemployment.dates)
    """
    options = FileOptions.parse(
        {
            "column": column,
            "sheet": sheet,
            "encoding": encoding,
            "separator": separator,
            "decimal": decimal,
            "date_order": date_order,
            "layout": layout,
            "skip_lines": skip_lines,
            "date_column": date_column,
            "id_column": id_column,
            "missing_mark": missing_mark,
            "bad_numbers": bad_numbers,
            "duplicates": duplicates,
        }
    )
    parsed = parse_file(_contents(path), options, max_unpacked_bytes=max_unpacked_bytes)
    return FileContents.model_construct(series=parsed.series, warnings=parsed.warnings)


def _contents(path: str | os.PathLike[str] | IO[bytes]) -> bytes:
    data = Path(path).read_bytes() if isinstance(path, str | os.PathLike) else path.read()
    if isinstance(data, str):
        raise TypeError('Open the file in binary mode ("rb"), or pass its path.')
    return data
