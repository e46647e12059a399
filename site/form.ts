/** The fields for the options of a search. They only collect text; the core judges it. */

import { html, nothing, type TemplateResult } from "lit";
import type { Options, Outline } from "../jsbridge/types.js";

/** The fields that suit the problem, and the goal and method chosen so far. */
export function optionFields(outline: Outline | undefined, { goal = "robust", method }: Options): TemplateResult {
  const isSchedule = outline === undefined || outline.tasks.length > 0;
  const hasLimit = !isSchedule && outline.objective !== undefined;
  const only = (shown: boolean, ...fields: TemplateResult[]): TemplateResult =>
    html`<div class="group" ?hidden=${!shown}>${fields}</div>`;
  return html`
    ${choice("goal", "Goal", GOALS)}
    <div class="pair">
      ${only(goal !== "super", number("k", isSchedule ? "Slack per task (k)" : "Steps each way (k)", "1", 1))}
      ${only(goal === "super", number("b", "Others moved", "0", 0), number("delay", "Least delay", "any change", 1))}
      ${number("timeLimit", "Seconds", "5", 0.1, "any")}
      ${only(isSchedule, number("horizon", "Horizon", String(outline?.horizon ?? "automatic"), 0))}
      ${only(hasLimit, number("limit", "Limit on objective", "automatic"))}
    </div>
    <details>
      <summary>More options</summary>
      ${only(
        goal === "robust",
        choice("method", "Method", {
          "": "Automatic",
          bb: "Neighbour branch and bound",
          lns: "LNS for robust solutions",
          coverings: "Coverings baseline",
        }),
        only(
          method === "bb",
          choice("restart", "After a solution", { "": "Search to completion", scratch: "Restart from scratch" }),
          choice("valueOrder", "First value", {
            "": "As suits the problem",
            lexicographic: "The least",
            neighbours: "The roomiest",
          }),
          choice("consistency", "Consistency", { "": "Arc", bounds: "Bounds" }),
        ),
        only(
          method === "lns",
          choice("variant", "Variant", {
            "": "LNSR-2",
            "lnsr-1": "LNSR-1",
            "bb-1": "B&B-1",
            "bb-2": "B&B-2",
            "bb-2-prime": "B&B-2′",
          }),
        ),
      )}
      ${only(
        goal === "super",
        choice("method", "Method for plan B", { "": "Automatic", "repair-mac": "Repair-MAC" }),
        choice("aim", "Aim", AIMS),
        number("a", "Breaks at once (a)", "1", 1),
        number("c", "Greatest total shift (c)", "any", 1),
        html`<label class="tick"><input name="repairLater" type="checkbox" />Only move later things, and only later</label>`,
        names("repairSet", "May move"),
        names("repairOrder", "May move only if later in"),
      )}
      ${names("brittle", "Can slip or break")}
      ${choice("direction", "Room to move", { "": "As suits the problem", up: "Up, or later", down: "Down, or earlier", both: "Both ways" })}
      ${choice("step", "One step is", { "": "The next integer", rank: "The next value of the domain" })}
      ${number("seed", "Seed", "0")}
    </details>
  `;
}

const GOALS = {
  "": "Most room to move",
  super: "A plan B for every break",
  tradeoff: "What room costs",
  optimal: "Best objective",
  feasible: "Any solution",
  count: "Count solutions",
};

const AIMS = {
  "": "Most breaks repaired",
  "largest-repair": "Least largest repair",
  "mean-repair": "Least mean repair",
  objective: "Best objective",
  limit: "Tightest limit",
};

export function names(name: string, label: string, placeholder = "names, with commas"): TemplateResult {
  return html`<label>${label}<input name=${name} data-list placeholder=${placeholder} /></label>`;
}

export function number(name: string, label: string, placeholder: string, min?: number, step = "1"): TemplateResult {
  return html`<label>${label}<input name=${name} type="number" min=${min ?? nothing} step=${step} placeholder=${placeholder} /></label>`;
}

export function choice(name: string, label: string, choices: Record<string, string>): TemplateResult {
  const options = Object.entries(choices).map(([value, text]) => html`<option value=${value}>${text}</option>`);
  return html`<label>${label}<select name=${name}>${options}</select></label>`;
}

/** The fields that are filled in and in sight. */
export function readFields<T = Options>(form: Element): T {
  const fields = [...form.querySelectorAll<HTMLInputElement>("[name]")];
  const given = fields.filter(
    (field) => (field.type === "checkbox" ? field.checked : field.value !== "") && !field.closest("[hidden]"),
  );
  return Object.fromEntries(given.map((field) => [field.name, valueIn(field)])) as T;
}

function valueIn(field: HTMLInputElement): unknown {
  if ("list" in field.dataset) return field.value.split(/,(?![^[]*\])/).map((name) => name.trim());
  if (field.type === "checkbox") return true;
  return field.type === "number" ? Number(field.value) : field.value;
}

export function fillIn(form: HTMLFormElement, values: Partial<Record<keyof Options, number | undefined>>): void {
  for (const [name, value] of Object.entries(values)) {
    const field = form.elements.namedItem(name);
    if (field instanceof HTMLInputElement) field.value = String(value ?? "");
  }
}
