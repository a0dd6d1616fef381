// A rolling test's answer: each window's p-value, drawn at the window's end.

import { pointsAt } from "../kit/axes.js";
import { colour, drawOverTime, legend, line } from "../kit/charts.js";
import { fromRecords } from "../kit/csv.js";
import { byId, count, fill, paragraph, percent, probability } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { prose, warningList } from "../kit/messages.js";
import { factList } from "../kit/tables.js";

export function rollingView({ conclusion, p_value, level, window_level, most_extreme: extreme, windows, warnings }, axis, json, isSpread) {
  const points = pointsAt(axis, windows.map(({ last }) => last));
  const across = (height) => windows.map(() => height);
  const keys = [
    { label: "p-value of the window that ends here", name: "p-value", color: colour("accent"), y: windows.map((each) => each.p_value) },
    { label: `${percent(level)} for one window`, color: colour("muted"), shape: "dash", y: across(level) },
    { label: `${percent(level)} for all windows`, color: colour("mark"), shape: "dash", y: across(window_level) },
  ];
  const traces = keys.map(({ label, name = label, color, shape, y }) => ({
    ...line(points, y, name, { color, dash: shape }),
    mode: windows.length > 1 ? "lines" : "markers",
    connectgaps: false,
  }));
  byId("rolling-drawing").hidden = false;
  fill("rolling-legend", legend(keys));
  drawOverTime(byId("rolling-chart"), axis, traces, { isLogarithmic: true });
  offerExports("rolling-exports", csvFile("Windows", () => fromRecords(windows)), [{ label: "Rolling test", path: "v1/rolling", json }]);
  return [
    paragraph("lead", prose(conclusion)),
    factList({
      Tested: isSpread && "The spread after its history",
      "All windows": `p-value ${probability(p_value)} among ${count(windows.length)}`,
      "Most extreme": `p-value ${probability(extreme.p_value)} alone`,
    }),
    warningList(warnings),
  ];
}
