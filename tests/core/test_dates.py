"""Dates sent beside a series, or as its index, get the checks that those of a file get."""

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator, walk, warning_codes
from unitroot.data.dates import read_calendar

DAYS = pd.date_range("2019-01-01", periods=300)
MONTHS = pd.date_range("1990-01-31", periods=100, freq="ME")
WEEKDAYS = pd.bdate_range("2019-01-01", periods=520)
HOURS = pd.date_range("2021-03-20", periods=400, freq="h", tz="Europe/Berlin")
ORDER = generator("shuffled").permutation(100)


def codes(dates):
    found = warning_codes(unitroot.adf(walk(len(dates)), dates=dates))
    return {code for code in found if "dates" in code}


@pytest.mark.parametrize("spelling", [None, "%Y-%m-%d", "%d %b %Y", "%m/%d/%Y", "%Y%m%d"])
@pytest.mark.parametrize(
    ("positions", "expected"),
    [
        (np.arange(100), set()),
        (np.arange(100)[::-1], {"dates_descending"}),
        (ORDER, {"dates_out_of_order"}),
        (np.arange(100) // 2, {"duplicate_dates"}),
        (np.sort(ORDER[:60]), {"uneven_dates"}),
    ],
    ids=["in order", "backwards", "shuffled", "repeated", "uneven"],
)
def test_disorder_is_named_in_any_spelling(positions, expected, spelling):
    for dates in (DAYS[positions], MONTHS[positions]):
        assert codes(dates if spelling is None else list(dates.strftime(spelling))) == expected


@pytest.mark.parametrize(
    ("dates", "period"),
    [
        (MONTHS, 12),
        (MONTHS.to_period(), 12),
        (list(MONTHS.date), 12),
        (list(MONTHS.strftime("%Y-%m")), 12),
        (list(MONTHS.strftime("%b %Y")), 12),
        (MONTHS.year * 100 + MONTHS.month, 12),
        (list(MONTHS.strftime("%Y.%m")), 12),
        (np.round(1990 + np.arange(100) / 12, 3), 12),
        ([f"{1990 + i // 4}Q{1 + i % 4}" for i in range(40)], 4),
        (1990 + np.arange(40) / 4, 4),
        (pd.date_range("2020", periods=150, freq="W"), 52),
        (DAYS, 7),
        (WEEKDAYS, 5),
        (WEEKDAYS.delete(np.arange(10, 520, 27)), 5),
        (HOURS, 24),
        ([hour.isoformat() for hour in HOURS], 24),
        (HOURS[(HOURS.hour >= 9) & (HOURS.hour < 17) & (HOURS.day_of_week < 5)], 8),
        (pd.date_range("2020", periods=200, freq="30min"), 48),
        (pd.date_range("2021-03-01", periods=60, tz="Europe/Berlin"), 7),
        (list(range(1900, 1990)), None),
        ([f"wave {i}" for i in range(50)], None),
    ],
    ids=lambda each: None if hasattr(each, "__len__") else each,
)
def test_calendars_give_their_period_and_no_warning(dates, period):
    calendar = read_calendar(dates)
    assert calendar.notices == ()
    assert next(iter(calendar.periods), None) == period


def test_a_seasonal_test_takes_its_period_from_the_index():
    series = pd.Series(walk(), MONTHS)
    assert unitroot.hegy(series) == unitroot.hegy(series.to_numpy(), period=12)
    (row,) = unitroot.batch(series.to_frame("a"), ["hegy"]).results
    assert row.result.settings["period"] == 12
