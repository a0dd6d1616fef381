"""Telling a file's format from its first bytes, and unpacking it within a limit."""

import gzip
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zlib
from dataclasses import replace
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

import numpy as np

from unitroot.data.readers.cells import binary
from unitroot.data.readers.cells.binary.task import Task
from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.delimited import read_text, read_typed
from unitroot.data.readers.cells.documents import is_json, json_tables
from unitroot.data.readers.cells.encoding import as_utf8
from unitroot.data.readers.cells.grid import Grid
from unitroot.data.readers.cells.markup.kinds import markup_kind, read_markup
from unitroot.data.readers.cells.monash import is_tsf, read_tsf
from unitroot.data.readers.cells.typed import Sheet
from unitroot.data.readers.models import FEWEST_VALUES, FileOptions
from unitroot.data.readers.notes import (
    MAX_SHEETS,
    Notes,
    bad_option,
    quote,
    quote_some,
    too_large,
    unreadable,
)
from unitroot.data.readers.spellings import Kind
from unitroot.errors import UnitRootError

_MAX_MEMBERS = 10_000
_SIGNATURES = {
    "xls": rb"\xd0\xcf\x11\xe0",
    "parquet": rb"PAR1[\0-\x1f]",
    "stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0",
}
_WORKBOOKS = {"xl/workbook.xml": "xlsx", "content.xml": "ods"}
_WITH_SHEETS = ("xlsx", "xls", "ods", "xml", "html")
_NO_TABLE = r"/$|(^|/)(\.|__macosx|read_?me|licen[cs]e)|metadata|\.(pdf|md|html?|docx?)$"


def read_grids(data: bytes, options: FileOptions, budget: Budget, notes: Notes) -> list[Grid]:
    try:
        data, kind, size, options = _unpack(data, options, budget.max_bytes, notes)
    except UnitRootError:
        raise
    except (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise unreadable("The archive or workbook is damaged, cut short or locked.") from None
    if kind is None:
        data = as_utf8(data, options.encoding, notes)
    if options.sheet and (kind or markup_kind(data)) not in _WITH_SHEETS:
        raise bad_option("sheet", "the file is not a workbook. Leave it out.")
    if kind:
        task = Task(kind, options.sheet, size, budget.max_bytes, budget.max_cells, MAX_SHEETS)
        return _sheets(*_converted(data, task), kind, options, budget, notes)
    if not data or data.isspace():
        raise unreadable("The file is empty. Send its contents, as with curl --data-binary @FILE.")
    if kind := markup_kind(data):
        return _sheets(
            *read_markup(data, kind, options.sheet, budget, notes), kind, options, budget, notes
        )
    if is_tsf(data):
        return _sheets([], [read_tsf(data, budget, notes)], "tsf", options, budget, notes)
    if is_json(data):
        return [read_typed(each, 0, budget) for each in json_tables(data, budget, notes)]
    return [read_text(data, options, budget)]


def _unpack(
    data: bytes, options: FileOptions, limit: int, notes: Notes
) -> tuple[bytes, str | None, int, FileOptions]:
    """The file inside any archives, its format unless it is text, its size, and options left."""
    excess = too_large(f"The file unpacks to more than the limit of {limit:,} bytes.")
    for _ in range(3):
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
            if len(data) > limit:
                raise excess
        elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            archive = ZipFile(io.BytesIO(data))
            members = archive.infolist()
            size = sum(member.file_size for member in members)
            if len(members) > _MAX_MEMBERS or size > limit:
                raise excess
            # Python unpacks the other methods without heeding a size.
            if any(each.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for each in members):
                raise unreadable("The archive is not compressed by deflate. Zip it the usual way.")
            for name in archive.namelist():
                if kind := _WORKBOOKS.get(name.replace("\\", "/").lower()):
                    return data, kind, size, options
            member = archive.getinfo(_only_table(archive.namelist(), options.sheet, notes))
            # Piece by piece, since one read would hold it twice.
            shutil.copyfileobj(archive.open(member), unpacked := io.BytesIO())
            data = unpacked.getvalue()
            if options.sheet == member.filename:
                options = options.model_copy(update={"sheet": None})
        else:
            kinds = (kind for kind, start in _SIGNATURES.items() if re.match(start, data))
            return data, next(kinds, None), len(data), options
    raise unreadable("The file is an archive within archives. Unpack it and send one table.")


def _only_table(names: list[str], wanted: str | None, notes: Notes) -> str:
    if wanted in names:
        return wanted
    tables = [name for name in names if not re.search(_NO_TABLE, name.lower())] or names
    if len(tables) != 1:
        raise unreadable(
            f"The file is an archive of {quote_some(tables) or 'nothing'}, not of one table. "
            "Name the file to read with `sheet`."
        )
    if len(names) > 1:
        notes.add("sheets_ignored", f"Of the archive's files, only {quote(tables[0])} was read.")
    return tables[0]


def _converted(data: bytes, task: Task) -> tuple[list[str], list[Sheet]]:
    """Libraries trust the sizes that a file claims and cannot be stopped, so they run apart."""
    threads = {"OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", binary.__name__, json.dumps(task)],
            input=data,
            capture_output=True,
            timeout=5 * task.seconds,
            env={**os.environ, **threads, "PYTHONPATH": os.pathsep.join(sys.path)},
        )
    except subprocess.TimeoutExpired:
        done = None
    if done is None or done.returncode:
        raise too_large(
            f"The {task.kind} file needs more memory or time than a limit of {task.max_bytes:,} "
            "bytes allows. It may be damaged, or have stray cells far from its data."
        )
    book = json.loads(done.stdout)
    if "error" in book:
        code, detail = book["error"]
        raise unreadable(detail) if code == "unreadable" else too_large(detail)
    return book["names"], [Sheet(*each) for each in book["sheets"]]


def _sheets(
    names: list[str],
    sheets: list[Sheet],
    kind: str,
    options: FileOptions,
    budget: Budget,
    notes: Notes,
) -> list[Grid]:
    if options.sheet and not sheets:
        only = quote_some(names)
        raise bad_option("sheet", f"there is no sheet {quote(options.sheet)}, only {only}.")
    grids = [
        replace(
            read_typed(sheet.text, options.skip_lines or 0, budget),
            sheet=sheet.name,
            hides_errors=kind == "xls",
            counts_from_1904=sheet.counts_from_1904,
            roles=tuple(sheet.roles),
        )
        for sheet in sheets
    ]
    counts = [int(np.count_nonzero(grid.kinds == Kind.NUMBER)) for grid in grids]
    if not any(counts) and kind == "html":
        raise unreadable("No table of the HTML holds numbers. It may be an error page. Send CSV.")
    if not any(counts) and (names or not grids):
        raise unreadable(
            "No visible sheet holds numbers. If the cells are formulas, open and save the "
            "workbook so that their results are stored."
        )
    enough = min(FEWEST_VALUES, max(counts))
    grids = [grid for grid, count in zip(grids, counts, strict=True) if count >= enough]
    read = {grid.sheet for grid in grids}
    if not options.sheet and (ignored := [name for name in names if name not in read]):
        notes.add(
            "sheets_ignored",
            f"Sheets that are hidden or hold no series were left out: {quote_some(ignored)}. "
            "Read one with `sheet`.",
        )
    return grids
