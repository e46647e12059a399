/** Seeded problems of the kinds that the product has no generator for. */

import type { Problem } from "../jsbridge/problem.js";

/** A constraint that a weighted sum is at most a bound. Variables are given by their positions. */
export interface Sum {
  terms: [coefficient: number, variable: number][];
  most: number;
}

export function drawer(seed: number): (low: number, high: number) => number {
  let state = (seed * 48271) % 2147483647;
  return (low, high) => {
    state = (state * 16807) % 2147483647;
    return low + Math.floor((state / 2147483647) * (high - low + 1));
  };
}

/** A project in the manner of PSPLIB: four shared resources, of which a task needs two or three, and sparse precedences. */
export function project(size: number, seed: number): Problem {
  const between = drawer(seed);
  const resources = ["R1", "R2", "R3", "R4"].map((name) => ({ name, capacity: between(18, 26) }));
  const tasks = Array.from({ length: size }, (_, i) => ({
    name: `T${i}`,
    duration: between(2, 20),
    uses: Object.fromEntries(resources.filter((_, r) => r === i % 4 || between(0, 1)).map(({ name }) => [name, between(1, 10)])),
    after: [...new Set(Array.from({ length: i < 6 ? 0 : between(1, 2) }, () => `T${between(Math.max(i - 25, 0), i - 1)}`))],
  }));
  return { leeway: 1, resources, tasks };
}

/** Gives every machine a break of 20 in each period, at a time of its own. */
export function withBreaks(shop: Problem, period: number, until: number): Problem {
  const between = drawer(1);
  const resources = shop.resources?.map((resource) => {
    const first = between(period / 2, period);
    const starts = Array.from({ length: Math.ceil((until - first) / period) }, (_, i) => first + i * period);
    return { ...resource, breaks: starts.map((from): [number, number] => [from, from + 20]) };
  });
  return { ...shop, resources };
}

/** Inequalities on three to eight variables in 0..5000, each with a little to spare at one hidden solution. */
export function arithmetic(size: number, count: number, seed: number): { problem: Problem; sums: Sum[] } {
  const between = drawer(seed);
  const hidden = Array.from({ length: size }, () => between(0, 5000));
  const sums = Array.from({ length: count }, (): Sum => {
    const scope = new Set(Array.from({ length: between(3, 8) }, () => between(0, size - 1)));
    const terms = [...scope].map((x): [number, number] => [between(1, 9) * (between(0, 1) ? 1 : -1), x]);
    return { terms, most: terms.reduce((sum, [a, x]) => sum + a * (hidden[x] ?? 0), between(0, 120)) };
  });
  const variables = hidden.map((_, x) => ({ name: `x${x}`, min: 0, max: 5000 }));
  const constraints = sums.map(({ terms, most }) => `${terms.map(([a, x]) => `${a} * x${x}`).join(" + ")} <= ${most}`);
  return { problem: { leeway: 1, variables, constraints }, sums };
}

/** Makes every fifth job of a job shop start its last task within so long of its first, beyond the work between them. */
export function withSpans(shop: Problem, stages: number, wait: number): Problem {
  const { tasks = [] } = shop;
  const constraints = Array.from({ length: Math.ceil(tasks.length / stages / 5) }, (_, i) => {
    const job = tasks.slice(5 * i * stages, (5 * i + 1) * stages);
    const work = job.slice(0, -1).reduce((sum, { duration = 0 }) => sum + duration, 0);
    return `${job.at(-1)?.name} - ${job[0]?.name} <= ${work + wait}`;
  });
  return { ...shop, constraints };
}

/** Each task of a job starts just as the one before it ends. */
export function withoutWaits(shop: Problem): Problem {
  const { tasks = [] } = shop;
  const durations = new Map(tasks.map(({ name, duration }) => [name, duration]));
  const constraints = tasks.flatMap(({ name, after = [] }) =>
    after.map((first) => `${name} - ${first} <= ${durations.get(first)}`),
  );
  return { ...shop, constraints };
}
