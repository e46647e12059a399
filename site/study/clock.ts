/** Turns the times of a dated plan, which count working time, into minutes of the wall clock, and into words. */

import type { Clock, Hours, Outline } from "../../jsbridge/pictures.js";
import { tidy } from "../words.js";

const MINUTE_MS = 60_000;
/** Sums of fractions are a little off, and must not tip a moment over the edge of a day. */
const NOISE = 1e-6;

export type Stretch = [from: number, to: number];

/** Yields the open stretches that meet a window, in order. */
export function* openStretches({ stretches, from: regular, period }: Hours, from: number, to: number): Generator<Stretch> {
  const repeating = stretches.filter(([, end]) => period > 0 && end > regular);
  yield* stretches.filter(([start, end]) => end > from && start < to);
  for (
    let round = Math.max(Math.floor((from - regular) / period), 1);
    repeating.length > 0 && regular + round * period < to;
    round++
  ) {
    for (const [start, end] of repeating) yield [Math.max(start, regular) + round * period, end + round * period];
  }
}

/** The gaps between the open stretches in a window, or none if there are too many to draw. */
export function closedStretches(hours: Hours, from: number, to: number, most: number): Stretch[] {
  const closed: Stretch[] = [];
  let last = from;
  for (const [start, end] of openStretches(hours, from, to)) {
    if (start > last + NOISE && closed.push([last, Math.min(start, to)]) > most) return [];
    last = Math.max(last, end);
  }
  return last < to ? [...closed, [last, to]] : closed;
}

/** Minutes count from the midnight of the clock's origin. */
export class WallClock {
  readonly #clock: Clock;
  /** The open minutes before each stretch, and after the last. */
  readonly #before: number[] = [0];
  /** The open minutes before the hours begin to repeat, and in each period. */
  readonly #irregular: number;
  readonly #perPeriod: number;

  constructor(clock: Clock) {
    this.#clock = clock;
    for (const [from, to] of clock.open.stretches) this.#before.push((this.#before.at(-1) ?? 0) + to - from);
    this.#irregular = this.#listedBefore(clock.open.from);
    this.#perPeriod = (this.#before.at(-1) ?? 0) - this.#irregular;
  }

  get hours(): Hours {
    return this.#clock.open;
  }

  #listedBefore(minute: number): number {
    const { stretches } = this.#clock.open;
    const at = firstWhere(stretches.length, (i) => (stretches[i]?.[1] ?? 0) > minute);
    return (this.#before[at] ?? 0) + Math.max(minute - (stretches[at]?.[0] ?? minute), 0);
  }

  /** How many open minutes lie before one. */
  worked(minute: number): number {
    const { from, period } = this.#clock.open;
    const rounds = period > 0 ? Math.max(Math.floor((minute - from) / period), 0) : 0;
    return rounds * this.#perPeriod + this.#listedBefore(minute - rounds * period);
  }

  timeAt(minute: number): number {
    return (this.worked(minute) - this.#clock.zero) / this.#clock.unitMinutes;
  }

  /** One time is both a close and the next opening. An end means the first of these. */
  minuteAt(time: number, isEnd: boolean): number {
    const { open, zero, unitMinutes } = this.#clock;
    const worked = Math.max(zero + time * unitMinutes, 0);
    const nudged = worked + (isEnd && time > 0 ? -NOISE : NOISE) * Math.max(unitMinutes, 1);
    const rounds = open.period > 0 ? Math.max(Math.floor((nudged - this.#irregular) / this.#perPeriod), 0) : 0;
    const at = firstWhere(open.stretches.length - 1, (i) => (this.#before[i + 1] ?? 0) > nudged - rounds * this.#perPeriod);
    return (open.stretches[at]?.[0] ?? 0) + worked - rounds * this.#perPeriod - (this.#before[at] ?? 0) + rounds * open.period;
  }

  /** The plan has no zone, so its dates are held as if they were in UTC. */
  dateOf(minute: number): Date {
    return new Date(Date.parse(this.#clock.origin) + Math.round(minute) * MINUTE_MS);
  }

  minuteOf(date: Date): number {
    return (date.getTime() - Date.parse(this.#clock.origin)) / MINUTE_MS;
  }
}

function firstWhere(count: number, holds: (at: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = holds(middle) ? [low, middle] : [middle + 1, high];
  }
  return low;
}

const clocks = new WeakMap<Clock, WallClock>();

export function clockOf({ clock }: Pick<Outline, "clock">): WallClock | undefined {
  if (clock && !clocks.has(clock)) clocks.set(clock, new WallClock(clock));
  return clock && clocks.get(clock);
}

/** Writes the parts of a date, such as "Tue 16 Mar 2027 17:00". */
export function dateParts(date: Date): Record<"weekday" | "day" | "month" | "year" | "time", string> {
  const [weekday = "", day = "", month = "", year = "", time = ""] = date.toUTCString().replace(",", "").split(" ");
  return { weekday, day: day.replace(/^0/, ""), month, year, time: time.slice(0, 5) };
}

/** A time in words: its date if the plan has any, and otherwise its number. Text is a date already. */
export function moment(outline: Pick<Outline, "clock">, time: number | string, isEnd = false): string {
  const clock = clockOf(outline);
  const date = typeof time === "string" ? new Date(`${time}Z`) : clock?.dateOf(clock.minuteAt(time, isEnd));
  if (!date || Number.isNaN(date.getTime()) || (typeof time === "string" && !time.includes("T"))) return String(time);
  const parts = dateParts(date);
  return `${parts.weekday} ${parts.day} ${parts.month} ${parts.year} ${parts.time}`;
}

/** An amount of time in words. Only a dated plan names its unit. */
export function length({ clock, unit }: Pick<Outline, "clock" | "unit">, time: number): string {
  return clock ? `${tidy(time)} ${unit}${Math.abs(time) === 1 ? "" : "s"}` : String(tidy(time));
}

/** These are for times that come from trials, whose last digits mean nothing. */
export function roughLength(outline: Pick<Outline, "clock" | "unit">, time: number): string {
  return length(outline, Math.abs(time) < 10 ? Number(time.toPrecision(2)) : Math.round(time));
}

export function roughMoment(outline: Pick<Outline, "clock">, time: number | string): string {
  return moment(outline, typeof time === "number" ? Number(time.toFixed(1)) : time, true);
}

/** The day on which work ends, such as "16 Mar". */
export function day(outline: Pick<Outline, "clock">, time: number): string {
  return moment(outline, time, true).split(" ").slice(1, 3).join(" ");
}
