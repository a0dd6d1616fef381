// Whether many series of one kind all have a unit root.

import { fromRecords } from "../kit/csv.js";
import { count, element, figure, named, paragraph, percent, probability } from "../kit/dom.js";
import { csvFile } from "../kit/exports.js";

const MOST_UNITS_SHOWN = 50;

function unitsView({ label, result }) {
  const units = result.units.toSorted((one, other) => one.p_value - other.p_value).slice(0, MOST_UNITS_SHOWN);
  const number = (text, tag = "td") => element(tag, { className: "number" }, text);
  const rows = units.map(({ id, statistic, p_value, lags }) =>
    element(
      "tr",
      { className: p_value <= result.level ? "rejects" : "" },
      element("th", { scope: "row" }, named(id)),
      [number(lags), number(figure(statistic)), number(probability(p_value))],
    ),
  );
  const headings = element("tr", {}, element("th", {}, "Series"), ["Lags", "Statistic", "p-value"].map((text) => number(text, "th")));
  const which = units.length < result.units.length ? `The ${units.length} smallest p-values` : "Each series alone";
  const caption = element("caption", {}, `${which} `, element("span", { className: "muted" }, `in ${label}, not adjusted for their number`));
  return element("table", { className: "units" }, caption, element("thead", {}, headings), element("tbody", {}, rows));
}

function reasonFor(label, { result }) {
  if (!result) return `Whether the series move together could not be tested. This rests on ${label}, which presumes that they do not.`;
  if (result.reject) return `The series move together, so this rests on ${label}, the one test here that allows for it.`;
  return `On average the series are not found to move together, so this rests on ${label}.`;
}

function findingOf({ label, result }, dependence) {
  const alone = result.units.filter(({ p_value }) => p_value <= result.level).length;
  return [
    paragraph("headline", result.reject ? "Some series are stationary" : "No evidence of stationarity"),
    paragraph("", reasonFor(label, dependence)),
    paragraph("", `Alone, ${count(alone)} of ${count(result.units.length)} reject a unit root at ${percent(result.level)}.`),
    paragraph("muted", result.reject && "A rejection does not make every series stationary."),
  ];
}

function report({ rows }) {
  const [dependence, common, ...independent] = rows;
  const moveTogether = Boolean(dependence.result?.reject);
  const deciding = moveTogether ? common : independent[0];
  const groups = [
    { heading: "Do the series move together?", rows: [dependence] },
    { heading: "Allowing for one common factor", rows: [common] },
    { heading: "If the series are independent", rows: independent.map((row) => ({ ...row, isAside: moveTogether })) },
  ];
  if (deciding.error) return { finding: paragraph("", `${deciding.label} would decide, but has no result. The table says why.`), groups };
  const tables = csvFile("Units", () => fromRecords(deciding.result.units));
  return { finding: findingOf(deciding, dependence), groups, details: unitsView(deciding), tables };
}

export const panel = { tests: ["cd", "cips", "ips", "fisher", "llc", "hadri"], trend: (_, trend) => trend, report };
