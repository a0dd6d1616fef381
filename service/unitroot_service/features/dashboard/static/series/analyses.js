// Analyses of many series, and an analysis in a few words.

import { call } from "../kit/api.js";
import { count, signed } from "../kit/dom.js";

// Well inside the default limits of a request, and small enough to show progress.
const [MOST_SERIES, MOST_VALUES] = [200, 100_000];

export const VERDICTS = {
  stationary: "Stationary",
  trend_stationary: "Stationary around a trend",
  inconclusive: "Inconclusive",
  unit_root: "One unit root",
  two_unit_roots: "Two unit roots",
};
const EVENTS = { break: "Shift", trend_break: "Break in the trend", jump: "Jump", explosive: "Explosive" };

export function analysisRequests(allSeries, treatment) {
  const parts = [];
  allSeries.forEach((series, index) => {
    const last = parts.at(-1);
    const fits = last && last.series.length < MOST_SERIES && last.values + series.values.length <= MOST_VALUES;
    if (!fits) parts.push({ first: index, series: [], values: 0 });
    parts.at(-1).series.push(series);
    parts.at(-1).values += series.values.length;
  });
  return parts.map(({ first, series }) => ({
    label: `Series ${count(first + 1)} to ${count(first + series.length)}`,
    path: "v1/batch/analysis",
    json: { ...treatment, series },
  }));
}

// A row for each series of the request. If it is refused whole, each row has the reason.
export async function analysesOf({ path, json }, signal) {
  try {
    return (await call(path, { json, signal })).results;
  } catch (error) {
    if (error.code !== "too_large") throw error;
    return json.series.map(({ id }) => ({ id, analysis: null, error: { code: error.code, detail: error.message } }));
  }
}

export const orderOf = ({ verdict, order_of_integration: order }) => `${verdict === "inconclusive" ? "best guess " : ""}I(${order})`;

export const where = ({ dates }, position) => dates?.[position] ?? `position ${position}`;

export const spikesOf = ({ adjustments }) => adjustments.flatMap(({ positions }) => positions);

export const takesLogarithms = ({ recipe }) => recipe.steps.some(({ op }) => op === "log");

export function describeEvent({ code, first, last, size }, series) {
  const name = (EVENTS[code] ?? code) + (size ? ` of ${signed(size)}` : "");
  return first === last ? `${name} at ${where(series, first)}` : `${name} from ${where(series, first)} to ${where(series, last)}`;
}

export const periodText = (period) => String(Number(period.toFixed(2)));

// Those that have a pattern, the main one first.
export function periodsOf({ seasonality }) {
  if (!seasonality) return [];
  return [...(seasonality.pattern === "none" ? [] : [seasonality.period]), ...seasonality.other_periods];
}
