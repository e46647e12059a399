/** Seeded real plans: a workshop's orders, with calendars, lags, groups, changeovers and due dates all at once. */

import type { Plan, PlanLink, PlanResource, PlanTask } from "../jsbridge/plan.js";
import type { Problem } from "../jsbridge/problem.js";
import { drawer } from "./invented.js";

const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"] as const;
const FAMILIES = ["red", "green", "blue", "white"];
const STAGES = 6;

const week = (hours: string[], days: readonly string[] = WEEKDAYS): Record<string, string[]> =>
  Object.fromEntries(days.map((day) => [day, hours]));

const DAY = ["08:00-12:00", "13:00-17:00"];
const HOLIDAYS = [{ from: "2027-03-26", to: "2027-03-29", hours: [] }];

/** The office's hours are the problem's, and the others lie within them. */
const CALENDARS = [
  { name: "office", week: week(DAY), exceptions: HOLIDAYS },
  { name: "four days", week: week(DAY, WEEKDAYS.slice(0, 4)), exceptions: HOLIDAYS },
  { name: "short days", week: week(["08:00-12:00", "13:00-15:00"]), exceptions: HOLIDAYS },
];

/** Orders of six tasks each. With `perHour` 60, the same plan is in minutes, with times that are not round. */
export function workshopPlan(size: number, seed: number, perHour = 1): Plan {
  const between = drawer(seed);
  const hours = (low: number, high: number): number => between(low * perHour, high * perHour);
  const width = Math.ceil(Math.sqrt(size / 300));
  const machines = Array.from({ length: 6 * width }, (_, i): PlanResource => {
    const row = (from: string): object => Object.fromEntries(FAMILIES.filter((to) => to !== from).map((to) => [to, hours(1, 3)]));
    const changeovers = i % 2 === 0 ? Object.fromEntries(FAMILIES.map((from) => [from, row(from)])) : undefined;
    return { name: `M${i}`, changeovers, calendar: i % 6 === 5 ? "short days" : undefined } as PlanResource;
  });
  const people = Array.from({ length: 6 * width }, (_, i) => ({
    name: `P${i}`,
    calendar: i % 3 === 2 ? "four days" : undefined,
  }));
  const groups = Array.from({ length: 2 * width }, (_, i) => ({
    name: `G${i}`,
    members: people.slice(3 * i, 3 * i + 3).map(({ name }) => name),
  }));
  const span = (perHour * size * 5) / (6 * width);
  const tasks = Array.from({ length: size / STAGES }, (_, order) => {
    const family = FAMILIES[between(0, FAMILIES.length - 1)];
    return Array.from({ length: STAGES }, (_, stage): PlanTask => {
      const kind = between(0, 9);
      const uses = {
        ...(kind < 8 && { [`M${between(0, machines.length - 1)}`]: 1 }),
        ...(kind >= 5 && { [`G${between(0, groups.length - 1)}`]: kind === 9 ? 2 : 1 }),
      };
      const link = (): PlanLink => {
        const [task, sort] = [`O${order}_${stage - 1}`, between(0, 9)];
        return sort < 6 ? { task } : { task, type: (["FS", "FS", "SS", "FF"] as const)[sort - 6], lag: hours(1, 8) };
      };
      const due = stage === STAGES - 1 && { due: Math.round(span * (0.2 + between(0, 90) / 100)), weight: between(1, 3) };
      return {
        name: `O${order}_${stage}`,
        job: `O${order}`,
        family,
        duration: hours(1, 9),
        uses,
        after: stage > 0 ? [link()] : [],
        ...due,
      };
    });
  }).flat();
  const unit = perHour === 1 ? "hour" : "minute";
  return {
    leeway: 2,
    start: "2027-03-01",
    unit,
    calendar: "office",
    calendars: CALENDARS,
    resources: [...machines, ...people, ...groups],
    tasks,
  };
}

/** A job shop in the office's hours, with lags that bind little or nothing, so that its least makespan stays the same. */
export function datedShop({ tasks = [], resources }: Problem, lag: Omit<PlanLink, "task">): Plan {
  const linked = tasks.map((task) => ({
    ...task,
    after: task.after?.flatMap((earlier) => [earlier, { task: earlier, ...lag }]),
  }));
  return {
    leeway: 2,
    start: "2027-03-01",
    unit: "hour",
    calendar: "office",
    calendars: CALENDARS.slice(0, 1),
    resources,
    tasks: linked,
  };
}
