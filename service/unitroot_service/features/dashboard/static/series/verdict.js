// The verdict on one series, with the probability of each order.

import { badge, element, paragraph, percent } from "../kit/dom.js";
import { prose, warningList } from "../kit/messages.js";
import { factList } from "../kit/tables.js";
import { orderOf, periodText, VERDICTS } from "./analyses.js";

const ORDERS = { stationary: "Stationary", unit_root: "One unit root", two_unit_roots: "Two unit roots" };

// Rounding must not make a certainty.
const chance = (share) => (share < 0.005 ? "< 1%" : share > 0.995 ? "> 99%" : percent(share));

function probabilityBars({ probabilities }) {
  const rows = Object.entries(ORDERS).map(([order, label]) => {
    const bar = element("span", { className: "share" });
    bar.style.width = percent(probabilities[order], 1);
    return element("li", {}, element("span", {}, label), element("span", { className: "scale", ariaHidden: "true" }, bar), chance(probabilities[order]));
  });
  return element("ul", { className: "probabilities", ariaLabel: "Probability of each order" }, rows);
}

function facts({ arima, seasonality, cycle, has_trend, order_of_integration: order }) {
  const seasonal = arima.period > 1 && seasonality.pattern !== "none" ? `, D = ${arima.seasonal_differences} at lag ${arima.period}` : "";
  const pattern = { none: "No pattern", fixed: "Fixed", evolving: "Evolving" }[seasonality?.pattern];
  return factList({
    ARIMA: `d = ${arima.differences}${seasonal}`,
    Seasons: seasonality && `${pattern} at period ${periodText(seasonality.period)}, strength ${seasonality.strength.toFixed(2)}`,
    Cycle: cycle && `About ${cycle.length} observations`,
    Trend: order < 2 && (has_trend ? (order ? "Drifts" : "Linear") : "None"),
  });
}

export function verdictView(analysis) {
  return [
    paragraph("headline", VERDICTS[analysis.verdict], " ", badge(orderOf(analysis), analysis.verdict)),
    probabilityBars(analysis),
    paragraph("", prose(analysis.summary)),
    facts(analysis),
    warningList(analysis.warnings),
  ];
}
