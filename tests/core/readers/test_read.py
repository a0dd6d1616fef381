"""`unitroot.read` and its result."""

import inspect
import io
import pickle

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.files import DATA, read
from unitroot.data.dates import Calendar, read_calendar
from unitroot.data.readers.models import FileOptions


def contents(text: str, **options):
    return unitroot.read(io.BytesIO(text.encode()), **options)


def test_every_option_is_a_documented_keyword_that_is_passed_on():
    parameters = inspect.signature(unitroot.read).parameters
    for name, field in FileOptions.model_fields.items():
        assert parameters[name].default == field.default
        assert f"\n{name} : " in inspect.getdoc(unitroot.read)
        with pytest.raises(unitroot.UnitRootError, match=f"`{name}`"):
            contents("1\n2\n", **{name: -1.5})


def test_it_gives_what_the_route_does():
    path = DATA / "files/newest_first.csv"
    assert unitroot.read(str(path)).model_dump() == read(path.read_bytes()).model_dump()


def test_the_frame_agrees_with_pandas():
    expected = pd.read_csv(DATA / "nelson_plosser.csv", index_col=0).astype(float)
    expected.index = pd.PeriodIndex(expected.index.astype(str), freq="Y", name="date")
    pd.testing.assert_frame_equal(unitroot.read(DATA / "nelson_plosser.csv").to_frame(), expected)


@pytest.mark.parametrize(
    ("text", "index"),
    [
        ("a,b\n1.5,2.5\n3.5,\n", [0, 1]),
        ("t,a,b\n9,1.5,\n10,3.5,2.5\n", [9, 10]),
        ("date,a\n2001-01-31,1.5\n2001-02-01,3.5\n", pd.to_datetime(["2001-01-31", "2001-02-01"])),
        ("date,a\n2001-W05,1.5\n2001-W06,3.5\n", ["2001-W05", "2001-W06"]),
    ],
)
def test_the_index_of_the_frame(text, index):
    frame = contents(text).to_frame()
    assert (list(frame.index), frame["a"].tolist()) == (list(index), [1.5, 3.5])


def test_it_prints_briefly_and_names_stay_text():
    result = contents("year,<b>\x1b[2J\n2003,3\n2002,\n2001,1\n")
    title, head, row, warning = filter(None, str(result).splitlines())
    assert (title, head.split()) == ("1 series", ["Series", "From", "To", "Values", "Missing"])
    assert row.split() == ["<b>\ufffd[2J", "2001", "2003", "2", "1"]
    assert "newest first" in warning
    assert "&lt;b&gt;" in result._repr_html_()
    assert "<b>" not in result._repr_html_()
    wide = contents(",".join(f"s{n}x" for n in range(50)) + "\n" + "1.5," * 50)
    assert str(wide).splitlines()[-1].startswith("… and 30 more")


@pytest.mark.parametrize(("zone", "step"), [(None, "min"), ("Europe/Berlin", "1500ms")])
def test_a_file_of_many_pieces_agrees_with_pandas(zone, step):
    values = np.random.default_rng(4).standard_normal(140_000).cumsum().round(3)
    values[5::9973] = np.nan
    times = pd.date_range("2021-10-30", periods=len(values), freq=step, tz=zone, name="date")
    written = pd.DataFrame({"y": values}, times)
    result = contents(written.to_csv(lineterminator="\r\n"))
    expected = written.tz_convert("UTC") if zone else written
    pd.testing.assert_frame_equal(result.to_frame(), expected, check_exact=True, check_freq=False)
    (series,) = result.series
    assert (pd.to_datetime(series.dates) == expected.index).all()
    assert [series.axis[at] for at in (0, 2, -1)] == [series.dates[at] for at in (0, 2, -1)]
    assert series.values == [None if np.isnan(value) else value for value in values.tolist()]


@pytest.mark.parametrize("step", ["h", "B", "W", "MS", "QE", "YS"])
@pytest.mark.parametrize("zone", [None, "America/New_York"])
def test_times_say_what_their_labels_do(step, zone):
    times = pd.date_range("2001-03-20", periods=400 if step != "YS" else 90, freq=step, tz=zone)
    (series,) = contents(pd.Series(1.5, times.delete(30), name="y").to_csv()).series
    assert read_calendar(series.axis) == read_calendar(series.dates)
    assert read_calendar(series.axis) != Calendar() or step == "B"


def test_results_compare_and_pickle_by_their_contents():
    result = contents("year,a\n2001,1.5\n2002,\n2003,2.5\n")
    assert result == pickle.loads(pickle.dumps(result))
    assert result != contents("year,a\n2002,1.5\n2003,\n2004,2.5\n")
