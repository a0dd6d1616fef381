// The three views of a file, and the treatment that they share. Only the one in sight computes.

import { byId, choicesOf, onChange, option } from "../kit/dom.js";
import { setUpOne, showOne, stopOne } from "./one.js";
import { resetOverview, setUpOverview, showOverview, stopOverview } from "./overview.js";
import { offerMembers, setUpTogether, showTogether, stopTogether } from "./together.js";

const form = byId("treatment");
const VIEWS = {
  overview: { show: () => showOverview(allSeries, treatment), stop: stopOverview },
  one: { show: () => showOne(allSeries[form.elements.column.value], treatment), stop: stopOne },
  together: { show: () => showTogether(allSeries, treatment), stop: stopTogether },
};
const NAMES = Object.keys(VIEWS);

const upToDate = new Set();
let allSeries = [];
let current;

// The options of the analysis. It throws if a field is invalid.
function treatment() {
  const { column, level, ...choices } = choicesOf(form);
  return { missing: "drop", ...choices, level: Number(level) };
}

function open(name) {
  current = name;
  for (const other of NAMES) {
    byId(other).hidden = other !== name;
    Object.assign(byId(`${other}-tab`), { ariaSelected: other === name, tabIndex: other === name ? 0 : -1 });
  }
  for (const label of form.querySelectorAll("[data-views]")) label.hidden = !label.dataset.views.split(" ").includes(name);
  if (!upToDate.has(name)) VIEWS[name].show();
  upToDate.add(name);
}

function outdate(names) {
  for (const name of names) {
    upToDate.delete(name);
    VIEWS[name].stop();
  }
}

function openSeries(index) {
  form.elements.column.value = index;
  outdate(["one"]);
  open("one");
  byId("series-name").focus({ preventScroll: true });
  byId("views").scrollIntoView({ block: "nearest" });
}

function moveAmongTabs(event) {
  const at = NAMES.indexOf(current);
  const next = { ArrowRight: (at + 1) % NAMES.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  open(NAMES.at(next));
  byId(`${current}-tab`).focus();
}

export function showFile(series) {
  allSeries = series;
  outdate(NAMES);
  byId("results").hidden = !series.length;
  if (!series.length) return;
  // A period or a trend that suited one file would silently mislead on the next.
  for (const each of byId("results").querySelectorAll("form")) each.reset();
  form.elements.column.replaceChildren();
  series.forEach(({ id }, index) => form.elements.column.append(option(index, id)));
  resetOverview();
  offerMembers(series);
  byId("views").hidden = series.length === 1;
  open(series.length === 1 ? "one" : "overview");
}

export function setUpViews() {
  setUpOverview(openSeries);
  setUpOne();
  setUpTogether(VIEWS.together.show);
  for (const name of NAMES) byId(`${name}-tab`).addEventListener("click", () => open(name));
  byId("views").addEventListener("keydown", moveAmongTabs);
  onChange(form, ({ target }) => {
    outdate(target.name === "column" ? ["one"] : NAMES);
    open(current);
  });
}
