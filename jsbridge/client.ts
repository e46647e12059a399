import { call as callCore, checked } from "./call.js";
import { LeewayError } from "./error.js";
import { browserRunner, type CompilerFiles, filesAt } from "./minizinc/browser.js";
import { Compiler, type Step } from "./minizinc/compiler.js";
import { installedRunner } from "./minizinc/installed.js";
import type { Column, KnockOn, Outline, Plane } from "./pictures.js";
import type { Moment, PlanChange } from "./plan.js";
import { Pool } from "./pool.js";
import type { Posed, Question } from "./questions.js";
import type { Steps } from "./steps.js";
import { loadModule } from "./thread.js";
import type { CallOptions, ProblemInput, Report, Result, Solution, Solver, SolverOptions, Written } from "./types.js";

/** What the core can generate: a kind of problem and its sizes, or one of Taillard's job shops by its name. */
export type Recipe = { kind: string } & Record<string, number | string>;

/** A solver, with the calls that Leeway's own pages need besides. */
export interface Client extends Solver {
  outline(problem: ProblemInput, options?: CallOptions<Moment>): Promise<Outline>;
  /** It is empty unless the problem is a sheet. */
  columns(problem: ProblemInput, options?: CallOptions<Moment>): Promise<Column[]>;
  disturb(problem: ProblemInput, solution: Solution, changes: PlanChange[], options?: CallOptions<Moment>): Promise<KnockOn>;
  slice(problem: ProblemInput, solution: Solution, axes: [string, string], options?: CallOptions<Moment>): Promise<Plane>;
  pose(problem: string, question: Question, options?: CallOptions<Moment>): Promise<Posed>;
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
export async function connect(
  options: SolverOptions = {},
  module = bundledModule,
  cores?: number,
  compilerFiles?: CompilerFiles,
): Promise<Client> {
  const { workers = suitableWorkers(), minizinc, ...unknown } = options;
  for (const name of Object.keys(unknown))
    throw new LeewayError(`unknown option "${name}"; createSolver takes workers and minizinc`);
  if (!Number.isInteger(workers) || workers < 1)
    throw new LeewayError(`option workers must be an integer from 1 up, not ${workers}`);
  const pool = new Pool(await module(), workers, cores ?? workers);
  await pool.warmUp();
  const call = <T>(
    verb: string,
    problem: ProblemInput,
    options?: CallOptions<Moment>,
    more?: Record<string, unknown>,
  ): Promise<T> => callCore<T>(pool, compiler, { verb, problem, options, more });
  const runner =
    installedRunner(minizinc && String(minizinc)) ??
    browserRunner(compilerFiles ?? ((name) => filesAt(compilerFolder(minizinc))(name)));
  const compiler: Compiler = new Compiler(runner, (state) => call<Step>("minizinc", state));
  return {
    solve: (problem, options) => call<Result>("solve", problem, options),
    evaluate: (problem, solution, options) => call<Report>("evaluate", problem, options, { solution }),
    repair: (problem, solution, changes, options) => call<Result>("repair", problem, options, { solution, changes }),
    async plan(domain, problem, options) {
      const { text } = await call<{ text: string }>("text", domain);
      return call<Result>("plan", problem, options, { domain: text });
    },
    trace: (problem, stepping, options) => call<Steps>("trace", problem, options, { stepping }),
    outline: (problem, options) => call<Outline>("outline", problem, options),
    columns: (problem, options) => call<Column[]>("columns", problem, options),
    pose: (problem, question, options) => call<Posed>("pose", problem, options, { question }),
    generate: (recipe) => call<string>("generate", "", recipe as CallOptions),
    convert: (problem, to, options) => written(to, call("convert", problem, options, { to })),
    async export(problem, solution, to, options) {
      const { person, ...others } = checked(options ?? {});
      return written(to, call("export", problem, others, { solution, to, person }));
    },
    disturb: (problem, solution, changes, options) => call<KnockOn>("disturb", problem, options, { solution, changes }),
    slice: (problem, solution, axes, options) => call<Plane>("slice", problem, options, { solution, axes }),
    text: (file) => call("text", file),
    ask: (verb, fields, data = "") => call(verb, data, {}, fields),
    close() {
      compiler.close();
      return pool.close();
    },
  };
}

/** The address is put together at run time, so that no bundler looks for the compiler. */
function compilerFolder(given: string | URL | undefined): URL {
  const base = given === undefined ? import.meta.url : globalThis.location.href;
  return new URL(String(given ?? ".").replace(/\/?$/, "/"), base);
}

/** Leaves one core for the page, and spares the memory of a small laptop. */
export function suitableWorkers(): number {
  return Math.min(Math.max((globalThis.navigator?.hardwareConcurrency ?? 2) - 1, 1), 4);
}

async function written<To>(to: To, answer: Promise<string>): Promise<Written<To>> {
  const text = await answer;
  return (to === "xlsx" ? Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)) : text) as Written<To>;
}
