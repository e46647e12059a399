/** CP-SAT on a sample-average model: one plan, and its actual starts in each of some scenarios. */

import type { Page } from "@playwright/test";
import type { Plan, Problem } from "../../jsbridge/leeway.js";
import type { Solution } from "../../jsbridge/types.js";
import type { Durations } from "../uncertain.js";
import { CpModel, not, solveModel } from "./cpmodel.js";
import { AS_LINEAR_PROGRAMME, hinted, shortest } from "./cpsat.js";
import { ampleHorizon, type Layout, layoutOf, named } from "./solver.js";

export interface Sampling {
  scenarios: Durations[];
  /** How many of them may end after the horizon. */
  late: number;
  /** Keeps the order of the first stage, which leaves a linear programme if none may be late. */
  keepsOrder: boolean;
}

/** The mean of each triangular duration, and 0.7 of its deviation. */
function padded(problem: Problem): number[] {
  return (problem as Plan).tasks.map(({ duration: likely = 0, optimistic: low = likely, pessimistic: high = likely }) => {
    const variance = (low * low + likely * likely + high * high - low * likely - low * high - likely * high) / 18;
    return Math.max(Math.round((low + likely + high) / 3 + 0.7 * Math.sqrt(variance)), likely);
  });
}

/** Replaces each resource by precedences: every unit of it passes from task to task as in the given plan. */
function chained(layout: Layout, starts: number[]): Layout {
  const arcs = new Map(layout.arcs.map((arc) => [String(arc), arc]));
  const end = (i: number): number => (i < 0 ? 0 : (starts[i] ?? 0) + (layout.durations[i] ?? 0));
  for (const { capacity, tasks, demands } of layout.resources) {
    const holders = Array<number>(capacity).fill(-1);
    for (const j of tasks.toSorted((a, b) => (starts[a] ?? 0) - (starts[b] ?? 0))) {
      const cost = (i: number): number => (arcs.has(String([i, j])) ? -1 : end(i));
      const free = [...holders.entries()].filter(([, i]) => end(i) <= (starts[j] ?? 0)).sort(([, a], [, b]) => cost(a) - cost(b));
      for (const [unit, i] of free.slice(0, demands[tasks.indexOf(j)])) {
        if (i >= 0) arcs.set(String([i, j]), [i, j]);
        holders[unit] = j;
      }
    }
  }
  return { ...layout, arcs: [...arcs.values()], resources: [] };
}

/** A literal for each pair of tasks on a resource, for the one being planned before the other. */
function orders(model: CpModel, { resources, durations }: Layout): [first: number, second: number, literal: number][] {
  const pairs = new Map<string, [number, number]>();
  for (const { tasks } of resources)
    for (const i of tasks) for (const j of tasks.filter((j) => j > i)) pairs.set(String([i, j]), [i, j]);
  return [...pairs.values()].flatMap(([i, j]) =>
    [
      [i, j],
      [j, i],
    ].map(([first = 0, second = 0]): [number, number, number] => {
      const literal = model.variable(0, 1);
      model.precede([[[1, first]], durations[first] ?? 0], second, literal);
      return [first, second, literal];
    }),
  );
}

/** Under free orders, two tasks that could not run together keep their planned order in every scenario. Others may pass each other. */
function sampleAverage(layout: Layout, samples: number[][], horizon: number, late: number): CpModel {
  const model = new CpModel();
  const { starts } = model.schedule({ ...layout, deadlines: layout.durations.map(() => horizon) }, 0, false);
  const machines = layout.resources.filter(({ capacity }) => capacity === 1);
  const ordered = orders(model, { ...layout, resources: machines });
  for (let at = 0; at < ordered.length; at += 2)
    model.add({ exactlyOne: { literals: [ordered[at]?.[2], ordered[at + 1]?.[2]] } });
  const [delays, misses] = [[] as number[], samples.map(() => model.variable(0, Math.min(late, 1)))];
  for (const [at, durations] of samples.entries()) {
    const resources = layout.resources.filter(({ capacity }) => capacity > 1);
    const { starts: actual, ends } = model.schedule({ ...layout, durations, resources }, 0, false);
    for (const [i, start] of actual.entries()) {
      const delay = model.variable(0, horizon);
      model.between(
        0,
        [
          [1, start],
          [-1, starts[i] ?? 0],
          [-1, delay],
        ],
        0,
      );
      model.between(0, [[1, start]], horizon - (durations[i] ?? 0), not(misses[at] ?? 0));
      delays.push(delay);
    }
    for (const [first, second, literal] of ordered) model.precede(ends[first], actual[second] ?? 0, literal);
  }
  model.atMost(
    misses.map((miss) => [1, miss]),
    late,
  );
  model.objective = { vars: delays, coeffs: delays.map(() => 1) };
  return model;
}

/** Finds a short plan for padded durations in half of the time, and starts the sample-average model from that. */
export async function cpSatOnSamples(
  page: Page,
  problem: Problem,
  horizon: number,
  seconds: number,
  { scenarios, late, keepsOrder }: Sampling,
): Promise<Solution | undefined> {
  const layout = layoutOf(problem, 3 * ampleHorizon(problem));
  const longer = { ...layout, durations: padded(problem) };
  const parameters = { numWorkers: 1, linearizationLevel: 0, cpModelProbingLevel: 0 };
  const first = await solveModel(page, shortest(longer, 0, 0), { ...parameters, maxTimeInSeconds: seconds / 2 });
  if (first.solution.length === 0) return undefined;
  const samples = scenarios.map((drawn) => (problem.tasks ?? []).map(({ name }) => Math.round(drawn[name] ?? 0)));
  const kept = keepsOrder ? { ...chained(longer, first.solution), durations: layout.durations } : layout;
  const model = hinted(sampleAverage(kept, samples, horizon, late), first.solution.slice(0, layout.durations.length));
  const { solution } = await solveModel(page, model, {
    ...parameters,
    ...(keepsOrder && AS_LINEAR_PROGRAMME),
    maxTimeInSeconds: seconds - first.wallTime,
  });
  return named(problem, solution.length > 0 ? solution : first.solution);
}
