/** What a planner has decided about a plan beside its text, and the answer that is on show. All of it is stored and shared. */

import type { Forecast } from "../../jsbridge/forecast.js";
import type { Moment } from "../../jsbridge/plan.js";
import type { Result, Row, Solution } from "../../jsbridge/types.js";
import type { Settings } from "../study/settings.js";

export interface Answer {
  /** The file's own dates, a plan made from nothing, or the one nearest to the accepted plan. */
  kind: "saved" | "fresh" | "nearest";
  result: Result;
  /** The shortest plan, without buffers. Its forecast shows what a date costs, and what is behind the delays. */
  tight?: { tasks: Row[]; forecast: Forecast };
}

/** The plan that people have been told. */
export interface Accepted {
  tasks: Row[];
  solution: Solution;
  promise?: Moment;
}

export interface Planning {
  version: 1;
  /** A sheet's columns are confirmed first, and a file's own dates are checked before anything is planned. */
  step: "columns" | "saved" | "planning";
  /** The file that the text was, before the table made JSON of it. An export in its format goes into it. */
  source?: { text: string; settings: Settings; warnings: string[] };
  today?: Moment;
  /** The starts that are fixed, by task. */
  pins: [task: string, start: Moment][];
  /** The steps in a unit of time, where whole units hold no buffer. */
  scale?: number;
  accepted?: Accepted;
  /** Plans from nothing, though there is an accepted plan. */
  afresh?: boolean;
  answer?: Answer;
  /** Whether the answer is of the plan as it is now. */
  isCurrent?: boolean;
}

export function newPlanning(step: Planning["step"]): Planning {
  return { version: 1, step, pins: [] };
}

export function checkPlanning(stored: Planning, subject: string): Planning {
  const { version, pins, answer, accepted, source } = stored;
  if (version !== 1)
    throw new Error(`the planning in ${subject} is of version ${JSON.stringify(version)}, and this Leeway reads version 1`);
  const isWhole =
    Array.isArray(pins) &&
    (!answer || Array.isArray(answer.result?.notes)) &&
    (!accepted || (Array.isArray(accepted.tasks) && typeof accepted.solution === "object")) &&
    (!source || typeof source.text === "string");
  if (!isWhole) throw new Error(`the planning in ${subject} is damaged`);
  return stored;
}
