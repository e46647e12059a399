/** Trials in which a plan is carried out under all that may happen. No search has seen them. Chances are from 0 to 1. */
export interface Forecast {
  trials: number;
  /** This and the spread are those options, as given or chosen. */
  distribution: "triangular" | "pert";
  spread: "none" | "low" | "medium" | "high";
  /** What was taken to vary, in a sentence. */
  assumed: string;
  /** The mean, over trials and tasks, of the actual start less the planned one. */
  drift: number;
  /** The share of the trials that end by the horizon, if there is one. */
  onTime?: number;
  /** The horizon as a date. */
  horizonAt?: string;
  finish: Finish;
  /** The standard errors that come from sampling. */
  error: Errors;
  /** In the order of the problem. */
  tasks: Influence[];
  /** The costliest first, with the failures of resources. */
  risks: Influence[];
  /** The deadlines and the due dates. */
  dues: Chance[];
}

/** The moments by which so many per cent of the trials have ended. A dated plan also has them as dates. */
export interface Finish {
  p50: number;
  p80: number;
  p95: number;
  p50At?: string;
  p80At?: string;
  p95At?: string;
  mean: number;
  histogram: Bin[];
}

/** How many trials end after one moment, and by another. */
export interface Bin {
  from: number;
  to: number;
  toAt?: string;
  trials: number;
}

/** The true value lies within two of these in 19 cases out of 20. */
export interface Errors {
  drift: number;
  onTime?: number;
  p80: number;
}

/** What a task or a risk has to do with the delays. */
export interface Influence {
  name: string;
  /** The name is that of a resource, and the risk is its failures. */
  failures?: boolean;
  /** A task's own mean delay, or the part of the plan's drift that a risk causes. */
  drift: number;
  /** The chance that the task is on the chain of waits that decides the finish, or that the risk hits such a task. */
  critical: number;
  /** How much sooner p80 would come if the task took just its duration, or without the risk. */
  sooner: number;
}

/** The chance that a deadline or a due date is met. */
export interface Chance {
  name: string;
  kind: "deadline" | "due";
  by: number;
  byAt?: string;
  chance: number;
}
