// A series with what the analysis found in it, and under it the series as treated.

import { pointsAt, timeAxis } from "../kit/axes.js";
import { colour, drawOverTime, legend, line, shaded, upright } from "../kit/charts.js";
import { byId, count, element, fill, listed, named } from "../kit/dom.js";
import { describeEvent, periodsOf, periodText, spikesOf, takesLogarithms, where } from "./analyses.js";

const MOST_SPIKES_NAMED = 3;

function courses(axis, analysis) {
  const { without_seasons, trend, level } = analysis.curves;
  const periods = listed(periodsOf(analysis).map(periodText));
  const offered = [
    { y: without_seasons, name: "Without seasons", label: `Without seasons (period ${periods})`, color: colour("text") },
    { y: trend, name: "Trend", label: "Trend", color: colour("good"), shape: "dash" },
    { y: !trend && level, name: "Level", label: "Level", color: colour("good"), shape: "dash" },
  ];
  return offered
    .filter(({ y }) => y)
    .map(({ y, name, ...key }) => ({ key, trace: line(axis, y, name, { color: key.color, dash: key.shape }) }));
}

function spikes(axis, series, analysis) {
  const positions = spikesOf(analysis);
  if (!positions.length) return [];
  const color = colour("mark");
  const trace = {
    ...line(pointsAt(axis, positions), positions.map((position) => series.values[position]), "Spike"),
    mode: "markers",
    cliponaxis: false,
    marker: { color, symbol: "circle-open", size: 11, line: { width: 2 } },
  };
  const places = listed(positions.slice(0, MOST_SPIKES_NAMED).map((position) => where(series, position)));
  const few = `${positions.length > 1 ? "Spikes" : "Spike"} at ${places}`;
  return [{ trace, key: { label: positions.length > MOST_SPIKES_NAMED ? `${count(positions.length)} spikes` : few, color, shape: "ring" } }];
}

function events({ x }, series, analysis) {
  const mark = (event) => (event.first === event.last ? upright(x[event.first], describeEvent(event, series)) : shaded(x[event.first], x[event.last], describeEvent(event, series)));
  return analysis.events.map(mark);
}

function drawTreated(axis, analysis) {
  byId("treated").hidden = !analysis?.recipe.steps.length;
  if (byId("treated").hidden) return;
  fill("treated-name", "After the recipe ", element("span", { className: "muted" }, analysis.recipe.steps.map(({ op }) => op.replaceAll("_", " ")).join(", ")));
  drawOverTime(byId("treated-chart"), axis, [line(axis, analysis.curves.treated, "Treated", { color: colour("accent"), width: 1.3 })]);
}

// Without an analysis, it draws the series alone.
export function drawFindings(series, analysis) {
  const { id, values, dates } = series;
  const about = `${count(values.filter((value) => value !== null).length)} values${dates ? `, ${dates[0]} to ${dates.at(-1)}` : ""}`;
  const isLogarithmic = analysis && takesLogarithms(analysis) && values.every((value) => value === null || value > 0);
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
