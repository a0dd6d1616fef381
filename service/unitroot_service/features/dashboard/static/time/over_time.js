// A series or a spread over time: the monitor, and a test on each window.

import { aligned, onScale } from "../groups/aligned.js";
import { call } from "../kit/api.js";
import { timeAxis } from "../kit/axes.js";
import { colour, drawOverTime, legend, line } from "../kit/charts.js";
import { byId, element, figure, fill, latestOnly, named } from "../kit/dom.js";
import { choicesOf, onChange } from "../kit/forms.js";
import { fillFrom } from "../kit/messages.js";
import { Picker } from "../series/picker.js";
import { SCALES, withoutAutomatic } from "../series/treatment.js";
import { monitorMarks, monitorView } from "./monitor.js";
import { rollingView } from "./rolling.js";

// What a blank field stands for. They keep the first answer quick, and each field shows its own.
const [SHORTEST_WINDOW, WINDOWS_IN_A_SERIES, MOST_WINDOWS] = [30, 3, 200];

const [monitorForm, rollingForm] = [byId("monitor-form"), byId("rolling-form")];
const picker = new Picker("against", "Watch its spread against");
const begin = latestOnly();
let page;

const chosen = () => [page.shown, ...picker.chosen.filter((series) => series !== page.shown)];

function choose([series, ...others]) {
  page.shown = series;
  picker.choose(others);
  byId("against-choice").open ||= others.length > 0;
}

function withDefaults(form, defaultsFor) {
  const choices = choicesOf(form);
  const defaults = defaultsFor(choices);
  for (const [name, value] of Object.entries(defaults)) form.elements[name].placeholder = value;
  return { ...defaults, ...choices };
}

// The analysis settles whatever is automatic.
async function settled(members, signal) {
  const treatment = page.treatment();
  const [{ values, dates }] = members;
  const { transform, period, missing } =
    members.length > 1
      ? await call("v1/analysis/cointegration", { json: { ...treatment, series: members }, signal })
      : (await call("v1/analysis", { json: { ...treatment, curves: true, series: values, dates }, signal })).test_options;
  const given = withoutAutomatic(treatment);
  return { ...given, ...choicesOf(byId("time-form")), transform, period: given.period ?? period ?? undefined, missing: missing ?? given.missing };
}

// The dates from the first to the last at which all have a value. Undated values keep their positions.
function sharedStretch(members) {
  const { dates, positions, columns } = aligned(members);
  if (!dates) return { columns };
  const isComplete = (row) => columns.every((values) => values[row] !== null);
  const [first, last] = [positions.findIndex(isComplete), positions.findLastIndex(isComplete)];
  if (first < 0) throw new Error("These series have no date in common. Choose others.");
  return { dates: dates.slice(first, last + 1), columns: columns.map((values) => values.slice(first, last + 1)) };
}

function drawWatched(members, watched, transform, monitor) {
  const axis = timeAxis(watched);
  const terms = members.slice(1).flatMap(({ id }, index) => [` ${monitor.weights[index] < 0 ? "+" : "−"} ${figure(Math.abs(monitor.weights[index]), 4)} × `, named(id)]);
  const about = `${SCALES[transform]}${terms.length ? ", with the history's weights" : ""}`;
  const marks = monitor ? monitorMarks(axis, monitor) : [];
  fill("time-name", named(members[0].id), terms, " ", element("span", { className: "muted" }, about));
  fill("time-legend", legend(marks.map(({ key }) => key)));
  byId("time-series").hidden = false;
  drawOverTime(byId("time-chart"), axis, [line(axis, watched.values, terms.length ? "Spread" : members[0].id, { color: colour("accent") })], {
    shapes: marks.map(({ outline }) => outline),
  });
}

function spreadOf([own, ...others], weights, transform) {
  const at = (row) => others.reduce((rest, values, index) => rest - weights[index] * (onScale(values[row], transform) ?? NaN), onScale(own[row], transform) ?? NaN);
  return own.map((_, row) => (Number.isFinite(at(row)) ? at(row) : null));
}

async function watchIt(members, footing, signal) {
  const { dates, columns, options } = await footing;
  const [series, ...against] = columns;
  // The horizon covers every later value, with one to spare.
  const { watch, ...lengths } = withDefaults(monitorForm, ({ history = Math.ceil(series.length / 2) }) => ({ history, horizon: Math.max(series.length - history + 1, history) }));
  const json = { ...options, watch, ...(watch === "bubble" && { trend: undefined }), ...lengths, series, dates, against: against.length ? against : undefined };
  const monitor = await call("v1/monitor", { json, signal });
  signal.throwIfAborted();
  const watched = { dates, values: spreadOf(columns, monitor.weights, options.transform) };
  drawWatched(members, watched, options.transform, monitor);
  return { monitor, watched, json };
}

// A spread is tested only after its history. Its weights were fitted to that, which would flatter it.
async function rollIt(footing, watching, signal) {
  const { dates, columns, options } = await footing;
  const { level, trend, ...preparation } = options;
  const spread = columns.length > 1 && (await watching);
  const first = spread ? spread.monitor.history : 0;
  const series = spread ? spread.watched.values.map((value, row) => (row < first ? null : value)) : columns[0];
  const length = series.filter((value) => value !== null).length;
  const usualWindow = Math.min(Math.max(Math.round(length / WINDOWS_IN_A_SERIES), SHORTEST_WINDOW), length);
  const { test, kind, ...windows } = withDefaults(rollingForm, ({ window = usualWindow }) => ({ window, step: Math.max(Math.ceil((length - window) / MOST_WINDOWS), 1) }));
  const json = { ...preparation, ...(spread && { transform: "none", missing: "drop" }), test: { test, trend, level }, ...windows, expanding: kind === "expanding", series, dates };
  const rolling = await call("v1/rolling", { json, signal });
  signal.throwIfAborted();
  return rollingView(rolling, timeAxis({ dates, values: columns[0] }), json, Boolean(spread));
}

function show() {
  const signal = begin();
  const members = chosen();
  for (const id of ["time-series", "monitor-drawing", "rolling-drawing"]) byId(id).hidden = true;
  for (const id of ["monitor-exports", "rolling-exports"]) fill(id);
  const footing = (async () => ({ ...sharedStretch(members), options: await settled(members, signal) }))();
  const watching = watchIt(members, footing, signal);
  fillFrom("monitor", signal, async () => {
    const { monitor, watched, json } = await watching;
    return monitorView(monitor, timeAxis(watched), json);
  });
  fillFrom("rolling", signal, () => rollIt(footing, watching, signal));
}

function offer() {
  picker.offer(page.allSeries, []);
  Object.assign(byId("against-choice"), { hidden: page.allSeries.length === 1, open: false });
}

function setUp(context) {
  page = context;
  for (const each of [byId("time-form"), byId("against"), monitorForm, rollingForm]) onChange(each, page.refresh);
}

export const time = { setUp, offer, show, stop: begin, chosen, choose };
