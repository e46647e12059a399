/** Leeway, a constraint solver that finds plans that survive change. Importing it does nothing yet. */

import { connect } from "./client.js";
import type { Solver, SolverOptions } from "./types.js";

export { LeewayError } from "./error.js";
export type * from "./forecast.js";
export type * from "./plan.js";
export type * from "./problem.js";
export type { Step, Stepping, Steps } from "./steps.js";
export type {
  Break,
  CallOptions,
  Cause,
  Difference,
  ExportOptions,
  Options,
  Overload,
  PlanFormat,
  Point,
  ProblemInput,
  Progress,
  Report,
  Result,
  Room,
  Row,
  Solution,
  Solver,
  SolverOptions,
  Spread,
  Stats,
  Stress,
  Tally,
  Value,
  Violation,
} from "./types.js";

/** Loads the solver and starts a worker for it. */
export async function createSolver(options?: SolverOptions): Promise<Solver> {
  const client = await connect(options);
  const { solve, evaluate, repair, plan, trace, convert, close } = client;
  return { solve, evaluate, repair, plan, trace, convert, export: client.export, close };
}
