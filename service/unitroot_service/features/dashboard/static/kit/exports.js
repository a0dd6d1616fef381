// Taking a result away: its tables as CSV, and its requests as programs.

import { asCsv } from "./csv.js";
import { element, fill, option, paragraph } from "./dom.js";
import { asCurl, asPython } from "./snippets.js";

const LANGUAGES = { curl: { write: asCurl, file: "request.sh" }, Python: { write: asPython, file: "request.py" } };
// Laying out megabytes of digits would stall the page.
const LONGEST_LINE_SHOWN = 20_000;

export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const button = (label, onclick) => element("button", { type: "button", onclick }, label);

function requestPanel(requests) {
  const which = element("select", {}, requests.map(({ label }, index) => option(index, label)));
  const language = element("select", {}, Object.keys(LANGUAGES).map((name) => option(name, name)));
  const code = element("pre", { tabIndex: 0, role: "group", ariaLabel: "The request" });
  const status = element("span", { className: "muted", role: "status" });
  const text = () => LANGUAGES[language.value].write(requests[which.value]);
  const show = () => {
    const lines = text().split("\n");
    const isLong = (line) => line.length > LONGEST_LINE_SHOWN;
    code.textContent = lines.map((line) => (isLong(line) ? `${line.slice(0, 200)} …` : line)).join("\n");
    status.textContent = lines.some(isLong) ? "Long lines are cut here, but not in a copy or a saved file." : "";
  };
  const copy = async () => {
    const copied = navigator.clipboard.writeText(text());
    status.textContent = await copied.then(() => "Copied.", () => "The browser refused to copy. Save it instead.");
  };
  const panel = element(
    "div",
    { hidden: true, onchange: show },
    element(
      "div",
      { className: "fields" },
      requests.length > 1 && element("label", {}, "Request", which),
      element("label", {}, "Language", language),
    ),
    code,
    element(
      "div",
      { className: "buttons" },
      // Browsers have a clipboard only on HTTPS and on localhost.
      navigator.clipboard && button("Copy", copy),
      button("Save", () => save(LANGUAGES[language.value].file, new Blob([text()]))),
      status,
    ),
  );
  const toggle = button("Show the request", () => {
    panel.hidden = !panel.hidden;
    toggle.ariaExpanded = !panel.hidden;
    if (!panel.hidden) show();
  });
  toggle.ariaExpanded = false;
  return { toggle, panel };
}

// `tables` maps names to functions that give rows. Each request has a `label`, a `path` and `json`.
export function offerExports(id, tables, requests) {
  const downloads = Object.entries(tables).map(([name, rows]) =>
    button(`${name} as CSV`, () => save(`${name.toLowerCase()}.csv`, new Blob([asCsv(rows())], { type: "text/csv" }))),
  );
  const { toggle, panel } = requestPanel(requests);
  fill(id, paragraph("buttons exports", downloads, toggle), panel);
}
