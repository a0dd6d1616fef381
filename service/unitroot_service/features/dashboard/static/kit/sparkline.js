// A series at the size of a word.

const SVG = "http://www.w3.org/2000/svg";
const [WIDTH, HEIGHT] = [120, 28];

// Each column keeps its least and its largest value, so that no spike is thinned away.
function outline(values) {
  const columns = new Map();
  values.forEach((value, index) => {
    if (value === null) return;
    const x = Math.round((index / Math.max(values.length - 1, 1)) * WIDTH);
    const [low, high] = columns.get(x) ?? [value, value];
    columns.set(x, [Math.min(low, value), Math.max(high, value)]);
  });
  return [...columns].flatMap(([x, extremes]) => extremes.map((value) => [x, value]));
}

export function sparkline(values) {
  const points = outline(values);
  const heights = points.map(([, value]) => value);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const y = (value) => (high > low ? (high - value) / (high - low) : 0.5) * HEIGHT;
  const svg = document.createElementNS(SVG, "svg");
  const attributes = { class: "sparkline", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": true };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  const path = svg.appendChild(document.createElementNS(SVG, "polyline"));
  path.setAttribute("points", points.map(([x, value]) => `${x},${y(value).toFixed(1)}`).join(" "));
  return svg;
}
