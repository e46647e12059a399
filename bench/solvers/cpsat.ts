/** CP-SAT's models. Its linear relaxation is off for schedules, as with it the search finds nothing in time. */

import type { Page } from "@playwright/test";
import { CpModel, not, type Solved, solveModel } from "./cpmodel.js";
import {
  type Answer,
  ampleHorizon,
  type Contestant,
  isSchedule,
  type Layout,
  layoutOf,
  named,
  type Trial,
  tablesOf,
} from "./solver.js";

export const AS_LINEAR_PROGRAMME = { linearizationLevel: 2, addLpConstraintsLazily: false, rootLpIterations: 100_000 };

function run(page: Page, model: CpModel, { seconds, seed, workers }: Trial, more: object = {}): Promise<Solved> {
  return solveModel(page, model, {
    maxTimeInSeconds: seconds,
    randomSeed: seed,
    numWorkers: workers,
    linearizationLevel: 0,
    ...more,
  });
}

function answer({ problem }: Trial, { solution, status, trace, wallTime }: Solved, exact = true): Answer {
  return {
    solution: solution.length > 0 ? named(problem, solution) : undefined,
    proved: exact && status === "OPTIMAL",
    trace,
    seconds: wallTime,
  };
}

export function shortest(layout: Layout, longer: number, enough: number): CpModel {
  const model = new CpModel();
  const { ends } = model.schedule(layout, longer, false);
  const makespan = model.variable(enough, Math.max(...layout.deadlines));
  for (const end of ends) model.precede(end, makespan);
  model.objective = { vars: [makespan], coeffs: [1] };
  return model;
}

function stretching(layout: Layout, k: number): CpModel {
  const model = new CpModel();
  model.maximise(model.schedule(layout, k, true).pads);
  return model;
}

/** A layout of machines alone, with each in the order of some starts. */
function inOrder(layout: Layout, starts: number[]): Layout {
  const ordered = structuredClone(layout);
  for (const { tasks, breaks } of layout.resources) {
    const queue = tasks.toSorted((i, j) => (starts[i] ?? 0) - (starts[j] ?? 0));
    ordered.arcs.push(...queue.slice(1).map((j, at): [number, number] => [queue[at] ?? 0, j]));
    for (const [i, [from = 0, to = 0]] of tasks.flatMap((i) => breaks.map((pause) => [i, pause] as const))) {
      if ((starts[i] ?? 0) < from) ordered.deadlines[i] = Math.min(ordered.deadlines[i] ?? 0, from);
      else ordered.releases[i] = Math.max(ordered.releases[i] ?? 0, to);
    }
  }
  return { ...ordered, resources: [] };
}

const hasOnlyMachines = ({ resources }: Layout): boolean => resources.every(({ capacity }) => capacity === 1);

export function hinted(model: CpModel, values: number[]): CpModel {
  model.solutionHint = { vars: [...values.keys()], values };
  return model;
}

/** Two runs as one, with the better solution. */
function followedBy(earlier: Solved, later: Solved): Solved {
  const reached = earlier.trace.at(-1)?.[1] ?? -1;
  const gains = later.trace.filter(([, score]) => score > reached);
  return {
    ...(gains.length > 0 ? later : earlier),
    wallTime: earlier.wallTime + later.wallTime,
    trace: [...earlier.trace, ...gains.map(([time, score]): [number, number] => [earlier.wallTime + time, score])],
  };
}

/** Finds an order for tasks that are so much longer, then the best slack for that order, and improves on that while time is left. */
async function inStages(page: Page, trial: Trial, longer: number, parameters: object): Promise<Answer> {
  const { problem, k = 0, horizon = 0, seconds } = trial;
  const layout = layoutOf(problem, horizon);
  const onMachines = hasOnlyMachines(layout);
  const first = await run(
    page,
    shortest(layoutOf(problem, ampleHorizon(problem, k)), longer, longer === k ? horizon : 0),
    { ...trial, seconds: (onMachines ? 0.9 : 0.4) * seconds },
    parameters,
  );
  if (first.solution.length === 0) return answer(trial, first, false);
  let best: Solved = { ...first, solution: [], trace: [] };
  if (onMachines)
    best = followedBy(best, await run(page, stretching(inOrder(layout, first.solution), k), trial, AS_LINEAR_PROGRAMME));
  // Without orders to keep, the long schedule is squeezed into the horizon as a hint.
  const hint = onMachines
    ? best.solution
    : layout.durations.map((_, i) => Math.floor(((first.solution[i] ?? 0) * horizon) / first.objectiveValue));
  const left = seconds - best.wallTime;
  if (left > 0) best = followedBy(best, await run(page, hinted(stretching(layout, k), hint), { ...trial, seconds: left }));
  // A linear programme that is cut short is worth little, so it may run late, and counts as on time.
  return answer(trial, { ...best, trace: best.trace.map(([time, score]) => [Math.min(time, seconds), score]) }, false);
}

/** A Boolean for each value that is taken, and one for each that fits. This is for k = 1. */
function fitting({ problem }: Trial): CpModel {
  const [{ count, size, tables }, model] = [tablesOf(problem), new CpModel()];
  const row = (length: number, high: number): number[] => Array.from({ length }, () => model.variable(0, high));
  const values = row(count, size - 1);
  const [taken, fits, sides] = [values.map(() => row(size, 1)), values.map(() => row(size, 1)), values.map(() => row(2, 1))];
  for (const x of values) {
    const [up = 0, down = 0] = sides[x] ?? [];
    model.add({ exactlyOne: { literals: taken[x] } });
    for (const [v, literal] of (taken[x] ?? []).entries()) {
      model.between(v, [[1, x]], v, literal);
      for (const [at, ...wanted] of [[v], [v + 1, not(up)], [v - 1, not(down)]]) {
        model.add({ boolOr: { literals: [not(literal), ...wanted, fits[x]?.[at ?? 0] ?? []].flat() } });
      }
    }
  }
  for (const { x, y, forbidden } of tables) {
    for (const [from, to, side] of [
      [x, y, 0],
      [y, x, 1],
    ] as const) {
      for (const [v, literal] of (fits[from] ?? []).entries()) {
        const clashing = forbidden.filter((pair) => pair[side] === v).map((pair) => taken[to]?.[pair[1 - side] ?? 0]);
        model.add({ atMostOne: { literals: [literal, ...clashing] } });
      }
    }
  }
  model.maximise(sides.flat());
  return model;
}

/** Each variable has its room above and below, which count in step. */
function roomInSums({ problem, sums = [], k = 0 }: Trial): CpModel {
  const model = new CpModel();
  const bounds = (problem.variables ?? []) as { min: number; max: number }[];
  const values = bounds.map(({ min, max }) => model.variable(min, max));
  const [ups, downs] = [values.map(() => model.variable(0, k)), values.map(() => model.variable(0, k))];
  for (const [x, { min, max }] of bounds.entries()) {
    const [up = 0, down = 0] = [ups[x], downs[x]];
    model.between(
      -1,
      [
        [1, up],
        [-1, down],
      ],
      1,
    );
    model.atMost(
      [
        [1, x],
        [1, up],
      ],
      max,
    );
    model.atMost(
      [
        [-1, x],
        [1, down],
      ],
      -min,
    );
  }
  for (const { terms, most } of sums) {
    const spare = model.variable(0, 2 ** 30);
    model.between(most, [...terms, [1, spare]], most);
    for (const [a, x] of terms)
      model.atMost(
        [
          [Math.abs(a), (a > 0 ? ups : downs)[x] ?? 0],
          [-1, spare],
        ],
        0,
      );
  }
  model.maximise([...ups, ...downs]);
  return model;
}

const entry = (model: string, takes: Contestant["takes"], solve: Contestant["solve"]): Contestant => ({
  name: "CP-SAT",
  model,
  takes,
  solve,
});

/** An order that suits much longer tasks may not fit the horizon, so parts of k are tried too. */
const staged = [
  { divisor: 1, cpModelProbingLevel: 2 },
  { divisor: 1, cpModelProbingLevel: 0 },
  { divisor: 2, cpModelProbingLevel: 0 },
  { divisor: 4, cpModelProbingLevel: 0 },
].map(({ divisor, ...parameters }) =>
  entry(
    `stages, k / ${divisor} longer, probing ${parameters.cpModelProbingLevel}`,
    (one) => (one.k ?? 0) >= divisor && isSchedule(one),
    (page, trial) => inStages(page, trial, Math.floor((trial.k ?? 0) / divisor), parameters),
  ),
);

export const cpSat: Contestant[] = [
  entry(
    "makespan",
    (one) => !one.k && isSchedule(one),
    async (page, trial) =>
      answer(trial, await run(page, shortest(layoutOf(trial.problem, ampleHorizon(trial.problem)), 0, 0), trial)),
  ),
  entry(
    "stretch",
    (one) => Boolean(one.k) && isSchedule(one),
    async (page, trial) => {
      const layout = layoutOf(trial.problem, trial.horizon ?? 0);
      // Tasks that share a resource may count the same spare capacity as slack, which intervals cannot say.
      return answer(trial, await run(page, stretching(layout, trial.k ?? 0), trial), hasOnlyMachines(layout));
    },
  ),
  ...staged,
  entry(
    "Booleans",
    ({ kind }) => kind === "tables",
    async (page, trial) => answer(trial, await run(page, fitting(trial), trial)),
  ),
  entry(
    "linear",
    ({ kind }) => kind === "sums",
    async (page, trial) => answer(trial, await run(page, roomInSums(trial), trial, { linearizationLevel: 2 })),
  ),
];

/** The repair that leaves the most tasks at their old starts. */
export function repairing(layout: Layout, old: number[]): CpModel {
  const model = new CpModel();
  const { starts } = model.schedule(layout, 0, false);
  const stays = starts.map(() => model.variable(0, 1));
  for (const i of starts) model.between(old[i] ?? 0, [[1, i]], old[i] ?? 0, stays[i] ?? 0);
  model.maximise(stays);
  return hinted(model, old);
}
