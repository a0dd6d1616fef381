// The caller's jobs, a page at a time.

import { call, events, isFinished, request } from "../kit/api.js";
import { byId, count, element, latestOnly, percent } from "../kit/dom.js";
import { save } from "../kit/exports.js";
import { prose, showError } from "../kit/messages.js";
import { watch } from "./study.js";

const PAGE_SIZE = 10;
const POLL_MILLISECONDS = 1500;
const KINDS = {
  power: "Power study",
  power_envelope: "Power envelope",
  critical_values: "Critical values",
  batch: "Batch",
  analysis: "Analyses",
  pairs: "Screen of pairs",
  cointegration_analysis: "Analysis of cointegration",
  panel_analysis: "Analysis of a panel",
  rolling: "Rolling tests",
  monitor: "Monitors",
};

const begin = latestOnly();
// The cursors of the pages that led to this one.
const cursors = [];
let nextCursor;
let timer;

const titleOf = ({ kind }) => KINDS[kind] ?? kind;

function describe({ request: asked }) {
  const tests = (asked.tests ?? (asked.test ? [asked.test] : [])).map(({ test }) => test).join(", ");
  if (!asked.nobs) return [tests, `${count(asked.series_count)} series`].filter(Boolean).join(" on ");
  return [tests, `T = ${count(asked.nobs)}`, `${count(asked.replications)} replications`].filter(Boolean).join(" · ");
}

async function show(job) {
  const { jobs } = await call("v1/jobs?format=latest&limit=200");
  const sameDraws = ({ seed, nobs, c }) => JSON.stringify([seed, nobs, c]);
  const envelope = jobs.find((other) => other.kind === "power_envelope" && sameDraws(other.request) === sameDraws(job.request));
  watch(job.kind === "power" && envelope ? [job, envelope] : [job]);
}

// A plain link could not carry the API key.
async function download({ id, kind }) {
  const response = await request(`v1/jobs/${id}/result`, { headers: { Accept: "text/csv" } });
  save(`${kind}-${id}.csv`, await response.blob());
}

function actions(job) {
  const hasCurves = job.kind.startsWith("power") && !["failed", "canceled"].includes(job.status);
  const offered = {
    Show: hasCurves && show,
    CSV: job.status === "succeeded" && download,
    Cancel: !isFinished(job) && (({ id }) => request(`v1/jobs/${id}/cancel`, { method: "POST" })),
    Delete: isFinished(job) && (({ id }) => request(`v1/jobs/${id}`, { method: "DELETE" })),
  };
  const button = ([label, act]) => {
    const onclick = () => act(job).then(listJobs, (error) => showError(byId("jobs-error"), error));
    return element("button", { type: "button", id: `${label}-${job.id}`, ariaLabel: `${label}: ${titleOf(job)}, ${describe(job)}`, onclick }, label);
  };
  return Object.entries(offered).filter(([, act]) => act).map(button);
}

function item(job) {
  const created = new Date(job.created_at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return element(
    "li",
    {},
    element(
      "div",
      {},
      element("strong", {}, titleOf(job)),
      element("div", { className: "muted" }, `${describe(job)} · ${created}`),
      job.error && element("p", { className: "error" }, prose(job.error.detail, byId("jobs"))),
    ),
    element("span", { className: `badge ${job.status}` }),
    element("div", { className: "buttons" }, actions(job)),
  );
}

// Rows stay while their status does, so that polling takes neither the focus nor a click.
function render(jobs) {
  const list = byId("job-list");
  const focused = list.contains(document.activeElement) && document.activeElement.id;
  const existing = new Map([...list.children].map((row) => [row.dataset.state, row]));
  const rows = jobs.map((job) => {
    const state = `${job.id} ${job.status}`;
    const row = existing.get(state) ?? item(job);
    row.dataset.state = state;
    row.querySelector(".badge").textContent = job.status === "running" ? `running, ${percent(job.progress.fraction)}` : job.status;
    return row;
  });
  if (rows.length === list.children.length && rows.every((row, index) => row === list.children[index])) return;
  list.replaceChildren(...rows);
  if (focused) (byId(focused) ?? byId("jobs-refresh")).focus({ preventScroll: true });
}

export async function listJobs() {
  const signal = begin();
  clearTimeout(timer);
  const query = new URLSearchParams({ limit: PAGE_SIZE, ...(cursors.length && { cursor: cursors.at(-1) }) });
  let again;
  try {
    const { jobs, next_cursor } = await call(`v1/jobs?format=latest&${query}`, { signal });
    if (signal.aborted) return;
    nextCursor = next_cursor;
    render(jobs);
    showError(byId("jobs-error"), null);
    byId("jobs-empty").hidden = jobs.length > 0 || cursors.length > 0;
    byId("jobs-older").hidden = !nextCursor;
    byId("jobs-newer").hidden = !cursors.length;
    again = !jobs.every(isFinished);
  } catch (error) {
    if (signal.aborted) return;
    if (!byId("jobs-error").textContent.startsWith(error.message)) showError(byId("jobs-error"), error);
    again = error.mayPass;
  }
  if (again) timer = setTimeout(listJobs, POLL_MILLISECONDS);
}

function turnPage(move) {
  move();
  byId("jobs-refresh").focus();
  listJobs();
}

export function setUpJobs() {
  events.addEventListener("jobs", listJobs);
  byId("jobs-refresh").addEventListener("click", listJobs);
  byId("jobs-older").addEventListener("click", () => turnPage(() => cursors.push(nextCursor)));
  byId("jobs-newer").addEventListener("click", () => turnPage(() => cursors.pop()));
}
