// A Go test checks these against the core's structs of the same names.

import type { Problem } from "./problem.js";

/** A problem as an object, or the text or bytes of a file in any supported format. */
export type ProblemInput = Problem | string | Blob | ArrayBuffer | ArrayBufferView;

/** An integer, or a named value. */
export type Value = number | string;

/** The value of each variable, by name. A task's value is its start. */
export type Solution = Record<string, Value>;

export interface SolverOptions {
  /** How many calls may run at once, each in a worker of its own. The default suits the machine. */
  workers?: number;
}

/** Bad input rejects a call with a LeewayError. So does a worker that dies, and the next call gets a new one. */
export interface Solver {
  /** Searches until there is a proof, the time is up or the signal aborts, and resolves with the best found. */
  solve(problem: ProblemInput, options?: CallOptions): Promise<Result>;
  /** Checks a solution, and measures its room to move. */
  evaluate(problem: ProblemInput, solution: Solution | Result, options?: CallOptions): Promise<Report>;
  /** Ends the workers. Calls that are still open are rejected. */
  close(): void;
}

export interface Options {
  /** What to look for. The default is "robust". */
  goal?: "robust" | "feasible" | "optimal" | "count";
  /** How to look for it. The default, "auto", goes by the structure of the problem. */
  method?: "auto";
  /** How many neighbours count on each side of a value. The default is 1. */
  k?: number;
  /** On which side neighbours count. The default is "up" for schedules, and otherwise "both". */
  direction?: "both" | "up" | "down";
  /** Whether neighbours are one integer apart, which is the default, or next in the domain. */
  step?: "unit" | "rank";
  /** The variables that are scored. The default is all that are not derived. */
  brittle?: string[];
  /** The worst objective that is accepted. */
  limit?: number;
  /** The time by which every task must end. It overrides the problem's own. */
  horizon?: number;
  /** Without a limit, the share of the best objective that is given up for room. The default is 0.05. */
  allowance?: number;
  /** Seconds for solving, not counting the time to read the problem. The default is 5. */
  timeLimit?: number;
  /** A limit on work in place of time, so that a run with one seed repeats exactly. */
  effort?: number;
  /** The seed of all random choices. */
  seed?: number;
}

export interface CallOptions extends Options {
  /** The format of the problem, if its content does not show it. */
  format?: string;
  /** Gets each improvement: the first at once, and then a few times a second at most. */
  onProgress?: (progress: Progress) => void;
  /** Aborting a search resolves it with the best so far. */
  signal?: AbortSignal;
}

/** The result so far. */
export interface Progress extends Result {
  seconds: number;
}

export interface Result {
  /** The version of this format. */
  leeway: number;
  /** "optimal" and "infeasible" are proved. For the goals feasible and count, "optimal" means done. */
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  solution?: Solution;
  /** The sum of the neighbours. */
  score?: number;
  /** The number of neighbours of each brittle variable. For a task that is its slack. */
  neighbours?: Record<string, number>;
  /** Proved: no solution has a better score or, for the goal optimal, a better objective. */
  bound?: number;
  objective?: number;
  /** The limit under which the score holds, whether given or chosen. */
  limit?: number;
  /** The horizon under which the score holds, whether given or chosen. */
  horizon?: number;
  /** The number of solutions: all of them if the status is "optimal", and otherwise those seen. */
  count?: number;
  /** The variables that follow from others, and so are not scored. */
  derived?: string[];
  /** The method that found the solution. */
  method: string;
  notes: string[];
  stats: Stats;
}

export interface Stats {
  seconds: number;
  nodes: number;
  fails: number;
  restarts: number;
  solutions: number;
}

/** The verdict on one assignment. The measures are there only if it is valid. */
export interface Report {
  /** The version of this format. */
  leeway: number;
  valid: boolean;
  violations: Violation[];
  /** The sum of the neighbours of the brittle variables. */
  score?: number;
  /** The number of those that have a neighbour. */
  buffers?: number;
  /** The mean of their numbers of neighbours, less a quarter of the standard deviation. */
  evenness?: number;
  objective?: number;
  limit?: number;
  horizon?: number;
  /** The room of each brittle variable. */
  variables?: Record<string, Room>;
  notes: string[];
}

/** A constraint, or a domain, as the user knows it. */
export interface Cause {
  name: string;
  /** Where the problem's text states it. */
  line?: number;
}

/** A constraint that does not hold. */
export interface Violation extends Cause {
  /** The variables whose values break it. */
  variables: string[];
  message: string;
}

/** How far one variable can move while all others stay. */
export interface Room {
  neighbours: number;
  /** The fitting values above, as far as they can count toward the score. */
  up: number;
  /** The fitting values below, as far as they can count toward the score. */
  down: number;
  /** What the next value above would break, unless k is reached first. */
  endedUpBy?: Cause;
  /** What the next value below would break, unless k is reached first. */
  endedDownBy?: Cause;
}

/** What a picture of a problem needs to know. */
export interface Outline {
  variables: Variable[];
  tasks: Task[];
  resources: Resource[];
  constraints: number;
  horizon?: number;
  objective?: "minimize" | "maximize";
}

export interface Variable {
  name: string;
  min: number;
  max: number;
  values?: Value[];
  derived?: boolean;
}

export interface Task {
  name: string;
  job?: string;
  duration: number;
  uses: Record<string, number>;
  deadline?: number;
}

export interface Resource {
  name: string;
  capacity: number;
  breaks: [number, number][];
}
