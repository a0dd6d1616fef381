// Plain tables and lists of facts.

import { element } from "./dom.js";

// `columns` maps each heading to a function that gives a row's cell. The first `labels` are text
// and the rest are figures. A table that is too wide scrolls, by the keyboard too.
export function plainTable(name, columns, rows, { labels = 1, isMarked = () => false } = {}) {
  const classOf = (index) => (index < labels ? "" : "number");
  const headings = Object.keys(columns).map((text, index) => element("th", { scope: "col", className: classOf(index) }, text));
  const rowView = (row) => {
    const [first, ...rest] = Object.values(columns).map((cell) => cell(row));
    const cells = rest.map((contents, index) => element("td", { className: classOf(index + 1) }, contents));
    return element("tr", { className: isMarked(row) ? "marked" : "" }, element("th", { scope: "row" }, first), cells);
  };
  return scrolling(name, element("table", {}, element("thead", {}, element("tr", {}, headings)), element("tbody", {}, rows.map(rowView))));
}

export const scrolling = (name, table) => element("div", { className: "scroll", tabIndex: 0, role: "group", ariaLabel: name }, table);

// Terms without a text are left out.
export function factList(entries) {
  const terms = Object.entries(entries).filter(([, text]) => text);
  return element("dl", {}, terms.flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]));
}
