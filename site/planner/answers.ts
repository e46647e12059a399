/** The calls to the solver behind each kind of answer. */

import type { Client } from "../../jsbridge/client.js";
import type { Outline } from "../../jsbridge/pictures.js";
import type { Moment, Plan } from "../../jsbridge/plan.js";
import type { ProblemConstraint } from "../../jsbridge/problem.js";
import type { Result, Solution } from "../../jsbridge/types.js";
import { asResult, assumptions, JUST_MEASURE, MANY_TASKS } from "../study/plan.js";
import { pick, reading, type Settings } from "../study/settings.js";
import { startOf, timeOf } from "./dates.js";
import type { Accepted, Answer, Planning } from "./planning.js";

/** As a share of the shortest finish: so much that it never binds. */
const ANY_FINISH = 1000;

export interface Question {
  client: Client;
  text: string;
  settings: Settings;
  plan: Plan;
  outline: Outline;
  planning: Planning;
  signal: AbortSignal;
  /** Shows an answer that may yet improve. */
  show(answer: Answer): void;
}

/** The plan with its pins as constraints. Without any it stays text, so that the reader's warnings stay too. */
function problemOf({ text, settings, plan, outline, planning }: Question): [string | Plan, Settings] {
  const steps = 60 * (outline.scale ?? 1) * (planning.scale ?? 1);
  const pins = planning.pins.flatMap(([task, start]) =>
    ([">=", "<="] as const).map((operator): ProblemConstraint => {
      const constant = Math.round(steps * timeOf(outline, start)) / steps;
      return { name: `${task} is pinned`, type: "linear", scope: [task], coefficients: [1], operator, constant };
    }),
  );
  if (pins.length === 0) return [text, reading(settings)];
  const isWhole = (scale: number): boolean =>
    planning.pins.every(([, start]) => Math.abs(((scale * timeOf(outline, start) + 0.5) % 1) - 0.5) < 1e-6);
  const scale = [1, 2, 4, 8, 16, 48, 480].map((parts) => parts * (outline.scale ?? 1)).find(isWhole) ?? steps;
  return [{ ...plan, scale, constraints: [...(plan.constraints ?? []), ...pins] }, {}];
}

/** A chart shows up to k of each buffer, so that is about two tasks long. */
function optionsOf({ settings, outline: { tasks }, planning, signal }: Question): Settings & { signal: AbortSignal } {
  const k = Math.min(Math.ceil((2 * tasks.reduce((sum, { duration }) => sum + duration, 0)) / tasks.length) || 1, 1000);
  const timeLimit = settings.effort ? undefined : tasks.length <= 50 ? 1.5 : 4;
  return {
    k,
    timeLimit,
    scale: planning.scale,
    now: planning.today,
    ...pick(settings, "timeLimit", "effort", "seed", "scale", "permutation"),
    signal,
  };
}

const promising = ({ settings }: Question): Settings => ({
  goal: "reliable",
  ...assumptions(settings),
  ...pick(settings, "confidence"),
});

export async function savedAnswer({ client, text, settings, signal }: Question): Promise<Answer> {
  const options = { ...reading(settings), signal };
  const [report, { differences }] = await Promise.all([
    client.evaluate(text, null, { ...options, ...assumptions(settings), ...JUST_MEASURE }),
    client.solve(text, { ...options, goal: "earliest", timeLimit: 1 }),
  ]);
  return { kind: "saved", result: { ...asResult(report), forecast: report.forecast, differences } };
}

async function tightPlan(question: Question): Promise<Answer["tight"]> {
  const [[problem, read], { client, settings }] = [problemOf(question), question];
  const { timeLimit, ...options } = optionsOf(question);
  const { solution, tasks } = await client.solve(problem, {
    ...read,
    ...options,
    goal: "optimal",
    timeLimit: timeLimit && timeLimit / 3,
  });
  if (!solution || !tasks) return undefined;
  const { forecast } = await client.evaluate(problem, solution, {
    ...read,
    ...options,
    k: 1,
    ...assumptions(settings),
    ...JUST_MEASURE,
  });
  return forecast && { tasks, forecast };
}

/** It ends at once if the steps are too coarse, and its result then names finer ones. */
export async function freshAnswer(question: Question): Promise<Answer> {
  const [[problem, read], { client, signal, outline, planning, settings }] = [problemOf(question), question];
  const [coarse, mayRefine] = [new AbortController(), planning.scale === undefined && settings.scale === undefined];
  let [tight, finer] = [undefined as Answer["tight"], undefined as Result | undefined];
  const onProgress = (result: Result): void => {
    if (result.finerScale && mayRefine) finer ??= result;
    if (finer) coarse.abort();
    else if (result.forecast) question.show({ kind: "fresh", result, tight });
  };
  const [result] = await Promise.all([
    client.solve(problem, {
      ...{ ...read, ...optionsOf(question), ...promising(question) },
      signal: AbortSignal.any([signal, coarse.signal]),
      onProgress: outline.tasks.length > MANY_TASKS && planning.answer ? undefined : onProgress,
    }),
    tightPlan(question).then((found) => {
      tight = found;
    }),
  ]);
  return { kind: "fresh", result: finer ?? result, tight };
}

/** The accepted plan, less what the plan no longer has. A task that should have started, and has not, is placed anew. */
function oldSolution({ plan, outline, planning: { today } }: Question, { tasks, solution }: Accepted): Solution {
  const started = new Set(plan.tasks.filter(({ actualStart }) => actualStart !== undefined).map(({ name }) => name));
  const known = new Set(outline.tasks.map(({ name }) => name));
  const now = today === undefined ? Number.NEGATIVE_INFINITY : timeOf(outline, today);
  const starts = tasks
    .map((row): [string, Moment] => [row.name, outline.clock ? startOf(row) : row.start])
    .filter(([name, start]) => known.has(name) && (started.has(name) || timeOf(outline, start) >= now));
  const choices = outline.variables.flatMap(({ name, derived, values, min, max }) => {
    const value = solution[name];
    const fits = values ? values.includes(value ?? "") : typeof value === "number" && value >= min && value <= max;
    return !derived && fits && value !== undefined ? [[name, value] as const] : [];
  });
  return Object.fromEntries([...starts, ...choices]);
}

/** It keeps the promised date if it can. Otherwise it ends no later than waiting would, and as a last resort whenever it must. */
export async function nearestAnswer(question: Question, accepted: Accepted): Promise<Answer> {
  const [[problem, read], { client, outline }, old] = [problemOf(question), question, oldSolution(question, accepted)];
  const options = { ...read, ...optionsOf(question) };
  const repair = (horizon: Moment | undefined): Promise<Result> =>
    client.repair(problem, old, [], {
      ...options,
      ...promising(question),
      distance: "balanced",
      ...(horizon !== undefined && { horizon, allowance: ANY_FINISH }),
    });
  const search = async (): Promise<Result> => {
    const promise = (outline.clock || typeof accepted.promise === "number" ? accepted.promise : undefined) ?? outline.horizon;
    const onTime = promise === undefined ? undefined : await repair(promise);
    if (onTime?.solution) return onTime;
    const { finish } = await client.disturb(problem, old, [], options);
    const waiting = await repair(Math.max(finish, onTime?.leastHorizon ?? 0));
    return waiting.solution ? waiting : repair(undefined);
  };
  const [result, tight] = await Promise.all([search(), tightPlan(question)]);
  return { kind: "nearest", result, tight };
}
