/** The steps of an algorithm. A Go test checks these against the core's structs of the same names. */

import type { Solution } from "./solution.js";

/** Which steps of which algorithm are wanted. */
export interface Stepping {
  algorithm: string;
  /** The number of the first step, from 0. If there are not so many, it is the last. */
  from?: number;
  /** How many steps, at most 1,000. The default is 100. */
  count?: number;
  /** Passes over steps, from that first one on, until one is of this kind. */
  until?: "failure" | "solution" | "end";
  picks?: Pick[];
  /** The assignment that epdb mends. A variable that it leaves out starts at its first value. */
  old?: Solution;
}

/** A choice made by hand, among those that a step offers. */
export interface Pick {
  step: number;
  choice: string;
}

export interface Steps {
  /** The version of this format. */
  leeway: number;
  algorithm: Algorithm;
  /** There for algorithms whose steps have domains. */
  network?: Network;
  steps: Step[];
  /** Time ran out first, and the last step is where the algorithm had got to. */
  cut?: boolean;
  seconds: number;
}

export interface Algorithm {
  name: string;
  title: string;
  family: "consistency" | "search" | "robustness" | "scheduling" | "planning";
  /** Its pseudocode, line by line. */
  code: string[];
}

/** One moment of an algorithm, with its whole picture. */
export interface Step {
  number: number;
  kind: "plain" | "failure" | "solution" | "end";
  /** That of the pseudocode, from 1. */
  line: number;
  /** What has just happened, and why. */
  says: string;
  counts?: Count[];
  /** One for each variable of the network. */
  domains?: Domain[];
  /** The variables that the step is about. */
  focus?: number[];
  lists?: List[];
  /** There while a queue of them is at work. */
  arcs?: Arc[];
  /** The newest part of the search tree. A parent comes before its children. */
  tree?: Branch[];
  bars?: Bar[];
  vertices?: Vertex[];
  arrows?: Arrow[];
  /** What may be picked to happen next. */
  choices?: string[];
}

export interface Count {
  name: string;
  value: number;
}

/** The state of a variable. Values are given by their positions in its list. */
export interface Domain {
  left: number[];
  /** Those that this step has removed. */
  lost?: number[];
  value?: number;
  note?: string;
}

/** Asks whether each value of a variable has a support in a tie of the network. */
export interface Arc {
  variable: number;
  tie: number;
  /** How the queue and the choices call it. */
  name: string;
  state: "waiting" | "in hand" | "consistent";
}

export interface List {
  title: string;
  items: string[];
  /** How many items are left out. */
  more?: number;
}

export interface Branch {
  /** Its position in the list, or -1 for the root. */
  parent: number;
  label: string;
  mark?: "failure" | "solution" | "skipped";
  current?: boolean;
  /** How many older nodes below it are not listed. */
  folded?: number;
}

export interface Bar {
  row: string;
  label?: string;
  from: number;
  to: number;
  mark?: "window" | "buffer" | "focus" | "alarm";
}

/** A node of a graph, at a place on a grid. */
export interface Vertex {
  name: string;
  note?: string;
  x: number;
  y: number;
  mark?: "focus" | "alarm";
}

export interface Arrow {
  from: number;
  to: number;
  label?: string;
  mark?: "undecided" | "focus" | "alarm";
}

export interface Network {
  variables: Unknown[];
  /** The variables of each constraint. */
  ties: number[][];
  /** What each of them says. */
  labels?: string[];
  shape?: "board" | "map";
}

export interface Unknown {
  name: string;
  values: string[];
}
