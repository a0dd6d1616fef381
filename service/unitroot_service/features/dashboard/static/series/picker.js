// Choosing some of a file's series.

import { byId, element, named, paragraph } from "../kit/dom.js";

export class Picker {
  #series = [];
  #list;

  // `id` is that of an empty fieldset, which fires `change` at each choice.
  constructor(id, legend) {
    const every = (label, isChosen) => {
      const onclick = () => {
        this.choose(isChosen ? this.#series : []);
        byId(id).dispatchEvent(new Event("change"));
      };
      return element("button", { type: "button", onclick }, label);
    };
    this.#list = element("div", { className: "members" });
    byId(id).append(element("legend", {}, legend), this.#list, paragraph("buttons exports", every("Choose all", true), every("Choose none", false)));
  }

  offer(series, chosen) {
    this.#series = series;
    this.#list.replaceChildren();
    for (const { id } of series) this.#list.append(element("label", { className: "check" }, element("input", { type: "checkbox" }), named(id)));
    this.choose(chosen);
  }

  choose(series) {
    const wanted = new Set(series);
    this.#list.querySelectorAll("input").forEach((box, index) => (box.checked = wanted.has(this.#series[index])));
  }

  get chosen() {
    const boxes = this.#list.querySelectorAll("input");
    return this.#series.filter((_, index) => boxes[index].checked);
  }
}
