// The shared controls' choices in words, and for a route that chooses nothing by itself.

export const SCALES = { none: "as given", log: "in logarithms", log1p: "as ln(1 + y)" };
export const TRENDS = { c: "a mean", ct: "a linear trend" };

export function withoutAutomatic({ transform, missing, ...rest }) {
  return { ...rest, transform: transform in SCALES ? transform : "none", missing: missing === "auto" ? "drop" : missing };
}
