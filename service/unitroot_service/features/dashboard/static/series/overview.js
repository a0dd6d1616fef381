// Every series of a file in one table, which sorts, filters and turns pages.

import { fromRecords } from "../kit/csv.js";
import { badge, byId, count, element, fill, latestOnly, named, paragraph } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { errorParagraph, prose } from "../kit/messages.js";
import { sparkline } from "../kit/sparkline.js";
import { analysesOf, analysisRequests, describeEvent, orderOf, periodsOf, periodText, VERDICTS } from "./analyses.js";

const PAGE_SIZE = 25;
// Each heading, and what it sorts by.
const COLUMNS = {
  Series: ({ id }) => id,
  Plot: null,
  Values: ({ length }) => length,
  Verdict: ({ analysis }) => analysis && `${Object.keys(VERDICTS).indexOf(analysis.verdict)} ${analysis.order_of_integration}`,
  Seasons: ({ analysis }) => analysis && (periodsOf(analysis)[0] ?? 0),
  Advice: ({ advice }) => advice,
  Notes: ({ analysis }) => analysis && analysis.warnings.length + analysis.events.length,
};

const begin = latestOnly();
const collator = new Intl.Collator(undefined, { numeric: true });
let rows = [];
let sorting;
let pageNumber = 0;
let page;

const textOf = (sentence) => element("p", {}, prose(sentence)).textContent;
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

function described(analysis, series) {
  const periods = periodsOf(analysis).map(periodText).join(", ");
  const kind = analysis.seasonality?.pattern === "evolving" ? "evolving" : "fixed";
  const events = analysis.events.map((event) => describeEvent(event, series));
  // Each of these warnings tells of the events.
  const codes = analysis.warnings.map(({ code }) => code).filter((code) => !(events.length && code.startsWith("likely_")));
  return {
    verdict: VERDICTS[analysis.verdict],
    order: orderOf(analysis),
    seasons: periods && `${periods}, ${kind}`,
    advice: capitalized(textOf(analysis.advice)),
    warnings: [...events, ...codes.map((code) => capitalized(code.replaceAll("_", " ")))].join(". "),
  };
}

function rowOf(series, { analysis, error }) {
  const { id, values } = series;
  const length = values.filter((value) => value !== null).length;
  const words = analysis ? described(analysis, series) : { verdict: "Not analysed", reason: textOf(error.detail) };
  return { series, id, length, analysis, error, ...words, text: [id, count(length), ...Object.values(words)].join(" ").toLowerCase() };
}

function rowView({ series, id, length, analysis, reason, verdict, order, seasons, advice, warnings }) {
  const cell = (className, ...children) => element("td", { className }, ...children);
  const name = element("button", { type: "button", className: "link", onclick: () => page.visit("one", [series]) }, named(id));
  const findings = reason
    ? [element("td", { className: "advice muted", colSpan: 4 }, reason)]
    : [
        cell("verdict", badge(verdict, analysis.verdict), " ", element("span", { className: "muted" }, order)),
        cell("seasons", seasons),
        cell("advice", advice),
        cell("cautions", warnings),
      ];
  const heading = element("th", { scope: "row" }, name);
  return element("tr", {}, heading, cell("plot", sparkline(series.values)), cell("number", count(length)), findings);
}

// A series without an analysis comes last either way.
function sorted(chosen) {
  if (!sorting) return chosen;
  const keyed = chosen.map((row) => ({ row, key: COLUMNS[sorting.heading](row) ?? null }));
  keyed.sort(({ key: one }, { key: other }) => {
    if (one === null || other === null) return (one === null) - (other === null);
    return sorting.sign * (typeof one === "number" ? one - other : collator.compare(one, other));
  });
  return keyed.map(({ row }) => row);
}

function shownRows() {
  const wanted = byId("overview-filter").value.trim().toLowerCase();
  return sorted(rows.filter(({ text }) => text.includes(wanted)));
}

function render() {
  const shown = shownRows();
  const lastPage = Math.max(Math.ceil(shown.length / PAGE_SIZE) - 1, 0);
  pageNumber = Math.min(Math.max(pageNumber, 0), lastPage);
  const first = pageNumber * PAGE_SIZE;
  const nodes = shown.slice(first, first + PAGE_SIZE).map((row) => (row.node ??= rowView(row)));
  const focused = document.activeElement;
  fill("overview-rows", nodes);
  if (focused !== document.activeElement) focused.focus({ preventScroll: true });
  for (const heading of byId("overview-headings").children) {
    heading.ariaSort = sorting?.heading === heading.textContent ? (sorting.sign > 0 ? "ascending" : "descending") : null;
  }
  byId("overview-pages").hidden = shown.length === rows.length && !lastPage;
  // A disabled button would drop the focus.
  byId("overview-previous").ariaDisabled = pageNumber === 0;
  byId("overview-next").ariaDisabled = pageNumber === lastPage;
  const range = `${count(first + 1)} to ${count(first + nodes.length)} of ${count(shown.length)}`;
  byId("overview-range").textContent = shown.length ? range : "No series matches.";
}

function tally() {
  const counts = new Map([...Object.values(VERDICTS), "Not analysed"].map((verdict) => [verdict, 0]));
  for (const { verdict } of rows) counts.set(verdict, counts.get(verdict) + 1);
  return [...counts].filter(([, total]) => total).map(([verdict, total]) => `${verdict}: ${count(total)}`).join(" · ");
}

function record({ id, analysis, error, advice }) {
  const { arima, seasonality, probabilities } = analysis ?? {};
  const codes = (field) => analysis?.[field].map(({ code }) => code).join(" ");
  return {
    id,
    nobs: analysis?.nobs,
    order_of_integration: analysis?.order_of_integration,
    verdict: analysis?.verdict,
    probability_stationary: probabilities?.stationary,
    probability_unit_root: probabilities?.unit_root,
    probability_two_unit_roots: probabilities?.two_unit_roots,
    has_trend: analysis?.has_trend,
    differences: arima?.differences,
    seasonal_differences: arima?.seasonal_differences,
    period: seasonality?.period,
    pattern: seasonality?.pattern,
    strength: seasonality?.strength,
    suggested_transform: analysis?.suggested_transform,
    adjustments: codes("adjustments"),
    warnings: codes("warnings"),
    advice,
    summary: analysis?.summary,
    error_code: error?.code,
    error_detail: error?.detail,
  };
}

async function show() {
  const { allSeries, treatment } = page;
  const signal = begin();
  rows = [];
  render();
  fill("overview-exports");
  try {
    const requests = analysisRequests(allSeries, treatment());
    for (const request of requests) {
      fill("overview-status", paragraph("muted", `Analysing: ${count(rows.length)} of ${count(allSeries.length)} done…`));
      const results = await analysesOf(request, signal);
      signal.throwIfAborted();
      for (const result of results) rows.push(rowOf(allSeries[rows.length], result));
      render();
    }
    fill("overview-status", paragraph("", tally()));
    offerExports("overview-exports", csvFile("Overview", () => fromRecords(sorted(rows).map(record))), requests);
  } catch (error) {
    if (!signal.aborted) fill("overview-status", errorParagraph(error));
  }
}

function offer() {
  sorting = undefined;
  pageNumber = 0;
  byId("overview-filter").value = "";
}

function turnTo(wanted) {
  pageNumber = wanted;
  render();
}

function sortBy(heading) {
  sorting = { heading, sign: sorting?.heading === heading ? -sorting.sign : 1 };
  turnTo(0);
}

function setUp(context) {
  page = context;
  const headings = Object.entries(COLUMNS).map(([heading, key]) => {
    const label = key ? element("button", { type: "button", className: "link", onclick: () => sortBy(heading) }, heading) : heading;
    return element("th", { scope: "col", className: { Plot: "plot", Values: "number" }[heading] ?? "" }, label);
  });
  fill("overview-headings", headings);
  byId("overview-filter").addEventListener("input", () => turnTo(0));
  byId("overview-previous").addEventListener("click", () => turnTo(pageNumber - 1));
  byId("overview-next").addEventListener("click", () => turnTo(pageNumber + 1));
}

export const overview = { needsSeveral: true, setUp, offer, show, stop: begin };
