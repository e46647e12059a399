/** One run of MiniZinc's compiler, wherever that is. */

import { LeewayError } from "../error.js";

export const [FLAT_FILE, OUTPUT_FILE] = ["leeway-model.fzn", "leeway-model.ozn"];

export interface Run {
  files: Record<string, string>;
  args: string[];
  /** Its standard input. */
  input: string;
  megabytes: number;
}

export interface Outcome {
  failed: boolean;
  printed: string;
  complaint: string;
  /** Those of the two files that it has written. */
  written: Record<string, string | null | undefined>;
}

/** A run ends at once when its signal is aborted, and is rejected with the signal's reason. */
export type Runner = (run: Run, signal: AbortSignal) => Promise<Outcome>;

/** There is no compiler to run. The message says how to get one. */
export class NoCompiler extends Error {}

export function outOfMemory(megabytes: number): LeewayError {
  return new LeewayError(`compiling needs more than ${megabytes} MB; the option compileMegabytes allows more`);
}
