"""Dates: their spellings, their order, and what is reported about them."""

import pytest

from tests.support.files import read, refusal, values_of, warnings_of


def dated(dates: list[str], header: str = "date") -> str:
    return f"{header};y\n" + "".join(f"{date};{index}.5\n" for index, date in enumerate(dates))


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (["1994 IV", "1995 I"], ["1994Q4", "1995Q1"]),
        (["4. Quartal 1994", "1. Quartal 1995"], ["1994Q4", "1995Q1"]),
        (["1994.75", "1995"], ["1994Q4", "1995Q1"]),
        (["1994:3", "1994:4", "1995:1", "1995:2"], ["1994Q3", "1994Q4", "1995Q1", "1995Q2"]),
        (["1994-S2", "1995-S1"], ["1994H2", "1995H1"]),
        (["2020-W53", "2021-W01"], ["2020-W53", "2021-W01"]),
        (["1998/99", "1999/00", "2000/01"], ["1998", "1999", "2000"]),
        (["Dez 99", "Jan 00"], ["1999-12", "2000-01"]),
        (["févr. 1995", "mars 1995"], ["1995-02", "1995-03"]),
        (["1994年12月", "1995年1月"], ["1994-12", "1995-01"]),
        (["12.1994", "01.1995"], ["1994-12", "1995-01"]),
        (["31jan2024", "01feb2024"], ["2024-01-31", "2024-02-01"]),
        (["45322", "45323"], ["2024-01-31", "2024-02-01"]),
        (["1706659200", "1706745600"], ["2024-01-31", "2024-02-01"]),
        (["1706659200000", "1706745600000"], ["2024-01-31", "2024-02-01"]),
        (
            ["1/31/2024 11:30 AM", "1/31/2024 12:30 PM"],
            ["2024-01-31T11:30:00", "2024-01-31T12:30:00"],
        ),
        (
            ["2023-10-29 02:30+02:00", "2023-10-29 02:00+01:00"],
            ["2023-10-29T00:30:00Z", "2023-10-29T01:00:00Z"],
        ),
    ],
)
def test_spellings(written, expected):
    parsed = read(dated(written))
    assert [series.dates for series in parsed.series] == [expected]
    assert not parsed.warnings


def test_date_and_time_in_two_columns():
    text = "Date,Time,y\n2024-01-02,00:00,3\n2024-01-01,23:00,2\n2024-01-01,22:00,1\n"
    assert values_of(text) == {"y": [1, 2, 3]}


def test_day_and_month_that_decide_the_order_are_ambiguous():
    text = dated(["01/02/2024", "02/01/2024", "03/03/2024"])
    detail = refusal(text, "ambiguous_file")
    assert '"01/02/2024" (line 2, column 1)' in detail
    assert "date_order=dmy" in detail
    assert values_of(text, date_order="mdy") == {"y": [0.5, 1.5, 2.5]}
    assert values_of(text, date_order="dmy") == {"y": [1.5, 0.5, 2.5]}


def test_day_and_month_that_do_not_only_warn():
    text = dated(["01/11/2023", "01/12/2023", "01/01/2024", "01/02/2024"])
    assert read(text).series[0].dates == ["2023-11-01", "2023-12-01", "2024-01-01", "2024-02-01"]
    assert "date_order=mdy" in warnings_of(text)["date_order_assumed"]


@pytest.mark.parametrize("bad", ["2024-02-30", "2024-13-01", "soon", ""])
def test_a_bad_date_is_refused_by_line(bad):
    text = dated(["2024-01-01", "2024-01-02", bad, "2024-01-04", "2024-01-05"])
    assert "line 4" in refusal(text, "unreadable_file")
    assert values_of(text, date_column="none") == {"y": [0.5, 1.5, 2.5, 3.5, 4.5]}


def test_rows_out_of_order_are_sorted_with_a_warning():
    text = dated(["2001", "2003", "2002", "2004"])
    assert values_of(text) == {"y": [0.5, 2.5, 1.5, 3.5]}
    assert '"2002" (line 4, column 1)' in warnings_of(text)["rows_sorted"]


def test_two_values_for_one_date():
    text = dated(["2001", "2002", "2002", "2003"])
    detail = refusal(text, "ambiguous_file")
    assert all(part in detail for part in ("line 3", "line 4", "`duplicates`"))
    for choice, middle in {"first": [1.5], "last": [2.5], "keep": [1.5, 2.5]}.items():
        assert values_of(text, duplicates=choice) == {"y": [0.5, *middle, 3.5]}
        assert "duplicate_dates" in warnings_of(text, duplicates=choice)


def test_a_repeated_row_is_kept_once():
    text = "date,y\n2001,1\n2002,2\n2002,2\n2003,\n2003,3\n"
    assert values_of(text) == {"y": [1, 2, 3]}
    assert "line 4" in warnings_of(text)["duplicate_dates"]


def test_a_note_does_not_turn_a_duplicate_into_a_second_series():
    rows = [f"{year},{year % 7},final" for year in range(1980, 2010)] + ["1990,9,revised"]
    refusal("year,y,vintage\n" + "\n".join(rows), "ambiguous_file")


def test_gaps_are_reported():
    text = dated(["2001Q1", "2001Q2", "2001Q4", "2002Q1"])
    assert "from 2001Q2 to 2001Q4" in warnings_of(text)["uneven_dates"]


@pytest.mark.parametrize(
    "dates",
    [
        ["2024-01-04", "2024-01-05", "2024-01-08", "2024-01-09"],
        ["2024-01-31", "2024-02-29", "2024-03-28", "2024-04-30"],
    ],
    ids=["working days", "month ends"],
)
def test_the_calendar_alone_is_not_uneven(dates):
    assert not warnings_of(dated(dates))


def test_labels_that_are_not_dates_are_said_to_be_unread():
    assert (
        "file order" in warnings_of(dated(["spring 01", "summer 01", "fall 01"]))["dates_not_read"]
    )


def test_years_without_a_name_are_taken_as_dates_aloud():
    text = "2001,5.5\n2002,6.5\n2003,4.5\n"
    assert "date_column=none" in warnings_of(text)["dates_inferred"]
    assert values_of(text, date_column="none")["column 1"] == [2001, 2002, 2003]


def test_the_date_column_can_be_named():
    text = (
        "sold,paid,y\n2024-01-01,2024-03-03,1\n2024-01-02,2024-03-02,2\n2024-01-03,2024-03-01,3\n"
    )
    assert values_of(text, date_column="sold") == {"y": [1, 2, 3]}
    assert values_of(text, date_column="paid") == {"y": [3, 2, 1]}
    assert '"sold", "paid", "y"' in refusal(text, "invalid_request", date_column="due")


@pytest.mark.parametrize("name", ["data", "time", "Q"])
def test_data_under_a_name_for_time_stays_data(name):
    values = [7089, 5031, 8870, 6402, 6955, 5214]
    text = f"{name},x\n" + "".join(f"{value},{value % 7}.5\n" for value in values)
    assert values_of(text)[name] == values


def test_a_mistyped_last_date_is_not_taken_for_a_footer():
    text = dated(["2024-01", "2024-02", "2024-03", "2024-04", "2024-O5"])
    assert '"2024-O5" (line 6, column 1)' in refusal(text, "unreadable_file")


@pytest.mark.parametrize("whole_year", ["Total", ""])
def test_yearly_rows_among_quarters_are_a_series_of_their_own(whole_year):
    parts = [whole_year, "1", "2", "3", "4"]
    text = "Year,Quarter,y\n" + "".join(f"{2000 + i // 5},{parts[i % 5]},{i}\n" for i in range(10))
    assert values_of(text) == {"y (quarterly)": [1, 2, 3, 4, 6, 7, 8, 9], "y (annual)": [0, 5]}


def test_years_across_may_skip():
    years = [1990, 2000, *range(2005, 2012)]
    text = f"country,{','.join(map(str, years))}\nPeru,{','.join(f'{y % 9}.5' for y in years)}\n"
    assert [series.dates for series in read(text).series] == [list(map(str, years))]
    assert "uneven_dates" in warnings_of(text)
