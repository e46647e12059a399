/** Checks that the MiniZinc examples mean to Leeway what they mean to MiniZinc. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { inNewPage, openSolver, printHead, printRow } from "./harness.js";
import { runMiniZinc } from "./solvers/minizinc.js";

const folder = "core/testdata/minizinc";

test("MiniZinc agrees", ({ browser }) =>
  inNewPage(browser, async (page) => {
    await openSolver(page);
    printHead("Model", "Asked", "Leeway", "MiniZinc");
    for (const name of readdirSync(folder).filter((name) => name.endsWith(".mzn"))) {
      const [text = "", data = ""] = [name, name.replace(/mzn$/, "dzn")]
        .map((file) => `${folder}/${file}`)
        .map((path) => (existsSync(path) ? readFileSync(path, "utf8") : ""));
      const optimises = /\b(minimize|maximize)\b/.test(text);
      const ours = await page.evaluate(
        ({ text, data, optimises }) => leeway.solve(text, { data, goal: optimises ? "optimal" : "count" }),
        { text, data, optimises },
      );
      const { status, trace } = await runMiniZinc(page, text, data, { solver: "gecode", "all-solutions": !optimises });
      expect(["OPTIMAL_SOLUTION", "ALL_SOLUTIONS", "UNSATISFIABLE"]).toContain(status);
      const [answer, theirs] = optimises ? [ours.objective, trace.at(-1)?.[1] ?? "–"] : [ours.count, trace.length];
      printRow(name, optimises ? "optimum" : "solutions", answer ?? "–", theirs);
      expect.soft(answer, name).toBe(theirs);
      const scores = await page.evaluate(
        ({ text, data }) =>
          Promise.all(
            ["", "predicate unused() = true;\n"].map(async (more) => (await leeway.solve(more + text, { data, k: 2 })).score),
          ),
        { text, data },
      );
      expect.soft(scores[1], `the score of ${name} through the compiler`).toBe(scores[0]);
    }
  }));
