"""Reading, aligning and refusing groups of series."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest

import unitroot
from tests.support.groups import codes, entries, walks
from unitroot.data.frames import members_of
from unitroot.data.group import GroupOptions, Requirements, prepare_group

A, B, C = walks(3, 60).values()
YEARS = [str(year) for year in range(1950, 2010)]
PANEL, RAGGED = Requirements(2000), Requirements(2000, own_lengths=True)


def prepared(series, requires=PANEL, **options):
    return prepare_group(members_of(series), GroupOptions(**options), requires)


def unscaled(group, values):
    return np.ldexp(values, np.array(group.exponents)[:, np.newaxis])


def dated(name, values, dates):
    return {"id": name, "values": values, "dates": dates}


def with_value(values, position, value):
    changed = values.copy()
    changed[position] = value
    return changed


DAYS = [datetime.date(2020, 1, 1) + datetime.timedelta(day) for day in range(60)]
CONTAINERS = {
    "pandas": pd.DataFrame({"a": A, "b": B}),
    "pandas with an index": pd.DataFrame({"a": A, "b": B}, index=pd.to_datetime(DAYS)),
    "pandas with a date column": pd.DataFrame({"day": pd.to_datetime(DAYS), "a": A, "b": B}),
    "nullable pandas": pd.DataFrame({"a": A, "b": B}, dtype="Float64"),
    "polars": pl.DataFrame({"a": A, "b": B}),
    "polars with a date column": pl.DataFrame({"a": A, "day": DAYS, "b": B}),
    "named series": [pd.Series(A, name="a"), pl.Series("b", B)],
    "entries": entries({"a": A, "b": B}),
}


@pytest.mark.parametrize("kind", CONTAINERS)
def test_every_container_gives_the_same_result(kind):
    assert unitroot.engle_granger(CONTAINERS[kind]) == unitroot.engle_granger({"a": A, "b": B})


@pytest.mark.parametrize("series", [np.column_stack([A, B]), [A.tolist(), B]])
def test_unnamed_series_are_called_by_position(series):
    assert unitroot.engle_granger(series) == unitroot.engle_granger({"0": A, "1": B})


def test_dated_series_are_cut_to_their_common_dates_with_a_warning():
    kept = [index for index in range(5, 60) if index != 20]
    series = [dated("a", A[:50], YEARS[:50]), dated("b", B[kept], [YEARS[i] for i in kept])]
    group = prepared(series)
    np.testing.assert_array_equal(unscaled(group, group.values), np.array([A, B])[:, kept[:44]])
    gap, notice = group.notices
    assert gap.message.startswith("Series `b`: ")
    assert notice.code == "series_aligned"
    for fact in ("44 dates", "`1955` to `1999`", "6 of `a`", "10 of `b`", "Up to 1 "):
        assert fact in notice.message


def test_pandas_series_are_aligned_on_their_indexes():
    days = pd.to_datetime(DAYS)
    result = unitroot.engle_granger({"a": pd.Series(A, days)[:50], "b": pd.Series(B, days)[4:]})
    assert "series_aligned" in codes(result)
    assert result.statistic == unitroot.engle_granger([A[4:50], B[4:50]]).statistic


def test_missing_values_are_taken_from_every_series():
    series = {"a": with_value(A, [0, 1, 30], np.nan), "b": with_value(B, -1, np.nan)}
    group = prepared(series, missing="drop")
    expected = np.delete(np.array([A, B]), [0, 1, 30, 59], axis=1)
    np.testing.assert_array_equal(unscaled(group, group.values), expected)
    assert [notice.code for notice in group.notices] == ["missing_trimmed", "missing_dropped"]


def test_series_are_transformed_and_then_differenced():
    group = prepared({"a": np.exp(A), "b": np.exp(B)}, transform="log", difference=1)
    np.testing.assert_allclose(unscaled(group, group.values), np.diff([A, B]), atol=1e-12)


def test_series_may_keep_their_own_lengths():
    series = [dated("a", A[:40], YEARS[:40]), dated("b", B[10:], YEARS[10:]), dated("c", C, YEARS)]
    group = prepared(series, RAGGED, difference=1)
    assert [(block.places, block.values.shape[1]) for block in group.blocks] == [
        ([2], 59),
        ([1], 49),
        ([0], 39),
    ]
    np.testing.assert_allclose(unscaled(group, group.overlap), np.diff([A, B, C])[:, 10:39])
    assert group.notices == []


def test_undated_series_of_their_own_lengths_end_together():
    group = prepared({"a": A[15:], "b": B}, RAGGED)
    np.testing.assert_array_equal(unscaled(group, group.overlap), [A[15:], B[15:]])


def test_one_scale_keeps_relative_sizes():
    group = prepared({"a": A, "b": 1000 * B}, Requirements(5, one_scale=True))
    np.testing.assert_allclose(group.values[1] / group.values[0], 1000 * B / A)


REFUSED = {
    "one series": ({"a": A}, {}, "invalid_request", ["`a`"]),
    "too many": (walks(13), {}, "invalid_request", ["12", "13"]),
    "one name twice": (entries({"a": A}) * 2, {}, "invalid_request", ["`a`"]),
    "unequal": ({"a": A, "b": B[:50], "c": C}, {}, "invalid_request", ["`b` has 50"]),
    "constant": ({"a": A, "b": 0 * B + 3, "c": 0 * C}, {}, "constant_series", ["`b` and `c`"]),
    "a line": ({"a": A, "b": np.arange(60) / 7}, {}, "deterministic_series", ["`b` is an exact"]),
    "a copy": ({"a": A, "b": B, "c": 1e9 - 3 * A}, {}, "deterministic_series", ["`c`", "`a`:"]),
    "a sum": ({"a": A, "b": B, "c": A - B}, {}, "deterministic_series", ["`c`", "`a` and `b`"]),
    "short": ({"a": A[:9], "b": B[:9]}, {}, "series_too_short", ["`a` and `b`"]),
    "empty": ({"a": A, "b": np.nan * B}, {}, "series_too_short", ["in `b`"]),
    "a gap": ({"a": A, "b": with_value(B, 7, np.nan)}, {}, "missing_values", ["`b`", "position 7"]),
    "infinite": ({"a": A, "b": with_value(B, 7, np.inf)}, {}, "invalid_request", ["`b`", " 7 "]),
    "text": (pd.DataFrame({"a": A, "b": YEARS}), {}, "invalid_request", ["`b`", "text"]),
    "negative": ({"a": 50 + A, "b": B - 50}, {"transform": "log"}, "nonpositive_values", ["`b`"]),
    "no group": (A, {}, "invalid_request", ["data frame"]),
    "few dates": ([dated("a", A, YEARS), dated("b", B, YEARS[1:])], {}, "invalid_request", ["`b`"]),
    "half dated": (
        [dated("a", A, YEARS), dated("b", B[1:], None)],
        {},
        "invalid_request",
        ["`dates` for `b`"],
    ),
    "no overlap": (
        [dated("a", A[:30], YEARS[:30]), dated("b", B[30:], YEARS[30:])],
        {},
        "invalid_request",
        ["`a` runs from `1950` to `1979`", "`b` runs from `1980`"],
    ),
    "little overlap": (
        [dated("a", A[:30], YEARS[:30]), dated("b", B[25:], YEARS[25:])],
        {},
        "series_too_short",
        ["`a` and `b` have only 5"],
    ),
    "opposite orders": (
        [dated("a", A, YEARS), dated("b", B, YEARS[::-1])],
        {},
        "invalid_request",
        ["`a` and `b`", "orders"],
    ),
    "a date twice": (
        [dated("a", A, YEARS), dated("b", B, ["1951", *YEARS[1:]])],
        {},
        "invalid_request",
        ["`b`", "`1951`"],
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refusals_name_the_series(case):
    series, options, code, facts = REFUSED[case]
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.engle_granger(series, **options)
    assert refusal.value.code == code
    assert refusal.value.field[0] == "series"
    assert [fact for fact in facts if fact not in refusal.value.detail] == []


def test_a_copy_is_found_among_more_series_than_values():
    series = np.random.default_rng(1).standard_normal((20, 2000)).cumsum(axis=0)
    assert prepared(series).shape.members == 2000
    series[:, 1500] = 5 - 0.3 * series[:, 17]
    with pytest.raises(unitroot.UnitRootError, match="`1500` is collinear with `17`"):
        prepared(series)


@pytest.mark.parametrize(
    ("test", "count"), [("adf", 2), ("engle-granger", None), ("engle-granger", 13)]
)
@pytest.mark.parametrize(
    "ask", [unitroot.look_up_critical_values, unitroot.simulate_critical_values]
)
def test_critical_values_need_a_count_of_series_for_groups_alone(ask, test, count):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        ask(test, nobs=50, series_count=count)
    assert refusal.value.field == ("series_count",)
