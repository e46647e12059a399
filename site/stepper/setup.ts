/** The fields that say which algorithms run, and how. */

import { html, nothing, type TemplateResult } from "lit";
import { FIELDS, VALUE_ORDERS, VARIABLE_ORDERS } from "../study/settings.js";
import type { Study } from "../study/study.js";
import { settingField } from "../views/fields.js";
import { select, valueOfEvent } from "../views/parts.js";
import { own } from "../words.js";
import { type Entrant, hasOrders, optionsOf } from "./course.js";
import type { Walk } from "./walk.js";

const FAMILIES = {
  consistency: "Consistency",
  search: "Search",
  robustness: "Robustness and repair",
  scheduling: "Scheduling",
  planning: "Planning",
};

/** Those of one lane. Its orders are among the settings, and are otherwise named if they are not the written ones. */
export function entrantFields(walk: Walk, at: number, isTuning: boolean): TemplateResult {
  const { entrants } = walk.course;
  const entrant = entrants[at] as Entrant;
  const algorithm = walk.algorithmOf(entrant);
  const set = (name: keyof Entrant) => (value: string) =>
    walk.restart(entrants.with(at, { ...entrant, [name]: value || undefined }));
  const group = ([id, label]: [string, string]): TemplateResult => html`<optgroup label=${label}>
    ${walk.algorithms.filter(({ family }) => family === id).map(({ name, title }) => html`<option value=${name} .selected=${name === entrant.algorithm}>${title}</option>`)}
  </optgroup>`;
  const orders = [own(VARIABLE_ORDERS, entrant.variableOrder ?? "?"), own(VALUE_ORDERS, entrant.valueOrder ?? "?")];
  return html`<select aria-label=${at === 0 ? "Algorithm" : "Against"} @change=${(event: Event) => set("algorithm")(valueOfEvent(event))}>${Object.entries(FAMILIES).map(group)}</select>
    ${isTuning || !algorithm || !hasOrders(algorithm) ? nothing : orders.map((order) => order && html`<span class="quiet">${order}</span>`)}
    ${
      isTuning && algorithm && hasOrders(algorithm)
        ? [
            select("Next variable", Object.entries(VARIABLE_ORDERS), entrant.variableOrder ?? "", set("variableOrder")),
            select("Next value", Object.entries(VALUE_ORDERS), entrant.valueOrder ?? "", set("valueOrder")),
          ]
        : nothing
    }`;
}

/** Those that both lanes share. */
export function sharedFields(walk: Walk, study: Study): TemplateResult {
  const algorithms = walk.lanes.flatMap(({ entrant }) => walk.algorithmOf(entrant) ?? []);
  const names = algorithms.flatMap(optionsOf);
  const setGoal = (goal: string): void => study.edit(study.text, { ...study.settings, goal: goal ? "feasible" : "count" });
  const setOld = (event: Event): void => {
    walk.old = valueOfEvent(event);
    walk.restart();
  };
  const goals: [string, string][] = [
    ["", "Every solution"],
    ["feasible", "The first solution"],
  ];
  return html`<div class="fields">
    ${algorithms.some(hasOrders) ? select("Look for", goals, study.settings.goal === "feasible" ? "feasible" : "", setGoal) : nothing}
    ${FIELDS.filter(({ name }) => names.includes(name)).map((field) => settingField(study, field))}
    ${
      algorithms.some(({ name }) => name === "epdb")
        ? html`<label class="wide"><span>Old solution</span><input placeholder="x = 1, y = 2" .value=${walk.old ?? ""} @change=${setOld} /></label>`
        : nothing
    }
  </div>`;
}
