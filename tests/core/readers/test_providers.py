"""Files laid out as data providers, pandas and R write them."""

import io

import pandas as pd
import pytest

from tests.support.files import DATA, EXPECTED, read, values_of, warnings_of, workbook
from tests.support.provider_layouts import LAYOUTS, OTHER, VALUES


@pytest.mark.parametrize("name", EXPECTED["files"])
def test_sample_files(name):
    part = EXPECTED["files"][name]["series"] or ""
    found = values_of((DATA / "files" / name).read_bytes())
    assert next(values for id_, values in found.items() if part in id_) == VALUES


def test_samples_that_could_mislead_say_what_was_done():
    assert "newest_first" in warnings_of((DATA / "files/newest_first.csv").read_bytes())
    stacked = (DATA / "files/stacked_frequencies.csv").read_bytes()
    assert list(values_of(stacked)) == ["GDP (quarterly)", "GDP (annual)"]
    assert "mixed_frequencies" in warnings_of(stacked)


@pytest.mark.parametrize("name", ["nelson_plosser.csv", "us_macro.csv"])
def test_clean_files_agree_with_pandas(name):
    frame = pd.read_csv(DATA / name, index_col=0)
    parsed = read((DATA / name).read_bytes())
    assert [series.id for series in parsed.series] == list(frame.columns)
    for series in parsed.series:
        expected = frame[series.id].dropna()
        assert series.values == expected.tolist()
        assert series.dates == [str(date) for date in expected.index]
    assert {warning.code for warning in parsed.warnings} <= {"missing_trimmed"}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    text, id_, first_date, count = LAYOUTS[name]
    found = {series.id: series for series in read(text).series}
    assert id_ in found
    assert found[id_].values == VALUES
    assert (found[id_].dates or [None])[0] == first_date
    assert len(found) == count


DATES = pd.date_range("2000-01-01", periods=60, freq="MS")
FRAME = pd.DataFrame({"gdp": VALUES, "cpi": OTHER}, index=DATES)
PANDAS = {
    "date_index": FRAME,
    "range_index": FRAME.reset_index(drop=True),
    "both": FRAME.rename_axis("date").reset_index(),
    "filtered_index": FRAME.set_axis([index + index // 9 for index in range(60)]),
    "year_index": FRAME.set_axis(range(1950, 2010)),
    "periods": FRAME.to_period("M"),
    "time_zone": FRAME.tz_localize("Europe/Berlin"),
    "unnamed_series": pd.Series(VALUES),
    "unnamed_dated_series": pd.Series(VALUES, DATES),
    "unnamed_columns": pd.DataFrame(FRAME.to_numpy()),
    "transposed": FRAME.T,
    "transposed_range": FRAME.reset_index(drop=True).T,
    "melted": FRAME.rename_axis("date").reset_index().melt("date"),
    "stacked": FRAME.stack(),
    "two_level_index": pd.concat({"a": FRAME["gdp"], "b": FRAME["cpi"]}, names=["id", "date"]),
    "pivot": pd.DataFrame({"v": VALUES, "year": DATES.year, "month": DATES.month}).pivot(
        index="year", columns="month", values="v"
    ),
}


@pytest.mark.parametrize("name", PANDAS)
def test_pandas_exports(name):
    table = PANDAS[name]
    files = [table.to_csv(), table.to_csv(sep=";", decimal=",")]
    if name != "time_zone":
        table.to_excel(buffer := io.BytesIO())
        files.append(buffer.getvalue())
    for file in files:
        assert list(values_of(file).values()) in ([VALUES], [VALUES, OTHER])


def test_eurostat_workbook_with_flag_columns():
    def spaced(cells, filler):
        return [item for cell in cells for item in (cell, filler)]

    rows = [
        ["Data extracted on 15/01/2024"],
        ["Last updated:", "12/01/2024 11:00"],
        [],
        ["TIME", *spaced(map(str, range(1950, 2010)), None)],
        ["GEO (Labels)"],
        ["Belgium", *spaced(VALUES, "p")],
        ["Malta", *spaced(OTHER, None)],
        [],
        ["Special value"],
        [":", "not available"],
    ]
    assert values_of(workbook(Data=rows)) == {"Belgium": VALUES, "Malta": OTHER}
