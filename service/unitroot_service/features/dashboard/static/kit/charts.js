// Drawing with plotly. It reads markup in labels, so text from a file goes through `plain` first.

import { element, errorParagraph, named } from "./dom.js";

export const LINE_COLOURS = ["#2f7ed8", "#e07b00", "#009e73", "#cc5a9b", "#8a6fd6", "#d1453b", "#1ba3b8", "#96881c"];
const PERIOD = /^(\d{4})(?:([QH])|-(W))(\d+)$/;

let library;

// At several megabytes, it waits until there is something to draw.
function loadLibrary() {
  library ??= new Promise((resolve, reject) => {
    const script = element("script", { src: "dashboard/plotly.min.js" });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      library = undefined;
      reject(new Error("The chart library could not be loaded. Reload the page to try again."));
    };
    document.head.append(script);
  });
  return library;
}

export const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

export const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const sizeOf = (node) => ({ width: node.clientWidth, height: node.clientHeight });

// plotly follows only the window, but a chart's box also changes with the text beside it.
const boxes = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.clientWidth) window.Plotly.relayout(target, sizeOf(target));
  }
});

export async function draw(node, traces, { xaxis, yaxis, ...layout }) {
  const axis = { gridcolor: colour("line"), linecolor: colour("line"), zeroline: false, automargin: true, fixedrange: true };
  let plotly;
  try {
    plotly = await loadLibrary();
  } catch (error) {
    return node.replaceChildren(errorParagraph(error));
  }
  node.querySelector(".error")?.remove();
  await plotly.react(
    node,
    traces,
    {
      ...(node.clientWidth && sizeOf(node)),
      font: { family: getComputedStyle(document.body).fontFamily, color: colour("muted"), size: 13 },
      paper_bgcolor: "transparent",
      plot_bgcolor: "transparent",
      hoverlabel: { bgcolor: colour("card"), bordercolor: colour("line"), font: { color: colour("text") } },
      margin: { l: 8, r: 12, t: 8, b: 8 },
      xaxis: { ...axis, ...xaxis },
      yaxis: { ...axis, ...yaxis },
      ...layout,
    },
    { displayModeBar: false },
  );
  boxes.observe(node);
}

// Years, quarters, half-years and weeks as fractional years; plotly reads the other dates itself.
// Undated values stand at their positions, which count from 0 as the API's messages do.
export function timeAxis({ values, dates }) {
  const positions = { x: values.map((_, index) => index), type: "linear" };
  if (!dates) return positions;
  const text = dates.map(plain);
  if (/^\d{4}-\d\d/.test(dates[0])) return { x: dates, text, type: "date" };
  const x = dates.map((date) => {
    const [, year, letter, week, number] = PERIOD.exec(date) ?? [];
    return year ? Number(year) + (number - 1) / { Q: 4, H: 2, W: 53 }[letter ?? week] : Number(date);
  });
  return x.every(Number.isFinite) ? { x, text, type: "linear" } : { ...positions, text };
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

// Charts above one another get the same margin and span, so that their dates line up.
export function drawOverTime(node, { x, type }, traces, { xaxis, ...layout } = {}) {
  const span = { type, showgrid: false, range: [x[0], x.at(-1)], ...xaxis };
  return draw(node, traces, { showlegend: false, margin: { l: 58, r: 12, t: 8, b: 8 }, xaxis: span, ...layout });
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
