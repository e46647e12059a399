/** Real plans, with several features at once: how soon, how good beside CP-SAT, and in how much memory. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Browser, expect, type Page, test } from "@playwright/test";
import type { Options, Plan, Result, Solution } from "../jsbridge/leeway.js";
import { type Instance, jobShop } from "./cases.js";
import { inNewPage, median, openSolver, peakMegabytes, printHead, printRow } from "./harness.js";
import { datedShop, workshopPlan } from "./plans.js";
import { quick, seeds, shared } from "./settings.js";
import { solveModel } from "./solvers/cpmodel.js";
import { PlanModel } from "./solvers/cpplan.js";

const SECONDS = 5;

interface Figures extends Pick<Result, "lateness" | "objective"> {
  proved?: boolean;
}

interface Timed extends Figures {
  /** From the call, with the reading of the problem. */
  firstMs: number;
  first?: Solution;
  megabytes: number;
}

function timed(browser: Browser, plan: Plan, options: Options): Promise<Timed> {
  return inNewPage(browser, async (page) => {
    await openSolver(page);
    const run = await page.evaluate(
      async ({ text, options }) => {
        const began = performance.now();
        let [firstMs, first] = [Number.NaN, undefined as Solution | undefined];
        const onProgress = ({ solution }: Result): void => {
          if (!first) [firstMs, first] = [Math.round(performance.now() - began), solution];
        };
        const { lateness, objective, status } = await leeway.solve(text, { ...options, onProgress });
        return { lateness, objective, proved: status === "optimal", firstMs, first };
      },
      { text: JSON.stringify(plan), options: { timeLimit: SECONDS, ...options } },
    );
    return { ...run, megabytes: await peakMegabytes(page) };
  });
}

async function checked(page: Page, plan: Plan, solution: Solution): Promise<Figures> {
  await openSolver(page);
  const { violations, ...figures } = await page.evaluate(
    async ({ text, solution }) => {
      const { violations, lateness, objective } = await leeway.evaluate(text, solution, { timeLimit: 0.001 });
      return { violations, lateness, objective };
    },
    { text: JSON.stringify(plan), solution },
  );
  expect(violations).toEqual([]);
  return figures;
}

const byMerit = (a: Figures, b: Figures): number =>
  (a.lateness ?? 0) - (b.lateness ?? 0) || (a.objective ?? 0) - (b.objective ?? 0) || Number(b.proved) - Number(a.proved);
const middle = (runs: Figures[]): Figures | undefined => runs.toSorted(byMerit)[Math.floor((runs.length - 1) / 2)];
const shown = (run: Figures | undefined): string => (run ? `${run.lateness}, ${run.objective}${run.proved ? "*" : ""}` : "–");

/** The best of two models, each with and without probing. */
async function cpSat(browser: Browser, plan: Plan, horizon: number, hint?: Solution): Promise<Figures | undefined> {
  const found: Figures[] = [];
  for (const form of ["pairs", "circuit"] as const) {
    const model = new PlanModel(plan, horizon, form);
    if (hint) model.hint(hint);
    for (const cpModelProbingLevel of quick ? [0] : [0, 2]) {
      await inNewPage(browser, async (page) => {
        const parameters = { maxTimeInSeconds: SECONDS, numWorkers: 1, linearizationLevel: 0, cpModelProbingLevel };
        const { solution, status } = await solveModel(page, model, parameters);
        if (solution.length > 0)
          found.push({ ...(await checked(page, plan, model.named(solution))), proved: status === "OPTIMAL" });
      });
    }
  }
  return found.toSorted(byMerit)[0];
}

test("real plans beside CP-SAT", async ({ browser }) => {
  printHead("Plan", "First plan, ms", "Leeway", "CP-SAT", "CP-SAT from Leeway's first plan");
  for (const [size, number] of quick
    ? [[300, 1]]
    : [
        [42, 1],
        [60, 1],
        [300, 1],
        [300, 2],
        [300, 3],
      ]) {
    const [plan, runs] = [workshopPlan(size ?? 0, number ?? 0), [] as Timed[]];
    for (const seed of seeds) runs.push(await timed(browser, plan, { goal: "optimal", seed }));
    const horizon = 2 * (middle(runs)?.objective ?? 0);
    const peers = [await cpSat(browser, plan, horizon), await cpSat(browser, plan, horizon, runs[0]?.first)];
    printRow(
      `${size} tasks, seed ${number}`,
      median(runs.map(({ firstMs }) => firstMs)),
      shown(middle(runs)),
      ...peers.map(shown),
    );
  }
});

test("real plans at size", async ({ browser }) => {
  test.skip(quick);
  printHead("Plan", "Goal", "First plan, ms", "MB");
  for (const [size, perHour] of [
    [300, 60],
    [3000, 1],
    [3000, 60],
  ] as const) {
    for (const goal of ["optimal", "robust"] as const) {
      const { firstMs, megabytes } = await timed(browser, workshopPlan(size, 1, perHour), { goal, k: perHour });
      printRow(`${size} tasks in ${perHour === 1 ? "hours" : "minutes"}`, goal, firstMs, megabytes);
    }
  }
});

test("the largest file of a project tool", async ({ browser }) => {
  const path = join(shared, "corpus", "plans", "msp-market-research.xml");
  test.skip(!existsSync(path));
  const times: number[] = [];
  for (let run = 0; run < 5; run++) {
    await inNewPage(browser, async (page) => {
      await openSolver(page);
      const timeReading = async (text: string): Promise<number> => {
        const began = performance.now();
        await leeway.convert(text, "json");
        return Math.round(performance.now() - began);
      };
      times.push(await page.evaluate(timeReading, readFileSync(path, "utf8")));
    });
  }
  console.log(`\nA new worker reads 0.9 MB of Microsoft Project XML in ${median(times)} ms.`);
});

test("real plans made of a job shop", async ({ browser }) => {
  const [optimum, { problem }] = [1231, jobShop("ta01") as Instance];
  printHead("ta01 in office hours, with", "Makespan", "Above the optimum");
  for (const [name, lag] of [
    ["start-to-start lags", { type: "SS", lag: 1 }],
    ["greatest lags of 1000", { maxLag: 1000 }],
    ["elapsed lags", { type: "SS", lag: 1, elapsed: true }],
  ] as const) {
    const runs: Timed[] = [];
    for (const seed of seeds) runs.push(await timed(browser, datedShop(problem, lag), { goal: "optimal", seed }));
    const makespan = middle(runs)?.objective ?? 0;
    printRow(name, makespan, `${((100 * makespan) / optimum - 100).toFixed(1)}%`);
  }
});
