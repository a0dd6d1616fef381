"""Zivot-Andrews names the break by its place in the caller's input."""

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator

NOISE = generator("break").standard_normal(100)
# The last value at the old level is at position 39.
SHIFTED = NOISE + 30 * (np.arange(100) >= 40)


def break_of(series, **options):
    details = unitroot.zivot_andrews(series, lags=0, **options).details
    sides = ("last_before_break", "first_after_break")
    return [details[side] for side in sides], [details[f"{side}_date"] for side in sides]


@pytest.mark.parametrize("break_in", ["level", "both"])
def test_a_shift_in_level(break_in):
    assert break_of(SHIFTED, break_in=break_in) == ([39, 40], [None, None])


def test_a_change_of_slope():
    kinked = NOISE + 30 * np.maximum(np.arange(100) - 39, 0)
    assert break_of(kinked, break_in="trend")[0] == [39, 40]


def test_positions_count_trimmed_and_dropped_values():
    y = [None] * 3 + [*SHIFTED[:10], None, *SHIFTED[10:40], None, None, *SHIFTED[40:], None]
    dates = [f"day {position}" for position in range(len(y))]
    assert break_of(y, dates=dates, missing="drop") == ([43, 46], ["day 43", "day 46"])


@pytest.mark.parametrize("difference", [1, 2])
def test_a_difference_is_dated_by_its_later_value(difference):
    y = SHIFTED
    for _ in range(difference):
        y = np.cumsum([0, *y])
    positions, _ = break_of([None, *y], difference=difference)
    assert positions == [40 + difference, 41 + difference]


@pytest.mark.parametrize(
    ("index", "dates"),
    [
        (pd.period_range("1990Q1", periods=100, freq="Q"), ["1999Q4", "2000Q1"]),
        (pd.RangeIndex(1890, 1990), ["1929", "1930"]),
        (pd.RangeIndex(100), [None, None]),
    ],
    ids=["quarters", "years", "positions"],
)
def test_a_pandas_index_gives_the_dates(index, dates):
    assert break_of(pd.Series(SHIFTED, index=index)) == ([39, 40], dates)


def test_no_break_is_sought_in_the_trimmed_ends():
    early = NOISE + 30 * (np.arange(100) >= 8)
    (last_before, _), _ = break_of(early)
    assert 15 <= last_before < 85
