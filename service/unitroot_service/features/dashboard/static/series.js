// The chosen series: its plot, the verdict, the largest root and every test.

import { call, specFor, testsOnOffer } from "./api.js";
import { drawSeries } from "./charts.js";
import { byId, count, element, errorParagraph, figure, latestOnly, option, percent, prose, warningList } from "./dom.js";
import { scale } from "./scale.js";
import { testsView } from "./tests.js";

const VERDICTS = {
  stationary: "Stationary",
  trend_stationary: "Stationary around a trend",
  unit_root: "One unit root",
  two_unit_roots: "Two unit roots",
  inconclusive: "Inconclusive",
};
const TRENDS = { c: "a constant", ct: "a linear trend" };
const PANELS = { verdict: "Verdict", root: "Largest root", tests: "Tests" };

const form = byId("series-form");
const begin = latestOnly();
let allSeries = [];

function fill(id, ...children) {
  byId(id).replaceChildren(element("h3", {}, PANELS[id]), ...children);
}

// One panel's failure leaves the others standing.
async function fillFrom(id, signal, view) {
  const children = await view().catch((error) => [errorParagraph(error)]);
  if (!signal.aborted) fill(id, ...children);
}

function verdictView({ verdict, order_of_integration: order, summary, warnings }) {
  const badge = `${verdict === "inconclusive" ? "best guess " : ""}I(${order})`;
  return [
    element("p", { className: "headline" }, VERDICTS[verdict], " ", element("span", { className: "badge strong" }, badge)),
    element("p", {}, prose(summary)),
    warningList(warnings),
  ];
}

function halfLife({ estimate, lower, upper }) {
  if (lower === null) return "Shocks do not fade.";
  const range = upper === null ? `at least ${figure(lower, 2)}` : `${figure(lower, 2)} to ${figure(upper, 2)}`;
  if (estimate === null) return `Shocks may never fade; their half-life is ${range} observations.`;
  return `Half of a shock fades in ${figure(estimate, 2)} observations (${range}).`;
}

function rootView(root, trend, alreadySaid) {
  const [estimate, lower, upper] = [root.estimate, root.lower, root.upper].map((value) => value.toFixed(3));
  const interval = `${percent(root.confidence)} interval ${lower} to ${upper}`;
  const marks = [
    { at: 1, className: "tick", label: "1" },
    { at: root.estimate, className: "dot" },
  ];
  return [
    element("p", { className: "headline" }, estimate, " ", element("span", { className: "muted" }, interval)),
    scale([{ from: root.lower, to: root.upper, className: "interval" }], marks),
    element("p", {}, `Around ${TRENDS[trend]}. ${halfLife(root.half_life)}`),
    warningList(root.warnings.filter(({ code }) => !alreadySaid.has(code))),
  ];
}

function plot({ id, values, dates }, logarithmic) {
  const span = dates ? `, ${dates[0]} to ${dates.at(-1)}` : "";
  const about = `${count(values.filter((value) => value !== null).length)} values${span}`;
  byId("series-name").replaceChildren(element("bdi", {}, id), " ", element("span", { className: "muted" }, about));
  byId("series-chart").ariaLabel = `Line chart of ${id}: ${about}`;
  drawSeries(byId("series-chart"), { values, dates }, logarithmic);
}

async function examine() {
  const signal = begin();
  const choices = Object.fromEntries(new FormData(form));
  const { values, dates } = allSeries[choices.column];
  const level = Number(choices.level);
  const treatment = { missing: "drop", transform: choices.transform };
  const series = { series: values, dates, ...treatment };
  plot(allSeries[choices.column], choices.transform === "log");
  for (const id of Object.keys(PANELS)) fill(id, element("p", { className: "muted" }, "Working…"));

  let analysis;
  await fillFrom("verdict", signal, async () => {
    analysis = await call("v1/analysis", { json: { ...series, level }, signal });
    return verdictView(analysis);
  });
  if (signal.aborted) return;
  const trend = choices.trend || (analysis?.has_trend ? "ct" : "c");
  const alreadySaid = new Set(analysis?.warnings.map(({ code }) => code));
  fillFrom("root", signal, async () => {
    return rootView(await call("v1/root-interval", { json: { ...series, trend }, signal }), trend, alreadySaid);
  });
  fillFrom("tests", signal, async () => {
    const tests = await testsOnOffer();
    const specs = tests.map((test) => ({ ...specFor(test, trend), level }));
    const json = { series: [{ id: "series", values, dates }], ...treatment, tests: specs };
    const { results } = await call("v1/batch", { json, signal });
    const [{ error }] = results;
    if (results.every((each) => each.error && each.error.detail === error.detail)) throw new Error(error.detail);
    return testsView(tests, results, level, TRENDS[trend]);
  });
}

export function showSeries(series, { transform = "none" } = {}) {
  allSeries = series;
  byId("results").hidden = !series.length;
  if (!series.length) {
    begin();
    return;
  }
  form.elements.column.replaceChildren();
  series.forEach(({ id }, index) => form.elements.column.append(option(index, id)));
  form.elements.transform.value = transform;
  examine();
}

export function setUpSeries() {
  form.addEventListener("change", ({ target }) => {
    // Logarithms that suited one series need not exist for the next.
    const impossible = allSeries[form.elements.column.value].values.some((value) => value !== null && value <= 0);
    if (target.name === "column" && impossible) form.elements.transform.value = "none";
    examine();
  });
}
