// Taking a result away: its tables as CSV, and its requests as programs.

import { asCsv } from "./csv.js";
import { element, fill, option, paragraph } from "./dom.js";
import { asCurl, asPython } from "./snippets.js";

const LANGUAGES = { curl: { write: asCurl, file: "request.sh" }, Python: { write: asPython, file: "request.py" } };
// Laying out megabytes of digits would stall the page.
const LONGEST_LINE_SHOWN = 20_000;
const DEFAULT_SCALE = `The page's default scale is automatic, and the API's is none. Keep "transform" as it is here to get the same answer.`;

// The button that was pressed for a result that is still being computed.
let awaited;

export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Says how it went.
export const copy = (text) => navigator.clipboard.writeText(text).then(() => "Copied.", () => "The browser refused to copy. Save it as a file instead.");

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
    paragraph("muted", DEFAULT_SCALE),
    element(
      "div",
      { className: "buttons" },
      // Browsers have a clipboard only on HTTPS and on localhost.
      navigator.clipboard && button("Copy", async () => (status.textContent = await copy(text()))),
      button("Save", () => save(LANGUAGES[language.value].file, new Blob([text()]))),
      status,
    ),
  );
  const toggle = (control) => {
    panel.hidden = !panel.hidden;
    control.ariaExpanded = !panel.hidden;
    if (!panel.hidden) show();
  };
  return { toggle, panel };
}

// A download of rows, which are made only when it is asked for.
export const csvFile = (name, rows) => ({
  [`${name} as CSV`]: () => save(`${name.toLowerCase()}.csv`, new Blob([asCsv(rows())], { type: "text/csv" })),
});

export function forgetAwaitedExport() {
  awaited = undefined;
}

// `actions` maps the labels of buttons to what they do. Each request has a `label`, a `path` and `json`.
export function offerExports(id, actions, requests) {
  const { toggle, panel } = requestPanel(requests);
  const every = { ...actions, "Show the request": toggle };
  const buttons = Object.entries(every).map(([label, act]) =>
    // The press on a button may itself have ended the edit that outdates it.
    button(label, ({ target }) => (target.isConnected ? act(target) : (awaited = { id, label }))),
  );
  buttons.at(-1).ariaExpanded = false;
  fill(id, paragraph("buttons exports", buttons), panel);
  if (awaited?.id !== id) return;
  const wanted = buttons.find(({ textContent }) => textContent === awaited.label);
  forgetAwaitedExport();
  wanted?.click();
}
