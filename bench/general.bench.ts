/** General models beside Chuffed and Gecode, and the XCSP3 instances of the corpus. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, type Page, test } from "@playwright/test";
import { inNewPage, openSolver, printHead, printRow } from "./harness.js";
import { fittingData, type PublicModel, publicModels, read } from "./models.js";
import { dataBelow, only, shared, solvers } from "./settings.js";
import { runMiniZinc } from "./solvers/minizinc.js";

const SECONDS = 5;

/** Without an objective, a solution has the value 0, and settles the matter. */
interface Reached {
  value?: number;
  settled: boolean;
  /** The solver stopped with an error. */
  failed?: boolean;
}

async function leewayOn(page: Page, { text, files, sense }: PublicModel, data: string): Promise<Reached> {
  await openSolver(page);
  const options = { data, files, goal: sense ? "optimal" : "feasible", timeLimit: SECONDS, compileSeconds: 120 } as const;
  const { status, solution, objective } = await page.evaluate(({ text, options }) => leeway.solve(text, options), {
    text,
    options,
  });
  return { value: solution && (sense ? objective : 0), settled: status === "optimal" || status === "infeasible" };
}

async function peerOn(page: Page, { text, files, sense }: PublicModel, data: string, solver: string): Promise<Reached> {
  await openSolver(page);
  const options = {
    solver,
    "solver-time-limit": 1000 * SECONDS,
    "intermediate-solutions": true,
    "free-search": solver === "chuffed",
  };
  const { status, trace } = await runMiniZinc(page, text, data, options, SECONDS, files);
  const value = trace.at(-1)?.[1];
  return { value, settled: status === "OPTIMAL_SOLUTION" || status === "UNSATISFIABLE" || (!sense && value !== undefined) };
}

const shown = ({ value, settled, failed }: Reached): string => (failed ? "error" : `${value ?? "–"}${settled ? "*" : ""}`);

/** It is positive if the first has the better value or, at equal values, only the first has a proof. */
function compare({ sense }: PublicModel, a: Reached, b: Reached): number {
  const merit = ({ value }: Reached): number => (value === undefined ? -Number.MAX_VALUE : sense === "minimize" ? -value : value);
  return Math.sign(merit(a) - merit(b)) || Number(a.settled) - Number(b.settled);
}

test("general models", async ({ browser }) => {
  const models = publicModels().filter((model) => fittingData(model).length > 0);
  const families = new Map(models.map((model) => [dirname(model.name), model]));
  test.skip(families.size === 0, "MODELS names no folder of models");
  printHead("Model", "Data", "Leeway", "Chuffed", "Gecode", "Leeway is");
  const counts = { behind: 0, level: 0, ahead: 0 };
  for (const model of families.values()) {
    const path = fittingData(model).at(fittingData(model).length / 2 - dataBelow) ?? "";
    const attempt = (run: (page: Page) => Promise<Reached>): Promise<Reached> =>
      inNewPage(browser, run).catch((error: unknown) => {
        console.error(`${model.name}: ${String(error).slice(0, 300)}`);
        return { settled: false, failed: true };
      });
    const ours = await attempt((page) => leewayOn(page, model, read(path)));
    const peer = async (name: string): Promise<Reached> =>
      solvers.test(name) ? attempt((page) => peerOn(page, model, read(path), name.toLowerCase())) : { settled: false };
    const [chuffed, gecode] = [await peer("Chuffed"), await peer("Gecode")];
    const best = compare(model, chuffed, gecode) > 0 ? chuffed : gecode;
    const verdict = (["behind", "level", "ahead"] as const)[compare(model, ours, best) + 1] ?? "level";
    counts[verdict]++;
    printRow(model.name, basename(path), ...[ours, chuffed, gecode].map(shown), verdict);
    if (ours.settled) expect.soft(verdict, `a peer refutes the proof for ${model.name}`).not.toBe("behind");
  }
  console.log(counts);
});

test("rotas under the default goal", async ({ browser }) => {
  const folder = join(shared, "cases", "models");
  test.skip(!existsSync(folder), "the cases are absent");
  printHead("Rota", "First solution, s", "Score at 3 s");
  for (const name of readdirSync(folder).filter((name) => /^rota.*\.mzn$/.test(name))) {
    await inNewPage(browser, async (page) => {
      await openSolver(page);
      const cells = await page.evaluate(
        async (text) => {
          const times: number[] = [];
          const { score } = await leeway.solve(text, { timeLimit: 3, onProgress: ({ seconds }) => times.push(seconds) });
          return [times[0]?.toFixed(2) ?? "–", score ?? "–"];
        },
        read(join(folder, name)),
      );
      printRow(name, ...cells);
    });
  }
});

test("XCSP3 instances", async ({ browser }) => {
  const folder = join(shared, "corpus", "xcsp3");
  test.skip(!existsSync(folder), "the corpus is absent");
  const names = readdirSync(folder).filter((name) => name.includes(".xml") && only.test(name));
  const open: string[] = [];
  for (const name of names) {
    const status = await inNewPage(browser, async (page) => {
      await openSolver(page);
      return page.evaluate(
        async ({ bytes, timeLimit }) => {
          const solve = (goal: "optimal" | "feasible"): Promise<{ status: string }> =>
            leeway.solve(Uint8Array.from(bytes), { goal, timeLimit });
          return (await solve("optimal").catch(() => solve("feasible"))).status;
        },
        { bytes: [...readFileSync(join(folder, name))], timeLimit: SECONDS },
      );
    });
    if (status !== "optimal" && status !== "infeasible") open.push(name);
  }
  console.log(
    `${names.length - open.length} of ${names.length} are settled in ${SECONDS} s. Not settled: ${open.join(", ") || "none"}.`,
  );
});
