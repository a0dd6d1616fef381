"""Workbooks, archives, JSON, Parquet and Stata: read back whole, and within the limits."""

import gzip
import json
import resource
import struct
import subprocess
import sys

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt

from tests.support.files import edited, read, refusal, values_of, warnings_of, workbook, zipped
from tests.support.format_writers import spreadsheet_xml, written, xml_sheet
from unitroot.data.readers.cells.binary.task import Task

CSV = b"year,y\n2001,1.5\n2002,2.5\n2003,3.5\n"
VALUES = [1.5, 2.25, None, 0.5, None, 4.75]


def xls(frame: pd.DataFrame) -> bytes:
    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    day = xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for row, cells in enumerate([frame.columns, *frame.itertuples(index=False)]):
        for column, cell in enumerate(cells):
            if isinstance(cell, pd.Timestamp):
                sheet.write(row, column, cell.to_pydatetime(), day)
            elif pd.isna(cell):
                sheet.row(row).set_cell_error(column, "#N/A!")
            else:
                sheet.write(row, column, cell)
    return written(book.save)


WRITERS = {
    "csv": lambda frame: frame.to_csv(index=False).encode(),
    "fixed width": lambda frame: frame.to_string(index=False, na_rep="", float_format=str).encode(),
    "gzip": lambda frame: gzip.compress(WRITERS["csv"](frame)),
    "zip": lambda frame: zipped({"data/table.csv": WRITERS["csv"](frame)}),
    "json": lambda frame: frame.to_json(orient="records", date_format="iso").encode(),
    "xlsx": lambda frame: written(lambda to: frame.to_excel(to, index=False)),
    "xls": xls,
    "ods": lambda frame: written(lambda to: frame.to_excel(to, index=False, engine="odf")),
    "xml": lambda frame: spreadsheet_xml(xml_sheet([frame.columns, *frame.itertuples(False)])),
    "html": lambda frame: frame.to_html(index=False, float_format=str).encode(),
    "parquet": lambda frame: frame.to_parquet(),
    "stata": lambda frame: written(lambda to: frame.to_stata(to, write_index=False, version=118)),
}


def random_table(seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A table as it is written, and its series by date."""
    rng = np.random.default_rng(seed)
    length, names = rng.integers(15, 60), ["gdp", "Größe", "cpi_2"][: rng.integers(1, 4)]
    dates = pd.date_range("1987-01-01", periods=length, freq=rng.choice(["D", "B", "MS", "YS"]))
    values = rng.standard_normal((length, len(names))).cumsum(axis=0) * 10.0 ** rng.integers(0, 6)
    values[1:-1][rng.random((length - 2, len(names))) < 0.05] = np.nan
    series = pd.DataFrame(values.round(rng.choice([1, 2, 4])), dates, names)
    table = series.rename_axis("date").reset_index()
    if len(names) > 1 and rng.random() < 0.4:
        table = table.melt("date")
    return table[:: rng.choice([1, -1])], series


@pytest.mark.parametrize("kind", WRITERS)
def test_random_tables_read_back(kind):
    # Each Parquet or Stata file starts a process that imports pandas.
    for seed in range(3 if kind in ("parquet", "stata") else 8):
        table, series = random_table(seed)
        found = {each.id: each for each in read(WRITERS[kind](table)).series}
        assert set(found) == set(series), seed
        for name, column in series.items():
            np.testing.assert_array_equal(np.array(found[name].values, float), column, str(seed))
            assert found[name].dates == series.index.strftime("%Y-%m-%d").tolist(), seed


def test_errors_in_a_workbook_are_missing_values():
    cells = [1.5, 2.25, "#N/A", 0.5, "#DIV/0!", 4.75]
    assert values_of(workbook(Data=[["y"], *([cell] for cell in cells)])) == {"y": VALUES}
    assert values_of(xls(pd.DataFrame({"y": VALUES}))) == {"y": VALUES}
    ods = WRITERS["ods"](pd.DataFrame({"y": [1.5, 2.25, 7.0, 0.5]}))
    error = b'office:value="0" calcext:value-type="error"'
    assert values_of(edited(ods, {"content.xml": (b'office:value="7.0"', error)})) == {
        "y": VALUES[:4]
    }


def test_a_frame_keeps_its_periods_and_single_precision():
    index = pd.period_range("2001Q3", periods=3, freq="Q")
    (series,) = read(pd.DataFrame({"y": np.float32([0.1, 0.7, 0.3])}, index).to_parquet()).series
    assert (series.values, series.dates) == ([0.1, 0.7, 0.3], ["2001Q3", "2001Q4", "2002Q1"])


def test_an_archive_gives_its_one_table_or_the_one_named():
    beside = zipped({"README.txt": b"1\n2\n", "__MACOSX/._a.csv": b"\0", "a.csv": CSV})
    assert values_of(beside) == {"y": [1.5, 2.5, 3.5]}
    assert '"a.csv"' in warnings_of(beside)["sheets_ignored"]
    two = zipped({"a.csv": CSV, "b.xlsx": workbook(Data=[["z"], [4], [2], [7]])})
    assert '"a.csv", "b.xlsx"' in refusal(two, "unreadable_file")
    assert values_of(two, sheet="b.xlsx") == {"z": [4, 2, 7]}
    nested = zipped({"a.zip": zipped({"b.zip": zipped({"c.csv": CSV})})})
    assert "within archives" in refusal(nested, "unreadable_file")


@pytest.mark.parametrize(
    "kind", ["zip", "xlsx", "xls", "ods", "parquet", "stata", "json", "xml", "html"]
)
def test_a_file_that_was_cut_short_is_refused(kind):
    data = WRITERS[kind](random_table(0)[0])
    refusal(data[: len(data) // 3], "unreadable_file")


@pytest.mark.parametrize(("kind", "module"), [("parquet", "pyarrow"), ("stata", "pandas")])
def test_a_missing_extra_is_named(kind, module, tmp_path, monkeypatch):
    data = WRITERS[kind](random_table(0)[0])
    (tmp_path / f"{module}.py").write_text("raise ModuleNotFoundError")
    monkeypatch.syspath_prepend(tmp_path)
    assert f"unitroot[{kind}]" in refusal(data, "unreadable_file")


def repeated_ods(rows: int, columns: int, text: bytes = b"1") -> bytes:
    cell = b'<table:table-cell table:number-columns-repeated="%d" office:value-type="string">'
    row = b'<table:table-row table:number-rows-repeated="%d">' % rows + cell % columns
    row += b"<text:p>" + text + b"</text:p></table:table-cell></table:table-row></table:table>"
    ods = WRITERS["ods"](pd.DataFrame({"y": [1.5]}))
    return edited(ods, {"content.xml": (b"</table:table>", row)})


def far_xls() -> bytes:
    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    sheet.write(0, 0, 1.5)
    sheet.write(65_535, 255, 1.5)
    return written(book.save)


def parquet(column) -> bytes:
    return written(lambda to: pq.write_table(pa.table({"y": column}), to, compression="zstd"))


def boastful_stata() -> bytes:
    data = WRITERS["stata"](random_table(0)[0])
    start = data.index(b"<N>") + 3
    return data[:start] + struct.pack("<Q", 2**36) + data[start + 8 :]


BOMBS = {
    "zip": lambda: zipped({"a.csv": b"1\n" * 2**23}),
    "gzip in a zip": lambda: zipped({"a.csv.gz": gzip.compress(b"1\n" * 2**23)}),
    "json of many keys": lambda: json.dumps([{f"k{n}": 1} for n in range(20_000)]).encode(),
    "json of long keys": lambda: json.dumps([{"k" * 200_000: dict.fromkeys(range(40_000), 1)}]),
    "xls with a far cell": far_xls,
    "ods of many cells": lambda: repeated_ods(1_000_000, 90),
    "ods of long texts": lambda: repeated_ods(1, 16_000, b"a" * 500_000),
    "parquet of many rows": lambda: parquet(np.zeros(5_000_000, np.int8)),
    "parquet of long texts": lambda: parquet(
        pa.DictionaryArray.from_arrays(np.zeros(50_000, np.int32), ["a" * 500_000])
    ),
    "stata of many rows": boastful_stata,
}
READ_UNDER_CAP = """
import sys, unitroot
try:
    for path in sys.argv[1:]:
        try:
            print(unitroot.read(path, max_unpacked_bytes=2**20).series[0].id, flush=True)
        except unitroot.UnitRootError as error:
            print(error.code, flush=True)
finally:
    import resource
    whose = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    print(max(resource.getrusage(each).ru_maxrss for each in whose))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap on memory.")
def test_small_files_that_unpack_hugely_are_refused_under_a_cap(tmp_path):
    for name, make in BOMBS.items():
        content = make()
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        assert (tmp_path / name).stat().st_size < 2**20

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (3 * 2**30,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    command = [sys.executable, "-c", READ_UNDER_CAP, *BOMBS]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, preexec_fn=cap)
    *codes, kilobytes = done.stdout.splitlines()
    expected = dict.fromkeys(BOMBS, "too_large") | {"stata of many rows": "unreadable_file"}
    assert dict(zip(BOMBS, codes, strict=False)) == expected, done.stderr
    assert int(kilobytes) * 1024 < 1.2 * Task("ods", None, 2**20, 2**20, 0, 0).memory
