/** A real plan: a schedule with dates, calendars, links and people. These types widen those of a Problem, and leave them as they are. */

import type { Change, Problem, ProblemResource, ProblemTask } from "./problem.js";

/** Working time from the plan's start or, in a dated plan, a date such as 2027-03-01 or 2027-03-01T08:00. */
export type Moment = number | string;

export interface Plan extends Omit<Problem, "tasks" | "resources" | "horizon"> {
  tasks: PlanTask[];
  resources?: PlanResource[];
  horizon?: Moment;
  /** A date, which makes the plan dated. It needs a unit. */
  start?: string;
  unit?: "minute" | "hour" | "day" | "week";
  /** The default is 8. */
  hoursPerDay?: number;
  /** The default is 5. */
  daysPerWeek?: number;
  /** The name of the problem's own. The default is Monday to Friday, 08:00-12:00 and 13:00-17:00. */
  calendar?: string;
  calendars?: PlanCalendar[];
  risks?: PlanRisk[];
}

/** One draw hits all its tasks. A summary or a resource stands for its tasks. */
export type PlanRisk = { name: string; chance: number; tasks: string[] } & ({ adds: number } | { factor: number });

export interface PlanCalendar {
  name: string;
  /** Hours such as "08:00-12:00", which may pass midnight. A day that is not listed is off. */
  week: Partial<Record<"mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun", string[]>>;
  /** Days with other hours, or none. `to` is inclusive. */
  exceptions?: { from: string; to?: string; hours?: string[] }[];
}

export interface PlanTask extends Omit<ProblemTask, "after" | "release" | "deadline"> {
  id?: string | number;
  /** The summary that it lies in. A summary has no duration. */
  parent?: string;
  /** One is chosen. */
  modes?: { duration: number; optimistic?: number; pessimistic?: number; uses?: Record<string, number> }[];
  after?: (string | PlanLink)[];
  calendar?: string;
  /** False: it must fit in one stretch of working time. True: it also pauses over breaks. */
  pauses?: boolean;
  /** Times in which this task alone stands still. */
  breaks?: PlanBreak[];
  /** What changeovers go by. */
  family?: string | number;
  release?: Moment;
  deadline?: Moment;
  /** An end that may be missed, at the cost of its weight for each unit of time. */
  due?: Moment;
  weight?: number;
  /** The least and the most that it may take. With modes, these are for the first, and hold for the others in proportion. */
  optimistic?: number;
  pessimistic?: number;
  /** Its start in the saved plan. */
  plannedStart?: Moment;
  actualStart?: Moment;
  actualEnd?: Moment;
  /** The work that is left at remainingFrom, or else at the option now. */
  remaining?: number;
  remainingFrom?: Moment;
}

export interface PlanLink {
  task: string;
  /** Which side of that task is tied to which side of this one: its finish or its start. The default is "FS". */
  type?: "FS" | "SS" | "FF" | "SF";
  lag?: number;
  maxLag?: number;
  /** The lags count the wall clock, and not working time. */
  elapsed?: boolean;
  /** The calendar whose working time the lags count, in place of the problem's. */
  calendar?: string;
}

/** A pair [from, to], or an object. Without `to` it never ends, and with `by` it takes only so many units. */
export type PlanBreak = Moment[] | { from: Moment; to?: Moment; by?: number };

export interface PlanResource extends Omit<ProblemResource, "breaks"> {
  breaks?: PlanBreak[];
  calendar?: string;
  /** Makes it a group. A task that uses 2 of it takes two of these. */
  members?: string[];
  /** False makes the capacity a stock for the whole plan. */
  renewable?: boolean;
  /** The time that it stands between two families, or one number for any change. */
  changeovers?: number | Record<string, Record<string, number>>;
  /** The mean working time between two, and their mean length. */
  failures?: { every: number; lasts: number };
}

export type PlanChange =
  | Change
  | { type: "add"; task?: PlanTask; resource?: PlanResource; risk?: PlanRisk }
  | { type: "remove"; risk: string }
  | { type: "remove"; resource: string }
  /** A task that is under way resumes afterwards, unless it must restart. */
  | { type: "breakdown"; resource: string; from: Moment; to?: Moment; by?: number; restart?: boolean }
  | { type: "progress"; task: string; actualStart?: Moment; actualEnd?: Moment; remaining?: number };
