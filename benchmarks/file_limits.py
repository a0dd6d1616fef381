"""Small files that would cost too much: processor time and peak memory until each is refused.

Each is read in a new process, with the limits that `files/analysis` has by default. Time is the
reading's, with any child's. Memory is the peak of the larger process, Python's own included.
Names given as arguments pick some of the files.
"""

import gzip
import io
import json
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

MEASURE = """
import json, resource, sys
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.pipeline import parse_file
from unitroot.data.readers.series.capacity import Capacity
from unitroot.errors import UnitRootError

def used():
    both = [resource.getrusage(each) for each in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(u.ru_utime + u.ru_stime for u in both), max(u.ru_maxrss for u in both) / 1024

began, outcome = used()[0], "read"
try:
    parse_file(open(sys.argv[1], "rb").read(), FileOptions(), capacity=Capacity(10_000, 10**6))
except UnitRootError as error:
    outcome = error.detail.partition(". ")[0]
print(json.dumps([used()[0] - began, used()[1], outcome]))
"""


def packed(*pieces: tuple[bytes, int]) -> bytes:
    return gzip.compress(b"".join(piece * times for piece, times in pieces), 1)


def in_workbook(engine: str, part: str, before: bytes, added: bytes, **more: bytes) -> bytes:
    import pandas as pd

    pd.DataFrame({"y": [1.5]}).to_excel(old := io.BytesIO(), engine=engine)
    with zipfile.ZipFile(old) as book:
        parts = {name: book.read(name) for name in book.namelist()} | more
    parts[part] = parts[part].replace(before, added + before, 1)
    with zipfile.ZipFile(new := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, content in parts.items():
            book.writestr(name, content)
    return new.getvalue()


def xlsx(rows: bytes, text: bytes = b"") -> bytes:
    shared = {"xl/sharedStrings.xml": b"<sst><si><t>%b</t></si></sst>" % text} if text else {}
    return in_workbook("openpyxl", "xl/worksheets/sheet1.xml", b"</sheetData>", rows, **shared)


def ods(rows: int, columns: int, text: bytes) -> bytes:
    row = b'<table:table-row table:number-rows-repeated="%d">' % rows
    row += b'<table:table-cell table:number-columns-repeated="%d"' % columns
    row += b' office:value-type="string"><text:p>%b</text:p></table:table-cell>' % text
    return in_workbook("odf", "content.xml", b"</table:table>", row + b"</table:table-row>")


def parquet(rows: int, text: str = "") -> bytes:
    import numpy as np
    import pyarrow as pa
    import pyarrow.parquet as pq

    codes = np.zeros(rows, np.int8)
    column = pa.DictionaryArray.from_arrays(codes, [text]) if text else codes
    pq.write_table(pa.table({"y": column}), file := io.BytesIO(), store_schema=False)
    return file.getvalue()


def stata(rows: int) -> bytes:
    import numpy as np
    import pandas as pd

    frame = pd.DataFrame(np.zeros((rows, 4), np.int8), columns=list("abcd"))
    frame.to_stata(file := io.BytesIO(), write_index=False)
    return gzip.compress(file.getvalue(), 1)


def lines(rows: Iterable[str]) -> bytes:
    return "\n".join(rows).encode()


def wide(width: int) -> bytes:
    rows = ([f"{(row * column) % 7}.5" for column in range(width)] for row in range(12))
    return lines(map(",".join, [[f"c{column}" for column in range(width)], *rows]))


def long(labels: int, width: int) -> bytes:
    head = "id,year" + "".join(f",v{column}" for column in range(width))
    rows = (f"shop {n // 3},{2000 + n % 3}" + f",{n % 7}.5" * width for n in range(3 * labels))
    return gzip.compress(lines([head, *rows]), 1)


def keys(count: int) -> bytes:
    return json.dumps({f"k{n}": 1 for n in range(count)}).encode()


TSF = b"@attribute series_name string\n@data\n"
FILES: dict[str, Callable[[], bytes]] = {
    "JSON 500 deep": lambda: b"[" + b'{"a":' * 500 + keys(300_000) + b"}" * 500 + b"]",
    "JSON 30 deep, 300,000 keys": lambda: b"[" + b'{"a":' * 29 + keys(300_000) + b"}" * 29 + b"]",
    "JSON of 8 million records": lambda: packed((b"[", 1), (b'{"v":1},', 8 * 10**6), (b"{}]", 1)),
    "JSON of 1.3 million records": lambda: packed(
        (b"[", 1), (b'{"v":1},', 13 * 10**5), (b"{}]", 1)
    ),
    "JSON of 60 million numbers": lambda: packed((b'{"v":[', 1), (b"1.5,", 6 * 10**7), (b"1]}", 1)),
    "JSON of sparse records": lambda: json.dumps([{f"k{n}": 1} for n in range(300_000)]).encode(),
    "CSV of 90,000 columns": lambda: wide(90_000),
    "CSV of 2 million timed values": lambda: lines(
        ["t,y", *(f"{n},{n % 7}.5" for n in range(2 * 10**6))]
    ),
    "CSV of 90,000 labels": lambda: long(90_000, 1),
    "CSV of 9,000 labels by 10": lambda: long(9_000, 10),
    "CSV of 400,000 labels": lambda: long(400_000, 1),
    "CSV of 16 million values": lambda: packed((b"1\n2\n", 8 * 10**6)),
    "CSV of 120 million lines": lambda: packed((b"1\n", 12 * 10**7)),
    "CSV of one long line": lambda: packed((b"1,", 12 * 10**7)),
    "Text of one long line": lambda: packed((b"1 ", 12 * 10**7)),
    "gzip of 300 MB": lambda: packed((b"1", 3 * 10**8)),
    "xlsx of 17 million cells": lambda: xlsx(
        b"<row>%b</row>" % (b"<c><v>1</v></c>" * 100) * 170_000
    ),
    "xlsx with a far cell": lambda: xlsx(b'<row r="999999"><c r="T999999"><v>1</v></c></row>'),
    "xlsx of long texts": lambda: xlsx(b'<row><c t="s"><v>0</v></c></row>' * 10**5, b"a" * 30_000),
    "ods of repeated cells": lambda: ods(10**6, 20, b"1"),
    "ods of long texts": lambda: ods(1, 16_000, b"a" * 500_000),
    "Parquet of 20 million rows": lambda: parquet(2 * 10**7),
    "Parquet of long texts": lambda: parquet(50_000, "a" * 500_000),
    "Stata of 20 million cells": lambda: stata(5 * 10**6),
    "HTML of wide spans": lambda: b"<table>" + b"<tr><td colspan=1000 rowspan=60000>1" * 1000,
    "HTML of 20 million cells": lambda: packed((b"<table>", 1), (b"<td>1", 2 * 10**7)),
    "XML 100,000 deep": lambda: b"<Workbook>" + b"<a>" * 10**5,
    "XML with a far cell": lambda: (
        b'<Workbook><Worksheet><Row Index="999999"><Cell Index="99">'
        b"<Data>1</Data></Cell></Row></Worksheet></Workbook>"
    ),
    "tsf of 50 million values": lambda: packed((TSF + b"T1:1", 1), (b",1", 5 * 10**7)),
}


def main() -> None:
    if sys.argv[1:2] == ["--write"]:
        Path(sys.argv[3]).write_bytes(FILES[sys.argv[2]]())
        return
    print("| File | MB | Seconds | Peak MB | Outcome |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        for name in FILES:
            if any(part in name for part in sys.argv[1:] or [""]):
                # In a process of its own, because a child inherits its parent's peak memory.
                subprocess.run([sys.executable, __file__, "--write", name, path], check=True)
                answer = subprocess.check_output([sys.executable, "-c", MEASURE, path])
                seconds, peak, outcome = json.loads(answer)
                size = path.stat().st_size / 1e6
                print(
                    f"| {name} | {size:.2f} | {seconds:.1f} | {peak:.0f} | {outcome} |", flush=True
                )


if __name__ == "__main__":
    main()
