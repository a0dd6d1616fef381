// Runs a test, handles an error and polls a job, through types generated from the OpenAPI document.
//
//     npm ci && npm run generate && npm run build && npm start -- http://127.0.0.1:8000

import { setTimeout as sleep } from "node:timers/promises";
import createClient from "openapi-fetch";
import type { components, paths } from "./generated/api.js";

type Problem = components["schemas"]["Problem"];

// United States, percent, fourth quarters of 1969 to 2008 (BLS).
const unemployment = [
  3.6, 5.8, 6.0, 5.3, 4.8, 6.6, 8.3, 7.8, 6.6, 5.9, 5.9, 7.4, 8.2, 10.7, 8.5, 7.3, 7.0, 6.8, 5.9,
  5.3, 5.4, 6.1, 7.1, 7.4, 6.6, 5.6, 5.6, 5.3, 4.7, 4.4, 4.1, 3.9, 5.5, 5.8, 5.8, 5.4, 4.9, 4.4,
  4.8, 6.9,
];

const key = process.env.API_KEY;
const api = createClient<paths>({
  baseUrl: process.argv[2] ?? "http://127.0.0.1:8000",
  headers: key ? { Authorization: `Bearer ${key}` } : {},
});

function unwrap<T>({ data, error }: { data?: T; error?: Problem }): T {
  if (data === undefined) throw new Error(`${error?.code}: ${error?.detail}`);
  return data;
}

async function runTest(): Promise<void> {
  const result = unwrap(
    await api.POST("/v1/tests/adf", { body: { series: unemployment, trend: "c", lags: 0 } }),
  );
  console.log(`ADF statistic ${result.statistic.toFixed(3)}. ${result.conclusion}`);
}

async function handleError(): Promise<void> {
  const { error } = await api.POST("/v1/tests/adf", { body: { series: unemployment.slice(0, 5) } });
  if (error?.code !== "series_too_short") throw new Error("Five values should be too few");
  console.log(`Refused with ${error.code}: ${error.detail}`);
}

async function pollJob(): Promise<void> {
  let answer = await api.POST("/v1/jobs", {
    body: {
      kind: "critical_values",
      test: { test: "adf", lags: 0 },
      nobs: 100,
      probabilities: [0.05],
      replications: 50_000,
      seed: 1,
    },
  });
  const params = { path: { id: unwrap(answer).id } };
  while (["queued", "running"].includes(unwrap(answer).status)) {
    await sleep(1000 * Number(answer.response.headers.get("Retry-After") ?? 1));
    answer = await api.GET("/v1/jobs/{id}", { params });
  }
  const result = unwrap(await api.GET("/v1/jobs/{id}/result", { params }));
  if (typeof result === "string" || !("quantiles" in result)) throw new Error("No quantiles");
  console.log(`Simulated 5% critical value ${result.quantiles[0].value.toFixed(3)}`);
}

await runTest();
await handleError();
await pollJob();
