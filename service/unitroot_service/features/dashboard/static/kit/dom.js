// Building the page. Text only ever becomes text nodes, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

export const option = (value, label) => element("option", { value }, label);

// The API marks option names with backticks.
export function prose(text) {
  return text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

export function showError(node, error) {
  node.replaceChildren(...(error ? prose(error.message) : []));
}

export function errorParagraph(error) {
  return element("p", { className: "error", role: "alert" }, prose(error.message));
}

export function warningItems(warnings) {
  return warnings.map(({ message }) => element("li", {}, prose(message)));
}

export function warningList(warnings) {
  return element("ul", { className: "warnings" }, warningItems(warnings));
}

export const count = (value) => value.toLocaleString("en");

export const percent = (share, digits = 0) => `${(share * 100).toFixed(digits)}%`;

export function figure(value, digits = 3) {
  const text = Math.abs(value) >= 1000 ? value.toFixed(0) : value.toPrecision(digits);
  return (text.includes("e+") ? String(Number(text)) : text).replace(/^-/, "−");
}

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

// One panel's failure leaves the others standing.
export async function fillFrom(id, signal, view) {
  fill(id, paragraph("muted", "Working…"));
  const children = await view().catch(errorParagraph);
  if (!signal.aborted) fill(id, children);
}

// What a form holds, without its blank fields. Numeric fields give numbers.
export function choicesOf(form) {
  const fields = [...form.elements].filter((field) => field.name && !field.disabled);
  const invalid = fields.find((field) => !field.validity.valid);
  if (invalid) throw new Error(`${invalid.labels[0].firstChild.data.trim()}: ${invalid.validationMessage}`);
  const read = (field) => [field.name, field.type === "number" ? field.valueAsNumber : field.value];
  return Object.fromEntries(fields.filter((field) => field.value !== "").map(read));
}

// Enter in a field has already changed it.
export function onChange(form, listener) {
  form.addEventListener("change", listener);
  form.addEventListener("submit", (event) => event.preventDefault());
}
