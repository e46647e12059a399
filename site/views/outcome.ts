/** A result in words and figures. */

import { html, type TemplateResult } from "lit";
import type { Options, Result } from "../../jsbridge/types.js";

export type Ending = "running" | "stopped" | "finished";

export function headline(result: Result | undefined, options: Options, ending: Ending): string {
  if (ending === "running") return result?.solution ? "Improving…" : "Solving…";
  switch (result?.status) {
    case "optimal":
      if (options.goal === "count") return `There ${result.count === 1 ? "is 1 solution" : `are ${result.count} solutions`}.`;
      return options.goal === "feasible" ? "Found a solution." : "Done: this is proved to be the best.";
    case "feasible":
      return ending === "stopped" ? "Stopped. This is the best so far." : "Time is up. This is the best that was found.";
    case "infeasible":
      return result.horizon === undefined ? "There is no solution." : `There is no solution that ends by ${result.horizon}.`;
    default:
      return ending === "stopped"
        ? "Stopped before a solution was found."
        : "No solution was found in this time, though one may exist. Allow more time, or a later horizon.";
  }
}

export function figures(result: Result, options: Options, isSchedule: boolean): TemplateResult {
  const boundsObjective = options.goal === "optimal";
  const entries: [string, number | string | undefined][] = [
    ["Solutions", result.count],
    ["Score", result.score],
    ["No score above", boundsObjective ? undefined : result.bound],
    ["Objective", result.objective],
    ["No objective beyond", boundsObjective ? result.bound : undefined],
    [isSchedule ? "Horizon" : "Limit", isSchedule ? result.horizon : result.limit],
    ["Method", result.solution && result.method],
    ["Seconds", result.stats.seconds.toFixed(2)],
  ];
  return html`
    <dl>${entries.filter(([, value]) => value !== undefined).map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>
    ${result.notes.map((note) => html`<p class="quiet">${note}</p>`)}
  `;
}
