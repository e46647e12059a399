/** Has MiniZinc compile a model, and print its output. Go says what to run at each step. */

import { LeewayError } from "../error.js";
import type { Result } from "../types.js";
import { FLAT_FILE, OUTPUT_FILE, type Outcome, type Run, type Runner } from "./run.js";

export interface Source {
  model: string;
  data?: string;
  files?: Record<string, string>;
}

export interface Limits {
  compileSeconds?: number;
  compileMegabytes?: number;
  signal?: AbortSignal;
}

export interface Compiled {
  flat: string;
  /** It is missing if the model has no output item. */
  outputModel?: string;
}

export interface Step {
  run?: Pick<Run, "files" | "args">;
  text: string;
  hasOutput: boolean;
}

/** A compilation that several calls may wait for. It ends once none does. */
interface Shared {
  key: string;
  compiled: Promise<Compiled>;
  waiting: number;
  controller: AbortController;
}

export class Compiler {
  readonly #run: Runner;
  readonly #ask: (state: string) => Promise<Step>;
  readonly #closing = new AbortController();
  /** The last one is kept, as a page asks many things of one model. */
  #last: Shared | undefined;

  constructor(run: Runner, ask: (state: string) => Promise<Step>) {
    [this.#run, this.#ask] = [run, ask];
  }

  /** It gives undefined if the signal is aborted first. */
  async compile(source: Source, { signal, ...limits }: Limits): Promise<Compiled | undefined> {
    if (signal?.aborted) return undefined;
    const key = JSON.stringify([source, limits]);
    if (this.#last?.key !== key) this.#last = this.#begin(key, source, limits);
    const [shared, done] = [this.#last, new AbortController()];
    const aborted = new Promise<undefined>((resolve) =>
      signal?.addEventListener("abort", () => resolve(undefined), { signal: done.signal }),
    );
    shared.waiting++;
    const compiled = await Promise.race([shared.compiled, aborted]).finally(() => {
      done.abort();
      shared.waiting--;
    });
    if (!compiled && shared.waiting === 0) this.#drop(shared);
    return compiled;
  }

  /** Turns the output of a result from FlatZinc into what the model's output items say. */
  async print(result: Result, { outputModel }: Compiled, { signal: _, ...limits }: Limits): Promise<Result> {
    const { output = "", ...rest } = result;
    if (!outputModel || !result.solution || result.problem) return rest;
    try {
      return { ...rest, output: (await this.#follow({ outputModel }, `${output}----------\n`, limits))[0].text };
    } catch (error) {
      return { ...rest, notes: [...rest.notes, `The output item was not printed, because of ${(error as Error).message}.`] };
    }
  }

  close(): void {
    this.#closing.abort(new LeewayError("the solver is closed"));
  }

  #begin(key: string, source: Source, limits: Limits): Shared {
    const controller = new AbortController();
    const compiled = this.#follow(source, "", { ...limits, signal: controller.signal }).then(
      ([{ text, hasOutput }, written]) => ({
        flat: text + (written[FLAT_FILE] ?? ""),
        outputModel: (hasOutput && written[OUTPUT_FILE]) || undefined,
      }),
    );
    const shared = { key, compiled, waiting: 0, controller };
    compiled.catch(() => this.#drop(shared));
    return shared;
  }

  #drop(shared: Shared): void {
    shared.controller.abort();
    if (this.#last === shared) this.#last = undefined;
  }

  async #follow(subject: object, input: string, limits: Limits): Promise<[Step, Outcome["written"]]> {
    const { compileSeconds = 60, compileMegabytes: megabytes = 2048, signal } = limits;
    const [outcomes, late] = [[] as Omit<Outcome, "written">[], new AbortController()];
    const timer = setTimeout(
      () => late.abort(new LeewayError(`compiling takes longer than ${compileSeconds} s; the option compileSeconds allows more`)),
      Math.min(1000 * compileSeconds, 2 ** 31 - 1),
    );
    const ending = AbortSignal.any([late.signal, this.#closing.signal, ...(signal ? [signal] : [])]);
    try {
      for (let written: Outcome["written"] = {}; ; ) {
        const step = await this.#ask(JSON.stringify({ ...subject, outcomes }));
        if (!step.run) return [step, written];
        const { written: files, ...outcome } = await this.#run({ ...step.run, input, megabytes }, ending);
        outcomes.push(outcome);
        written = files;
      }
    } finally {
      clearTimeout(timer);
    }
  }
}
