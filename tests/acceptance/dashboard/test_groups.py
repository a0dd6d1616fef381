"""Series together, their pairs, and the table for a paper."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import unitroot
from tests.support.browser import (
    BREAK,
    MADE_UP,
    button,
    column,
    control,
    downloaded,
    expect,
    photograph,
    plotted,
    shapes,
    tab,
    table_from,
    upload,
)
from tests.support.method_cases import generator
from tests.support.processes import wait_for

pytestmark = pytest.mark.acceptance


def choose_members(page, *names):
    members = page.locator("#members")
    button(members, "Choose none").click()
    for name in names:
        members.get_by_label(name, exact=True).check()


def expect_finding(page, analysis):
    expect(page.locator("#group-finding .headline")).to_have_text(analysis.headline)
    expect(page.locator("#group-finding")).to_contain_text(analysis.summary.split("`")[0])


def test_the_finding_and_the_spread_are_the_librarys(visit, service):
    frame = MADE_UP[["walk", "twin", "calm"]].copy()
    frame["moved"] = frame["twin"] + 9 * (np.arange(len(frame)) >= BREAK)
    frame.iloc[:7, 0] = frame.iloc[-1, 1] = np.nan
    page = visit(service.url)
    upload(page, frame)
    tab(page, "Together").click()
    control(page, "Series to explain").select_option(label="twin")
    expected = unitroot.analyze_cointegration(frame[["twin", "walk"]])
    assert expected.finding == "cointegrated"
    expect_finding(page, expected)
    spread = expected.spread
    expect(page.locator("#spread-name")).to_contain_text(expected.formula.replace("`", ""))
    np.testing.assert_allclose(plotted(page, "spread-chart")[0][1], spread.values)
    bands = [shape["y1"] / spread.standard_deviation for shape in shapes(page, "spread-chart")]
    assert bands == pytest.approx([2, 1, 0])
    expect(page.locator("#group-finding dl")).to_contain_text("Half-life")
    rows = table_from(page, "Spread")
    assert [row["date"] for row in rows] == frame.dropna().index.astype(str).tolist()
    assert column(rows, "z_score")[-1] == pytest.approx(spread.z_score)
    p_values = [step.result.p_value for step in expected.steps]
    assert column(table_from(page, "Tests"), "p_value") == pytest.approx(p_values)
    photograph(page, "cointegration")

    choose_members(page, "moved", "walk")
    expect(page.locator("#spread-legend")).to_contain_text(f"at {frame.index[BREAK]}, taken out")
    assert shapes(page, "spread-chart")[-1]["x0"] == str(frame.index[BREAK])
    choose_members(page, "walk", "calm")
    expect_finding(page, unitroot.analyze_cointegration(frame[["walk", "calm"]]))
    choose_members(page, "calm")
    expect(page.locator("#group-finding")).to_have_text("Choose at least two series.")


def test_a_panel_lists_its_stationary_units_first(visit, service):
    noise = generator("dashboard panel").standard_normal((80, 15))
    values = np.where(np.arange(15) % 3, noise.cumsum(axis=0), noise)
    years = pd.Index(range(1941, 2021), name="year")
    frame = pd.DataFrame(values, years, [f"unit {number}" for number in range(15)]).round(4)
    page = visit(service.url)
    upload(page, frame)
    tab(page, "Together").click()
    button(page, "Choose all").click()
    expect(page.locator("#group-finding .error")).to_contain_text("12")
    control(page, "Question").select_option("panel")
    expected = unitroot.analyze_panel(frame)
    expect_finding(page, expected)
    marked = page.locator("#group-members .marked th").all_text_contents()
    assert set(marked) == {unit.id for unit in expected.units} >= set(frame.columns[::3])
    assert page.locator("#group-members tbody th").all_text_contents()[: len(marked)] == marked
    adjusted = [member.adjusted_p_value for member in expected.members]
    assert column(table_from(page, "Members"), "adjusted_p_value") == pytest.approx(adjusted)
    assert len(plotted(page, "group-chart")) == 15
    photograph(page, "panel")


def test_pairs_are_ranked_and_each_opens(visit, service):
    def jobs():
        return {job["id"] for job in service.client.get("/v1/jobs?format=latest").json()["jobs"]}

    page, frame, before = visit(service.url), MADE_UP[["bubble", "twin", "twice", "walk"]], jobs()
    upload(page, frame)
    tab(page, "Together").click()
    control(page, "Question").select_option("panel")
    tab(page, "Pairs").click()
    expected = unitroot.pairs(frame, outliers="replace")
    names = page.locator("#pair-list tbody th")
    expect(names).to_have_text([" and ".join(row.ids) for row in expected.rows])
    adjusted = [row.adjusted_p_value for row in expected.rows]
    assert column(table_from(page, "Pairs"), "adjusted_p_value") == pytest.approx(adjusted)
    wait_for(lambda: jobs() <= before, 15, "the screen's job to be deleted")
    photograph(page, "pairs")

    button(page, "twin and walk").click()
    expect_finding(page, unitroot.analyze_cointegration(frame[["twin", "walk"]]))
    assert page.url.endswith("#view=together&series=twin&series=walk")
    page.go_back()
    expect(button(page, "twin and walk")).to_be_focused()


def test_the_table_for_a_paper_is_shown_copied_and_saved(visit, service):
    page = visit(service.url, permissions=["clipboard-read", "clipboard-write"])
    frame = MADE_UP[["walk", "calm", "twice"]]
    upload(page, frame)
    tab(page, "Table").click()
    control(page, "Trend").select_option("ct")
    page.get_by_text("Tests in the table").click()
    page.locator("#paper-tests").get_by_label("Phillips-Perron").uncheck()
    options = {"trend": "ct", "missing": "drop", "outliers": "replace"}
    expected = unitroot.table(frame, tests=["adf", "kpss"], **options)
    expect(page.locator("#paper-table")).to_contain_text(expected.note)
    printed = [f"{cell.statistic:.3f}{cell.stars}(".replace("-", "−") for cell in expected.cells]
    expect(page.locator(".paper td.number")).to_contain_text(printed)
    expect(page.locator(".paper td:last-child")).to_have_text([s.label for s in expected.series])
    photograph(page, "paper")

    button(page, "Copy Markdown").click()
    expect(page.locator("#paper-status")).to_have_text("Copied.")
    assert page.evaluate("navigator.clipboard.readText()") == expected.to_markdown()
    assert downloaded(page, button(page, "Download LaTeX")).read_text() == expected.to_latex()
    with downloaded(page, button(page, "Download workbook")).open("rb") as workbook:
        cells = openpyxl.load_workbook(workbook).active.values
        assert set(frame) < {row[0] for row in cells}
