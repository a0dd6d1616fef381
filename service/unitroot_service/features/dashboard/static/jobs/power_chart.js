// Rejection rates against the true root.

import { colour, draw, LINE_COLOURS } from "../kit/charts.js";

const MARKERS = ["circle", "square", "diamond", "triangle-up", "cross", "x", "star"];

export function drawPower(node, curves) {
  const traces = curves.map(({ name, roots, rates, isEnvelope }, index) => ({
    name,
    x: roots,
    y: rates,
    mode: isEnvelope ? "lines" : "lines+markers",
    line: isEnvelope ? { color: colour("text"), dash: "dash" } : { color: LINE_COLOURS[index % LINE_COLOURS.length] },
    marker: { symbol: MARKERS[index % MARKERS.length], size: 7 },
    hovertemplate: "%{fullData.name}: %{y:.1%} at ρ = %{x:.3f}<extra></extra>",
  }));
  return draw(node, traces, () => ({
    xaxis: { title: { text: "True root ρ" }, autorange: "reversed" },
    yaxis: { title: { text: "Rejection rate" }, tickformat: ".0%", range: [0, 1.03] },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
  }));
}
