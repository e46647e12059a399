/** What the chart has in each of its rows, by task or by person. Times count working time. */

import type { Outline } from "../../jsbridge/pictures.js";
import type { Moment } from "../../jsbridge/plan.js";
import type { Row } from "../../jsbridge/types.js";
import type { Stretch } from "../study/clock.js";
import { own, percent } from "../words.js";
import type { Table } from "./columns.js";
import { endOf, momentAt, startOf, timeOf } from "./dates.js";
import { asLink, type Item } from "./outline.js";
import { shareDone } from "./updates.js";
import { effectsOn, promiseOf } from "./verdict.js";

export interface Line {
  name: string;
  /** What follows the name, such as who does it. */
  aside: string;
  depth: number;
  kind: "task" | "summary" | "person";
  /** It is missing until the task has been planned. */
  span?: Stretch;
  /** Whether a milestone stands at an opening, and not at the close before. */
  opens?: boolean;
  buffer?: number;
  done?: number;
  isCritical?: boolean;
  isPinned?: boolean;
  due?: number;
  deadline?: number;
  /** Where the plan that it is compared with has it, if that is elsewhere. */
  before?: Stretch;
  links?: { from: number; type: string }[];
  /** For a person: the stretches of even load, as a share of the capacity, and the times away. */
  load?: [...Stretch, share: number][];
  away?: Stretch[];
}

export interface Chart {
  lines: Line[];
  timing: Outline;
  end: number;
  today?: number;
  promise?: number;
  /** What the outlines of earlier places stand for. */
  compared: string;
}

/** A task is critical if it decides the end in at least this share of the trials. */
const CRITICAL = 0.5;

function taskLines(table: Table, items: Item[], withTight: boolean): Line[] {
  const { planning, timing, rows } = table;
  const { answer, accepted, today } = planning;
  const time = (moment: Moment | undefined, isEnd = false): number | undefined =>
    moment === undefined ? undefined : timeOf(timing, moment, isEnd);
  const chances = new Map(
    (answer?.tight?.forecast ?? answer?.result.forecast)?.tasks.map(({ name, critical }) => [name, critical]),
  );
  const moved = accepted && effectsOn(accepted, answer?.result.tasks ?? [], timing).flatMap(({ before }) => before ?? []);
  const others = new Map((withTight ? answer?.tight?.tasks : moved)?.map((row) => [row.name, row]));
  const [positions, pins, now] = [new Map(items.map(({ task }, at) => [task.name, at])), new Map(planning.pins), time(today)];
  return items.map(({ task, depth, isSummary }): Line => {
    const [row, other] = [rows.get(task.name), others.get(task.name)];
    const isCritical = answer?.kind === "saved" ? row?.float === 0 : (chances.get(task.name) ?? 0) >= CRITICAL;
    return {
      ...{ name: task.name, aside: row?.resources.join(", ") ?? "", depth, kind: isSummary ? "summary" : "task" },
      span: row && [row.start, row.end],
      opens: row && row.start === row.end && row.startsAt !== momentAt(timing, row.start, true),
      buffer: answer?.kind === "saved" || task.actualEnd !== undefined ? 0 : row?.slack,
      done: isSummary ? undefined : shareDone(task, row, now),
      isCritical: isCritical && !isSummary && task.actualEnd === undefined,
      isPinned: pins.has(task.name),
      due: time(task.due, true),
      deadline: time(task.deadline, true),
      before: other && [timeOf(timing, startOf(other)), timeOf(timing, endOf(other))],
      links: task.after?.map(asLink).flatMap(({ task: earlier, type = "FS" }) => {
        const from = positions.get(earlier);
        return from === undefined ? [] : [{ from, type }];
      }),
    };
  });
}

function chartOf(table: Table, lines: Line[], withTight: boolean): Chart {
  const [{ answer, today }, timing] = [table.planning, table.timing as Outline];
  const by = answer && answer.kind !== "saved" ? promiseOf(answer, timing)?.by : undefined;
  const [promise, now] = [
    by === undefined ? undefined : timeOf(timing, by, true),
    today === undefined ? undefined : timeOf(timing, today),
  ];
  const last = lines.reduce(
    (most, { span, before }) => Math.max(most, span?.[1] ?? 0, before?.[1] ?? 0),
    Math.max(promise ?? 0, now ?? 0),
  );
  const end = lines.reduce(
    (most, { due = 0, deadline = 0 }) => Math.max(most, ...[due, deadline].filter((time) => time < 1.3 * last)),
    last,
  );
  return { lines, timing, end: 1.04 * (end || 10), today: now, promise, compared: withTight ? "packed tight" : "as accepted" };
}

export function chartByTask(table: Table, items: Item[], withTight = false): Chart {
  return chartOf(table, taskLines(table, items, withTight), withTight);
}

function loadOf(name: string, capacity: number, rows: Row[]): NonNullable<Line["load"]> {
  const changes = rows
    .flatMap(({ start, end, amounts }) =>
      [start, end].map((time, isEnd) => [time, ((isEnd ? -1 : 1) * (own(amounts, name) ?? 1)) / capacity] as const),
    )
    .sort(([a], [b]) => a - b);
  let share = 0;
  return changes.flatMap(([time, change], at): NonNullable<Line["load"]> => {
    share += change;
    const until = changes[at + 1]?.[0] ?? time;
    return until > time && share > 1e-9 ? [[time, until, share]] : [];
  });
}

/** Each person or machine has a row with the load, and then one for each task. */
export function chartByPerson(table: Table): Chart {
  const leaves = taskLines(table, table.items, false).filter(({ kind, span }) => kind === "task" && span);
  const work = new Map<string, Line[]>();
  for (const line of leaves.sort((a, b) => (a.span?.[0] ?? 0) - (b.span?.[0] ?? 0)))
    for (const name of table.rows.get(line.name)?.resources ?? []) work.get(name)?.push(line) ?? work.set(name, [line]);
  const finish = leaves.reduce((last, { span }) => Math.max(last, span?.[1] ?? 0), 1e-9);
  const lines = (table.timing as Outline).resources.flatMap(({ name, capacity, breaks, members, stock }): Line[] => {
    if (members || stock) return [];
    const tasks = work.get(name) ?? [];
    const load = loadOf(
      name,
      capacity,
      tasks.flatMap((line) => table.rows.get(line.name) ?? []),
    );
    const awayIn = (from: number, to: number): number =>
      breaks.reduce((sum, [a, b]) => sum + Math.max(Math.min(b, to) - Math.max(a, from), 0), 0);
    const busy = load.reduce((sum, [from, to, share]) => sum + (to - from - awayIn(from, to)) * share, 0) / finish;
    const aside = `${busy > 1 ? `${Math.round(100 * busy)}%` : percent(busy)} busy`;
    return [
      { name, aside, depth: 0, kind: "person", load, away: breaks },
      ...tasks.map((line) => ({ ...line, aside: "", depth: 1, links: [] })),
    ];
  });
  return chartOf(table, lines, false);
}
