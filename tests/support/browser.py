"""Using the dashboard as a person does. Set DASHBOARD_SCREENSHOTS to a folder to keep pictures."""

import csv
import io
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from tests.support.method_cases import generator

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
expect.set_options(timeout=90_000)

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
SPIKE, BREAK, BUBBLE = 70, 90, range(110, 135)


def _made_up() -> pd.DataFrame:
    noise, time = generator("dashboard").standard_normal((7, 180)), np.arange(180)
    bubble = [100.0]
    for t in time[1:]:
        last = bubble[BUBBLE.start - 1] if t == BUBBLE.stop else bubble[-1]
        bubble.append(last * (1.04 if t in BUBBLE else 1) + noise[2, t])
    walk = noise[3].cumsum()
    columns = {
        "sales": 80 + noise[0].cumsum() + 6 * np.sin(time * np.pi / 6) + 30 * (time == SPIKE),
        "broken": noise[1] + 8 * (time >= BREAK),
        "bubble": bubble,
        "twin": 2 * walk + noise[4],
        "walk": walk,
        "calm": lfilter([1], [1, -0.3], noise[5]),
        "twice": noise[6].cumsum().cumsum(),
    }
    return pd.DataFrame(columns, pd.period_range("2001", periods=180, freq="M", name="month"))


MADE_UP = _made_up().round(4)


def button(page, name):
    return page.get_by_role("button", name=name)


def tab(page, name):
    return page.get_by_role("tab", name=name)


def upload(page, frame, name="series.csv"):
    contents = frame.to_csv().encode()
    page.locator("#file").set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": contents}
    )


def open_series(page, name):
    tab(page, "One series").click()
    page.locator("#treatment [name=shown]").select_option(label=name)
    expect(page.locator("#series-name bdi")).to_have_text(name)
    page.locator("#series-exports button").first.wait_for()


def finished_tests(page):
    """The rows of the table of every test, once all have their answer."""
    page.locator("#tests-exports button").first.wait_for()
    return page.locator("#tests tbody tr:not(.family)")


def photograph(page, name):
    if folder := os.environ.get("DASHBOARD_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)


def plotted(page, chart):
    page.locator(f"#{chart} .scatterlayer .trace").first.wait_for(state="attached")
    return page.locator(f"#{chart}").evaluate("chart => chart.data.map(t => [t.name, t.y])")


def shapes(page, chart):
    return page.locator(f"#{chart}").evaluate("chart => chart.layout.shapes")


def downloaded(page, control) -> Path:
    with page.expect_download() as download:
        control.click()
    return download.value.path()


def table_from(page, name):
    """The rows of a CSV that the page offers."""
    text = downloaded(page, button(page, f"{name} as CSV")).read_bytes().decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def column(rows, name):
    return np.array([float(row[name] or "nan") for row in rows])


def drop(page, **texts):
    """Drops a file NAME.csv for each text."""
    transfer = page.evaluate_handle(
        """texts => {
            const transfer = new DataTransfer();
            for (const name in texts) transfer.items.add(new File([texts[name]], `${name}.csv`));
            return transfer;
        }""",
        texts,
    )
    page.dispatch_event("#pasted", "drop", {"dataTransfer": transfer})


def control(page, label):
    """The control in sight whose label begins so."""
    labels = page.locator("#series label:visible").filter(has_text=re.compile(f"^{label}"))
    return labels.locator("input, select").first
