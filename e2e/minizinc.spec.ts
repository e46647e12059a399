/** Models that go through MiniZinc's own compiler. */

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { checkout, project, run } from "./consumer.js";
import { button, drop, editor, expectAccessible, option, shoot, solve, start, status, test } from "./workbench.js";

test.describe.configure({ timeout: 150_000 });

const model = (name: string) => readFileSync(`cmd/leeway/testdata/models/${name}`, "utf8");
const fromDisk = (name: string) => pathToFileURL(resolve(`dist/${name}`)).href;

test("the compiler is fetched only for a model that needs it, and is then there offline", async ({ page, context }) => {
  const fetched: string[] = [];
  context.on("request", (request) => request.url().includes("minizinc") && fetched.push(request.url()));
  await start(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await drop(page, { "plain.mzn": 'var 1..3: x; constraint x > 2; output ["x is \\(x)"];' });
  await expect(status(page)).toContainText("1 variable");
  await solve(page);
  await expect(page.locator(".output")).toHaveText("x is 3");
  await editor(page).fill("var 1..3: x constraint y > 2;");
  await expect(page.getByRole("alert")).toContainText("expected ;");
  expect(fetched).toEqual([]);

  await drop(page, {
    "limit.dzn": "limit = 4;",
    "rules.mzn": "int: limit; predicate fits(var int: v) = v <= limit",
    "main.mzn":
      'include "rules.mzn";\nenum Size = {small, large};\nvar 1..9: x; var Size: s;\nconstraint fits(x) /\\ s > small;\nsolve maximize x;\noutput ["\\(s): \\(x)"];',
  });
  await expect(page.getByLabel("Name of the problem")).toHaveValue("main with limit.dzn");
  await expect(status(page)).toContainText("2 variables");
  await solve(page, "Optimum: objective 4");
  await expect(page.locator(".output").first()).toHaveText("large: 4");
  await expectAccessible(page);
  await shoot(page, "compiled");

  await context.setOffline(true);
  await page.reload();
  await expect(status(page)).toContainText("Optimum: objective 4");
  await button(page, "Edit").click();
  await editor(page).press("Control+Home");
  await editor(page).press("ArrowDown");
  await page.keyboard.insertText("constraint fits(missing);\n");
  await expect(page.getByRole("alert")).toContainText("line 2, column 17: type error: undefined identifier");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("missing");
});

test("the larger single file has the compiler, and the smaller one says so", { tag: "@slow" }, async ({ page, context }) => {
  await context.setOffline(true);
  await start(page, fromDisk("leeway.html"));
  await drop(page, { "bag.mzn": model("07-set-variable.mzn") });
  await expect(page.getByRole("alert")).toContainText("use leeway-minizinc.html");
  await page.goto(fromDisk("leeway-minizinc.html"));
  await expect(page.getByLabel("Name of the problem")).toBeVisible();
  await drop(page, { "rota.mzn": model("rota-regular.mzn") });
  await expect(status(page)).toContainText("variables");
  await option(page, "Goal", "count");
  await solve(page, "There are 144 solutions");
  await button(page, "Classroom").click();
  await button(page, "Your problem").click();
  await expect(page.locator("leeway-stepper")).toContainText(/\w+\[\w+(,\w+)?\]/);
  await button(page, "Help").click();
  await page.getByText("MiniZinc's licences").click();
  await expect(page.getByLabel("Licences")).toHaveValue(/Mozilla Public License/);
});

const USE = `const leeway = await createSolver();
  const endless = "predicate p() = true; array[1..3000, 1..3000] of var 1..9: x; constraint forall(i, j in 2..3000)(x[i, j] != x[i - 1, j - 1]);";
  const failure = (options) => leeway.solve(endless, options).catch(({ message }) => message);
  const outcomes = [];
  for (const [text, goal] of models) {
    const { objective, count } = await leeway.solve(text, { goal, files: { "11-rules.inc": "constraint x <= 4;" }, timeLimit: 60 });
    outcomes.push(count ?? objective);
  }
  outcomes.push((await leeway.solve(models[0][0], { goal: "optimal" })).output);
  outcomes.push((await leeway.solve(endless, { signal: AbortSignal.timeout(1000) })).status);
  outcomes.push(await failure({ compileSeconds: 0.5 }), await failure({ compileMegabytes: 200 }));
  leeway.close();`;

const MODELS = Object.entries({
  "04-strings-for-output": 25,
  "02-let": 18,
  "05-count-and-order": 18,
  "06-inverse-circuit": 18,
  "07-set-variable": 12,
  "11-wrong-include-ignored": 4,
  "flexible-optional": 4,
});
const models = MODELS.map(([name]) => [model(`${name}.mzn`), name.startsWith("05") ? "count" : "optimal"]);
const OUTCOMES = [
  ...MODELS.map(([, value]) => value),
  expect.stringMatching(/^tea: \d\njam: \d\nrye: \d\n$/),
  "unknown",
  expect.stringContaining("longer than 0.5 s"),
  expect.stringContaining("more than 200 MB"),
];

test("the library compiles in a browser, within its limits", { tag: "@slow" }, async ({ page }) => {
  await page.goto("icon.svg");
  const script = `(async (models) => { const { createSolver } = await import("/leeway.js"); ${USE} return outcomes; })(${JSON.stringify(models)})`;
  expect(await page.evaluate(script)).toEqual(OUTCOMES);
});

test("the library uses the installed compiler in Node, or says how to get one", () => {
  const folder = project({
    "use.mjs": `import { createSolver } from ${JSON.stringify(pathToFileURL(`${checkout}/dist/leeway.js`).href)};
      const models = ${JSON.stringify(models)}; ${USE}
      const without = await createSolver({ minizinc: "there-is-no-such-program" });
      console.log(JSON.stringify([...outcomes, await without.solve(endless).catch(({ message }) => message)]));
      without.close();`,
  });
  expect(JSON.parse(run(folder, "node", ["use.mjs"]))).toEqual([...OUTCOMES, expect.stringContaining("apt install minizinc")]);
});
