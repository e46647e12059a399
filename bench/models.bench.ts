/** How many public MiniZinc models are read, with MiniZinc's own check of each answer. */

import { expect, type Page, test } from "@playwright/test";
import { inNewPage, openSolver, printHead, printRow } from "./harness.js";
import { fittingData, inputsOf, type PublicModel, pinning, publicModels, read } from "./models.js";
import { runMiniZinc } from "./solvers/minizinc.js";

/** For a model that has no data file, and needs only sizes. */
const SIZE = 6;

async function verdictOn(page: Page, model: PublicModel): Promise<[verdict: string, detail?: string]> {
  const [{ text, files, sense }, [path]] = [model, fittingData(model)];
  const data = path
    ? read(path)
    : inputsOf(model)
        .map((name) => `${name} = ${SIZE};`)
        .join("");
  const gecode = (more: string, seconds: number): ReturnType<typeof runMiniZinc> =>
    runMiniZinc(page, more + text, data, { solver: "gecode" }, seconds, files);
  const result = await page.evaluate(({ text, options }) => leeway.solve(text, options).catch((error: Error) => error.message), {
    text,
    options: { data, files, goal: sense ? "optimal" : "feasible", timeLimit: 1, compileSeconds: 30 } as const,
  });
  if (typeof result === "string") {
    if (result.includes("float variable")) return ["Has float variables"];
    const isSound = result.includes("compiling") || (await gecode("", 0).then(Boolean, () => false));
    return isSound ? ["Refused", result] : ["MiniZinc refuses it too, or it has no data"];
  }
  if (result.status === "unknown") return ["Read, and not solved in 1 s"];
  const checked = await gecode(result.solution ? pinning(model, result.solution) : "", 5).catch(() => undefined);
  if (!checked || (result.solution && checked.trace.length === 0 && checked.status !== "UNSATISFIABLE"))
    return ["Read, and not checked", result.status];
  const objective = checked.trace.at(-1)?.[1];
  const isRight = result.solution
    ? objective !== undefined && (!sense || objective === result.objective)
    : objective === undefined;
  return isRight
    ? ["Read, and MiniZinc accepts the answer"]
    : ["Wrong", `${result.status} ${result.objective}, against ${checked.status} ${objective}`];
}

test("public MiniZinc models", async ({ browser }) => {
  const models = publicModels();
  test.skip(models.length === 0, "MODELS names no folder of models");
  const counts = new Map<string, number>();
  for (const model of models) {
    const [verdict, detail] = await inNewPage(browser, (page) => openSolver(page).then(() => verdictOn(page, model)));
    counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
    if (detail) console.log(`${verdict}: ${model.name}: ${detail.slice(0, 200)}`);
  }
  printHead("Public models", "Count");
  for (const [verdict, count] of counts) printRow(verdict, count);
  expect(counts.get("Wrong")).toBeUndefined();
});
