/** CP-SAT's model of a generated plan in hours. Its time counts the hours of the problem's calendar, within which the others lie. */

import type { Plan, PlanCalendar, PlanLink, PlanResource, PlanTask } from "../../jsbridge/plan.js";
import type { Solution } from "../../jsbridge/types.js";
import { CpModel, not } from "./cpmodel.js";

const HOUR_MS = 3_600_000;
const BIG = 2 ** 40;
const single = (x: number): object => ({ vars: [x], coeffs: [1] });

function isOpen({ week, exceptions = [] }: PlanCalendar, moment: Date): boolean {
  const [day = "", time = ""] = moment.toISOString().split("T");
  const weekday = (["sun", "mon", "tue", "wed", "thu", "fri", "sat"] as const)[moment.getUTCDay()] ?? "sun";
  const hours = exceptions.find(({ from, to = from }) => from <= day && day <= to)?.hours ?? week[weekday] ?? [];
  return hours.some((stretch) => stretch.slice(0, 5) <= time.slice(0, 5) && time.slice(0, 5) < stretch.slice(6));
}

/** Sorted numbers as the pairs of bounds that a domain is. */
const asDomain = (numbers: number[]): number[] =>
  numbers.flatMap((number, at) => [
    ...(numbers[at - 1] === number - 1 ? [] : [number]),
    ...(numbers[at + 1] === number + 1 ? [] : [number]),
  ]);

interface Placed {
  task: PlanTask;
  start: number;
  size: number;
  end: number;
  /** Whether it takes each member of its group. */
  members: [PlanResource, number][];
  group?: PlanResource;
}

export class PlanModel extends CpModel {
  readonly #resources: Map<string, PlanResource>;
  readonly #placed = new Map<string, Placed>();
  readonly #intervals = new Map<string, number[]>();
  /** Whether each calendar is open in each step. */
  readonly #open: Map<string, boolean[]>;

  /** Changeovers are either a Boolean for each pair of tasks, or a circuit for each machine. */
  constructor(plan: Plan, horizon: number, changeovers: "pairs" | "circuit") {
    super();
    const { calendars = [], resources = [], tasks } = plan;
    const steps: Date[] = [];
    for (let at = Date.parse(plan.start ?? ""); steps.length < horizon; at += HOUR_MS)
      if (isOpen(calendars[0] as PlanCalendar, new Date(at))) steps.push(new Date(at));
    this.#open = new Map(calendars.map((calendar) => [calendar.name, steps.map((step) => isOpen(calendar, step))]));
    this.#resources = new Map(resources.map((resource) => [resource.name, resource]));
    for (const task of tasks) this.#place(task, horizon);
    for (const placed of this.#placed.values()) for (const link of placed.task.after ?? []) this.#link(placed, link as PlanLink);
    for (const resource of resources) this.#share(resource, changeovers);
    const makespan = this.variable(0, horizon);
    const terms: [number, number][] = [[1, makespan]];
    for (const { task, end } of this.#placed.values()) {
      this.precede([[[1, end]], 0], makespan);
      if (task.due === undefined) continue;
      terms.push([(horizon + 1) * (task.weight ?? 1), this.variable(0, horizon)]);
      this.precede([[[1, end]], -Number(task.due)], terms.at(-1)?.[1] ?? 0);
    }
    this.objective = { coeffs: terms.map(([a]) => a), vars: terms.map(([, x]) => x) };
  }

  #place(task: PlanTask, horizon: number): void {
    const { duration = 0, uses = {} } = task;
    const used = Object.keys(uses).map((name) => this.#resources.get(name) as PlanResource);
    const group = used.find(({ members }) => members);
    const members = (group?.members ?? []).map((name): [PlanResource, number] => [
      this.#resources.get(name) as PlanResource,
      this.variable(0, 1),
    ]);
    const pauses = [...used, ...members.map(([member]) => member)].some(({ calendar }) => calendar);
    const [start, size, end] = [
      this.variable(0, horizon),
      this.variable(duration, pauses ? horizon : duration),
      this.variable(0, horizon),
    ];
    const placed = { task, start, size, end, members, group };
    const book = ({ name }: PlanResource, ...enforcementLiteral: number[]): void => {
      const interval = this.add({ enforcementLiteral, interval: { start: single(start), size: single(size), end: single(end) } });
      this.#intervals.set(name, [...(this.#intervals.get(name) ?? []), interval]);
    };
    this.between(
      0,
      [
        [1, start],
        [1, size],
        [-1, end],
      ],
      0,
    );
    for (const resource of used) book(resource);
    for (const [member, literal] of members) book(member, literal);
    if (group)
      this.between(
        uses[group.name] ?? 0,
        members.map(([, literal]) => [1, literal]),
        uses[group.name] ?? 0,
      );
    // A group has one member with a calendar of its own.
    const [partTime, taken = 0] = members.find(([{ calendar }]) => calendar) ?? [];
    if (partTime) this.#pause(placed, [...used, partTime], taken);
    if (pauses) this.#pause(placed, used, ...(partTime ? [not(taken)] : []));
    this.#placed.set(task.name, placed);
  }

  /** A Boolean for each length that the task can have with these resources, which allows the starts that give it. */
  #pause({ task, start, size }: Placed, resources: PlanResource[], ...condition: number[]): void {
    const [all = []] = this.#open.values();
    const open = all.map((_, step) => resources.every(({ calendar }) => !calendar || this.#open.get(calendar)?.[step]));
    const working = [...open.keys()].filter((step) => open[step]);
    const lengths = new Map<number, number[]>();
    for (const [at, last] of working.slice((task.duration ?? 0) - 1).entries()) {
      const first = working[at] ?? 0;
      lengths.set(last + 1 - first, [...(lengths.get(last + 1 - first) ?? []), first]);
    }
    const literals = [...lengths].map(([length, starts]) => {
      const literal = this.variable(0, 1);
      this.between(length, [[1, size]], length, literal);
      this.add({ enforcementLiteral: [literal], linear: { ...single(start), domain: asDomain(starts) } });
      return literal;
    });
    this.add({ exactlyOne: { literals: [...literals, ...condition.map(not)] } });
  }

  #link(later: Placed, { task, type = "FS", lag = 0 }: PlanLink): void {
    const earlier = this.#placed.get(task) as Placed;
    this.precede([[[1, type[0] === "F" ? earlier.end : earlier.start]], lag], type[1] === "F" ? later.end : later.start);
  }

  #share({ name, members, changeovers }: PlanResource, form: "pairs" | "circuit"): void {
    const intervals = this.#intervals.get(name) ?? [];
    const users = [...this.#placed.values()].filter(({ task }) => task.uses?.[name]);
    const demands = users.map(({ task }) => ({ offset: task.uses?.[name] }));
    this.add(
      members ? { cumulative: { intervals, demands, capacity: { offset: members.length } } } : { noOverlap: { intervals } },
    );
    if (typeof changeovers !== "object") return;
    const follows = (first: Placed, second: Placed, literal: number): void =>
      this.between(
        changeovers[first.task.family ?? ""]?.[second.task.family ?? ""] ?? 0,
        [
          [1, second.start],
          [-1, first.end],
        ],
        BIG,
        literal,
      );
    const arcs: [tail: number, head: number, literal: number][] = [];
    for (const [i, first] of users.entries()) {
      if (form === "circuit") arcs.push([0, i + 1, this.variable(0, 1)], [i + 1, 0, this.variable(0, 1)]);
      for (const [j, second] of users.entries()) {
        if (i === j || (form === "pairs" && (j < i || first.task.family === second.task.family))) continue;
        const literal = this.variable(0, 1);
        follows(first, second, literal);
        if (form === "pairs") follows(second, first, not(literal));
        else arcs.push([i + 1, j + 1, literal]);
      }
    }
    const [tails, heads, literals] = [0, 1, 2].map((part) => arcs.map((arc) => arc[part]));
    if (arcs.length > 0) this.add({ circuit: { tails, heads, literals } });
  }

  /** Starts the search from a plan. */
  hint(solution: Solution): void {
    const pairs = [...this.#placed.values()].flatMap(({ task, start, members, group }) => {
      const seats = [1, 2].map((seat) => solution[`${task.name}_${group?.name}_${seat}`]);
      return [
        [start, Number(solution[task.name])],
        ...members.map(([, literal], at) => [literal, Number(seats.includes(at + 1))]),
      ];
    });
    this.solutionHint = { vars: pairs.map(([x = 0]) => x), values: pairs.map(([, value = 0]) => value) };
  }

  named(values: number[]): Solution {
    return Object.fromEntries(
      [...this.#placed.values()].flatMap(({ task, start, members, group }) => {
        const positions = members.flatMap(([, literal], at) => (values[literal] ? [at + 1] : []));
        return [
          [task.name, values[start] ?? 0],
          ...positions.map((position, seat) => [`${task.name}_${group?.name}_${seat + 1}`, position]),
        ];
      }),
    );
  }
}
