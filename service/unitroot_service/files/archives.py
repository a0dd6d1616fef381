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
_TAG = rb"<(?:[\w.-]{1,40}:)?"
_ATTRIBUTES = rb"""(?:[^<>"']|"[^"<]*"|'[^'<]*')*+"""
# A row tag, or a cell tag that is not self-closing: a cell with only a style takes no room.
_ROW_OR_CELL = re.compile(_TAG + rb"(row|c)(?=[\s>/])(" + _ATTRIBUTES + rb")>")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([^"']*)""")
_ADDRESS = re.compile(rb"([A-Za-z]{0,7})([0-9]{1,10})")
_SHARED_STRING = re.compile(_TAG + rb"si[\s>/]")
_SHARED_USE = re.compile(rb"""\st\s*=\s*["']s["'][^<]*+<[^<>]*+>\s*+([0-9]{1,10})""")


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
                height, width = _extent(xml)
                check_size(height, width, max_cells, "A sheet")
                max_cells -= height * width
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
                parts[member.filename] = stream.read(member.file_size)
    return parts


def _extent(xml: bytes) -> tuple[int, int]:
    """The rows and columns that a sheet's values span, counted from A1."""
    row = column = height = width = 0
    for found in _ROW_OR_CELL.finditer(xml):
        tag, attributes = found.groups()
        references = _REFERENCE.findall(attributes)
        address = _ADDRESS.fullmatch(references[0]) if len(references) == 1 else None
        if references and not address:
            raise unreadable("A sheet has a damaged cell address. Save the workbook again as xlsx.")
        if tag == b"row":
            row, column = int(address[2]) if address else row + 1, 0
            continue
        cell_row, column = (int(address[2]), 0) if address else (row, column + 1)
        for letter in address[1] if address else b"":
            column = column * 26 + (letter & 31)
        if not attributes.endswith(b"/"):
            height, width = max(height, cell_row), max(width, column)
    return height, width


def _check_shared_strings(parts: dict[str, bytes], limit: int) -> None:
    """A long text is stored once but unpacked into every cell that uses it."""
    for name, strings in parts.items():
        if not name.lower().endswith("sharedstrings.xml"):
            continue
        sizes = [len(item) for item in _SHARED_STRING.split(strings)[1:]]
        uses = Counter(int(use[1]) for xml in parts.values() for use in _SHARED_USE.finditer(xml))
        if sum(sizes[index] * times for index, times in uses.items() if index < len(sizes)) > limit:
            raise _too_large(limit)
