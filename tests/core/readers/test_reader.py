"""Encodings, structure, workbooks and limits."""

import gzip
import tracemalloc

import openpyxl
import pytest

from tests.support.files import edited, read, refusal, saved, values_of, warnings_of, workbook

BODY = "2001,1.5\n2002,2.5\n2003,3.5\n"
VALUES = [1.5, 2.5, 3.5]
SHEET = [["year", "y"], *([2000 + index, index + 0.5] for index in range(12))]
SHEET_PART = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_option(encoding):
    data = f"year,Größe\n{BODY}".encode(encoding)
    assert values_of(data) == {"Größe": VALUES}
    assert not warnings_of(data)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Größe", "cp1252"), ("Валовой внутренний продукт", "cp1251"), ("国内総生産の推移", "cp932")],
)
def test_a_code_page_is_guessed_aloud(name, encoding):
    data = f"year,{name}\n{BODY}".encode(encoding)
    assert values_of(data) == {name: VALUES}
    assert all(part in warnings_of(data)["encoding_assumed"] for part in ("line 1", "`encoding`"))


def test_a_stray_byte_does_not_garble_a_utf8_file():
    data = "year,Größe für Köln ".encode() + b"\xe9\n" + BODY.encode()
    assert values_of(data) == {"Größe für Köln é": VALUES}
    assert "encoding_assumed" in warnings_of(data)


def test_a_label_typed_another_way_stays_in_its_series():
    rows = [f"{name},{2000 + i},{i}" for name in ("north", "south") for i in range(6)]
    text = "id,year,y\n" + "\n".join(rows)
    mistyped = text.replace("north", "North.", 1)
    assert values_of(mistyped) == values_of(text)
    assert '"North." (line 2, column 1)' in warnings_of(mistyped)["labels_merged"]
    assert list(values_of(text.replace("south", "NORTH"))) == ["north", "NORTH"]


def test_the_encoding_can_be_named():
    data = f"year,Wzrost płac\n{BODY}".encode("cp1250")
    assert values_of(data, encoding="windows-1250") == {"Wzrost płac": VALUES}
    assert "Line 1" in refusal(data, "unreadable_file", encoding="utf-8")
    for name in ("klingon", "zlib", "punycode", "a\0b"):
        assert "`encoding`" in refusal(data, "invalid_request", encoding=name)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"year,y\n", "No column of numbers"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls"),
        (b'{"series": [1, 2, 3', "JSON"),
        (b'{"status": 404}', "JSON"),
        (b'{"series": [1, 2, 3], "dates": ["2001", "2002"]}', "differ in length"),
        (b"<!DOCTYPE html><p>404</p>", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\x1f\x8b\x08 cut short", "damaged"),
        (b'year,y\n2000,"0.5\n' + BODY.encode(), "Line 2 opens a quotation mark"),
        (b"day,y2001-01-01,1.52001-01-02,2.52001-01-03,3.5", "--data-binary"),
    ],
)
def test_what_is_no_table_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content, "unreadable_file")


def test_whatever_is_left_out_is_reported():
    text = "Report 7\nyear,y,empty,note\n2000,,,\n2001,1.5,,a\n2002,2.5,,b\nTotal,4,,\n"
    assert values_of(text) == {"y": [1.5, 2.5]}
    warnings = warnings_of(text)
    assert '"Total 4" (line 6)' in warnings["rows_skipped"]
    assert '"Report 7" (line 1)' in warnings["rows_skipped"]
    assert '"empty"' in warnings["empty_series"]
    assert '"note"' in warnings["columns_ignored"]
    assert "1 at the start" in warnings["missing_trimmed"]


def test_a_header_repeated_by_joining_files_is_passed_over():
    assert values_of("year,y\n2001,1\n2002,2\nyear,y\n2003,3\n2004,4\n") == {"y": [1, 2, 3, 4]}
    assert values_of("y\n1\n2\ny\n3\n5\n") == {"y": [1, 2, 3, 5]}


def test_blank_lines_among_undated_values():
    assert "line 3" in warnings_of("y\n1.5\n\n2.5\n")["blank_lines"]
    assert values_of('y\n1.5\n""\n2.5\n') == {"y": [1.5, None, 2.5]}


def test_a_leading_zero_that_may_be_a_pandas_header_is_reported():
    text = "0\n101.5\n102.25\n100.5\n103.75\n"
    assert "skip_lines=1" in refusal(text, "ambiguous_file")
    assert values_of(text, skip_lines=1) == {"column 1": [101.5, 102.25, 100.5, 103.75]}
    assert values_of(text, skip_lines=0)["column 1"][0] == 0
    assert values_of("0\n0.5\n-0.25\n0.75\n1.5\n")["column 1"][0] == 0


def test_ids_are_unique_and_can_be_picked():
    text = "year,a,a,a (2)\n2001,1,2,3\n2002,4,5,6\n2003,7,8,9\n"
    assert list(values_of(text)) == ["a", "a (3)", "a (2)"]
    assert values_of(text, column="A (3)") == {"a (3)": [2, 5, 8]}
    assert '"a", "a (3)", "a (2)"' in refusal(text, "invalid_request", column="b")


def test_a_block_of_bare_numbers_needs_a_layout():
    rows = [[row * 100 + column**2 + 0.5 for column in range(12)] for row in range(3)]
    text = "\n".join(" ".join(map(str, row)) for row in rows)
    assert "layout=rows" in refusal(text, "ambiguous_file")
    assert list(values_of(text, layout="rows").values()) == rows
    assert len(values_of(text, layout="columns")) == 12


def test_twelve_unnamed_values_a_year_are_its_months():
    text = "".join(f"{2000 + y} {' '.join(f'{y}.{m:02}' for m in range(12))}\n" for y in range(3))
    assert "layout=columns" in warnings_of(text)["layout_assumed"]
    assert len(values_of(text, layout="columns")) == 12
    (series,) = read(text).series
    assert (series.dates[13], series.values[13], len(series.values)) == ("2001-02", 1.01, 36)


def test_the_id_column_can_be_named_or_denied():
    text = "regime,y\n" + "".join(f"{'low' if i < 4 else 'high'},{i}.5\n" for i in range(8))
    assert list(values_of(text)) == list(values_of(text, id_column="regime")) == ["low", "high"]
    assert "id_column=none" in warnings_of(text)["layout_assumed"]
    assert len(values_of(text, id_column="none")["y"]) == 8


def test_every_sheet_with_data_is_read():
    data = workbook(Notes=[["Version", 3]], North=SHEET, South=SHEET)
    assert list(values_of(data)) == ["North / y", "South / y"]
    assert '"Notes"' in warnings_of(data)["sheets_ignored"]
    assert list(values_of(data, sheet="south")) == ["y"]
    assert '"Notes", "North", "South"' in refusal(data, "invalid_request", sheet="East")


def test_an_error_in_a_workbook_names_sheet_and_row():
    data = workbook(Data=[[], *SHEET, [2012, "about 9"]])
    assert 'row 15, column 2 of sheet "Data"' in refusal(data, "unreadable_file")


def test_gzip_is_unpacked_within_the_limit():
    assert values_of(gzip.compress(f"year,y\n{BODY}".encode())) == {"y": VALUES}
    assert "100,000 bytes" in refusal(gzip.compress(b"1\n" * 10**6), "too_large", limit=100_000)


def test_a_workbook_that_unpacks_past_the_limit_is_not_unpacked():
    bomb = edited(
        workbook(Data=SHEET), {SHEET_PART: (b"<sheetData>", b"<sheetData>" + b" " * 2**24)}
    )
    tracemalloc.start()
    detail = refusal(bomb, "too_large", limit=2**20)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "1,048,576 bytes" in detail
    assert peak < 2**20


def test_a_workbook_that_understates_its_size_is_refused():
    bomb = edited(workbook(Data=SHEET), {"xl/padding.xml": (b"", b" " * 0x123456)})
    liar = bomb.replace((0x123456).to_bytes(4, "little"), (100).to_bytes(4, "little"))
    assert "damaged" in refusal(liar, "unreadable_file", limit=2**20)


def test_one_long_text_in_many_cells_counts_each_time():
    cells = b'<c t="s"><v>0</v></c>' * 100
    bomb = edited(
        workbook(Data=SHEET),
        {
            "xl/sharedStrings.xml": (b"", b"<sst><si><t>" + b"a" * 30_000 + b"</t></si></sst>"),
            SHEET_PART: (b"</sheetData>", b"<row>" + cells + b"</row></sheetData>"),
        },
    )
    refusal(bomb, "too_large", limit=2**20)


def test_a_huge_sparse_sheet_is_refused_but_distant_formatting_is_not():
    book = openpyxl.Workbook()
    for row in SHEET:
        book.active.append(row)
    book.active["XFD1048576"].number_format = "0.00"
    assert list(values_of(saved(book))) == ["y"]
    book.active["XFD1048576"] = 1
    assert "16,777,216 cells" in refusal(saved(book), "too_large")


@pytest.mark.parametrize(
    "rows",
    [
        b'<row r="9000"><c/>' + b"<c/>" * 900 + b"<c><v>1</v></c></row>",
        b'<row r="9000"><!-- <row r="1"> -->' + b"<c><v>1</v></c>" * 900 + b"</row>",
        b"<row><x:c r = 'zz9000'><v>1</v></x:c></row>",
        b'<row><c x="<" r="ZZ9000"><v>1</v></c></row>',
    ],
    ids=["no address", "comment", "prefix", "malformed"],
)
def test_a_distant_cell_is_seen_however_it_is_written(rows):
    data = edited(workbook(Data=SHEET), {SHEET_PART: (b"</sheetData>", rows + b"</sheetData>")})
    refusal(data, "too_large", limit=2**20)


def test_one_wide_line_cannot_blow_up_a_text_file():
    refusal("," * 50_000 + "\n" + "1,2\n" * 50_000, "too_large")


def test_memory_stays_a_small_multiple_of_a_long_file():
    rows = 30_000
    data = b"time,y\n" + b"".join(b"%d,%.6f\n" % (10**9 + 60 * i, i / 7) for i in range(rows))
    tracemalloc.start()
    (series,) = read(data).series
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(series.values) == rows
    assert peak < 30 * len(data)


@pytest.mark.parametrize("names", [["0", "1", "2"], ["2019", "2020", "2021"], ["1M", "3M", "6M"]])
def test_a_header_of_numbers_is_not_a_row_of_data(names):
    column = [index**2 % 7 + 0.5 for index in range(12)]
    text = ",".join(names) + "".join(f"\n{value},{value},{value}" for value in column)
    assert values_of(text) == dict.fromkeys(names, column)
