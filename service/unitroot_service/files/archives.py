"""Unpacking compressed files within a limit, before anything else sees their contents."""

import gzip
import io
import re
import zipfile
import zlib
from collections import Counter

from unitroot.errors import UnitRootError
from unitroot_service.files.grid import check_size
from unitroot_service.files.notes import quote_some, unreadable

_MAX_MEMBERS = 10_000
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_PREFIX = rb"(?:[^\s<>:/]*+:)?"
# The attributes and the closing bracket are absent if the tag is malformed.
_ROW_OR_CELL = re.compile(
    rb"<(/?)" + _PREFIX + rb"""(row|c)(?=[\s>/])((?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*+>)?"""
)
_ASIDE = re.compile(rb"<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)|<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([^"']*)""")
_ADDRESS = re.compile(rb"([A-Za-z]{0,7})([0-9]{1,10})")
_SHARED_STRING = re.compile(b"<" + _PREFIX + rb"si[\s>/]")
_SHARED_USE = re.compile(rb"""\st\s*=\s*["']s["'](?:[^<]*+<(?:\w+:)?v>([0-9]{1,10})<)?""")


def _too_large(limit: int) -> UnitRootError:
    return UnitRootError(
        "too_large",
        f"The file unpacks to more than the limit of {limit:,} bytes. "
        "Keep only the data to be tested, or send it as CSV.",
    )


def gunzip(data: bytes, limit: int) -> bytes:
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except _DAMAGE:
        raise unreadable("The gzip file is damaged or cut short. Download it again.") from None
    if len(unpacked) > limit:
        raise _too_large(limit)
    return unpacked


def checked_workbook(data: bytes, limit: int, max_cells: int) -> io.BytesIO:
    """A copy of the workbook that is safe to open.

    The workbook library trusts sizes and addresses, and cannot be stopped once it has begun.
    It gets only the bytes that were measured here, so a false size in the archive gains nothing.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = _xml_parts(archive, limit)
    except UnitRootError:
        raise
    except _DAMAGE:
        raise unreadable("The workbook is damaged or cut short. Save it again as xlsx.") from None
    _check_shared_strings(parts, limit)
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as repacked:
        while parts:
            name, xml = parts.popitem()
            if b"sheetData" in xml:
                max_cells -= _measure_sheet(xml, max_cells)
            # Memory is set aside for as many strings as this claims.
            repacked.writestr(name, xml.replace(b"uniqueCount", b"uniqueTally"))
    copy.seek(0)
    return copy


def _xml_parts(archive: zipfile.ZipFile, limit: int) -> dict[str, bytes]:
    members = archive.infolist()
    if len(members) > _MAX_MEMBERS or sum(member.file_size for member in members) > limit:
        raise _too_large(limit)
    if "xl/workbook.xml" not in (name.replace("\\", "/").lower() for name in archive.namelist()):
        raise unreadable(
            f"The file is an archive of {quote_some(archive.namelist(), 3) or 'nothing'}, not an "
            "xlsx workbook. Unpack it and send one table, or save it as xlsx or CSV."
        )
    parts = {}
    for member in members:
        name = member.filename.lower()
        if name.endswith((".xml", ".rels")) and name != "content.xml":
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(member) as stream:
                parts[member.filename] = _without_asides(stream.read(member.file_size))
    return parts


def _without_asides(xml: bytes) -> bytes:
    """Without comments and the like, whose contents could pass for tags."""
    return _ASIDE.sub(
        lambda aside: (aside[1] or b"").replace(b"&", b"&amp;").replace(b"<", b"&lt;"), xml
    )


def _measure_sheet(xml: bytes, max_cells: int) -> int:
    """The number of cells that a sheet's values span, counted from A1."""
    row, column, height, width = 1, 0, 0, 0
    for found in _ROW_OR_CELL.finditer(xml):
        closing, tag, rest = found.groups()
        if closing:
            row, column = (row + 1, 0) if tag == b"row" else (row, column)
            continue
        references = _REFERENCE.findall(rest or b"")
        address = _ADDRESS.fullmatch(references[0]) if len(references) == 1 else None
        if rest is None or (references and not address):
            raise unreadable("A sheet has a damaged row or cell. Save the workbook again as xlsx.")
        is_empty = rest.endswith(b"/>")
        if tag == b"row":
            row = (int(address[2]) if address else row) + is_empty
            continue
        cell_row, column = (int(address[2]), 0) if address else (row, column + 1)
        for letter in address[1] if address else b"":
            column = column * 26 + (letter & 31)
        # A cell with only a style takes no room.
        if not is_empty and (cell_row > height or column > width):
            height, width = max(height, cell_row), max(width, column)
            check_size(height, width, max_cells, "A sheet")
    return height * width


def _check_shared_strings(parts: dict[str, bytes], limit: int) -> None:
    """A long text is stored once but unpacked into every cell that uses it."""
    for name, strings in parts.items():
        if not name.lower().endswith("sharedstrings.xml"):
            continue
        sizes = [len(item) for item in _SHARED_STRING.split(strings)[1:]]
        uses = Counter(use[1] for xml in parts.values() for use in _SHARED_USE.finditer(xml))
        longest = max(sizes, default=0)
        total = sum(
            times * (sizes[int(index)] if index and int(index) < len(sizes) else longest)
            for index, times in uses.items()
        )
        if total > limit:
            raise _too_large(limit)
