"""The sheets of an xlsx, xls or ods file."""

import io
import re
import struct
import zipfile

from unitroot.data.readers.cells.binary.extents import check_ods, oversized_parts
from unitroot.data.readers.cells.binary.task import Task, within
from unitroot.data.readers.cells.typed import Sheet, as_text

# The workbook library gives an error as an empty cell or a zero, so it is shown one as text.
_ERROR_CELLS = {
    rb"""\st=["']e["'](?=[^<>]*>)""": b' t="str"',
    rb'<table:table-cell( table:number-columns-repeated="\d+")?[^<>]*:value-type="error"[^<>/]*': (
        rb'<table:table-cell\1 office:value-type="string" office:string-value="#N/A"'
    ),
}
# In place of a sheet that is too large. The library refuses it at once, but only if it is read.
_WIDEST_SHEET = (
    b'<worksheet><sheetData><row r="1"><c r="A1"><v>0</v></c></row>'
    b'<row r="1048576"><c r="XFD1048576"><v>0</v></c></row></sheetData></worksheet>'
)
_SAYS_1904 = {
    "xl/workbook.xml": rb"""date1904\s*=\s*["'](?:1|true)""",
    "content.xml": rb"""null-date [^<>]{0,99}date-value=["']1904""",
}
_XLS_START, _XLS_DATE_MODE, _XLS_END = rb"\x09\x08[\x08\x10]\0\0[\x05\x06]\x05\0", 0x22, 0x0A


def read_workbook(data: bytes, task: Task) -> tuple[list[str], list[Sheet]]:
    """The names of all the sheets, and those that are to be read."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    data, from_1904 = (data, _xls_says_1904(data)) if task.kind == "xls" else _repacked(data, task)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    listed = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    wanted = [each.name for each in listed if each.visible == SheetVisibleEnum.Visible]
    if task.sheet:
        folded = task.sheet.strip().casefold()
        wanted = [each.name for each in listed if each.name.strip().casefold() == folded][:1]
    within(len(wanted), task.max_sheets, "visible sheets (pick one with `sheet`)")
    cells, letters, sheets = 0, 0, []
    for name in wanted:
        sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        task.check_cells(cells := cells + (last_row + 1) * (last_column + 1))
        text = as_text(sheet.to_python(skip_empty_area=False))
        task.check_text(letters := letters + len(text))
        sheets.append(Sheet(name, text, counts_from_1904=from_1904))
    return book.sheet_names, sheets


def _repacked(data: bytes, task: Task) -> tuple[bytes, bool]:
    """The archive with only as many bytes as it declared, so that a false size gains nothing,
    and whether its days count from 1904."""
    from_1904 = False
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(copy := io.BytesIO(), "w") as new,
    ):
        if task.kind == "ods":
            check_ods(old, task)
        oversized = oversized_parts(old, task) if task.kind == "xlsx" else set()
        for member in old.infolist():
            name = member.filename.replace("\\", "/").lower()
            is_oversized = member.filename in oversized
            part = _WIDEST_SHEET if is_oversized else old.open(member).read(member.file_size)
            if name in _SAYS_1904:
                from_1904 = bool(re.search(_SAYS_1904[name], part))
            if name.endswith(".xml"):
                for error, text in _ERROR_CELLS.items():
                    part = re.sub(error, text, part)
                # Memory is set aside for as many strings as this claims.
                part = part.replace(b"uniqueCount=", b"uniqueTally=")
            new.writestr(member.filename, part)
    return copy.getvalue(), from_1904


def _xls_says_1904(data: bytes) -> bool:
    """The date mode is one of the first records of the workbook, each a type, a size and data."""
    start = re.search(_XLS_START, data)
    place = start.start() if start else len(data)
    while place + 5 <= len(data):
        record, size, first_byte = struct.unpack_from("<HHB", data, place)
        if record in (_XLS_DATE_MODE, _XLS_END, 0):
            return bool(record == _XLS_DATE_MODE and first_byte == 1)
        place += 4 + size
    return False
