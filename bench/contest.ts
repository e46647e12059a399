/** Runs every solver on a case, and finds the median run of each. */

import type { Browser } from "@playwright/test";
import type { Case, Instance } from "./cases.js";
import { inNewPage } from "./harness.js";
import { judge } from "./referee.js";
import { seconds, seeds, solvers } from "./settings.js";
import { cpFlexible } from "./solvers/cpflexible.js";
import { cpSat } from "./solvers/cpsat.js";
import { leewaySolver } from "./solvers/leeway.js";
import { miniZinc } from "./solvers/minizinc.js";
import type { Answer, Contestant } from "./solvers/solver.js";

export interface Run extends Omit<Answer, "solution"> {
  /** The checked score or makespan, if it found a solution. */
  value?: number;
}

export interface Entry {
  contestant: Contestant;
  runs: Run[];
}

export interface Contest {
  benchmark: Case;
  leeway: Entry;
  peers: Entry[];
}

/** A peer that is further than this behind the best peer, on its first seed, is not run again. */
const WITHIN = 0.9;

/** The greater the better. */
export function meritOf({ k }: Case, { value }: Pick<Run, "value">): number {
  return value === undefined ? Number.NEGATIVE_INFINITY : k ? value : -value;
}

export function medianRun(benchmark: Case, { runs }: Entry): Run | undefined {
  return runs.toSorted((a, b) => meritOf(benchmark, a) - meritOf(benchmark, b) || 0)[Math.floor((runs.length - 1) / 2)];
}

/** The median run of the best of some entries. */
export function bestRun(benchmark: Case, entries: Entry[]): Run | undefined {
  const runs = entries.flatMap((entry) => medianRun(benchmark, entry) ?? []);
  return runs.toSorted((a, b) => meritOf(benchmark, b) - meritOf(benchmark, a) || Number(b.proved) - Number(a.proved))[0];
}

export async function enter(
  browser: Browser,
  benchmark: Case & Instance,
  contestant: Contestant,
  seeds: number[],
  workers = 1,
): Promise<Entry> {
  const runs: Run[] = [];
  for (const seed of seeds) {
    const trial = { ...benchmark, seconds, seed, workers };
    runs.push(
      await inNewPage(browser, async (page) => {
        const { solution, ...answer } = await contestant.solve(page, trial);
        return { ...answer, value: solution && (await judge(page, trial, solution)) };
      }),
    );
  }
  return { contestant, runs };
}

export async function contest(browser: Browser, benchmark: Case): Promise<Contest | undefined> {
  const instance = benchmark.load();
  if (!instance) {
    console.log(`${benchmark.name} is skipped, as the corpus is absent`);
    return undefined;
  }
  const loaded = { ...benchmark, ...instance };
  const peers: Entry[] = [];
  for (const peer of [...cpSat, cpFlexible, ...miniZinc].filter(
    (peer) => !benchmark.alone && peer.takes(benchmark) && solvers.test(peer.name),
  )) {
    peers.push(await enter(browser, loaded, peer, seeds.slice(0, 1)));
  }
  const best = bestRun(benchmark, peers)?.value ?? 0;
  for (const { contestant, runs } of peers) {
    const value = runs[0]?.value;
    if (value !== undefined && (!benchmark.k || value >= WITHIN * best))
      runs.push(...(await enter(browser, loaded, contestant, seeds.slice(1))).runs);
  }
  return { benchmark, peers, leeway: await enter(browser, loaded, leewaySolver, seeds) };
}
