"""The dashboard in headless Chromium, against a live service.

Set DASHBOARD_SCREENSHOTS to a folder to keep pictures of it.
"""

import os
import re
import shutil
from pathlib import Path

import pytest

from tests.support.files import DATA, EXPECTED
from tests.support.processes import Service

pytestmark = pytest.mark.acceptance
playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
# Keeps the browser from calling home.
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service"), workers=1) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    assert executable, "Install Chromium and put it on the PATH."
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=executable, args=QUIET)


@pytest.fixture
def visit(browser):
    """Opens the page, and afterwards fails on script errors, policy violations or outside calls."""
    pages, faults = [], []

    def open_page(url, viewport=DESKTOP, **options):
        page = browser.new_page(viewport=viewport, **options)
        pages.append(page)
        page.set_default_timeout(90_000)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda sent: url in sent.url or faults.append(sent.url))
        page.goto(url)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


def button(page, name):
    return page.get_by_role("button", name=name)


def photograph(page, name, **options):
    if folder := os.environ.get("DASHBOARD_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True, **options)


def plotted(page, chart):
    page.locator(f"#{chart} .scatterlayer .trace").first.wait_for(state="attached")
    return page.locator(f"#{chart}").evaluate("chart => chart.data.map(t => [t.name, t.y])")


def start_study(page, replications):
    page.get_by_label("Augmented Dickey-Fuller", exact=True).wait_for()
    page.get_by_label("Replications", exact=True).fill(str(replications))
    button(page, "Start study").click()


def test_the_sample_shows_what_the_api_answers(visit, service):
    def post(path, **body):
        return service.client.post(path, json={"series": values, "transform": "log", **body}).json()

    page = visit(service.url)
    button(page, "Use sample data").click()
    lines = (DATA / "us_macro.csv").read_text().splitlines()[1:]
    values = [float(line.split(",")[1]) for line in lines]
    expect(page.locator("#data-status")).to_contain_text(re.compile("12 series.*FRED"))
    expect(page.locator("#verdict")).to_contain_text(post("/v1/analysis")["summary"])
    root = post("/v1/root-interval", trend="ct")
    expect(page.locator("#root")).to_contain_text(f"{root['lower']:.3f} to {root['upper']:.3f}")
    assert plotted(page, "series-chart")[0][1] == values

    offered = service.client.get("/v1/tests").json()["tests"]
    rows = page.locator("#tests tbody tr")
    alone = {test["name"] for test in offered if not test["takes_covariates"]}
    expect(rows).to_have_count(len(alone - {"perron", "sadf", "gsadf"}))
    adf = post("/v1/tests/adf", trend="ct")
    expect(rows.first).to_contain_text(f"{adf['statistic']:.2f}".replace("-", "−"))
    expect(rows.first).to_contain_text(f"{adf['critical_values'][1]['value']:.2f}"[1:])
    expect(rows.first).to_contain_text(f"{adf['p_value']:.3f}")
    photograph(page, "dashboard", clip={"x": 0, "y": 0, "width": 1280, "height": 1298})

    page.locator("#series-form [name=column]").select_option(label="infl")
    expect(page.locator("#series-name")).to_contain_text("infl")
    expect(page.locator("#verdict .headline")).to_be_visible()
    assert plotted(page, "series-chart")[0][1] == [float(line.split(",")[11]) for line in lines]


def test_the_dot_is_in_the_shading_exactly_when_the_test_rejects(visit, service):
    page = visit(service.url)
    button(page, "Use sample data").click()
    page.locator("#series-form [name=column]").select_option(label="infl")
    page.locator("#tests tbody tr").first.wait_for()
    rows = page.locator("#tests tbody tr:has(.dot)").evaluate_all(
        """rows => rows.map(row => {
            const at = parseFloat(row.querySelector(".dot").style.left);
            const under = [...row.querySelectorAll(".rejection")].filter(
                ({style}) => parseFloat(style.left) <= at && at <= 100 - parseFloat(style.right));
            return [under.length >= 2, !row.textContent.includes("not rejected")];
        })"""
    )
    assert {tuple(row) for row in rows} == {(True, True), (False, False)}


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
    name = "<img src=x onerror=alert(1)><a href=x>link</a>"
    rows = "".join(f"{value},{name}\n" for value in EXPECTED["values"])
    page = visit(service.url)
    page.locator("#file").set_input_files(
        {"name": "<b>x.csv", "mimeType": "text/csv", "buffer": f"{name},<i>\n{rows}".encode()}
    )
    expect(page.locator("#series-name")).to_contain_text(name)
    expect(page.locator("#data-warnings")).to_contain_text("<i>")
    plotted(page, "series-chart")
    expect(page.locator("main :is(img, a, b, i)")).to_have_count(0)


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


def test_the_keyboard_is_enough(visit, service):
    def tab_to(target):
        for _ in range(60):
            page.keyboard.press("Tab")
            if target.evaluate("node => node === document.activeElement"):
                return
        pytest.fail(f"Tab never reached {target}")

    page = visit(service.url)
    tab_to(button(page, "Use sample data"))
    page.keyboard.press("Enter")
    expect(page.locator("#series-name")).to_contain_text("realgdp")
    tab_to(page.locator("#series-form [name=column]"))
    page.keyboard.press("ArrowDown")
    expect(page.locator("#series-name")).to_contain_text("realcons")
    tab_to(page.get_by_label("Replications", exact=True))
    page.keyboard.type("3000000\n")
    expect(page.locator("#study")).to_be_focused()
    tab_to(button(page, "Cancel study"))
    page.keyboard.press("Space")
    expect(page.locator("#study-status")).to_have_text("The study was canceled.")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_fits_a_phone(visit, service, scheme):
    page = visit(service.url, PHONE, color_scheme=scheme)
    button(page, "Use sample data").click()
    page.locator("#tests tbody tr").first.wait_for()
    start_study(page, 500)
    plotted(page, "power-chart")
    page.get_by_text("Figures", exact=True).click()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    photograph(page, f"phone-{scheme}")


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
        expect(page.locator("#tests tbody tr").first).to_be_visible()
        page.reload()
        expect(page.locator("#jobs-empty")).to_be_visible()
