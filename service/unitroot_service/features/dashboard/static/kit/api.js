// The public API. Paths are relative, so that the page also works under a proxy's prefix.

const KEY = "unitroot.key";

export const events = new EventTarget();

export class ApiError extends Error {
  constructor(message, code, errors = []) {
    super(message);
    this.code = code;
    this.fields = errors.map(({ pointer }) => pointer.slice(1));
  }

  get mayPass() {
    return ["unreachable", "busy", "unavailable"].includes(this.code);
  }
}

export const unreachable = () => new ApiError("The service cannot be reached. Check that it is running.", "unreachable");

// The key lasts as long as the tab.
export const hasKey = () => Boolean(sessionStorage.getItem(KEY));
export const setKey = (key) => sessionStorage.setItem(KEY, key);

export async function request(path, { json, headers, ...options } = {}) {
  headers = { "X-Requested-With": "dashboard", ...headers };
  // Headers are bytes, and the service compares keys as UTF-8.
  const key = new TextEncoder().encode(sessionStorage.getItem(KEY) ?? "");
  if (key.length) headers["X-API-Key"] = String.fromCharCode(...key);
  if (json) {
    headers["Content-Type"] = "application/json";
    options = { method: "POST", body: JSON.stringify(json), ...options };
  }
  let response;
  try {
    response = await fetch(path, { headers, ...options });
  } catch {
    throw unreachable();
  }
  if (response.ok) return response;
  if (response.status === 401) {
    events.dispatchEvent(new Event("unauthorized"));
    throw new ApiError("This needs an API key. Enter it at the top of the page.", "unauthorized");
  }
  const problem = await response.json().catch(() => ({}));
  const fallback = `The service answered with status ${response.status}.`;
  throw new ApiError(problem.detail ?? fallback, problem.code ?? "unreachable", problem.errors);
}

export const call = async (path, options) => (await request(path, options)).json();

let offered;

export async function catalogue() {
  offered ??= await call("v1/tests");
  return offered;
}

// The tests that need nothing but a series.
export async function testsOnOffer() {
  return (await catalogue()).tests.filter((test) => !test.takes_covariates && !test.required_options.length);
}

export async function testTitles() {
  const { tests, cointegration, panel } = await catalogue();
  return new Map([...tests, ...cointegration, ...panel].map(({ name, title }) => [name, title]));
}

const SEASONAL = ["hegy", "canova-hansen", "ocsb"];

export function familyOf({ name, options, null_hypothesis, tail }) {
  if (SEASONAL.includes(name)) return "seasonal";
  if (options.includes("min_window")) return "bubbles";
  if (options.includes("break_in")) return "breaks";
  return tail === "both" ? "memory" : null_hypothesis;
}

// A test with no choice of trend keeps its own.
export function specFor(test, trend) {
  return test.trends.includes(trend) ? { test: test.name, trend } : { test: test.name };
}

export const isFinished = (job) => !["queued", "running"].includes(job.status);
