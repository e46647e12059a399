/** Scores a solution with the independent referee, if it is there. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Solution } from "../jsbridge/types.js";
import { type Case, shared } from "./cases.js";

interface Referee {
  tableSpace(problem: unknown): unknown;
  jobShopSpace(jobs: unknown, horizon: number): unknown;
  score(space: unknown, solution: Solution, k: number, direction: string): number;
}

export async function refereeScore({ k, horizon }: Case, text: string, solution: Solution): Promise<number | undefined> {
  const tool = (name: string): string => join(shared, "tools", name);
  if (!existsSync(tool("referee.mjs"))) return undefined;
  const referee: Referee = await import(pathToFileURL(tool("referee.mjs")).href);
  if (horizon === undefined) return referee.score(referee.tableSpace(JSON.parse(text)), solution, k, "both");
  const instances: { readJobShop(text: string): unknown } = await import(pathToFileURL(tool("instances.mjs")).href);
  return referee.score(referee.jobShopSpace(instances.readJobShop(text), horizon), solution, k, "up");
}
