// Getting files to the service: pasted, chosen, dropped or the sample.

import { call, request } from "../kit/api.js";
import { byId, count, element, fill, latestOnly, listed, option } from "../kit/dom.js";
import { onChange } from "../kit/forms.js";
import { showError, warningList } from "../kit/messages.js";

const SAMPLE = "US quarterly data, 1959 to 2009, from FRED and the BLS as compiled for statsmodels (public domain)";
// Each option's label, and its choices or the type of its free field.
const READING_OPTIONS = {
  separator: ["Separator", { comma: "Comma", semicolon: "Semicolon", tab: "Tab", pipe: "Pipe", space: "Space", none: "None" }],
  decimal: ["Decimal mark", { point: "Point", comma: "Comma" }],
  date_order: ["Order in dates", { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" }],
  layout: ["Layout", { columns: "Series in columns", rows: "Series in rows", calendar: "A row for each year" }],
  duplicates: ["Repeated dates", { first: "Take the first", last: "Take the last", keep: "Keep all" }],
  bad_numbers: ["Unreadable numbers", { missing: "Missing" }],
  dash: ["A dash means", { missing: "Missing", zero: "Zero" }],
  column: ["Only this series", "text"],
  date_column: ["Column of dates", "text"],
  id_column: ["Column of names", "text"],
  sheet: ["Sheet", "text"],
  encoding: ["Encoding", "text"],
  missing_mark: ["Missing value mark", "text"],
  skip_lines: ["Lines to skip", "number"],
};
const [FEWEST_ROWS, MOST_ROWS] = [2, 6];
const ONE_VALUE = /^[^\s;,]*,?[^\s;,]*$/;

const form = byId("data-form");
const box = byId("pasted");
const begin = latestOnly();
// Each has a `name`, and a function that gives its `contents`.
let sources = [];
let isRead = true;
let onRead;

function readingField([name, [label, kind]]) {
  const control =
    typeof kind === "string"
      ? element("input", { name, type: kind, placeholder: "Automatic" })
      : element("select", { name }, option("", "Automatic"), Object.entries(kind).map(([value, text]) => option(value, text)));
  return element("label", {}, label, control);
}

// Opens the options at the first one that an error names.
function offerOption(error) {
  const named = [...error.message.matchAll(/`(\w+)/g)].find(([, name]) => Object.hasOwn(READING_OPTIONS, name));
  if (!named) return;
  byId("reading").open = true;
  form.elements[named[1]].focus();
}

async function parse({ name, contents }, signal) {
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== ""));
  const sayWhich = (message) => (sources.length > 1 ? `"${name}": ${message}` : message);
  try {
    const { series, warnings } = await call(`v1/files/parse?${query}`, { method: "POST", body: await contents(), signal });
    return { name, series, warnings: warnings.map(({ message }) => ({ message: sayWhich(message) })) };
  } catch (error) {
    throw Object.assign(error, { message: sayWhich(error.message) });
  }
}

// A name that several files use gets that of its file.
function joined(files) {
  const uses = new Map();
  for (const { id } of files.flatMap(({ series }) => series)) uses.set(id, (uses.get(id) ?? 0) + 1);
  const areNamedApart = new Set(files.map(({ name }) => name)).size === files.length;
  return files.flatMap(({ name, series }, index) =>
    series.map((each) => (uses.get(each.id) > 1 ? { ...each, id: `${areNamedApart ? name : `File ${index + 1}`} / ${each.id}` } : each)),
  );
}

function showNothing(status) {
  byId("data-status").textContent = status;
  fill("data-warnings");
  showError(byId("data-error"), null);
  byId("clear").hidden = !sources.length;
  onRead([]);
}

async function readSources() {
  if (!sources.length) return;
  const signal = begin();
  const names = listed(sources.map(({ name }) => name));
  isRead = false;
  showNothing(`Reading ${names}…`);
  try {
    const files = [];
    for (const source of sources) files.push(await parse(source, signal));
    if (signal.aborted) return;
    const series = joined(files);
    isRead = true;
    byId("data-status").textContent = `${count(series.length)} series in ${names}.`;
    fill("data-warnings", warningList(files.flatMap(({ warnings }) => warnings)));
    onRead(series);
  } catch (error) {
    if (signal.aborted) return;
    byId("data-status").textContent = "";
    showError(byId("data-error"), error);
    offerOption(error);
  }
}

export function readIfUnread() {
  if (!isRead) readSources();
}

function fitBox() {
  box.rows = Math.min(Math.max(box.value.split("\n", MOST_ROWS).length, FEWEST_ROWS), MOST_ROWS);
}

// Options that settled one file could silently misread the next.
function read(chosen, text = "") {
  for (const field of Object.keys(READING_OPTIONS)) form.elements[field].value = "";
  if (box.value !== text) box.value = text;
  fitBox();
  sources = chosen;
  readSources();
}

// A browser will not send a file that has changed, and reports that as it does a dead network.
async function ifUnchanged(file) {
  await file.slice(0, 1).arrayBuffer().catch(() => {
    throw new Error(`"${file.name}" cannot be read: it has changed or moved since it was chosen, or is a folder. Choose the file again.`);
  });
  return file;
}

function readFiles(files) {
  if (files.length) read([...files].map((file) => ({ name: file.name, contents: () => ifUnchanged(file) })));
}

function readPasted() {
  const text = box.value;
  if (text.trim()) read([{ name: "the pasted data", contents: () => text }], text);
  else showError(byId("data-error"), new Error("Paste some data first, or choose a file."));
}

function clear() {
  begin();
  read([]);
  showNothing("");
  box.focus();
}

function acceptPastes() {
  let replaces;
  // Pasted data replaces the last. One value is a correction, and goes where the cursor is.
  box.addEventListener("paste", ({ clipboardData }) => {
    replaces = !ONE_VALUE.test(clipboardData.getData("text").trim());
    if (replaces) box.select();
  });
  box.addEventListener("input", ({ inputType }) => {
    fitBox();
    if (inputType !== "insertFromPaste") return;
    readPasted();
    if (!replaces) return;
    box.setSelectionRange(0, 0);
    requestAnimationFrame(() => box.scrollTo(0, 0));
  });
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
    readFiles(event.dataTransfer.files);
  });
}

export function setUpData(showFile) {
  onRead = showFile;
  byId("reading-options").append(...Object.entries(READING_OPTIONS).map(readingField));
  onChange(byId("reading-options"), readSources);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    // Enter in an option's field has already changed it.
    if (!byId("reading-options").contains(document.activeElement)) readPasted();
  });
  byId("choose").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", ({ target }) => {
    readFiles(target.files);
    target.value = "";
  });
  byId("sample").addEventListener("click", () => read([{ name: SAMPLE, contents: async () => (await request("dashboard/us_macro.csv")).blob() }]));
  byId("clear").addEventListener("click", clear);
  acceptPastes();
  acceptDrops();
}
