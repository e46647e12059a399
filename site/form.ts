/** The fields for the options of a search. They only collect text; the core judges it. */

import { html, nothing, type TemplateResult } from "lit";
import type { Options, Outline } from "../jsbridge/types.js";

export function optionFields(outline: Outline | undefined): TemplateResult {
  const isSchedule = outline === undefined || outline.tasks.length > 0;
  const hasLimit = !isSchedule && outline.objective !== undefined;
  return html`
    <div class="pair">
      ${number("k", isSchedule ? "Slack per task (k)" : "Steps each way (k)", "1", 1)}
      ${number("timeLimit", "Seconds", "5", 0.1, "any")}
      <div ?hidden=${!isSchedule}>${number("horizon", "Horizon", String(outline?.horizon ?? "automatic"), 0)}</div>
      ${hasLimit ? number("limit", "Limit on objective", "automatic") : nothing}
    </div>
    <details>
      <summary>More options</summary>
      ${choice("goal", "Goal", { "": "Most room to move", optimal: "Best objective", feasible: "Any solution", count: "Count solutions" })}
      ${choice("direction", "Room to move", { "": "As suits the problem", up: "Up, or later", down: "Down, or earlier", both: "Both ways" })}
      ${choice("step", "One step is", { "": "The next integer", rank: "The next value of the domain" })}
      ${number("seed", "Seed", "0")}
    </details>
  `;
}

function number(name: keyof Options, label: string, placeholder: string, min?: number, step = "1"): TemplateResult {
  return html`<label>${label}<input name=${name} type="number" min=${min ?? nothing} step=${step} placeholder=${placeholder} /></label>`;
}

function choice(name: keyof Options, label: string, choices: Record<string, string>): TemplateResult {
  const options = Object.entries(choices).map(([value, text]) => html`<option value=${value}>${text}</option>`);
  return html`<label>${label}<select name=${name}>${options}</select></label>`;
}

/** The options that are filled in and in sight. */
export function readOptions(form: HTMLFormElement): Options {
  const fields = [...form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]")];
  const given = fields.filter((field) => field.value !== "" && !field.closest("[hidden]"));
  return Object.fromEntries(given.map((field) => [field.name, field.type === "number" ? Number(field.value) : field.value]));
}

export function fillIn(form: HTMLFormElement, values: Partial<Record<keyof Options, number | undefined>>): void {
  for (const [name, value] of Object.entries(values)) {
    const field = form.elements.namedItem(name);
    if (field instanceof HTMLInputElement) field.value = String(value ?? "");
  }
}
