// Every test of one series, by family, and how far they agree with the verdict.

import { familyOf, testsOnOffer } from "../kit/api.js";
import { byId, fill, listed, paragraph, percent, probability } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { errorParagraph } from "../kit/messages.js";
import { periodText, spikesOf } from "./analyses.js";
import { runAll } from "./test_options.js";
import { findings, rejections, sharedWarnings, testRecords, testTable } from "./test_table.js";
import { SCALES, TRENDS } from "./treatment.js";

// Each family's heading, and its decisions where the null hypothesis alone would mislead.
const FAMILIES = {
  unit_root: { heading: "Unit root" },
  stationary: { heading: "Stationarity" },
  seasonal: { heading: "Seasons", decisions: { unit_root: rejections("Seasonal roots"), stationary: rejections("Fixed pattern") } },
  breaks: { heading: "Unit root, against a broken trend" },
  bubbles: { heading: "Bubbles", decisions: { unit_root: findings("Bubble") } },
  memory: { heading: "Memory" },
};
const COMPARABLE = ["unit_root", "stationary"];
const TESTED = ["The level", "The changes", "The changes of the changes"];
const MOST_NAMED = 3;

// What a test needs in order to answer its own question, whatever the others are given.
function ownOptions(test, analysis, options) {
  const family = familyOf(test);
  if (family === "bubbles") return { difference: 0 };
  if (family !== "seasonal") return {};
  const { arima, order_of_integration: order } = analysis;
  // A unit root at frequency zero voids the test of a fixed pattern.
  const wanders = test.null_hypothesis === "stationary" && order > options.difference;
  return { period: arima.period, ...(wanders && { difference: order, trend: "c" }) };
}

function jobsFor(tests, { series, analysis }, options) {
  const families = Object.keys(FAMILIES).filter((family) => family !== "seasonal" || analysis?.arima.period > 1);
  const job = (test) => ({
    test,
    family: familyOf(test),
    label: test.title,
    path: `v1/tests/${test.name}`,
    json: { ...options, ...ownOptions(test, analysis, options), series: series.values, dates: series.dates },
  });
  return families.flatMap((family) => tests.filter((test) => familyOf(test) === family).map(job));
}

function episodesText(episodes) {
  const spans = episodes.map((each) => (each.first_date ? `${each.first_date} to ${each.last_date}` : `values ${each.first} to ${each.last}`));
  const more = spans.length - MOST_NAMED;
  return `Episodes: ${listed([...spans.slice(0, MOST_NAMED), ...(more > 0 ? [`${more} more`] : [])])}`;
}

function noteOf({ json, result }, options) {
  const zero = result?.forms?.find(({ form }) => form === "zero");
  const notes = [
    json.difference !== options.difference && TESTED[json.difference],
    zero && `At frequency zero, p ${zero.p_value < 0.001 ? "" : "= "}${probability(zero.p_value)}`,
    result?.episodes?.length && episodesText(result.episodes),
  ];
  return notes.filter(Boolean).join(". ");
}

function differs({ family, result }, analysis, { difference }) {
  if (!analysis || !result || !COMPARABLE.includes(family)) return false;
  const pointsToStationarity = result.reject === (family === "unit_root");
  return pointsToStationarity !== (analysis.order_of_integration <= difference);
}

function agreement(rows, analysis, options) {
  const compared = rows.filter(({ family, result }) => result && COMPARABLE.includes(family));
  if (!analysis || !compared.length) return "";
  const others = compared.filter((row) => differs(row, analysis, options)).length;
  const verdict = analysis.verdict === "inconclusive" ? "the best guess" : "the verdict";
  if (!others) return `All ${compared.length} tests of a unit root or stationarity point the same way as ${verdict}.`;
  return `Marked ≠, as pointing away from ${verdict}: ${others} of ${compared.length} tests of a unit root or stationarity.`;
}

function describeOptions({ transform, difference, period, trend, level }, analysis) {
  const removed = listed([period > 1 && `a fixed pattern of period ${periodText(period)}`, analysis && spikesOf(analysis).length && "spikes"].filter(Boolean));
  const tested = [TESTED[difference], SCALES[transform], removed && `less ${removed}`, analysis?.curves.level && "with its shifts left in"].filter(Boolean);
  return `${tested.join(", ")}, around ${TRENDS[trend]} where the test has the choice, at ${percent(level)}.`;
}

function testsView(rows, analysis, options) {
  const left = rows.filter(({ result, error }) => !result && !error).length;
  const groups = Object.entries(FAMILIES).map(([family, { heading, decisions }]) => ({
    heading,
    decisions,
    rows: rows
      .filter((row) => row.family === family)
      .map((row) => ({ ...row, note: noteOf(row, options), differs: differs(row, analysis, options) })),
  }));
  return [
    paragraph("agreement", left ? `Working: ${left} tests to go…` : agreement(rows, analysis, options)),
    paragraph("muted", describeOptions(options, analysis), " The shading deepens at the 10%, 5% and 1% critical values."),
    testTable(groups, options.level),
    sharedWarnings(rows, ["outliers_replaced"]),
  ];
}

export async function showTests(subject, optionsOf, signal) {
  byId("tests").ariaBusy = true;
  fill("tests-exports");
  try {
    const options = optionsOf();
    const show = (rows) => fill("tests", testsView(rows, subject.analysis, options));
    const jobs = jobsFor(await testsOnOffer(), subject, options);
    signal.throwIfAborted();
    show(jobs);
    const rows = await runAll(jobs, signal, show);
    offerExports("tests-exports", csvFile("Tests", () => testRecords(rows)), rows);
  } catch (error) {
    if (signal.aborted) return;
    fill("tests", errorParagraph(error));
  }
  byId("tests").ariaBusy = false;
}
