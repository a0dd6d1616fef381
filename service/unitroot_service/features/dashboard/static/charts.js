// The two plotly charts. plotly reads markup in labels, so no text from a file is passed to it.

import { element, errorParagraph } from "./dom.js";

const LINE_COLOURS = ["#2f7ed8", "#e07b00", "#009e73", "#cc5a9b", "#8a6fd6", "#d1453b", "#1ba3b8", "#96881c"];
const MARKERS = ["circle", "square", "diamond", "triangle-up", "cross", "x", "star"];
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

const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

async function draw(node, traces, { xaxis, yaxis, ...layout }) {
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
      font: { family: getComputedStyle(document.body).fontFamily, color: colour("muted"), size: 13 },
      paper_bgcolor: "transparent",
      plot_bgcolor: "transparent",
      hoverlabel: { bgcolor: colour("card"), bordercolor: colour("line"), font: { color: colour("text") } },
      margin: { l: 8, r: 12, t: 8, b: 8 },
      xaxis: { ...axis, ...xaxis },
      yaxis: { ...axis, ...yaxis },
      ...layout,
    },
    { displayModeBar: false, responsive: true },
  );
}

// Years, quarters, half-years and weeks as fractional years; plotly reads the other dates itself.
function timeAxis({ values, dates }) {
  if (!dates) return { x: values.map((_, index) => index + 1), type: "linear" };
  if (/^\d{4}-\d\d/.test(dates[0])) return { x: dates, type: "date" };
  const x = dates.map((date) => {
    const [, year, letter, week, number] = PERIOD.exec(date) ?? [];
    return year ? Number(year) + (number - 1) / { Q: 4, H: 2, W: 53 }[letter ?? week] : Number(date);
  });
  return { x, type: "linear" };
}

export function drawSeries(node, series, logarithmic) {
  const { x, type } = timeAxis(series);
  const trace = {
    x,
    y: series.values,
    text: series.dates ?? undefined,
    mode: "lines",
    connectgaps: true,
    line: { color: colour("accent"), width: 2 },
    hovertemplate: `${series.dates ? "%{text}" : "%{x}"}: %{y:,}<extra></extra>`,
  };
  const positive = series.values.every((value) => value === null || value > 0);
  const yaxis = logarithmic && positive ? { type: "log", tickformat: ",~r" } : { type: "linear" };
  return draw(node, [trace], { xaxis: { type, showgrid: false }, yaxis });
}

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
  return draw(node, traces, {
    xaxis: { title: { text: "True root ρ" }, autorange: "reversed" },
    yaxis: { title: { text: "Rejection rate" }, tickformat: ".0%", range: [0, 1.03] },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
  });
}
