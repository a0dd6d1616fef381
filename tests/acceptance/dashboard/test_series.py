"""The view of one series."""

import re

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.browser import (
    BREAK,
    BUBBLE,
    MADE_UP,
    SPIKE,
    button,
    column,
    control,
    downloaded,
    expect,
    finished_tests,
    open_series,
    photograph,
    plotted,
    table_from,
    upload,
)
from tests.support.files import DATA

pytestmark = pytest.mark.acceptance
MACRO = pd.read_csv(DATA / "us_macro.csv", index_col=0)


def test_the_sample_shows_what_the_api_answers(visit, service):
    def post(path, **body):
        return service.client.post(path, json={"series": values, "transform": "log", **body}).json()

    page, values = visit(service.url), MACRO["realgdp"].tolist()
    button(page, "Use sample data").click()
    expect(page.locator("#data-status")).to_contain_text(re.compile("12 series.*FRED"))
    page.locator("#treatment").get_by_label("Scale").select_option("log")
    button(page, "realgdp").click()
    summary = post("/v1/analysis", dates=MACRO.index.tolist())["summary"]
    expect(page.locator("#verdict")).to_contain_text(summary)
    root = post("/v1/root-interval", trend="ct")
    expect(page.locator("#root")).to_contain_text(f"{root['lower']:.3f} to {root['upper']:.3f}")
    assert plotted(page, "series-chart")[0][1] == values

    offered = service.client.get("/v1/tests").json()["tests"]
    alone = [test for test in offered if not (test["takes_covariates"] or test["required_options"])]
    rows = finished_tests(page)
    expect(rows.locator(".dot")).to_have_count(len(alone))
    expect(rows.first.locator("th")).to_have_text("Augmented Dickey-Fuller")
    adf = post("/v1/tests/adf", trend="ct")
    expect(rows.first).to_contain_text(f"{adf['statistic']:.2f}".replace("-", "−"))
    expect(rows.first).to_contain_text(f"{adf['critical_values'][1]['value']:.2f}"[1:])
    expect(rows.first).to_contain_text(f"{adf['p_value']:.3f}")
    photograph(page, "series")

    places = rows.evaluate_all(
        """rows => rows.map(row => {
            const at = parseFloat(row.querySelector(".dot").style.left);
            const under = [...row.querySelectorAll(".rejection")].filter(
                ({style}) => parseFloat(style.left) <= at && at <= 100 - parseFloat(style.right));
            return [under.length >= 2, !row.querySelector(".badge").textContent.includes(" not ")];
        })"""
    )
    assert {tuple(place) for place in places} == {(True, True), (False, False)}


def test_doubt_is_shown_and_the_advice_is_the_whole_recipe(visit, service):
    page = visit(service.url)
    upload(page, MACRO[["infl", "realgdp"]])
    expect(page.locator("#overview-rows .advice").last).to_contain_text("Take logarithms")
    open_series(page, "infl")
    expect(page.locator("#verdict .headline")).to_contain_text("Inconclusive")
    chances = unitroot.analyze(MACRO["infl"]).probabilities
    shown = [f"{chances.stationary:.0%}", f"{chances.unit_root:.0%}"]
    expect(page.locator(".probabilities li")).to_contain_text(shown)
    finished_tests(page)
    expect(page.locator(".agreement")).not_to_contain_text("chance")
    photograph(page, "doubt")

    open_series(page, "realgdp")
    expect(page.locator("#verdict")).to_contain_text(re.compile(r"take logarithms[^.]* difference"))
    saved = downloaded(page, button(page, "Recipe as JSON")).read_text()
    treated = unitroot.Recipe.model_validate_json(saved).apply(MACRO["realgdp"])
    np.testing.assert_allclose(treated, np.log(MACRO["realgdp"]).diff())


def test_gaps_can_be_filled_or_zeros_and_counts_logged(visit, service):
    counts = (3 * MADE_UP["calm"].abs()).round()
    counts.iloc[[20, 50]] = np.nan
    page = visit(service.url)
    page.route("**/v1/tests/*", lambda route: route.abort())
    upload(page, counts)
    control(page, "Scale").select_option("log1p")
    control(page, "Gaps").select_option("zero")
    treated = column(table_from(page, "Series"), "treated")
    np.testing.assert_allclose(treated, np.log1p(counts.fillna(0)))
    control(page, "Gaps").select_option("fill")
    expected = unitroot.analyze(counts, transform="log1p", missing="fill").recipe.apply(counts)
    np.testing.assert_allclose(column(table_from(page, "Series"), "treated"), expected)


def test_what_was_found_is_drawn_and_the_treatment_is_the_librarys(visit, service):
    def drawn(script):
        return page.locator("#series-chart").evaluate(f"chart => {script}")

    page, months = visit(service.url), MADE_UP.index.astype(str)
    upload(page, MADE_UP)
    for name in ("sales", "bubble", "twice"):
        open_series(page, name)
        series = MADE_UP[name]
        expected = unitroot.analyze(series, transform="auto").apply(series).reindex(series.index)
        treated = np.array(plotted(page, "treated-chart")[0][1], float)
        np.testing.assert_allclose(treated, expected, rtol=1e-12)
        np.testing.assert_array_equal(column(table_from(page, "Series"), "treated"), treated)

    open_series(page, "sales")
    traces = dict(plotted(page, "series-chart"))
    assert traces["Spike"] == [MADE_UP["sales"].iloc[SPIKE]]
    assert drawn("chart.data.at(-1).x") == [months[SPIKE]]
    assert np.diff(traces["Without seasons"]).std() < 1.2
    expect(page.locator("#series-legend")).to_contain_text(f"Spike at {months[SPIKE]}")
    photograph(page, "seasons")

    open_series(page, "broken")
    assert drawn("chart.layout.shapes.map(s => [s.type, s.x0])") == [["line", months[BREAK]]]
    expect(page.locator("#series-legend")).to_contain_text(f"at {months[BREAK]}")
    finished_tests(page)
    told = page.locator("#verdict, #series-legend, #steps").all_text_contents()
    assert set(re.findall(r"20\d\d-\d\d", " ".join(told))) == {months[BREAK]}
    assert np.flatnonzero(np.diff(dict(plotted(page, "series-chart"))["Level"])) + 1 == [BREAK]
    expect(page.locator("#root-card")).to_be_hidden()
    photograph(page, "shift")

    open_series(page, "bubble")
    ((first, last),) = drawn("chart.layout.shapes.map(s => [s.x0, s.x1])")
    assert months[BUBBLE[0] - 3] <= first < last <= months[BUBBLE[-1] + 1]
    found = [row["date"] for row in table_from(page, "Series") if row["found"] == "explosive"]
    assert (found[0], found[-1]) == (first, last)


def test_the_table_is_on_the_footing_of_the_verdict(visit, service):
    def adf_row():
        finished_tests(page)
        return table_from(page, "Tests")[0]

    page, drifting = visit(service.url), MADE_UP["walk"] + np.arange(len(MADE_UP))
    upload(page, drifting)
    adf = unitroot.adf(drifting, trend="ct")
    assert float(adf_row()["statistic"]) == pytest.approx(adf.statistic)

    upload(page, MADE_UP)
    open_series(page, "twice")
    expect(page.locator("#verdict .headline")).to_contain_text("I(2)")
    assert (adf_row()["difference"], adf_row()["reject"]) == ("1", "false")

    open_series(page, "calm")
    rows = finished_tests(page)
    expect(page.locator("#verdict .headline")).to_contain_text("I(0)")
    expect(rows.first.locator(".differs")).to_have_count(0)
    # So many lags leave the test no power, and the page owns up to the difference.
    page.locator("#tests-form [name=lags]").fill("70")
    page.keyboard.press("Enter")
    expect(rows.first.locator(".differs")).to_be_visible()


def test_the_controls_reach_the_tests(visit, service):
    def choose(**choices):
        for name, value in choices.items():
            field = page.locator(f"#treatment [name={name}], #tests-form [name={name}]")
            if field.get_attribute("type") == "number":
                field.fill(value)
                field.press("Enter")
            else:
                field.select_option(value)

    def expect_adf(**options):
        finished_tests(page)
        rows = {row["test"]: row for row in table_from(page, "Tests")}
        adf = unitroot.adf(series, outliers="replace", **options)
        shown = [float(rows["adf"][name]) for name in ("statistic", "p_value")]
        assert shown == pytest.approx([adf.statistic, adf.p_value])
        assert [row["error_detail"] for row in rows.values() if row["error_code"]] == []
        return rows

    page, series = visit(service.url), MADE_UP["sales"][:60]
    upload(page, series)
    choose(trend="c", lags="2")
    expect_adf(period=12, lags=2)
    perron = finished_tests(page).filter(has_text="Phillips-Perron")
    expect(perron).to_contain_text("Run without: fixed lags")

    choose(period="1", inference="bootstrap", lags="", lag_method="maic", max_lags="3", trend="ct")
    rows = expect_adf(period=1, inference="bootstrap", lag_method="maic", max_lags=3, trend="ct")
    assert rows["kpss"]["inference"] == "finite_sample"
    expect(page.locator("#verdict dl")).not_to_contain_text("Seasons")

    choose(max_lags="-1")
    expect(page.locator("#tests .error")).to_contain_text("Most lags")
    choose(period="1.5")
    expect(page.locator("#verdict .error")).to_contain_text("at least 2 observations")
