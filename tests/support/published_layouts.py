"""Variations on each kind of file in tests/data/provider_files, with what reading must give."""

import calendar
import json
from dataclasses import dataclass

import numpy as np
import pandas as pd

_RNG = np.random.default_rng(13)
WALK = (50 + _RNG.standard_normal(2000).cumsum() / 4).round(2).tolist()
OTHER = (900 + _RNG.standard_normal(2000).cumsum()).round(1).tolist()
NOISE = _RNG.standard_normal(2000).round(2).tolist()
SEASONS = [("DJFMAMJJASONDJ")[month : month + 3] for month in range(12)]

MONTHS = pd.date_range("1990-01-01", periods=120, freq="MS")
QUARTERS = pd.date_range("1990-01-01", periods=60, freq="QS")
YEARS = pd.date_range("1950-01-01", periods=60, freq="YS")
DAYS = pd.date_range("2019-11-20", periods=500)
WORKDAYS = pd.bdate_range("2019-11-20", periods=400)
WEEKS = pd.date_range("2019-01-07", periods=150, freq="W-MON")
HOURS = pd.date_range("2020-01-13", periods=200, freq="h")
TENS = pd.date_range("2020-01-13", periods=400, freq="10min")
TRADING = pd.date_range("2020-01-13", periods=2000, freq="5min")
TRADING = TRADING[TRADING.indexer_between_time("09:30", "16:00")]


@dataclass
class Case:
    text: str
    series: list[list[float | None]]
    """The values of every series, in order."""
    first_date: str | None
    warning: str | None = None


def rows(times, template: str, values=WALK) -> str:
    return "".join(
        template.format(
            t=time,
            i=index,
            v=values[index],
            w=OTHER[index],
            unix=int(time.timestamp()),
            season=SEASONS[time.month - 1],
            iso=time.isocalendar(),
            half=time.hour * 2 + 1 + time.minute // 30,
            decimal=time.year + (time.day_of_year - 0.5) / (365 + time.is_leap_year),
            middle=time.year + (time.month - 0.5) / 12,
            julian=time.to_julian_date(),
        )
        + "\n"
        for index, time in enumerate(times)
    )


def dated(head: str, times, template: str, first: str | None, warning=None) -> Case:
    series = [WALK[: len(times)]] + [OTHER[: len(times)]] * ("{w" in template)
    return Case(head + rows(times, template), series, first, warning)


def by_year(head: str, cell: str = ",{}", tail: str = "", values=WALK, years: int = 30) -> str:
    return head + "".join(
        f"{1970 + year}{''.join(map(cell.format, values[12 * year : 12 * year + 12]))}{tail}\n"
        for year in range(years)
    )


def months_named(names, values=WALK) -> Case:
    return Case(by_year(f"Year,{','.join(names)}\n", values=values), [values[:360]], "1970-01")


def with_code(code, places, values=WALK, *, missing=True) -> Case:
    written = [code if index in places else value for index, value in enumerate(values[:120])]
    read = [None if missing and index in places else each for index, each in enumerate(written)]
    while read[-1] is None:
        read.pop()
    text = "date,y\n" + rows(MONTHS, "{t:%Y-%m},{v}", written)
    return Case(text, [read], "1990-01", "missing_marks" if missing else "suspect_values")


def clocks_back(step: str, zone: str, start: str, order: int = 1) -> Case:
    times = pd.date_range(start, periods=400, freq=step, tz=zone)
    lines = rows(times, "{t:%Y-%m-%d %H:%M},{v}").splitlines(keepends=True)[::order]
    return Case(
        "time,load\n" + "".join(lines), [WALK[:400]], f"{start}T00:00:00", "duplicate_dates"
    )


def in_rows(names: str, count: int, length: int, label: str = "S{}") -> Case:
    series = [
        [round(value + 40 * row, 2) for value in WALK[row : row + length - row % 4]]
        for row in range(count)
    ]
    head = "id," + ",".join(names.format(n + 1) for n in range(length)) + "\n"
    lines = (",".join([label.format(n), *map(str, each)]) + "\n" for n, each in enumerate(series))
    return Case(head + "".join(lines), series, None, "layout_assumed")


def years_across(years) -> Case:
    series = [WALK[row * 20 : row * 20 + len(years)] for row in range(14)]
    lines = [["Item", *years], *([f"Item {chr(65 + n)}", *each] for n, each in enumerate(series))]
    text = "".join(",".join(map(str, line)) + "\n" for line in lines)
    return Case(text, series, str(min(years)), "uneven_dates")


def stacked(between: str, top: str = "") -> Case:
    first, second = (rows(MONTHS, "{t:%Y%m},{v}", values) for values in (WALK, OTHER))
    return Case(f"{top}date,y\n{first}{between}{second}", [WALK[:120], OTHER[:120]], "1990-01")


def document(content, first="1990-01-01", count=1) -> Case:
    text = content if isinstance(content, str) else json.dumps(content)
    return Case(text, [WALK[:120], OTHER[:120]][:count], first)


def gaps(values, places):
    return [None if index in places else value for index, value in enumerate(values)]


ISO = MONTHS.strftime("%Y-%m-%d").tolist()
FRAME = pd.DataFrame({"a": WALK[:120], "b": OTHER[:120]}, MONTHS)
PAIRS = list(zip(ISO, WALK, strict=False))
T0, M0, D0 = "2020-01-13T00:00:00", "1990-01", "2019-11-20"
TOUCHING = [-999.9 if index % 17 == 5 else value for index, value in enumerate(WALK[:360])]
POSITIVE = [round(600 + 30 * abs(value) ** 2 * 8) for value in NOISE]
HOLES = {3, 20, 21}
AUTUMN = pd.date_range("2022-10-29", periods=400, freq="15min", tz="Europe/Berlin")
CLOCKS_BACK = rows(AUTUMN, "{t:%F %H:%M},{v}").splitlines(keepends=True)
BELOW = [round(value - 1, 2) for value in NOISE[:150]]
MIXED = [round(NOISE[n] + 100 * (n * 5 % 12), 2) for n in range(360)]
SEASONAL = [round(10 - 9 * np.cos(n * np.pi / 6) + NOISE[n], 1) for n in range(360)]

CASES = {
    # A time axis spread over columns.
    "odd_month_name": dated(
        "rok,miesiac,y\n", MONTHS, "{t.year},{t.month},{v}", M0, "dates_inferred"
    ),
    "odd_year_name": dated("a,b,c,d\n", MONTHS[4:], "{t.year},{t.month},{v},{w}", "1990-05"),
    "month_first": dated("", MONTHS, "{t.month} {t.year} {v}", M0),
    "odd_quarter_name": dated("year,kw4,y\n", QUARTERS, "{t.year},{t.quarter},{v}", "1990Q1"),
    "unnamed_days": dated("", DAYS, "{t.year} {t.month:2} {t.day:2} {v:7}", D0),
    "days_in_one_year": dated(
        "", DAYS[50:150], "{t.year} {t.month:2} {t.day:2} {v:7}", "2020-01-09"
    ),
    "day_month_year": dated("D;M;Y;x\n", DAYS, "{t.day};{t.month};{t.year};{v}", D0),
    "working_days": dated("Y,M,D,x\n", WORKDAYS, "{t.year},{t.month},{t.day},{v}", D0),
    "days_newest_first": Case(
        "".join(rows(DAYS, "{t.year},{t.month},{t.day},{v}").splitlines(True)[::-1]),
        [WALK[:500]],
        D0,
        "newest_first",
    ),
    "day_of_year": dated("YEAR,DOY,T2M\n", DAYS, "{t.year},{t.day_of_year},{v}", D0),
    "day_of_year_as_day": dated("year,day,x\n", DAYS, "{t.year},{t.day_of_year},{v}", D0),
    "day_of_year_unnamed": dated("", DAYS, "{t.year} {t.day_of_year:3} {v}", D0),
    "year_and_day_in_one": dated("date,x\n", DAYS, "{t:%Y%j},{v}", D0),
    "weeks": dated("yr,w,x\n", WEEKS, "{iso.year},{iso.week},{v}", "2019-W02"),
    "running_seasons": dated(
        " SEAS  YR   TOTAL   ANOM\n", MONTHS, "  {season} {t.year} {v:6} {w:7}", M0
    ),
    "month_and_day": dated("ym,d,x\n", DAYS, "{t:%Y%m},{t.day},{v}", D0),
    "short_years": dated("YY MM DD hh WSPD\n", HOURS, "{t:%y %m %d %H} {v}", T0),
    "buoy": dated(
        "#YY  MM DD hh mm WSPD\n#yr  mo dy hr mn m/s\n", TENS, "{t:%Y %m %d %H %M} {v}", T0
    ),
    "unnamed_hours": dated("", HOURS, "{t.year},{t.month},{t.day},{t.hour},{v}", T0),
    "day_of_year_and_hour": dated("", HOURS, "{t:%Y-%m-%d},{t.hour},{v}", T0),
    "half_hours": dated(
        "date,period,x\n",
        pd.date_range("2020-01-13", periods=200, freq="30min"),
        "{t:%F},{half},{v}",
        T0,
    ),
    "dotted_time": dated("Date;Time;CO\n", HOURS, "{t:%d/%m/%Y;%H.%M.%S};{v}", T0),
    "dotted_date_and_time": dated("a;b;c\n", TENS, "{t:%d.%m.%y;%H.%M.%S};{v}", T0),
    "dotted_time_in_date": dated("t,y\n", HOURS, "{t:%d/%m/%Y %H.%M.%S},{v}", T0),
    "dotted_minutes": dated("Date,Time,y\n", TENS, "{t:%F,%H.%M},{v}", T0),
    "packed_time": dated(
        "<DATE>,<TIME>,<CLOSE>\n", TRADING, "{t:%Y%m%d,%H%M%S},{v}", "2020-01-13T09:30:00"
    ),
    "packed_time_unnamed": dated("", TRADING, "{t:%Y%m%d,%H%M},{v}", "2020-01-13T09:30:00"),
    "packed_stamp": dated(
        "TIMESTAMP_START,TIMESTAMP_END,x\n", TENS, "{t:%Y%m%d%H%M},{t:%Y%m%d%H}59,{v}", T0
    ),
    "packed_hour": dated("MESS_DATUM;TT\n", HOURS, "{t:%Y%m%d%H};{v}", T0),
    "mixed_unix": Case(
        "timestamp,y\n"
        + rows(DAYS[:60], "{unix},{v}")
        + rows(DAYS[60:99], "{unix}000,{v}", WALK[60:]),
        [WALK[:99]],
        D0,
    ),
    "clocks_back_hourly": clocks_back("h", "America/New_York", "2022-11-01"),
    "clocks_back_quarter_hours": clocks_back("15min", "Europe/Berlin", "2022-10-29"),
    "clocks_back_newest_first": clocks_back("30min", "Europe/London", "2022-10-28", -1),
    "clocks_back_and_sorted": Case(
        "time,load\n" + "".join(sorted(CLOCKS_BACK, key=lambda line: line[:16])),
        [WALK[:400]],
        "2022-10-29T00:00:00",
    ),
    "clocks_back_with_zone_names": dated(
        "time,tz_cd,load\n", AUTUMN, "{t:%F %H:%M,%Z},{v}", "2022-10-29T00:00:00"
    ),
    "intervals": dated("MTU,Price\n", HOURS, "{t:%d.%m.%Y %H:%M} - {t:%d.%m.%Y %H}:59,{v}", T0),
    "value_first": dated("x,a,b\n", MONTHS, "{v},{t.year},{t.month}", M0),
    "unix_time_last": dated("x,when\n", DAYS, "{v},{unix}", D0),
    # Columns that are no series.
    "days_in_month": dated("date,n,x\n", MONTHS, "{t:%Y-%m},{t.days_in_month},{v}", M0),
    "decimal_with_thousands": dated("date;frac;x\n", MONTHS, "{t:%Y-%m};{middle:,.4f};{v}", M0),
    "decimal_unnamed": dated("", MONTHS, "{t.year};{t.month:02};{middle:.3f};{v}", M0),
    "decimal_days": dated("", DAYS, "{t.year} {t.month:2} {t.day:2} {decimal:.3f} {v}", D0),
    "decimal_alone": dated("", MONTHS, "{middle:.4f} {v}", M0),
    "decimal_any_name": dated("date,frac,y\n", DAYS, "{t:%F},{decimal:.4f},{v}", D0),
    "second_stamps": dated("open,y,shut\n", HOURS, "{t},{v},{unix}999", T0),
    "julian_days": dated("date,jd,y\n", DAYS, "{t:%F},{julian},{v}", D0),
    "date_parts": dated(
        "date,a,b,c,d,e,y\n",
        DAYS,
        "{t:%F},{t.month},{t.day},{t.day_of_week},{t.day_of_year},{iso.week},{v}",
        D0,
    ),
    "trend_column": dated("date,y,trend\n", WORKDAYS, "{t:%F},{v},{i}", D0, "columns_ignored"),
    "months_without_years": dated("month,day,y\n", DAYS, "{t.month},{t.day},{v}", None),
    "constants": dated("date,lat,lon,y\n", DAYS, "{t:%F},52.5,-1.25,{v}", D0, "columns_ignored"),
    "constant_in_each_series": Case(
        "station,date,height,y\n"
        + rows(MONTHS, "A,{t:%Y-%m},12.5,{v}")
        + rows(MONTHS, "B,{t:%Y-%m},80.5,{w}"),
        [WALK[:120], OTHER[:120]],
        M0,
    ),
    "counter_with_hole": Case(
        "Nth day,users\n" + "".join(f"{n + n // 30:04},{WALK[n]}\n" for n in range(50)),
        [WALK[:50]],
        "0",
        "uneven_dates",
    ),
    # Codes.
    "code_minus_200": with_code(-200, HOLES),
    "code_near_wide_data": with_code(-200, HOLES, POSITIVE),
    "code_minus_9_99": with_code(-9.99, HOLES, NOISE),
    "code_above": with_code(9999.9, HOLES),
    "code_above_once": with_code(999.9, {7}),
    "code_99_9": with_code(99.9, HOLES, NOISE),
    "code_1e20": with_code(1e20, {7}),
    "code_minus_32768": with_code(-32768, {7}, OTHER),
    "code_minus_1": with_code(-1, HOLES, OTHER),
    "code_or_loss": with_code(-200, {7}, missing=False),
    "code_or_cap": with_code(5000, HOLES, missing=False),
    "zeros_inside": with_code(0, HOLES, missing=False),
    "zero_tail": with_code(0, {117, 118, 119}),
    "one_zero_at_the_end": with_code(0, {119}, OTHER),
    "zero_tail_or_data": with_code(
        0, {117, 118, 119}, [each + 0.001 for each in NOISE], missing=False
    ),
    "two_codes": Case(
        "y\n" + "\n".join(map(str, [*WALK[:30], -999, 9999, -888, -888, *WALK[34:60]])),
        [gaps(WALK[:60], range(30, 34))],
        None,
        "missing_marks",
    ),
    # Fixed width.
    "touching_codes": Case(
        by_year("", "{:6}", values=TOUCHING), [[None if v < 0 else v for v in TOUCHING]], "1970-01"
    ),
    "touching_stars": Case(
        by_year(
            "Year " + "   ".join(calendar.month_abbr[1:]) + "\n",
            "{:>6}",
            values=[*WALK[:355], *["******"] * 5],
        ),
        [WALK[:355]],
        "1970-01",
    ),
    "empty_cells": Case(
        "year       a       b\n"
        + rows(YEARS, "{t.year}{v:>8}{w:8}", [v or "" for v in gaps(WALK, HOLES)]),
        [gaps(WALK[:60], HOLES), OTHER[:60]],
        "1950",
    ),
    "notes_at_ends": Case(
        "year       a\n"
        + rows(YEARS[:50], "{t.year}{v:8}")
        + rows(YEARS[50:55], "{t.year}{v:8}  revised in 2011", WALK[50:])
        + rows(YEARS[55:58], "{t.year}{v:8} *", WALK[55:])
        + rows(YEARS[58:], "{t.year}{v:8}  (2)", WALK[58:]),
        [WALK[:60]],
        "1950",
    ),
    "repeated_headers": Case(
        "Year  Rate\n----  ----\n"
        + rows(YEARS[:30], "{t.year} {v:5}")
        + "\n\fTable 1, continued\nYear  Rate\n----  ----\n"
        + rows(YEARS[30:], "{t.year} {v:5}", WALK[30:]),
        [WALK[:60]],
        "1950",
    ),
    "leaders": dated("Year        Rate   Level\n", YEARS, "{t.year}...... {v:5} {w:7}", "1950"),
    "leaders_apart": dated("Year           Rate\n", YEARS, "{t.year} ........ {v:5}", "1950"),
    "leaders_spaced": dated("Year           Rate\n", YEARS, "{t.year} . . . . . {v:5}", "1950"),
    "leaders_touching": dated("", MONTHS, "{t:%B %Y}..........{v}", M0),
    "leaders_in_csv": dated("Year,Rate\n", YEARS, "{t.year}........,{v}", "1950"),
    "percent_comments": dated(
        "% Made in 2020 from 39 stations\n%\n% Year, Month,  Anomaly,   Unc.\n\n",
        MONTHS,
        "  {t.year}  {t.month:4}  {v:8} {w:7}",
        M0,
    ),
    "touching_signs": Case(
        " Week        SST SSTA\n"
        + "".join(
            f" {t:%d%b%Y} {v:5.2f}{w:5.2f}\n" for t, v, w in zip(WEEKS, WALK, BELOW, strict=False)
        ),
        [WALK[:150], BELOW],
        "2019-01-07",
    ),
    "dots_for_missing": Case(
        "year a b c d e\n"
        + rows(YEARS[:3], "{t.year} . . . . {v}")
        + rows(YEARS[3:], "{t.year} {w} {w} {w} {w} {v}", WALK[3:]),
        [OTHER[:57]] * 4 + [WALK[:60]],
        "1953",
    ),
    # Calendars.
    "header_out_of_line": Case(
        by_year(
            "           " + "   ".join(calendar.month_abbr[1:]) + "     YEAR\n", "{:6}", "    9.25"
        ),
        [WALK[:360]],
        "1970-01",
    ),
    "unknown_months_with_seasons": months_named("ABCDEFGHIJKL", SEASONAL),
    "unnamed_months": Case(by_year("", " {}"), [WALK[:360]], "1970-01", "layout_assumed"),
    "unnamed_months_and_mean": Case(by_year("", "{:7}", "  50.00"), [WALK[:360]], "1970-01"),
    "range_line_and_notes": Case(
        by_year("1970 1999\n", "{:7}", values=NOISE)
        + " -999\n Index from 5N to 5S\n 1981 to 2010 base\n",
        [NOISE[:360]],
        "1970-01",
    ),
    "seasons_as_months": months_named(SEASONS, NOISE),
    "pairs_of_initials": months_named([season[:2] for season in SEASONS], NOISE),
    "initials": months_named("JFMAMJJASOND", NOISE),
    "roman_months": months_named(
        ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"], NOISE
    ),
    "months_in_names": months_named([f"rain_{name}" for name in calendar.month_abbr[1:]], NOISE),
    "unknown_months": months_named(
        ["sty", "lut", "mar", "kwi", "maj", "cze", "lip", "sie", "wrz", "paz", "lis", "gru"]
    ),
    "water_year": Case(
        by_year(f"Year,{','.join((calendar.month_abbr[1:] * 2)[9:21])}\n"),
        [WALK[:360]],
        "1970-10",
        "layout_assumed",
    ),
    "twelve_unnamed_series": Case(
        by_year("", values=MIXED),
        [MIXED[start::12] for start in range(12)],
        "1970",
        "layout_assumed",
    ),
    "twelve_countries": Case(
        "Year,"
        + ",".join("ABCDEFGHIJKL")
        + "\n"
        + "".join(f"{1970 + n},{','.join(map(str, WALK[n:1200:100]))}\n" for n in range(30)),
        [WALK[start : start + 30] for start in range(0, 1200, 100)],
        "1970",
        "layout_assumed",
    ),
    # Series in rows, and stacked tables.
    "v_header": in_rows("V{}", 20, 40),
    "v_header_many_rows": in_rows("V{}", 90, 20),
    "d_header": in_rows("d_{}", 30, 30, "FOODS_{}_CA"),
    "numbered_header": in_rows("{}", 40, 20),
    "uneven_years": years_across([1986, 1992, 1996, 2001, 2005, 2009, 2011, 2013, 2015, 2017]),
    "few_uneven_years": years_across([1961, 1974, 1982, 1999]),
    "stacked_header_again": stacked("\ndate,y\n"),
    "stacked_blank_line": stacked("\n"),
    "stacked_directly": stacked(""),
    "stacked_titles": stacked("\nSecond\ndate,y\n", "First\n"),
    "stacked_one_title": stacked("\nSecond\n"),
    "stacked_counts": Case(
        "date,a,b\n"
        + rows(MONTHS, "{t:%Y-%m},{v:.0f},{w}")
        + rows(MONTHS, "{t:%Y-%m},{v:.0f},{w}", OTHER),
        [[round(v) for v in WALK[:120]], OTHER[:120], [round(v) for v in OTHER[:120]], OTHER[:120]],
        M0,
    ),
    # One odd column.
    "bounds": Case(
        "date,a,b\n" + rows(MONTHS, "{t:%Y-%m},{v},{w}", ["<0.5"] * 9 + WALK),
        [OTHER[:120]],
        M0,
        "columns_refused",
    ),
    "bounds_first_and_undated": Case(
        "a,b\n" + rows(MONTHS, "{v},{w}", ["<1"] * 9 + WALK), [OTHER[:120]], None, "columns_refused"
    ),
    "mostly_bounds": Case(
        "date,a,b\n" + rows(MONTHS, "{t:%Y-%m},{v},{w}", ["<1"] * 115 + WALK), [OTHER[:120]], M0
    ),
    "both_decimal_marks": Case(
        "date;a;b\n" + rows(MONTHS, "{t:%Y-%m};{v};{w}", ["1,5", *WALK]),
        [OTHER[:120]],
        M0,
        "columns_refused",
    ),
    # JSON.
    **{
        f"pandas_{orient}": document(FRAME.to_json(orient=orient, date_format="iso"), count=2)
        for orient in ("columns", "index", "split", "table")
    },
    "pandas_milliseconds": document(
        {"a": {str(t.value // 10**6): v for t, v in FRAME["a"].items()}}
    ),
    "json_lines": document("".join(json.dumps({"date": d, "y": v}) + "\n" for d, v in PAIRS)),
    "nested_records": document(
        {"count": 120, "observations": [{"date": d, "value": str(v)} for d, v in PAIRS]}
    ),
    "records_after_a_head": document(
        [
            {"page": 1},
            [
                {"country": {"id": "PE"}, "date": d, "value": v, "decimal": 1}
                for d, v in PAIRS[::-1]
            ],
        ]
    ),
    "nested_columns": document(
        {"lat": 5.5, "daily": {"time": ISO, "a": WALK[:120], "b": OTHER[:120]}}, count=2
    ),
    "pairs": document({"prices": [[t.value // 10**6, v] for t, v in FRAME["a"].items()]}),
    "keyed_by_date": document(
        {"Meta": {"Symbol": "X"}, "Series": {d: {"close": str(v)} for d, v in PAIRS}}
    ),
    "fenced": document(f"```json\n{FRAME.to_json(date_format='iso')}\n```\n", count=2),
    "request": document({"series": WALK[:120], "trend": "ct", "lags": 4}, None),
    "batch_request": document(
        {
            "series": [
                {"id": "2020", "values": WALK[:120], "dates": ISO},
                {"id": "b", "values": OTHER[:120]},
            ],
            "tests": [{"test": "adf"}],
        },
        count=2,
    ),
}
