/** The columns of the table of tasks: what each cell shows, and what typing into it does. */

import type { Moment, PlanTask } from "../../jsbridge/plan.js";
import type { Row } from "../../jsbridge/types.js";
import { percent, tidy } from "../words.js";
import { endOf, readLength, readMoment, readNumber, spoken, startOf, type Timing, timeOf } from "./dates.js";
import { readLinks, readUses, setWays, showLinks, showUses, waysOf } from "./lists.js";
import { type Draft, type Item, itemsOf, renameTask, setList } from "./outline.js";
import { pin, setShareDone, shareDone } from "./updates.js";

/** All that the cells are drawn from. */
export interface Table extends Draft {
  timing: Timing;
  items: Item[];
  numbers: ReadonlyMap<string, number>;
  /** The row of each task in the answer, and the span of each summary. */
  rows: ReadonlyMap<string, Row>;
}

export interface Column {
  key: string;
  title: string;
  width: number;
  /** Whether a summary has this cell too. */
  spans?: boolean;
  /** Whether typing here is news of the work, which is held against the accepted plan. */
  isUpdate?: boolean;
  /** The text that is edited and copied. */
  text(task: PlanTask, table: Table): string;
  /** What is shown, if that is shorter. */
  shown?(task: PlanTask, table: Table): string;
  /** Alters the draft, or throws an error that says what to type. */
  enter?(task: PlanTask, text: string, draft: Draft, timing: Timing): void;
}

export function tableOf(draft: Draft, timing: Timing): Table {
  const items = itemsOf(draft.plan);
  const rows = new Map(draft.planning.answer?.result.tasks?.map((row) => [row.name, row]));
  for (const { task, isSummary } of items) if (isSummary) rows.delete(task.name);
  for (const { task } of items.toReversed()) {
    const row = rows.get(task.name);
    if (!row || task.parent === undefined) continue;
    const span = rows.get(task.parent) ?? row;
    const [first, last] = [row.start < span.start ? row : span, row.end > span.end ? row : span];
    rows.set(task.parent, { ...first, name: task.parent, end: last.end, endsAt: last.endsAt, resources: [], slack: 0 });
  }
  return { ...draft, timing, items, rows, numbers: new Map(items.map(({ task, number }) => [task.name, number])) };
}

function momentColumn(
  key: string,
  title: string,
  find: (task: PlanTask, table: Table) => Moment | undefined,
  isEnd: boolean,
): Column {
  return {
    ...{ key, title, width: 96, spans: true },
    text: (task, table) => String(find(task, table) ?? "").replace("T", " "),
    shown(task, table) {
      const moment = find(task, table);
      return moment === undefined || !table.timing.clock
        ? String(moment ?? "")
        : spoken(table.timing, moment, { isEnd }).replace(/^\w+ (?=.* \d{4})/, "");
    },
  };
}

function statedMoment(key: "release" | "due" | "deadline" | "actualStart" | "actualEnd", title: string): Column {
  const isUpdate = key.startsWith("actual");
  return {
    ...momentColumn(key, title, (task) => task[key], key !== "release" && key !== "actualStart"),
    ...{ isUpdate, spans: !isUpdate },
    enter(task, text, draft) {
      if (isUpdate) pin(draft, task, undefined);
      if (text === "") delete task[key];
      else task[key] = readMoment(draft.plan, text);
    },
  };
}

function estimate(key: "optimistic" | "pessimistic", title: string): Column {
  return {
    ...{ key, title, width: 52 },
    text: (task) => (task[key] === undefined ? "" : String(tidy(task[key]))),
    enter(task, text, { plan }) {
      if (text === "") delete task[key];
      else task[key] = readLength(plan, text);
    },
  };
}

const planned =
  (side: (row: Row) => Moment) =>
  ({ name }: PlanTask, { rows }: Table): Moment | undefined => {
    const row = rows.get(name);
    return row && side(row);
  };

export const durationColumn: Column = {
  ...{ key: "duration", title: "Duration", width: 68 },
  text: (task) =>
    [...(new Set(waysOf(task).map((way) => way.duration)).size > 1 ? waysOf(task) : waysOf(task).slice(0, 1))]
      .map((way) => tidy(way.duration))
      .join(" or "),
  enter(task, text, { plan }) {
    const [lengths, ways] = [text.split(/ or /i).map((length) => readLength(plan, length.trim())), waysOf(task)];
    if (lengths.length > 1 && lengths.length !== ways.length)
      throw new Error("Type one length, or one for each choice under Who.");
    const [old = 0, now = 0] = [ways[0]?.duration, lengths[0]];
    // The estimates move with the duration, so that they stay in order.
    if (task.optimistic !== undefined) task.optimistic = tidy(Math.min(Math.max(task.optimistic + now - old, 0), now));
    if (task.pessimistic !== undefined) task.pessimistic = tidy(Math.max(task.pessimistic + now - old, now));
    if (task.remaining !== undefined) task.remaining = tidy(Math.max(task.remaining + now - old, 0));
    if (task.machines) for (const [at, name] of Object.keys(task.machines).entries()) task.machines[name] = lengths[at] ?? now;
    else if (task.modes) for (const [at, mode] of task.modes.entries()) mode.duration = lengths[at] ?? now;
    else task.duration = now;
  },
};

export const COLUMNS: Column[] = [
  {
    key: "name",
    title: "Task",
    width: 184,
    spans: true,
    text: ({ name }) => name,
    enter: (task, text, draft) => renameTask(draft, task, text),
  },
  durationColumn,
  {
    ...{ key: "after", title: "After", width: 72, spans: true },
    text: (task, { numbers }) => showLinks(task, numbers),
    enter: (task, text, { plan }) => setList(task, "after", readLinks(plan, itemsOf(plan), task, text)),
  },
  {
    ...{ key: "uses", title: "Who", width: 100 },
    text: showUses,
    enter(task, text, { plan }) {
      const old = waysOf(task);
      setWays(
        task,
        readUses(plan, text).map((uses, at) => ({ duration: 0, ...(old[at] ?? old[0]), uses })),
      );
    },
  },
  {
    ...{ key: "done", title: "Done", width: 52, isUpdate: true },
    text(task, { rows, timing, planning: { today } }) {
      const share = shareDone(task, rows.get(task.name), today === undefined ? undefined : timeOf(timing, today));
      return share === undefined ? "" : percent(share);
    },
    enter(task, text, draft, timing) {
      const share = (readNumber(text.replace(/\s*%$/, "") || "0") ?? -1) / 100;
      if (share < 0 || share > 1) throw new Error("Type a share from 0 to 100%.");
      setShareDone(draft, timing, task, share);
    },
  },
  {
    ...momentColumn("start", "Start", planned(startOf), false),
    isUpdate: true,
    enter(task, text, draft) {
      if (draft.plan.tasks.some(({ parent }) => parent === task.name))
        throw new Error("A summary starts with its first task. Use Not before.");
      pin(draft, task, text === "" ? undefined : readMoment(draft.plan, text));
    },
  },
  momentColumn("end", "Finish", planned(endOf), true),
  estimate("optimistic", "Best"),
  estimate("pessimistic", "Worst"),
  statedMoment("release", "Not before"),
  statedMoment("due", "Due"),
  statedMoment("deadline", "Deadline"),
  statedMoment("actualStart", "Started"),
  statedMoment("actualEnd", "Ended"),
  { key: "id", title: "File's id", width: 84, spans: true, text: ({ id = "" }) => String(id) },
];
