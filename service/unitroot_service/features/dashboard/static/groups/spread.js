// The spread that the analysis of cointegration gives, with its bands.

import { timeAxis } from "../kit/axes.js";
import { colour, drawOverTime, legend, line, upright } from "../kit/charts.js";
import { fromColumns } from "../kit/csv.js";
import { byId, element, fill, signed } from "../kit/dom.js";
import { csvFile } from "../kit/exports.js";
import { prose } from "../kit/messages.js";
import { factList } from "../kit/tables.js";
import { halfLife } from "../series/root.js";

function bands({ standard_deviation: size }) {
  const across = { xref: "paper", x0: 0, x1: 1, layer: "below" };
  const band = (reach) => ({ ...across, type: "rect", y0: -reach, y1: reach, fillcolor: colour("accent"), opacity: 0.1, line: { width: 0 } });
  return [band(2 * size), band(size), { ...across, type: "line", y0: 0, y1: 0, line: { color: colour("muted"), width: 1 } }];
}

// Where no relation was found, it draws the best fit. It gives the download of what it drew.
export function drawSpread({ spread: found, formula, shift, steps }) {
  const spread = found ?? steps.find(({ result }) => result.spread)?.result.spread;
  byId("spread").hidden = !spread;
  if (!spread) return {};
  const { values, dates, first_position: first, standard_deviation: size } = spread;
  const positions = values.map((_, index) => first + index);
  const axis = timeAxis({ dates, positions });
  const shiftIndex = shift ? (dates?.indexOf(shift.date) ?? shift.position - first) : -1;
  const marks = shiftIndex < 0 ? [] : [upright(axis.x[shiftIndex], `Shift of ${signed(shift.size)} at ${shift.date ?? `position ${shift.position}`}, taken out`)];
  const bandKey = { label: "One and two standard deviations", color: colour("accent"), shape: "band" };
  fill("spread-name", found ? "Spread " : "Best fit ", element("span", { className: "muted" }, found ? prose(formula) : "not found to be a relation"));
  fill("spread-legend", legend([...(found ? [bandKey] : []), ...marks.map(({ key }) => key)]));
  drawOverTime(byId("spread-chart"), axis, [line(axis, values, "Spread", { color: colour("accent") })], {
    shapes: [...(found ? bands(spread) : []), ...marks.map(({ outline }) => outline)],
  });
  const when = dates ? ["date", dates] : ["position", positions];
  return csvFile("Spread", () => fromColumns([when, ["spread", values], ["z_score", values.map((value) => value / size)]]));
}

export function spreadFacts({ spread, rank }) {
  return factList({
    "Half-life": halfLife(spread.half_life),
    "Last value": `${signed(spread.z_score, 2)} standard deviations`,
    Relations: rank > 1 && `${rank}, of which the first is drawn`,
  });
}
