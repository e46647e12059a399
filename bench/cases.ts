/** The benchmark's problems. Most are generated; the rest are read from the corpus, if it is there. */

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Problem } from "../jsbridge/problem.js";
import { arithmetic, project, type Sum, withBreaks, withoutWaits, withSpans } from "./invented.js";
import { folder, only, quick, root, shared } from "./settings.js";

/** A problem as Leeway is given it, and as the peers' models are built from it. */
export interface Instance {
  text: string;
  problem: Problem;
  sums?: Sum[];
}

export interface Case {
  name: string;
  /** Undefined if its file is absent. */
  load(): Instance | undefined;
  kind: "shop" | "schedule" | "flexible" | "tables" | "sums";
  /** Without k, the aim is the least makespan. */
  k?: number;
  horizon?: number;
  /** The best known makespan. */
  bestKnown?: number;
  /** Too large to hand to the peers. */
  alone?: boolean;
  inQuickRun?: boolean;
}

export function command(args: (string | number)[], input = ""): string {
  return execFileSync(join(root, "bin", "leeway"), args.map(String), { input, encoding: "utf8", maxBuffer: 2 ** 29 });
}

export function fromText(text: string): Instance {
  return { text, problem: JSON.parse(command(["convert", "-"], text)) };
}

export function jobShop(name: string): Instance | undefined {
  if (["ta01", "ta11", "ta41", "ta71"].includes(name)) return fromText(command(["generate", name]));
  const path = join(shared, "corpus", "jobshop", `${name}.txt`);
  return existsSync(path) ? fromText(readFileSync(path, "utf8")) : undefined;
}

const asJson = (problem: Problem): Instance => ({ text: JSON.stringify(problem), problem });

function shop(name: string, horizon: number, k: number, inQuickRun = false): Case {
  return { name: `${name} by ${horizon}, k = ${k}`, kind: "shop", horizon, k, inQuickRun, load: () => jobShop(name) };
}

function random(variables: number, values: number, constraints: number, tightness: number): Case {
  const flags = Object.entries({ variables, values, constraints, tightness }).map(([flag, value]) => `--${flag}=${value}`);
  const load = (): Instance => {
    const text = command(["generate", "random-csp", ...flags]);
    return { text, problem: JSON.parse(text) };
  };
  const name = `random ${variables}, ${values}, ${constraints}, ${tightness}`;
  return { name, kind: "tables", k: 1, alone: variables > 100, inQuickRun: tightness === 0.2, load };
}

const others: Case[] = [
  {
    name: "ta01 with breaks by 1480, k = 5",
    kind: "schedule",
    k: 5,
    horizon: 1480,
    inQuickRun: true,
    load: () => asJson(withBreaks(jobShop("ta01")?.problem ?? {}, 400, 1480)),
  },
  {
    name: "ta11 with side constraints by 1470, k = 5",
    kind: "schedule",
    k: 5,
    horizon: 1470,
    load: () => asJson(withSpans(jobShop("ta11")?.problem ?? {}, 15, 250)),
  },
  {
    name: "project of 120 by 290, k = 3",
    kind: "schedule",
    k: 3,
    horizon: 290,
    inQuickRun: true,
    load: () => asJson(project(120, 1)),
  },
  {
    name: "240 sums of 60, k = 10",
    kind: "sums",
    k: 10,
    inQuickRun: true,
    load() {
      const { problem, sums } = arithmetic(60, 240, 1);
      return { ...asJson(problem), sums };
    },
  },
];

const robust: Case[] = [
  shop("e0ddr1-0", 149, 1, true),
  shop("e0ddr1-0", 149, 3),
  shop("e0ddr1-0", 149, 11),
  shop("ft10", 1004, 5),
  shop("ta01", 1330, 5, true),
  shop("ta11", 1470, 1),
  shop("ta11", 1470, 3),
  shop("ta11", 1470, 5),
  shop("ta11", 1470, 11),
  shop("ta11", 1402, 3),
  shop("ta41", 2166, 5),
  shop("ta71", 5901, 5),
  random(25, 30, 200, 0.1),
  random(25, 30, 200, 0.2),
  random(25, 30, 200, 0.3),
  random(110, 120, 1119, 0.13),
  random(110, 120, 1119, 0.16),
  random(110, 120, 1119, 0.19),
  ...others,
];

const BEST_KNOWN = {
  ft06: 55,
  ft10: 930,
  ft20: 1165,
  la01: 666,
  la16: 945,
  la21: 1046,
  la40: 1222,
  orb07: 397,
  abz7: 656,
  swv01: 1407,
  ta01: 1231,
  ta11: 1357,
  ta21: 1642,
};

function fromCorpus(subfolder: string, kind: Case["kind"]): Case[] {
  const path = join(shared, "corpus", subfolder);
  return (existsSync(path) ? readdirSync(path) : []).map((file) => ({
    name: file.replace(/\.\w+$/, ""),
    kind,
    load: () => fromText(readFileSync(join(path, file), "utf8")),
  }));
}

function noWait(name: string): Case {
  const load = (): Instance | undefined => {
    const shop = jobShop(name);
    return shop && asJson(withoutWaits(shop.problem));
  };
  return { name: `${name}, no wait`, kind: "schedule", load };
}

const shortest = [
  ...Object.entries(BEST_KNOWN).map(
    ([name, bestKnown]): Case => ({ name, kind: "shop", bestKnown, inQuickRun: name === "ta01", load: () => jobShop(name) }),
  ),
  ...fromCorpus("project", "schedule"),
  ...fromCorpus("flexible", "flexible"),
  ...["ft10", "ft20", "la16", "la21", "ta01"].map(noWait),
];

/** The schedules of a folder. For room, each gets k = 3 and 8% more time than the shortest that Leeway finds with a fixed effort. */
function fromFolder(path: string, forRoom: boolean): Case[] {
  return readdirSync(path).flatMap((file): Case[] => {
    const instance = fromText(readFileSync(join(path, file), "utf8"));
    const { tasks, constraints } = instance.problem;
    if (!tasks || constraints || instance.problem.scale || tasks.some((task) => task.machines))
      throw new Error(`${file} is more than tasks and resources, which is all that the peers' models know`);
    if (!forRoom) return [{ name: file, kind: "schedule", load: () => instance }];
    const { objective } = JSON.parse(command(["solve", "-", "--goal=optimal", "--effort=2000000", "--json"], instance.text));
    const horizon = Math.floor(1.08 * objective);
    return [{ name: `${file} by ${horizon}, k = 3`, kind: "schedule", k: 3, horizon, load: () => instance }];
  });
}

export function casesFor(aim: "room" | "makespan"): Case[] {
  const usual = (aim === "room" ? robust : shortest).filter(({ inQuickRun }) => inQuickRun || !quick);
  return (folder ? fromFolder(folder, aim === "room") : usual).filter(({ name }) => only.test(name));
}
