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
