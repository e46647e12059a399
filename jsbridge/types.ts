// A Go test checks these against the core's structs of the same names.

import type { Forecast } from "./forecast.js";
import type { Options } from "./options.js";
import type { Moment, Plan, PlanChange } from "./plan.js";
import type { Problem } from "./problem.js";
import type { Solution, Value } from "./solution.js";
import type { Stepping, Steps } from "./steps.js";

export type { Options, Solution, Value };

/** A problem as an object, or the text or bytes of a file in any supported format. */
export type ProblemInput = Problem | Plan | string | Blob | ArrayBuffer | ArrayBufferView;

export interface SolverOptions {
  /** How many workers may run at once. Each call gets one, and those that are spare help a search. The default suits the machine. */
  workers?: number;
  /**
   * Where MiniZinc's compiler is, for models that need it. In a browser, that is the folder with minizinc.wasm, minizinc.data and
   * minizinc-worker.js, by default that of this library. In Node it is the program, by default minizinc.
   */
  minizinc?: string | URL;
}

/** Bad input rejects a call with a LeewayError. So does a worker that dies, and the next call gets a new one. */
export interface Solver {
  /** Searches until there is a proof, the time is up or the signal aborts, and resolves with the best found. */
  solve(problem: ProblemInput, options?: CallOptions<Moment>): Promise<Result>;
  /** Checks a solution, and measures its room to move. Without one, it takes the plan that the file has saved. */
  evaluate(problem: ProblemInput, solution?: Solution | Result | string | null, options?: CallOptions<Moment>): Promise<Report>;
  /** Applies the changes, and finds the solution nearest to an old one, which may be partial or invalid, or null for the saved plan. */
  repair(
    problem: ProblemInput,
    solution: Solution | Result | string | null,
    changes: PlanChange[],
    options?: CallOptions<Moment>,
  ): Promise<Result>;
  /** Finds a shortest list of actions for a domain and a problem in PDDL's typed STRIPS. */
  plan(
    domain: Exclude<ProblemInput, Problem | Plan>,
    problem: Exclude<ProblemInput, Problem | Plan>,
    options?: CallOptions,
  ): Promise<Result>;
  /** Runs an algorithm, and gives some of its steps. For a planner, the problem's text starts with its domain. */
  trace(problem: ProblemInput, stepping: Stepping, options?: CallOptions<Moment>): Promise<Steps>;
  /** Writes a problem in Leeway's own JSON, or as XCSP3. The formats for plans get its saved dates, or else the earliest. */
  convert<To extends "json" | "xcsp3" | PlanFormat>(
    problem: ProblemInput,
    to: To,
    options?: CallOptions<Moment>,
  ): Promise<Written<To>>;
  /** Writes a result's solution as a sheet with its slack, as an XCSP3 instantiation, or as a whole plan. All read back as solutions. */
  export<To extends "csv" | "xcsp3" | PlanFormat>(
    problem: ProblemInput,
    result: Result,
    to: To,
    options?: ExportOptions,
  ): Promise<Written<To>>;
  /** Ends the workers. Calls that are still open are rejected. */
  close(): void;
}

/** Microsoft Project XML, GanttProject, Mermaid, a workbook and iCalendar. */
export type PlanFormat = "mspdi" | "gan" | "mermaid" | "xlsx" | "ics";

/** A workbook is bytes, and all else is text. */
export type Written<To> = To extends "xlsx" ? Uint8Array : string;

export interface ExportOptions extends CallOptions<Moment> {
  /** For "ics", the person or other resource whose tasks alone are written. */
  person?: string;
}

export interface CallOptions<When = number> extends Options<When> {
  /** The format of the problem, if its content does not show it. */
  format?: string;
  /** The text of a .dzn file, for a MiniZinc model. */
  data?: string;
  /** The texts of the files that a MiniZinc model includes, by their names. */
  files?: Record<string, string>;
  /** The limits on MiniZinc's compiler: by default 60 s and 2048 MB. */
  compileSeconds?: number;
  compileMegabytes?: number;
  /** The decimal mark of a sheet whose numbers, such as 1,250, can be read in two ways. */
  decimal?: "point" | "comma";
  /** The order of day and month in a sheet whose dates, such as 3/4/2027, can be read in two ways. */
  dates?: "dmy" | "mdy";
  /** What columns of a sheet are, by their headings, where the guess is wrong: a key such as "after", or "ignore". */
  columns?: Record<string, string>;
  /** The date on which a sheet or a Jira export starts, as 2027-03-01. */
  start?: string;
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
  /** For plan, the actions in order, each as PDDL writes it. The objective is their number. */
  plan?: string[];
  /** The sum of the neighbours or, for the goal super, the repairability. */
  score?: number;
  /** The number of neighbours of each brittle variable. For a task that is its slack. */
  neighbours?: Record<string, number>;
  /** Proved: no solution has a better score or, where that is what is sought, a better objective, limit or distance. */
  bound?: number;
  objective?: number;
  /** The limit under which the score holds, whether given or chosen. */
  limit?: number;
  /** The horizon under which the score holds, whether given or chosen. */
  horizon?: number;
  /** The limit on lateness under which the score holds, whether given or chosen. */
  latenessLimit?: number;
  /** If any task has a due date, the weighted sum of the time past them. */
  lateness?: number;
  /** A row for each task of a schedule. */
  tasks?: Row[];
  /** When the last task of a dated plan ends, as 2027-03-16T17:00. */
  finishesAt?: string;
  /** For the goal earliest, all that the plan asks beyond the capacities. */
  overloads?: Overload[];
  /** For that goal, the tasks that the file has saved with other dates. It is absent if the file has saved none. */
  differences?: Difference[];
  /** That option as text, if some task has started, as the work that remains counts from it. */
  now?: string;
  /** The number of solutions: all of them if the status is "optimal", and otherwise those seen. */
  count?: number;
  /** What a MiniZinc model's output items print. For FlatZinc it is the solution as a solver writes it. */
  output?: string;
  /** For the goal super, whether every break has a repair. */
  super?: boolean;
  repairs?: Break[];
  /** The most other variables that one of the repairs changes. */
  largestRepair?: number;
  /** The mean number of them. */
  meanRepair?: number;
  /** For the goal tradeoff, the best score for each limit at which it rises. The solution is that of its last point. */
  front?: Point[];
  /** For the method coverings, the sum of the neighbours that each constraint alone allows. */
  coverings?: number;
  /** For repair, how far the solution is from the old one. */
  distance?: number;
  /** The variables that differ from the old solution. */
  changed?: string[];
  /** The changed problem, for the next repair. If its version is 2, it is a Plan. */
  problem?: Problem;
  /**
   * The earliest that the changed schedule was found to end, if that is after the horizon. For the goal reliable,
   * the earliest horizon that was found to have the confidence, unless one is given that has it.
   */
  leastHorizon?: number;
  /** For the goal reliable, that as a date. */
  leastHorizonAt?: string;
  /** For the goal reliable, that of the solution. */
  forecast?: Forecast;
  /** The chance that was asked for. */
  confidence?: number;
  /** A value for the option scale, if the plan's steps are too coarse to hold buffers. */
  finerScale?: number;
  /** If the status is "infeasible", constraints and changes that cannot hold together. */
  conflict?: Cause[];
  /** Whether it is proved that they can without any one of them. */
  conflictMinimal?: boolean;
  /** The variables that follow from others, and so are not scored. */
  derived?: string[];
  /** For a schedule with fractional times: they are all multiples of 1 / scale. */
  scale?: number;
  /** The method that found the solution. */
  method: string;
  /** What may make the answer wrong for your purpose. Show these first. Only a result that an earlier release has stored lacks them. */
  warnings?: string[];
  /** The harmless remarks. */
  notes: string[];
  /** For a sheet, the key that each column was taken for, by its heading. */
  columns?: Record<string, string>;
  stats: Stats;
}

/** A task as a solution has it. Its times count working time from the plan's start. */
export interface Row {
  name: string;
  /** The file's own. */
  id?: string;
  start: number;
  end: number;
  /** What it uses: the machine that was chosen, and the members of a group. */
  resources: string[];
  /** How much it takes of those of which that is not 1. */
  amounts?: Record<string, number>;
  /** How far it can slip while all others stay, up to k. It is absent if the task is not scored. */
  slack?: number;
  /** How far it can slip, in the planned order, before the end of the plan does. */
  float: number;
  /** For repair, how much later it starts than in the old solution. It is absent if nothing about it has changed. */
  moved?: number;
  startsAt?: string;
  endsAt?: string;
}

/** A time in which tasks ask more of a resource than it has. That of a stock is the whole plan. */
export interface Overload {
  resource: string;
  from: number;
  to: number;
  /** The most that is asked for, with any of the resource that is away. */
  load: number;
  capacity: number;
  tasks: string[];
  startsAt?: string;
  endsAt?: string;
}

/** A task whose earliest dates are not those that its file has saved. */
export interface Difference {
  name: string;
  id?: string;
  startsAt: string;
  endsAt: string;
  savedStartsAt: string;
  savedEndsAt?: string;
  /** Why, if that is known. */
  cause?: string;
}

/** A set of variables that lose their values. */
export interface Break {
  broken: string[];
  /** The new values of those, and of any others that must change. It is absent if there is no repair. */
  repair?: Solution;
}

/** The most robust solution under one limit on the objective. With any tighter limit it would score less. */
export interface Point {
  limit: number;
  /** The solution's own. The rest of the limit is room for its neighbours. */
  objective: number;
  score: number;
  solution: Solution;
  /** Whether it is proved that no solution scores more under this limit. */
  proved: boolean;
  /** With the option confidence, the limit is a promised date, and the solution the most reliable for it. These are as in a forecast. */
  onTime?: number;
  drift?: number;
  limitAt?: string;
}

export interface Stats {
  seconds: number;
  nodes: number;
  fails: number;
  restarts: number;
  solutions: number;
  /** The constraint checks of the method epdb. */
  checks?: number;
}

/** The verdict on one assignment. The measures are there only if it is valid, apart from the rows and the forecast of a schedule. */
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
  /** The share of the single delays, from 1 up to the option overrun, that move nothing else. */
  absorbs?: number;
  /** How many of 500 seeded trials, each of which moves a few variables by ±k, are solutions. */
  sampled?: number;
  stress?: Stress;
  /** Each moment at which some trials of the stress test finish, in order. */
  histogram?: Tally[];
  /** A schedule has one even if the plan is not valid, unless a value is outside its domain. Tasks then wait for what they lack. */
  forecast?: Forecast;
  /** The tasks of which any delay puts off the end, if all tasks keep their order. */
  critical?: string[];
  /** As for the goal super. These three are absent if time runs out first. */
  repairability?: number;
  super?: boolean;
  repairs?: Break[];
  /** The profound degree of each variable, if the option asks for it. */
  pdeg?: Record<string, number>;
  /** For a schedule with fractional times: they are all multiples of 1 / scale. */
  scale?: number;
  objective?: number;
  limit?: number;
  horizon?: number;
  /** The room of each brittle variable. */
  variables?: Record<string, Room>;
  /** Those of a schedule that is not valid. */
  overloads?: Overload[];
  /** These and the notes are as in a result. */
  latenessLimit?: number;
  lateness?: number;
  tasks?: Row[];
  finishesAt?: string;
  columns?: Record<string, string>;
  warnings?: string[];
  notes: string[];
}

/** Seeded trials of a schedule in which durations overrun at random, and later tasks wait. */
export interface Stress {
  trials: number;
  /** The mean number of tasks that start late. */
  moved: number;
  /** The mean number of tasks that end after their deadlines. */
  missed: number;
  /** The share of the trials that keep every deadline, and the horizon. */
  onTime: number;
  finish: Spread;
}

/** How many trials finish at one moment. */
export interface Tally {
  finish: number;
  trials: number;
}

/** How a figure varies over trials. */
export interface Spread {
  min: number;
  median: number;
  /** Not exceeded in nine trials out of ten. */
  p90: number;
  max: number;
  mean: number;
}

/** A constraint, a change or a domain, as the user knows it. */
export interface Cause {
  name: string;
  /** Where the problem's text states it. */
  line?: number;
  /** The number, from 1, of the change that it is or comes from. */
  change?: number;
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
