// Calls the service through types generated from the OpenAPI document.
//
// It runs a test, handles an error and polls a job. It then reads a file, and takes its series
// through a recipe, the tests of a group, a monitor and the table for a paper.
//
//     npm ci && npm run generate && npm run build && npm start -- http://127.0.0.1:8000

import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import createClient from "openapi-fetch";
import type { components, paths } from "./generated/api.js";

type Problem = components["schemas"]["Problem"];
type Series = components["schemas"]["ParsedSeries"];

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

async function parseFile(): Promise<Series[]> {
  const body = await readFile(new URL("../../west_germany.csv", import.meta.url), "utf8");
  // Without a serializer of its own, the text would be sent as a JSON string.
  const answer = await api.POST("/v1/files/parse", {
    body,
    bodySerializer: (text) => text,
    headers: { "Content-Type": "application/octet-stream" },
  });
  return unwrap(answer).series;
}

async function followAdvice(series: Series): Promise<void> {
  const { advice, recipe } = unwrap(
    await api.POST("/v1/analysis", { body: { series: series.values, dates: series.dates } }),
  );
  console.log(`Advice: ${advice}`);

  // A recipe is plain JSON, to be stored until it is needed.
  const stretch = { ...series, recipe };
  const [treated] = unwrap(
    await api.POST("/v1/recipes/apply", { body: { series: [stretch] } }),
  ).results;
  if (!treated.values) throw new Error(treated.error?.detail);

  // The simplest forecast: the next treated value repeats the last.
  const forecast = treated.values.slice(-1);
  const [restored] = unwrap(
    await api.POST("/v1/recipes/undo", { body: { series: [{ ...stretch, forecast }] } }),
  ).results;
  console.log(`Forecast ${restored.values?.[0]?.toFixed(1)}`);
}

async function relate(...series: Series[]): Promise<void> {
  const relation = unwrap(await api.POST("/v1/analysis/cointegration", { body: { series } }));
  const panel = unwrap(await api.POST("/v1/analysis/panel", { body: { series } }));
  console.log(`As a relation ${relation.finding}; as a panel ${panel.finding}`);

  const { bounds } = unwrap(
    await api.POST("/v1/cointegration/ardl-bounds", { body: { series, transform: "log" } }),
  );
  for (const bound of bounds) {
    console.log(`Bounds p-value ${bound.p_value.toFixed(3)} if the others are ${bound.others}`);
  }

  const { statistic, spread } = unwrap(
    await api.POST("/v1/cointegration/gregory-hansen", {
      body: { series, transform: "log", spread: true },
    }),
  );
  console.log(`Gregory-Hansen ${statistic.toFixed(3)}, z-score ${spread?.z_score.toFixed(2)}`);
}

async function watch({ values, dates }: Series): Promise<void> {
  const growth = { series: values, dates, transform: "log", difference: 1 } as const;
  const watched = unwrap(await api.POST("/v1/monitor", { body: { ...growth, history: 60 } }));
  console.log(`Monitor: ${watched.conclusion}`);

  const rolled = unwrap(
    await api.POST("/v1/rolling", {
      body: { ...growth, window: 40, step: 4, test: { test: "kpss" } },
    }),
  );
  console.log(`Rolling p-value ${rolled.p_value.toFixed(3)} over ${rolled.windows.length} windows`);
}

async function tabulate(...series: Series[]): Promise<void> {
  const table = unwrap(
    await api.POST("/v1/table", { body: { series, transform: "log", trend: "ct" } }),
  );
  // The other formats, which `Accept` asks for, are text or bytes.
  if (typeof table === "string") throw new Error("No JSON");
  for (const row of table.series) console.log(`Table: ${row.id} is ${row.label}`);
}

await runTest();
await handleError();
await pollJob();
const [investment, income, consumption] = await parseFile();
await followAdvice(income);
await relate(consumption, income);
await watch(income);
await tabulate(investment, income, consumption);
