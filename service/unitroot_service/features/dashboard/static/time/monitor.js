// The monitor's answer: its path against its threshold, and the alarm.

import { pointsAt } from "../kit/axes.js";
import { colour, drawOverTime, legend, line, shaded, upright } from "../kit/charts.js";
import { fromRecords } from "../kit/csv.js";
import { byId, count, fill, paragraph, percent } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { prose, warningList } from "../kit/messages.js";
import { factList } from "../kit/tables.js";

const alarmMark = ({ x }, { position, date }) => upright(x[position], `Alarm at ${date ?? `position ${position}`}`);

// For the chart of what is watched.
export function monitorMarks(axis, { history, alarm }) {
  return [shaded(axis.x[0], axis.x[history - 1], "History", colour("muted")), ...(alarm ? [alarmMark(axis, alarm)] : [])];
}

export function monitorView({ conclusion, alarm, path, level, history, horizon, warnings }, axis, json) {
  const points = pointsAt(axis, path.map(({ position }) => position));
  const keys = [
    { label: "Statistic", color: colour("accent"), y: path.map(({ statistic }) => statistic) },
    { label: "Threshold", color: colour("text"), shape: "dash", y: path.map(({ threshold }) => threshold) },
  ];
  const marks = alarm ? [alarmMark(axis, alarm)] : [];
  byId("monitor-drawing").hidden = !path.length;
  if (path.length) {
    fill("monitor-legend", legend([...keys, ...marks.map(({ key }) => key)]));
    const traces = keys.map(({ label, color, shape, y }) => line(points, y, label, { color, dash: shape }));
    drawOverTime(byId("monitor-chart"), axis, traces, { shapes: marks.map(({ outline }) => outline) });
  }
  offerExports("monitor-exports", path.length ? csvFile("Path", () => fromRecords(path)) : {}, [{ label: "Monitor", path: "v1/monitor", json }]);
  return [
    paragraph("lead", prose(conclusion)),
    factList({ History: `${count(history)} values`, "False alarms": `${percent(level)} over a horizon of ${count(horizon)}` }),
    warningList(warnings),
  ];
}
