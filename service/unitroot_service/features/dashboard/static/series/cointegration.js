// Whether some weighted sum of the series is stationary, and that spread.

import { colour, drawOverTime, line } from "../kit/charts.js";
import { fromColumns } from "../kit/csv.js";
import { byId, figure, fill, listed, named, option, paragraph } from "../kit/dom.js";
import { csvFile } from "../kit/exports.js";
import { warningList } from "../kit/messages.js";
import { aligned, commonAxis, deviation, spreadOf } from "./spread.js";

// Johansen's free terms presume a drift or a quadratic trend. These presume neither.
const RESTRICTED = { c: "rc", ct: "rct" };

// Engle-Granger's, which Phillips-Ouliaris shares, and Johansen's cointegrating ones.
function spreadsOf(rows) {
  const residual = rows.find(({ result }) => result && !result.ranks);
  const system = rows.find(({ result }) => result?.ranks);
  const vectors = system?.result.vectors.slice(0, Math.max(system.result.estimated_rank, 1)) ?? [];
  return [
    ...(residual ? [{ label: residual.label, vector: residual.result.vectors[0] }] : []),
    ...vectors.map((vector, index) => ({ label: `${system.label} ${index + 1}`, vector })),
  ];
}

function formula(members, vector, transform) {
  return members.flatMap(({ id }, index) => {
    const weight = index ? ` ${vector[id] < 0 ? "−" : "+"} ${figure(Math.abs(vector[id]), 4)} × ` : "";
    return [weight + (transform === "log" ? "log " : ""), named(id)];
  });
}

function drawSpread(common, values) {
  const axis = commonAxis(common);
  const across = { xref: "paper", x0: 0, x1: 1, layer: "below" };
  const reach = 2 * deviation(values);
  drawOverTime(byId("spread-chart"), axis, [line(axis, values, "Spread", { color: colour("accent") })], {
    shapes: [
      { ...across, type: "rect", y0: -reach, y1: reach, fillcolor: colour("accent"), opacity: 0.08, line: { width: 0 } },
      { ...across, type: "line", y0: 0, y1: 0, line: { color: colour("muted"), width: 1 } },
    ],
  });
}

// Draws the chosen spread, and gives the table of them all.
function showSpreads({ members, transform, trend, rows }) {
  const common = aligned(members, transform);
  const spreads = spreadsOf(rows).map(({ label, vector }) => ({
    label,
    vector,
    values: spreadOf(common.columns, members.map(({ id }) => vector[id]), trend),
  }));
  const choice = byId("spread-choice");
  choice.replaceChildren(...spreads.map(({ label }, index) => option(index, label)));
  choice.onchange = () => {
    const { vector, values } = spreads[choice.value];
    const less = trend === "ct" ? "trend" : "mean";
    fill("spread-formula", formula(members, vector, transform), `, less its ${less}. The band is two standard deviations.`);
    drawSpread(common, values);
  };
  byId("spread").hidden = false;
  choice.onchange();
  const when = common.dates ? ["date", common.dates] : ["position", common.positions];
  const inputs = members.map(({ id }, index) => [transform === "log" ? `log ${id}` : id, common.columns[index]]);
  return () => fromColumns([when, ...inputs, ...spreads.map(({ label, values }) => [`${label} spread`, values])]);
}

// The tests presume one unit root in each series.
function unfit(analyses) {
  const withOrder = (order) => analyses.filter(({ analysis }) => analysis?.order_of_integration === order).map(({ id }) => id);
  const caution = (ids, rest) => ids.length && { message: `${listed(ids)} ${ids.length > 1 ? "look" : "looks"} ${rest}` };
  return {
    stationary: caution(withOrder(0), "stationary already. Such a series is a spread by itself, and can make every test reject."),
    twice: caution(withOrder(2), "integrated twice, which these tests do not allow for."),
  };
}

function findingOf({ members, analyses, rows }) {
  const answered = rows.filter(({ result }) => result);
  const rejecting = answered.filter(({ result }) => result.reject);
  const rank = answered.find(({ result }) => result.ranks)?.result.estimated_rank;
  const { stationary, twice } = unfit(analyses);
  const isFull = rank === members.length;
  const isClear = rejecting.length === answered.length && !stationary && !twice && !isFull;
  const headline = isClear ? "Cointegrated" : rejecting.length ? "Inconclusive" : "No evidence of cointegration";
  const titles = (chosen) => listed(chosen.map(({ label }) => label));
  const others = answered.filter(({ result }) => !result.reject);
  const votes = [
    rejecting.length && `${titles(rejecting)} ${rejecting.length > 1 ? "find" : "finds"} a stationary spread.`,
    others.length && `${titles(others)} ${others.length > 1 ? "find" : "finds"} no stationary spread.`,
    rank > 0 && `Johansen's estimate of the rank is ${rank}${isFull ? ", which means that every series is stationary" : ""}.`,
  ];
  const [{ label, result: first }] = answered;
  const closes = first.reject && first.half_life !== null;
  return [
    paragraph("headline", headline),
    paragraph("", votes.filter(Boolean).join(" ")),
    paragraph("", closes && `The ${label} spread closes half of a gap in ${figure(first.half_life, 2)} observations.`),
    paragraph("", !rejecting.length && "The spread is only the best fit, and may wander as the series do."),
    warningList([stationary, twice].filter(Boolean)),
  ];
}

function groupsOf(rows) {
  const system = rows.find(({ test }) => test.null_hypothesis === "rank_at_most");
  const ranks = system.result?.ranks.map((each) => ({
    ...system,
    label: `Rank at most ${each.rank}`,
    result: { ...system.result, ...each },
    // Testing stops at the first rank that stands.
    isAside: each.rank > system.result.estimated_rank,
  }));
  return [
    { heading: "One relation", rows: rows.filter((row) => row !== system) },
    { heading: `${system.label}: how many spreads`, rows: ranks ?? [system] },
  ];
}

export const cointegration = {
  tests: ["engle-granger", "phillips-ouliaris", "johansen"],
  trend: (test, trend) => (test.trends.includes(RESTRICTED[trend]) ? RESTRICTED[trend] : trend),
  report(group) {
    if (!group.rows.some(({ result }) => result)) throw group.rows[0].error;
    return { finding: findingOf(group), groups: groupsOf(group.rows), tables: csvFile("Spread", showSpreads(group)) };
  },
};
