/** Moments as a planner reads and types them. A plan without dates has plain numbers. */

import type { Outline } from "../../jsbridge/pictures.js";
import type { Moment, Plan } from "../../jsbridge/plan.js";
import type { Row } from "../../jsbridge/types.js";
import { clockOf, dateParts } from "../study/clock.js";
import { tidy } from "../words.js";

export type Timing = Pick<Outline, "clock" | "unit">;

const DAY_MS = 86_400_000;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

const asDate = (text: string): Date => new Date(`${text.includes("T") ? text : `${text}T00:00`}Z`);

export const startOf = (row: Row): Moment => row.startsAt ?? row.start;
export const endOf = (row: Row): Moment => row.endsAt ?? row.end;

/** Whether a plan is spoken of by the day, and not by the hour. */
export const countsDays = ({ clock, unit }: Timing): boolean => clock !== undefined && (unit === "day" || unit === "week");

export function addDays(date: string, days: number): string {
  return new Date(asDate(date.slice(0, 10)).getTime() + days * DAY_MS).toISOString().slice(0, 10);
}

/** Working time from the plan's start. A bare date that is an end stands for the end of that day. */
export function timeOf(timing: Timing, moment: Moment, isEnd = false): number {
  const clock = clockOf(timing);
  if (typeof moment === "number" || !clock) return Number(moment) || 0;
  return clock.timeAt(clock.minuteOf(asDate(isEnd && !moment.includes("T") ? addDays(moment, 1) : moment.replace(" ", "T"))));
}

export function momentAt(timing: Timing, time: number, isEnd = false): Moment {
  const clock = clockOf(timing);
  return clock ? clock.dateOf(clock.minuteAt(time, isEnd)).toISOString().slice(0, 16) : tidy(time);
}

/** Such as "Mon 5 Apr", with as much more as is asked for, and the year if the plan starts in another. */
export function spoken(timing: Timing, moment: Moment, wants: { year?: boolean; time?: boolean; isEnd?: boolean } = {}): string {
  const text = typeof moment === "number" ? momentAt(timing, moment, wants.isEnd) : moment.replace(" ", "T");
  if (typeof text === "number") return timing.unit ? `${timing.unit} ${text}` : String(text);
  if (Number.isNaN(asDate(text).getTime())) return text;
  const { weekday, day, month, year, time } = dateParts(asDate(text));
  const hasYear = wants.year ?? (timing.clock !== undefined && !timing.clock.origin.startsWith(year));
  const hasTime = text.includes("T") && (wants.time ?? !countsDays(timing));
  return `${weekday} ${day} ${month}${hasYear ? ` ${year}` : ""}${hasTime ? `, ${time}` : ""}`;
}

/** Such as "2.5 days". A small part of a unit is told in working hours or minutes. */
export function amount({ unit, clock }: Timing, time: number): string {
  const minutes = time * (clock?.unitMinutes ?? (unit === "hour" ? 60 : Number.NaN));
  const isSmall = Math.abs(time) < 0.5 && time !== 0 && !Number.isNaN(minutes);
  const [count, word] = !isSmall ? [time, unit] : Math.abs(minutes) < 60 ? [minutes, "minute"] : [minutes / 60, "hour"];
  const rounded = Math.abs(count) < 10 ? Number(count.toPrecision(word === "minute" ? 1 : 2)) : Math.round(count);
  return word ? `${rounded} ${word}${Math.abs(rounded) === 1 ? "" : "s"}` : String(rounded);
}

/** Rewrites the dates in a message of the core. */
export function withSpokenDates(text: string): string {
  return text.replace(/\b\d{4}-\d\d-\d\dT\d\d:\d\d\b/g, (date) => spoken({}, date, { year: true }));
}

export function readNumber(text: string): number | undefined {
  return /^-?(\d+([.,]\d*)?|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : undefined;
}

/** Reads 2027-04-05 or "Mon 5 Apr 2027", with or without a time. A date without a year lies after the plan's start. */
export function readMoment({ start }: Plan, text: string): Moment {
  if (!start) {
    const time = readNumber(text);
    if (time === undefined || time < 0)
      throw new Error("This plan has no dates, so type a number. Calendars has its start date.");
    return time;
  }
  const [, date = "", hours, minutes] = /^(.*?)(?:[T, ]+(\d\d?):(\d\d))?$/.exec(text) ?? [];
  const [, day = "", month = "", year] = /^(?:[a-z]{3,},? )?(\d\d?) ([a-z]{3})[a-z]*(?: (\d{4}))?$/i.exec(date) ?? [];
  const inYear = (number: number): string =>
    `${number}-${String(MONTHS.indexOf(month.toLowerCase()) + 1).padStart(2, "0")}-${day.padStart(2, "0")}`;
  const first = Number(start.slice(0, 4));
  const iso = day ? inYear(Number(year ?? (inYear(first) < addDays(start, -90) ? first + 1 : first))) : date;
  const whole = hours ? `${iso}T${hours.padStart(2, "0")}:${minutes}` : iso;
  if (!/^\d{4}-\d\d-\d\d$/.test(iso) || !asDate(whole).toJSON()?.startsWith(whole))
    throw new Error(`Type a date such as ${start.slice(0, 10)} or 5 Apr.`);
  return whole;
}

/** Reads 3, 1.5 h or 2 days, into the plan's unit. */
export function readLength({ unit, hoursPerDay = 8, daysPerWeek = 5 }: Plan, text: string, elapsed = false): number {
  const [day, week] = elapsed ? [24, 168] : [hoursPerDay, hoursPerDay * daysPerWeek];
  const hours: Record<string, number> = { m: 1 / 60, h: 1, d: day, w: week };
  const [, digits = "", word] = /^([\d.,]+)\s*(m|mins?|minutes?|h|hrs?|hours?|d|days?|w|wks?|weeks?)?$/i.exec(text) ?? [];
  const length = readNumber(digits);
  if (length === undefined) throw new Error(unit ? "Type a length such as 3, 4 h or 2 days." : "Type a number from 0 up.");
  if (!word) return length;
  if (!unit) throw new Error("This plan has no unit, so type a plain number. Calendars has the unit.");
  return (length * (hours[word.charAt(0).toLowerCase()] ?? 1)) / (hours[unit.charAt(0)] ?? 1);
}
