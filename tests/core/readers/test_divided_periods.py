"""Periods that are divided along a row or down a column, and titles above spaced tables."""

import calendar

import pandas as pd
import pytest

from tests.support.files import read, values_of, warnings_of
from tests.support.published_layouts import MONTHS, NOISE, OTHER, QUARTERS, WALK, YEARS, rows

DAYS = pd.date_range("2015-01-01", "2018-12-31")


def only_series(text: str, **options):
    (series,) = read(text, **options).series
    return series


def month_rows(lead: str, cell: str, padding: object, values=NOISE) -> str:
    months = pd.Series(values[: len(DAYS)], DAYS).groupby([DAYS.year, DAYS.month])
    return "".join(
        lead.format(year, month)
        + "".join(map(cell.format, [*days, *[padding] * (31 - len(days))]))
        + "\n"
        for (year, month), days in months
    )


def names(form: str, counts) -> str:
    return ",".join(map(form.format, counts)) + "\n"


def in_rows(leads, size: int, values) -> str:
    cells = (names("{}", values[row * size : (row + 1) * size]) for row in range(len(leads)))
    return "".join(f"{lead},{row}" for lead, row in zip(leads, cells, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "year,month," + names("{}", range(1, 32)) + month_rows("{},{}", ",{}", ""),
        "month," + names("D{:02}", range(1, 32)) + month_rows("{}-{:02}", ",{}", "NA"),
        "month," + names("day {}", range(1, 32)) + month_rows("{}-{:02}-01", ",{}", 0),
        "id,year,month," + names("value{}", range(1, 32)) + month_rows("X,{},{}", ",{}", -9999),
        month_rows("{} {:2}", "{:7}", -99.9),
    ],
    ids=["numbered", "stem", "first days and zeros", "labelled", "no header"],
)
def test_a_row_for_each_month_is_one_daily_series(text):
    series = only_series(text)
    assert (series.values, series.dates) == (NOISE[: len(DAYS)], DAYS.strftime("%F").tolist())
    assert "`layout=columns`" in warnings_of(text)["layout_assumed"]


def test_a_row_for_each_day_of_the_month_is_one_daily_series():
    by_date = dict(zip(zip(DAYS.year, DAYS.month, DAYS.day, strict=True), NOISE, strict=False))
    lines = (
        names("{}", [year, day, *(by_date.get((year, m, day), -999) for m in range(1, 13))])
        for year in range(2015, 2019)
        for day in range(1, 32)
    )
    series = only_series("".join(lines))
    assert (series.values, series.dates) == (NOISE[: len(DAYS)], DAYS.strftime("%F").tolist())


@pytest.mark.parametrize(
    ("head", "leads", "values", "second"),
    [
        (names("H{:02}", range(1, 25)), DAYS[:30].date, NOISE, "2015-01-01T01:00:00"),
        (names("{}", range(24)), DAYS[:30].date, WALK, "2015-01-01T01:00:00"),
        (names("{0}:00,{0}:30", range(24)), DAYS[:30].date, NOISE, "2015-01-01T00:30:00"),
        (names("W{}", range(1, 53)), YEARS[:30].year, NOISE, "1950-W02"),
        (names("{}", range(12)), YEARS[:30].year, NOISE, "1950-02"),
        (names("prec{:02}", range(1, 13)), YEARS[:30].year, NOISE, "1950-02"),
        ("JA,FE,MR,AP,MY,JN,JL,AU,SE,OC,NO,DE\n", YEARS[:30].year, NOISE, "1950-02"),
    ],
)
def test_columns_that_divide_their_row(head, leads, values, second):
    size = head.count(",") + 1
    series = only_series("date," + head + in_rows(leads, size, values))
    assert (series.values, series.dates[1]) == (values[: 30 * size], second)


@pytest.mark.parametrize(
    ("size", "leads"),
    [(31, MONTHS[:40].strftime("%Y-%m")), (24, DAYS[:40].date), (12, YEARS[:40].year)],
)
def test_as_many_numbered_walks_stay_apart(size, leads):
    walks = [WALK[40 * column : 40 * column + 40] for column in range(size)]
    cells = [value for row in zip(*walks, strict=True) for value in row]
    text = "date," + names("s{}", range(1, size + 1)) + in_rows(leads, size, cells)
    assert list(values_of(text).values()) == walks


def test_numbered_hours_that_show_nothing_name_the_option():
    text = "date," + names("{}", range(24)) + in_rows(DAYS[:30].date, 24, NOISE)
    assert "`layout=calendar`" in warnings_of(text)["layout_assumed"]
    assert only_series(text, layout="calendar").values == NOISE[:720]


@pytest.mark.parametrize("head", ["year,month,y\n", "a,b,y\n", ""])
def test_months_may_count_from_zero(head):
    series = only_series(
        head + "".join(f"{1990 + n // 12},{n % 12},{WALK[n]}\n" for n in range(96))
    )
    assert (series.values, series.dates) == (WALK[:96], MONTHS[:96].strftime("%Y-%m").tolist())


def test_days_of_the_year_may_count_from_zero():
    lines = (f"{day.year},{day.day_of_year - 1},{WALK[n]}\n" for n, day in enumerate(DAYS))
    assert only_series("year,yday,y\n" + "".join(lines)).dates == DAYS.strftime("%F").tolist()


@pytest.mark.parametrize("total", [0, 13])
def test_a_thirteenth_month_is_the_year(total):
    years = (f"{1990 + n},{total},{OTHER[n]}\n" for n in range(10))
    text = "year,month,y\n" + rows(MONTHS, "{t.year},{t.month},{v}") + "".join(years)
    assert values_of(text) == {"y (monthly)": WALK[:120], "y (annual)": OTHER[:10]}


def test_a_fiscal_year_keeps_the_order_of_its_months():
    lines = (f"{t.year - (t.month < 4)},{t:%b},{WALK[n]}\n" for n, t in enumerate(MONTHS[3:]))
    series = only_series("fy,month,y\n" + "".join(lines))
    assert (series.values, series.dates) == (WALK[:117], MONTHS[3:].strftime("%Y-%m").tolist())


@pytest.mark.parametrize(
    ("labels", "second"),
    [([name[::-1] for name in calendar.month_name[1:]], "1970-02"), (range(1, 37), "1970.027778")],
)
def test_labels_that_take_turns_divide_the_year_if_the_values_run_on(labels, second):
    size = len(labels)
    lines = (f"{1970 + n // size},{labels[n % size]},{WALK[n]}\n" for n in range(20 * size))
    series = only_series("year,part,y\n" + "".join(lines))
    assert (series.values, series.dates[1]) == (WALK[: 20 * size], second)


def test_seasons_that_show_nothing_name_the_options():
    lines = (
        f"{t.year},{'wxyz'[n % 4]}{'wxyz'[n % 4]},{NOISE[n]}\n" for n, t in enumerate(QUARTERS)
    )
    text = "year,season,y\n" + "".join(lines)
    assert "`id_column=none` and `duplicates=keep`" in warnings_of(text)["layout_assumed"]
    assert only_series(text, id_column="none", duplicates="keep").values == NOISE[:60]


@pytest.mark.parametrize(
    "title", ["Sunspots", "Sea level at Brest", "Nino 3.4 index", "12 month means", "1950 to 2009"]
)
@pytest.mark.parametrize("line", ["{t.year} {v} {w}", "{t:%F} {v} {w}", "{t.year} {v:8} {w:8}"])
def test_a_title_is_neither_header_nor_data(title, line):
    text = f"{title}\n" + rows(YEARS, line)
    assert values_of(text) == {"column 2": WALK[:60], "column 3": OTHER[:60]}
    assert title in warnings_of(text)["rows_skipped"]


def test_a_phrase_with_a_word_for_each_column_is_a_header_aloud():
    table = rows(YEARS, "{t.year} {v} {w}")
    assert "`skip_lines=1`" in warnings_of("Lake Erie levels\n" + table)["layout_assumed"]
    assert not warnings_of("Year gdp cpi\n" + table)


@pytest.mark.parametrize("count", [1, 3, 14])
def test_unlabelled_walks_under_a_numbered_header_are_rows(count):
    walks = [WALK[100 * row : 100 * row + 50] for row in range(count)]
    text = names("V{}", range(1, 51)) + "".join(names("{}", walk) for walk in walks)
    assert list(values_of(text).values()) == walks


def test_elapsed_time_is_no_series():
    lines = (f"{n / 60:.4f},{WALK[n]}\n" for n in range(90))
    assert values_of("hours,y\n" + "".join(lines)) == {"y": WALK[:90]}


def test_dates_of_six_digits():
    text = "date,y\n" + rows(DAYS[:400], "{t:%y%m%d},{v}")
    assert only_series(text).dates == DAYS[:400].strftime("%F").tolist()


def test_a_yield_curve_of_twelve_maturities_is_no_calendar():
    curves = [
        [round(WALK[n] + (k + 1) ** 0.5 + NOISE[k * 40 + n] / 99, 2) for n in range(40)]
        for k in range(12)
    ]
    cells = [value for row in zip(*curves, strict=True) for value in row]
    text = "year," + names("y{}", range(1, 13)) + in_rows(YEARS[:40].year, 12, cells)
    assert list(values_of(text).values()) == curves


@pytest.mark.parametrize("size", [4, 12])
def test_the_members_of_a_panel_may_count_from_zero(size):
    walks = [WALK[150 * member : 150 * member + 30] for member in range(size)]
    lines = (f"{1950 + n},{k},{walks[k][n]}\n" for n in range(30) for k in range(size))
    assert list(values_of("year,g,y\n" + "".join(lines)).values()) == walks


def test_irregular_days_need_no_names():
    days = DAYS[[n for n in range(len(DAYS)) if NOISE[n] > 1.2]]
    series = only_series(rows(days, "{t.year} {t.month} {t.day} {v}"))
    assert (series.values, series.dates) == (WALK[: len(days)], days.strftime("%F").tolist())


@pytest.mark.parametrize("leads", [[f"4711,{1960 + n}" for n in range(30)], range(60, 90)])
def test_months_follow_a_station_and_year_or_a_short_year(leads):
    series = only_series(in_rows(leads, 12, WALK))
    assert (series.values, series.dates[0]) == (WALK[:360], "1960-01")


def test_a_first_row_with_a_long_label_is_no_title():
    text = rows(YEARS, "Isle of Man {t.year} {w}") + rows(YEARS, "Jersey {t.year} {v}") * 2
    assert values_of(text) == {"Isle of Man": OTHER[:60], "Jersey": WALK[:60]}


def test_months_that_do_not_fill_a_year_stay_apart_aloud():
    text = "year," + names("{}", calendar.month_abbr[1:12]) + in_rows(YEARS.year, 11, WALK)
    assert "do not fill a year" in warnings_of(text)["layout_assumed"]


@pytest.mark.parametrize(
    "head",
    [
        "Winter,Spring,Summer,Fall",
        "hiver,printemps,été,automne",
        "t_winter,t_lente,t_zomer,t_herfst",
    ],
)
def test_the_four_seasons_stay_apart_aloud(head):
    text = f"year,{head}\n" + in_rows(YEARS[:30].year, 4, NOISE)
    assert list(values_of(text).values()) == [NOISE[season:120:4] for season in range(4)]
    assert "`layout=calendar`" in warnings_of(text)["layout_assumed"]
    assert only_series(text, layout="calendar").values == NOISE[:120]
