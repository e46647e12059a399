/** The benchmark's problems. Most are generated; the rest are read from the corpus, if it is there. */

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "..");
/** The folder with corpus/ and tools/referee.mjs. */
export const shared = resolve(root, process.env.SHARED ?? "../shared");

export interface Case {
  name: string;
  /** The problem's text, or undefined if its file is absent. */
  text(): string | undefined;
  k: number;
  horizon?: number;
  /** The score to beat, from a rough prototype of the same method. */
  probe: number;
}

export function generated(...args: (string | number)[]): string {
  return execFileSync("go", ["run", "./cmd/leeway", "generate", ...args.map(String)], {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

export function jobShop(name: string): string | undefined {
  if (name.startsWith("ta")) return generated(name);
  const path = join(shared, "corpus", "jobshop", `${name}.txt`);
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

function shop(name: string, horizon: number, k: number, probe: number): Case {
  return { name, horizon, k, probe, text: () => jobShop(name) };
}

function random(variables: number, values: number, constraints: number, tightness: number, probe: number): Case {
  const flags = Object.entries({ variables, values, constraints, tightness }).map(([flag, value]) => `--${flag}=${value}`);
  return {
    name: `random ${variables}, ${values}, ${constraints}, ${tightness}`,
    k: 1,
    probe,
    text: () => generated("random-csp", ...flags),
  };
}

export const cases: Case[] = [
  shop("e0ddr1-0", 149, 1, 42),
  shop("e0ddr1-0", 149, 3, 114),
  shop("e0ddr1-0", 149, 11, 319),
  shop("ft10", 1004, 5, 484),
  shop("ta01", 1330, 5, 1103),
  shop("ta11", 1470, 1, 300),
  shop("ta11", 1470, 3, 900),
  shop("ta11", 1470, 5, 1341),
  shop("ta11", 1470, 11, 2376),
  shop("ta11", 1402, 3, 781),
  shop("ta41", 2166, 5, 2643),
  shop("ta71", 5901, 5, 9937),
  random(25, 30, 200, 0.1, 44),
  random(25, 30, 200, 0.2, 19),
  random(25, 30, 200, 0.3, 2),
  random(110, 120, 1119, 0.13, 153),
  random(110, 120, 1119, 0.16, 111),
  random(110, 120, 1119, 0.19, 81),
];
