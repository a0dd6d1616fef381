"""A second set of files as providers publish them, and variations on each kind."""

import datetime
import json
from itertools import pairwise

import openpyxl
import pandas as pd
import pytest
import xlwt

from tests.support.files import DATA, edited, read, saved, values_of, warnings_of, workbook
from tests.support.format_writers import spreadsheet_xml, written, xml_sheet
from tests.support.published_layouts import MONTHS, OTHER, WALK, rows

FOLDER = DATA / "more_files"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
DAYS = pd.date_range("2019-04-10", periods=40)


@pytest.mark.parametrize("name", EXPECTED)
def test_sample_files(name):
    expected, data = EXPECTED[name], (FOLDER / name).read_bytes()
    if "or_warning" in expected:
        assert expected["or_warning"] in warnings_of(data)["missing_marks"]
    found = read(data, **({"dash": "zero"} if "or_warning" in expected else {})).series
    series = next(each for each in found if expected["series"] in each.id)
    assert [value for value in series.values if value is not None] == expected["values"]
    assert series.dates[0].startswith(expected["first_date"])
    assert not set(expected.get("absent", ())) & {each.id for each in found}


@pytest.mark.parametrize("dash", ["-", "–", "—", " - ", "$ -"])
def test_a_dash_is_missing_aloud_or_zero_on_request(dash):
    text = f"year;y\n2000;1,5\n2001;{dash}\n2002;...\n2003;2,5\n"
    assert values_of(text) == values_of(text, dash="missing") == {"y": [1.5, None, None, 2.5]}
    assert "`dash=zero`" in warnings_of(text)["missing_marks"]
    assert values_of(text, dash="zero") == {"y": [1.5, 0, None, 2.5]}
    assert not warnings_of(text, dash="zero")
    assert not warnings_of(text, dash="missing")


@pytest.mark.parametrize(
    "form",
    ["%Y- %m- %d", "%Y - %m - %d", "%Y -%m -%d", "%Y/ %m /%d", "%d . %m . %Y", "%d -  %b - %Y"],
)
@pytest.mark.parametrize("share", [1, 7])
def test_stray_spaces_in_dates(form, share):
    plain = form.replace(" ", "")
    lines = [f"{day:{plain if n % share else form}},{WALK[n]}\n" for n, day in enumerate(DAYS)]
    (series,) = read("Date,Close\n" + "".join(reversed(lines))).series
    assert (series.values, series.dates[0]) == (WALK[:40], "2019-04-10")


def test_negative_numbers_after_a_year_are_no_date():
    text = "".join(f"{2000 + n} -{n * n % 7 + 1} -{n % 5 + 1}\n" for n in range(20))
    assert values_of(text)["column 3"] == [-(n % 5 + 1) for n in range(20)]


def in_era(form: str, time: pd.Timestamp) -> str:
    is_late = time >= pd.Timestamp("2019-05-01")
    letter, name, year = (
        ("R", "令和", time.year - 2018) if is_late else ("H", "平成", time.year - 1988)
    )
    return form.format(e=letter, era=name, y=year, first="元" if year == 1 else year, t=time)


@pytest.mark.parametrize(
    ("form", "step", "spelling"),
    [
        ("{e}{y}.{t.month}", "MS", "%Y-%m"),
        ("{e}{y:02}/{t:%m}", "QS", "%Y-%m"),
        ("{e}{first}.{t.month}.{t.day}", "7D", "%Y-%m-%d"),
        ("{e}{y}", "YE", "%Y"),
        ("{era}{first}年{t.month}月", "MS", "%Y-%m"),
        ("{era}{y}年{t.month}月{t.day}日", "7D", "%Y-%m-%d"),
        ("{era}{first}年度", "YE", "%Y"),
        ("{e}{y}年{t.month}月分", "MS", "%Y-%m"),
        ("{era}{y}.{t.month}", "MS", "%Y-%m"),
        ("{era[0]}{y}.{t.month}", "MS", "%Y-%m"),
    ],
)
def test_japanese_eras(form, step, spelling):
    times = pd.date_range(end="2019-08-01" if step == "7D" else "2021-02-01", periods=30, freq=step)
    labels = [in_era(form, time) for time in times]
    down = "期,指数\n" + "".join(f"{labels[n]},{WALK[n]}\n" for n in reversed(range(30)))
    across = f"期,{','.join(labels)}\n指数,{','.join(map(str, WALK[:30]))}\n"
    for text in (down, across):
        (series,) = read(text).series
        assert (series.values, series.dates) == (WALK[:30], times.strftime(spelling).tolist())


@pytest.mark.parametrize("names", [["S1.1", "S1.2", "S1.3"], [f"H{n}" for n in range(1, 16)]])
def test_codes_are_no_eras(names):
    lines = (",".join(map(str, WALK[n : 30 * len(names) : 30])) for n in range(30))
    assert list(values_of("\n".join([",".join(names), *lines]))) == names


@pytest.mark.parametrize("mark", [" (p)", " p", "*", " [r]", " (provisional)", " prelim.", "¹"])
@pytest.mark.parametrize("form", ["%b", "%B", "%m", "M%m"])
def test_a_marked_month_is_that_month(mark, form):
    lines = (
        f"{t.year},{t:{form}}{mark * (n in (0, 38))},{WALK[n]}\n" for n, t in enumerate(MONTHS[:39])
    )
    (series,) = read("Year,Month,y\n" + "".join(lines)).series
    assert series.values == WALK[:39]
    assert series.dates == MONTHS[:39].strftime("%Y-%m").tolist()


def test_months_that_are_split_into_series_say_so():
    text = "Year,Month,y\n" + rows(MONTHS, "{t.year},{t:%b},{v}").replace("Mar", "Mra", 1)
    assert "`id_column=none`" in warnings_of(text)["layout_assumed"]


@pytest.mark.parametrize("name", ["id", "OrderID", "row_id", "pk", "No.", "record", "seq", ""])
@pytest.mark.parametrize("order", [1, -1])
def test_a_key_with_gaps_is_no_series(name, order):
    lines = [f"{900 + 5 * n + n * n % 4},{day:%F},{WALK[n]}\n" for n, day in enumerate(DAYS)]
    assert values_of(f"{name},date,y\n" + "".join(lines[::order])) == {"y": WALK[:40]}


def test_a_key_without_any_series_is_read_aloud():
    lines = (f"{900 + 5 * n + n * n % 4},{day:%F}\n" for n, day in enumerate(DAYS))
    assert "key" in warnings_of("id,date\n" + "".join(lines))["suspect_values"]


def test_a_running_total_is_kept_aloud():
    lines = (f"{900 + 5 * n + n * n % 4},{day:%F},{WALK[n]}\n" for n, day in enumerate(DAYS))
    text = "cases,date,y\n" + "".join(lines)
    assert list(values_of(text)) == ["cases", "y"]
    assert "`column`" in warnings_of(text)["suspect_values"]


def measured(heading: str, step: str, spelling: str, in_blocks: bool) -> tuple[list, str]:
    periods = pd.period_range("2001-01", periods=14, freq=step)
    cells = [(n, name) for n in range(14) for name in ("Value", "Change %")]
    cells.sort(key=lambda cell: in_blocks and cell[1] != "Value")
    table = [["Region", *(heading.format(periods[n].strftime(spelling), m) for n, m in cells)]]
    for place, region in enumerate(["North", "South"]):
        table += [[region, *((WALK if m == "Value" else OTHER)[14 * place + n] for n, m in cells)]]
    return table, str(periods[0])


@pytest.mark.parametrize("heading", ["{0} {1}", "{1} {0}", "{1}_{0}", "{0} ({1})", "{1} - {0}"])
@pytest.mark.parametrize(
    ("step", "spelling"), [("Q", "%Y Q%q"), ("Q", "Q%q %Y"), ("Y", "%Y"), ("M", "%b-%y")]
)
@pytest.mark.parametrize("in_blocks", [False, True])
def test_headings_of_a_period_and_a_measure(heading, step, spelling, in_blocks):
    table, first = measured(heading, step, spelling, in_blocks)
    text = "Table 4\n" + "\n".join(",".join(map(str, row)) for row in table)
    assert {each.id: (each.values, each.dates[0]) for each in read(text).series} == {
        "Value / North": (WALK[:14], first),
        "Value / South": (WALK[14:28], first),
        "Change % / North": (OTHER[:14], first),
        "Change % / South": (OTHER[14:28], first),
    }
    assert "`layout=columns`" in warnings_of(text)["layout_assumed"]


@pytest.mark.parametrize(("step", "spelling"), [("Q", "%Y Q%q"), ("Y", "%Y")])
@pytest.mark.parametrize("merged", [False, True])
def test_periods_in_one_row_above_their_measures(step, spelling, merged):
    (head, *body), _ = measured("{0}|{1}", step, spelling, False)
    periods, measures = zip(*(cell.split("|") for cell in head[1:]), strict=True)
    periods = ["" if merged and n % 2 else each for n, each in enumerate(periods)]
    text = "\n".join(",".join(map(str, row)) for row in [["", *periods], ["", *measures], *body])
    assert values_of(text)["Value / South"] == WALK[14:28]


def test_labels_may_follow_the_measures():
    table, _ = measured("{0} {1}", "Q", "%Y Q%q", False)
    text = "\n".join(",".join(map(str, row[::-1])) for row in table)
    assert values_of(text)["Value / South"] == WALK[14:28]


def test_one_measure_in_every_heading_names_nothing():
    text = "state," + ",".join(f"POP{2000 + n}" for n in range(12))
    (series,) = read(text + "\nOhio," + ",".join(map(str, WALK[:12]))).series
    assert (series.id, series.values, series.dates[0]) == ("Ohio", WALK[:12], "2000")


def test_years_in_the_names_of_dated_columns_are_no_periods():
    text = "date,wheat 2021,wheat 2022,wheat 2023\n" + rows(MONTHS, "{t:%F},{v},{w},{v}")
    assert list(values_of(text)) == ["wheat 2021", "wheat 2022", "wheat 2023"]


NAMES = [f"Sales of shop {letter}" for letter in "ABCDEFGHIJKL"]
SHEET = [["year", *NAMES], *([2000 + n, *WALK[n:240:20]] for n in range(20))]


@pytest.mark.parametrize(
    "contents",
    [
        [
            ["Series", "Count", "Table"],
            *([name, 20 - n % 3, n % 4] for n, name in enumerate(NAMES)),
        ],
        [["What", "Alku", "Loppu", "N"]]
        + [[f"Shop {n}x", 2000 + n % 3, 2019, 20 - n % 3] for n in range(12)],
    ],
    ids=["by names", "by spans"],
)
def test_a_list_of_the_series_is_no_series(contents):
    data = workbook(About=contents, Data=SHEET)
    parsed = read(data)
    assert [each.id for each in parsed.series] == [f"Data / {name}" for name in NAMES]
    assert '"About"' in parsed.warnings[0].message


def test_a_second_sheet_of_the_same_names_is_data():
    across = [list(column) for column in zip(*SHEET, strict=True)]
    assert len(read(workbook(Down=SHEET, Across=across)).series) == 24


def test_serial_days_count_from_1904_where_the_workbook_says_so():
    cells = [["Date", "y"], *([42_794 + n, WALK[n]] for n in range(12))]
    old, new = xlwt.Workbook(), openpyxl.Workbook()
    old.dates_1904, new.epoch = True, datetime.datetime(1904, 1, 1)
    sheet = old.add_sheet("Data")
    for place, row in enumerate(cells):
        new.active.append(row)
        for column, cell in enumerate(row):
            sheet.write(place, column, cell)
    ods = written(lambda to: pd.DataFrame(cells[1:], columns=cells[0]).to_excel(to, engine="odf"))
    start = b'<office:spreadsheet><table:null-date table:date-value="1904-01-01"/>'
    for data in (
        written(old.save),
        saved(new),
        edited(ods, {"content.xml": (b"<office:spreadsheet>", start)}),
        spreadsheet_xml(xml_sheet(cells), settings="<ExcelWorkbook><Date1904/></ExcelWorkbook>"),
    ):
        assert read(data).series[0].dates[0] == "2021-03-01"


@pytest.mark.parametrize(
    ("head", "line", "warns"),
    [
        ("Oxford Rainfall Totals", "{t.year} {v} {w}", True),
        ("UK HOUSE PRICES", "{t:%F} {v} {w}", True),
        ("annual rainfall", "{v} {w}", True),
        ("Rainfall, Oxford", "{t:%F},{v}", True),
        ("Year Rain Snow", "{t.year} {v} {w}", False),
        ("Rain    Snow", "{v}  {w}", False),
        ("gdp cpi", "{v} {w}", False),
        ("Rainfall,Oxford", "{t:%F},{v}", False),
    ],
)
def test_a_header_that_may_be_a_title_says_so(head, line, warns):
    text = f"{head}\n" + rows(pd.date_range("1950", periods=40, freq="YS"), line)
    assert ("`skip_lines=1`" in warnings_of(text).get("layout_assumed", "")) == warns


@pytest.mark.parametrize(
    ("names", "scales", "warns"),
    [
        ("talvi,kevät,kesä,syksy", (1, 2, 3, 2), True),
        ("zima,wiosna,lato,jesień,total", (1, 2, 3, 2, 8), True),
        ("gdp,rate,prices,jobs", (1000, 0.1, 1, 50), False),
    ],
)
def test_four_columns_that_may_be_seasons_say_so(names, scales, warns):
    noise = [round(b - a, 2) for a, b in pairwise(WALK)]
    lines = (
        f"{1990 + n}," + ",".join(f"{(9 + noise[5 * n + k]) * s:.2f}" for k, s in enumerate(scales))
        for n in range(30)
    )
    text = f"year,{names}\n" + "\n".join(lines)
    assert len(values_of(text)) == len(scales)
    assert ("`layout=calendar`" in warnings_of(text).get("layout_assumed", "")) == warns
    assert len(read(text, layout="calendar").series[0].values) == 120
