// Every pair among some series, strongest first. The screen is a job, which leaves no trace.

import { call, isFinished, request } from "../kit/api.js";
import { fromRecords } from "../kit/csv.js";
import { byId, count, element, figure, fill, latestOnly, named, paragraph, percent, probability } from "../kit/dom.js";
import { csvFile, offerExports } from "../kit/exports.js";
import { choicesOf, onChange } from "../kit/forms.js";
import { fillFrom, warningList } from "../kit/messages.js";
import { plainTable } from "../kit/tables.js";
import { Picker } from "../series/picker.js";
import { SCALES, TRENDS, withoutAutomatic } from "../series/treatment.js";

const MOST_ROWS = 50;
const POLL_MILLISECONDS = 300;

const form = byId("pairs-form");
const picker = new Picker("pairs-members", "Series to pair");
const begin = latestOnly();
let page;

// The job is submitted whatever the signal says, since only its answer tells what to delete.
async function screen(json, signal) {
  let job = await call("v1/jobs", { json });
  try {
    while (!isFinished(job)) {
      signal.throwIfAborted();
      fill("pair-list", paragraph("muted", job.status === "queued" ? "Waiting for a worker…" : `Testing: ${percent(job.progress.fraction)} done…`));
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      job = await call(`v1/jobs/${job.id}`, { signal });
    }
    if (job.error) throw new Error(job.error.detail);
    return await call(`v1/jobs/${job.id}/result`, { signal });
  } finally {
    // If this fails too, the job expires like any other.
    request(`v1/jobs/${job.id}`, { method: "DELETE" }).catch(() => {});
  }
}

function opener({ ids }) {
  const onclick = () => page.visit("together", ids.map((id) => page.allSeries.find((series) => series.id === id)), { family: "cointegration" });
  return element("button", { type: "button", className: "link", onclick }, named(ids[0]), " and ", named(ids[1]));
}

const COLUMNS = {
  Pair: opener,
  "Adjusted p-value": (row) => probability(row.adjusted_p_value),
  Cointegrated: ({ reject }) => (reject ? "Yes" : "No"),
  "Own p-value": (row) => probability(row.p_value),
  Reversed: (row) => probability(row.reverse_p_value),
  "Hedge ratio": (row) => figure(row.hedge_ratio),
  Values: ({ nobs }) => count(nobs),
};

async function ranking(signal) {
  const series = picker.chosen;
  if (series.length < 2) return paragraph("", "Choose at least two series.");
  const { level, ...treatment } = withoutAutomatic(page.treatment());
  const { trend, overlap } = choicesOf(form);
  const json = { kind: "pairs", ...treatment, overlap, test: { test: "engle-granger", trend, level }, series };
  const { rows, tested, rejected, warnings } = await screen(json, signal);
  signal.throwIfAborted();
  const records = () => fromRecords(rows.map(({ ids: [first_id, second_id], ...figures }) => ({ first_id, second_id, ...figures })));
  offerExports("pairs-exports", rows.length ? csvFile("Pairs", records) : {}, [{ label: "Screen", path: "v1/jobs", json }]);
  const shown = rows.slice(0, MOST_ROWS);
  return [
    paragraph("headline", `Cointegrated: ${count(rejected)} of ${count(tested)} ${tested === 1 ? "pair" : "pairs"}`),
    paragraph("muted", `Engle-Granger each way, ${SCALES[treatment.transform]}, around ${TRENDS[trend]}, at ${percent(level)}.`),
    warningList(warnings),
    plainTable("Pairs, strongest first", COLUMNS, shown, { isMarked: ({ reject }) => reject }),
    paragraph("muted", shown.length < tested && `The strongest ${count(shown.length)}. `, "A pair opens in its own analysis, which does not allow for the other pairs."),
  ];
}

function show() {
  const signal = begin();
  fill("pairs-exports");
  fillFrom("pair-list", signal, () => ranking(signal));
}

function setUp(context) {
  page = context;
  onChange(form, page.refresh);
  onChange(byId("pairs-members"), page.refresh);
}

export const pairs = { needsSeveral: true, setUp, offer: () => picker.offer(page.allSeries, page.allSeries), show, stop: begin };
