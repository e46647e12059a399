/** The form for a study's settings. It only collects text; the core judges it. */

import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { FIELDS, type Field, fromText, goalOf, promises, type Settings, toText } from "../study/settings.js";
import type { Study } from "../study/study.js";
import { select, valueOfEvent } from "./parts.js";

export function settingFields(study: Study, group: Field["group"]): TemplateResult {
  const shown = FIELDS.filter((field) => field.group === group && (field.applies?.(study.settings, study.outline) ?? true));
  return html`<div class="fields">${repeat(
    shown,
    (field) => field.label,
    (field) => settingField(study, field),
  )}</div>`;
}

export function settingField(study: Study, field: Field): TemplateResult {
  const { name, label, kind } = field;
  const value = study.settings[name];
  // An order serves one method, so it goes when that changes.
  const outdated = name === "method" && { valueOrder: undefined };
  const set = (text: string): void => study.edit(study.text, { ...study.settings, ...outdated, [name]: fromText(field, text) });
  if (kind === "flag") {
    const tick = (event: Event): void => set(String((event.target as HTMLInputElement).checked));
    return html`<label class="tick"><input type="checkbox" .checked=${value === true} @change=${tick} /><span>${label}</span></label>`;
  }
  if (typeof kind === "object" && name === "goal") return goalField(study, label, kind);
  if (typeof kind === "object") return select(label, Object.entries(kind), String(value ?? ""), set);
  const { outline } = study;
  const isDate = kind === "moment" && outline?.clock !== undefined;
  const hint = isDate ? `a date, as ${outline.clock?.origin}` : (name === "horizon" && outline?.horizon) || field.hint;
  return html`<label><span>${label}</span><input
    inputmode=${kind === "number" || (kind === "moment" && !isDate) ? "decimal" : "text"}
    placeholder=${hint ?? ""}
    .value=${toText(value)}
    @change=${(event: Event) => set(valueOfEvent(event))}
  /></label>`;
}

function goalField(study: Study, label: string, goals: Record<string, string>): TemplateResult {
  const { settings, outline } = study;
  const goal = goalOf(settings, outline);
  const shown = goal === "tradeoff" && promises(settings) ? "dates" : goal;
  const suits = (choice: string): boolean =>
    outline?.tasks.length !== 0 || choice === shown || (choice !== "reliable" && choice !== "dates");
  const choose = (choice: string): void => {
    const chosen: Settings =
      choice === "dates"
        ? { goal: "tradeoff", confidence: settings.confidence ?? 0.8 }
        : { goal: choice as Settings["goal"], ...(choice === "tradeoff" && { confidence: undefined }) };
    study.edit(study.text, { ...settings, method: undefined, ...chosen }); // a method serves one goal
  };
  return select(
    label,
    Object.entries(goals).filter(([choice]) => suits(choice)),
    shown,
    choose,
  );
}
