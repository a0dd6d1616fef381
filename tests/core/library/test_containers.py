"""Frames, arrays and Polars objects give what the plain values give."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pytest

import unitroot
from tests.support.method_cases import refusal, walk, warning_codes

WHOLE = np.round(5 * walk() + 120)
OTHER = np.diff(walk(101))
MONTHS = pd.date_range("1990-01-01", periods=100, freq="MS")
FRAME = pd.DataFrame({"a": WHOLE, "b": OTHER}, index=MONTHS)
DAYS = pl.Series("day", MONTHS.date.tolist())
POLARS = pl.DataFrame({"day": DAYS, "a": WHOLE, "b": OTHER})

ONE_SERIES = {
    "polars": pl.Series(WHOLE),
    "polars integers": pl.Series(WHOLE).cast(pl.Int16),
    "polars wide integers": pl.Series(WHOLE).cast(pl.Int128),
    "polars decimals": pl.Series(WHOLE).cast(pl.Decimal(10, 2)),
    "polars frame": POLARS.select("a"),
    "polars frame with dates": POLARS.select("day", "a"),
    "pandas frame": FRAME[["a"]],
    "pandas frame with dates": FRAME[["a"]].reset_index(),
    "nullable frame": FRAME[["a"]].astype("Int64"),
    "column vector": WHOLE[:, np.newaxis],
}
MANY_SERIES = {
    "pandas": FRAME,
    "pandas with dates": FRAME.reset_index(),
    "polars": POLARS,
    "mapping": dict(FRAME.items()),
    "list": [FRAME["a"], FRAME["b"]],
    "file": unitroot.read(io.BytesIO(FRAME.rename_axis("date").to_csv().encode())),
    "entries": [{"id": name, "values": POLARS[name], "dates": DAYS} for name in "ab"],
}


@pytest.mark.parametrize("kind", ONE_SERIES)
def test_one_series_in_any_container(kind):
    assert unitroot.adf(ONE_SERIES[kind]) == unitroot.adf(WHOLE)
    assert unitroot.root_interval(ONE_SERIES[kind]) == unitroot.root_interval(WHOLE)


def test_a_polars_null_is_missing():
    result = unitroot.adf(pl.Series([None, *WHOLE.astype(int).tolist()]))
    assert (result.nobs, warning_codes(result)) == (100, {"missing_trimmed"})


@pytest.mark.parametrize(
    "series", [pl.Series(WHOLE.astype(str)), pl.Series(WHOLE > 120), DAYS, POLARS.select("day")]
)
def test_other_polars_types_are_refused(series):
    assert refusal("adf", series).field[0] == "series"


@pytest.mark.parametrize("frame", [FRAME, POLARS], ids=["pandas", "polars"])
def test_several_columns_are_named_and_sent_to_batch(frame):
    detail = refusal("adf", frame).detail
    assert "`a` and `b`" in detail
    assert "`batch`" in detail


def test_polars_dates_and_covariates():
    plain = unitroot.zivot_andrews(WHOLE, dates=DAYS.to_list())
    assert unitroot.zivot_andrews(POLARS["a"], dates=DAYS) == plain
    assert unitroot.zivot_andrews(POLARS.select("day", "a")) == plain
    with_frame = unitroot.cadf(POLARS["a"], covariates=POLARS.select("b"))
    assert with_frame == unitroot.cadf(WHOLE, covariates=[OTHER])


@pytest.mark.parametrize("kind", MANY_SERIES)
def test_a_batch_keeps_names_and_dates(kind):
    rows = unitroot.batch(MANY_SERIES[kind], ["zivot_andrews", "ocsb"]).results
    assert [row.id for row in rows] == ["a", "a", "b", "b"]
    alone = unitroot.zivot_andrews(WHOLE, dates=MONTHS.date.astype(str))
    for name, value in alone.details.items():  # A file spells the first of a month as the month.
        assert str(rows[0].result.details[name])[:7] == str(value)[:7]
    assert rows[3].result == unitroot.ocsb(OTHER, period=12)


def test_a_batch_warns_of_its_index_like_a_single_test():
    (row, _) = unitroot.batch(FRAME.iloc[::-1], "adf").results
    assert row.result == unitroot.adf(FRAME["a"].iloc[::-1])
    assert "dates_descending" in warning_codes(row.result)


def test_an_array_has_one_series_a_column():
    rows = unitroot.batch(FRAME.to_numpy(), ["ocsb"], dates=MONTHS).results
    assert [(row.id, row.result) for row in rows] == [
        ("0", unitroot.ocsb(WHOLE, period=12)),
        ("1", unitroot.ocsb(OTHER, period=12)),
    ]


def test_a_column_of_text_fails_alone():
    rows = unitroot.batch(FRAME.assign(note="x"), ["adf"]).results
    assert [row.error and row.error.code for row in rows] == [None, None, "invalid_request"]


def test_a_series_of_lists_and_a_generator_of_entries():
    expected = unitroot.batch({"a": WHOLE}, ["adf"])
    assert unitroot.batch(pd.Series({"a": WHOLE.tolist()}), ["adf"]) == expected
    assert unitroot.batch(({"id": name, "values": WHOLE} for name in "a"), ["adf"]) == expected


@pytest.mark.parametrize(
    ("series", "field"),
    [
        (WHOLE, ("series",)),
        (FRAME["a"], ("series",)),
        (None, ("series",)),
        ([], ("series",)),
        ([{"values": WHOLE}], ("series", 0, "id")),
        ([{"id": "a", "values": WHOLE, "dates": 5}], ("series", 0, "dates")),
    ],
)
def test_what_is_no_batch_is_refused(series, field):
    with pytest.raises(unitroot.UnitRootError) as raised:
        unitroot.batch(series, ["adf"])
    assert (raised.value.code, raised.value.field) == ("invalid_request", field)
