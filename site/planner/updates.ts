/** What keeps a plan up to date: progress, today, pins and absences. Each alters the draft that it is given. */

import type { Moment, PlanTask } from "../../jsbridge/plan.js";
import type { Row } from "../../jsbridge/types.js";
import { endOf, startOf, type Timing, timeOf } from "./dates.js";
import { waysOf } from "./lists.js";
import { type Draft, named } from "./outline.js";

export function rowOf({ planning }: Draft, { name }: PlanTask): Row | undefined {
  return named(planning.answer?.result.tasks, name);
}

export function pin({ planning }: Draft, task: PlanTask, start: Moment | undefined): void {
  if (start !== undefined && task.actualStart !== undefined)
    throw new Error("This task has started. Change the date under Started.");
  planning.pins = planning.pins.filter(([name]) => name !== task.name);
  if (start !== undefined) planning.pins.push([task.name, start]);
}

/** The share of a task that is done. One that only has a start is taken to run as planned. */
export function shareDone(task: PlanTask, row: Row | undefined, today: number | undefined): number | undefined {
  if (task.actualEnd !== undefined) return 1;
  const duration = waysOf(task)[0]?.duration ?? 0;
  if (task.remaining !== undefined) return Math.max(1 - task.remaining / (duration || 1), task.remaining === 0 ? 1 : 0);
  if (task.actualStart === undefined) return undefined;
  return row && today !== undefined ? Math.min(Math.max((today - row.start) / (row.end - row.start || 1), 0), 0.99) : 0;
}

/** A task with progress has started when it was planned to, and no later than today. The rest of it is done from today on. */
export function setShareDone(draft: Draft, timing: Timing, task: PlanTask, share: number): void {
  const [row, { today }] = [rowOf(draft, task), draft.planning];
  for (const key of ["actualEnd", "remaining", "remainingFrom"] as const) delete task[key];
  if (share === 0) {
    delete task.actualStart;
    return;
  }
  if (!row) throw new Error("This task has no dates yet. Wait for the plan, and try again.");
  const byToday = (moment: Moment): Moment =>
    today !== undefined && timeOf(timing, moment) > timeOf(timing, today) ? today : moment;
  pin(draft, task, undefined);
  task.actualStart ??= byToday(startOf(row));
  if (share === 1) task.actualEnd = byToday(endOf(row));
  else
    Object.assign(task, { remaining: Number(((waysOf(task)[0]?.duration ?? 0) * (1 - share)).toFixed(2)), remainingFrom: today });
}

/** What was planned before today is taken to have gone as planned. It gives the number of such tasks. */
export function moveToday(draft: Draft, timing: Timing, today: Moment | undefined): number {
  const rows = new Map(draft.planning.answer?.result.tasks?.map((row) => [row.name, row]));
  const now = today === undefined ? Number.NEGATIVE_INFINITY : timeOf(timing, today);
  let count = 0;
  draft.planning.today = today;
  for (const task of draft.plan.tasks) {
    const row = rows.get(task.name);
    if (!row || task.actualEnd !== undefined || row.start >= now || (row.end > now && task.actualStart !== undefined)) continue;
    pin(draft, task, undefined);
    task.actualStart ??= startOf(row);
    if (row.end <= now) setShareDone(draft, timing, task, 1);
    count++;
  }
  return count;
}

/** Work stops for an absence and goes on after it, unless a task says that it cannot. */
export function addAbsence({ plan }: Draft, name: string, from: Moment, to: Moment): void {
  const resource = named(plan.resources, name);
  if (!resource) throw new Error("Choose who is away.");
  resource.breaks = [...(resource.breaks ?? []), [from, to]];
  const needs = (used: string): boolean => used === name || (named(plan.resources, used)?.members?.includes(name) ?? false);
  for (const task of plan.tasks) if (waysOf(task).some(({ uses = {} }) => Object.keys(uses).some(needs))) task.pauses ??= true;
}
