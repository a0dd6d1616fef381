// Building the page. Text only ever becomes text nodes, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

export const option = (value, label) => element("option", { value }, label);

export const count = (value) => value.toLocaleString("en");

export const percent = (share, digits = 0) => `${(share * 100).toFixed(digits)}%`;

export function figure(value, digits = 3) {
  const text = Math.abs(value) >= 1000 ? value.toFixed(0) : value.toPrecision(digits);
  return (text.includes("e+") ? String(Number(text)) : text).replace(/^-/, "−");
}

export const signed = (value, digits) => (value > 0 ? "+" : "") + figure(value, digits);

// Each call of the returned function aborts the work that the call before it began.
export function latestOnly() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

export const paragraph = (className, ...children) => element("p", { className }, ...children);

export const badge = (text, kind = "") => element("span", { className: `badge ${kind}` }, text);

// A name from a file keeps its direction of writing to itself.
export const named = (id) => element("bdi", {}, id);

export const listed = (words) => new Intl.ListFormat("en-GB").format(words);

export const probability = (value) => (value < 0.001 ? "< 0.001" : value.toFixed(3));

export function fill(id, ...children) {
  byId(id).replaceChildren(...children.flat().filter(Boolean));
}
