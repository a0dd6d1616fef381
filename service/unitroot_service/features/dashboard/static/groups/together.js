// Several series at once: the analysis of their cointegration, or of them as a panel.

import { call, testTitles } from "../kit/api.js";
import { fromRecords } from "../kit/csv.js";
import { byId, element, fill, latestOnly, option, paragraph } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { choicesOf, onChange } from "../kit/forms.js";
import { fillFrom, prose, warningList } from "../kit/messages.js";
import { Picker } from "../series/picker.js";
import { testRecords, testTable } from "../series/test_table.js";
import { drawMembers, memberRecords, membersTable } from "./members.js";
import { drawSpread, spreadFacts } from "./spread.js";

const form = byId("group-form");
const picker = new Picker("members", "Series to test together");
const begin = latestOnly();
let page;

// The series to explain comes first.
function chosen() {
  const first = page.allSeries[form.elements.first.value];
  return picker.chosen.sort((one, other) => (other === first) - (one === first));
}

function choose(series) {
  const { first } = form.elements;
  picker.choose(series);
  const [places, wanted] = [[...page.allSeries.entries()], new Set(series)];
  first.replaceChildren(...places.filter(([, each]) => wanted.has(each)).map(([index, { id }]) => option(index, id)));
  first.value = page.allSeries.indexOf(series[0]);
}

function offer() {
  picker.offer(page.allSeries, []);
  choose(page.allSeries.slice(0, 2));
}

function watchButton(members) {
  const onclick = () => page.visit("time", members);
  return paragraph("buttons", element("button", { type: "button", onclick }, "Watch the spread over time"));
}

async function examine(members, signal) {
  const { family, first, ...choices } = choicesOf(form);
  if (members.length < 2) return paragraph("", "Choose at least two series.");
  const request = { label: "Analysis", path: `v1/analysis/${family}`, json: { ...page.treatment(), ...choices, series: members } };
  const [analysis, titles] = await Promise.all([call(request.path, { json: request.json, signal }), testTitles()]);
  signal.throwIfAborted();

  drawMembers(members, analysis.transform);
  const spreadFile = drawSpread(analysis);
  const rows = analysis.steps.map(({ question, decisive, result }) => ({ label: question, note: titles.get(result.test), result, isAside: !decisive }));
  const adjustments = analysis.adjustments.map(({ message }) => message).join(" ");
  fill("group-members", membersTable(analysis));
  fill("group-tests", paragraph("muted", prose(`${analysis.basis} ${adjustments}`)), rows.length > 0 && testTable([{ rows }], analysis.level));
  const files = {
    ...csvFile("Members", () => fromRecords(memberRecords(analysis))),
    ...(rows.length && csvFile("Tests", () => testRecords(rows))),
    ...spreadFile,
  };
  offerExports("group-exports", files, [request]);
  byId("group-evidence").hidden = false;
  return [
    paragraph("headline", analysis.headline),
    paragraph("", prose(analysis.summary)),
    analysis.spread && spreadFacts(analysis),
    warningList(analysis.warnings),
    family === "cointegration" && watchButton(members),
  ];
}

function show() {
  const signal = begin();
  const members = chosen();
  const { first, family } = form.elements;
  choose(members);
  first.labels[0].hidden = family.value !== "cointegration";
  fill("group-exports");
  for (const id of ["group-charts", "group-evidence"]) byId(id).hidden = true;
  fillFrom("group-finding", signal, () => examine(members, signal));
}

function setUp(context) {
  page = context;
  onChange(form, page.refresh);
  onChange(byId("members"), page.refresh);
}

export const together = { needsSeveral: true, setUp, offer, show, stop: begin, chosen, choose };
