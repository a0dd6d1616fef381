// The options that put a test on the verdict's own footing, unless the user chose others.

import { listed, percent } from "../kit/dom.js";
import { periodsOf, periodText, spikesOf, testedLogarithms, wasAdjusted } from "./analyses.js";

export const TRENDS = { c: "a mean", ct: "a linear trend" };
export const TESTED = ["The level", "The changes", "The changes of the changes"];

export const trendOf = (analysis) => (analysis.tested_around === "trend" ? "ct" : "c");

// Two unit roots are found in the changes.
export const differencesOf = (analysis) => Number(analysis.order_of_integration === 2);

export function footingOf({ treatment, analysis }, { difference: chosen, ...choices }) {
  const { missing, outliers, level } = treatment;
  const own = analysis ? differencesOf(analysis) : 0;
  const difference = Number(chosen ?? own);
  const isLogarithmic = analysis ? testedLogarithms(analysis) : treatment.transform === "log";
  const period = treatment.period > 1 ? treatment.period : analysis && periodsOf(analysis)[0];
  const neededRemedy = analysis && wasAdjusted(analysis, "variance_shift_allowed_for", "moving_average_allowed_for");
  return {
    missing,
    transform: isLogarithmic ? "log" : "none",
    outliers,
    difference,
    period,
    trend: analysis && difference === own ? trendOf(analysis) : "c",
    inference: neededRemedy ? "auto" : "finite_sample",
    level,
    ...choices,
  };
}

export function describeFooting({ transform, difference, period, trend, level }, analysis) {
  const without = [period && `a fixed pattern of period ${periodText(period)}`, analysis && spikesOf(analysis).length && "spikes"];
  const removed = listed(without.filter(Boolean));
  const tested = [TESTED[difference], transform === "log" && "in logarithms", removed && `less ${removed}`].filter(Boolean);
  return `${tested.join(", ")}, around ${TRENDS[trend]} where the test has the choice, at ${percent(level)}.`;
}
