import { LeewayError } from "./error.js";
import { type Call, Runner } from "./runner.js";

/** Hands calls to workers, in the order in which they were made. Workers start as they are needed. */
export class Pool {
  readonly #module: WebAssembly.Module;
  readonly #size: number;
  #runners: Runner[] = [];
  #waiting: Call[] = [];
  #closed = false;

  constructor(module: WebAssembly.Module, size: number) {
    this.#module = module;
    this.#size = size;
  }

  /** Starts the first worker, so that a failure to do so shows at once. */
  async warmUp(): Promise<void> {
    await this.#addRunner().ready;
  }

  submit(call: Call): void {
    if (this.#closed) call.reject(closed());
    else if (call.signal?.aborted) call.cutShort();
    else {
      this.#waiting.push(call);
      this.#dispatch();
      if (this.#waiting.includes(call)) call.signal?.addEventListener("abort", () => this.#withdraw(call), { once: true });
    }
  }

  close(): void {
    this.#closed = true;
    for (const call of this.#waiting.splice(0)) call.reject(closed());
    for (const runner of this.#runners.splice(0)) runner.end(closed());
  }

  #withdraw(call: Call): void {
    if (!this.#waiting.includes(call)) return;
    this.#waiting = this.#waiting.filter((other) => other !== call);
    call.cutShort();
  }

  #dispatch(): void {
    this.#runners = this.#runners.filter((runner) => !runner.spent);
    for (let call = this.#waiting[0]; call; call = this.#waiting[0]) {
      const idle = this.#runners.find((runner) => !runner.busy);
      if (!idle && this.#runners.length >= this.#size) return;
      this.#waiting.shift();
      try {
        (idle ?? this.#addRunner()).run(call);
      } catch (cause) {
        call.reject(new LeewayError(`cannot start a worker: ${cause}`));
      }
    }
  }

  #addRunner(): Runner {
    const runner = new Runner(this.#module, () => this.#dispatch());
    this.#runners.push(runner);
    return runner;
  }
}

function closed(): LeewayError {
  return new LeewayError("the solver is closed");
}
