// A series with what the analysis found in it, and under it the series as treated.

import { timeAxis } from "../kit/axes.js";
import { colour, drawOverTime, legend, line } from "../kit/charts.js";
import { byId, count, element, fill, listed, named } from "../kit/dom.js";
import { adviceOf, advisesLogarithms, describeEvent, periodsOf, periodText, spikesOf, where } from "./analyses.js";

const MOST_SPIKES_NAMED = 3;

function courses(axis, analysis) {
  const { without_seasons, trend } = analysis.curves;
  const periods = listed(periodsOf(analysis).map(periodText));
  const offered = [
    { y: without_seasons, name: "Without seasons", label: `Without seasons (period ${periods})`, color: colour("text") },
    { y: trend, name: "Trend", label: "Trend", color: colour("good"), shape: "dash" },
  ];
  return offered
    .filter(({ y }) => y)
    .map(({ y, name, ...key }) => ({ key, trace: line(axis, y, name, { color: key.color, dash: key.shape }) }));
}

function spikes(axis, series, analysis) {
  const positions = spikesOf(analysis);
  if (!positions.length) return [];
  const [color, pick] = [colour("mark"), (entries) => entries && positions.map((position) => entries[position])];
  const trace = {
    ...line({ x: pick(axis.x), text: pick(axis.text) }, pick(series.values), "Spike"),
    mode: "markers",
    cliponaxis: false,
    marker: { color, symbol: "circle-open", size: 11, line: { width: 2 } },
  };
  const places = listed(positions.slice(0, MOST_SPIKES_NAMED).map((position) => where(series, position)));
  const few = `${positions.length > 1 ? "Spikes" : "Spike"} at ${places}`;
  return [{ trace, key: { label: positions.length > MOST_SPIKES_NAMED ? `${count(positions.length)} spikes` : few, color, shape: "ring" } }];
}

function events({ x }, series, analysis) {
  const color = colour("mark");
  return analysis.events.map((event) => {
    const { code, first, last } = event;
    const label = describeEvent(event, series);
    const span = { name: code, x0: x[first], x1: x[last], yref: "paper", y0: 0, y1: 1 };
    if (first === last) {
      const outline = { ...span, type: "line", line: { color, width: 2, dash: "dot" } };
      return { outline, key: { label, color, shape: "upright" } };
    }
    const outline = { ...span, type: "rect", layer: "below", fillcolor: color, opacity: 0.16, line: { width: 0 } };
    return { outline, key: { label, color, shape: "band" } };
  });
}

function drawTreated(axis, analysis) {
  const advice = analysis && adviceOf(analysis);
  byId("treated").hidden = !advice;
  if (!advice) return;
  fill("treated-name", "As advised ", element("span", { className: "muted" }, advice));
  drawOverTime(byId("treated-chart"), axis, [line(axis, analysis.curves.treated, "Treated", { color: colour("accent"), width: 1.3 })]);
}

// Without an analysis, it draws the series alone.
export function drawFindings(series, analysis) {
  const { id, values, dates } = series;
  const about = `${count(values.filter((value) => value !== null).length)} values${dates ? `, ${dates[0]} to ${dates.at(-1)}` : ""}`;
  const isLogarithmic = analysis && advisesLogarithms(analysis) && values.every((value) => value === null || value > 0);
  fill("series-name", named(id), " ", element("span", { className: "muted" }, about, isLogarithmic && ", log scale"));
  byId("series-chart").ariaLabel = `Line chart of ${id}: ${about}`;

  const axis = timeAxis(series);
  const marks = analysis ? [...courses(axis, analysis), ...spikes(axis, series, analysis), ...events(axis, series, analysis)] : [];
  const traces = [line(axis, values, id, { color: colour("accent") }), ...marks.flatMap(({ trace }) => trace ?? [])];
  fill("series-legend", legend(marks.map(({ key }) => key)));
  drawOverTime(byId("series-chart"), axis, traces, {
    isLogarithmic,
    shapes: marks.flatMap(({ outline }) => outline ?? []),
  });
  drawTreated(axis, analysis);
}
