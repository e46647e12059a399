/** The form in which the user says what has happened to a solution. */

import { html, type TemplateResult } from "lit";
import type { Change } from "../jsbridge/problem.js";
import type { Options, Outline } from "../jsbridge/types.js";
import { choice, names, number, readFields } from "./form.js";

/** Its fields: the parts of one change, and the options of the repair. */
export interface Mishap extends Pick<Options, "distance" | "now" | "pinned"> {
  type?: "overrun" | "delay" | "breakdown" | "forbid" | "add" | "json";
  task?: string;
  by?: number;
  resource?: string;
  from?: number;
  to?: number;
  variable?: string;
  text?: string;
  heuristic?: Options["heuristic"];
}

export function mishapFields({ tasks, resources, variables }: Outline, chosen: Mishap["type"]): TemplateResult {
  const unknowns = variables.filter((variable) => !variable.derived);
  const kinds = {
    ...(tasks.length > 0 && { overrun: "A task overruns", delay: "A task starts late" }),
    ...(resources.length > 0 && { breakdown: "A breakdown" }),
    ...(unknowns.length > 0 && { forbid: "A value is lost" }),
    add: "A new constraint",
    json: "Changes as JSON",
  };
  const type = chosen && chosen in kinds ? chosen : Object.keys(kinds)[0];
  const among = (items: { name: string }[]): Record<string, string> => Object.fromEntries(items.map(({ name }) => [name, name]));
  const text = (label: string, example: string): TemplateResult =>
    html`<label class="wide">${label}<input name="text" required placeholder=${example} /></label>`;
  const fields = (): TemplateResult[] => {
    if (type === "breakdown")
      return [choice("resource", "Resource", among(resources)), number("from", "From", "", 0), number("to", "Until", "", 1)];
    if (type === "forbid") return [choice("variable", "Variable", among(unknowns))];
    if (type === "add") return [text("Constraint", "x + 2 <= y")];
    if (type === "json") return [text("Changes", '[{"type": "remove", "name": "no pair"}]')];
    return [choice("task", "Task", among(tasks)), number("by", "By", "1", 0)];
  };
  return html`
    <h2>Something changed?</h2>
    <div class="fields">${choice("type", "What happened", kinds)}${fields()}<button class="main">Repair</button></div>
    <details>
      <summary>Options for the repair</summary>
      <div class="fields">
        ${choice("distance", "Keep small", { "": "How many move", manhattan: "How far they move" })}
        ${tasks.length > 0 ? number("now", "The time is now", "not started", 0) : ""}
        ${names("pinned", "Must not move", "names")}
        ${choice("heuristic", "Repair method", { "": "Automatic", ...Object.fromEntries(HEURISTICS.map((name) => [name, `EPDB, ${name}`])) })}
      </div>
    </details>
  `;
}

const HEURISTICS = ["pdeg", "deg", "dom", "conf", "dom/wdeg"];

/** Reads the form. The core judges the change, so an incomplete one is passed on as it is. */
export function readMishap(form: Element, values: Record<string, number | string>): { changes: Change[]; options: Options } {
  const { type, task, by = 1, resource, from, to, variable = "", text = "", ...options } = readFields<Mishap>(form);
  const changes = {
    overrun: () => [{ type, task, by }],
    delay: () => [{ type, task, by }],
    breakdown: () => [{ type, resource, from, to }],
    forbid: () => [{ type, variable, values: [values[variable]] }],
    add: () => [{ type, constraint: text }],
    json: (): unknown => JSON.parse(text),
  }[type ?? "add"]() as Change[];
  return { changes, options: options.heuristic ? { ...options, method: "epdb" } : options };
}
