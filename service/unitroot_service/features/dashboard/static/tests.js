// Each test's statistic against its critical values.

import { element, figure, percent, prose, warningList } from "./dom.js";
import { scale } from "./scale.js";

const HEADINGS = ["Test", "Statistic", "Against the rejection region", "Critical values (1%, 5%, 10%)", "p-value", "Decision"];
const NULLS = { unit_root: "Unit root", stationary: "Stationarity", random_walk: "Random walk" };

function rejectionBands({ tail, critical_values }) {
  const bands = critical_values.flatMap(({ value, upper_value }) => {
    if (tail === "upper") return [{ from: value, to: Infinity }];
    const lower = { from: -Infinity, to: value };
    return tail === "both" ? [lower, { from: upper_value, to: Infinity }] : [lower];
  });
  return bands.map((band) => ({ ...band, className: "rejection" }));
}

function criticalValues({ critical_values }) {
  const one = ({ value, upper_value }) => figure(value) + (upper_value === null ? "" : `\u00a0and\u00a0${figure(upper_value)}`);
  return critical_values.map(one).join(", ");
}

function cell(index, className, ...children) {
  const node = element("td", { className }, ...children);
  node.dataset.label = HEADINGS[index];
  return node;
}

function row(test, { result, error }) {
  const name = element("th", { scope: "row", title: test.description }, test.title);
  if (error) return element("tr", {}, name, element("td", { colSpan: 5, className: "wide muted" }, prose(error.detail)));
  const hypothesis = NULLS[result.null_hypothesis];
  const decision = `${hypothesis} ${result.reject ? "rejected" : "not rejected"}`;
  return element(
    "tr",
    {},
    name,
    cell(1, "number", figure(result.statistic)),
    cell(2, "wide", scale(rejectionBands(result), [{ at: result.statistic, className: "dot" }])),
    cell(3, "critical muted", criticalValues(result)),
    cell(4, "number", result.p_value < 0.001 ? "< 0.001" : result.p_value.toFixed(3)),
    cell(5, "decision", element("span", { className: result.reject ? "badge strong" : "badge" }, decision)),
  );
}

// A warning that several tests give is shown once, with their names.
function sharedWarnings(tests, rows) {
  const raisedBy = new Map();
  for (const { result, test_index } of rows) {
    for (const { message } of result?.warnings ?? []) {
      raisedBy.set(message, [...(raisedBy.get(message) ?? []), tests[test_index].title]);
    }
  }
  return [...raisedBy].map(([message, titles]) => ({
    message: `${titles.length > 3 ? `${titles.length} tests` : titles.join(", ")}: ${message}`,
  }));
}

export function testsView(tests, rows, level, trendWords) {
  const headings = HEADINGS.map((text, index) =>
    element("th", { scope: "col", className: index === 1 || index === 4 ? "number" : "" }, text),
  );
  return [
    element(
      "p",
      { className: "muted" },
      `With ${trendWords} where the test has the choice, at the ${percent(level)} level. The dot is the statistic; `,
      "the shading deepens at the 10%, 5% and 1% critical values. Among so many tests, one may reject by chance.",
    ),
    element(
      "table",
      { className: "tests" },
      element("thead", {}, element("tr", {}, headings)),
      element("tbody", {}, rows.map((each) => row(tests[each.test_index], each))),
    ),
    warningList(sharedWarnings(tests, rows)),
  ];
}
