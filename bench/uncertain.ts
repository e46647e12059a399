/** The cases with uncertain durations, and the independent referee that carries their plans out. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Problem } from "../jsbridge/problem.js";
import type { Solution } from "../jsbridge/types.js";
import { fromText } from "./cases.js";
import { folder, only, quick, shared } from "./settings.js";

export type Durations = Record<string, number>;

export interface Outcome {
  drift: number;
  onTime: number;
  p80: number;
}

export interface Executor {
  withEstimates(problem: Problem, kind: string, seed: number): Problem;
  scenarios(problem: Problem, count: number, seed: number): Durations[];
  isPlan(problem: Problem, solution: Solution): boolean;
  forecast(problem: Problem, solution: Solution, horizon: number, trials: Durations[]): Outcome;
  stretched(problem: Problem, solution: Solution, horizon: number, confidence: number, trials: Durations[]): Solution;
}

export interface UncertainCase {
  name: string;
  problem: Problem;
  /** Without one, it is 2% past the shortest plan's own p80. */
  horizon?: number;
}

const HORIZONS: [file: string, even: number, mixed: number][] = [
  ["jobshop/ft10.txt", 1076, 1140],
  ["jobshop/ta01.txt", 1430, 1565],
  ["project/j301_1.sm", 396, 442],
  ["project/j60_5_1.rcp", 706, 690],
  ["project/j120_2_1.rcp", 796, 835],
];

export async function loadExecutor(): Promise<Executor | undefined> {
  const path = join(shared, "tools", "execute.mjs");
  return existsSync(path) ? import(pathToFileURL(path).href) : undefined;
}

/** Durations of at most 20 leave no room for a buffer, so they are taken eight times. */
function inFineSteps(problem: Problem): Problem {
  const { tasks = [] } = problem;
  if (tasks.some(({ duration = 0 }) => duration > 20)) return problem;
  return { ...problem, tasks: tasks.map((task) => ({ ...task, duration: 8 * (task.duration ?? 0) })) };
}

export function uncertainCases(executor: Executor): UncertainCase[] {
  const files = folder
    ? readdirSync(folder).map((file) => ({ path: join(folder ?? "", file), horizons: [] }))
    : HORIZONS.slice(0, quick ? 1 : undefined).map(([file, ...horizons]) => ({ path: join(shared, "corpus", file), horizons }));
  return files
    .flatMap(({ path, horizons }) => {
      const problem = inFineSteps(fromText(readFileSync(path, "utf8")).problem);
      return ["even", "mixed"].map((kind, at) => ({
        name: `${path.replace(/.*\/|\.\w+$/g, "")}, ${kind}`,
        problem: executor.withEstimates(problem, kind, 1),
        horizon: horizons[at],
      }));
    })
    .filter(({ name }) => only.test(name));
}
