"""A small file that would cost too much is refused by counting, before anything large is built."""

import gzip
import json
import tracemalloc

import numpy as np
import pytest

from tests.support.files import read, refusal, values_of
from unitroot.data.readers.cells import outline
from unitroot.data.readers.cells.binary import extents
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.pipeline import parse_file
from unitroot.data.readers.series.capacity import Capacity
from unitroot.errors import UnitRootError

# 262,144 cells.
LIMIT = 2**22
TSF = "@attribute series_name string\n@data\n"
SHEET = "<Workbook><Worksheet>{}</Worksheet></Workbook>"
COSTLY = {
    "deep JSON": ("[" + '{"a":' * 500 + "1" + "}" * 500 + "]", "32 levels"),
    "JSON of many records": ("[" + '{"v":1},' * 100_000 + "{}]", "21,845 objects"),
    "JSON of many numbers": ('{"v":[' + "1.5," * 500_000 + "1]}", "262,144 cells"),
    "JSON of many sparse tables": (
        json.dumps({f"t{k}": [{f"k{n}": 1} for n in range(300)] for k in range(50)}),
        "262,144 cells",
    ),
    "many lines": ("1\n" * 10**6, "262,144 cells"),
    "a long line": ("1;" * 10**6, "262,144 cells"),
    "a long spaced line": ("1 " * 10**6, "262,144 cells"),
    "spans": ("<table>" + "<tr><td colspan=1000 rowspan=60000>1" * 500, "262,144 cells"),
    "a long text in a span": ("<table><td rowspan=9000>" + "a" * 9000 + "<tr>", "bytes of text"),
    "many tags": ("<table>" + "<td>1" * 200_000, "32,768"),
    "nested tables": ("<table><td>" * 100, "32 levels"),
    "many tables": ("<table><td>1</table>" * 300, "250 sheets"),
    "deep XML": (SHEET.format("<a>" * 10_000), "32 levels"),
    "a long tag": (SHEET.format('<a b="' + "c" * 3 * 2**20 + '"/>'), "tag of over"),
    "a far cell": (
        SHEET.format('<Row Index="99999"><Cell Index="99"><Data>1</Data></Cell></Row>'),
        "262,144 cells",
    ),
    "gretl": (
        '<gretldata><variable name="y"/><observations count="999999999"/></gretldata>',
        "262,144 cells",
    ),
    "tsf of many values": (TSF + "T1:1" + ",1" * 10**6, "262,144 cells"),
    "tsf of a long name": (TSF + "T" * 200 + ":1" + ",1" * 50_000, "bytes of text"),
}


@pytest.mark.parametrize("name", COSTLY)
def test_costly_files_are_refused_before_they_are_built(name):
    text, limit_named = COSTLY[name]
    data = gzip.compress(text.encode(), 1)
    tracemalloc.start()
    try:
        assert limit_named in refusal(data, "too_large", limit=LIMIT)
        assert tracemalloc.get_traced_memory()[1] < 8 * LIMIT
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("piece_bytes", [1, 2, 3, 2**20])
def test_brackets_in_a_json_text_are_no_nesting(piece_bytes, monkeypatch):
    monkeypatch.setattr(outline, "_PIECE_BYTES", piece_bytes)
    document = {"a": "\\", "b": '"' + "[" * 40, "c": '\\\\"{' * 40, "y": [1.5, 4, 2]}
    assert values_of(json.dumps(document)) == {"y": [1.5, 4, 2]}
    deep = json.dumps(document).replace("[1.5, 4, 2]", "[" * 32 + "]" * 32)
    assert "32 levels" in refusal(deep, "too_large")


def test_a_file_may_hold_the_objects_that_its_size_suggests():
    records = [{"t": n, "y": n % 7 + 0.5} for n in range(1500)]
    text, limit = json.dumps(records), 2**18
    assert read(text, limit).series[0].values == [each["y"] for each in records]
    assert "1,365 objects" in refusal(gzip.compress(text.encode()), "too_large", limit=limit)


def wide(width: int) -> str:
    rows = ([f"{(row + 1) * (n + 1) % 13}.5" for n in range(width)] for row in range(12))
    return "\n".join(map(",".join, [[f"c{n}x" for n in range(width)], *rows]))


def long(labels: int, cells) -> str:
    rows = (f"shop {n // 3},{2000 + n % 3},{cells(n)}" for n in range(3 * labels))
    return "\n".join(["id,year,a,b", *rows])


def within(text: str, **options):
    capacity = Capacity(series=100, length=5000, remedy="Pick one.")
    return parse_file(text.encode(), FileOptions.parse(options), capacity=capacity)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (wide(600), "about 600 series, and the limit is 100. Pick one."),
        (long(300, lambda n: f"{n % 7}.5,{n % 5}.5"), "about 600 series"),
        ("y\n" + "1.5\n2\n" * 3000, "6,000 values, and the limit is 5,000"),
        ("t,y\n" + "".join(f"{n},{n % 7}.5\n" for n in range(6000)), "6,000 values"),
        ("t,y\n" + "".join(f"{6000 - n},{n % 7}.5\n" for n in range(6000)), "6,000 values"),
        (json.dumps([{"y": 1.5}] * 6000), "6,000 values"),
    ],
    ids=["wide", "long", "a lone column", "a timed column", "newest first", "records"],
)
def test_more_than_the_caller_can_use_is_refused(text, cause):
    with pytest.raises(UnitRootError, match=cause):
        within(text)


def test_the_caller_is_asked_before_any_value_is_read():
    def refuse(lengths):
        raise UnitRootError("too_large", str(lengths))

    # Reading would stop at the two values of 2001.
    text = b"year,a,b\n2000,1.5,\n2001,2.5,7\n2001,3.5,8\n2002,NA,9\n2003,4,\n"
    with pytest.raises(UnitRootError, match=r"\[3, 2\]"):
        parse_file(text, FileOptions(), capacity=Capacity(check_lengths=refuse))


def test_only_series_that_would_be_read_count():
    assert len(within(wide(600), column="c7x").series) == 1
    sparse = long(300, lambda n: f"{n % 7}.5," if n < 450 else f",{n % 5}.5")
    assert len(within(sparse).series) == 300


def test_a_long_table_is_parted_as_a_short_one_is():
    labels = ["a 1", "a 01", "a 10", "b 1", "north", "a 2"]
    values = np.random.default_rng(0).standard_normal((1000, len(labels))).round(2)
    rows = (f"{t},{name},{values[t, k]}" for t in range(1000) for k, name in enumerate(labels))
    parsed = read("\n".join(["t,id,value", *rows]))
    assert [each.id for each in parsed.series] == labels
    np.testing.assert_array_equal([each.array for each in parsed.series], values.T)


def test_an_ods_row_counts_its_repeats_up_to_its_last_value():
    def cell(times: int, text: str = "") -> str:
        start = f'<table:table-cell table:number-columns-repeated="{times}"'
        filled = f' office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        return start + (filled if text else "/>")

    cells, letters = extents._ods_row(f">{cell(5)}{cell(30, 'a' * 100)}{cell(16_000)}".encode())
    assert cells == 35
    assert 3000 <= letters < 3500
