// The table for a paper. The service writes each of its formats.

import { call, familyOf, request, testsOnOffer } from "../kit/api.js";
import { byId, count, element, fill, latestOnly, named, paragraph, probability } from "../kit/dom.js";
import { copy, offerExports, save } from "../kit/exports.js";
import { choicesOf, onChange } from "../kit/forms.js";
import { errorParagraph, fillFrom, warningList } from "../kit/messages.js";
import { scrolling } from "../kit/tables.js";
import { Picker } from "../series/picker.js";
import { SCALES, withoutAutomatic } from "../series/treatment.js";

const [CHOSEN_AT_FIRST, MOST_AT_FIRST] = [["adf", "pp", "kpss"], 20];
const BLOCKS = ["Level", "First difference", "Second difference"];
const FORMATS = {
  Markdown: { type: "text/markdown", suffix: "md", isCopied: true },
  LaTeX: { type: "application/x-latex", suffix: "tex", isCopied: true },
  CSV: { type: "text/csv", suffix: "csv" },
  workbook: { type: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", suffix: "xlsx" },
};

const form = byId("paper-form");
const picker = new Picker("paper-members", "Series in the table");
const begin = latestOnly();
let page;

async function chosenTests() {
  const list = byId("paper-tests");
  const tests = await testsOnOffer();
  const offered = ["unit_root", "stationary"].flatMap((family) => tests.filter((test) => familyOf(test) === family && test.trends.includes("ct")));
  const box = ({ name, title }) =>
    element("label", { className: "check" }, element("input", { type: "checkbox", value: name, defaultChecked: CHOSEN_AT_FIRST.includes(name) }), title);
  if (!list.children.length) list.append(...offered.map(box));
  return [...list.querySelectorAll(":checked")].map(({ value }) => ({ test: value }));
}

function cellView({ statistic, stars, lags, bandwidth, p_value }) {
  if (statistic === null) return element("td", { className: "number muted" }, "n/a");
  const span = lags ?? bandwidth;
  const parts = [
    statistic.toFixed(3).replace("-", "−"),
    element("span", { className: "stars" }, stars),
    element("span", { className: "span muted" }, span !== null && `(${span})`),
  ];
  return element("td", { className: "number", title: `p-value ${probability(p_value)}` }, parts);
}

function tableView({ cells, series, tests, differences }) {
  const width = tests.length * differences.length;
  const outer = (text) => element("th", { scope: "col", rowSpan: 2 }, text);
  const blocks = differences.map((each) => element("th", { scope: "colgroup", colSpan: tests.length, className: "block" }, BLOCKS[each]));
  const headings = differences.flatMap(() => tests.map(({ heading }) => element("th", { scope: "col", className: "test" }, heading)));
  const rows = series.map(({ id, label }, index) =>
    element("tr", {}, element("th", { scope: "row" }, named(id)), cells.slice(index * width, (index + 1) * width).map(cellView), element("td", {}, label)),
  );
  const head = element("thead", {}, element("tr", {}, outer("Series"), blocks, outer("Order")), element("tr", {}, headings));
  return scrolling("Unit root tests", element("table", { className: "paper" }, head, element("tbody", {}, rows)));
}

// What the cells say of each series, once each.
function remarks({ cells }) {
  const said = cells.flatMap(({ id, error, warnings }) => [error?.detail, ...warnings.map(({ message }) => message)].filter(Boolean).map((text) => `"${id}": ${text}`));
  const messages = [...new Set(said)].map((message) => ({ message }));
  return messages.length > 0 && element("details", {}, element("summary", {}, `Warnings and failures (${count(messages.length)})`), warningList(messages));
}

function actionsFor({ path, json }) {
  const written = async (type) => (await request(path, { json, headers: { Accept: type } })).blob();
  const reported = (act) => () => act().then((text) => fill("paper-status", text), (error) => fill("paper-status", errorParagraph(error)));
  const formats = Object.entries(FORMATS);
  const copies = formats
    .filter(([, { isCopied }]) => isCopied && navigator.clipboard)
    .map(([name, { type }]) => [`Copy ${name}`, reported(async () => copy(await (await written(type)).text()))]);
  const downloads = formats.map(([name, { type, suffix }]) => [`Download ${name}`, reported(async () => save(`unit-root-tests.${suffix}`, await written(type)))]);
  return Object.fromEntries([...copies, ...downloads]);
}

async function examine(signal) {
  const [series, tests] = [picker.chosen, await chosenTests()];
  if (!series.length || !tests.length) return paragraph("", "Choose at least one series and one test.");
  const { level, ...treatment } = withoutAutomatic(page.treatment());
  const { trend, blocks } = choicesOf(form);
  const asked = { label: "Table", path: "v1/table", json: { ...treatment, trend, differences: [0, 1, 2].slice(0, Number(blocks)), tests, series } };
  const table = await call(asked.path, { json: asked.json, signal });
  signal.throwIfAborted();
  offerExports("paper-exports", actionsFor(asked), [asked]);
  const title = element("h3", {}, "Unit root tests ", element("span", { className: "muted" }, SCALES[treatment.transform]));
  return [title, tableView(table), paragraph("muted", table.note), warningList(table.warnings), remarks(table)];
}

function show() {
  const signal = begin();
  fill("paper-exports");
  fill("paper-status");
  fillFrom("paper-table", signal, () => examine(signal));
}

function offer() {
  picker.offer(page.allSeries, page.allSeries.slice(0, MOST_AT_FIRST));
  byId("paper-members").hidden = page.allSeries.length === 1;
}

function setUp(context) {
  page = context;
  onChange(form, page.refresh);
  onChange(byId("paper-members"), page.refresh);
}

export const paper = { setUp, offer, show, stop: begin };
