// A program that uses the functions and the types of the first release. It must type-check, and print what it always has.

import {
  type CallOptions,
  type Change,
  createSolver,
  LeewayError,
  type Options,
  type Problem,
  type Progress,
  type Report,
  type Result,
  type Solution,
  type Solver,
  type Stepping,
} from "leeway-solver";
import type { LeewaySolverElement } from "leeway-solver/widget";

const problem: Problem = {
  leeway: 1,
  horizon: 12,
  resources: [{ name: "saw", capacity: 1, breaks: [[4, 5]] }, { name: "old saw" }],
  tasks: [
    { name: "cut", job: "table", duration: 3, uses: { saw: 1 }, release: 0, deadline: 9 },
    { name: "trim", machines: { saw: 2, "old saw": 4 }, after: ["cut"] },
  ],
  constraints: ["cut + 1 <= trim", { type: "linear", scope: ["trim"], coefficients: [1], operator: "<=", constant: 9 }],
};
const options: Options = { goal: "robust", method: "auto", k: 1, direction: "up", horizon: 12, seed: 1, effort: 100_000 };
const seen: Progress[] = [];
const call: CallOptions = { ...options, signal: new AbortController().signal, onProgress: (progress) => seen.push(progress) };

// Programs read these types too, so none may become wider.
function describe(change: Change): number {
  switch (change.type) {
    case "breakdown":
      return change.to - change.from;
    case "delay":
    case "overrun":
      return change.by;
    case "add":
    case "forbid":
    case "remove":
    case "restrict":
      return 0;
  }
}
const latest = ({ horizon = 0, tasks = [] }: Problem): number =>
  horizon +
  tasks.reduce(
    (sum, { release = 0, deadline = 0, after = [] }) =>
      sum + release + deadline + after.filter((name) => name.startsWith("c")).length,
    0,
  );
const limits = ({ horizon = 0, limit = 0, now = 0 }: Options): number => horizon + limit + now;
export const horizonOf = (element: LeewaySolverElement): number | undefined => element.options.horizon;
const stored: Result = {
  leeway: 1,
  status: "feasible",
  solution: { cut: 0, trim: 5, trim_machine: "saw" },
  method: "search",
  notes: [],
  stats: { seconds: 0, nodes: 0, fails: 0, restarts: 0, solutions: 1 },
};

const leeway: Solver = await createSolver({ workers: 1 });
const result: Result = await leeway.solve(problem, call);
const report: Report = await leeway.evaluate(problem, result.solution as Solution, options);
const changes: Change[] = [
  { type: "overrun", task: "trim", by: 1 },
  { type: "breakdown", resource: "saw", from: 6, to: 7 },
];
const mended: Result = await leeway.repair(problem, stored, changes, { distance: "hamming", pinned: ["cut"] });
console.log(result.status, result.score, report.valid, report.buffers, seen.length > 0, mended.distance);
console.log(changes.map(describe).join(), latest(mended.problem as Problem), limits(options));

const stepping: Stepping = { algorithm: "bt", until: "solution", count: 1 };
const { steps } = await leeway.trace("var 1..2: a; var 1..2: b; constraint a < b;", stepping);
const { plan } = await leeway.plan(
  "(define (domain lamp) (:predicates (lit)) (:action switch :effect (lit)))",
  "(define (problem night) (:domain lamp) (:goal (lit)))",
);
const fault: unknown = await leeway.solve("1 2\n0").catch((error: unknown) => error);
console.log(steps[0]?.kind, plan?.join(), fault instanceof LeewayError && fault.line);
console.log(
  (await leeway.export(problem, result, "csv")).split("\n")[0]?.trim(),
  (await leeway.convert(problem, "xcsp3")).startsWith("<instance"),
);
leeway.close();
