/** The options that a person can set: one table for the form, the widget's attributes and stored problems. */

import { FORMATS, OPTION_SPECS, type OptionSpec } from "../../jsbridge/options.js";
import type { Outline } from "../../jsbridge/pictures.js";
import type { Moment } from "../../jsbridge/plan.js";
import type { CallOptions } from "../../jsbridge/types.js";

export type Settings = Omit<CallOptions<Moment>, "onProgress" | "signal">;

const MOST_K = 1_000_000;

export interface Field {
  name: keyof Settings;
  label: string;
  kind: "number" | "text" | "moment" | "names" | "pairs" | "flag" | Record<string, string>;
  /** What an empty field stands for. */
  hint?: string;
  group: "main" | "more" | "repair";
  /** Without this, it always applies. */
  applies?: (settings: Settings, outline: Outline | undefined) => boolean;
}

/** Settings that only a search for room has a use for. */
const FOR_ROOM = ["k", "method", "direction", "step", "brittle", "limit"] as const;

export function asksForRoom(settings: Settings): boolean {
  return FOR_ROOM.some((name) => settings[name] !== undefined);
}

/** A schedule gets the reliable plan, unless it has an objective of its own or the settings ask for room. */
export function goalOf(settings: Settings, outline: Outline | undefined): NonNullable<Settings["goal"]> {
  const isPlan = outline !== undefined && outline.tasks.length > 0 && !outline.ownObjective;
  return settings.goal ?? (isPlan && !asksForRoom(settings) ? "reliable" : "robust");
}

/** Whether a date is promised: by the goal reliable, or by its trade-off. */
export function promises(settings: Settings, outline?: Outline): boolean {
  const goal = goalOf(settings, outline);
  return goal === "reliable" || (goal === "tradeoff" && settings.confidence !== undefined);
}

const goalIs =
  (...goals: string[]) =>
  (settings: Settings, outline: Outline | undefined): boolean =>
    goals.includes(goalOf(settings, outline));
const methodIs =
  (method: string) =>
  (settings: Settings, outline: Outline | undefined): boolean =>
    goalIs("robust")(settings, outline) && settings.method === method;
const isSchedule = (_: Settings, outline: Outline | undefined): boolean => outline?.tasks.length !== 0;

/** "dates" is the goal tradeoff with a confidence. */
const GOALS = {
  reliable: "A date that holds",
  dates: "What a later date buys",
  robust: "Most room to move",
  super: "A plan B for every break",
  tradeoff: "What room costs",
  optimal: "Best objective",
  earliest: "Earliest dates, with overloads",
  feasible: "Any solution",
  count: "Count the solutions",
};
export const SPREADS = {
  "": "Medium, unless any has estimates",
  none: "Not at all",
  low: "Low: 0.95 to 1.15 times",
  medium: "Medium: 0.8 to 1.4 times",
  high: "High: 0.8 to 2 times",
};
const AIMS = {
  "": "Most breaks repaired",
  "largest-repair": "Least largest repair",
  "mean-repair": "Least mean repair",
  objective: "Best objective",
  limit: "Tightest limit",
};
const METHODS = {
  "": "Automatic",
  bb: "Neighbour branch and bound",
  lns: "LNS for robust solutions",
  coverings: "Coverings baseline",
};
const SEARCHES = {
  "": "Automatic",
  gt: "Generate and test",
  bt: "Backtracking",
  bj: "Backjumping",
  cbj: "Conflict-directed backjumping",
  bm: "Backmarking",
  learning: "Nogood learning",
  fc: "Forward checking",
  mac: "MAC",
};
export const VARIABLE_ORDERS = {
  "": "As written",
  "smallest-domain": "Smallest domain",
  degree: "Greatest degree",
  "min-width": "Minimum width",
  "dom/wdeg": "dom/wdeg",
  pdeg: "pdeg",
};
export const VALUE_ORDERS = { "": "As written", "fewest-conflicts": "Fewest conflicts" };
const VARIANTS = { "": "LNSR-2", "lnsr-1": "LNSR-1", "bb-1": "B&B-1", "bb-2": "B&B-2", "bb-2-prime": "B&B-2′" };
const HEURISTICS = ["pdeg", "deg", "dom", "conf", "dom/wdeg"];

const named = (first: string, values: string[], prefix = ""): Record<string, string> =>
  Object.fromEntries([["", first], ...values.map((value) => [value, prefix + value])]);

function group(
  name: Field["group"],
  applies: Field["applies"],
  ...rows: [Field["name"], string, Field["kind"], string?][]
): Field[] {
  return rows.map(([option, label, kind, hint]) => ({ name: option, label, kind, hint, group: name, applies }));
}

/** The controls that have words, a place or a condition of their own. */
const WORDED: Field[] = [
  ...group("main", undefined, ["goal", "Goal", GOALS]),
  ...group("main", (settings, outline) => !promises(settings, outline), ["k", "Room wanted (k)", "number", "1"]),
  ...group(
    "main",
    promises,
    ["confidence", "Chance wanted, from 0 to 1", "number", "0.8"],
    ["spread", "Tasks without estimates vary", SPREADS],
  ),
  ...group("main", isSchedule, ["horizon", "End by (horizon)", "moment", "automatic"]),
  ...group("main", (_, outline) => !outline || (outline.tasks.length === 0 && outline.objective !== undefined), [
    "limit",
    "Limit on objective",
    "number",
    "automatic",
  ]),
  ...group("main", goalIs("super"), ["b", "Others moved (b)", "number", "0"], ["delay", "Least delay", "number", "any change"]),
  ...group("main", undefined, ["timeLimit", "Seconds", "number", "5"]),
  ...group(
    "more",
    (settings, outline) =>
      goalIs("robust", "super", "tradeoff")(settings, outline) && (!outline || outline.objective !== undefined),
    ["allowance", "Share of objective given up", "number", "0.05"],
  ),
  ...group("more", goalIs("reliable"), ["allowance", "Share of time added to the earliest date", "number", "0.02"]),
  ...group(
    "more",
    promises,
    ["distribution", "Durations are drawn", { "": "Triangular", pert: "PERT" }],
    ["trials", "Trials of the forecast", "number", "by the size"],
  ),
  ...group("more", goalIs("robust"), ["method", "Method", METHODS]),
  ...group(
    "more",
    methodIs("bb"),
    ["restart", "After a solution", { "": "Search to completion", scratch: "Restart from scratch" }],
    ["valueOrder", "First value", { "": "As suits the problem", lexicographic: "The least", neighbours: "The roomiest" }],
    ["consistency", "Consistency", { "": "Arc", bounds: "Bounds" }],
  ),
  ...group("more", goalIs("count"), ["method", "Search", SEARCHES]),
  ...group("more", goalIs("feasible"), ["method", "Search for one", { ...SEARCHES, "min-conflicts": "Min-conflicts" }]),
  ...group(
    "more",
    ({ method }) => method !== undefined && method in SEARCHES,
    ["variableOrder", "Next variable", VARIABLE_ORDERS],
    ["valueOrder", "Next value", VALUE_ORDERS],
  ),
  ...group("more", methodIs("lns"), ["variant", "Variant", VARIANTS]),
  ...group(
    "more",
    goalIs("super"),
    ["method", "Method for plan B", { "": "Automatic", "repair-mac": "Repair-MAC" }],
    ["aim", "Aim", AIMS],
    ["a", "Breaks at once (a)", "number", "1"],
    ["c", "Greatest total shift (c)", "number", "any"],
    ["repairSet", "May move", "names", "all"],
    ["repairOrder", "May move only if later in", "names", "any order"],
    ["symmetry", "Identical jobs", { "": "Put in order", ignore: "Left alone" }],
    ["repairLater", "Move only later things, and only later", "flag"],
  ),
  ...group(
    "more",
    undefined,
    ["brittle", "Can slip or break", "names", "all"],
    [
      "direction",
      "Room to move",
      { "": "As suits the problem", up: "Up, or later", down: "Down, or earlier", both: "Both ways" },
    ],
    ["step", "One step is", { "": "The next integer", rank: "The next value of the domain" }],
    ["seed", "Seed", "number", "0"],
    ["effort", "Effort, in place of seconds", "number", "none"],
    ["format", "Format", named("Told from the text", FORMATS)],
    ["compileSeconds", "Seconds for MiniZinc's compiler", "number", "60"],
    ["decimal", "Decimal mark", named("Told from the numbers", ["point", "comma"])],
    ["dates", "Order of dates", { "": "Told from the dates", dmy: "Day first", mdy: "Month first" }],
    ["start", "A sheet starts on", "text", "its first date"],
    ["columns", "Columns, as heading = key", "pairs", "told from the headings"],
  ),
  ...group("more", (_, outline) => outline?.tasks.some(({ due }) => due !== undefined) ?? false, [
    "latenessLimit",
    "Most lateness",
    "number",
    "the least",
  ]),
  ...group(
    "more",
    undefined,
    ["moves", "Variables moved in a random trial", "number", "2"],
    ["pdeg", "Work out profound degrees", "flag"],
  ),
  ...group("more", (_, outline) => outline?.clock !== undefined, ["now", "Plan nothing before", "moment", "the start"]),
  ...group(
    "more",
    isSchedule,
    ["overrun", "Longest overrun in stress test", "number", "k"],
    ["overrunChance", "Chance of an overrun", "number", "0.2"],
    ["scale", "Steps in a unit of time", "number", "as the times need"],
    ["permutation", "Same order of jobs on every machine", "flag"],
  ),
  ...group(
    "repair",
    undefined,
    [
      "distance",
      "Keep small",
      { "": "How many move", manhattan: "How far they move", balanced: "The delay, then how many move" },
    ],
    ["pinned", "Must not move", "names", "none"],
    ["heuristic", "Repair method", named("Automatic", HEURISTICS, "EPDB, ")],
  ),
  ...group("repair", isSchedule, ["now", "The time is now", "moment", "not started"]),
];

/** Any other option gets a control from its description in the core. */
function plainField({ name, kind, choices, uses = [] }: OptionSpec): Field[] {
  if (kind === "values" || WORDED.some((field) => field.name === name)) return [];
  const label = attributeOf(name).replaceAll("-", " ");
  const isForRepair = uses.includes("repair");
  const serves = (settings: Settings, outline: Outline | undefined): boolean =>
    uses.length === 0 || isForRepair || uses.includes(goalOf(settings, outline)) || uses.includes(settings.method ?? "");
  return group(isForRepair ? "repair" : "more", serves, [
    name,
    label.charAt(0).toUpperCase() + label.slice(1),
    kind === "word" ? named("Default", choices ?? []) : kind,
  ]);
}

export const FIELDS: Field[] = [...WORDED, ...OPTION_SPECS.flatMap(plainField)];

/** Reads what was typed into a field. What is no number stays text, for the core to refuse by name. */
export function fromText({ kind }: Field, text: string): unknown {
  if (kind === "flag") return text !== "false" || undefined;
  if (text.trim() === "") return undefined;
  if (kind === "names") return text.split(/,(?![^[]*\])/).map((name) => name.trim());
  if (kind === "pairs") return pairsIn(text);
  return (kind === "number" || kind === "moment") && !Number.isNaN(Number(text)) ? Number(text) : text.trim();
}

/** Reads "Waits for = after, Qty = ignore". A heading may have commas, as a key has none. */
function pairsIn(text: string): unknown {
  const pairs = [...text.matchAll(/(.+?)=\s*(\w+)\s*(?:,|$)/g)];
  const whole = pairs.reduce((sum, [match]) => sum + match.length, 0) === text.length;
  return whole ? Object.fromEntries(pairs.map(([, heading = "", key]) => [heading.trim(), key])) : text;
}

/** What a field shows for a value. */
export function toText(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value ?? "");
  return (Array.isArray(value) ? value : Object.entries(value).map((pair) => pair.join(" = "))).join(", ");
}

export function pick(settings: Settings, ...names: (keyof Settings)[]): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name, value]) => value !== undefined && names.includes(name as keyof Settings)),
  );
}

/** Those of the settings that are in these groups, and that apply. */
export function applying(settings: Settings, outline: Outline | undefined, ...groups: Field["group"][]): Settings {
  const fields = FIELDS.filter((field) => groups.includes(field.group) && (field.applies?.(settings, outline) ?? true));
  return pick(settings, "data", "files", "compileMegabytes", ...fields.map((field) => field.name));
}

/** The options of a search. A chart shows up to k of each buffer, so that of a reliable plan is about a task's length. */
export function searching(settings: Settings, outline: Outline): Settings {
  const applied = applying(settings, outline, "main", "more");
  if (!promises(settings, outline)) return applied;
  const typical = outline.tasks.reduce((sum, { duration }) => sum + duration, 0) / Math.max(outline.tasks.length, 1);
  const k = Math.min(Math.max(Math.ceil(typical), 1), MOST_K);
  return { overrun: 1, ...applied, goal: goalOf(settings, outline), k };
}

/** The settings that say how to read the text. */
export function reading(settings: Settings): Settings {
  return pick(settings, "format", "decimal", "dates", "columns", "start", "data", "files", "compileSeconds", "compileMegabytes");
}

/** The widget's attribute for an option: timeLimit is time-limit. */
export function attributeOf(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
