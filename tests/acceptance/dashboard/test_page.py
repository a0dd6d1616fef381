"""Getting data in, studies and jobs, and what holds for the whole page."""

import re

import pytest

from tests.support.browser import (
    MADE_UP,
    PHONE,
    button,
    expect,
    finished_tests,
    photograph,
    plotted,
    tab,
    upload,
)
from tests.support.files import DATA, EXPECTED
from tests.support.processes import Service

pytestmark = pytest.mark.acceptance


def start_study(page, replications):
    page.get_by_label("Augmented Dickey-Fuller", exact=True).wait_for()
    page.get_by_label("Replications", exact=True).fill(str(replications))
    button(page, "Start study").click()


def test_chosen_and_dropped_files(visit, service):
    page = visit(service.url)
    with page.expect_file_chooser() as chooser:
        button(page, "Choose a file").click()
    chooser.value.set_files(DATA / "files/workbook.xlsx")
    assert plotted(page, "series-chart")[0][1] == EXPECTED["values"]

    dropped = page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "dropped.csv"));
            return transfer;
        }""",
        (DATA / "files/newest_first.csv").read_text(),
    )
    page.dispatch_event("#pasted", "drop", {"dataTransfer": dropped})
    expect(page.locator("#data-status")).to_have_text("1 series in dropped.csv.")
    expect(page.locator("#data-warnings")).to_contain_text("newest first")


def test_errors_are_words_and_an_option_settles_an_ambiguous_file(visit, service):
    page = visit(service.url)
    page.locator("#pasted").fill("Jahr;Wert\n2001;1.002\n2002;998\n")
    button(page, "Read pasted data").click()
    expect(page.locator("#data-error")).to_contain_text('"1.002" (line 2')
    expect(page.locator("[name=decimal]")).to_be_focused()
    photograph(page, "ambiguous")
    page.locator("[name=decimal]").select_option("comma")
    expect(page.locator("#verdict")).to_contain_text("at least 10 values")
    assert plotted(page, "series-chart")[0][1] == [1002, 998]

    start_study(page, 10**11)
    expect(page.locator("#study-error")).to_contain_text("limit")
    page.context.set_offline(True)
    button(page, "Refresh").click()
    expect(page.locator("#jobs-error")).to_contain_text("cannot be reached")


def test_names_stay_text(visit, service):
    def expect_no_markup():
        expect(page.locator("main :is(img, a, b, i)")).to_have_count(0)

    name = "<img src=x onerror=alert(1)><a href=x>link</a>"
    frame = MADE_UP[["calm", "walk"]].set_axis([name, "<b>%{y}"], axis=1)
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
    for place in ("group-finding", "group-legend", "spread-formula"):
        expect(page.locator(f"#{place}")).to_contain_text(name)
    expect_no_markup()
    page.get_by_label("Question").select_option("panel")
    expect(page.locator(".units")).to_contain_text(name)
    expect_no_markup()


def test_a_study_runs_to_curves_under_the_envelope(visit, service):
    page = visit(service.url)
    start_study(page, 5000)
    curves = dict(plotted(page, "power-chart"))
    envelope, power = service.client.get("/v1/jobs").json()["jobs"][:2]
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
    expect(page.locator("#series-name")).to_be_focused()
    tab_to(button(page, "Series as CSV"))
    with page.expect_download():
        page.keyboard.press("Enter")
    tab_to(page.locator("#treatment [name=column]"), "Shift+Tab")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#series-name")).to_contain_text("realcons")
    tab_to(tab(page, "One series"), "Shift+Tab")
    page.keyboard.press("ArrowRight")
    tab_to(page.locator("#members").get_by_label("realinv"))
    page.keyboard.press("Space")
    expect(page.locator("#group-legend")).to_contain_text("realinv")
    tab_to(page.get_by_label("Replications", exact=True))
    page.keyboard.type("3000000\n")
    expect(page.locator("#study")).to_be_focused()
    tab_to(button(page, "Cancel study"))
    page.keyboard.press("Space")
    expect(page.locator("#study-status")).to_have_text("The study was canceled.")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_fits_a_phone(visit, service, scheme):
    def expect_to_fit(view):
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], view
        photograph(page, f"phone-{scheme}-{view}")

    page, long_name = visit(service.url, PHONE, color_scheme=scheme), "a_long_name_" * 8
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
    page.locator(".units").wait_for()
    start_study(page, 500)
    plotted(page, "power-chart")
    page.get_by_text("Figures", exact=True).click()
    expect_to_fit("panel")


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
