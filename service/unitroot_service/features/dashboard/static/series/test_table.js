// Each test's statistic against its critical values.

import { fromRecords } from "../kit/csv.js";
import { badge, element, figure, percent, probability } from "../kit/dom.js";
import { prose, warningList } from "../kit/messages.js";
import { scale } from "../kit/scale.js";
import { LAG_RULES } from "./test_options.js";

export const rejections = (hypothesis) => [`${hypothesis} rejected`, `${hypothesis} not rejected`];
export const findings = (alternative) => [`${alternative} found`, `${alternative} not found`];

// By the class of their cells.
const HEADINGS = {
  name: "Test",
  "lags muted": "Lags",
  number: "Statistic",
  wide: "Rejection region",
  "critical muted": "At 1%, 5%, 10%",
  "number p": "p-value",
  decision: "Decision",
};
// The words for a rejection and for none, by null hypothesis.
const DECISIONS = {
  unit_root: rejections("Unit root"),
  stationary: rejections("Stationarity"),
  random_walk: rejections("Random walk"),
  rank_at_most: findings("Spread"),
  no_cointegration: findings("Cointegration"),
  uncorrelated: findings("Correlation"),
};
const IGNORED = { lags: "fixed lags", lag_method: "lag rule", max_lags: "most lags", inference: "inference" };
const LEVELS = [0.01, 0.05, 0.1];

const small = (text) => text && element("small", { className: "muted" }, text);
const usual = ({ critical_values }) => critical_values.filter(({ level }) => LEVELS.includes(level));

function rejectionBands(result) {
  const bands = usual(result).flatMap(({ value, upper_value }) => {
    if (result.tail === "upper") return [{ from: value, to: Infinity }];
    const lower = { from: -Infinity, to: value };
    return result.tail === "both" ? [lower, { from: upper_value, to: Infinity }] : [lower];
  });
  return bands.map((band) => ({ ...band, className: "rejection" }));
}

function criticalValues(result) {
  const side = (name) => usual(result).map((each) => figure(each[name])).join(", ");
  return [side("value"), result.tail === "both" && element("div", {}, side("upper_value"))];
}

function lagsOf({ lags, bandwidth, settings }) {
  const rule = LAG_RULES[settings.lag_method];
  if (lags === null) return bandwidth === null ? rule : `bandwidth ${bandwidth}`;
  return rule ? `${lags} by ${rule}` : String(lags);
}

function rowView({ label, note, test, result, error, ignored = [], differs, isAside }, level, decisions) {
  const without = ignored.length > 0 && `Run without: ${ignored.map((name) => IGNORED[name]).join(", ")}`;
  const name = element("th", { scope: "row", title: test?.description ?? "" }, prose(label), small(note), small(without));
  if (!result) {
    return element("tr", {}, name, element("td", { colSpan: 6, className: "wide muted" }, error ? prose(error.message) : "…"));
  }
  const [rejected, standing] = { ...DECISIONS, ...decisions }[result.null_hypothesis];
  const ownLevel = result.level === level ? "" : ` at ${percent(result.level, 1).replace(".0", "")}`;
  const { method, reason } = result.inference;
  const contents = [
    [lagsOf(result)],
    [figure(result.statistic)],
    [scale(rejectionBands(result), [{ at: result.statistic, className: "dot" }])],
    criticalValues(result),
    [probability(result.p_value), method !== "finite_sample" && Object.assign(small(method), { title: reason ?? "" })],
    [
      badge((result.reject ? rejected : standing) + ownLevel, result.reject ? "strong" : ""),
      differs && element("span", { className: "differs", role: "img", ariaLabel: "differs from the verdict" }, "≠"),
    ],
  ];
  const cells = Object.entries(HEADINGS).slice(1).map(([className, heading], index) => {
    const cell = element("td", { className }, contents[index]);
    if (!cell.textContent.startsWith("bandwidth")) cell.dataset.label = heading;
    return cell;
  });
  return element("tr", { className: isAside ? "aside" : "" }, name, cells);
}

// Each group has `rows`, and may have a `heading` and its own words for `decisions`.
export function testTable(groups, level) {
  const headings = Object.entries(HEADINGS).map(([className, text]) => element("th", { scope: "col", className }, text));
  const bodies = groups
    .filter(({ rows }) => rows.length)
    .map(({ heading, decisions, rows }) =>
      element(
        "tbody",
        {},
        heading && element("tr", { className: "family" }, element("th", { scope: "rowgroup", colSpan: headings.length }, heading)),
        rows.map((row) => rowView(row, level, decisions)),
      ),
    );
  return element("table", { className: "tests" }, element("thead", {}, element("tr", {}, headings)), bodies);
}

// A warning that several tests give is shown once, with their names.
export function sharedWarnings(rows, alreadySaid = []) {
  const raisedBy = new Map();
  for (const { result, label } of rows) {
    for (const { code, message } of result?.warnings ?? []) {
      if (!alreadySaid.includes(code)) raisedBy.set(message, [...(raisedBy.get(message) ?? []), label]);
    }
  }
  const warnings = [...raisedBy].map(([message, titles]) => ({
    message: `${titles.length > 3 ? `${titles.length} tests` : titles.join(", ")}: ${message}`,
  }));
  return warningList(warnings);
}

export function testRecords(rows) {
  const record = ({ test, label, result, error }) => {
    const cuts = (field, prefix) =>
      LEVELS.map((level) => [`${prefix}_${level}`, result?.critical_values.find((each) => each.level === level)?.[field]]);
    const own = ["form", "null_hypothesis", "statistic", "p_value", "level", "reject", "nobs", "lags", "bandwidth"];
    const settings = ["trend", "transform", "difference", "period"];
    return {
      test: result?.test ?? test.name,
      title: label,
      ...Object.fromEntries(own.map((name) => [name, result?.[name]])),
      ...Object.fromEntries([...cuts("value", "critical"), ...cuts("upper_value", "upper_critical")]),
      ...Object.fromEntries(settings.map((name) => [name, result?.settings[name]])),
      inference: result?.inference.method,
      warnings: result?.warnings.map(({ code }) => code).join(" "),
      error_code: error?.code,
      error_detail: error?.message,
    };
  };
  return fromRecords(rows.map(record));
}
