// Every test of one series, by family, and how far they agree with the verdict.

import { familyOf, testsOnOffer } from "../kit/api.js";
import { byId, fill, listed, paragraph, probability } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { errorParagraph } from "../kit/messages.js";
import { periodsOf } from "./analyses.js";
import { describeFooting, differencesOf, TESTED, trendOf } from "./footing.js";
import { runAll } from "./test_options.js";
import { findings, rejections, sharedWarnings, testRecords, testTable } from "./test_table.js";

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
const MOST_NAMED = 3;

// What a test needs in order to answer its own question, whatever the others are given.
function ownOptions(test, analysis, footing) {
  const family = familyOf(test);
  if (family === "bubbles") return { difference: 0 };
  if (family !== "seasonal") return {};
  const { arima, order_of_integration: order } = analysis;
  // A unit root at frequency zero voids the test of a fixed pattern.
  const wanders = test.null_hypothesis === "stationary" && order > footing.difference;
  return { period: arima.period, ...(wanders && { difference: order, trend: "c" }) };
}

function jobsFor(tests, { series, analysis }, footing) {
  const families = Object.keys(FAMILIES).filter((family) => family !== "seasonal" || analysis?.arima.period > 1);
  const job = (test) => ({
    test,
    family: familyOf(test),
    label: test.title,
    path: `v1/tests/${test.name}`,
    json: { ...footing, ...ownOptions(test, analysis, footing), series: series.values, dates: series.dates },
  });
  return families.flatMap((family) => tests.filter((test) => familyOf(test) === family).map(job));
}

function episodesText(episodes) {
  const spans = episodes.map((each) => (each.first_date ? `${each.first_date} to ${each.last_date}` : `values ${each.first} to ${each.last}`));
  const more = spans.length - MOST_NAMED;
  return `Episodes: ${listed([...spans.slice(0, MOST_NAMED), ...(more > 0 ? [`${more} more`] : [])])}`;
}

function noteOf({ json, result }, footing) {
  const zero = result?.forms?.find(({ form }) => form === "zero");
  const notes = [
    json.difference !== footing.difference && TESTED[json.difference],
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

function agreement(rows, analysis, footing) {
  const compared = rows.filter(({ family, result }) => result && COMPARABLE.includes(family));
  if (!analysis || !compared.length) return "";
  const others = compared.filter((row) => differs(row, analysis, footing)).length;
  const verdict = analysis.verdict === "inconclusive" ? "the best guess" : "the verdict";
  if (!others) return `All ${compared.length} tests of a unit root or stationarity point the same way as ${verdict}.`;
  const hasOtherTrend = footing.difference === differencesOf(analysis) && footing.trend !== trendOf(analysis);
  const hasOtherSeasons = analysis.seasonality?.pattern === "evolving" || periodsOf(analysis).length > 1;
  const strictest = Math.min(...analysis.steps.map(({ result }) => result.level));
  const isBetweenLevels = ({ family, result }) => family === "unit_root" && result.reject && result.p_value > strictest;
  const reasons = [
    analysis.order_of_integration > 0 &&
      compared.some(isBetweenLevels) &&
      "The verdict tried both a mean and a trend, and so asked more of each than these do.",
    hasOtherTrend && `The verdict was made around a ${analysis.tested_around}, unlike these.`,
    hasOtherSeasons && "These take out one fixed pattern, which is less than the verdict took out.",
    analysis.verdict === "inconclusive" && "The evidence is weak, so tests can be expected to differ.",
  ].filter(Boolean);
  const why = reasons.join(" ") || "Tests differ in power and in what misleads them, and one of so many may reject by chance.";
  const agreeing = `${compared.length - others} of ${compared.length} tests of a unit root or stationarity`;
  return `${agreeing} point the same way as ${verdict}; ≠ marks the others. ${why}`;
}

function testsView(rows, analysis, footing) {
  const left = rows.filter(({ result, error }) => !result && !error).length;
  const groups = Object.entries(FAMILIES).map(([family, { heading, decisions }]) => ({
    heading,
    decisions,
    rows: rows
      .filter((row) => row.family === family)
      .map((row) => ({ ...row, note: noteOf(row, footing), differs: differs(row, analysis, footing) })),
  }));
  return [
    paragraph("agreement", left ? `Working: ${left} tests to go…` : agreement(rows, analysis, footing)),
    paragraph("muted", describeFooting(footing, analysis), " The shading deepens at the 10%, 5% and 1% critical values."),
    testTable(groups, footing.level),
    sharedWarnings(rows, ["outliers_replaced"]),
  ];
}

export async function showTests(subject, footingOf, signal) {
  byId("tests").ariaBusy = true;
  fill("tests-exports");
  try {
    const footing = footingOf();
    const show = (rows) => fill("tests", testsView(rows, subject.analysis, footing));
    const jobs = jobsFor(await testsOnOffer(), subject, footing);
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
