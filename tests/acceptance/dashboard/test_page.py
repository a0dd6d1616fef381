"""Studies and jobs, and what holds for the whole page."""

import re

import pytest

from tests.support.browser import (
    MADE_UP,
    PHONE,
    button,
    control,
    expect,
    finished_tests,
    open_series,
    photograph,
    plotted,
    tab,
    table_from,
    upload,
)
from tests.support.processes import Service

pytestmark = pytest.mark.acceptance


def start_study(page, replications):
    page.locator("#study-tests input").first.wait_for()
    page.get_by_label("Replications", exact=True).fill(str(replications))
    button(page, "Start study").click()


def test_views_are_in_the_address_and_back_returns_to_the_last(visit, service):
    page, frame = visit(service.url), MADE_UP[["calm", "walk", "twin"]]
    upload(page, frame)
    page.get_by_label("Filter the series").fill("w")
    button(page, "walk").click()
    assert page.url.endswith("#view=one&series=walk")
    page.get_by_role("link", name="Jobs").click()
    tab(page, "Overview").click()
    button(page, "twin").click()
    for _ in range(3):
        page.go_back()
    expect(page.locator("#series-name bdi")).to_have_text("walk")
    page.go_back()
    expect(page.locator("#overview-rows th:visible")).to_have_text(["walk", "twin"])
    page.go_forward()
    expect(tab(page, "One series")).to_have_attribute("aria-selected", "true")
    page.reload()
    upload(page, frame)
    expect(page.locator("#series-name bdi")).to_have_text("walk")


def test_a_download_that_ends_an_edit_has_its_result(visit, service):
    page = visit(service.url)
    upload(page, MADE_UP[["calm", "walk"]])
    button(page, "Overview as CSV").wait_for()
    control(page, "Period").fill("7")
    assert [row["period"] for row in table_from(page, "Overview")] == ["7", "7"]

    open_series(page, "walk")
    finished_tests(page)
    control(page, "Period").fill("4")
    assert table_from(page, "Tests")[0]["period"] == "4"
    control(page, "Fixed lags").fill("0")
    assert table_from(page, "Tests")[0]["lags"] == "0"


def test_a_study_that_is_refused_says_why(visit, service):
    page = visit(service.url)
    start_study(page, 10**11)
    expect(page.locator("#study-error")).to_contain_text("limit")
    page.context.set_offline(True)
    button(page, "Refresh").click()
    expect(page.locator("#jobs-error")).to_contain_text("cannot be reached")


def test_names_stay_text(visit, service):
    def expect_no_markup():
        expect(page.locator("main :is(img, a, b, i)")).to_have_count(0)

    name = "<img src=x onerror=alert(1)><a href=x>link</a>"
    frame = MADE_UP[["twin", "walk"]].set_axis([name, "<b>%{y}"], axis=1)
    page = visit(service.url)
    upload(page, frame.assign(**{"<i>": name}), "<b>x.csv")
    expect(page.locator("#data-warnings")).to_contain_text("<i>")
    expect(page.locator("#overview-rows th")).to_have_text(list(frame))
    button(page, name).click()
    expect(page.locator("#series-name")).to_contain_text(name)
    finished_tests(page)
    page.locator("#series-chart").evaluate(
        "chart => Plotly.Fx.hover(chart, [{curveNumber: 0, pointNumber: 5}])"
    )
    expect(page.locator("#series-chart .hovertext")).to_contain_text(name)
    expect_no_markup()
    tab(page, "Together").click()
    for place in ("group-legend", "spread-name", "group-members"):
        expect(page.locator(f"#{place}")).to_contain_text(name)
    expect_no_markup()
    button(page, "Watch the spread over time").click()
    for view, place in (
        ("Over time", "time-name"),
        ("Pairs", "pair-list"),
        ("Table", "paper-table"),
    ):
        tab(page, view).click()
        expect(page.locator(f"#{place}")).to_contain_text(name)
        expect_no_markup()


def test_a_study_runs_to_curves_under_the_envelope(visit, service):
    page = visit(service.url)
    start_study(page, 5000)
    curves = dict(plotted(page, "power-chart"))
    envelope, power = service.client.get("/v1/jobs?format=latest").json()["jobs"][:2]
    rows = service.client.get(f"/v1/jobs/{power['id']}/result").json()["rows"]
    ceiling = service.client.get(f"/v1/jobs/{envelope['id']}/result").json()["rows"]
    assert curves.pop("Envelope") == [row["power"] for row in ceiling]
    assert [rate for curve in curves.values() for rate in curve] == [
        row["rejection_rate"] for row in rows
    ]
    photograph(page, "study")

    page.reload()
    button(page, "Show: Power study").first.click()
    assert len(plotted(page, "power-chart")) == 4
    with page.expect_download() as download:
        button(page, "CSV: Power study").first.click()
    assert "rejection_rate" in download.value.path().read_text()
    button(page, "Delete: Power study").first.click()
    expect(page.locator(f"#Show-{power['id']}")).to_have_count(0)
    assert service.client.get(f"/v1/jobs/{power['id']}").status_code == 404


def test_a_long_study_shows_progress_and_can_be_canceled(visit, service):
    page = visit(service.url)
    start_study(page, 3_000_000)
    expect(page.locator("#study-eta")).to_contain_text(re.compile(r"\d%, about .* left"))
    expect(page.locator("#job-list")).to_contain_text("running")
    photograph(page, "running")
    button(page, "Cancel study").click()
    expect(page.locator("#study-status")).to_have_text("The study was canceled.")
    expect(page.locator("#job-list .canceled")).to_have_count(2)
    assert service.client.get("/v1/jobs?status=running").json()["jobs"] == []


def test_every_kind_of_job_is_listed(visit, service):
    series = [{"id": name, "values": MADE_UP[name].tolist()} for name in ("twin", "walk")]
    for kind in ("analysis", "pairs"):
        assert service.client.post("/v1/jobs", json={"kind": kind, "series": series}).is_success
    jobs = visit(service.url).locator("#job-list li")
    expect(jobs.nth(0)).to_contain_text("Screen of pairsengle-granger on 2 series")
    expect(jobs.nth(1)).to_contain_text("Analyses2 series")


def test_the_keyboard_is_enough(visit, service):
    def tab_to(target, key="Tab"):
        target.wait_for()
        for _ in range(60):
            page.keyboard.press(key)
            if target.evaluate("node => node === document.activeElement"):
                return
        pytest.fail(f"{key} never reached {target}")

    page = visit(service.url)
    tab_to(button(page, "Use sample data"))
    page.keyboard.press("Enter")
    tab_to(page.locator("#overview-headings").get_by_role("button", name="Series"))
    page.keyboard.press("Enter")
    expect(page.locator("#overview-rows th").first).to_have_text("cpi")
    tab_to(button(page, "realgdp"))
    page.keyboard.press("Enter")
    expect(page.locator("#one")).to_be_focused()
    tab_to(button(page, "Series as CSV"))
    with page.expect_download():
        page.keyboard.press("Enter")
    tab_to(page.locator("#treatment [name=shown]"), "Shift+Tab")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#series-name")).to_contain_text("realcons")
    tab_to(tab(page, "One series"), "Shift+Tab")
    page.keyboard.press("ArrowRight")
    tab_to(page.locator("#members").get_by_label("realinv"))
    page.keyboard.press("Space")
    expect(page.locator("#group-legend")).to_contain_text("realinv")
    tab_to(tab(page, "Together"), "Shift+Tab")
    page.keyboard.press("ArrowRight")
    tab_to(page.locator("#pair-list tbody button").first)
    page.keyboard.press("Enter")
    tab_to(button(page, "Watch the spread over time"))
    page.keyboard.press("Enter")
    tab_to(control(page, "History"))
    page.keyboard.type("120\n")
    expect(page.locator("#monitor")).to_contain_text("120 values")
    tab_to(tab(page, "Over time"), "Shift+Tab")
    page.keyboard.press("End")
    tab_to(button(page, "Download Markdown"))
    with page.expect_download():
        page.keyboard.press("Enter")
    tab_to(page.get_by_label("Replications", exact=True))
    page.keyboard.type("3000000\n")
    expect(page.locator("#study")).to_be_focused()
    tab_to(button(page, "Cancel study"))
    page.keyboard.press("Space")
    expect(page.locator("#study-status")).to_have_text("The study was canceled.")


def test_it_fits_a_phone(visit, service):
    def expect_to_fit(view):
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], view
        photograph(page, f"phone-{view}")

    page, long_name = visit(service.url, PHONE, color_scheme="dark"), "a_long_name_" * 8
    upload(page, MADE_UP[["twin", "walk", "bubble", "broken"]].rename(columns={"twin": long_name}))
    button(page, "Show the request").click()
    expect_to_fit("overview")
    button(page, "bubble").click()
    finished_tests(page)
    expect_to_fit("series")
    tab(page, "Together").click()
    plotted(page, "spread-chart")
    expect_to_fit("cointegration")
    page.get_by_label("Question").select_option("panel")
    button(page, "Members as CSV").wait_for()
    expect_to_fit("panel")
    for view, export in (
        ("Pairs", "Pairs as"),
        ("Over time", "Windows as"),
        ("Table", "Download CSV"),
    ):
        tab(page, view).click()
        button(page, export).wait_for()
        expect_to_fit(view)
    start_study(page, 500)
    plotted(page, "power-chart")
    page.get_by_text("Figures", exact=True).click()
    expect_to_fit("study")


def test_with_api_keys(visit, tmp_path):
    with Service(tmp_path, api_keys="sésame") as keyed:
        page = visit(keyed.url)
        expect(page.locator("#key-status")).to_contain_text("needs an API key")
        button(page, "Use sample data").click()
        expect(page.locator("#data-error")).to_contain_text("API key")
        photograph(page, "key")
        for key, answer in [("guess", "does not know"), ("sésame", "works")]:
            page.get_by_label("API key").fill(key)
            page.keyboard.press("Enter")
            expect(page.locator("#key-status")).to_contain_text(answer)
        expect(page.locator("#overview-rows tr")).to_have_count(12)
        page.reload()
        expect(page.locator("#jobs-empty")).to_be_visible()
