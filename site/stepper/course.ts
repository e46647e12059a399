/** What a stepper shows: one algorithm or two, and how far each has got. Links store it. */

import type { Algorithm, Pick } from "../../jsbridge/steps.js";
import type { Solution } from "../../jsbridge/types.js";
import { pick, reading, type Settings } from "../study/settings.js";

export interface Entrant {
  algorithm: string;
  variableOrder?: Settings["variableOrder"];
  valueOrder?: Settings["valueOrder"];
  at?: number;
  picks?: Pick[];
}

export interface Course {
  entrants: Entrant[];
  /** The assignment that epdb mends, as "x = 1, y = red". */
  old?: string;
}

/** The settings that bear on an algorithm, apart from its orders. */
export function optionsOf({ name, family }: Algorithm): (keyof Settings)[] {
  const own: Record<string, (keyof Settings)[]> = {
    bb: ["k", "direction"],
    lns: ["k", "direction", "seed"],
    "repair-mac": ["b"],
    epdb: ["heuristic"],
    "min-conflicts": ["seed"],
  };
  return [...(own[name] ?? []), ...(family === "planning" ? [] : (["horizon"] as const))];
}

export function hasOrders({ name, family }: Algorithm): boolean {
  return family === "search" && name !== "min-conflicts" && name !== "clause-learning";
}

export function settingsFor(algorithm: Algorithm, entrant: Entrant, settings: Settings): Settings {
  const { variableOrder, valueOrder } = entrant;
  return {
    ...reading(settings),
    ...pick(settings, ...optionsOf(algorithm)),
    ...(algorithm.family === "robustness" && pick(settings, "step", "brittle", "limit")),
    ...(hasOrders(algorithm) && { variableOrder, valueOrder, goal: settings.goal === "feasible" ? "feasible" : undefined }),
  };
}

export function readAssignment(text: string): Solution {
  const parts = text.split(/,(?![^[]*\])/).filter((part) => part.trim() !== "");
  return Object.fromEntries(
    parts.map((part) => {
      const [name = "", value = ""] = part.split("=").map((side) => side.trim());
      if (name === "" || value === "") throw new Error(`the old solution has "${part.trim()}"; write it as x = 1, y = 2`);
      return [name, Number.isNaN(Number(value)) ? value : Number(value)];
    }),
  );
}

/** Checks the outline of a course that came from a link. The core checks the rest. */
export function checkCourse(stored: unknown): Course {
  const { entrants, old } = (stored ?? {}) as Partial<Course>;
  const isSound = (entrant: Entrant): boolean => typeof entrant?.algorithm === "string" && Array.isArray(entrant.picks ?? []);
  if (
    !Array.isArray(entrants) ||
    ![1, 2].includes(entrants.length) ||
    !entrants.every(isSound) ||
    typeof (old ?? "") !== "string"
  ) {
    throw new Error("the link does not say which algorithm to step through");
  }
  return { entrants, old };
}

/** A course in the terms of the widget's attributes. */
export function courseAttributes({ entrants: [first, second], old }: Course): Record<string, unknown> {
  // Without the choices that were made by hand, the same number would be another step.
  const at = first?.picks?.length ? undefined : first?.at || undefined;
  return {
    algorithm: first?.algorithm,
    against: second?.algorithm,
    at,
    variableOrder: first?.variableOrder,
    valueOrder: first?.valueOrder,
    old,
  };
}

/** The course that a widget's attributes describe. */
export function courseOf(widget: Element, { variableOrder, valueOrder }: Settings): Course {
  const algorithms = ["algorithm", "against"].flatMap((name) => widget.getAttribute(name) ?? []);
  const at = Math.max(Math.floor(Number(widget.getAttribute("at"))) || 0, 0);
  return {
    entrants: algorithms.map((algorithm) => ({ algorithm, variableOrder, valueOrder, at })),
    old: widget.getAttribute("old") ?? undefined,
  };
}

/** Whether a text is PDDL, which only the planners read. With a part, whether it defines that. */
export function isPlanning(text: string, part = ""): boolean {
  return new RegExp(`^[ \\t]*\\(\\s*define\\s*\\(\\s*${part}`, "im").test(text);
}
