"""That charts can be read: their size, their axes and their colours."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from tests.support.browser import (
    MADE_UP,
    PHONE,
    button,
    control,
    expect,
    open_series,
    photograph,
    plotted,
    upload,
)
from tests.support.processes import wait_for

pytestmark = pytest.mark.acceptance


def labels(page, axis):
    """The text and the box of each label of an axis."""
    return page.locator(f"#series-chart .{axis}tick text").evaluate_all(
        "labels => labels.map(each => [each.textContent, each.getBoundingClientRect().toJSON()])"
    )


def test_a_chart_fills_its_box_after_any_change(visit, service):
    def expect_whole():
        fits = """() => [...document.querySelectorAll(".chart")].filter(box => box.clientWidth)
            .every(box => {
                const {width, height} = box.querySelector("svg")?.getBoundingClientRect() ?? {};
                const {top, bottom, left, right} = box.getBoundingClientRect();
                const line = box.querySelector(".js-line")?.getBoundingClientRect() ?? {};
                return width === box.clientWidth && height === box.clientHeight
                    && line.top >= top && line.bottom <= bottom && line.height > 0.6 * height
                    && line.left >= left && line.right <= right && line.width > 0.6 * width;
            })"""
        page.locator("#treated-chart .js-line").wait_for()
        wait_for(lambda: page.evaluate(fits), 15, "the charts to fit their boxes")

    page = visit(service.url)
    button(page, "Use sample data").click()
    for name in ("pop", "realcons", "tbilrate"):
        open_series(page, name)
        expect_whole()
    upload(page, MADE_UP[["walk"]])
    expect(page.locator("#series-name")).to_contain_text("walk")
    expect_whole()
    page.set_viewport_size({"width": 500, "height": 700})
    expect_whole()


@pytest.mark.parametrize(
    ("dates", "label"),
    [
        ([f"{2019 + n // 4}Q{n % 4 + 1}" for n in range(12)], r"20\d\dQ\d"),
        ([f"{2019 + n // 4}Q{n % 4 + 1}" for n in range(20)], r"20\d\d"),
        ([f"{2021 + n // 52}-W{n % 52 + 1:02}" for n in range(60)], r"202\d-W\d\d"),
    ],
    ids=["few quarters", "quarters", "weeks"],
)
def test_an_axis_of_periods_reads_as_dates(visit, service, dates, label):
    page = visit(service.url)
    page.route("**/v1/analysis", lambda route: route.abort())
    values = MADE_UP["calm"].to_numpy()[: len(dates)]
    upload(page, pd.Series(values, pd.Index(dates, name="date"), name="calm"))
    plotted(page, "series-chart")
    texts = [text for text, _ in labels(page, "x")]
    assert len(texts) >= 3
    assert [text for text in texts if not re.fullmatch(label, text)] == []


def test_a_logarithmic_axis_is_legible(visit, service):
    page, time = visit(service.url, PHONE), np.linspace(0, 1, len(MADE_UP))
    noise = 1 + MADE_UP["calm"] / 50
    frame = pd.DataFrame({f"times {n:g}": 7 * noise * n**time for n in (1.5, 8, 60, 3000, 1e12)})
    page.route("**/v1/tests/*", lambda route: route.abort())
    upload(page, frame)
    control(page, "Scale").select_option("log")
    is_logarithmic = "document.querySelector('#series-chart').layout?.yaxis.type == 'log'"
    for name in frame:
        open_series(page, name)
        wait_for(lambda: page.evaluate(is_logarithmic), 60, "a logarithmic axis")
        boxes = [box for _, box in labels(page, "y")]
        assert len(boxes) >= 2, name
        assert all(upper["bottom"] <= lower["top"] for lower, upper in pairwise(boxes)), name
    photograph(page, "logarithms")


def test_a_chart_follows_the_colour_scheme(visit, service):
    page = visit(service.url, color_scheme="light")
    upload(page, MADE_UP[["calm"]])
    page.locator("#series-exports button").first.wait_for()
    chart = page.locator("#series-chart")
    expect(chart.locator(".js-line")).to_have_css("stroke", "rgb(31, 95, 191)")
    page.emulate_media(color_scheme="dark")
    expect(chart.locator(".js-line")).to_have_css("stroke", "rgb(127, 176, 250)")
    expect(chart.locator(".xtick text").first).to_have_css("fill", "rgb(160, 171, 187)")
    expect(chart.locator(".ygrid").first).to_have_css("stroke", "rgb(46, 55, 68)")
