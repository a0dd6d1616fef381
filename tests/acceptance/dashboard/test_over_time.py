"""A series or a spread over time."""

import numpy as np
import pytest

import unitroot
from tests.support.browser import (
    BUBBLE,
    MADE_UP,
    button,
    column,
    control,
    expect,
    photograph,
    plotted,
    shapes,
    tab,
    table_from,
    upload,
)

pytestmark = pytest.mark.acceptance
OPTIONS = {"outliers": "replace"}


def expect_monitor(page, monitor):
    expect(page.locator("#monitor .lead")).to_have_text(monitor.conclusion)
    lines = dict(plotted(page, "monitor-chart"))
    assert lines["Statistic"] == pytest.approx([point.statistic for point in monitor.path])
    assert lines["Threshold"] == pytest.approx([point.threshold for point in monitor.path])
    for chart in ("time-chart", "monitor-chart"):
        assert shapes(page, chart)[-1]["x0"] == monitor.alarm.date


def test_a_series_is_watched_and_tested_on_windows(visit, service):
    page, series = visit(service.url), MADE_UP["broken"]
    upload(page, MADE_UP[["broken", "bubble"]])
    control(page, "Scale").select_option(label="As given")
    tab(page, "Over time").click()
    expect(control(page, "History")).to_have_attribute("placeholder", "90")
    control(page, "History").fill("70")
    control(page, "Step").fill("10")
    page.keyboard.press("Enter")
    rolling = unitroot.rolling(series, window=60, step=10, **OPTIONS)
    p_values = [window.p_value for window in rolling.windows]
    assert column(table_from(page, "Windows"), "p_value") == pytest.approx(p_values)
    expect(page.locator("#rolling .lead")).to_have_text(rolling.conclusion)
    assert plotted(page, "rolling-chart")[0][1] == pytest.approx(p_values)
    ends = page.locator("#rolling-chart").evaluate("chart => chart.data[0].x")
    assert ends == [window.last_date for window in rolling.windows]
    expect_monitor(page, unitroot.monitor(series, history=70, horizon=111, **OPTIONS))
    photograph(page, "over-time")

    control(page, "Watch for").select_option("bubble")
    control(page, "Series").select_option(label="bubble")
    bubble = unitroot.monitor(MADE_UP["bubble"], watch="bubble", history=70, horizon=111, **OPTIONS)
    assert bubble.alarm.position in BUBBLE
    expect_monitor(page, bubble)

    control(page, "History").fill("5")
    page.keyboard.press("Enter")
    expect(page.locator("#monitor .error")).to_contain_text("“History”")
    expect(page.locator("#rolling .lead")).to_be_visible()


def test_a_spread_is_tested_only_after_the_history_that_gave_its_weights(visit, service):
    frame = MADE_UP[["twin", "walk"]].copy()
    frame["twin"] += np.maximum(np.arange(len(frame)) - 130, 0) / 3
    frame.iloc[:10, 1] = np.nan
    page, common = visit(service.url), frame.dropna()
    upload(page, frame)
    tab(page, "Together").click()
    button(page, "Watch the spread over time").click()
    monitor = unitroot.monitor(
        common["twin"], against=[common["walk"]], history=85, horizon=86, **OPTIONS
    )
    expect_monitor(page, monitor)
    spread = common["twin"] - monitor.weights[0] * common["walk"]
    np.testing.assert_allclose(plotted(page, "time-chart")[0][1], spread)
    rolling = unitroot.rolling(spread[85:], window=30, **OPTIONS)
    p_values = [window.p_value for window in rolling.windows]
    assert column(table_from(page, "Windows"), "p_value") == pytest.approx(p_values)
    photograph(page, "spread-over-time")
