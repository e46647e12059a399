/** Ten times the usual size: the time to a first solution, the memory, and whether limits and aborts hold. */

import { test } from "@playwright/test";
import type { Options, Problem } from "../jsbridge/leeway.js";
import { command, type Instance, jobShop } from "./cases.js";
import { inNewPage, median, openSolver, peakMegabytes, printHead, printRow } from "./harness.js";
import { project } from "./invented.js";
import { workshopPlan } from "./plans.js";
import { quick, seeds } from "./settings.js";

const shop = (jobs: number, machines: number) => (): string =>
  command(["generate", "taillard", `--jobs=${jobs}`, `--machines=${machines}`]);
const tables = (variables: number) => (): string =>
  command([
    "generate",
    "random-csp",
    `--variables=${variables}`,
    "--values=20",
    `--constraints=${4 * variables}`,
    "--tightness=0.1",
  ]);

function inFinerUnits(scale: number): string {
  const { problem } = jobShop("ta11") as Instance;
  const tasks = problem.tasks?.map((task, i) => ({ ...task, duration: (task.duration ?? 0) * scale + (i % 7) }));
  return JSON.stringify({ ...problem, tasks } satisfies Problem);
}

const SIZES: [string, () => string, Options][] = [
  ["Shop of 300 tasks", shop(20, 15), { k: 3 }],
  ["Shop of 3,000", shop(200, 15), { k: 3 }],
  ["Shop of 2,000", shop(100, 20), { k: 3 }],
  ["Shop of 20,000", shop(1000, 20), { k: 3 }],
  ["Project of 300 tasks", () => JSON.stringify(project(300, 1)), { k: 3 }],
  ["Project of 3,000", () => JSON.stringify(project(3000, 1)), { k: 3 }],
  ["Tables on 1,000 variables", tables(1000), {}],
  ["Tables on 10,000", tables(10_000), {}],
  ["ta11 by a horizon of a billion", () => inFinerUnits(680_000), { k: 1_000_000, horizon: 1e9 }],
];

test("growth", async ({ browser }) => {
  test.skip(quick);
  printHead("Problem", "Read and first solution, ms", "MB", "Past a limit of 3 s, ms", "From abort to result, ms");
  for (const [name, make, options] of SIZES) {
    await inNewPage(browser, async (page) => {
      await openSolver(page);
      const given = { text: make(), options };
      const { first, late } = await page.evaluate(async ({ text, options }) => {
        let [began, first] = [performance.now(), Number.NaN];
        const onProgress = (): void => {
          first ||= performance.now() - began;
        };
        const { stats } = await leeway.solve(text, { ...options, timeLimit: 3, onProgress });
        return { first: Math.round(first), late: Math.round(Math.max(1000 * stats.seconds - 3000, 0)) };
      }, given);
      const megabytes = await peakMegabytes(page);
      const aborted = await page.evaluate(async ({ text, options }) => {
        const stopper = new AbortController();
        const search = leeway.solve(text, { ...options, signal: stopper.signal });
        await new Promise((resolve) => setTimeout(resolve, 700));
        const began = performance.now();
        stopper.abort();
        return search.then(() => Math.round(performance.now() - began));
      }, given);
      printRow(name, first, megabytes, late, aborted);
    });
  }
});

test("fifty solves in a row", ({ browser }) =>
  inNewPage(browser, async (page) => {
    const { text } = jobShop("ta41") as Instance;
    await openSolver(page);
    const sizes: number[] = [];
    for (let solves = 1; solves <= 50; solves++) {
      await page.evaluate((text) => leeway.solve(text, { k: 5, timeLimit: 0.15 }).then(() => {}), text);
      if (solves % 10 === 0) sizes.push(await peakMegabytes(page));
    }
    console.log(`\nAfter each ten of fifty solves of ta41, the worker holds ${sizes.join(", ")} MB.`);
  }));

/** No solver proves the shortest Golomb ruler of 16 marks in minutes, so clauses are learned all the time. */
const RULER = `include "alldifferent.mzn"; array[1..16] of var 0..256: mark;
  constraint forall(i in 1..15)(mark[i] < mark[i + 1]);
  constraint alldifferent([mark[j] - mark[i] | i, j in 1..16 where i < j]);
  solve minimize mark[16];`;

test("a long search", ({ browser }) =>
  inNewPage(browser, async (page) => {
    const timeLimit = quick ? 10 : 600;
    await openSolver(page);
    const { fails } = await page.evaluate(
      ({ text, timeLimit }) => leeway.solve(text, { goal: "optimal", timeLimit }).then(({ stats }) => stats),
      { text: RULER, timeLimit },
    );
    console.log(`\nAfter ${timeLimit} s and ${fails} conflicts, the worker holds ${await peakMegabytes(page)} MB.`);
  }));

const LIMIT = 2;
const LARGE: [string, () => string][] = [
  ["Shop", shop(1000, 20)],
  ["Project", () => JSON.stringify(project(20_000, 1))],
  ["Dated plan", () => JSON.stringify(workshopPlan(19_998, 1))],
];

/** Runs in the page. Reading is timed by a call that is refused right after it, and is taken off. */
async function timeVerbs({ text, timeLimit }: { text: string; timeLimit: number }): Promise<number[]> {
  const timed = async <T>(call: () => Promise<T>): Promise<[T, number]> => {
    const began = performance.now();
    return [await call(), (performance.now() - began) / 1000];
  };
  const read = (): Promise<unknown> => leeway.evaluate(text, "{").catch(() => {});
  await read();
  const [[, reading], options] = [await timed(read), { k: 3, timeLimit, onProgress() {} }];
  const [{ solution = null, tasks = [] }, solving] = await timed(() => leeway.solve(text, options));
  const [, evaluating] = await timed(() => leeway.evaluate(text, solution, options));
  const overrun = { type: "overrun", task: tasks[Math.floor(tasks.length / 3)]?.name ?? "", by: 20 } as const;
  const [mended, repairing] = await timed(() => leeway.repair(text, solution, [overrun], options));
  if (!mended.solution) throw new Error("there is no repair");
  return [reading, ...[solving, evaluating, repairing].map((seconds) => seconds - reading)];
}

test("limits at 20,000 tasks", async ({ browser }) => {
  test.skip(quick);
  printHead(`20,000 tasks, limit ${LIMIT} s`, "Reading, s", "Solve", "Evaluate", "Repair", "MB");
  for (const [name, make] of LARGE) {
    const runs: { seconds: number[]; megabytes: number }[] = [];
    for (const _ of seeds) {
      await inNewPage(browser, async (page) => {
        await openSolver(page);
        const seconds = await page.evaluate(timeVerbs, { text: make(), timeLimit: LIMIT });
        runs.push({ seconds, megabytes: await peakMegabytes(page) });
      });
    }
    const medians = [0, 1, 2, 3].map((column) => median(runs.map(({ seconds }) => seconds[column] ?? 0)).toFixed(2));
    printRow(name, ...medians, Math.max(...runs.map(({ megabytes }) => megabytes)));
  }
});
