// One series: its charts, the verdict, the largest root and every test.

import { call } from "../kit/api.js";
import { fromColumns } from "../kit/csv.js";
import { badge, byId, element, fill, latestOnly, paragraph } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { onChange } from "../kit/forms.js";
import { fillFrom, prose, warningList } from "../kit/messages.js";
import { orderOf, periodText, spikesOf, VERDICTS } from "./analyses.js";
import { drawFindings } from "./findings_chart.js";
import { footingOf } from "./footing.js";
import { rootView } from "./root.js";
import { stepsView } from "./steps.js";
import { addTestOptions, testOptionsOf } from "./test_options.js";
import { showTests } from "./tests.js";

const form = byId("tests-form");
const beginAnalysis = latestOnly();
const beginTests = latestOnly();
let page;
let subject;

function facts({ arima, seasonality, has_trend, tested_around, order_of_integration: order }) {
  const seasonal = arima.period > 1 && seasonality.pattern !== "none" ? `, D = ${arima.seasonal_differences} at lag ${arima.period}` : "";
  const trend = order ? "Drifts" : "Linear";
  const none = tested_around === "trend" ? "No clear drift, though the tests allowed for a trend" : "None";
  const pattern = { none: "No pattern", fixed: "Fixed", evolving: "Evolving" }[seasonality?.pattern];
  const entries = {
    ARIMA: `d = ${arima.differences}${seasonal}`,
    Seasons: seasonality && `${pattern} at period ${periodText(seasonality.period)}, strength ${seasonality.strength.toFixed(2)}`,
    Trend: order < 2 && (has_trend ? trend : none),
  };
  const terms = Object.entries(entries).filter(([, text]) => text);
  return element("dl", {}, terms.flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]));
}

function verdictView(analysis) {
  return [
    paragraph("headline", VERDICTS[analysis.verdict], " ", badge(orderOf(analysis), analysis.verdict)),
    paragraph("", prose(analysis.summary)),
    facts(analysis),
    warningList(analysis.warnings),
  ];
}

function seriesTable({ values, dates }, analysis) {
  const { without_seasons, trend, treated } = analysis.curves;
  const found = values.map(() => []);
  for (const position of spikesOf(analysis)) found[position].push("spike");
  for (const { code, first, last } of analysis.events) found.slice(first, last + 1).forEach((codes) => codes.push(code));
  const columns = {
    ...(dates ? { date: dates } : { position: values.map((_, position) => position) }),
    value: values,
    without_seasons,
    trend,
    treated,
    found: found.map((codes) => codes.join(" ")),
  };
  return fromColumns(Object.entries(columns).filter(([, entries]) => entries));
}

function runTests() {
  if (!subject) return;
  const signal = beginTests();
  const footing = () => footingOf(subject, testOptionsOf(form));
  fillFrom("root", signal, async () => rootView(subject, footing(), signal));
  showTests(subject, footing, signal);
}

function stop() {
  beginTests();
  subject = undefined;
  return beginAnalysis();
}

function show() {
  const signal = stop();
  const series = page.shown;
  const cards = ["root-card", "steps-card", "tests-card"].map(byId);
  for (const card of cards) card.hidden = true;
  fill("series-exports");
  fill("tests-exports");
  drawFindings(series);
  const goOn = (treatment, analysis) => {
    subject = { series, treatment, analysis };
    for (const card of cards) card.hidden = !analysis && card.id === "steps-card";
    runTests();
  };
  fillFrom("verdict", signal, async () => {
    const treatment = page.treatment();
    const json = { ...treatment, curves: true, series: series.values, dates: series.dates };
    const request = { label: "Analysis", path: "v1/analysis", json };
    const analysis = await call(request.path, { json, signal }).catch((error) => {
      // A single test costs far less than the analysis.
      if (error.code === "too_large" && !signal.aborted) goOn(treatment);
      throw error;
    });
    signal.throwIfAborted();
    drawFindings(series, analysis);
    offerExports("series-exports", csvFile("Series", () => seriesTable(series, analysis)), [request]);
    goOn(treatment, analysis);
    fillFrom("steps", signal, () => stepsView(analysis));
    return verdictView(analysis);
  });
}

function setUp(context) {
  page = context;
  addTestOptions(form, "As verdict");
  onChange(form, runTests);
}

export const one = { setUp, show, stop, chosen: () => [page.shown], choose: ([series]) => (page.shown = series) };
