/** Questions for students. A Go test checks these against the core's structs of the same names. */

import type { Solution } from "./solution.js";
import type { Network, Step } from "./steps.js";

export interface Question {
  kind: "arc" | "next" | "jump" | "start" | "slack" | "repair";
  /** Makes the problem. */
  seed?: number;
  /** Picks among the questions of this kind that the problem allows. */
  number?: number;
  algorithm?: string;
  /** The solution that a repair starts from. */
  old?: Solution;
  /** Several values have a line each. */
  answer?: string;
}

export interface Posed {
  asks: string;
  /** The text that a seed has made. */
  problem?: string;
  old?: Solution;
  variants: number;
  /** The possible answers, unless one is typed. */
  choices?: string[];
  several?: boolean;
  network?: Network;
  step?: Step;
  verdict?: Verdict;
}

export interface Verdict {
  right: boolean;
  expected: string;
  explains: string;
}
