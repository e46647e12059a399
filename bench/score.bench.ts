/** Score and makespan against time, beside the peers. */

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Browser, test } from "@playwright/test";
import { type Case, casesFor } from "./cases.js";
import { bestRun, type Contest, contest, enter, medianRun, meritOf, type Run } from "./contest.js";
import { median, printHead, printRow } from "./harness.js";
import { plot } from "./plot.js";
import { root, seconds, seeds, solvers } from "./settings.js";
import { leewaySolver } from "./solvers/leeway.js";

/** One at a time, as runs side by side slow each other down, and that harms the peers most. */
async function contests(browser: Browser, cases: Case[]): Promise<Contest[]> {
  const held: (Contest | undefined)[] = [];
  for (const benchmark of cases) held.push(await contest(browser, benchmark));
  return held.filter((one) => one !== undefined);
}

const shown = (run: Run | undefined): string =>
  run ? `${run.value ?? "–"}${run.proved && run.value !== undefined ? "*" : ""}` : "";

function peerRun({ benchmark, peers }: Contest, name: string): Run | undefined {
  return bestRun(
    benchmark,
    peers.filter(({ contestant }) => contestant.name === name),
  );
}

/** When Leeway reaches the score at which the best peer ends, in its median run. */
function catchUp({ benchmark, leeway, peers }: Contest): number | undefined {
  const target = bestRun(benchmark, peers)?.value;
  if (target === undefined) return undefined;
  return median(leeway.runs.map(({ trace }) => trace.find(([, score]) => score >= target)?.[0] ?? Number.MAX_VALUE));
}

const geometricMean = (numbers: number[]): string =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length).toFixed(0);

test("score against time", async ({ browser }) => {
  const held = await contests(browser, casesFor("room"));
  printHead(
    "Case",
    "Leeway at 1 s",
    `At ${seconds} s`,
    "Two workers",
    "CP-SAT",
    "Gecode",
    "Chuffed",
    "Best peer's score after, s",
    "The peer's own time",
    "MB",
  );
  const [againstLimit, againstOwn]: [number[], number[]] = [[], []];
  for (const one of held) {
    const { benchmark, leeway, peers } = one;
    const instance = solvers.test("two") ? benchmark.load() : undefined;
    const two = instance && medianRun(benchmark, await enter(browser, { ...benchmark, ...instance }, leewaySolver, seeds, 2));
    const early = median(leeway.runs.map(({ trace }) => trace.findLast(([time]) => time <= 1)?.[1] ?? -1));
    const [reached, own] = [catchUp(one), bestRun(benchmark, peers)?.trace.at(-1)?.[0]];
    if (reached !== undefined && own !== undefined) {
      againstLimit.push(seconds / Math.min(reached, seconds));
      againstOwn.push(own / Math.min(reached, seconds));
    }
    printRow(
      benchmark.name,
      early < 0 ? "–" : early,
      shown(medianRun(benchmark, leeway)),
      shown(two),
      ...["CP-SAT", "Gecode", "Chuffed"].map((name) => shown(peerRun(one, name))),
      reached === Number.MAX_VALUE ? "never" : (reached?.toFixed(2) ?? ""),
      own?.toFixed(1) ?? "",
      Math.max(...leeway.runs.map(({ megabytes = 0 }) => megabytes)),
    );
  }
  if (againstLimit.length > 0) {
    const [limit, own] = [againstLimit, againstOwn].map(geometricMean);
    console.log(`\nSooner than ${seconds} s by a factor of ${limit}, and than the peer's own time by ${own}.`);
  }
  const lost = held.filter(
    ({ benchmark, leeway, peers }) =>
      meritOf(benchmark, bestRun(benchmark, peers) ?? {}) > meritOf(benchmark, medianRun(benchmark, leeway) ?? {}),
  );
  console.log(`A peer wins: ${lost.map(({ benchmark }) => benchmark.name).join("; ") || "no case"}.`);
  mkdirSync(join(root, "bin"), { recursive: true });
  writeFileSync(join(root, "bin", "scores.svg"), plot(held.filter(({ peers }) => peers.length > 0)));
});

test("makespan", async ({ browser }) => {
  const timed = (run: Run | undefined): string => (run?.proved ? `${shown(run)} in ${run.seconds?.toFixed(1)} s` : shown(run));
  printHead("Case", "Best known", "Leeway", "CP-SAT");
  for (const benchmark of casesFor("makespan")) {
    const one = await contest(browser, benchmark);
    if (one)
      printRow(benchmark.name, benchmark.bestKnown ?? "", timed(medianRun(benchmark, one.leeway)), timed(peerRun(one, "CP-SAT")));
  }
});
