"""The monitor: its statistics against their twins, what it finds, and what it says."""

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.over_time import calm, codes, explodes_from, noise, wanders_from
from tests.support.twins import monitor as twin
from unitroot.kernels.draws import garch_filter
from unitroot.kernels.monitoring import hold_back_jumps
from unitroot.over_time.monitor import Monitoring

WALK = noise(200, 1).cumsum()
SEASONS = np.resize([9.0, -2, 0, -7], 200)


def monitor(series, **options):
    return unitroot.monitor(series, **{"history": 120, "replications": 199} | options)


def statistics(result):
    return [point.statistic for point in result.path]


@pytest.mark.parametrize(("trend", "terms"), [("c", 1), ("ct", 2)])
@pytest.mark.parametrize("others", [0, 2])
def test_the_evidence_of_wandering_is_its_twins(trend, terms, others):
    against = [1000 * WALK, noise(200, 2).cumsum()][:others]
    y = wanders_from(150, 200, 3) + 0.6 * np.roll(calm(200, 4, -0.7), 1) + sum(against) / 7
    y[140] += 9
    spread, weights = twin.spread(y, 120, terms, against)
    result = monitor(y, trend=trend, against=against or None)
    assert statistics(result) == pytest.approx(twin.wandering(spread, 120), abs=1e-7)
    assert (result.weights or ()) == pytest.approx(weights)


def test_the_evidence_of_a_bubble_is_its_twins():
    y = (calm(150, 5, 0.4) + 0.5 * calm(150, 6, -0.8) + 0.3).cumsum()
    result = monitor(y, watch="bubble", horizon=70)
    assert statistics(result) == pytest.approx(twin.bubble(y, 120, 70), abs=1e-7)


def test_holding_jumps_back_is_its_twins():
    y = np.random.default_rng(7).standard_t(1.5, 400).cumsum()
    expected, indices = twin.held_back(y, 30, 1.0, 5.0)
    assert hold_back_jumps(y, 30, 1.0, 5.0).tolist() == indices != []
    assert y.tolist() == expected


@pytest.mark.parametrize(
    ("series", "options", "direction"),
    [
        (calm(200, 8) - 5 * (np.arange(200) >= 150), {}, "down"),
        (calm(200, 8) + 5 * (np.arange(200) >= 150) + SEASONS, {"period": 4}, "up"),
        (calm(200, 8) + 5 * (np.arange(200) >= 150) + 3 * WALK, {"against": WALK}, "up"),
        (explodes_from(150, 200, 9), {"watch": "bubble"}, "up"),
        (explodes_from(150, 200, 9, -1) + SEASONS, {"watch": "bubble", "period": 4}, "down"),
    ],
)
def test_a_change_raises_the_alarm_at_the_first_crossing(series, options, direction):
    result = monitor(series, **options)
    crossings = [point.position for point in result.path if point.statistic > point.threshold]
    assert 150 <= result.alarm.position == crossings[0] < 180
    assert (result.alarm.direction, result.remaining) == (direction, 40)
    assert monitor(series[:150], **options | {"against": _cut(options, 150)}).alarm is None


def _cut(options, length):
    return options["against"][:length] if "against" in options else None


@pytest.mark.size
@pytest.mark.parametrize("options", [{}, {"watch": "bubble"}, {"against": "walk"}])
def test_false_alarms_are_about_as_rare_as_the_level(options):
    """A coarse check at a level that few draws can measure; `validation.over_time` is the fine."""
    alarms = 0
    for seed in range(150):
        y, given = calm(160, seed), dict(options, history=80, level=0.25, replications=39)
        if "against" in options:
            given["against"] = noise(160, 5000 + seed).cumsum()
        alarms += bool(unitroot.monitor(y.cumsum() if "watch" in options else y, **given).alarm)
    assert 0.1 < alarms / 150 < 0.36


@pytest.mark.parametrize("watch", ["stationarity", "bubble"])
@pytest.mark.parametrize("period", [4, 7.5])
def test_units_levels_and_a_fixed_pattern_change_nothing(watch, period):
    y = wanders_from(150, 200, 10) if watch == "stationarity" else WALK
    pattern = SEASONS if period == 4 else np.sin(2 * np.pi * np.arange(200) / period)
    plain = monitor(y, watch=watch, period=period)
    other = monitor(1e-30 * (y + 30 * pattern + 1e3), watch=watch, period=period)
    assert statistics(other) == pytest.approx(statistics(plain), abs=1e-6)
    assert other.path[-1].threshold == pytest.approx(plain.path[-1].threshold, rel=1e-5)


def test_only_the_first_call_simulates(monkeypatch):
    calls, simulate = [], Monitoring._simulate
    monkeypatch.setattr(Monitoring, "_simulate", lambda self: calls.append(1) or simulate(self))
    y = calm(200, 11)
    assert monitor(y[:120]).path == ()
    monitor(y[:130])
    monitor(np.append(y[:130], 1e9))
    assert len(calls) == 1
    y[3] += 0.01
    thresholds = {
        monitor(y, **changed).path[-1].threshold
        for changed in ({}, {"level": 0.1}, {"seed": 1}, {"horizon": 90}, {"trend": "ct"})
    }
    assert (len(calls), len(thresholds)) == (6, 5)


def test_a_used_up_horizon_says_how_to_go_on():
    y = calm(200, 8)
    y[190:] += 50
    result = monitor(y, horizon=60)
    assert (result.alarm, result.remaining, result.path[-1].position) == (None, 0, 179)
    assert codes(result) == ["horizon_used_up"]
    assert "20 values after it went unwatched" in result.warnings[0].message
    assert "set `history` to 180" in result.warnings[0].message
    assert monitor(y, history=180).alarm.position in range(190, 195)


def test_later_spikes_are_held_back_and_a_shift_is_not():
    y = calm(200, 8)
    y[160:162] += 30
    assert monitor(y).alarm.position in (160, 161)
    mended = monitor(y, outliers="replace")
    assert mended.alarm is None
    assert "positions 160, 161" in mended.warnings[0].message
    shifted = calm(200, 8) + 30 * (np.arange(200) >= 160)
    assert monitor(shifted, outliers="replace").alarm.position in (162, 163)


def test_filled_gaps_keep_the_seasons_in_place():
    days = pd.date_range("2020-01-01", periods=200)
    y = pd.Series(calm(200, 8) + SEASONS, days)
    absent = [30, 31, 77, 119, 120, 150]
    gappy = monitor(y.mask(np.isin(np.arange(200), absent)), period=4, missing="fill")
    skipping = monitor(y.drop(days[absent]), history=116, horizon=120, period=4, missing="fill")
    assert (gappy.alarm, gappy.remaining) == (None, 42)
    assert statistics(skipping) == statistics(gappy)
    assert [point.date for point in skipping.path] == [point.date for point in gappy.path]
    assert max(statistics(gappy)) < 2 * max(statistics(monitor(y, period=4)))


def test_sales_that_stop_are_zeros():
    days = pd.date_range("2020-01-01", periods=200)
    sales = pd.Series(np.random.default_rng(12).poisson(20, 200), days)
    result = monitor(sales.drop(days[150:170]), missing="zero", transform="log1p")
    sales[150:170] = 0
    assert statistics(result) == statistics(monitor(sales, transform="log1p"))
    assert (result.alarm.position, result.alarm.direction) == (150, "down")


@pytest.mark.parametrize(
    ("series", "options", "code"),
    [
        (WALK, {}, "history_not_stationary"),
        (WALK, {"against": noise(200, 2).cumsum()}, "history_not_cointegrated"),
        (noise(200, 8) + 1.8 * (np.arange(200) > 70), {}, "history_shifts"),
        (calm(200, 8), {"watch": "bubble"}, "history_stationary"),
        (explodes_from(85, 200, 9), {"watch": "bubble"}, "history_explosive"),
        (WALK.cumsum(), {"watch": "bubble"}, "persistent_changes"),
        (calm(200, 8) + SEASONS, {}, "seasonality"),
        (calm(200, 8) + np.arange(200) / 10, {}, "unmodelled_trend"),
        (calm(200, 8) + 25 * (np.arange(200) == 50), {}, "outliers"),
        (calm(200, 8)[:90], {"history": 50}, "short_history"),
        (
            garch_filter(noise(600, 13)[None], 0.02, 0.2, 0.78)[0],
            {"history": 500},
            "variance_shift",
        ),
    ],
)
def test_a_history_that_is_not_what_is_presumed_is_named(series, options, code):
    assert code in codes(monitor(series, **options))


def test_a_sound_history_is_seldom_warned_of():
    warned = np.zeros(3)
    for seed in range(30):
        y, walk = calm(121, seed), noise(121, 100 + seed).cumsum()
        calls = ((y, {}), (walk, {"watch": "bubble"}), (y + walk, {"against": walk}))
        warned += [bool(monitor(one, replications=19, **how).warnings) for one, how in calls]
    assert warned.max() <= 4


@pytest.mark.parametrize(
    ("series", "options", "code", "field", "words"),
    [
        (WALK, {"history": 29}, "series_too_short", "history", "at least 30"),
        (WALK, {"history": 201}, "series_too_short", "history", "has 200 values"),
        (WALK, {"history": None}, "invalid_request", "history", "required"),
        (WALK, {"period": 52}, "series_too_short", "history", "three cycles"),
        ([None] * 100 + [*WALK], {}, "series_too_short", "history", "20 (of 120)"),
        ([1.0] * 120 + [*WALK], {}, "constant_series", "series", "The history is constant"),
        (SEASONS, {"period": 4}, "deterministic_series", "series", "fitted exactly"),
        (np.arange(200.0), {"watch": "bubble"}, "deterministic_series", "series", "fitted exactly"),
        (WALK, {"against": 2 * WALK}, "deterministic_series", "against", "collinear"),
        (WALK, {"against": np.ones(200)}, "constant_series", "against", "against[0]"),
        (WALK, {"against": WALK[1:]}, "invalid_request", "against", "199 values"),
        (WALK, {"against": [*WALK[:150], None, *WALK[151:]]}, "missing_values", "against", "150"),
        (np.exp(WALK), {"against": WALK, "transform": "log"}, "nonpositive_values", "against", "0"),
        (
            WALK,
            {"against": noise(200, 2), "watch": "bubble"},
            "invalid_request",
            "against",
            "ratio",
        ),
        (WALK, {"trend": "ct", "watch": "bubble"}, "invalid_request", "trend", "no effect"),
        (WALK, {"level": 0.001}, "invalid_request", "replications", "too few"),
        (
            pd.Series(WALK),
            {"against": pd.Series(WALK)[::-1]},
            "invalid_request",
            "against",
            "Align",
        ),
    ],
)
def test_refusals_name_the_cause(series, options, code, field, words):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        monitor(series, **options)
    assert (refusal.value.code, refusal.value.field[0]) == (code, field)
    assert words in refusal.value.detail


def test_the_report_the_frame_and_the_plot_agree_with_the_fields():
    dates = [f"<b>{day}" for day in range(200)]
    result = monitor(calm(200, 8) + 5 * (np.arange(200) >= 150), dates=dates)
    position = result.alarm.position
    assert f"position {position} (<b>{position})" in str(result)
    assert "<b>" not in result._repr_html_()
    frame = result.to_frame()
    assert (len(frame), frame.position[frame.alarm].min()) == (80, position)
    line, threshold, mark = result.plot().data
    assert (list(line.y), list(threshold.y)) == (statistics(result), frame.threshold.tolist())
    assert (mark.x, line.text[0]) == ((position,), "&lt;b&gt;120")
    assert monitor(WALK[:120]).to_frame().empty


def test_many_series_are_each_watched_as_one_is():
    y = wanders_from(130, 200, 3)
    entries = [
        {"id": "wanders", "values": y},
        {"id": "pair", "values": y + WALK, "against": [WALK], "history": 100},
        {"id": "seasonal", "values": calm(200, 8) + SEASONS, "period": 4},
        {"id": "short", "values": y[:50]},
    ]
    many = unitroot.monitor_many(entries, history=120, replications=199, paths=True)
    assert [each.result for each in many.results] == [
        monitor(y),
        monitor(y + WALK, against=[WALK], history=100),
        monitor(entries[2]["values"], period=4),
        None,
    ]
    assert many.to_frame().error_code.tolist()[3] == "series_too_short"
    assert str(many).startswith("2 alarms among 4 series")
    assert many.plot().data[0].x == ("wanders", "pair", "seasonal")
    (brief,) = unitroot.monitor_many(entries[:1], history=120, replications=199).results
    assert (brief.result.alarm, brief.result.path) == (monitor(y).alarm, monitor(y).path[-1:])
