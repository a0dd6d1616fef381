// One series: its charts, the verdict, the largest root and every test.

import { call } from "../kit/api.js";
import { fromColumns } from "../kit/csv.js";
import { byId, fill, latestOnly } from "../kit/dom.js";
import { csvFile, offerExports, save } from "../kit/exports.js";
import { onChange } from "../kit/forms.js";
import { fillFrom } from "../kit/messages.js";
import { spikesOf } from "./analyses.js";
import { drawFindings } from "./findings_chart.js";
import { rootView } from "./root.js";
import { stepsView } from "./steps.js";
import { addTestOptions, testOptionsOf } from "./test_options.js";
import { showTests } from "./tests.js";
import { withoutAutomatic } from "./treatment.js";
import { verdictView } from "./verdict.js";

const form = byId("tests-form");
const beginAnalysis = latestOnly();
const beginTests = latestOnly();
let page;
let subject;

function seriesTable({ values, dates }, analysis) {
  const { without_seasons, trend, level, treated } = analysis.curves;
  const found = values.map(() => []);
  for (const position of spikesOf(analysis)) found[position].push("spike");
  for (const { code, first, last } of analysis.events) found.slice(first, last + 1).forEach((codes) => codes.push(code));
  const columns = {
    ...(dates ? { date: dates } : { position: values.map((_, position) => position) }),
    value: values,
    without_seasons,
    trend,
    level,
    treated,
    found: found.map((codes) => codes.join(" ")),
  };
  return fromColumns(Object.entries(columns).filter(([, entries]) => entries));
}

// The analysis says which options test the series as it did. The user's own go first.
function optionsFor({ treatment, analysis }, { difference, ...choices }) {
  const given = withoutAutomatic(treatment);
  const own = { ...given, difference: 0, trend: "c", ...analysis?.test_options };
  const isOtherDifference = difference && Number(difference) !== own.difference;
  return { ...own, period: given.period ?? own.period ?? undefined, ...(isOtherDifference && { difference: Number(difference), trend: "c" }), ...choices };
}

function runTests() {
  if (!subject) return;
  const signal = beginTests();
  const options = () => optionsFor(subject, testOptionsOf(form));
  // The interval takes no shifts out, and would show them as a root of 1.
  byId("root-card").hidden = Boolean(subject.analysis?.curves.level);
  if (!byId("root-card").hidden) fillFrom("root", signal, async () => rootView(subject, options(), signal));
  showTests(subject, options, signal);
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
    const saveRecipe = () => save("recipe.json", new Blob([JSON.stringify(analysis.recipe, null, 2)], { type: "application/json" }));
    offerExports("series-exports", { "Recipe as JSON": saveRecipe, ...csvFile("Series", () => seriesTable(series, analysis)) }, [request]);
    goOn(treatment, analysis);
    fillFrom("steps", signal, () => stepsView(analysis));
    return verdictView(analysis);
  });
}

function setUp(context) {
  page = context;
  addTestOptions(form);
  onChange(form, runTests);
}

export const one = { setUp, show, stop, chosen: () => [page.shown], choose: ([series]) => (page.shown = series) };
