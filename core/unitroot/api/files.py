"""Reading a file."""

import os
from pathlib import Path
from typing import IO, Any

from unitroot.data.readers.models import (
    FileOptions,
)
from unitroot.data.readers.pipeline import MAX_UNPACKED_BYTES, parse_file
from unitroot.results.files import FileContents


def read(
    path: str | os.PathLike[str] | IO[bytes],
    *,
    max_unpacked_bytes: int = MAX_UNPACKED_BYTES,
    **options: Any,
) -> FileContents:
    """Read every series in a file, oldest value first.

    The file may be delimited or fixed-width text, a workbook (xlsx, xls, ods or Excel's XML),
    HTML, JSON, Parquet, Stata, gretl's .gdt or Monash's .tsf, gzipped or zipped. Whatever is left
    out below is worked out from the file.

    Parameters
    ----------
    path : str, path or binary file
        The file. Its contents tell the format, not its name.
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
    reading = FileOptions.parse(options)
    parsed = parse_file(_contents(path), reading, max_unpacked_bytes=max_unpacked_bytes)
    return FileContents.model_construct(series=parsed.series, warnings=parsed.warnings)


def _contents(path: str | os.PathLike[str] | IO[bytes]) -> bytes:
    data = Path(path).read_bytes() if isinstance(path, str | os.PathLike) else path.read()
    if isinstance(data, str):
        raise TypeError('Open the file in binary mode ("rb"), or pass its path.')
    return data
