// Several series at once: choosing them, and the options that suit them all.

import { catalogue } from "../kit/api.js";
import { drawOverTime, legend, line, LINE_COLOURS } from "../kit/charts.js";
import { byId, count, element, fill, latestOnly, option, paragraph, percent } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { onChange } from "../kit/forms.js";
import { fillFrom, warningList } from "../kit/messages.js";
import { analysesOf, analysisRequests, periodsOf } from "./analyses.js";
import { cointegration } from "./cointegration.js";
import { TRENDS } from "./footing.js";
import { panel } from "./panel.js";
import { Picker } from "./picker.js";
import { aligned, commonAxis, standardized } from "./spread.js";
import { addTestOptions, runAll, testOptionsOf } from "./test_options.js";
import { sharedWarnings, testRecords, testTable } from "./test_table.js";

// Each has its `tests` in order, the `trend` that one of them takes, and a `report` on their rows.
const FAMILIES = { cointegration, panel };
// One walk in a hundred seems by chance to drift, or to have seasons.
const TELLING_SHARE = 0.1;
const MOST_LINES = 40;

const form = byId("group-form");
const begin = latestOnly();

const picker = new Picker("members", "Series to test together");
let page;

// The series to explain comes first.
function chosen() {
  const first = page.allSeries[form.elements.first.value];
  return picker.chosen.sort((one, other) => (other === first) - (one === first));
}

function choose(series) {
  const { first, family } = form.elements;
  picker.choose(series);
  first.replaceChildren(...picker.chosen.map((each) => option(page.allSeries.indexOf(each), each.id)));
  first.value = page.allSeries.indexOf(series[0]);
  first.labels[0].hidden = family.value !== "cointegration";
}

function offer() {
  picker.offer(page.allSeries, []);
  choose(page.allSeries.slice(0, 2));
}

async function analysesFor(members, { missing, transform, level }, signal) {
  const analyses = [];
  for (const request of analysisRequests(members, { missing, transform, level })) analyses.push(...(await analysesOf(request, signal)));
  return analyses;
}

// One scale serves all, so logarithms are taken if all have them and most series call for them.
function scaleFor(members, analyses, transform) {
  if (transform !== "auto") return transform;
  const arePositive = members.every(({ values }) => values.every((value) => value === null || value > 0));
  const wanting = analyses.filter(({ analysis }) => analysis?.suggested_transform === "log");
  return arePositive && 2 * wanting.length >= members.length ? "log" : "none";
}

function drawMembers(members, transform) {
  const shown = members.slice(0, MOST_LINES);
  const common = aligned(shown, transform);
  byId("group-charts").hidden = common.columns[0].length < 2;
  if (byId("group-charts").hidden) return;
  const hasKey = shown.length <= LINE_COLOURS.length;
  const keys = shown.map(({ id }, index) => ({ label: id, color: LINE_COLOURS[hasKey ? index : 0] }));
  const axis = commonAxis(common);
  const traces = keys.map(({ label, color }, index) => ({
    ...line(axis, standardized(common.columns[index]), label, { color }),
    opacity: hasKey ? 1 : 0.4,
  }));
  const title = `${shown.length < members.length ? `The first ${shown.length} of ` : ""}${count(members.length)} series `;
  const scaling = `${transform === "log" ? "in logarithms, " : ""}standardised${common.dates ? ", on their common dates" : ""}`;
  fill("group-name", title, element("span", { className: "muted" }, scaling));
  fill("group-legend", hasKey && legend(keys));
  drawOverTime(byId("group-chart"), axis, traces);
}

function seasonalCaution(analyses) {
  const seasonal = analyses.filter(({ analysis }) => analysis && periodsOf(analysis).length).length;
  const message = `${count(seasonal)} of the series ${seasonal > 1 ? "have" : "has"} a seasonal pattern, which these tests do not take out.`;
  return warningList(seasonal > TELLING_SHARE * analyses.length ? [{ message }] : []);
}

async function examine(members, treatment, signal) {
  const { family: name, first, ...choices } = testOptionsOf(form);
  if (members.length < 2) return paragraph("", "Choose at least two series.");
  const [family, offered] = [FAMILIES[name], (await catalogue())[name]];
  const tests = family.tests.map((wanted) => offered.find((test) => test.name === wanted));
  const most = Math.min(...tests.map(({ most_series }) => most_series));
  if (members.length > most) throw new Error(`These tests take at most ${count(most)} series, and ${count(members.length)} are chosen.`);

  const analyses = await analysesFor(members, treatment, signal);
  const drifting = analyses.filter(({ analysis }) => analysis?.has_trend || analysis?.order_of_integration === 2);
  const trend = choices.trend ?? (drifting.length > TELLING_SHARE * members.length ? "ct" : "c");
  const { missing, level } = treatment;
  const transform = scaleFor(members, analyses, treatment.transform);
  const jobs = tests.map((test) => ({
    test,
    label: test.title,
    path: `v1/${name}/${test.name}`,
    json: { missing, transform, level, ...choices, trend: family.trend(test, trend), series: members },
  }));
  const rows = await runAll(jobs, signal);

  drawMembers(members, transform);
  const { finding, groups, details, tables } = family.report({ members, analyses, transform, trend, rows });
  const footing = `${transform === "log" ? "In logarithms" : "As given"}, around ${TRENDS[trend]}, at ${percent(level)}.`;
  fill("group-tests", paragraph("muted", footing), testTable(groups, level), sharedWarnings(rows), details);
  offerExports("group-exports", { ...csvFile("Tests", () => testRecords(groups.flatMap((group) => group.rows))), ...tables }, rows);
  byId("group-tests-card").hidden = false;
  return [finding, seasonalCaution(analyses)].flat();
}

function show() {
  const signal = begin();
  const members = chosen();
  choose(members);
  fill("group-exports");
  for (const id of ["group-charts", "spread", "group-tests-card"]) byId(id).hidden = true;
  fillFrom("group-finding", signal, async () => examine(members, page.treatment(), signal));
}

function setUp(context) {
  page = context;
  addTestOptions(form, "Automatic");
  // No test of a group chooses its own remedy.
  for (const choice of form.querySelectorAll("[name=inference] :is([value=''], [value=auto])")) choice.remove();
  onChange(form, page.refresh);
  onChange(byId("members"), page.refresh);
}

export const together = { needsSeveral: true, setUp, offer, show, stop: begin, chosen, choose };
