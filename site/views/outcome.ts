/** A result in words and figures. */

import { html, type TemplateResult } from "lit";
import type { Options, Result } from "../../jsbridge/types.js";

export type Ending = "running" | "stopped" | "finished";

export function headline(result: Result | undefined, options: Options, ending: Ending): string {
  if (ending === "running") return result?.solution ? "Improving…" : "Searching…";
  switch (result?.status) {
    case "optimal":
      if (result.changed) return `Repaired: ${moved(result.changed.length)}. No repair disturbs less.`;
      if (options.goal === "count") return `There ${result.count === 1 ? "is 1 solution" : `are ${result.count} solutions`}.`;
      return options.goal === "feasible" ? "Found a solution." : "Done: this is proved to be the best.";
    case "feasible":
      if (result.changed) return `Repaired: ${moved(result.changed.length)}.`;
      if (result.coverings !== undefined) return "This is the baseline's answer.";
      return ending === "stopped" ? "Stopped. This is the best so far." : "Time is up. This is the best that was found.";
    case "infeasible":
      return result.horizon === undefined ? "There is no solution." : `There is no solution that ends by ${result.horizon}.`;
    default:
      return ending === "stopped"
        ? "Stopped before a solution was found."
        : "No solution was found in this time, though one may exist. Allow more time, or a later horizon.";
  }
}

function moved(count: number): string {
  return count === 0 ? "nothing had to move" : `${count} moved`;
}

export function figures(result: Result, options: Options, isSchedule: boolean): TemplateResult {
  const boundsObjective = options.goal === "optimal" || options.aim === "objective" || options.aim === "limit";
  const isSuper = options.goal === "super";
  const bound = result.problem
    ? "No distance below"
    : boundsObjective
      ? "None better than"
      : isSuper
        ? "None above"
        : "No score above";
  const entries: [string, number | string | undefined][] = [
    ["Solutions", result.count],
    result.problem ? ["Distance", result.distance] : [isSuper ? "Repairable" : "Score", result.score],
    [bound, result.bound],
    ["Super solution", result.super === undefined ? undefined : result.super ? "yes" : "no"],
    ["Objective", result.objective],
    [isSchedule ? "Horizon" : "Limit", isSchedule ? result.horizon : result.limit],
    ["Method", result.solution && result.method],
    ["Seconds", result.stats.seconds.toFixed(2)],
  ];
  return html`
    <dl>${entries.filter(([, value]) => value !== undefined).map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>
    ${result.notes.map((note) => html`<p class="quiet">${note}</p>`)}
  `;
}
