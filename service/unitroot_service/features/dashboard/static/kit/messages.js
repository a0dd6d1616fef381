// The service's sentences on the page. They name fields of the API, and the page has controls.

import { events } from "./api.js";
import { byId, element, fill, named, paragraph } from "./dom.js";
import { controlFor, labelOf } from "./forms.js";

// Backticks mark a field, a value, both, or a series. Double quotes hold a user's own text.
const MARKED = /("[^"]*"|`[^`]*`)/;
const FIELD = /^(?:[\w[\]]+\.)*(\w+)(?:(?:=|: )(.+))?$/;
const WITHOUT_A_CONTROL = new Map([["series", "the series"], ["values", "the values"], ["dates", "the dates"]]);
const PLAINER = [
  [/ should be greater than or equal to /, " must be at least "],
  [/ should be less than or equal to /, " must be at most "],
  [/(?<= must be at (?:least|most) -?\d+)\.0\b/, ""],
];

let namesOfSeries = new Set();

// A series may be called "level", and must not turn into the control of that name.
export function keepNames(ids) {
  namesOfSeries = new Set(ids);
}

const choiceOf = (control, value) => [...(control?.options ?? [])].find((choice) => [choice.value, choice.dataset.alias].includes(value))?.text;

export function prose(text, scope = byId("series")) {
  let control;
  const reworded = (code) => {
    if (namesOfSeries.has(code)) return element("code", {}, named(code));
    const choice = choiceOf(control, code);
    if (choice) return `“${choice}”`;
    const [, name, value] = FIELD.exec(code) ?? [];
    const meant = controlFor(name, scope);
    if (!meant) return WITHOUT_A_CONTROL.get(code) ?? element("code", {}, code);
    control = meant;
    return value ? `“${labelOf(control)}: ${choiceOf(control, value) ?? value}”` : `“${labelOf(control)}”`;
  };
  return text.split(MARKED).map((part, index) => {
    if (index % 2) return part.startsWith("`") ? reworded(part.slice(1, -1)) : part;
    return PLAINER.reduce((words, [stiff, plain]) => words.replace(stiff, plain), part);
  });
}

function retryButton() {
  const onclick = ({ target }) => {
    // The button is about to go, and the keyboard needs a place to go on from.
    target.closest("[tabindex]:not(button)")?.focus({ preventScroll: true });
    events.dispatchEvent(new Event("retry"));
  };
  return element("button", { type: "button", onclick }, "Try again");
}

const errorContents = (error, scope) => [...prose(error.message, scope), ...(error.mayPass ? [" ", retryButton()] : [])];

export function showError(node, error) {
  node.replaceChildren(...(error ? errorContents(error, node.closest("section")) : []));
}

export const errorParagraph = (error) => element("p", { className: "error", role: "alert" }, errorContents(error));

export function warningList(warnings, scope) {
  return element("ul", { className: "warnings" }, warnings.map(({ message }) => element("li", {}, prose(message, scope))));
}

// One panel's failure leaves the others standing.
export async function fillFrom(id, signal, view) {
  fill(id, paragraph("muted", "Working…"));
  const children = await view().catch(errorParagraph);
  if (!signal.aborted) fill(id, children);
}
