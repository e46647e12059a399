/** Plans under uncertainty: the drift that each way of planning leaves at the same chance of ending on time. */

import { type Browser, expect, test } from "@playwright/test";
import type { Options, Problem, Result, Solution } from "../jsbridge/leeway.js";
import { inNewPage, median, openSolver, peakMegabytes, printHead, printRow } from "./harness.js";
import { project } from "./invented.js";
import { workshopPlan } from "./plans.js";
import { quick, seeds, solvers } from "./settings.js";
import { cpSatOnSamples } from "./solvers/cpsample.js";
import { type Executor, loadExecutor, type Outcome, type UncertainCase, uncertainCases } from "./uncertain.js";

const [SECONDS, TRIALS, CONFIDENCE] = [5, 2000, 0.8];
/** The confidence, less two standard errors of the referee's trials. */
const LEAST_ON_TIME = 0.78;

/** For CP-SAT: the number of scenarios, how many may be late, and whether the order is kept. */
const SAMPLINGS = [
  [5, 0, false],
  [10, 0, true],
  [30, 0, true],
  [30, 2, true],
] as const;

function solved(browser: Browser, problem: Problem, options: Options): Promise<Result> {
  return inNewPage(browser, async (page) => {
    await openSolver(page);
    return page.evaluate(({ problem, options }) => leeway.solve(problem, options), {
      problem,
      options: { timeLimit: SECONDS, ...options },
    });
  });
}

const keeps = ({ onTime }: Outcome): boolean => onTime >= LEAST_ON_TIME;

/** The least drift among those that keep the promise, or else the best chance. */
function best(outcomes: Outcome[]): Outcome | undefined {
  return outcomes.filter(keeps).sort((a, b) => a.drift - b.drift)[0] ?? outcomes.toSorted((a, b) => b.onTime - a.onTime)[0];
}

function shown(outcome: Outcome | undefined): string {
  return outcome ? outcome.drift.toFixed(2) + (keeps(outcome) ? "" : ` (${Math.round(100 * outcome.onTime)}%)`) : "–";
}

async function contest(
  browser: Browser,
  executor: Executor,
  { name, problem, horizon: given }: UncertainCase,
): Promise<number[]> {
  const [trials, others] = [executor.scenarios(problem, TRIALS, 7), executor.scenarios(problem, 300, 8)];
  const { solution: shortest = {}, objective: makespan = 0 } = await solved(browser, problem, { goal: "optimal" });
  const horizon = given ?? Math.floor(1.02 * executor.forecast(problem, shortest, 0, trials).p80);
  const judged = (solution: Solution | undefined): Outcome[] => {
    if (!solution) return [];
    expect(executor.isPlan(problem, solution), `a plan for ${name}`).toBe(true);
    return [executor.forecast(problem, solution, horizon, trials)];
  };
  const reliable = async (timeLimit: number): Promise<Outcome> => {
    const runs: Outcome[] = [];
    for (const seed of seeds) {
      const { solution, forecast } = await solved(browser, problem, { goal: "reliable", horizon, timeLimit, seed });
      const [outcome] = judged(solution) as [Outcome];
      expect(Math.abs(outcome.drift - (forecast?.drift ?? 0))).toBeLessThan(6 * (forecast?.error.drift ?? 0) + 0.01);
      expect(Math.abs(outcome.onTime - (forecast?.onTime ?? 0))).toBeLessThan(0.05);
      runs.push(outcome);
    }
    return { drift: median(runs.map(({ drift }) => drift)), onTime: Math.min(...runs.map(({ onTime }) => onTime)), p80: 0 };
  };
  const [robust, sampled] = [[] as Outcome[], [] as Outcome[]];
  const meanDuration = (problem.tasks ?? []).reduce((sum, { duration = 0 }) => sum + duration, 0) / (problem.tasks?.length ?? 1);
  for (const part of solvers.test("robust") ? [0.15, 0.4] : []) {
    for (const share of [0.5, 0.8]) {
      const options = { k: Math.round(part * meanDuration), horizon: Math.floor(makespan + share * (horizon - makespan)) };
      robust.push(...judged((await solved(browser, problem, options)).solution));
    }
  }
  for (const [count, late, keepsOrder] of solvers.test("CP-SAT") ? SAMPLINGS : []) {
    const sampling = { scenarios: others.slice(0, count), late, keepsOrder };
    sampled.push(...judged(await inNewPage(browser, (page) => cpSatOnSamples(page, problem, horizon, SECONDS, sampling))));
  }
  const stretched = judged(executor.stretched(problem, shortest, horizon, CONFIDENCE, others));
  const [soon, final] = [await reliable(1), await reliable(SECONDS)];
  const rivals = [judged(shortest), stretched, robust, sampled].map(best);
  printRow(name, horizon, ...rivals.map(shown), shown(soon), shown(final), `${(100 * final.onTime).toFixed(1)}%`);
  return rivals.map((rival) => (rival?.drift ?? Number.NaN) / final.drift);
}

test("plans under uncertainty", async ({ browser }) => {
  const executor = await loadExecutor();
  if (!executor) return test.skip(true, "the referee is absent");
  printHead("Case", "Horizon", "Shortest", "Stretched", "Robust", "CP-SAT", "Reliable at 1 s", "At 5 s", "On time");
  const ratios: number[][] = [];
  for (const one of uncertainCases(executor)) ratios.push(await contest(browser, executor, one));
  const mean = (column: number): number =>
    Math.exp(ratios.reduce((sum, row) => sum + Math.log(row[column] ?? 1), 0) / ratios.length);
  printRow("Times the reliable plan's", "", ...[0, 1, 2].map((column) => mean(column).toFixed(1)), "", "", "", "");
});

/** Runs in the page. The time is that of the whole call, with reading, scoring and the stress test. The small effort spares the search for repairs. */
async function timeForecast({ problem, trials }: { problem: string; trials: number }): Promise<number> {
  const { solution = null } = await leeway.solve(problem, { goal: "optimal", timeLimit: 0.3 });
  const began = performance.now();
  const { forecast } = await leeway.evaluate(problem, solution, { trials, effort: 1 });
  if (forecast?.trials !== trials) throw new Error("the forecast was cut short");
  return Math.round(performance.now() - began);
}

test("uncertainty at size", async ({ browser }) => {
  test.skip(quick);
  printHead(
    "Plan",
    "Forecast of 1,000 tasks, ms",
    "All of evaluate, ms",
    "Planning 3,000 tasks, MB",
    "Drift of the shortest",
    "Of the reliable",
  );
  for (const [name, make] of [
    ["Project with capacities", (size: number) => project(size, 1)],
    ["Real plan in minutes", (size: number) => workshopPlan(size, 1, 60)],
  ] as const) {
    const time = async (trials: number): Promise<number> => {
      const times: number[] = [];
      for (const _ of seeds) {
        await inNewPage(browser, async (page) => {
          await openSolver(page);
          times.push(await page.evaluate(timeForecast, { problem: JSON.stringify(make(1002)), trials }));
        });
      }
      return median(times);
    };
    const [whole, rest] = [await time(TRIALS), await time(1)];
    await inNewPage(browser, async (page) => {
      await openSolver(page);
      const drifts = await page.evaluate(
        async (problem) => {
          const reliable = await leeway.solve(problem, { goal: "reliable" });
          const { solution = null } = await leeway.solve(problem, { goal: "optimal" });
          return [await leeway.evaluate(problem, solution), reliable].map(({ forecast }) => forecast?.drift.toFixed(1) ?? "–");
        },
        JSON.stringify(make(3000)),
      );
      printRow(name, whole - rest, whole, await peakMegabytes(page), ...drifts);
    });
  }
});
