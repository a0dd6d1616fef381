"""The XML and HTML that sites serve as .xls."""

import pytest

from tests.support.files import read, refusal, values_of, warnings_of
from tests.support.format_writers import spreadsheet_xml, xml_sheet
from tests.support.published_layouts import OTHER, WALK

ROWS = [["year", "a", "b"], *([2000 + n, WALK[n], OTHER[n]] for n in range(20))]
BOTH = {"a": WALK[:20], "b": OTHER[:20]}
BOOK = spreadsheet_xml(xml_sheet(ROWS))


def table(rows=ROWS, cell="<td>{}</td>", row="<tr>{}</tr>\n", head="") -> str:
    lines = (row.format("".join(map(cell.format, cells))) for cells in rows)
    return f"<table border=1>{head}{''.join(lines)}</table>"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<?xml", b"\xef\xbb\xbf\xef\xbb\xbf \n<?xml"),
        (b"</Data>", b"</Data><Comment><Data>7</Data></Comment>"),
        (b">year<", b"><B>ye</B><Font>ar</Font><"),
        (b"<Table>", b'<Table><Row><Cell><Data ss:Type="String">S&P</Data></Cell></Row>'),
        (b"<Row><Cell>", b'<Row><Cell ss:MergeAcross="2">'),
        (b"Cell", b"ss:Cell"),
        (b">a<", b">&nbsp;a<"),
    ],
)
def test_the_ways_to_write_a_sheet(old, new):
    assert values_of(BOOK.replace(old, new)) == BOTH


def test_sheets_are_picked_and_hidden_as_in_any_workbook():
    hidden = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    book = spreadsheet_xml(xml_sheet(ROWS), xml_sheet(ROWS[:15], "Old", hidden))
    assert values_of(book) == BOTH
    assert '"Old"' in warnings_of(book)["sheets_ignored"]
    assert values_of(book, sheet="old")["a"] == WALK[:14]


def test_a_skipped_row_keeps_its_number():
    late = b'<Row ss:Index="30"><Cell><Data ss:Type="Number">2020</Data></Cell>'
    late += b'<Cell><Data ss:Type="String">about 9</Data></Cell>'
    late += b'<Cell><Data ss:Type="Number">900</Data></Cell></Row></Table>'
    assert "row 30, column 2" in warnings_of(BOOK.replace(b"</Table>", late))["columns_refused"]


@pytest.mark.parametrize(
    "doctype",
    [
        b'<!DOCTYPE Workbook [<!ENTITY e "a"><!ENTITY f "&e;&e;">]>',
        b'<!DOCTYPE Workbook [<!ENTITY e SYSTEM "secret.txt">]>',
        b'<!DOCTYPE Workbook SYSTEM "secret.txt">',
    ],
)
def test_entities_are_refused(doctype, tmp_path, monkeypatch):
    (tmp_path / "secret.txt").write_text('<!ENTITY e "hidden">')
    monkeypatch.chdir(tmp_path)
    data = BOOK.replace(b"<Workbook", doctype + b"<Workbook").replace(b">a<", b">&e;<")
    assert "entities" in refusal(data, "unreadable_file")


PAGES = {
    "a bare table": table(),
    "no closing tags": table(cell="<TD>{}", row="<TR>{}"),
    "XHTML": f'<?xml version="1.0"?><html><body><h1>Prices 2024</h1>{table()}</body></html>',
    "in a layout table": f"<table><tr><td>Menu<td>{table()}</td></tr></table>",
    "after a script": f"<html><script>a = '<table><td>1'</script><!-- <table> -->{table()}",
    "dressed cells": table(cell='<td title="a > b" nowrap><font><b>&nbsp;{}</b></font><br></td>'),
    "sort keys": table(cell='<td><span style="display:none">00<span>7</span></span>{}</td>'),
    "hidden and struck": table(cell="<td><div hidden><div>7</div>1</div><del>9</del>{}</td>"),
    "after a bare title": "Prices, by year<br>\n" + table(),
    "page by page": table(ROWS[:10]) + table(ROWS[:1] + ROWS[10:19]) + table(ROWS[:1] + ROWS[19:]),
    "a title across": "<meta charset=utf-8>" + table(head="<tr><th colspan=3>Prices</th></tr>"),
}


@pytest.mark.parametrize("name", PAGES)
def test_the_ways_to_write_a_page(name):
    assert values_of(PAGES[name]) == BOTH


@pytest.mark.parametrize("mark", ["1", "12", "a", "1)", "[3]", "a,b"])
def test_a_footnote_is_no_digit(mark):
    page = table().replace(f">{WALK[5]}<", f">{WALK[5]}<sup>{mark}</sup><")
    assert values_of(page) == BOTH
    assert "flags_ignored" in warnings_of(page)


@pytest.mark.parametrize("after", ['<a href="#note">1</a>', "<br>100", "<b> </b>100"])
def test_digits_that_a_tag_parts_are_not_one_number(after):
    page = table().replace(f">{WALK[5]}<", f">104{after}<")
    assert '"104 | 1' in warnings_of(page)["columns_refused"]


def test_text_in_a_sheet_is_read_as_it_shows():
    cell = f'"Number">{WALK[5]}<'.encode()
    book = BOOK.replace(cell, f'"String"><Font>{WALK[5]}</Font><Sup>1</Sup><'.encode())
    book = book.replace(b">b<", b"><![CDATA[S&P]]><")
    assert values_of(book) == {"a": BOTH["a"], "S&P": BOTH["b"]}
    assert "flags_ignored" in warnings_of(book)


def test_years_may_span_their_quarters():
    years = "".join(f"<th colspan=4>{2000 + n}" for n in range(5))
    head = f"<tr><th rowspan=2>Region{years}<tr>{'<th>Q1<th>Q2<th>Q3<th>Q4' * 5}"
    parsed = read(table([[name, *values] for name, values in BOTH.items()], head=head))
    assert {each.id: each.values for each in parsed.series} == BOTH
    assert parsed.series[0].dates[-1] == "2004Q4"


def test_spans_keep_cells_in_their_columns():
    head = "<tr><th rowspan=2>Year<th rowspan=2>Quarter<th colspan=2>Trade<tr><th>a<th>b"
    lines = (
        f"<tr>{'' if n % 4 else f'<td rowspan=4>{2000 + n // 4}'}"
        f"<td>Q{n % 4 + 1}<td>{WALK[n]}<td>{OTHER[n]}"
        for n in range(20)
    )
    parsed = read(f"<table>{head}{''.join(lines)}</table>")
    assert {each.id: each.values for each in parsed.series} == BOTH
    assert parsed.series[0].dates[-1] == "2004Q4"


def test_a_stored_number_goes_before_its_rounded_text():
    lines = (
        f'<tr><td x:num="{36526 + n}">{n + 1}-Jan-2000<td x:num="{WALK[n]}">{WALK[n]:.0f}</tr>'
        for n in range(20)
    )
    (series,) = read(f"<table>{''.join(lines)}</table>").series
    assert (series.values, series.dates[0]) == (WALK[:20], "2000-01-01")


def test_tables_are_sheets_named_by_their_captions():
    page = table(head="<caption>North</caption>") + table()
    assert list(values_of(page)) == ["North / a", "North / b", "table 2 / a", "table 2 / b"]
    assert values_of(page, sheet="table 2") == BOTH


def test_a_declared_encoding_is_no_guess():
    page = '<meta charset="windows-1250">' + table().replace(">a<", ">řada<")
    parsed = read(page.encode("cp1250"))
    assert (parsed.series[0].id, parsed.warnings) == ("řada", [])


def test_what_only_starts_like_markup_is_text():
    assert values_of("<DATE>,<CLOSE>\n20240102,1.5\n20240103,2.5\n20240104,2") == {
        "<CLOSE>": [1.5, 2.5, 2]
    }
    assert ".mht" in refusal("MIME-Version: 1.0\n\n" + table(), "unreadable_file")
    assert values_of(f"y,note\n1.5,{table(ROWS[:1], row='{}')}\n2.5,\n2,") == {"y": [1.5, 2.5, 2]}
    assert "not a table" in refusal('<?xml version="1.0"?><rss/>', "unreadable_file")
