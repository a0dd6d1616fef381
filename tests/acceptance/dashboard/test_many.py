"""The overview of a file, and taking the results away."""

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
from unitroot.results.documents.delimited import inert

pytestmark = pytest.mark.acceptance
NOISE = generator("dashboard of many").standard_normal((80, 230))
YEARS = pd.Index(range(1941, 2021), name="year")
AWKWARD_NAMES = ["=1+1", "a;@SUM(A1)", 'x,"-2', "it's $(echo no) `b` \\ Größe 📈"]


def named_walks(names):
    return pd.DataFrame(NOISE[:, : len(names)].cumsum(axis=0), YEARS, names).round(4)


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


def test_a_spreadsheet_sees_no_formula(visit, service):
    page = visit(service.url)
    upload(page, named_walks(AWKWARD_NAMES))
    written = ["'=1+1", "a;'@SUM(A1)", "x,\"'-2", AWKWARD_NAMES[3]]
    assert [row["id"] for row in table_from(page, "Overview")] == written
    tab(page, "Together").click()
    assert [row["id"] for row in table_from(page, "Members")] == written[:2]
    assert column(table_from(page, "Tests"), "critical_0.05").min() < 0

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
        expect(page.locator("#group-finding .headline")).to_have_text(answers("group")["headline"])
