/** The types of the widget. Importing "leeway-solver/widget" defines the element. */

import type { Moment, Plan } from "./plan.js";
import type { Change, Problem } from "./problem.js";
import type { CallOptions, Result } from "./types.js";

/** The events of the widget. All bubble, and cross shadow roots. */
export interface LeewayEventMap {
  /** A search has improved. */
  "leeway-progress": CustomEvent<Result>;
  /** Another result is on show: after a solve, a repair, an undo or a choice of the reader's. */
  "leeway-result": CustomEvent<Result>;
  /** The widget shows an error. */
  "leeway-error": CustomEvent<{ message: string }>;
}

/** `<leeway-solver>`: a problem that readers can edit, solve, break and repair in place. */
export interface LeewaySolverElement extends HTMLElement {
  /** The problem's text, as the reader has edited it. It can be set to text in any format, or to a JSON problem. */
  get problem(): string;
  set problem(problem: string | Problem | Plan);
  /** The options in force. Those that are set here go before attributes. */
  get options(): Omit<CallOptions, "onProgress" | "signal">;
  set options(options: Omit<CallOptions<Moment>, "onProgress" | "signal">);
  /** The result that is on show. */
  readonly result: Result | undefined;
  /** Solves, as the button does. It resolves with undefined if that fails, and the widget shows why. */
  solve(): Promise<Result | undefined>;
  /** Stops the search, and keeps the best so far. */
  stop(): void;
  /** Makes changes to the solved problem, and repairs it. */
  repair(changes: Change[]): Promise<Result | undefined>;
}

declare global {
  interface HTMLElementTagNameMap {
    "leeway-solver": LeewaySolverElement;
  }
  interface GlobalEventHandlersEventMap extends LeewayEventMap {}
}
