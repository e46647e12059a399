/** Turns what a caller passes into the JSON and bytes that cross to the core. */

import { LeewayError } from "./error.js";
import type { ProblemInput } from "./types.js";

const MOST_BYTES = 256 * 2 ** 20;

/** JSON in which NaN and the like survive as text, for the core to refuse by name, and do not become null. */
export function toJson(subject: string, value: unknown): string {
  try {
    return JSON.stringify(value ?? null, (_key, item: unknown) => {
      if (typeof item === "function") return "a function";
      return typeof item === "number" && !Number.isFinite(item) ? String(item) : item;
    });
  } catch (cause) {
    throw new LeewayError(`${subject} cannot be written as JSON: ${cause instanceof Error ? cause.message : cause}`);
  }
}

/** Whether a problem came as text, so that its lines and columns mean something to the caller. */
export function isText(problem: ProblemInput): boolean {
  return typeof problem === "string" || problem instanceof Blob || problem instanceof ArrayBuffer || ArrayBuffer.isView(problem);
}

/** A copy of the problem's bytes. Only a Blob is read later; all else is copied before this returns. */
export async function problemBytes(problem: ProblemInput): Promise<Uint8Array> {
  if (typeof problem === "string") return new TextEncoder().encode(problem);
  if (problem instanceof Blob) {
    checkSize(problem.size);
    return new Uint8Array(await problem.arrayBuffer());
  }
  if (problem instanceof ArrayBuffer || ArrayBuffer.isView(problem)) {
    checkSize(problem.byteLength);
    const view = ArrayBuffer.isView(problem)
      ? new Uint8Array(problem.buffer, problem.byteOffset, problem.byteLength)
      : new Uint8Array(problem);
    return view.slice();
  }
  if (typeof problem !== "object" || problem === null) {
    throw new LeewayError(`the problem must be an object, text, bytes or a File, not ${problem}`);
  }
  try {
    // No replacer here: it would slow large tables tenfold, and the core refuses a null anyway.
    return new TextEncoder().encode(JSON.stringify(problem));
  } catch {
    return new TextEncoder().encode(toJson("the problem", problem));
  }
}

function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES) throw new LeewayError("the input exceeds the limit of 256 MB");
}
