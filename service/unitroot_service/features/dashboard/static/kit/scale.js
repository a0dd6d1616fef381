// A number line with bands and marks. The same figures always stand beside it as text.

import { element } from "./dom.js";

// Bands may reach to ±Infinity; the line spans the finite positions, with a margin.
export function scale(bands, marks) {
  const positions = [...bands.flatMap(({ from, to }) => [from, to]), ...marks.map(({ at }) => at)].filter(Number.isFinite);
  const [lowest, highest] = [Math.min(...positions), Math.max(...positions)];
  const margin = (highest - lowest) * 0.15 || 1;
  const place = (value) => Math.min(Math.max((value - lowest + margin) / (highest - lowest + 2 * margin), 0), 1) * 100;
  const line = element("div", { className: "scale", ariaHidden: "true" });
  for (const { from, to, className } of bands) {
    const band = line.appendChild(element("span", { className }));
    Object.assign(band.style, { left: `${place(from)}%`, right: `${100 - place(to)}%` });
  }
  for (const { at, className, label } of marks) {
    line.appendChild(element("span", { className }, label && element("small", {}, label))).style.left = `${place(at)}%`;
  }
  return line;
}
