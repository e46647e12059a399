/** Tables of what was found: the figures, a conflict, what a repair moved, a plan B. */

import type { TemplateResult } from "lit";
import type { Break, Cause } from "../../jsbridge/types.js";
import { length, moment } from "../study/clock.js";
import { measureOf, type Plan, titleOf } from "../study/plan.js";
import { percent as inPercent, own, tidy } from "../words.js";
import { table } from "./parts.js";

export function figureTable(plans: Plan[]): TemplateResult {
  const percent = (share: number | undefined): string | undefined => (share === undefined ? undefined : inPercent(share));
  const rows: [string, (plan: Plan) => string | number | undefined][] = [
    ["Status", ({ result }) => result?.status],
    ["Solutions", ({ result }) => result?.count],
    [
      "Score: the sum of all room",
      ({ result, report, settings }) => report?.score ?? (settings.goal === "super" ? undefined : result?.score),
    ],
    ["Can move at all (buffers)", ({ report }) => report?.buffers],
    ["Evenness", ({ report }) => report?.evenness?.toFixed(2)],
    ["Single delays absorbed", ({ report }) => percent(report?.absorbs)],
    ["Random moves that still work", ({ report }) => percent(report?.sampled === undefined ? undefined : report.sampled / 500)],
    ["Super solution", ({ result }) => (result?.super === undefined ? undefined : result.super ? "yes" : "no")],
    ["Distance from the old solution", ({ result }) => result?.distance],
    ["Lateness", ({ result }) => result?.lateness],
    ["Objective", ({ result }) => result?.objective],
    ["Horizon or limit", ({ result, report }) => report?.horizon ?? result?.horizon ?? result?.limit],
    [
      "Proved bound",
      (plan) => (plan.result?.bound === undefined ? undefined : `${measureOf(plan)[1].toLowerCase()} ${plan.result.bound}`),
    ],
    [
      "Profound degrees",
      ({ report }) =>
        report?.pdeg &&
        Object.entries(report.pdeg)
          .map(([name, pdeg]) => `${name} ${tidy(pdeg)}`)
          .join(", "),
    ],
    ["Room wanted (k)", ({ settings }) => settings.k ?? 1],
    ["Method", ({ result }) => result?.method],
    ["Seconds", ({ result }) => result?.stats.seconds.toFixed(2)],
  ];
  const known = rows.filter(([, figure]) => plans.some((plan) => figure(plan) !== undefined));
  return table(["Figure", ...plans.map(titleOf)], known, ([label, figure]) => [label, ...plans.map(figure)]);
}

export function conflictTable(conflict: Cause[]): TemplateResult {
  const source = ({ line, change }: Cause): string => (change ? "the change" : line ? `line ${line}` : "the options");
  return table(["Constraint", "From"], conflict, (cause) => [cause.name, source(cause)]);
}

export function taskTable({ result, outline }: Plan): TemplateResult {
  return table(["Task", "Start", "End", "Uses", "Float"], result?.tasks ?? [], (row) => [
    row.name,
    moment(outline, row.startsAt ?? row.start),
    moment(outline, row.endsAt ?? row.end),
    row.resources.join(", "),
    length(outline, row.float),
  ]);
}

export function differenceTable({ result, outline }: Plan): TemplateResult {
  const span = (from: string, to = ""): string => `${moment(outline, from)}${to && ` to ${moment(outline, to)}`}`;
  return table(["Task", "Saved", "Earliest", "Because"], result?.differences ?? [], (row) => [
    row.name,
    span(row.savedStartsAt, row.savedEndsAt),
    span(row.startsAt, row.endsAt),
    row.cause ?? "not known",
  ]);
}

export function movedTable({ result, before, outline }: Plan): TemplateResult {
  if (outline.clock) {
    const rows = result?.tasks?.filter(({ moved }) => moved !== undefined) ?? [];
    return table(["Task", "From", "To", "Uses"], rows, ({ name, start, startsAt, moved = 0, resources }) => [
      name,
      moment(outline, start - moved),
      moment(outline, startsAt ?? start),
      resources.join(", "),
    ]);
  }
  return table(["Name", "From", "To"], result?.changed ?? [], (name) => [name, own(before, name), own(result?.solution, name)]);
}

export function repairTable(repairs: Break[]): TemplateResult {
  const change = ({ repair }: Break): string =>
    repair
      ? Object.entries(repair)
          .map(([name, value]) => `${name} → ${value}`)
          .join(", ")
      : "no repair";
  return table(["If this breaks", "Change"], repairs, (item) => [item.broken.join(", "), change(item)]);
}
