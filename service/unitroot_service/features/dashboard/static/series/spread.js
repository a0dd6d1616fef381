// The arithmetic of drawing series together. The weights and every test come from the service.

import { timeAxis } from "../kit/axes.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

function centred(values) {
  const mean = sum(values) / values.length;
  return values.map((value) => value - mean);
}

export const deviation = (values) => Math.sqrt(sum(centred(values).map((value) => value ** 2)) / values.length);

export function standardized(values) {
  const size = deviation(values) || 1;
  return centred(values).map((value) => value / size);
}

// The rows at which every series has a value: by date, or by position if any series is undated.
export function aligned(members, transform) {
  const areDated = members.every(({ dates }) => dates);
  const shareDates = areDated && members.every(({ dates }) => dates.join() === members[0].dates.join());
  const keysOf = ({ values, dates }) => (areDated && !shareDates ? dates : values.map((_, position) => position));
  const lookups = members.map((series) => new Map(keysOf(series).map((key, position) => [key, series.values[position]])));
  const keys = keysOf(members[0]).filter((key) => lookups.every((values) => Number.isFinite(values.get(key))));
  const scaled = transform === "log" ? Math.log : Number;
  return {
    dates: areDated ? keys.map((key) => (shareDates ? members[0].dates[key] : key)) : null,
    positions: areDated ? null : keys,
    columns: lookups.map((values) => keys.map((key) => scaled(values.get(key)))),
  };
}

export const commonAxis = ({ dates, positions }) => timeAxis({ values: dates ?? positions, dates, positions: positions ?? undefined });

// The weighted sum, less its mean or its least-squares line.
export function spreadOf(columns, weights, trend) {
  const spread = centred(columns[0].map((_, row) => sum(columns.map((column, index) => weights[index] * column[row]))));
  if (trend === "c") return spread;
  const time = centred(spread.map((_, row) => row));
  const slope = sum(time.map((at, row) => at * spread[row])) / sum(time.map((at) => at ** 2));
  return spread.map((value, row) => value - slope * time[row]);
}
