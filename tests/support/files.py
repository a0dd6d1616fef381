"""Short ways to write a file and read it back."""

import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest

from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.parsed import ParsedFile
from unitroot.data.readers.pipeline import parse_file
from unitroot.errors import UnitRootError

DATA = Path(__file__).parents[1] / "data"
EXPECTED = json.loads((DATA / "files" / "expected.json").read_text())
LIMIT = 256 * 2**20


def read(content: str | bytes, limit: int = LIMIT, **options: object) -> ParsedFile:
    data = content.encode() if isinstance(content, str) else content
    return parse_file(data, FileOptions.parse(options), max_unpacked_bytes=limit)


def values_of(content: str | bytes, **options: object) -> dict[str, list[float | None]]:
    return {series.id: series.values for series in read(content, **options).series}


def warnings_of(content: str | bytes, **options: object) -> dict[str, str]:
    return {warning.code: warning.message for warning in read(content, **options).warnings}


def refusal(content: str | bytes, code: str, **options: object) -> str:
    with pytest.raises(UnitRootError) as caught:
        read(content, **options)
    assert caught.value.code == code, caught.value.detail
    return caught.value.detail


def workbook(**sheets: list[list[object]]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book: openpyxl.Workbook) -> bytes:
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def zipped(parts: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def edited(data: bytes, edits: dict[str, tuple[bytes, bytes]]) -> bytes:
    """A workbook with text replaced in its parts; a part that is new starts empty."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for name, (old, new) in edits.items():
        assert old in parts.get(name, b"")
        parts[name] = parts.get(name, b"").replace(old, new, 1)
    return zipped(parts)
