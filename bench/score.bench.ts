/** Score against time. $SECONDS_EACH and $SEEDS set the length and number of runs, and $ONLY picks cases by name. */

import { expect, type Page, test } from "@playwright/test";
import { type Case, cases } from "./cases.js";
import { median, openSolver, peakMegabytes, printHead, printRow } from "./harness.js";
import { refereeScore } from "./referee.js";

const timeLimit = Number(process.env.SECONDS_EACH ?? 10);
const seeds = Number(process.env.SEEDS ?? 1);

interface Measured {
  score: number;
  early: number;
  proved: boolean;
  megabytes: number;
  refereed: boolean;
}

async function measure(page: Page, benchmark: Case, text: string, seed: number): Promise<Measured> {
  await openSolver(page);
  const options = { k: benchmark.k, horizon: benchmark.horizon, timeLimit, seed };
  const { result, early } = await page.evaluate(
    async ({ text, options }) => {
      let early = 0;
      const result = await leeway.solve(text, {
        ...options,
        onProgress({ seconds, score = 0 }) {
          if (seconds <= 1) early = score;
        },
      });
      return { result, early: result.stats.seconds <= 1 ? (result.score ?? 0) : early };
    },
    { text, options },
  );
  const verdict = result.solution && (await refereeScore(benchmark, text, result.solution));
  if (verdict !== undefined) expect(result.score, `the referee's score for ${benchmark.name}`).toBe(verdict);
  const megabytes = await peakMegabytes(page);
  return { score: result.score ?? 0, early, proved: result.status === "optimal", megabytes, refereed: verdict !== undefined };
}

test("score against time", async ({ page }) => {
  printHead("Case", "Horizon", "k", "Probe", "At 1 s", `At ${timeLimit} s`, "Worst seed", "Of probe", "MB", "Referee");
  for (const benchmark of cases.filter(({ name }) => name.includes(process.env.ONLY ?? ""))) {
    const { name, horizon = "", k, probe } = benchmark;
    const text = benchmark.text();
    if (text === undefined) {
      printRow(name, horizon, k, probe, "skipped: the corpus is absent");
      continue;
    }
    const runs: Measured[] = [];
    for (let seed = 1; seed <= seeds; seed++) runs.push(await measure(page, benchmark, text, seed));
    const scores = runs.map((run) => run.score);
    printRow(
      name,
      horizon,
      k,
      probe,
      median(runs.map((run) => run.early)),
      median(scores) + (runs.every((run) => run.proved) ? ", proved" : ""),
      Math.min(...scores),
      `${((100 * median(scores)) / probe).toFixed(1)}%`,
      Math.max(...runs.map((run) => run.megabytes)),
      runs.every((run) => run.refereed) ? "agrees" : "not run",
    );
  }
});
