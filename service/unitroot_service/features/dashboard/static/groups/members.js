// The series of a group, side by side: their chart, and what the analysis says of each.

import { timeAxis } from "../kit/axes.js";
import { drawOverTime, legend, line, LINE_COLOURS } from "../kit/charts.js";
import { badge, byId, count, element, figure, fill, named, paragraph, probability } from "../kit/dom.js";
import { prose } from "../kit/messages.js";
import { plainTable } from "../kit/tables.js";
import { VERDICTS } from "../series/analyses.js";
import { SCALES } from "../series/treatment.js";
import { aligned, onScale } from "./aligned.js";

const [MOST_LINES, MOST_ROWS] = [40, 50];

function standardized(values) {
  const mean = values.reduce((total, value) => total + value, 0) / values.length;
  const size = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length);
  return values.map((value) => (value - mean) / (size || 1));
}

export function drawMembers(members, transform) {
  const shown = members.slice(0, MOST_LINES);
  const common = aligned(shown);
  const complete = common.positions.filter((row) => common.columns.every((values) => Number.isFinite(onScale(values[row], transform))));
  byId("group-charts").hidden = complete.length < 2;
  if (complete.length < 2) return;
  const axis = timeAxis({ positions: complete, dates: common.dates && complete.map((row) => common.dates[row]) });
  const hasKey = shown.length <= LINE_COLOURS.length;
  const keys = shown.map(({ id }, index) => ({ label: id, color: LINE_COLOURS[hasKey ? index : 0] }));
  const traces = keys.map(({ label, color }, index) => ({
    ...line(axis, standardized(complete.map((row) => onScale(common.columns[index][row], transform))), label, { color }),
    opacity: hasKey ? 1 : 0.4,
  }));
  const title = `${shown.length < members.length ? `The first ${shown.length} of ` : ""}${count(members.length)} series `;
  const scaling = `${SCALES[transform]}, standardised${common.dates ? ", on their common dates" : ""}`;
  fill("group-name", title, element("span", { className: "muted" }, scaling));
  fill("group-legend", hasKey && legend(keys));
  drawOverTime(byId("group-chart"), axis, traces);
}

// A panel's units come by their p-values.
export function membersTable({ members, vectors = [], units }) {
  const ranked = units ? members.toSorted((one, other) => (one.p_value ?? 2) - (other.p_value ?? 2)) : members;
  const stationary = new Set(units?.map(({ id }) => id));
  const ownTest = { "p-value": ({ p_value: p }) => p !== null && probability(p), Adjusted: ({ adjusted_p_value: p }) => p !== null && probability(p) };
  const weights = vectors.map((vector, index) => [
    vectors.length > 1 ? `Weight ${index + 1}` : "Weight",
    ({ id }) => Object.hasOwn(vector, id) && figure(vector[id], 4),
  ]);
  const columns = {
    Series: ({ id }) => named(id),
    Alone: ({ alone, left_out }) => (left_out ? element("span", { className: "muted reason" }, prose(left_out)) : alone && badge(VERDICTS[alone.verdict], alone.verdict)),
    "In the group": ({ order_of_integration: order, left_out }) => (left_out ? "Left out" : order === null ? "Open" : `I(${order})`),
    Values: ({ nobs }) => count(nobs),
    ...(units && ownTest),
    ...Object.fromEntries(weights),
  };
  return [
    plainTable("The series of the group", columns, ranked.slice(0, MOST_ROWS), { labels: 3, isMarked: ({ id }) => stationary.has(id) }),
    paragraph("muted", members.length > MOST_ROWS && `The first ${MOST_ROWS} of ${count(members.length)}. The CSV has them all.`),
  ];
}

export function memberRecords({ members, vectors = [] }) {
  return members.map(({ alone, replaced_outliers, ...member }) => ({
    ...member,
    verdict_alone: alone?.verdict,
    ...Object.fromEntries(vectors.map((vector, index) => [`weight_${index + 1}`, Object.hasOwn(vector, member.id) ? vector[member.id] : null])),
  }));
}
