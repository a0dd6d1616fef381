// A power study: two jobs, one for the tests and one for their envelope.

import { call, events, familyOf, isFinished, specFor, testsOnOffer, testTitles } from "../kit/api.js";
import { byId, count, element, latestOnly, option, percent } from "../kit/dom.js";
import { choicesOf } from "../kit/forms.js";
import { showError, warningList } from "../kit/messages.js";
import { drawPower } from "./power_chart.js";

const FAMILIES = ["unit_root", "breaks"];
const CHOSEN_AT_FIRST = ["adf", "dfgls", "weighted-symmetric"];
const ERRORS = {
  "Gaussian": {},
  "AR(1), 0.5": { ar: [0.5] },
  "MA(1), −0.5": { ma: [-0.5] },
  "MA(1), −0.8": { ma: [-0.8] },
  "Student's t, 5 df": { innovations: "t", df: 5 },
  "Chi-squared, 3 df": { innovations: "chi2", df: 3 },
  "GARCH(1, 1)": { garch: { omega: 0.05, alpha: 0.15, beta: 0.8 } },
  "Early fall in variance": { variance_break: { fraction: 0.2, ratio: 0.2 } },
};
// ρ = 1 + c/T
const DISTANCES = [0, -2.5, -5, -7.5, -10, -12.5, -15, -20, -25, -30];
const POLL_MILLISECONDS = 700;

const form = byId("study-form");
const begin = latestOnly();
let watched = [];
let starting = false;

const jobsChanged = () => events.dispatchEvent(new Event("jobs"));
const say = (text) => {
  if (byId("study-status").textContent !== text) byId("study-status").textContent = text;
};

export async function offerTests() {
  if (byId("study-tests").children.length) return;
  try {
    const tests = (await testsOnOffer()).filter((test) => FAMILIES.includes(familyOf(test)));
    const boxes = tests.map(({ name, title }) => {
      const box = element("input", { type: "checkbox", name: "tests", value: name, checked: CHOSEN_AT_FIRST.includes(name) });
      return element("label", { className: "check" }, box, title);
    });
    byId("study-tests").replaceChildren(...boxes);
    showError(byId("study-error"), null);
  } catch (error) {
    showError(byId("study-error"), error);
  }
}

async function submit(choices) {
  const names = choices.getAll("tests");
  if (!names.length) throw new Error("Choose at least one test.");
  const { trend, initial, errors } = Object.fromEntries(choices);
  const nobs = Number(choices.get("nobs"));
  const shared = { nobs, c: DISTANCES.filter((c) => c >= -nobs), replications: Number(choices.get("replications")) };
  const tests = (await testsOnOffer()).filter(({ name }) => names.includes(name)).map((test) => specFor(test, trend));
  const process = { ...ERRORS[errors], initial };
  const power = await call("v1/jobs", {
    json: { kind: "power", tests, process, size_adjusted: choices.has("size_adjusted"), ...shared },
  });
  // The shared seed is also how the list of jobs pairs the two.
  const json = { kind: "power_envelope", trend, kappa: Number(initial === "stationary"), seed: power.request.seed, ...shared };
  const envelope = await call("v1/jobs", { json }).catch((error) => {
    showError(byId("study-error"), new Error(`The study runs without its envelope. ${error.message}`));
  });
  return envelope ? [power, envelope] : [power];
}

async function start(event) {
  event.preventDefault();
  if (starting) return;
  starting = true;
  showError(byId("study-error"), null);
  await offerTests();
  try {
    // For its complaint about a field that is invalid.
    choicesOf(form);
    watch(await submit(new FormData(form)));
    jobsChanged();
  } catch (error) {
    showError(byId("study-error"), error);
  }
  starting = false;
}

function duration(seconds) {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

// The job that is furthest behind speaks for the study.
function showProgress(jobs) {
  const fraction = Math.min(...jobs.map(({ progress }) => progress.fraction));
  const eta = Math.max(...jobs.map(({ progress }) => progress.eta_seconds ?? 0));
  say(jobs.every(({ status }) => status === "queued") ? "Waiting for a worker." : "Simulating.");
  byId("study-progress").value = fraction;
  byId("study-eta").textContent = percent(fraction) + (eta ? `, about ${duration(eta)} left` : "");
}

async function poll(jobs, signal) {
  while (!jobs.every(isFinished)) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    try {
      jobs = await Promise.all(jobs.map((job) => (isFinished(job) ? job : call(`v1/jobs/${job.id}`, { signal }))));
      signal.throwIfAborted();
      showProgress(jobs);
    } catch (error) {
      // Jobs outlive a restart of the service, so keep asking.
      if (signal.aborted || !error.mayPass) throw error;
      say(error.message);
    }
    if (["failed", "canceled"].includes(jobs[0].status)) break;
  }
  return jobs;
}

export async function watch(jobs) {
  const signal = begin();
  watched = jobs;
  byId("study").hidden = byId("study-running").hidden = false;
  byId("study-result").hidden = true;
  byId("study").focus();
  showProgress(jobs);
  try {
    jobs = await poll(jobs, signal);
    const [{ status, error }] = jobs;
    if (status === "succeeded") await showResults(jobs.filter((job) => job.status === "succeeded"), signal);
    else say(status === "canceled" ? "The study was canceled." : `The study failed. ${error.detail}`);
  } catch (error) {
    if (!signal.aborted) say(error.message);
  }
  if (signal.aborted) return;
  if (document.activeElement === byId("study-cancel")) byId("study").focus();
  byId("study-running").hidden = true;
  jobsChanged();
}

async function cancel() {
  try {
    await Promise.all(watched.map(({ id }) => call(`v1/jobs/${id}/cancel`, { method: "POST" })));
    jobsChanged();
  } catch (error) {
    showError(byId("study-error"), error);
  }
}

function curvesOf({ request }, { rows }, titles) {
  if (request.kind === "power_envelope") {
    const roots = rows.map(({ c }) => 1 + c / request.nobs);
    return [{ name: "Envelope", isEnvelope: true, roots, rates: rows.map(({ power }) => power) }];
  }
  return request.tests.map(({ test }, index) => {
    const own = rows.filter(({ test_index }) => test_index === index);
    const repeated = request.tests.filter((spec) => spec.test === test).length > 1;
    const name = (titles.get(test) ?? test) + (repeated ? ` (${index + 1})` : "");
    return { name, roots: own.map(({ rho }) => rho), rates: own.map((row) => row.rejection_rate) };
  });
}

function figures(curves) {
  const row = (label, cells) => element("tr", {}, element("th", { scope: "row" }, label), cells);
  const roots = curves[0].roots.map((root) => element("th", { scope: "col", className: "number" }, root.toFixed(3)));
  const rows = curves.map(({ name, rates }) =>
    row(name, rates.map((rate) => element("td", { className: "number" }, percent(rate, 1)))),
  );
  const table = element("table", {}, element("thead", {}, row("True root ρ", roots)), element("tbody", {}, rows));
  return element("details", {}, element("summary", {}, "Figures"), element("div", { className: "scroll", tabIndex: 0 }, table));
}

async function showResults(jobs, signal) {
  const results = await Promise.all(jobs.map(({ id }) => call(`v1/jobs/${id}/result`, { signal })));
  const titles = await testTitles();
  signal.throwIfAborted();
  const curves = jobs.flatMap((job, index) => curvesOf(job, results[index], titles));
  const { nobs, replications, seed } = jobs[0].request;
  const error = Math.max(...results.flatMap(({ rows }) => rows.map((row) => row.standard_error)));
  say(
    `${count(replications)} series of ${count(nobs)} observations, seed ${seed}. ` +
      `Standard errors are at most ${(error * 100).toFixed(2)} percentage points.`,
  );
  const note =
    "At ρ = 1 the rate is the test's size. The envelope is the most power that a test of the right size can have " +
    "when the errors are independent and Gaussian.";
  byId("study-figures").replaceChildren(
    element("p", { className: "muted" }, curves.some(({ isEnvelope }) => isEnvelope) && note),
    warningList(results.flatMap(({ warnings }) => warnings), byId("power")),
    figures(curves),
  );
  byId("study-result").hidden = false;
  await drawPower(byId("power-chart"), curves);
}

export function setUpStudy() {
  form.elements.errors.append(...Object.keys(ERRORS).map((name) => option(name, name)));
  form.addEventListener("submit", start);
  byId("study-cancel").addEventListener("click", cancel);
}
