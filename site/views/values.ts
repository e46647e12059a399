import { html, type TemplateResult } from "lit";
import type { Result, Variable } from "../../jsbridge/types.js";
import { table } from "./findings.js";

const MOST_LISTED = 8;

/** The value and the neighbours of each variable. */
export function valueTable(variables: Variable[], result: Result): TemplateResult {
  return table(["Variable", "Value", "Neighbours", "Domain"], variables, (variable) => [
    variable.name,
    result.solution?.[variable.name],
    neighbours(variable, result),
    html`<span class="quiet">${domain(variable)}</span>`,
  ]);
}

function neighbours({ name }: Variable, { neighbours = {} }: Result): TemplateResult {
  if (!Object.hasOwn(neighbours, name)) return html`<span class="quiet">not scored</span>`;
  const count = neighbours[name] ?? 0;
  return html`${count} <span class="room" style="width: ${Math.min(count, 20) * 8}px"></span>`;
}

function domain({ derived, values, min, max }: Variable): string {
  if (derived) return "derived";
  if (!values) return `${min} to ${max}`;
  return values.slice(0, MOST_LISTED).join(", ") + (values.length > MOST_LISTED ? ", …" : "");
}
