"""The overview of a file, its series together, and taking the results away."""

import csv
import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.browser import (
    MADE_UP,
    button,
    column,
    downloaded,
    expect,
    finished_tests,
    photograph,
    plotted,
    tab,
    table_from,
    upload,
)
from tests.support.method_cases import generator
from tests.support.processes import Service
from unitroot_service.features.jobs.export import inert

pytestmark = pytest.mark.acceptance
NOISE = generator("dashboard of many").standard_normal((80, 230))
UNCORRELATED = 9 * np.linalg.qr(NOISE[:, :15]).Q
YEARS = pd.Index(range(1941, 2021), name="year")
AWKWARD_NAMES = ["=1+1", "a;@SUM(A1)", 'x,"-2', "it's $(echo no) `b` \\ Größe 📈"]


def named_walks(names):
    return pd.DataFrame(NOISE[:, : len(names)].cumsum(axis=0), YEARS, names).round(4)


def choose_members(page, *names):
    tab(page, "Together").click()
    button(page.locator("#members"), "Choose none").click()
    for name in names:
        page.locator("#members").get_by_label(name, exact=True).check()


def test_the_overview_sorts_filters_and_opens_a_series(visit, service):
    values = np.where(np.arange(230) % 2, NOISE, NOISE.cumsum(axis=0))
    frame = pd.DataFrame(values, YEARS, [f"s{number}" for number in range(230)]).round(4)
    frame.iloc[:72, 3] = np.nan
    expected = unitroot.analyze_many(frame, transform="auto").results
    page = visit(service.url)
    upload(page, frame)
    rows = table_from(page, "Overview")
    assert [(row["id"], row["verdict"], row["error_code"]) for row in rows] == [
        (each.id, each.analysis.verdict, "") if each.analysis else (each.id, "", each.error.code)
        for each in expected
    ]
    shown, names = page.locator("#overview-rows tr"), page.locator("#overview-rows th")
    expect(shown.locator("polyline")).to_have_count(25)
    expect(shown.nth(3)).to_contain_text("at least 10 values")
    photograph(page, "overview")

    button(page, "Values").click()
    expect(names.first).to_have_text("s3")
    button(page, "Verdict").click()
    expect(shown.locator(".badge").first).to_have_text("Stationary")
    expect(shown.locator(".advice").first).to_have_text("Leave it alone")
    button(page, "Verdict").click()
    expect(page.locator("[aria-sort=descending]")).to_have_text("Verdict")
    expect(shown.locator(".advice").first).to_contain_text("Difference")
    assert table_from(page, "Overview")[-1]["id"] == "s3"

    page.locator("#overview-headings").get_by_role("button", name="Series").click()
    button(page, "Next").click()
    expect(names).to_have_text([f"s{number}" for number in range(25, 50)])
    page.get_by_label("Filter the series").fill("I(1)")
    walks = sum(row["order_of_integration"] == "1" for row in rows)
    expect(page.locator("#overview-range")).to_have_text(f"1 to 25 of {walks}")
    page.get_by_label("Filter the series").fill("at least 10 values")
    expect(names).to_have_text(["s3"])
    page.get_by_label("Filter the series").fill("S22")
    expect(names).to_have_text(["s22", *(f"s{number}" for number in range(220, 230))])
    button(page, "s228").click()
    expect(page.locator("#verdict")).to_contain_text(expected[228].analysis.summary)
    assert plotted(page, "series-chart")[0][1] == frame["s228"].tolist()


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_the_spread_is_the_residual_on_the_common_dates(visit, service, trend):
    frame = MADE_UP[["walk", "twin", "calm"]].copy()
    frame.iloc[:7, 0] = frame.iloc[[40, -1], 1] = np.nan
    common = frame.dropna()
    page = visit(service.url)
    upload(page, frame)
    tab(page, "Together").click()
    page.get_by_label("Series to explain").select_option(label="twin")
    page.locator("#group-form [name=trend]").select_option(trend)
    expect(page.locator("#group-finding .headline")).to_have_text("Cointegrated")

    terms = np.column_stack([common["walk"], np.vander(np.arange(len(common)), len(trend))])
    weights = np.linalg.lstsq(terms, common["twin"])[0]
    residuals = common["twin"] - terms @ weights
    np.testing.assert_allclose(plotted(page, "spread-chart")[0][1], residuals, atol=1e-8)
    expect(page.locator("#spread-formula")).to_contain_text(f"twin − {weights[0]:.3f} × walk")
    rows = table_from(page, "Spread")
    assert [row["date"] for row in rows] == common.index.astype(str).tolist()
    np.testing.assert_allclose(column(rows, "Engle-Granger spread"), residuals, atol=1e-8)
    johansen = unitroot.johansen(common[["twin", "walk"]], trend=f"r{trend}")
    ranks = table_from(page, "Tests")[2:]
    assert column(ranks, "p_value") == pytest.approx([rank.p_value for rank in johansen.ranks])
    photograph(page, "cointegration")

    choose_members(page, "calm", "walk")
    expect(page.locator("#group-finding")).to_contain_text("calm looks stationary already")
    expect(page.locator("#group-finding .headline")).to_have_text("Inconclusive")
    choose_members(page, "calm")
    expect(page.locator("#group-finding")).to_have_text("Choose at least two series.")


@pytest.mark.parametrize(
    ("values", "test", "headline"),
    [
        (UNCORRELATED.cumsum(axis=0), unitroot.ips, "No evidence of stationarity"),
        (NOISE[:, :15] + NOISE[:, 15:16], unitroot.cips, "Some series are stationary"),
    ],
)
def test_a_panel_rests_on_the_test_that_suits_it(visit, service, values, test, headline):
    frame = pd.DataFrame(values, YEARS, [f"unit {number}" for number in range(15)]).round(4)
    page = visit(service.url)
    upload(page, frame)
    tab(page, "Together").click()
    button(page, "Choose all").click()
    expect(page.locator("#group-finding")).to_contain_text("at most 12 series")
    page.locator("#group-form [name=trend]").select_option("c")
    page.get_by_label("Question").select_option("panel")
    expect(page.locator("#group-finding .headline")).to_have_text(headline)
    expected = [unit.p_value for unit in test(frame).units]
    assert column(table_from(page, "Units"), "p_value") == pytest.approx(expected)
    expect(page.locator(".units tbody tr")).to_have_count(15)
    assert len(plotted(page, "group-chart")) == 15
    photograph(page, "panel")


def test_a_spreadsheet_sees_no_formula(visit, service):
    page = visit(service.url)
    upload(page, named_walks(AWKWARD_NAMES))
    written = ["'=1+1", "a;'@SUM(A1)", "x,\"'-2", AWKWARD_NAMES[3]]
    assert [row["id"] for row in table_from(page, "Overview")] == written
    tab(page, "Together").click()
    rows = table_from(page, "Spread")
    assert list(rows[0])[1:3] == written[:2]
    assert column(rows, "Engle-Granger spread").min() < 0

    letters = list('=+-@＝ a1",;\t\r\n\ufeff\u00a0')
    texts = ["".join(row) for row in generator("cells").choice(letters, (2000, 6))]
    script = """async texts => {
        const { asCsv } = await import("./dashboard/kit/csv.js");
        return texts.map(text => asCsv([[text, 1]]).slice(1));
    }"""
    cells = [next(csv.reader([line]))[0] for line in page.evaluate(script, texts)]
    assert cells == [inert(text) for text in texts]


def test_the_requests_run_as_written_behind_a_prefix_and_a_key(visit, tmp_path):
    def answers(place, label=None):
        exports = page.locator(f"#{place}-exports")
        button(exports, "Show the request").click()
        expect(exports).to_contain_text("default scale is automatic, and the API's is none")
        if label:
            exports.get_by_role("combobox", name="Request").select_option(label=label)
        printed = []
        for language, program in (("curl", "sh"), ("Python", sys.executable)):
            exports.get_by_label("Language").select_option(language)
            script = downloaded(page, button(exports, "Save"))
            assert script.read_text() == exports.locator("pre").text_content()
            assert key not in script.read_text()
            environment = os.environ | {"API_KEY": key, "no_proxy": "127.0.0.1"}
            run = subprocess.run(
                [program, script], env=environment, capture_output=True, timeout=60, check=True
            )
            printed.append(json.loads(run.stdout))
        assert printed[0] == printed[1]
        return printed[0]

    key, frame = "open-sésame", named_walks(AWKWARD_NAMES[::-1])
    frame.iloc[30, 0] = np.nan
    with Service(tmp_path, api_keys=key, root_path="/tools/unitroot") as service:
        page = visit(f"{service.url}/tools/unitroot/")
        page.get_by_label("API key").fill(key)
        page.keyboard.press("Enter")
        upload(page, frame)
        assert [row["id"] for row in answers("overview")["results"]] == list(frame)

        tab(page, "One series").click()
        analysis = answers("series")
        expect(page.locator("#verdict")).to_contain_text(analysis["summary"])
        assert analysis["curves"]["treated"] == plotted(page, "treated-chart")[0][1]
        finished_tests(page)
        (kpss,) = (row for row in table_from(page, "Tests") if row["test"] == "kpss")
        assert answers("tests", "KPSS")["p_value"] == float(kpss["p_value"])

        tab(page, "Together").click()
        shown = float(table_from(page, "Tests")[2]["statistic"])
        assert answers("group", "Johansen")["statistic"] == shown
