/** How soon answers come: a plan B, a repair, and the end of a search that is aborted. */

import { test } from "@playwright/test";
import type { Change, Solution } from "../jsbridge/leeway.js";
import { jobShop } from "./cases.js";
import { median, openSolver, printHead, printRow } from "./harness.js";

const EVENTS = 7;

test("the most repairable schedule of ft06", async ({ page }) => {
  const text = jobShop("ft06");
  test.skip(text === undefined, "the corpus is absent");
  await openSolver(page);
  const row = await page.evaluate(async (text = "") => {
    const began = performance.now();
    const { status, score, bound, horizon } = await leeway.solve(text, {
      goal: "super",
      b: 1,
      delay: 3,
      allowance: 0,
      timeLimit: 2,
    });
    return [horizon ?? "", score ?? "", bound ?? "", status, Math.round(performance.now() - began)];
  }, text);
  printHead("Makespan", "Repairable", "Bound", "Status", "ms");
  printRow(...row);
});

/** Events spread over the schedule: a task overruns by 20, or its machine is down for 30 from its start. */
function events(text: string, solution: Solution, type: "overrun" | "breakdown"): Change[] {
  const rows = text.split("\n").slice(1);
  return Array.from({ length: EVENTS }, (_, i): Change => {
    const [job, operation] = [(3 * i) % 20, (2 * i + 1) % 15];
    const task = `J${job + 1}_${operation + 1}`;
    const from = Number(solution[task]);
    return type === "overrun"
      ? { type, task, by: 20 }
      : { type, resource: `M${rows[job]?.split(" ")[2 * operation]}`, from, to: from + 30 };
  });
}

test("repairing ta11", async ({ page }) => {
  const text = jobShop("ta11") ?? "";
  await openSolver(page);
  printHead(
    "Schedule",
    "Event",
    "First repair, median ms",
    "First call",
    "Slowest other",
    "Moved by the first",
    "Moved after 2 s",
    "Bound",
  );
  for (const [name, options] of [
    ["robust, k = 5", { k: 5, horizon: 1470 }],
    ["shortest", { goal: "optimal" }],
  ] as const) {
    const { solution = {} } = await page.evaluate(({ text, options }) => leeway.solve(text, options), { text, options });
    for (const type of ["overrun", "breakdown"] as const) {
      const runs = await page.evaluate(
        async ({ text, solution, changes }) => {
          const runs = [];
          for (const change of changes) {
            const began = performance.now();
            let first: { ms: number; moved: number } | undefined;
            const { distance = Number.NaN, bound = 0 } = await leeway.repair(text, solution, [change], {
              horizon: 1470,
              timeLimit: 2,
              onProgress({ distance = 0 }) {
                first ??= { ms: Math.round(performance.now() - began), moved: distance };
              },
            });
            runs.push({ ms: Number.NaN, moved: Number.NaN, ...first, distance, bound });
          }
          return runs;
        },
        { text, solution, changes: events(text, solution, type) },
      );
      const mean = (key: "moved" | "distance" | "bound"): string =>
        (runs.reduce((sum, run) => sum + run[key], 0) / runs.length).toFixed(1);
      const times = runs.map((run) => run.ms);
      printRow(
        name,
        type,
        median(times),
        times[0] ?? "",
        Math.max(...times.slice(1)),
        mean("moved"),
        mean("distance"),
        mean("bound"),
      );
    }
  }
});

test("aborting", async ({ page }) => {
  await openSolver(page);
  printHead("Aborted search", "Slowest of five, ms");
  for (const [name, horizon] of [
    ["ta11", 1470],
    ["ta71", 5901],
  ] as const) {
    const slowest = await page.evaluate(
      async ({ text, horizon }) => {
        let slowest = 0;
        for (const wait of [5, 50, 200, 500, 1000]) {
          const stopper = new AbortController();
          const search = leeway.solve(text, { k: 11, horizon, signal: stopper.signal });
          await new Promise((resolve) => setTimeout(resolve, wait));
          const began = performance.now();
          stopper.abort();
          await search;
          slowest = Math.max(slowest, performance.now() - began);
        }
        return Math.round(slowest);
      },
      { text: jobShop(name) ?? "", horizon },
    );
    printRow(name, slowest);
  }
});
