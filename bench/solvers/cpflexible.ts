/** CP-SAT's model of a flexible shop, with an optional interval for each machine of a task. */

import { CpModel, solveModel } from "./cpmodel.js";
import { type Contestant, layoutOf, named } from "./solver.js";

export const cpFlexible: Contestant = {
  name: "CP-SAT",
  model: "optional intervals",
  takes: ({ kind }) => kind === "flexible",
  async solve(page, { problem, seconds, seed }) {
    const [model, { tasks = [] }] = [new CpModel(), problem];
    const ways = tasks.map(({ machines = {} }) => Object.entries(machines));
    const horizon = ways.reduce((sum, own) => sum + Math.max(...own.map(([, duration]) => duration)), 0);
    const [starts, ends] = [tasks.map(() => model.variable(0, horizon)), tasks.map(() => model.variable(0, horizon))];
    const [makespan, intervals] = [model.variable(0, horizon), new Map<string, number[]>()];
    const chosen = ways.map((own, i) => {
      const [start = 0, end = 0, literals] = [starts[i], ends[i], own.map(() => model.variable(0, 1))];
      const from = (offset: number): object => ({ vars: [start], coeffs: [1], offset });
      model.add({ exactlyOne: { literals } });
      model.precede([[[1, start]], Math.min(...own.map(([, duration]) => duration))], end);
      model.precede([[[1, end]], 0], makespan);
      for (const [at, [machine, duration]] of own.entries()) {
        const [literal = 0, interval] = [literals[at], { start: from(0), size: { offset: duration }, end: from(duration) }];
        model.precede([[[1, start]], duration], end, literal);
        intervals.set(machine, [...(intervals.get(machine) ?? []), model.add({ enforcementLiteral: [literal], interval })]);
      }
      return literals;
    });
    for (const [i, j] of layoutOf(problem, horizon).arcs) model.precede([[[1, ends[i] ?? 0]], 0], starts[j] ?? 0);
    for (const own of intervals.values()) model.add({ noOverlap: { intervals: own } });
    model.objective = { vars: [makespan], coeffs: [1] };

    const parameters = { maxTimeInSeconds: seconds, randomSeed: seed, numWorkers: 1, linearizationLevel: 0 };
    const { solution: values, status, trace, wallTime } = await solveModel(page, model, parameters);
    const solution = named(problem, values);
    for (const [i, { name }] of tasks.entries()) {
      const [machine] = ways[i]?.[chosen[i]?.findIndex((literal) => values[literal] === 1) ?? 0] ?? [];
      if (machine) solution[`${name}_machine`] = machine;
    }
    return { solution: values.length > 0 ? solution : undefined, proved: status === "OPTIMAL", trace, seconds: wallTime };
  },
};
