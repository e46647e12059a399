/** What the benchmark asks of every solver. */

import type { Page } from "@playwright/test";
import type { Problem } from "../../jsbridge/problem.js";
import type { Solution } from "../../jsbridge/types.js";
import type { Case, Instance } from "../cases.js";

export interface Trial extends Case, Instance {
  seconds: number;
  seed: number;
  workers: number;
}

export interface Answer {
  solution?: Solution;
  proved: boolean;
  /** When it reached each score or makespan, by its own account. */
  trace: [seconds: number, value: number][];
  /** When it stopped, by its own account. */
  seconds?: number;
  megabytes?: number;
}

export interface Contestant {
  name: string;
  /** Which of its models this is. */
  model: string;
  takes(benchmark: Case): boolean;
  solve(page: Page, trial: Trial): Promise<Answer>;
}

export const isSchedule = ({ kind }: Case): boolean => kind === "shop" || kind === "schedule";

/** A schedule by positions. */
export interface Layout {
  durations: number[];
  releases: number[];
  deadlines: number[];
  arcs: [number, number][];
  /** The side constraints: how long after one task's start another's may be. */
  spans: [first: number, last: number, most: number][];
  resources: { capacity: number; tasks: number[]; demands: number[]; breaks: number[][] }[];
}

export function layoutOf({ tasks = [], resources = [], constraints = [] }: Problem, horizon: number): Layout {
  const position = new Map(tasks.map(({ name }, i) => [name, i]));
  return {
    durations: tasks.map(({ duration = 0 }) => duration),
    releases: tasks.map(({ release = 0 }) => release),
    deadlines: tasks.map(({ deadline = horizon }) => Math.min(deadline, horizon)),
    arcs: tasks.flatMap(({ after = [] }, j) => after.map((name): [number, number] => [position.get(name) ?? 0, j])),
    spans: constraints.map((constraint) => {
      const [last = "", first = "", most] = String(constraint).split(/ - | <= /);
      return [position.get(first) ?? 0, position.get(last) ?? 0, Number(most)];
    }),
    resources: resources.map(({ name, capacity = 1, breaks = [] }) => {
      const users = [...tasks.keys()].filter((i) => tasks[i]?.uses?.[name] && tasks[i].duration);
      return { capacity, breaks, tasks: users, demands: users.map((i) => tasks[i]?.uses?.[name] ?? 0) };
    }),
  };
}

/** A time by which the tasks can surely end, even if each is k longer. */
export function ampleHorizon({ tasks = [], resources = [] }: Problem, k = 0): number {
  const lastBreak = Math.max(0, ...resources.flatMap(({ breaks = [] }) => breaks.flat()));
  return tasks.reduce((sum, { duration = 0, release = 0 }) => sum + duration + release + k, lastBreak);
}

/** Names the first values after the tasks, or the variables. */
export function named({ tasks, variables }: Problem, values: number[]): Solution {
  return Object.fromEntries((tasks ?? variables ?? []).map(({ name }, i) => [name, values[i] ?? 0]));
}

/** The generated problems of tables, whose variables are x0, x1, … with values from 0. */
export function tablesOf(problem: Problem): {
  count: number;
  size: number;
  tables: { x: number; y: number; forbidden: number[][] }[];
} {
  const { variables, constraints } = problem as unknown as {
    variables: { max: number }[];
    constraints: { scope: string[]; forbidden: number[][] }[];
  };
  const tables = constraints.map(({ scope: [x = "", y = ""], forbidden }) => ({
    x: Number(x.slice(1)),
    y: Number(y.slice(1)),
    forbidden,
  }));
  return { count: variables.length, size: (variables[0]?.max ?? 0) + 1, tables };
}
