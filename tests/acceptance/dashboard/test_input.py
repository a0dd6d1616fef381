"""Getting data in, and keeping it when something goes wrong."""

import os

import pytest

import unitroot
from tests.support.browser import (
    MADE_UP,
    button,
    control,
    drop,
    expect,
    photograph,
    plotted,
    tab,
    upload,
)
from tests.support.files import DATA, EXPECTED

pytestmark = pytest.mark.acceptance


def test_chosen_and_dropped_files(visit, service):
    page = visit(service.url)
    with page.expect_file_chooser() as chooser:
        button(page, "Choose a file").click()
    chooser.value.set_files(DATA / "files/workbook.xlsx")
    assert plotted(page, "series-chart")[0][1] == EXPECTED["values"]

    drop(page, dropped=(DATA / "files/newest_first.csv").read_text())
    expect(page.locator("#data-status")).to_have_text("1 series in dropped.csv.")
    expect(page.locator("#data-warnings")).to_contain_text("newest first")


def test_files_that_are_dropped_together_are_all_read(visit, service):
    page = visit(service.url)
    drop(page, north=MADE_UP[["calm", "walk"]].to_csv(), south=MADE_UP[["calm"]].to_csv())
    expect(page.locator("#data-status")).to_have_text("3 series in north.csv and south.csv.")
    names = ["north.csv / calm", "walk", "south.csv / calm"]
    expect(page.locator("#overview-rows th")).to_have_text(names)
    drop(page, north=MADE_UP[["calm"]].to_csv(), notes="no numbers here")
    expect(page.locator("#data-error")).to_contain_text('"notes.csv": ')


def test_a_paste_replaces_the_last_and_can_be_cleared(visit, service):
    def paste(text):
        page.evaluate("text => navigator.clipboard.writeText(text)", text)
        page.keyboard.press("Control+V")

    page = visit(service.url, permissions=["clipboard-read", "clipboard-write"])
    box = page.locator("#pasted")
    box.click()
    for values in (MADE_UP["calm"], MADE_UP["calm"][:100] + 50):
        text = "\n".join(map(str, values))
        paste(text)
        expect(box).to_have_value(text)
        expect(page.locator("#series-name")).to_contain_text(f"{len(values)} values")
        expect(page.locator("#verdict .headline")).to_contain_text("Stationary")
        assert box.evaluate("box => [box.scrollTop, box.rows]") == [0, 6]

    page.keyboard.press("Shift+End")
    paste("49.5")
    expect(box).to_have_value("49.5\n" + text.partition("\n")[2])
    button(page, "Clear").click()
    expect(box).to_be_empty()
    expect(page.locator("#results")).to_be_hidden()


def test_a_file_that_changed_on_disk_is_no_outage(visit, service, tmp_path):
    page, path = visit(service.url), tmp_path / "edited.csv"
    MADE_UP[["calm", "walk"]].to_csv(path)
    os.utime(path, (1e9, 1e9))
    page.locator("#file").set_input_files(path)
    expect(page.locator("#overview-rows tr")).to_have_count(2)
    MADE_UP[["calm", "walk", "twin"]].to_csv(path)
    page.get_by_text("Reading options").click()
    control(page, "Separator").select_option("comma")
    expect(page.locator("#data-error")).to_contain_text("has changed or moved since it was chosen")
    page.locator("#file").set_input_files(path)
    expect(page.locator("#overview-rows tr")).to_have_count(3)


def test_a_retry_keeps_the_data_and_the_choices(visit, service):
    page, frame = visit(service.url), MADE_UP[["calm", "walk"]]
    page.locator("#jobs-empty:visible, #job-list li").first.wait_for()
    service.stop()
    try:
        upload(page, frame)
        expect(page.locator("#data-error")).to_contain_text("cannot be reached")
        photograph(page, "outage")
    finally:
        service.start()
    button(page.locator("#data-error"), "Try again").click()
    expect(page.locator("#overview-rows tr")).to_have_count(2)

    page.context.set_offline(True)
    control(page, "Level").select_option("0.1")
    tab(page, "One series").click()
    expect(page.locator("#series-chart")).to_contain_text("cannot be reached")
    page.context.set_offline(False)
    button(page.locator("#verdict"), "Try again").press("Enter")
    expect(page.locator("#verdict")).to_contain_text(unitroot.analyze(frame["calm"]).summary)
    expect(page.locator("#one")).to_be_focused()
    expect(control(page, "Level")).to_have_value("0.1")
    assert plotted(page, "series-chart")[0][1] == frame["calm"].tolist()


def test_a_series_that_is_named_like_a_field_keeps_its_name(visit, service):
    page = visit(service.url)
    upload(page, MADE_UP[["sales", "walk"]].rename(columns={"sales": "level"}))
    tab(page, "Pairs").click()
    expect(page.locator("#pair-list .warnings")).to_contain_text("Series level: Spikes")
    expect(page.locator("#pair-list .warnings")).to_contain_text("“Period”")


def test_errors_name_the_controls_by_their_labels(visit, service):
    page = visit(service.url)
    page.locator("#pasted").fill("Jahr;Wert\n2001;1.002\n2002;998\n")
    button(page, "Read pasted data").click()
    error = page.locator("#data-error")
    expect(error).to_contain_text('"1.002" (line 2')
    expect(error).to_contain_text("Set “Decimal mark: Point” or “Decimal mark: Comma”.")
    expect(control(page, "Decimal mark")).to_be_focused()
    photograph(page, "ambiguous")
    control(page, "Decimal mark").select_option("comma")
    expect(page.locator("#verdict")).to_contain_text("at least 10 values")
    assert plotted(page, "series-chart")[0][1] == [1002, 998]
    control(page, "Lines to skip").fill("-1")
    page.keyboard.press("Enter")
    expect(error).to_have_text("“Lines to skip” must be at least 0.")

    upload(page, MADE_UP[["calm"]])
    control(page, "Period").fill("0")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_have_text("“Period” must be at least 1.")
    control(page, "Period").fill("")
    control(page, "Scale").select_option("log")
    expect(page.locator("#verdict .error")).to_contain_text("“Scale” to “As given”")
    expect(page.locator("#verdict .error code")).to_have_count(0)

    page.get_by_label("Observations").fill("10.5")
    button(page, "Start study").click()
    expect(page.locator("#study-error")).to_have_text("“Observations” must be a whole number.")
