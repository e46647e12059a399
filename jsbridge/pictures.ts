/** What the pages draw from. A Go test checks these against the core's structs of the same names. */

import type { Problem } from "./problem.js";
import type { Cause, Row, Solution, Value } from "./types.js";

/** What a picture of a problem needs to know. */
export interface Outline {
  variables: Variable[];
  tasks: Task[];
  resources: Resource[];
  constraints: number;
  /** The constraint graph, unless this is a schedule or too large to draw. */
  links?: Link[];
  horizon?: number;
  objective?: "minimize" | "maximize";
  /** A schedule has another than the least lateness and makespan. */
  ownObjective?: boolean;
  /** The tasks were found in a model that has no word for them. */
  inferred?: boolean;
  /** For a schedule with fractional times: they are all multiples of 1 / scale. */
  scale?: number;
  /** The same for capacities and uses. */
  parts?: number;
  unit?: string;
  /** Only a dated plan has one. */
  clock?: Clock;
  /** The plan that the file has saved. */
  saved?: Solution;
  /** What the reader has assumed or passed over, as in a result. */
  warnings?: string[];
  notes?: string[];
  columns?: Record<string, string>;
}

/** How a column of a sheet is understood. */
export interface Column {
  heading: string;
  key: string;
  cells: string[];
}

/** Ties the times of a dated plan to the wall clock. They count the minutes in which it is open, in units of unitMinutes. */
export interface Clock {
  origin: string;
  /** In minutes from the midnight that begins the date origin. */
  open: Hours;
  /** How many open minutes lie before the plan's start. */
  zero: number;
  unitMinutes: number;
}

/** When something is open. Unless the period is 0, what lies in one period from `from` on repeats for ever. */
export interface Hours {
  stretches: [number, number][];
  from: number;
  period: number;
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
  due?: number;
  release?: number;
  /** The summary that it lies in. */
  parent?: string;
  /** The tasks that must end first, or that it is linked to in another way. */
  after?: string[];
  /** Its duration on each machine that it may run on, and the variable that says which it does. */
  machines?: Record<string, number>;
  choice?: string;
}

export interface Resource {
  name: string;
  capacity: number;
  breaks: [number, number][];
  members?: string[];
  stock?: boolean;
  /** Its working time, if that is not all of the plan's. */
  open?: Hours;
}

/** A constraint, with the variables that it ties together. */
export interface Link extends Cause {
  variables: string[];
}

/** What changes do to a schedule that nobody repairs. */
export interface KnockOn {
  starts: Solution;
  moved: string[];
  /** The tasks that end after their deadlines, their due dates or the horizon. */
  late: string[];
  finish: number;
  tasks: Row[];
  finishesAt?: string;
  problem: Problem;
  outline: Outline;
}

/** The solutions that differ from one in two variables alone. */
export interface Plane {
  across: Value[];
  down: Value[];
  /** By row and column, the neighbours of the two variables, or -1 where there is no solution. */
  room: number[][];
}
