import { isText, problemBytes, toJson } from "./encode.js";
import { LeewayError } from "./error.js";
import type { Answer } from "./messages.js";
import type { Column, KnockOn, Outline, Plane } from "./pictures.js";
import type { Moment, PlanChange } from "./plan.js";
import { Pool } from "./pool.js";
import type { Steps } from "./steps.js";
import { loadModule } from "./thread.js";
import type {
  CallOptions,
  ExportOptions,
  ProblemInput,
  Report,
  Result,
  Solution,
  Solver,
  SolverOptions,
  Written,
} from "./types.js";

/** What the core can generate: a kind of problem and its sizes, or one of Taillard's job shops by its name. */
export type Recipe = { kind: string } & Record<string, number | string>;

/** A solver, with the calls that Leeway's own pages need besides. */
export interface Client extends Solver {
  outline(problem: ProblemInput, options?: CallOptions<Moment>): Promise<Outline>;
  /** It is empty unless the problem is a sheet. */
  columns(problem: ProblemInput, options?: CallOptions<Moment>): Promise<Column[]>;
  disturb(problem: ProblemInput, solution: Solution, changes: PlanChange[], options?: CallOptions<Moment>): Promise<KnockOn>;
  slice(problem: ProblemInput, solution: Solution, axes: [string, string], options?: CallOptions<Moment>): Promise<Plane>;
  generate(recipe: Recipe): Promise<string>;
  /** A file as text, unpacked. Guessed says that it was read as Windows-1252. */
  text(file: Blob): Promise<{ text: string; guessed: boolean }>;
  /** Any other request, which has no problem to read. */
  ask<T>(verb: string, fields: Record<string, unknown>, data?: string): Promise<T>;
}

let bundled: Promise<WebAssembly.Module> | undefined;

/** The module beside this script. All solvers share it, and a failed download is tried again. */
export function bundledModule(): Promise<WebAssembly.Module> {
  bundled ??= loadModule(new URL("./leeway.wasm", import.meta.url)).catch((error: unknown) => {
    bundled = undefined;
    throw error;
  });
  return bundled;
}

/** Cores is how many of the workers may be busy before a search gets no more helpers. */
export async function connect(options: SolverOptions = {}, module = bundledModule, cores?: number): Promise<Client> {
  const { workers = suitableWorkers(), ...unknown } = options;
  for (const name of Object.keys(unknown)) throw new LeewayError(`unknown option "${name}"; createSolver takes workers`);
  if (!Number.isInteger(workers) || workers < 1)
    throw new LeewayError(`option workers must be an integer from 1 up, not ${workers}`);
  const pool = new Pool(await module(), workers, cores ?? workers);
  await pool.warmUp();
  return {
    solve: (problem, options) => call<Result>(pool, "solve", problem, options),
    evaluate: (problem, solution, options) => call<Report>(pool, "evaluate", problem, options, { solution }),
    repair: (problem, solution, changes, options) => call<Result>(pool, "repair", problem, options, { solution, changes }),
    async plan(domain, problem, options) {
      const { text } = await call<{ text: string }>(pool, "text", domain);
      return call<Result>(pool, "plan", problem, options, { domain: text });
    },
    trace: (problem, stepping, options) => call<Steps>(pool, "trace", problem, options, { stepping }),
    outline: (problem, options) => call<Outline>(pool, "outline", problem, options),
    columns: (problem, options) => call<Column[]>(pool, "columns", problem, options),
    generate: (recipe) => call<string>(pool, "generate", "", recipe as CallOptions),
    convert: (problem, to, options) => written(to, call(pool, "convert", problem, options, { to })),
    async export(problem, solution, to, options) {
      const { person, ...others } = checked(options ?? {});
      return written(to, call(pool, "export", problem, others, { solution, to, person }));
    },
    disturb: (problem, solution, changes, options) => call<KnockOn>(pool, "disturb", problem, options, { solution, changes }),
    slice: (problem, solution, axes, options) => call<Plane>(pool, "slice", problem, options, { solution, axes }),
    text: (file) => call(pool, "text", file),
    ask: (verb, fields, data = "") => call(pool, verb, data, {}, fields),
    close: () => pool.close(),
  };
}

/** Leaves one core for the page, and spares the memory of a small laptop. */
export function suitableWorkers(): number {
  return Math.min(Math.max((globalThis.navigator?.hardwareConcurrency ?? 2) - 1, 1), 4);
}

async function call<T>(
  pool: Pool,
  verb: string,
  problem: ProblemInput,
  options?: CallOptions<Moment>,
  more: Record<string, unknown> = {},
): Promise<T> {
  const { signal, onProgress, format, data, decimal, dates, columns, start, ...forCore } = checked(options ?? {});
  const parts = Object.entries({ verb, format, data, decimal, dates, columns, start, options: forCore, ...more });
  const request = `{${parts.map(([name, value]) => `"${name}":${toJson(`the ${name}`, value)}`).join()}}`;
  const bytes = await problemBytes(problem);
  const began = performance.now();
  let best: Result | undefined;
  const answer = await new Promise<Answer>((resolve, reject) => {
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
      cutShort() {
        if (!["solve", "repair", "plan"].includes(verb)) reject(new LeewayError("the call was aborted"));
        else resolve({ value: best ?? nothingYet((performance.now() - began) / 1000) });
      },
    });
  });
  if (answer.error) throw new LeewayError(answer.error.message, isText(problem) ? answer.error : {});
  if (!isText(problem)) dropLines(answer.value as Partial<Result & Report>);
  return answer.value as T;
}

async function written<To>(to: To, answer: Promise<string>): Promise<Written<To>> {
  const text = await answer;
  return (to === "xlsx" ? Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)) : text) as Written<To>;
}

/** The lines of a problem that came as an object are those of JSON that the caller never saw. */
function dropLines({ conflict = [], violations = [], variables = {} }: Partial<Result & Report>): void {
  const endings = Object.values(variables).flatMap((room) => [room.endedUpBy, room.endedDownBy]);
  for (const cause of [...conflict, ...violations, ...endings]) delete cause?.line;
}

function checked(options: ExportOptions): ExportOptions {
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
