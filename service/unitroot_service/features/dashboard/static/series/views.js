// The views of a file, and the treatment that they share. Only the one in sight computes.

import { pairs } from "../groups/pairs.js";
import { paper } from "../groups/paper.js";
import { together } from "../groups/together.js";
import { byId, option } from "../kit/dom.js";
import { forgetAwaitedExport } from "../kit/exports.js";
import { choicesOf, onChange } from "../kit/forms.js";
import { keepNames } from "../kit/messages.js";
import { time } from "../time/over_time.js";
import { readAddress, writeAddress } from "./address.js";
import { one } from "./one.js";
import { overview } from "./overview.js";

// Each view can `setUp`, `show` and `stop`. It may take the `offer` of a new file, tell which
// series are `chosen` and `choose` others, and say that it `needsSeveral`.
const VIEWS = { overview, one, together, pairs, time, paper };

const form = byId("treatment");
const upToDate = new Set();
const lastFocused = new Map();
let allSeries = [];
let current;

const tabOf = (name) => byId(`${name}-tab`);
const offered = () => Object.keys(VIEWS).filter((name) => allSeries.length > 1 || !VIEWS[name].needsSeveral);
const viewsOf = (label) => label.dataset.views.split(" ");

// What the views may ask of the page.
const page = {
  get allSeries() {
    return allSeries;
  },
  get shown() {
    return allSeries[form.elements.shown.value];
  },
  set shown(series) {
    if (series === this.shown) return;
    form.elements.shown.value = allSeries.indexOf(series);
    outdate(viewsOf(form.elements.shown.labels[0]));
  },
  // The options of the analysis. It throws if a field is invalid.
  treatment() {
    const { shown, level, ...choices } = choicesOf(form);
    return { ...choices, level: Number(level) };
  },
  // After a change to one of the view's own controls.
  refresh() {
    outdate([current]);
    go(current, false);
  },
  // Follows a link to another view, whose `controls` it may set.
  visit(name, series, controls = {}) {
    for (const [control, value] of Object.entries(controls)) byId(name).querySelector(`[name=${control}]`).value = value;
    VIEWS[name].choose(series);
    outdate([name]);
    go(name);
    byId(name).focus({ preventScroll: true });
    byId("views").scrollIntoView({ block: "nearest" });
  },
};

function outdate(names) {
  forgetAwaitedExport();
  for (const name of names) {
    upToDate.delete(name);
    VIEWS[name].stop();
  }
}

function choose(name, series) {
  const before = VIEWS[name].chosen?.();
  if (!before || (before.length === series.length && before.every((each, index) => each === series[index]))) return;
  VIEWS[name].choose(series);
  outdate([name]);
}

function open(name) {
  const hadFocus = byId(current)?.contains(document.activeElement);
  if (hadFocus) lastFocused.set(current, document.activeElement);
  current = name;
  for (const other of Object.keys(VIEWS)) {
    byId(other).hidden = other !== name;
    Object.assign(tabOf(other), { ariaSelected: other === name, tabIndex: other === name ? 0 : -1 });
  }
  for (const label of form.querySelectorAll("[data-views]")) label.hidden = !viewsOf(label).includes(name);
  if (!upToDate.has(name)) VIEWS[name].show();
  upToDate.add(name);
  if (!hadFocus) return;
  // Back returns the keyboard to the link that it followed.
  lastFocused.get(name)?.focus({ preventScroll: true });
  if (!byId(name).contains(document.activeElement)) byId(name).focus({ preventScroll: true });
}

function go(name, isNewEntry = true) {
  open(name);
  writeAddress(name, VIEWS[name].chosen?.().map(({ id }) => id) ?? [], isNewEntry);
}

// An address may be that of another file, whose series are gone.
function followAddress() {
  const { view, ids } = readAddress();
  if (!allSeries.length || !offered().includes(view)) return false;
  const byName = new Map(allSeries.map((series) => [series.id, series]));
  if (ids.length && ids.every((id) => byName.has(id))) choose(view, ids.map((id) => byName.get(id)));
  go(view, false);
  return true;
}

function moveAmongTabs(event) {
  const names = offered();
  const at = names.indexOf(current);
  const next = { ArrowRight: (at + 1) % names.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
  // Alt and an arrow is the browser's Back.
  if (next === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  go(names.at(next));
  tabOf(current).focus();
}

export function showFile(series) {
  const isFirst = !current;
  allSeries = series;
  keepNames(series.map(({ id }) => id));
  outdate(Object.keys(VIEWS));
  byId("results").hidden = !series.length;
  if (!series.length) return;
  // A period or a trend that suited one file would silently mislead on the next.
  for (const each of byId("results").querySelectorAll("form")) each.reset();
  form.elements.shown.replaceChildren();
  series.forEach(({ id }, index) => form.elements.shown.append(option(index, id)));
  for (const [name, view] of Object.entries(VIEWS)) {
    view.offer?.();
    tabOf(name).hidden = !offered().includes(name);
  }
  // After a reload, the address still says where the user was.
  if (!(isFirst && followAddress())) go(offered()[0], false);
}

export function showAgain() {
  if (!allSeries.length) return;
  outdate(Object.keys(VIEWS));
  open(current);
}

export function setUpViews() {
  for (const [name, view] of Object.entries(VIEWS)) {
    view.setUp(page);
    tabOf(name).addEventListener("click", () => go(name));
  }
  byId("views").addEventListener("keydown", moveAmongTabs);
  window.addEventListener("popstate", followAddress);
  onChange(form, ({ target }) => {
    outdate(target.name === "shown" ? viewsOf(target.labels[0]) : Object.keys(VIEWS));
    go(current, false);
  });
}
