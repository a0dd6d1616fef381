// Drawing with plotly. It reads markup in labels, so text from a file goes through `plain` first.

import { unreachable } from "./api.js";
import { logTicks, plain, timeTicks } from "./axes.js";
import { element, named } from "./dom.js";
import { errorParagraph } from "./messages.js";

export const LINE_COLOURS = ["#2f7ed8", "#e07b00", "#009e73", "#cc5a9b", "#8a6fd6", "#d1453b", "#1ba3b8", "#96881c"];
const MARGIN = { l: 58, r: 24, t: 8, b: 8 };
// What the labels of dates and the padding take of a chart's height.
const BESIDE_THE_PLOT = 60;

// For each chart, its traces and its layout at a given size.
const drawings = new Map();
let library;

// At several megabytes, it waits until there is something to draw.
function loadLibrary() {
  library ??= new Promise((resolve, reject) => {
    const script = element("script", { src: "dashboard/plotly.min.js" });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      library = undefined;
      reject(unreachable());
    };
    document.head.append(script);
  });
  return library;
}

export const colour = (name) => `var(--${name})`;

// plotly knows no CSS variables, so each drawing gets the colours that they have just then.
function inColour(value, style, key = "") {
  if (typeof value === "string" && key.endsWith("color")) return value.replace(/^var\((.+)\)$/, (_, name) => style.getPropertyValue(name).trim());
  if (!value || typeof value !== "object" || ["x", "y", "text"].includes(key)) return value;
  if (Array.isArray(value)) return value.map((each) => inColour(each, style));
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, inColour(each, style, name)]));
}

function render(node) {
  const { traces, layoutAt } = drawings.get(node);
  const size = { width: node.clientWidth || 600, height: node.clientHeight || 300 };
  const { xaxis, yaxis, ...layout } = layoutAt(size);
  const style = getComputedStyle(document.body);
  const axis = { gridcolor: colour("line"), linecolor: colour("line"), zeroline: false, automargin: true, fixedrange: true };
  const whole = {
    ...size,
    font: { family: style.fontFamily, color: colour("muted"), size: 13 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    hoverlabel: { bgcolor: colour("card"), bordercolor: colour("line"), font: { color: colour("text") } },
    margin: { l: 8, r: 12, t: 8, b: 8 },
    xaxis: { ...axis, ...xaxis },
    yaxis: { ...axis, ...yaxis },
    ...layout,
  };
  return window.Plotly.react(node, inColour(traces, style), inColour(whole, style), { displayModeBar: false });
}

// plotly follows only the window, but a chart's box also changes with the text beside it.
const boxes = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const { width, height } = target.layout;
    if (target.clientWidth && (width !== target.clientWidth || height !== target.clientHeight)) render(target);
  }
});

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const node of drawings.keys()) if (node.layout) render(node);
});

export async function draw(node, traces, layoutAt) {
  drawings.set(node, { traces, layoutAt });
  try {
    await loadLibrary();
  } catch (error) {
    return node.replaceChildren(errorParagraph(error));
  }
  node.querySelector(".error")?.remove();
  await render(node);
  boxes.observe(node);
}

export function line({ x, text }, y, name, style) {
  return {
    x,
    y,
    text,
    name: plain(name),
    mode: "lines",
    connectgaps: true,
    line: { width: 1.6, ...style },
    hovertemplate: `%{fullData.name}<br>${text ? "%{text}" : "%{x}"}: %{y:,.6~g}<extra></extra>`,
  };
}

const FULL_HEIGHT = { yref: "paper", y0: 0, y1: 1 };

// A moment, and a stretch of time. Each has an `outline` for the chart and a `key` for its legend.
export function upright(x, label, color = colour("mark")) {
  const outline = { ...FULL_HEIGHT, type: "line", x0: x, x1: x, line: { color, width: 2, dash: "dot" } };
  return { outline, key: { label, color, shape: "upright" } };
}

export function shaded(x0, x1, label, color = colour("mark")) {
  const outline = { ...FULL_HEIGHT, type: "rect", x0, x1, layer: "below", fillcolor: color, opacity: 0.16, line: { width: 0 } };
  return { outline, key: { label, color, shape: "band" } };
}

// Charts above one another get the same margin and span, so that their dates line up.
export function drawOverTime(node, axis, traces, { isLogarithmic, shapes = [] } = {}) {
  const { x, type } = axis;
  return draw(node, traces, ({ width, height }) => ({
    showlegend: false,
    margin: MARGIN,
    shapes,
    xaxis: { type, showgrid: false, range: [x[0], x.at(-1)], ...timeTicks(axis, width - MARGIN.l - MARGIN.r) },
    yaxis: isLogarithmic ? { type: "log", ...logTicks(traces.map(({ y }) => y), height - BESIDE_THE_PLOT) } : { type: "linear" },
  }));
}

// In the page and not in the chart, so that it wraps and a screen reader finds it.
export function legend(entries) {
  const items = entries.map(({ label, color, shape = "solid" }) => {
    const swatch = element("span", { className: `swatch ${shape}` });
    swatch.style.color = color;
    return element("li", {}, swatch, named(label));
  });
  return element("ul", { className: "legend" }, items);
}
