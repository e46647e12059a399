/** What the environment says about a run. */

import { resolve } from "node:path";

const { env } = process;

export const root = resolve(import.meta.dirname, "..");
/** The folder with corpus/ and tools/referee.mjs. */
export const shared = resolve(root, env.SHARED ?? "../shared");
/** A folder of schedules to take in place of the usual cases. */
export const folder = env.CASES && resolve(root, env.CASES);

/** Folders of MiniZinc models, with colons between them. */
export const modelFolders = env.MODELS?.split(":").map((path) => resolve(root, path)) ?? [];

export const quick = Boolean(env.QUICK);
export const seconds = Number(env.SECONDS_EACH ?? (quick ? 3 : 10));
export const seeds = Array.from({ length: Number(env.SEEDS ?? (quick ? 1 : 3)) }, (_, i) => i + 1);
export const only = new RegExp(env.ONLY ?? "");
export const solvers = new RegExp(env.SOLVERS ?? "");
/** How many places below the median size a general model's data file lies. */
export const dataBelow = Number(env.DATA_BELOW ?? 0);
