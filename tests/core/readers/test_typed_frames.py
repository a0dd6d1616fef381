"""What Parquet and Stata files say of their columns is believed before anything is guessed."""

import io
import struct
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.support.files import read, values_of, warnings_of
from tests.support.format_writers import written
from tests.support.published_layouts import OTHER, WALK
from unitroot.data.readers.cells import formats
from unitroot.data.readers.cells.binary.frames import read_parquet
from unitroot.data.readers.cells.binary.stata import read_stata
from unitroot.data.readers.cells.binary.stata_header import read_header


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """A child would import pandas for each file. `test_formats.py` goes through the child."""
    readers = {"parquet": read_parquet, "stata": read_stata}
    monkeypatch.setattr(
        formats, "_converted", lambda data, task: ([], [readers[task.kind](data, task)])
    )


def stata(frame: pd.DataFrame, version: int = 118, **options) -> bytes:
    return written(lambda to: frame.to_stata(to, version=version, **options))


def days(count: int) -> pd.DatetimeIndex:
    return pd.date_range("2019-12-20", periods=count)


def periods(step: str):
    return lambda count: pd.period_range("1990-04-01", periods=count, freq=step)


# An index of any length, and the first date that it stands for.
INDEXES = {
    "row numbers": (pd.RangeIndex, None),
    "a slice of rows": (lambda n: pd.RangeIndex(100, 100 + n), None),
    "every other row": (lambda n: pd.RangeIndex(0, 2 * n, 2), None),
    "filtered rows": (lambda n: pd.Index(np.arange(n) ** 2 + 7), None),
    "a range of years": (lambda n: pd.RangeIndex(1950, 1950 + n), "1950"),
    "every fifth year": (lambda n: pd.RangeIndex(1800, 1800 + 5 * n, 5), "1800"),
    "named years": (lambda n: pd.RangeIndex(1950, 1950 + n, name="year"), "1950"),
    "listed years": (lambda n: pd.Index(list(range(1950, 1950 + n))), "1950"),
    "days": (days, "2019-12-20"),
    "named days": (lambda n: days(n).rename("when"), "2019-12-20"),
    "hours": (lambda n: pd.date_range("2020-01-01", periods=n, freq="h"), "2020-01-01T00:00:00"),
    "texts": (lambda n: pd.Index(days(n).strftime("%Y-%m-%d")), "2019-12-20"),
    "year and month": (
        lambda n: pd.MultiIndex.from_arrays(
            [2000 + np.arange(n) // 12, np.arange(n) % 12 + 1], names=["year", "month"]
        ),
        "2000-01",
    ),
}
# Stata has no type for these.
PARQUET_INDEXES = {
    "dates": (lambda n: pd.Index(days(n).date), "2019-12-20"),
    "categories": (lambda n: pd.CategoricalIndex(days(n).strftime("%Y-%m-%d")), "2019-12-20"),
    "a time zone": (lambda n: days(n).tz_localize("Asia/Tokyo"), "2019-12-20"),
    "years": (periods("Y"), "1990"),
    "quarters": (periods("Q"), "1990Q2"),
    "months": (periods("M"), "1990-04"),
    "weeks": (periods("W"), "1990-03-26"),
    "minutes": (periods("min"), "1990-04-01T00:00:00"),
    "durations": (lambda n: pd.timedelta_range(0, periods=n, freq="min"), None),
}
CASES = [("stata", name) for name in INDEXES]
CASES += [("parquet", name) for name in INDEXES | PARQUET_INDEXES]


@pytest.mark.parametrize(("kind", "name"), CASES)
def test_random_frames_read_back_with_each_kind_of_index(kind, name):
    make, first_date = (INDEXES | PARQUET_INDEXES)[name]
    for seed in range(3):
        rng = np.random.default_rng(seed)
        length, names = rng.integers(25, 60), ["gdp", "cpi", "NA"][: rng.integers(1, 4)]
        values = (rng.standard_normal((length, len(names))).cumsum(axis=0) + 50).round(3)
        values[1:-1][rng.random((length - 2, len(names))) < 0.05] = np.nan
        frame = pd.DataFrame(values, make(length), names)[:: -1 if first_date and seed else 1]
        types = ["float64", "float32", "Float64", "Float32", "float[pyarrow]"]
        frame = frame.astype(rng.choice(types[: 2 if kind == "stata" else None]).item())
        data = stata(frame, [114, 117, 118][seed]) if kind == "stata" else frame.to_parquet()
        parsed = read(data)
        assert [each.id for each in parsed.series] == names, seed
        np.testing.assert_array_equal([each.array for each in parsed.series], values.T, str(seed))
        assert (parsed.series[0].dates or [None])[0] == first_date, seed


@pytest.mark.parametrize("names", [[None, None], ["place", None], ["place", "day"]])
@pytest.mark.parametrize("labels", [["north", "south"], [3, 8]])
@pytest.mark.parametrize("write", [pd.DataFrame.to_parquet, stata])
def test_a_level_of_labels_parts_the_series(names, labels, write):
    index = pd.MultiIndex.from_product([labels, days(20)], names=names)
    frame = pd.DataFrame({"y": WALK[:20] + OTHER[:20]}, index)
    for table in (frame, frame.swaplevel().sort_index()):
        assert values_of(write(table)) == {
            f"{labels[0]}": WALK[:20],
            f"{labels[1]}": OTHER[:20],
        }


def test_the_inner_level_may_only_count_the_periods():
    frame = pd.DataFrame(
        {"y": WALK[:20] + OTHER[:20]}, pd.MultiIndex.from_product([[3, 8], range(20)])
    )
    assert values_of(frame.to_parquet()) == {"3": WALK[:20], "8": OTHER[:20]}


def test_levels_that_were_kept_as_columns_are_read_once():
    frame = pd.DataFrame({"shop": ["a"] * 20 + ["b"] * 20, "day": [*days(20)] * 2, "y": WALK[:40]})
    data = frame.set_index(["shop", "day"], drop=False).to_parquet()
    assert (values_of(data), warnings_of(data)) == ({"a": WALK[:20], "b": WALK[20:40]}, {})


def test_the_index_dates_every_column():
    columns = {"a": WALK[:20], "date_due": days(40)[:19:-1], "b": OTHER[:20]}
    data = pd.DataFrame(columns, days(20)).to_parquet()
    assert values_of(data) == {"a": WALK[:20], "b": OTHER[:20]}


def test_the_names_of_columns_are_never_data():
    data = pd.DataFrame({"10": WALK[:20], "30": OTHER[:20]}).to_parquet()
    assert values_of(data) == {"10": WALK[:20], "30": OTHER[:20]}


@pytest.mark.parametrize(
    "kind", [pa.decimal128(9, 3), pa.decimal256(50, 20), pa.float16(), pa.float32()], ids=str
)
def test_stored_numbers_are_exact(kind):
    texts = ["1.125", None, "-2.5", "998", "0.1"]
    cells = [each and Decimal(each) for each in texts]
    floats = pa.array([each and float(each) for each in texts])
    column = pa.array(cells, kind) if pa.types.is_decimal(kind) else floats.cast(kind)
    data = written(lambda to: pq.write_table(pa.table({"y": column}), to))
    assert values_of(data) == {"y": [1.125, None, -2.5, 998, 0.1]}


def formatted(counts, form: str) -> bytes:
    """pandas writes only some formats, so the one of the first column is replaced."""
    frame = pd.DataFrame({"v": np.array(counts, float), "y": WALK[: len(counts)]})
    old = b"%10.0g".ljust(30, b"\0")
    return stata(frame, write_index=False).replace(old, form.encode().ljust(30, b"\0"), 1)


# 2017 began 20,820 days after 1960 did, and after 27 leap seconds.
NEW_YEAR = 20_820 * 86_400_000


@pytest.mark.parametrize(
    ("form", "count", "step", "dates"),
    [
        ("%td", 20_820, 1, ["2017-01-01", "2017-01-02"]),
        ("%-tdCCYY-NN-DD", -1, 1, ["1959-12-31", "1960-01-01"]),
        ("%dD_m_Y", 20_820, 1, ["2017-01-01", "2017-01-02"]),
        ("%tw", 51, 1, ["1960-12-23", "1961-01-01"]),
        ("%-tm", -1, 1, ["1959-12-01", "1960-01-01"]),
        ("%tq", 5, 1, ["1961-04-01", "1961-07-01"]),
        ("%th", 3, 1, ["1961-07-01", "1962-01-01"]),
        ("%ty", 1850, 1, ["1850-01-01", "1851-01-01"]),
        ("%tcHH:MM", NEW_YEAR, 60_000, ["2017-01-01T00:00:00", "2017-01-01T00:01:00"]),
        ("%tC", NEW_YEAR + 25_000, 2000, ["2016-12-31T23:59:59", "2017-01-01T00:00:00"]),
    ],
)
def test_stata_dates_follow_their_format(form, count, step, dates):
    (series,) = read(formatted(count + step * np.arange(12), form)).series
    assert (series.values, series.dates[:2]) == (WALK[:12], dates)


def labelled(values, labels: dict[int, str], **others) -> bytes:
    frame = pd.DataFrame({"year": 2000 + np.arange(len(values)) % 20, "v": values, **others})
    return stata(frame, write_index=False, value_labels={"v": labels})


def test_a_label_on_a_number_is_a_remark_unless_it_marks_a_missing_one():
    counts = [0, 4, 7, 3, 500, 9, -8, 6, 2, 77, 11, 5, 8, 99, 1]
    labels = {0: "none", 500: "general strike", -8: "skipped", 77: "Don't know", 99: "lost"}
    data = labelled(counts, labels)
    assert values_of(data) == {"v": [None if n in (-8, 77, 99) else n for n in counts]}
    assert '"skipped"' in warnings_of(data)["missing_marks"]


def test_a_scale_with_some_points_labelled_keeps_its_numbers():
    grades = [3, 1, 4, 4, 2, 5, 3, 3, 1, 2, 5, 4]
    assert values_of(labelled(grades, {1: "low", 3: "fair", 5: "high"})) == {"v": grades}


@pytest.mark.parametrize("version", [114, 117, 118, 119])
@pytest.mark.parametrize("byteorder", "<>")
def test_the_header_of_each_stata_version(version, byteorder):
    frame = pd.DataFrame({"day": days(12), "v": np.arange(12, dtype="i1"), "y": WALK[:12]})
    options = {"convert_dates": {"day": "td"}, "value_labels": {"v": {0: "none"}}}
    data = stata(frame, version, byteorder=byteorder, write_index=False, **options)
    assert read_header(data) == (12, ["%td", "%8.0g", "%10.0g"], ["", "v", ""], {})


def test_codes_that_share_a_label_or_lack_one_stay_apart():
    data = labelled(np.repeat([1, 2, 3, 4], 20), {1: "Korea", 2: "Korea", 3: "Peru"}, y=WALK[:80])
    assert list(values_of(data)) == ["Korea (1)", "Korea (2)", "Peru", "4"]


@pytest.mark.parametrize(("version", "size"), [(117, 33), (118, 129)])
def test_xtset_says_which_columns_are_units_and_times(version, size):
    # Twelve units in each year would pass for months.
    frame = pd.DataFrame({"wave": np.repeat(np.arange(20, 0, -1), 12), "k": [*range(1, 13)] * 20})
    data = stata(frame.assign(y=WALK[:240]), version, write_index=False)
    entries = b""
    for name, variable in ((b"_TStvar", b"wave"), (b"_TSpanel", b"k")):
        entry = b"_dta".ljust(size, b"\0") + name.ljust(size, b"\0") + variable + b"\0"
        entries += b"<ch>" + struct.pack("<I", len(entry)) + entry + b"</ch>"
    # The map gives the place of each section, and the last five come after the new entries.
    start = data.index(b"<map>") + 5
    places = np.frombuffer(data, "<u8", 14, start).copy()
    places[9:] += len(entries)
    data = data[:start] + places.tobytes() + data[start + places.nbytes :]
    data = data.replace(b"<characteristics>", b"<characteristics>" + entries)
    assert len(pd.read_stata(io.BytesIO(data))) == 240
    assert values_of(data) == {f"{k + 1}": WALK[k:240:12][::-1] for k in range(12)}
