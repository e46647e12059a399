/** One call to the core: its request, its answer, and the way round through MiniZinc's compiler. */

import { isText, problemBytes, toJson } from "./encode.js";
import { LeewayError } from "./error.js";
import type { Answer } from "./messages.js";
import type { Compiler } from "./minizinc/compiler.js";
import { NoCompiler } from "./minizinc/run.js";
import type { Moment } from "./plan.js";
import type { Pool } from "./pool.js";
import type { CallOptions, ExportOptions, ProblemInput, Report, Result } from "./types.js";

const SEARCHES = ["solve", "repair", "plan"];

export interface Call {
  verb: string;
  problem: ProblemInput;
  options?: CallOptions<Moment>;
  /** Other fields of the request. */
  more?: Record<string, unknown>;
}

export async function call<T>(pool: Pool, compiler: Compiler, asked: Call): Promise<T> {
  const { files, compileSeconds, compileMegabytes, ...options } = checked(asked.options ?? {});
  const [began, { problem, verb }] = [performance.now(), asked];
  // The caller may change its bytes once this has returned, and they may be needed again.
  const kept =
    isText(problem) && typeof problem !== "string" && !(problem instanceof Blob) ? new Blob([problem as BlobPart]) : problem;
  const first = await submit(pool, { ...asked, options }, true);
  if (!first.error?.needsCompiler) return unwrapped(first, problem);
  const { text: model } = unwrapped<{ text: string }>(await submit(pool, { verb: "text", problem: kept }), kept);
  const { data, format: _, ...others } = options;
  const limits = { compileSeconds, compileMegabytes, signal: options.signal };
  try {
    const compiled = await compiler.compile({ model, data, files }, limits);
    if (!compiled) return unwrapped(cutShort(verb, undefined, began), problem);
    const { onProgress } = others;
    const flat: CallOptions<Moment> = {
      ...others,
      format: "flatzinc",
      onProgress: onProgress && (({ output: _, ...progress }) => onProgress(progress)),
    };
    const value = unwrapped<T>(await submit(pool, { ...asked, problem: compiled.flat, options: flat }), model);
    return SEARCHES.includes(verb) ? ((await compiler.print(value as Result, compiled, limits)) as T) : value;
  } catch (error) {
    if (!(error instanceof NoCompiler)) throw error;
    // Only its output item may have needed the compiler.
    const { error: fault, value } = await submit(pool, { ...asked, problem: kept, options });
    return unwrapped(
      {
        value,
        error: fault && { ...fault, message: `${fault.message}; MiniZinc's own compiler may read it, but ${error.message}` },
      },
      problem,
    );
  }
}

async function submit(pool: Pool, { verb, problem, options = {}, more }: Call, canCompile = false): Promise<Answer> {
  const { signal, onProgress, format, data, decimal, dates, columns, start, ...forCore } = options;
  const parts = Object.entries({ verb, format, data, decimal, dates, columns, start, canCompile, options: forCore, ...more });
  const request = `{${parts.map(([name, value]) => `"${name}":${toJson(`the ${name}`, value)}`).join()}}`;
  const bytes = await problemBytes(problem);
  const began = performance.now();
  let best: Result | undefined;
  return new Promise<Answer>((resolve, reject) => {
    pool.submit({
      request,
      problem: bytes,
      signal,
      resolve,
      reject,
      onResult(result) {
        best = result;
        // A copy, so that a caller who changes it does not change what an abort resolves with.
        onProgress?.({ ...structuredClone(result), seconds: result.stats.seconds });
      },
      cutShort: () => resolve(cutShort(verb, best, began)),
    });
  });
}

function cutShort(verb: string, best: Result | undefined, began: number): Answer {
  if (!SEARCHES.includes(verb)) return { error: { message: "the call was aborted" } };
  return { value: best ?? nothingYet((performance.now() - began) / 1000) };
}

function unwrapped<T>({ error, value }: Answer, problem: ProblemInput): T {
  if (error) throw new LeewayError(error.message, isText(problem) ? error : {});
  if (!isText(problem)) dropLines(value as Partial<Result & Report>);
  return value as T;
}

/** The lines of a problem that came as an object are those of JSON that the caller never saw. */
function dropLines({ conflict = [], violations = [], variables = {} }: Partial<Result & Report>): void {
  const endings = Object.values(variables).flatMap((room) => [room.endedUpBy, room.endedDownBy]);
  for (const cause of [...conflict, ...violations, ...endings]) delete cause?.line;
}

export function checked(options: ExportOptions): ExportOptions {
  const expect = (met: boolean, name: keyof ExportOptions, wanted: string): void => {
    if (options[name] != null && !met) throw new LeewayError(`option ${name} must be ${wanted}`);
  };
  if (typeof options !== "object") throw new LeewayError(`the options must be an object, not ${options}`);
  expect(typeof options.onProgress === "function", "onProgress", "a function");
  expect(typeof options.signal?.addEventListener === "function", "signal", "an AbortSignal");
  for (const name of ["format", "data", "decimal", "dates", "start", "person"] as const)
    expect(typeof options[name] === "string", name, "text");
  const { columns } = options;
  const isMapping =
    typeof columns === "object" &&
    !Array.isArray(columns) &&
    Object.values(columns ?? {}).every((key) => typeof key === "string");
  expect(isMapping, "columns", 'an object of headings and keys, such as { "Waits for": "after" }');
  const { files } = options;
  expect(
    typeof files === "object" && Object.values(files ?? {}).every((text) => typeof text === "string"),
    "files",
    "an object of names and texts",
  );
  for (const name of ["compileSeconds", "compileMegabytes"] as const)
    expect(typeof options[name] === "number" && options[name] > 0, name, "a number above 0");
  return options;
}

function nothingYet(seconds: number): Result {
  const stats = { seconds, nodes: 0, fails: 0, restarts: 0, solutions: 0 };
  return {
    leeway: 1,
    status: "unknown",
    method: "none",
    warnings: [],
    notes: ["The search was stopped before it had found anything."],
    stats,
  };
}
