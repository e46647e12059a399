/** One answer to a problem, with all that has been found out about it. */

import type { Forecast } from "../../jsbridge/forecast.js";
import type { KnockOn, Outline } from "../../jsbridge/pictures.js";
import type { Change, Problem } from "../../jsbridge/problem.js";
import type { Report, Result, Solution } from "../../jsbridge/types.js";
import { pick, promises, reading, type Settings } from "./settings.js";

/** From so many tasks on, drawing a plan takes long enough to need care. */
export const MANY_TASKS = 500;

/** Evaluate would use its time to look for repairs, which no view of a report shows. */
export const JUST_MEASURE = { timeLimit: 0.001 };

export type Role = "shortest" | "main" | "kept" | "saved";

/** A moment of a search: its seconds, what it had reached, and its bound. */
export type Sample = [seconds: number, value: number, bound: number | null];

/** Plans are never changed, only replaced, so that undo can keep the old ones. */
export interface Plan {
  role: Role;
  /** What it solves. After a repair, that is the changed problem. */
  problem: string | Problem;
  settings: Settings;
  outline: Outline;
  ending: "running" | "stopped" | "finished";
  result?: Result;
  trace: Sample[];
  report?: Report;
  /** The solution that it is a repair of. */
  before?: Solution;
  /** What the pending changes do to it, and the repair that found no way to mend that. */
  knockOn?: KnockOn;
  failure?: Result;
}

/** What is on show: one plan or two, and the changes that have not been repaired yet. */
export interface Scene {
  /** The text that was solved. */
  text: string;
  plans: Plan[];
  changes: Change[];
  /** Those that the plans have been repaired for. The text has none of them, so the next solve meets them again. */
  repaired?: Change[];
}

/** A plan as it is stored, without what the core can work out again. Without a problem, it is of its scene's text. */
export type Bare = Pick<Plan, "role" | "settings" | "ending" | "result" | "trace" | "before"> & Partial<Pick<Plan, "problem">>;

export type BareScene = Omit<Scene, "plans"> & { plans: Bare[] };

export function bare({ role, problem, settings, ending, result, trace, before }: Plan, text: string | undefined): Bare {
  return {
    role,
    problem: problem === text ? undefined : problem,
    settings,
    ending: ending === "running" ? "stopped" : ending,
    result,
    trace,
    before,
  };
}

/** A plan as its chart has it: pushed, while changes wait to be repaired. */
export function asSeen(plan: Plan): Plan {
  const { result, knockOn } = plan;
  if (!result || !knockOn) return plan;
  const { starts, tasks, finish, finishesAt, problem, outline } = knockOn;
  const { leeway, notes, stats, now } = result;
  const warnings = ["This plan was pushed by changes, and has not been repaired."];
  const pushed = { solution: starts, tasks, objective: finish, finishesAt, problem, scale: outline.scale };
  return {
    ...plan,
    problem,
    outline,
    report: undefined,
    result: { leeway, status: "unknown", method: "pushed", warnings, notes, stats, now, ...pushed },
  };
}

export function isSchedule({ outline }: { outline: Outline }): boolean {
  return outline.tasks.length > 0;
}

export function titleOf(plan: Plan): string {
  const noun = isSchedule(plan) ? "plan" : "solution";
  if (plan.role === "kept") return `Kept ${noun}`;
  if (plan.role === "shortest" && !isSchedule(plan)) return "Optimum";
  if (plan.role === "shortest" || (plan.settings.goal === "optimal" && isSchedule(plan))) return "Shortest plan";
  const adjective = {
    reliable: "Reliable",
    robust: "Robust",
    tradeoff: "Chosen",
    super: "Repairable",
    optimal: "Best",
    feasible: "One",
    count: "First",
    earliest: "Earliest",
  };
  if (plan.role === "saved") return plan.before ? "Repaired plan" : "Saved plan";
  return `${adjective[plan.settings.goal ?? "robust"]} ${noun}`;
}

/** The options under which a plan is read and scored. */
export function scoring({ problem, settings, result }: Plan): Settings {
  const { horizon, limit } = result ?? {};
  return {
    ...(typeof problem === "string" && reading(settings)),
    ...pick(
      settings,
      "k",
      "direction",
      "step",
      "brittle",
      "permutation",
      "scale",
      "seed",
      "overrun",
      "overrunChance",
      "moves",
      "pdeg",
    ),
    horizon,
    limit: limit === horizon ? undefined : limit,
  };
}

/** The options that say what may happen to a plan. */
export function assumptions(settings: Settings): Settings {
  return pick(settings, "spread", "distribution", "trials");
}

/** A report that follows a repair does not know how far the plan has come, so only the repair's own forecast is of use then. */
export function forecastOf({ result, report, before }: Plan): Forecast | undefined {
  return result?.forecast ?? (before ? undefined : report?.forecast);
}

/** The figure that a search improves, and its name. */
export function measureOf({ settings, before }: Plan): ["distance" | "objective" | "limit" | "score" | "drift", string] {
  if (before) return ["distance", "Distance"];
  if (promises(settings)) return ["drift", "Drift"];
  if (settings.goal === "optimal" || settings.aim === "objective") return ["objective", "Objective"];
  if (settings.aim === "limit") return ["limit", "Limit"];
  return ["score", settings.goal === "super" ? "Repairable" : "Score"];
}

export function withProgress(plan: Plan, result: Result): Plan {
  const [measure] = measureOf(plan);
  const value = measure === "drift" ? result.forecast?.drift : result[measure];
  const sample: Sample[] = value === undefined ? [] : [[result.stats.seconds, value, result.bound ?? null]];
  return { ...plan, result, trace: [...plan.trace, ...sample] };
}

/** A report on a schedule, with what it breaks as warnings. */
export function asResult({ leeway, tasks = [], violations, warnings = [], notes, finishesAt, overloads, scale }: Report): Result {
  const overloaded = new Set(overloads?.map(({ resource }) => `resource ${resource}`));
  const broken = violations.filter(({ name }) => !overloaded.has(name)).map(({ message }) => `${message}.`);
  return {
    ...{ leeway, tasks, notes, finishesAt, overloads, scale, warnings: [...broken, ...warnings] },
    status: violations.length > 0 ? "unknown" : "feasible",
    method: "saved",
    solution: Object.fromEntries(tasks.map(({ name, start }) => [name, start])),
    objective: tasks.reduce((last, { end }) => Math.max(last, end), 0),
    stats: { seconds: 0, nodes: 0, fails: 0, restarts: 0, solutions: 0 },
  };
}
