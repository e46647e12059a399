/** Where the bars of a Gantt chart go, in units of time and lanes. */

import type { Outline, Result, Solution, Task } from "../../jsbridge/types.js";

export interface Bar {
  task: Task;
  start: number;
  end: number;
  slack: number;
  /** Left out where it lies beyond the chart. */
  deadline: number | undefined;
  /** Where it started before a repair, if it has moved. */
  was: number | undefined;
  hue: number;
  lane: number;
}

/** One resource. Tasks that run at once lie in different lanes. */
export interface Band {
  name: string;
  breaks: [number, number][];
  bars: Bar[];
  firstLane: number;
  lanes: number;
}

export function layOut(
  outline: Outline,
  result: Result,
  direction: string,
  old?: Solution,
): { bands: Band[]; lanes: number; end: number } {
  const hueOf = hues(outline.tasks);
  const bars = outline.tasks.map((task): Bar => {
    const start = Number(result.solution?.[task.name]);
    const scored = direction !== "both" && result.neighbours !== undefined && Object.hasOwn(result.neighbours, task.name);
    const slack = scored ? (result.neighbours?.[task.name] ?? 0) : 0;
    const was = result.changed?.includes(task.name) ? Number(old?.[task.name]) : undefined;
    return { task, was, start, end: start + task.duration, slack, deadline: task.deadline, hue: hueOf(task), lane: 0 };
  });
  const last = bars.reduce((most, bar) => Math.max(most, bar.end + (direction === "up" ? bar.slack : 0)), 1);
  // A far horizon would squeeze the tasks into a corner.
  const end = result.horizon !== undefined && result.horizon < 2 * last ? Math.max(result.horizon, 1) : last;

  const bands = new Map<string | undefined, Band>();
  const addBand = (key: string | undefined, name: string, breaks: [number, number][]): void => {
    const shown = breaks.filter(([from]) => from < end).map(([from, to]): [number, number] => [from, Math.min(to, end)]);
    bands.set(key, { name, breaks: shown, bars: [], firstLane: 0, lanes: 1 });
  };
  for (const { name, capacity, breaks } of outline.resources) addBand(name, capacity > 1 ? `${name} ×${capacity}` : name, breaks);
  for (const bar of bars.sort((a, b) => a.start - b.start)) {
    if (bar.deadline !== undefined && bar.deadline > end) bar.deadline = undefined;
    const used = Object.entries(bar.task.uses).filter(([, amount]) => amount > 0);
    if (used.length === 0 && !bands.has(undefined)) addBand(undefined, "no resource", []);
    for (const [name] of used.length > 0 ? used : [[undefined]]) bands.get(name)?.bars.push({ ...bar });
  }
  let lanes = 0;
  for (const band of bands.values()) {
    band.firstLane = lanes;
    band.lanes = stack(band.bars);
    lanes += band.lanes;
  }
  return { bands: [...bands.values()], lanes, end };
}

/** Puts each bar in the first lane that is free, and returns the number of lanes. */
function stack(bars: Bar[]): number {
  const busyUntil: number[] = [];
  for (const bar of bars) {
    if (bar.end === bar.start) continue;
    const free = busyUntil.findIndex((moment) => moment <= bar.start);
    bar.lane = free < 0 ? busyUntil.length : free;
    busyUntil[bar.lane] = bar.end + bar.slack;
  }
  return Math.max(busyUntil.length, 1);
}

/** Steps round the colour wheel by the golden angle, and keeps off the green of slack. */
function hues(tasks: Task[]): (task: Task) => number {
  const jobs = new Map([...new Set(tasks.map((task) => task.job))].map((job, i) => [job, i]));
  return (task) => Math.round(200 + (((jobs.get(task.job) ?? 0) * 0.618 + 0.18) % 1) * 275) % 360;
}
