/** Where the bars of a Gantt chart go, in units of time and lanes. */

import type { Hours, Outline, Task } from "../../../jsbridge/pictures.js";
import type { Row, Solution } from "../../../jsbridge/types.js";
import { length, moment } from "../../study/clock.js";
import type { Plan } from "../../study/plan.js";
import { own, tidy } from "../../words.js";

export type Grouping = "machine" | "job";

export const COLOURS = 10;

export interface Bar {
  task: Task;
  start: number;
  end: number;
  /** Where it would end without the overrun that is pending. */
  plannedEnd: number;
  /** Its slack lies after it, or before it if this is negative. */
  slack: number;
  uses: [string, number][];
  /** Where it started before it was pushed or repaired. */
  was: number | undefined;
  critical: boolean;
  late: boolean;
  colour: number;
  lane: number;
}

/** A resource or a job. Tasks that run at once lie in different lanes. */
export interface Band {
  name: string;
  /** Set for a resource. */
  capacity: number | undefined;
  breaks: [number, number][];
  /** Its working time, if that is not all of the plan's. */
  open?: Hours;
  /** The breakdowns that are pending. */
  breakdowns: [number, number][];
  bars: Bar[];
  lanes: number;
  /** The load from each moment until the next. */
  load: [moment: number, load: number][];
}

export interface Layout {
  bands: Band[];
  /** That of the problem with its pending changes. */
  outline: Outline;
  horizon: number | undefined;
  /** The last moment that must be in sight. */
  end: number;
}

const made = { machine: new WeakMap<Plan, Layout>(), job: new WeakMap<Plan, Layout>() };

export function layOut(plan: Plan, by: Grouping): Layout {
  const layout = made[by].get(plan) ?? arrange(plan, by);
  made[by].set(plan, layout);
  return layout;
}

function arrange(plan: Plan, by: Grouping): Layout {
  const bars = barsOf(plan).sort((a, b) => a.start - b.start);
  const bands = new Map<string | undefined, Band>();
  const band = (key: string | undefined): Band => {
    const name = key ?? (by === "job" ? "no job" : outline.clock ? "nobody" : "no machine");
    const found = bands.get(key) ?? { name, capacity: undefined, breaks: [], breakdowns: [], bars: [], lanes: 1, load: [] };
    bands.set(key, found);
    return found;
  };
  const outline = plan.knockOn?.outline ?? plan.outline;
  for (const [at, { name, capacity, breaks, open, members, stock }] of by === "machine" ? outline.resources.entries() : []) {
    const planned = plan.outline.resources[at]?.breaks ?? [];
    const known = new Set(planned.map(String));
    const breakdowns = breaks.filter((pause) => !known.has(String(pause)));
    // A group's work shows on its members.
    if (!members && !stock) Object.assign(band(name), { capacity, open, breaks: planned, breakdowns });
  }
  for (const task of by === "job" ? outline.tasks : []) band(jobOf(task));
  for (const bar of bars) {
    const keys = by === "job" ? [jobOf(bar.task)] : bar.uses.length > 0 ? bar.uses.map(([name]) => name) : [undefined];
    for (const key of keys) band(key).bars.push({ ...bar });
  }
  for (const one of bands.values()) Object.assign(one, { lanes: stack(one.bars), load: loadOf(one) });
  const last = bars.reduce((most, bar) => Math.max(most, bar.end + Math.max(bar.slack, 0)), 1);
  const horizon = plan.report?.horizon ?? plan.result?.horizon;
  // A far horizon would squeeze the tasks into a corner.
  return {
    bands: [...bands.values()],
    outline,
    horizon,
    end: horizon !== undefined && horizon < 2 * last ? Math.max(horizon, last) : last,
  };
}

const jobOf = (task: Task): string | undefined => task.job ?? task.parent;

const byName = <T extends { name: string }>(items: T[] = []): Map<string, T> => new Map(items.map((item) => [item.name, item]));

const machineOf = (task: Task, solution: Solution | undefined): string | undefined =>
  task.choice && String(own(solution, task.choice));

const durationOf = (task: Task, machine: string | undefined): number =>
  (machine ? own(task.machines, machine) : undefined) ?? task.duration;

/** A result that the first release has stored has no rows, and its tasks never pause. */
function plainRow(task: Task, solution: Solution | undefined): Pick<Row, "start" | "end" | "resources" | "amounts" | "moved"> {
  const [machine, start] = [machineOf(task, solution), Number(own(solution, task.name))];
  const resources = Object.keys({ ...(machine && { [machine]: 1 }), ...task.uses }).filter((name) => own(task.uses, name) !== 0);
  return { start, end: tidy(start + durationOf(task, machine)), resources, amounts: task.uses };
}

function barsOf({ outline, result, report, knockOn, before, settings }: Plan): Bar[] {
  const solution = knockOn?.starts ?? result?.solution;
  const earlier = knockOn ? result?.solution : before;
  const tasks = (knockOn?.outline ?? outline).tasks;
  const jobs = new Map([...new Set(tasks.map(jobOf))].map((job, at) => [job, at % COLOURS]));
  const [planned, rows] = [byName(outline.tasks), byName((knockOn ?? result)?.tasks)];
  const [critical, late] = [new Set(knockOn ? [] : report?.critical), new Set(knockOn?.late)];
  const side = { up: 1, down: -1, both: 0 }[settings.direction ?? "up"];
  return tasks.map((task) => {
    const { start, end, resources, amounts, moved } = rows.get(task.name) ?? plainRow(task, solution);
    const machine = machineOf(task, solution);
    const overrun = durationOf(task, machine) - durationOf(planned.get(task.name) ?? task, machine);
    const was = Number(own(earlier, task.name) ?? start);
    const room = own(report?.variables, task.name)?.neighbours ?? own(result?.neighbours, task.name) ?? 0;
    // What an overrun or a push has eaten of the slack is no longer drawn.
    const slack = knockOn ? Math.max(side * tidy(room - overrun - (start - was)), 0) * Math.max(side, 0) : side * room;
    const changed =
      was !== start || moved !== undefined || (task.choice !== undefined && (own(earlier, task.choice) ?? machine) !== machine);
    return {
      task,
      start,
      end,
      plannedEnd: tidy(end - overrun),
      slack,
      uses: resources.map((name) => [name, own(amounts, name) ?? 1]),
      was: changed ? was : undefined,
      critical: critical.has(task.name),
      late: late.has(task.name) || end > (task.due ?? end),
      colour: jobs.get(jobOf(task)) ?? 0,
      lane: 0,
    };
  });
}

/** Puts each bar in the first lane that is free, and returns the number of lanes. */
function stack(bars: Bar[]): number {
  const busyUntil: number[] = [];
  for (const bar of bars.filter(({ start, end }) => end > start)) {
    const free = busyUntil.findIndex((moment) => moment <= bar.start);
    bar.lane = free < 0 ? busyUntil.length : free;
    busyUntil[bar.lane] = bar.end;
  }
  return Math.max(busyUntil.length, 1);
}

function loadOf({ name, bars, capacity = 1 }: Band): Band["load"] {
  if (capacity === 1) return [];
  const changes = bars.flatMap(({ start, end, uses }): Band["load"] => {
    const amount = uses.find(([used]) => used === name)?.[1] ?? 0;
    return [
      [start, amount],
      [end, -amount],
    ];
  });
  let load = 0;
  return changes
    .sort((a, b) => a[0] - b[0] || a[1] - b[1])
    .map(([time, by]) => {
      load += by;
      return [time, load];
    });
}

/** The share of a resource that is in use, up to a moment. */
export function busyShare({ name, bars, capacity = 1 }: Band, until: number): number {
  const work = bars.reduce(
    (sum, { start, end, uses }) => sum + (end - start) * (uses.find(([used]) => used === name)?.[1] ?? 0),
    0,
  );
  return work / (capacity * until);
}

export function describe({ task, start, end, slack, uses, was, critical, late }: Bar, outline: Outline): string {
  const facts = [
    `${moment(outline, start, start === end)} to ${moment(outline, end, true)}`,
    uses.length > 0 && `on ${uses.map(([name, amount]) => (amount === 1 ? name : `${amount} ${name}`)).join(" and ")}`,
    `slack ${length(outline, Math.abs(slack))}`,
    task.due !== undefined && `due ${moment(outline, task.due, true)}`,
    task.deadline !== undefined && `deadline ${moment(outline, task.deadline, true)}`,
    was !== undefined && `was at ${moment(outline, was)}`,
    critical && "critical",
    late && "too late",
  ];
  return `${task.name}${jobOf(task) ? ` (${jobOf(task)})` : ""}: ${facts.filter(Boolean).join(", ")}`;
}
