"""A property: appending values never moves a point, a window or an alarm.

Each case draws its options and its troubles at random: gaps, skipped dates, spikes, shifts, stuck
values, changes of units by hundreds of orders, and dates that break the calendar.
"""

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.over_time import calm, noise

HISTORY, LENGTH = 70, 130


def troubled(rng, values, start):
    for _ in range(3):
        at, size = rng.integers(start, len(values)), 10.0 ** rng.choice([0.3, 1, 6, 100])
        trouble = rng.choice(["spike", "shift", "units", "stuck"])
        if trouble == "spike":
            values[at] += 5 * size
        elif trouble == "shift":
            values[at:] += size
        elif trouble == "units":
            values[at:] = values[at:].clip(max=1e200) * size
        else:
            values[at : at + 25] = values[at]
    return values


def case(seed, is_walk):
    rng = np.random.default_rng(seed)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    options = {
        "missing": pick("trim", "drop", "fill", "fill", "zero"),
        "transform": pick("none", "log1p"),
        "outliers": pick("keep", "replace"),
        "period": pick(None, 5, 6.5),
        "difference": pick(0, 0, 0, 1),
    }
    values = noise(LENGTH, seed).cumsum() if is_walk else calm(LENGTH, seed)
    values = troubled(rng, 100 + values + np.resize([3, 0, 1, -2, 0], LENGTH), HISTORY)
    values[rng.integers(HISTORY - 3, HISTORY)] += pick(0, 30)
    days = pd.bdate_range("2021-01-04", periods=LENGTH + 6)
    if options["missing"] != "trim":
        values[rng.choice(np.arange(5, LENGTH), 8)] = np.nan
        values[HISTORY - pick(0, 2) : HISTORY + pick(0, 2)] = np.nan
        days = days.delete(rng.choice(np.arange(HISTORY - 5, LENGTH), 3))
    # A Saturday and a Sunday, which a calendar of all the dates would have room for every week.
    days = days.union(pd.to_datetime(pick([], ["2021-06-05", "2021-06-06"])))[:LENGTH]
    dates = pick(None, days.strftime("%Y-%m-%d").tolist())
    ends = sorted({HISTORY, HISTORY + 1, *rng.integers(HISTORY, LENGTH, 5).tolist(), LENGTH})
    return values, dates, options, ends


@pytest.mark.parametrize("watch", ["stationarity", "bubble", "against"])
def test_appending_values_never_moves_or_withdraws_an_alarm(watch):
    alarms = 0
    for seed in range(25):
        values, dates, options, ends = case(seed, watch == "bubble")
        other = 50 + noise(LENGTH, seed + 500).cumsum()
        options |= {"history": HISTORY, "horizon": 50, "replications": 19, "level": 0.2}
        before = None
        for end in ends:
            own = {"against": other[:end]} if watch == "against" else {"watch": watch}
            series = (values + other if watch == "against" else values)[:end]
            now = unitroot.monitor(series, dates=dates and dates[:end], **options, **own)
            if before:
                assert now.path[: len(before.path)] == before.path, (seed, end)
                assert now.weights == before.weights or not before.path
                assert now.alarm == before.alarm or not before.alarm, (seed, end)
            before = now
        alarms += bool(before.alarm)
    assert alarms >= 10


@pytest.mark.parametrize("test", ["adf", "kpss"])
@pytest.mark.parametrize("expanding", [False, True])
def test_appending_values_never_changes_a_window(test, expanding, monkeypatch):
    monkeypatch.setattr("unitroot.over_time.windows._SIMULATION_SECONDS", 0)
    monkeypatch.setattr("unitroot.over_time.windows._FEWEST_DRAWS", 0)
    for seed in range(8):
        values, dates, options, ends = case(seed, True)
        options |= {"window": 64, "step": 7, "expanding": expanding, "period": None}
        early, late = (
            unitroot.rolling(values[:end], test, dates=dates and dates[:end], **options).windows
            for end in (ends[-3], ends[-1])
        )
        for then, now in zip(early, late, strict=False):
            assert (now.first, now.last, now.lags) == (then.first, then.last, then.lags), seed
            figures = np.array([(one.statistic, one.p_value) for one in (now, then)], float)
            np.testing.assert_allclose(*figures, rtol=1e-9, err_msg=str(seed))
