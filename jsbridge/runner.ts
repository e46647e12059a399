import { LeewayError } from "./error.js";
import type { Answer, FromWorker } from "./messages.js";
import { startThread, type Thread } from "./thread.js";
import type { Result } from "./types.js";

/** How long a worker may take to answer an abort, before it is ended and the best so far is used. */
const ABORT_GRACE_MS = 120;
/** A worker that is silent for this many seconds, and one more for each megabyte of its problem, is dead. */
const SILENT_SECONDS = 5;
/** A worker cannot speak while it reads, and a short model may take long to unroll. */
const READING_SECONDS = 60;

/** One request on its way to the core and back. */
export interface Call {
  request: string;
  problem: Uint8Array;
  signal: AbortSignal | undefined;
  /** Its number in a team, and what takes its findings. */
  team?: { member: number; onFinding(json: string): void };
  onResult(result: Result): void;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
  /** Ends the call without an answer from the core, as it was aborted. */
  cutShort(): void;
}

/** One worker, which serves one call at a time. After any mishap it is spent, and the pool replaces it. */
export class Runner {
  readonly ready: Promise<void>;
  spent = false;

  readonly #thread: Thread;
  readonly #onFree: () => void;
  #call: Call | undefined;
  #cleanUp: () => void = () => {};
  #silence = 0;
  #started = { resolve: (): void => {}, reject: (_error: unknown): void => {} };

  constructor(module: WebAssembly.Module, onFree: () => void) {
    this.#onFree = onFree;
    this.ready = new Promise((resolve, reject) => {
      this.#started = { resolve, reject };
    });
    this.ready.catch(() => {}); // the call that waits for it is told by #fail
    this.#thread = startThread((message) => this.#receive(message));
    this.#thread.send({ type: "start", module });
  }

  get busy(): boolean {
    return this.#call !== undefined;
  }

  /** Passes on a finding, if this call is still the one that is being served. */
  tell(call: Call, json: string): void {
    this.ready.then(
      () => this.#call === call && this.#thread.send({ type: "finding", json }),
      () => {},
    );
  }

  run(call: Call): void {
    this.#call = call;
    this.#silence = -READING_SECONDS;
    this.#thread.setBusy(true);
    const patience = SILENT_SECONDS + call.problem.length / 2 ** 20;
    // Ticks are counted, not time, so a laptop that wakes from sleep does not look like a death.
    const watchdog = setInterval(() => {
      if (++this.#silence > patience) this.#fail("it stopped answering");
    }, 1000);
    let grace: ReturnType<typeof setTimeout> | undefined;
    const abort = (): void => {
      this.#thread.send({ type: "abort" });
      grace = setTimeout(() => this.#release(true)?.cutShort(), ABORT_GRACE_MS);
    };
    call.signal?.addEventListener("abort", abort);
    this.#cleanUp = () => {
      clearInterval(watchdog);
      clearTimeout(grace);
      call.signal?.removeEventListener("abort", abort);
    };
    this.ready.then(
      () => {
        if (call.signal?.aborted) this.#release(false)?.cutShort();
        else {
          // A member of a team may need its bytes again, for a helper.
          const { request, problem, team } = call;
          this.#thread.send(
            { type: "call", request, problem, member: team?.member },
            team ? [] : [problem.buffer as ArrayBuffer],
          );
        }
      },
      () => {},
    );
  }

  /** Ends the worker, and rejects its call with the error. */
  end(error: LeewayError): void {
    this.#started.reject(error);
    this.#release(true)?.reject(error);
  }

  #receive(message: FromWorker): void {
    if (message.type !== "ready") this.#silence = 0;
    switch (message.type) {
      case "ready":
        this.#thread.setBusy(this.busy);
        this.#started.resolve();
        break;
      case "progress":
        this.#call?.onResult(JSON.parse(message.json));
        break;
      case "finding":
        this.#call?.team?.onFinding(message.json);
        break;
      case "answer": {
        const answer: Answer = JSON.parse(message.json);
        this.#release(answer.defect === true)?.resolve(answer);
        break;
      }
      case "dead":
        this.#fail(message.reason);
    }
  }

  #fail(reason: string): void {
    this.end(new LeewayError(`the solver's worker died: ${reason}`));
  }

  /** Frees the runner of its call, and returns that. */
  #release(spent: boolean): Call | undefined {
    if (this.spent) return undefined;
    const call = this.#call;
    this.#call = undefined;
    this.#cleanUp();
    this.spent = spent;
    if (spent) this.#thread.end();
    else this.#thread.setBusy(false);
    queueMicrotask(this.#onFree);
    return call;
  }
}
