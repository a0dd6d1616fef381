// Getting a file to the service: pasted, chosen, dropped or the sample.

import { call, request } from "../kit/api.js";
import { byId, count, element, latestOnly, option, showError, warningItems } from "../kit/dom.js";

const SAMPLE = "US quarterly data, 1959 to 2009, from FRED and the BLS as compiled for statsmodels (public domain)";
// A list of choices, or the type of a free field.
const READING_OPTIONS = {
  separator: ["comma", "semicolon", "tab", "pipe", "space", "none"],
  decimal: ["point", "comma"],
  date_order: ["dmy", "mdy", "ymd"],
  layout: ["columns", "rows", "calendar"],
  duplicates: ["first", "last", "keep"],
  bad_numbers: ["missing"],
  dash: ["missing", "zero"],
  column: "text",
  date_column: "text",
  id_column: "text",
  sheet: "text",
  encoding: "text",
  missing_mark: "text",
  skip_lines: "number",
};

const form = byId("data-form");
const begin = latestOnly();
let source;
let onRead;

function readingField([name, kind]) {
  const control = Array.isArray(kind)
    ? element("select", { name }, option("", "automatic"), kind.map((value) => option(value, value)))
    : element("input", { name, type: kind, placeholder: "automatic" });
  return element("label", {}, element("code", {}, name), control);
}

// Opens the options at the first one that an error names.
function offerOption(error) {
  const named = [...error.message.matchAll(/`(\w+)/g)].find(([, name]) => Object.hasOwn(READING_OPTIONS, name));
  if (!named) return;
  byId("reading").open = true;
  form.elements[named[1]].focus();
}

export async function readAgain() {
  if (!source) return;
  const signal = begin();
  const { name, contents } = source;
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== ""));
  byId("data-status").textContent = `Reading ${name}…`;
  byId("data-warnings").replaceChildren();
  showError(byId("data-error"), null);
  onRead([]);
  try {
    const parsed = await call(`v1/files/parse?${query}`, { method: "POST", body: await contents(), signal });
    if (signal.aborted) return;
    byId("data-status").textContent = `${count(parsed.series.length)} series in ${name}.`;
    byId("data-warnings").replaceChildren(...warningItems(parsed.warnings));
    onRead(parsed.series);
  } catch (error) {
    if (signal.aborted) return;
    byId("data-status").textContent = "";
    showError(byId("data-error"), error);
    offerOption(error);
  }
}

// Options that settled one file could silently misread the next.
function read(name, contents) {
  for (const field of Object.keys(READING_OPTIONS)) form.elements[field].value = "";
  source = { name, contents };
  readAgain();
}

function readFile(file) {
  if (!file) return;
  byId("pasted").value = "";
  read(file.name, () => file);
}

function readPasted() {
  const text = byId("pasted").value;
  if (text.trim()) read("the pasted data", () => text);
  else showError(byId("data-error"), new Error("Paste some data first, or choose a file."));
}

function readSample() {
  byId("pasted").value = "";
  read(SAMPLE, async () => (await request("dashboard/us_macro.csv")).blob());
}

function acceptDrops() {
  const holdsFile = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!holdsFile(event)) return;
    event.preventDefault();
    form.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => form.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    if (!holdsFile(event)) return;
    event.preventDefault();
    form.classList.remove("dropping");
    readFile(event.dataTransfer.files[0]);
  });
}

export function setUpData(showFile) {
  onRead = showFile;
  byId("reading-options").append(...Object.entries(READING_OPTIONS).map(readingField));
  byId("reading-options").addEventListener("change", readAgain);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    // Enter in an option's field has already changed it.
    if (!byId("reading-options").contains(document.activeElement)) readPasted();
  });
  byId("pasted").addEventListener("input", (event) => {
    if (event.inputType === "insertFromPaste") readPasted();
  });
  byId("choose").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", ({ target }) => {
    readFile(target.files[0]);
    target.value = "";
  });
  byId("sample").addEventListener("click", readSample);
  acceptDrops();
}
