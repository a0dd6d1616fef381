// Reading the page's controls, and calling them by their labels.

let isPressing = false;
const putOff = [];

export const labelOf = (field) => field.labels[0].firstChild.data.trim();

// The control for a field of the API, unless it belongs to another view.
export function controlFor(name, scope) {
  return [...scope.querySelectorAll("label > [name]")].find((field) => field.name === name && !field.closest("[role=tabpanel][hidden], label[hidden]"));
}

function complaint({ validity, min, max }) {
  if (validity.rangeUnderflow) return `must be at least ${min}`;
  if (validity.rangeOverflow) return `must be at most ${max}`;
  return validity.stepMismatch ? "must be a whole number" : "must be a number";
}

// What a form holds, without its blank fields. Numeric fields give numbers.
export function choicesOf(form) {
  const fields = [...form.elements].filter((field) => field.name && !field.disabled);
  const invalid = fields.find((field) => !field.validity.valid);
  if (invalid) throw new Error(`“${labelOf(invalid)}” ${complaint(invalid)}.`);
  const read = (field) => [field.name, field.type === "number" ? field.valueAsNumber : field.value];
  return Object.fromEntries(fields.filter((field) => field.value !== "").map(read));
}

// A typed field changes when a press elsewhere takes its focus. To redraw then would move what
// was pressed from under the pointer, so the listener waits for the click.
export function onChange(form, listener) {
  form.addEventListener("change", (event) => (isPressing ? putOff.push(() => listener(event)) : listener(event)));
  // Enter in a field has already changed it.
  form.addEventListener("submit", (event) => event.preventDefault());
}

function catchUp() {
  for (const listener of putOff.splice(0)) listener();
}

function notePress({ target }) {
  isPressing = Boolean(target.closest?.("button, a, summary, .check"));
  setTimeout(() => (isPressing = false));
}

document.addEventListener("mousedown", notePress, true);
document.addEventListener("click", catchUp, true);
// A press need not end in a click.
for (const end of ["mouseup", "dragend", "contextmenu"]) document.addEventListener(end, () => setTimeout(catchUp), true);
