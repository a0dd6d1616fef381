"""gretl, Monash and Prometheus: formats that say which series they hold, and when."""

import gzip
import json

import numpy as np
import pandas as pd
import pytest

from tests.support.files import read, refusal, values_of, warnings_of
from tests.support.format_writers import gdt, prometheus, tsf
from tests.support.published_layouts import OTHER, WALK

# As pandas, gretl and the archive call a frequency, and how gretl spells a start.
FREQUENCIES = [
    ("Y", "1", "yearly", "%Y"),
    ("Q", "4", "quarterly", "%Y:%q"),
    ("Q", "4", "quarterly", "%Y.%q"),
    ("M", "12", "monthly", "%Y:%m"),
    ("D", "7", "daily", "%Y-%m-%d"),
    ("7D", "52", "weekly", "%Y/%m/%d"),
]
TIMES = pd.date_range("2024-03-01", periods=30, freq="5min")
FRAME = pd.DataFrame({"a": WALK[:30], "b": OTHER[:30]}, TIMES)


def random_series(seed: int, step: str) -> tuple[pd.DataFrame, pd.PeriodIndex]:
    rng = np.random.default_rng(seed)
    length, names = rng.integers(12, 60), ["gdp", "Größe", "NA", "x2001"][: rng.integers(1, 5)]
    start = pd.Timestamp("1975-01-01") + pd.Timedelta(days=rng.integers(9000))
    periods = pd.period_range(start, periods=length, freq=step)
    values = rng.standard_normal((length, len(names))).cumsum(axis=0) * 10.0 ** rng.integers(-3, 6)
    values[1:-1][rng.random((length - 2, len(names))) < 0.05] = np.nan
    return pd.DataFrame(values.round(rng.choice([3, 9])), periods.start_time, names), periods


def assert_reads_back(data: bytes, frame: pd.DataFrame, dates: list[str], seed: int) -> None:
    parsed = read(data)
    assert [each.id for each in parsed.series] == list(frame), seed
    for each in parsed.series:
        np.testing.assert_array_equal(each.array, frame[each.id], str(seed))
        assert each.dates == dates, seed


@pytest.mark.parametrize(("step", "number", "word", "spelling"), FREQUENCIES)
def test_random_series_read_back(step, number, word, spelling):
    for seed in range(8):
        frame, periods = random_series(seed, step)
        about = f'frequency="{number}" startobs="{periods[0].strftime(spelling)}"'
        dates = periods.astype(str).tolist()
        assert_reads_back(gdt(frame, f'{about} type="time-series"'), frame, dates, seed)
        assert_reads_back(tsf(frame, word), frame, dates, seed)
        days = frame.index.strftime("%Y-%m-%d").tolist()
        assert_reads_back(prometheus(frame), frame, days, seed)


def test_gretl_days_skip_weekends_or_follow_their_labels():
    days = pd.bdate_range("2024-01-03", periods=31).strftime("%Y-%m-%d").tolist()
    about = 'frequency="5" startobs="2024-01-03" type="time-series"'
    assert read(gzip.compress(gdt(FRAME, about))).series[0].dates == days[:30]
    del days[9]
    assert read(gdt(FRAME, about, days)).series[0].dates == days


def test_gretl_periods_that_are_only_numbered_are_no_dates():
    parsed = read(gdt(FRAME, 'frequency="24" startobs="1:01" type="time-series"'))
    assert [(each.values, each.dates) for each in parsed.series] == [
        (WALK[:30], None),
        (OTHER[:30], None),
    ]


def test_a_gretl_panel_is_a_series_for_each_unit():
    frame = pd.DataFrame({"y": WALK[:24], "firm": [1] * 12 + [2] * 12})
    about = 'frequency="12" startobs="1:01" type="stacked-time-series"'
    names = '<string-tables><valstrings owner="firm">"Acme Ltd" "NA" </valstrings></string-tables>'
    info = '<panel-info group-names="firm" time-frequency="4" time-start="1990.3"/>'
    parsed = read(gdt(frame, about, after=names + info))
    assert [(each.id, each.values, each.dates[0]) for each in parsed.series] == [
        ("Acme Ltd", WALK[:12], "1990Q3"),
        ("NA", WALK[12:24], "1990Q3"),
    ]
    in_turns = gdt(frame[["y"]], 'frequency="2" startobs="1:1" type="stacked-cross-section"')
    assert values_of(in_turns) == {"1": WALK[:24:2], "2": WALK[1:24:2]}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'count="30"', b'count="31"'),
        (b" </obs>", b" 7 </obs>"),
        (b"</gretldata>", b""),
        (b'"1990"', b'"1990:7"'),
    ],
)
def test_a_gretl_file_that_contradicts_itself_is_refused(old, new):
    data = gdt(FRAME, 'frequency="1" startobs="1990" type="time-series"')
    refusal(data.replace(old, new, 1), "unreadable_file")


@pytest.mark.parametrize(
    ("frequency", "second"),
    [
        ("hourly", "01:00:00"),
        ("half_hourly", "00:30:00"),
        ("10_minutes", "00:10:00"),
        ("minutely", "00:01:00"),
        ("4_seconds", "00:00:04"),
    ],
)
def test_tsf_steps_within_a_day(frequency, second):
    assert read(tsf(FRAME, frequency)).series[1].dates[1] == f"2024-03-01T{second}"


def test_tsf_attributes_name_a_series_and_need_not_date_it():
    head = "@attribute series_name string\r\n@attribute state string\r\n@data\r\n"
    text = head + "T1:NSW:1,2.125,4\r\n\r\nt1:NSW:3,?,1.5\r\nT1:NSW:7\r\n"
    assert values_of(text) == {
        "T1 / NSW": [1, 2.125, 4],
        "t1 / NSW": [3, None, 1.5],
        "T1 / NSW (2)": [7],
    }
    assert not warnings_of(text)
    assert "Line 8 " in refusal(text + "T2:1,2", "unreadable_file")
    assert '"lunar"' in warnings_of(tsf(FRAME, "lunar"))["dates_not_read"]


def test_tsf_is_known_whatever_its_first_row_and_keeps_early_years():
    head = "@attribute name string\n@attribute start date\n@frequency yearly\n@data\n# a, b\n"
    (series,) = read(head + "Paris, TX:0001-01-01 00-00-00:1.5,4,2").series
    assert (series.id, series.values, series.dates[0]) == ("Paris, TX", [1.5, 4, 2], "0001")


def test_dated_records_are_rows_though_each_holds_pairs():
    bids = [[1.5 + n, 2] for n in range(10)]
    records = [{"date": str(time), "a": value, "bids": bids} for time, value in FRAME["a"].items()]
    assert values_of(json.dumps(records)) == {"a": WALK[:30]}


def test_a_metric_is_named_by_the_labels_that_tell_it_apart():
    answer = json.loads(prometheus(FRAME))
    for each in answer["data"]["result"]:
        each["metric"] |= {"__name__": "depth", "site": "north"}
    del answer["data"]["result"][1]["values"][:5]
    expected = {"depth / a": WALK[:30], "depth / b": OTHER[5:30]}
    for document in (answer, answer["data"], answer["data"]["result"]):
        assert values_of(json.dumps(document)) == expected
    assert values_of(json.dumps(answer), column="b") == {"depth / b": OTHER[5:30]}
    assert not warnings_of(json.dumps(answer))


def test_a_metric_with_infinities_is_left_out_alone():
    data = prometheus(FRAME).replace(f'"{OTHER[7]}"'.encode(), b'"+Inf"')
    assert values_of(data) == {"a": WALK[:30]}
    assert "columns_refused" in warnings_of(data)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"status": "error", "errorType": "bad_data", "error": "no such step"}, "no such step"),
        ({"data": {"resultType": "vector", "result": [{"value": [1, "2"]}]}}, "query_range"),
        ({"data": {"resultType": "matrix", "result": []}}, "no series"),
    ],
)
def test_other_answers_of_prometheus_are_refused(answer, cause):
    assert cause in refusal(json.dumps(answer), "unreadable_file")


@pytest.mark.parametrize(("key", "order"), [("data", 1), ("values", 1), ("datapoints", -1)])
def test_any_labelled_lists_of_points_are_series(key, order):
    records = [
        {"name": name, key: [[int(t.timestamp()), v][::order] for t, v in column.items()]}
        for name, column in FRAME.items()
    ]
    assert values_of(json.dumps(records)) == {"a": WALK[:30], "b": OTHER[:30]}
