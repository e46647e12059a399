/** The tasks of a plan as an outline, and the edits that change its shape. They alter the draft that they are given. */

import type { Plan, PlanLink, PlanTask } from "../../jsbridge/plan.js";
import type { Planning } from "./planning.js";

/** A copy of all that an edit may change. */
export interface Draft {
  plan: Plan;
  planning: Planning;
}

export interface Item {
  task: PlanTask;
  /** Its row in the whole outline, from 1. */
  number: number;
  depth: number;
  isSummary: boolean;
}

/** Lists each summary before its tasks. One whose parent is missing, or lies under it, stands at the top. */
export function itemsOf({ tasks }: Plan): Item[] {
  const children = new Map<string | undefined, PlanTask[]>();
  for (const task of tasks) children.get(task.parent)?.push(task) ?? children.set(task.parent, [task]);
  const [items, seen] = [[] as Item[], new Set<PlanTask>()];
  const list = (task: PlanTask, depth: number): void => {
    if (seen.has(task)) return;
    seen.add(task);
    items.push({ task, number: items.length + 1, depth, isSummary: children.has(task.name) });
    for (const child of children.get(task.name) ?? []) list(child, depth + 1);
  };
  for (const task of [...(children.get(undefined) ?? []), ...tasks]) list(task, 0);
  return items;
}

export function unfolded(items: Item[], folded: ReadonlySet<string>): Item[] {
  let hiddenBelow = Number.POSITIVE_INFINITY;
  return items.filter(({ task, depth }) => {
    if (depth <= hiddenBelow) hiddenBelow = folded.has(task.name) ? depth : Number.POSITIVE_INFINITY;
    return depth <= hiddenBelow;
  });
}

export const asLink = (link: string | PlanLink): PlanLink => (typeof link === "string" ? { task: link } : link);

export function named<T extends { name: string }>(list: T[] | undefined, name: string): T | undefined {
  return list?.find((item) => item.name === name);
}

export function freeName(list: { name: string }[] | undefined, stem: string): string {
  const taken = new Set(list?.map(({ name }) => name));
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem} ${number}`;
  return name;
}

/** Leaves out a list that has become empty. */
export function setList<T extends object, K extends keyof T>(owner: T, key: K, list: T[K] & unknown[]): void {
  if (list.length > 0) owner[key] = list;
  else delete owner[key];
}

/** Adds a task before another, and in its summary, or else at the end. */
export function addTask({ plan }: Draft, before?: PlanTask): PlanTask {
  const task: PlanTask = {
    name: freeName(plan.tasks, "New task"),
    ...(before?.parent && { parent: before.parent }),
    duration: 1,
  };
  plan.tasks.splice(before ? plan.tasks.indexOf(before) : plan.tasks.length, 0, task);
  return task;
}

export function renameTask({ plan, planning }: Draft, task: PlanTask, name: string): void {
  const old = task.name;
  if (name === "") throw new Error("A task needs a name.");
  if (name !== old && named(plan.tasks, name)) throw new Error("Another task has this name.");
  const renamed = (other: string): string => (other === old ? name : other);
  for (const other of plan.tasks) {
    if (other.parent === old) other.parent = name;
    other.after &&= other.after.map((link) => (typeof link === "string" ? renamed(link) : { ...link, task: renamed(link.task) }));
  }
  for (const risk of plan.risks ?? []) risk.tasks = risk.tasks.map(renamed);
  planning.pins = planning.pins.map(([pinned, start]) => [renamed(pinned), start]);
  const isChoice = (key: string): boolean => key.startsWith(`${old}_`) && !named(plan.tasks, key);
  const rekeyed = <T>(values: Record<string, T>): Record<string, T> =>
    Object.fromEntries(
      Object.entries(values).map(([key, value]) => [isChoice(key) ? name + key.slice(old.length) : renamed(key), value]),
    );
  const { accepted } = planning;
  planning.accepted &&= accepted && {
    ...accepted,
    solution: rekeyed(accepted.solution),
    tasks: accepted.tasks.map((row) => (row.name === old ? { ...row, name } : row)),
  };
  task.name = name;
}

/** Removes tasks with all that lies in them. What came after one then comes after what it came after. */
export function removeTasks({ plan, planning }: Draft, names: string[]): void {
  const gone = new Set(names);
  for (const { task } of itemsOf(plan)) if (task.parent !== undefined && gone.has(task.parent)) gone.add(task.name);
  if (itemsOf(plan).every(({ task, isSummary }) => isSummary || gone.has(task.name)))
    throw new Error("A plan needs at least one task.");
  const bridged = (link: string | PlanLink, seen: Set<string>): (string | PlanLink)[] => {
    const { task } = asLink(link);
    if (!gone.has(task)) return [link];
    return seen.has(task)
      ? []
      : (named(plan.tasks, task)?.after ?? []).flatMap((earlier) => bridged(asLink(earlier).task, seen.add(task)));
  };
  const kept = plan.tasks.filter(({ name }) => !gone.has(name));
  for (const task of kept) setList(task, "after", [...new Set(task.after?.flatMap((link) => bridged(link, new Set())))]);
  plan.tasks = kept;
  for (const risk of plan.risks ?? []) risk.tasks = risk.tasks.filter((name) => !gone.has(name));
  setList(plan, "risks", plan.risks?.filter(({ tasks }) => tasks.length > 0) ?? []);
  planning.pins = planning.pins.filter(([name]) => !gone.has(name));
  giveDurations(plan);
}

/** A summary that has lost its last task is a task again. */
function giveDurations(plan: Plan): void {
  for (const { task, isSummary } of itemsOf(plan)) if (!isSummary && !task.modes && !task.machines) task.duration ??= 1;
}

/** Puts tasks under a new summary, so that no task loses its own work by becoming one. If a summary stands right above them, they join that. */
export function indent({ plan }: Draft, names: string[]): void {
  const items = itemsOf(plan);
  const first = items.find(({ task }) => names.includes(task.name));
  if (!first) return;
  const above = items.findLast(({ task, number }) => number < first.number && task.parent === first.task.parent);
  const summary = above?.isSummary
    ? above.task
    : { name: freeName(plan.tasks, "New summary"), ...(first.task.parent && { parent: first.task.parent }) };
  const { parent } = first.task;
  for (const task of plan.tasks) if (names.includes(task.name) && task.parent === parent) task.parent = summary.name;
  if (!above?.isSummary) plan.tasks.splice(plan.tasks.indexOf(first.task), 0, summary);
}

export function outdent(draft: Draft, names: string[]): void {
  const { plan } = draft;
  const left = new Set<string>();
  for (const task of plan.tasks) {
    const summary = task.parent === undefined ? undefined : named(plan.tasks, task.parent);
    if (!summary || !names.includes(task.name) || names.includes(summary.name)) continue;
    left.add(summary.name);
    if (summary.parent) task.parent = summary.parent;
    else delete task.parent;
  }
  const emptied = [...left].filter((name) => !plan.tasks.some(({ parent }) => parent === name));
  if (emptied.length > 0) removeTasks(draft, emptied);
}

/** Writes each entry of a list on a line of its own, so that the line of an error tells whose it is. */
export function writePlan({ leeway: _, ...plan }: Plan): string {
  const write = (value: unknown): string =>
    Array.isArray(value) ? `[\n${value.map((entry) => `    ${JSON.stringify(entry)}`).join(",\n")}\n  ]` : JSON.stringify(value);
  const fields = Object.entries({ leeway: 2, ...plan }).filter(([, value]) => value !== undefined);
  return `{\n${fields.map(([key, value]) => `  ${JSON.stringify(key)}: ${write(value)}`).join(",\n")}\n}\n`;
}

export function nameOnLine(text: string, line: number): string | undefined {
  try {
    return JSON.parse(text.split("\n", line)[line - 1]?.replace(/,$/, "") ?? "").name;
  } catch {
    return undefined; // the text is not as writePlan has it
  }
}
