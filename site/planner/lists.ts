/** The cells that list other things: a task's links, and who does it. */

import type { Plan, PlanLink, PlanTask } from "../../jsbridge/plan.js";
import { tidy } from "../words.js";
import { readLength, readNumber } from "./dates.js";
import { asLink, type Item, named } from "./outline.js";

type Uses = Record<string, number>;
export type Way = NonNullable<PlanTask["modes"]>[number];

/** Cuts a list at commas and semicolons, but not inside a name that is known. */
export function splitList(text: string, isKnown: (entry: string) => boolean): string[] {
  const [pieces, entries] = [text.split(/(?<=[,;])/), [] as string[]];
  const joined = (count: number): string => pieces.slice(0, count).join("").replace(/[,;]$/, "").trim();
  while (pieces.length > 0) {
    let count = Math.min(pieces.length, 8);
    while (count > 1 && !isKnown(joined(count))) count--;
    entries.push(joined(count));
    pieces.splice(0, count);
  }
  return entries.filter(Boolean);
}

/** Such as "2, 3SS+1", by the numbers of the rows. An e marks a lag on the wall clock. */
export function showLinks({ after = [] }: PlanTask, numbers: ReadonlyMap<string, number>): string {
  const show = ({ task, type = "FS", lag = 0, elapsed }: PlanLink): string =>
    `${numbers.get(task) ?? task}${type === "FS" && lag === 0 ? "" : type}${lag === 0 ? "" : `${lag > 0 ? "+" : ""}${tidy(lag)}${elapsed ? "e" : ""}`}`;
  return after.map((link) => show(asLink(link))).join(", ");
}

/** A link that stays keeps what the cell does not show, such as its greatest lag. */
export function readLinks(plan: Plan, items: Item[], task: PlanTask, text: string): (string | PlanLink)[] {
  const find = (word: string): PlanTask | undefined =>
    (/^\d+$/.test(word) ? items[Number(word) - 1]?.task : undefined) ??
    plan.tasks.find(({ name }) => name.toLowerCase() === word.toLowerCase());
  return splitList(text, (entry) => find(entry) !== undefined).map((entry) => {
    const [, word = entry, type = "FS", sign, length = "0", marks = ""] = find(entry)
      ? []
      : (/^(.+?)\s*(FS|SS|FF|SF)?\s*(?:([+-])\s*([\d.]+)\s*([a-z]*))?$/i.exec(entry) ?? []);
    const earlier = find(word);
    if (!earlier) throw new Error(`“${entry}” is no task. Type row numbers or names, such as 2, 3SS+1.`);
    if (earlier === task) throw new Error("A task cannot come after itself.");
    const elapsed = /^e/i.test(marks);
    const lag = (sign === "-" ? -1 : 1) * readLength(plan, length + marks.slice(elapsed ? 1 : 0), elapsed);
    const kind = type.toUpperCase() as PlanLink["type"];
    const old = task.after?.map(asLink).find((link) => link.task === earlier.name && (link.type ?? "FS") === kind);
    if (old && tidy(old.lag ?? 0) === tidy(lag) && (lag === 0 || Boolean(old.elapsed) === elapsed))
      return Object.keys(old).length > 1 ? old : old.task;
    if (!old?.maxLag && kind === "FS" && lag === 0) return earlier.name;
    return {
      ...old,
      task: earlier.name,
      type: kind,
      lag,
      elapsed: elapsed || undefined,
      ...(elapsed && { calendar: undefined }),
    };
  });
}

/** The ways to do a task, whichever of the three forms it has. */
export function waysOf({ modes, machines, duration = 0, uses }: PlanTask): Way[] {
  if (modes) return modes.map((mode) => ({ ...mode, uses: { ...uses, ...mode.uses } }));
  return machines
    ? Object.entries(machines).map(([name, time]) => ({ duration: time, uses: { [name]: 1, ...uses } }))
    : [{ duration, uses }];
}

export function setWays(task: PlanTask, ways: Way[]): void {
  for (const key of ["modes", "machines", "duration", "uses"] as const) delete task[key];
  const [{ duration, uses = {} } = { duration: 0 }] = ways;
  Object.assign(
    task,
    ways.length > 1 ? { modes: ways } : { duration },
    ways.length === 1 && Object.keys(uses).length > 0 && { uses },
  );
}

export function showUses(task: PlanTask): string {
  const show = ([name, units]: [string, number]): string =>
    units === 1 ? name : `${name}[${Number.isInteger(units) ? units : `${tidy(100 * units)}%`}]`;
  return waysOf(task)
    .map(({ uses = {} }) => Object.entries(uses).map(show).join(", ") || (task.modes ? "nobody" : ""))
    .join(" or ");
}

/** Reads "Joiner, Labourer[50%] or Crew[2]". A name that is new becomes a resource. */
export function readUses(plan: Plan, text: string): Uses[] {
  const parts = (entry: string): string[] => /^(.*?)\s*\[([\d.,]+)\s*(%?)\]$/.exec(entry)?.slice(1) ?? [entry, "1"];
  const find = (entry: string): { name: string } | undefined =>
    named(plan.resources, entry) ?? plan.resources?.find(({ name }) => name.toLowerCase() === parts(entry)[0]?.toLowerCase());
  return (find(text) ? [text] : text.split(/ or /i)).map((way) => {
    const entries = splitList(way, (entry) => find(entry) !== undefined).filter((entry) => entry !== "nobody" || find(entry));
    return Object.fromEntries(
      entries.map((entry) => {
        const [name = "", digits = "", percent] = named(plan.resources, entry) ? [entry, "1"] : parts(entry);
        const units = (readNumber(digits) ?? 0) / (percent ? 100 : 1);
        if (!name || units <= 0 || /[[\]]/.test(find(entry) ? "" : name))
          throw new Error("Type names such as Joiner, Labourer[50%] or Crew[2].");
        if (!find(entry)) plan.resources = [...(plan.resources ?? []), { name, ...(units > 1 && { capacity: units }) }];
        return [find(entry)?.name ?? name, units];
      }),
    );
  });
}
