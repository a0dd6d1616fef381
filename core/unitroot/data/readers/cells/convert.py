"""A script that turns a binary file into text, under a cap on memory and time.

It imports nothing of ours, so that it starts quickly. It takes a `Task` as its argument and the
file on standard input, and prints JSON.
"""

import contextlib
import datetime
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterable
from typing import Any, NamedTuple

SEPARATOR, _STORED = "\x1f", "\x01"
_MAX_SHEETS = 250
# The workbook library gives an error as an empty cell or a zero, so it is shown one as text.
_ERROR_CELLS = {
    rb"""\st=["']e["'](?=[^<>]*>)""": b' t="str"',
    rb'<table:table-cell( table:number-columns-repeated="\d+")?[^<>]*:value-type="error"[^<>/]*': (
        rb'<table:table-cell\1 office:value-type="string" office:string-value="#N/A"'
    ),
}


class Task(NamedTuple):
    kind: str
    sheet: str | None
    size: int
    max_bytes: int
    max_cells: int

    @property
    def seconds(self) -> int:
        return 10 + self.max_bytes // 2**22

    @property
    def memory(self) -> int:
        return 768 * 2**20 + min(20 * self.size, 8 * self.max_bytes)


def as_text(rows: Iterable[Iterable[object]]) -> str:
    return "\n".join(SEPARATOR.join(map(_cell, row)) for row in rows)


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _STORED + repr(value).removesuffix(".0")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return "NA" if value is None else str(value).replace("\n", " ").replace(SEPARATOR, " ")


def _within(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise OverflowError(f"The file holds {amount:,} {unit}, over the limit of {limit:,}.")


def _repacked(data: bytes) -> bytes:
    """Only as many bytes as the archive declared, so that a false size gains nothing."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(copy := io.BytesIO(), "w") as new,
    ):
        for member in old.infolist():
            part = old.open(member).read(member.file_size)
            if member.filename.lower().endswith(".xml"):
                for error, text in _ERROR_CELLS.items():
                    part = re.sub(error, text, part)
                # Memory is set aside for as many strings as this claims.
                part = part.replace(b"uniqueCount=", b"uniqueTally=")
            new.writestr(member.filename, part)
    return copy.getvalue()


def _workbook(data: bytes, task: Task) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    source = io.BytesIO(data if task.kind == "xls" else _repacked(data))
    book = CalamineWorkbook.from_filelike(source)
    listed = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    wanted = [each.name for each in listed if each.visible == SheetVisibleEnum.Visible]
    if task.sheet:
        folded = task.sheet.strip().casefold()
        wanted = [each.name for each in listed if each.name.strip().casefold() == folded][:1]
    _within(len(wanted), _MAX_SHEETS, "visible sheets (pick one with `sheet`)")
    sheets, cells, letters = [], 0, 0
    for name in wanted:
        sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        _within(cells := cells + (last_row + 1) * (last_column + 1), task.max_cells, "cells")
        sheets.append((name, as_text(sheet.to_python(skip_empty_area=False))))
        _within(letters := letters + len(sheets[-1][1]), task.max_bytes, "bytes of text")
    return {"names": book.sheet_names, "sheets": sheets}


def _frame(data: bytes, task: Task) -> dict[str, Any]:
    import pandas as pd

    if task.kind == "stata":
        frame = pd.read_stata(io.BytesIO(data))
    else:
        from pyarrow.parquet import ParquetFile

        file = ParquetFile(io.BytesIO(data))
        groups = [file.metadata.row_group(index) for index in range(file.num_row_groups)]
        _within(file.metadata.num_rows * file.metadata.num_columns, task.max_cells, "cells")
        _within(sum(group.total_byte_size for group in groups), task.max_bytes, "bytes")
        frame = pd.read_parquet(io.BytesIO(data), use_threads=False)
    _within(frame.size, task.max_cells, "cells")
    if not isinstance(frame.index, pd.RangeIndex) or frame.index.name:
        frame = frame.reset_index(names=[name or "" for name in frame.index.names])
    columns = []
    for name, column in frame.items():
        # Single precision goes by way of text, or 0.1 would become 0.10000000149.
        cells = column.astype(str).astype(float) if column.dtype == "float32" else column
        parts = [str(part) for part in name if part] if isinstance(name, tuple) else [str(name)]
        columns.append([" / ".join(parts), *cells.astype(object).where(cells.notna(), None)])
    text = as_text(zip(*columns, strict=True))
    _within(len(text), task.max_bytes, "bytes of text")
    return {"names": [], "sheets": [("", text)]}


def _answer(task: Task) -> dict[str, Any]:
    try:
        read = _frame if task.kind in ("parquet", "stata") else _workbook
        return read(sys.stdin.buffer.read(), task)
    except ModuleNotFoundError:
        detail = f"Reading this file needs an extra: pip install 'unitroot[{task.kind}]'."
    except OverflowError as excess:
        return {"error": ("too_large", str(excess))}
    except MemoryError:
        raise
    except BaseException as error:  # A panic in Rust code is no `Exception`.
        if "limit exceeded" in str(error):
            return {"error": ("too_large", f"A sheet spans over {task.max_cells:,} cells.")}
        detail = f"The {task.kind} file is damaged or has a password. Save it again, or as CSV."
    return {"error": ("unreadable", detail)}


if __name__ == "__main__":
    given = Task(*json.loads(sys.argv[1]))
    for which, cap in {"CORE": 0, "CPU": given.seconds, "DATA": given.memory}.items():
        # Windows has no such limits, and one that is already lower cannot be raised.
        with contextlib.suppress(ImportError, ValueError):
            import resource

            resource.setrlimit(getattr(resource, f"RLIMIT_{which}"), (cap, cap))
    print(json.dumps(_answer(given)))
