/** An answer in a planner's words. */

import type { Influence } from "../../jsbridge/forecast.js";
import type { Moment } from "../../jsbridge/plan.js";
import type { Row } from "../../jsbridge/types.js";
import { percent, some, tidy } from "../words.js";
import { amount, countsDays, endOf, momentAt, spoken, startOf, type Timing, timeOf, withSpokenDates } from "./dates.js";
import type { Accepted, Answer, Planning } from "./planning.js";

/** About the sampling error of a chance, twice over. */
const NEARLY = 0.02;
/** As a share of the greatest influence. */
const NEGLIGIBLE = 0.03;

/** The date that an answer can promise. That is the one it was planned for, unless an update has spoilt that one's chance. */
export function promiseOf({ kind, result }: Answer, timing: Timing): { by: Moment; chance: number } | undefined {
  const { forecast, horizon, leastHorizon, confidence = 0.8, scale = 1 } = result;
  if (!forecast) return undefined;
  const { onTime, horizonAt, finish } = forecast;
  if (horizon !== undefined && onTime !== undefined && (kind === "fresh" || onTime >= confidence - NEARLY))
    return { by: horizonAt ?? horizon, chance: onTime };
  const by = momentAt(timing, leastHorizon ?? Math.ceil(finish.p80 * scale - 1e-9) / scale, true);
  return { by: countsDays(timing) ? String(by).slice(0, 10) : by, chance: leastHorizon === undefined ? 0.8 : confidence };
}

function lastEnd(rows: Row[] = []): Moment {
  const last = rows.reduce<Row | undefined>((latest, row) => (latest && latest.end >= row.end ? latest : row), undefined);
  return last ? endOf(last) : 0;
}

export function headlineOf(answer: Answer, timing: Timing): string {
  const [{ kind, result }, promise] = [answer, promiseOf(answer, timing)];
  if (!result.solution) return result.status === "infeasible" ? "No plan can keep all of this" : "No plan was found in this time";
  const date = (moment: Moment): string => spoken(timing, moment, { year: true, isEnd: true });
  if (kind === "saved" || !promise) return `As saved, it ends on ${date(lastEnd(result.tasks))}`;
  return `Ends by ${date(promise.by)}, with a chance of ${percent(promise.chance)}`;
}

export function isSameAsTight({ result: { tasks = [] }, tight }: Answer): boolean {
  return tight !== undefined && tasks.every((row, at) => row.start === tight.tasks[at]?.start);
}

/** The sentences under the headline. */
export function explanationOf(answer: Answer, { accepted }: Planning, timing: Timing): string[] {
  const { kind, result, tight } = answer;
  const [{ forecast }, promise] = [result, promiseOf(answer, timing)];
  const date = (moment: Moment): string => spoken(timing, moment, { isEnd: true });
  if (!result.solution || !forecast || !promise) return [];
  const delay = (drift: number): string =>
    drift > 0 ? `a task starts ${amount(timing, drift)} late on average` : "no task starts late";
  if (kind === "saved") {
    const rules =
      result.status === "feasible"
        ? "It keeps every link, and nobody is overbooked."
        : "It breaks links or overbooks someone, as listed above.";
    return [rules, `Played out, it is done by ${date(promise.by)} four times in five, and ${delay(forecast.drift)}.`];
  }
  const lines = [`With its buffers, ${delay(forecast.drift)}.`];
  if (accepted?.promise !== undefined && timeOf(timing, promise.by, true) > timeOf(timing, accepted.promise, true) + 1e-6) {
    const isTested = kind === "nearest" && (result.horizon ?? 0) <= timeOf(timing, accepted.promise, true) + 1e-6;
    const chance = isTested
      ? `now has a chance of only ${percent(forecast.onTime ?? 0)}`
      : kind === "nearest"
        ? "can no longer be kept"
        : "is sooner than that";
    lines.unshift(`The promised ${date(accepted.promise)} ${chance}.`);
  } else if (isSameAsTight(answer)) {
    const why =
      forecast.drift === 0 ? "no task is held up by another's delay" : "none was found that helps without putting a date at risk";
    return [`This is also the shortest plan: it has no buffers, because ${why}.`];
  } else if (tight && kind === "fresh") {
    lines.push(
      `Packed tight, it would end on ${date(lastEnd(tight.tasks))} on paper, and ${delay(tight.forecast.drift).replace("starts", "would start")}.`,
    );
  }
  return lines;
}

/** The core's warnings, without its advice on options that this page sets by itself. */
export function warningsOf({ answer, source }: Planning, fromReading: string[] = []): string[] {
  const all = new Set([...(source?.warnings ?? []), ...fromReading, ...(answer?.result.warnings ?? [])]);
  return [...all]
    .filter((text) => !text.includes("option scale") && !(answer?.kind === "nearest" && /horizon|^After this repair/.test(text)))
    .map((text) => withSpokenDates(text.replace("The option now prevents that.", "Set Today to prevent that.")));
}

/** The risks and the tasks that put the date off most. Buffers hide that, so it goes by the tight plan. */
export function whatMatters({ result, tight }: Answer, most: number): (Influence & { isRisk: boolean })[] {
  const { tasks = [], risks = [] } = tight?.forecast ?? result.forecast ?? {};
  const ranked = [...risks.map((risk) => ({ ...risk, isRisk: true })), ...tasks.map((task) => ({ ...task, isRisk: false }))]
    .filter(({ sooner }) => sooner > 0)
    .sort((a, b) => b.sooner - a.sooner)
    .slice(0, most);
  return ranked.filter(({ sooner }) => sooner > NEGLIGIBLE * (ranked[0]?.sooner ?? 0));
}

export interface Effect {
  row: Row;
  /** It is missing for a task that is new. */
  before?: Row;
  /** How much later it starts, and ends. */
  shifts: [number, number];
  people: string[];
}

/** The tasks that differ from the accepted plan, and whose people should be told. */
export function effectsOn(accepted: Accepted, rows: Row[], timing: Timing): Effect[] {
  const old = new Map(accepted.tasks.map((row) => [row.name, row]));
  return rows.flatMap((row): Effect[] => {
    const before = old.get(row.name);
    if (!before) return [{ row, shifts: [0, 0], people: row.resources }];
    const shifts: Effect["shifts"] = [
      tidy(row.start - timeOf(timing, startOf(before))),
      tidy(row.end - timeOf(timing, endOf(before))),
    ];
    const people = [...new Set([...row.resources, ...before.resources])];
    const isSame =
      shifts.every((shift) => Math.abs(shift) < 1e-4) &&
      people.length === Math.min(row.resources.length, before.resources.length);
    return isSame ? [] : [{ row, before, shifts, people }];
  });
}

export function describeEffect({ row, before, shifts: [start, end] }: Effect, timing: Timing): string {
  if (!before) return "is new";
  const by = (shift: number): string => `${amount(timing, Math.abs(shift))} ${shift > 0 ? "later" : "sooner"}`;
  const swapped = String(row.resources.toSorted()) !== String(before.resources.toSorted());
  const parts = [
    start !== 0 && `starts ${by(start)}`,
    end !== start && end !== 0 && `ends ${by(end)}`,
    swapped && `goes to ${row.resources.join(", ") || "nobody"}`,
  ];
  return parts.filter(Boolean).join(", ");
}

export function summariseEffects(effects: Effect[]): string {
  const people = [...new Set(effects.flatMap((effect) => effect.people))];
  const told = people.length > 6 ? `${people.slice(0, 6).join(", ")} and ${people.length - 6} more` : people.join(", ");
  return `${some(effects.length, "task differs", "tasks differ")} from the accepted plan${told && `. This affects ${told}`}.`;
}
