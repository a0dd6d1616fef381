// The largest root of the level, with its interval.

import { call } from "../kit/api.js";
import { element, figure, paragraph, percent } from "../kit/dom.js";
import { warningList } from "../kit/messages.js";
import { scale } from "../kit/scale.js";
import { TRENDS } from "./treatment.js";

// A bound that is null is endless.
export function halfLife({ estimate, lower, upper }) {
  if (lower === null) return "endless";
  const size = (value) => (value === null ? "endless" : value < 1 ? "under 1" : figure(value, value < 100 ? 2 : 3));
  const range = size(lower) === size(upper) ? "" : ` (${size(lower)} to ${size(upper)})`;
  return `${size(estimate)}${estimate === null ? "" : estimate < 1 ? " observation" : " observations"}${range}`;
}

export async function rootView({ series, analysis }, chosen, signal) {
  const { missing, transform, outliers, difference, trend, lags, lag_method, max_lags } = chosen;
  // The interval takes no period, so it gets the series that the analysis has adjusted.
  const adjusted = analysis?.curves.without_seasons;
  const options = { missing, transform, outliers, difference, trend, lags, lag_method, max_lags };
  const json = { ...options, series: adjusted ?? series.values, dates: series.dates };
  const root = await call("v1/root-interval", { json, signal });

  // A long series has a narrow interval, whose ends must still differ.
  const digits = Math.min(Math.max(Math.ceil(1 - Math.log10(root.upper - root.lower)), 3), 8);
  const [estimate, lower, upper] = [root.estimate, root.lower, root.upper].map((value) => value.toFixed(digits).replace("-", "−"));
  const interval = `${percent(root.confidence)} interval ${lower} to ${upper}`;
  const marks = [
    { at: 1, className: "tick", label: "1" },
    { at: root.estimate, className: "dot" },
  ];
  const alreadySaid = ["outliers_replaced", ...(analysis?.warnings.map(({ code }) => code) ?? [])];
  const subject = `${["Around", "Of the changes, around", "Of the second differences, around"][difference]} ${TRENDS[trend]}`;
  return [
    paragraph("headline", estimate, " ", element("span", { className: "muted" }, interval)),
    scale([{ from: root.lower, to: root.upper, className: "interval" }], marks),
    paragraph("", `${subject}${adjusted ? ", without the seasons" : ""}. Half-life of a shock: ${halfLife(root.half_life)}.`),
    warningList(root.warnings.filter(({ code }) => !alreadySaid.includes(code))),
  ];
}
