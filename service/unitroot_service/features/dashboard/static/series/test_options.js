// The controls for trend, lags and inference, and running tests under them.

import { call } from "../kit/api.js";
import { element, option } from "../kit/dom.js";
import { choicesOf } from "../kit/forms.js";

export const LAG_RULES = { aic: "AIC", bic: "BIC", hq: "HQ", maic: "MAIC", mbic: "MBIC", t_stat: "t-ratio" };
const INFERENCE = { auto: "Auto remedy", finite_sample: "Finite sample", asymptotic: "Asymptotic", bootstrap: "Bootstrap" };
// Not every test has these, or every value of them.
const OPTIONAL = ["lags", "lag_method", "max_lags", "inference"];
const AT_ONCE = 2;

function select(label, name, blank, choices) {
  const options = Object.entries({ "": blank, ...choices }).map(([value, text]) => option(value, text));
  return element("label", {}, label, element("select", { name }, options));
}

const number = (label, name, placeholder) => element("label", {}, label, element("input", { name, type: "number", min: 0, placeholder }));

export function addTestOptions(form) {
  form.append(
    select("Trend", "trend", "As verdict", { c: "Constant only", ct: "Linear trend" }),
    select("Inference", "inference", "As verdict", INFERENCE),
    select("Lag rule", "lag_method", "Test's own", LAG_RULES),
    number("Most lags", "max_lags", "Automatic"),
    number("Fixed lags", "lags", "Searched for"),
  );
}

export function testOptionsOf(form) {
  const { lags, lag_method, max_lags } = form.elements;
  lag_method.disabled = max_lags.disabled = lags.value !== "";
  return choicesOf(form);
}

// An option that a test refuses is left out, and named in `ignored`.
async function run(job, signal) {
  const { test, path } = job;
  const json = { ...job.json };
  const ignored = [];
  const leaveOut = (names) => {
    for (const name of names) delete json[name];
    ignored.push(...names);
  };
  leaveOut(OPTIONAL.filter((name) => name in json && !test.options.includes(name)));
  if (!test.trends.includes(json.trend)) delete json.trend;
  const { inference } = json;
  if (inference && !(inference === "auto" ? test.auto_inference : test.inference.includes(inference))) leaveOut(["inference"]);
  for (;;) {
    try {
      return { ...job, json, ignored, result: await call(path, { json, signal }) };
    } catch (error) {
      signal.throwIfAborted();
      if (error.mayPass) throw error;
      const refused = error.code === "invalid_request" ? error.fields.filter((name) => OPTIONAL.includes(name) && name in json) : [];
      if (!refused.length) return { ...job, json, ignored, error };
      leaveOut(refused);
    }
  }
}

// Each job has a `test` of the catalogue, a `path` and `json`, and becomes a row with its `result` or
// `error`. Each is a request of its own, so that a test that is too dear or unfit fails alone.
export async function runAll(jobs, signal, onProgress = () => {}) {
  const rows = [...jobs];
  const waiting = jobs.entries();
  const work = async () => {
    for (const [index, job] of waiting) {
      rows[index] = await run(job, signal);
      signal.throwIfAborted();
      onProgress(rows);
    }
  };
  // All must have stopped before a failure is shown, or progress would be drawn over it.
  const failed = (await Promise.allSettled(Array.from({ length: AT_ONCE }, work))).find(({ reason }) => reason);
  if (failed) throw failed.reason;
  if (rows.every(({ error }) => error && error.message === rows[0].error.message)) throw rows[0].error;
  return rows;
}
