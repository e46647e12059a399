/** One algorithm's place in its steps. It holds a few of them at a time, and asks the core for others. */

import type { Step, Stepping, Steps } from "../../jsbridge/steps.js";
import type { Entrant } from "./course.js";

const [WINDOW, MOST_AT_ONCE] = [30, 1000];
/** How long a jump searches before it shows where it has got. */
const JUMP_SECONDS = 2;
const REPLAY_SECONDS = 120;

export type Fetch = (stepping: Omit<Stepping, "old">, timeLimit: number, signal: AbortSignal) => Promise<Steps>;

export class Lane {
  readonly entrant: Entrant;
  held: Steps | undefined;
  error: unknown;

  readonly #fetch: Fetch;
  readonly #onChange: () => void;
  /** The step on show, and the one that has been asked for. They differ while it is on its way. */
  #shown: Step | undefined;
  #wanted: number;
  #request: { from: number; until: Stepping["until"]; stop: AbortController } | undefined;

  constructor(entrant: Entrant, fetch: Fetch, onChange: () => void) {
    this.entrant = { ...entrant };
    [this.#fetch, this.#onChange, this.#wanted] = [fetch, onChange, entrant.at ?? 0];
  }

  get step(): Step | undefined {
    return this.#shown;
  }

  get busy(): boolean {
    return this.#request !== undefined;
  }

  get jumping(): boolean {
    return this.#request?.until !== undefined;
  }

  get ended(): boolean {
    return this.#shown?.kind === "end";
  }

  /** Whether a jump ran out of time at this step. */
  get cut(): boolean {
    return this.held?.cut === true && this.#shown === this.held.steps.at(-1);
  }

  move(by: number): void {
    if (by <= 0 || !this.ended) this.go(Math.max(this.#wanted + by, 0));
  }

  go(number: number): void {
    const isBack = number < this.#wanted;
    const [held, request] = [this.held?.steps.find((step) => step.number === number), this.#request];
    this.#wanted = number;
    if (held) this.#show(held);
    else if (!request || request.until || number < request.from || number >= request.from + WINDOW) {
      this.#ask(isBack ? Math.max(number - WINDOW + 1, 0) : number);
    }
  }

  jump(until: Stepping["until"]): void {
    const held = this.held?.steps.find(({ number, kind }) => number > this.#wanted && (kind === until || kind === "end"));
    if (held) this.#show(held);
    else if (!this.ended) this.#ask(this.#wanted + 1, until);
  }

  /** Makes a choice at this step, in place of any that were made from here on. */
  choose(choice: string): void {
    const step = this.#shown?.number ?? 0;
    this.entrant.picks = [...(this.entrant.picks ?? []).filter((pick) => pick.step < step), { step, choice }];
    this.held &&= { ...this.held, steps: [] };
    this.#wanted = step + 1;
    this.#ask(step + 1);
  }

  /** Its steps from the start, up to so many. */
  async first(count: number): Promise<Step[]> {
    const [steps, { algorithm, picks }] = [[] as Step[], this.entrant];
    while (steps.length < count && steps.at(-1)?.kind !== "end") {
      const more = await this.#fetch(
        { algorithm, picks, from: steps.length, count: MOST_AT_ONCE },
        REPLAY_SECONDS,
        new AbortController().signal,
      );
      steps.push(...more.steps);
      if (more.cut) break;
    }
    return steps;
  }

  stop(): void {
    this.#show(this.#shown);
  }

  #show(step: Step | undefined): void {
    this.#request?.stop.abort();
    [this.#request, this.#shown] = [undefined, step];
    if (step) this.#wanted = this.entrant.at = step.number;
    this.#onChange();
  }

  async #ask(from: number, until?: Stepping["until"]): Promise<void> {
    this.#request?.stop.abort();
    const request = { from, until, stop: new AbortController() };
    this.#request = request;
    this.#onChange();
    // The core runs the algorithm again from its start, which takes about as long as it did last time.
    const seconds = until ? JUMP_SECONDS + 1.3 * (this.held?.seconds ?? 0) : REPLAY_SECONDS;
    try {
      const { algorithm, picks } = this.entrant;
      const held = await this.#fetch({ algorithm, picks, from, until, count: WINDOW }, seconds, request.stop.signal);
      if (request !== this.#request) return;
      [this.held, this.error, this.#request] = [held, undefined, undefined];
      this.#show(until ? held.steps[0] : (held.steps.find((step) => step.number === this.#wanted) ?? held.steps.at(-1)));
    } catch (error) {
      if (request !== this.#request) return;
      this.error = error;
      this.stop();
    }
  }
}
