import { execFileSync } from "node:child_process";
import { expect, type Page, test } from "@playwright/test";
import { openSolver } from "../bench/harness.js";
import { root } from "../bench/settings.js";

const small = {
  variables: [
    { name: "x", min: 0, max: 4 },
    { name: "y", min: 0, max: 4 },
  ],
  constraints: ["x + 2 <= y"],
};
const ta11 = execFileSync("go", ["run", "./cmd/leeway", "generate", "ta11"], { cwd: root, encoding: "utf8" });
const endless = { k: 11, horizon: 1470, timeLimit: 3600 };

async function expectNextCallToWork(page: Page) {
  const { solution } = await page.evaluate((problem) => leeway.solve(problem, { direction: "up" }), small);
  expect(solution).toEqual({ x: 0, y: 3 });
}

/** Starts a search that would take an hour, and returns once it has found something. */
async function startEndlessSearch(page: Page) {
  return page.evaluateHandle(
    ({ ta11, endless }) =>
      new Promise<{ outcome: Promise<string> }>((started) => {
        const search = leeway.solve(ta11, { ...endless, onProgress: () => started({ outcome }) });
        const outcome = search.then(({ status }) => status, String);
      }),
    { ta11, endless },
  );
}

test.beforeEach(async ({ page }) => {
  await page.route("**/blank", (route) =>
    route.fulfill({ contentType: "text/html", body: "<!doctype html><title>Blank</title>" }),
  );
  await page.goto("blank");
  await openSolver(page, 1, "/leeway.js");
});

test("spare workers help a search, and give way to other calls", async ({ page }) => {
  await page.evaluate(() => leeway.close());
  await openSolver(page, 2, "/leeway.js");
  const search = await startEndlessSearch(page);
  const members = () => Promise.all(page.workers().map((worker) => worker.evaluate("leewayHost.member").catch(() => null)));
  await expect.poll(members).toEqual([0, 1]);
  await expectNextCallToWork(page);
  await expect.poll(async () => Number((await members())[1])).toBeGreaterThan(1);
  await page.evaluate(() => leeway.close());
  expect(await search.evaluate(({ outcome }) => outcome)).toContain("closed");
  await openSolver(page, 2, "/leeway.js");
  const { status, score } = await page.evaluate((text) => leeway.solve(text, { k: 3, horizon: 1460, timeLimit: 50 }), ta11);
  expect([status, score]).toEqual(["optimal", 900]);
});

test("takes an object, text, bytes or a File, in calls made at once", async ({ page }) => {
  const scores = await page.evaluate(async (problem) => {
    const text = JSON.stringify(problem);
    const bytes = new TextEncoder().encode(text);
    const inputs = [problem, text, bytes, bytes.buffer, new File([text], "problem.json")];
    const results = await Promise.all(inputs.map((input) => leeway.solve(input, { direction: "up" })));
    const report = await leeway.evaluate(bytes, results[0], { direction: "up" });
    return [...results, report].map(({ score }) => score);
  }, small);
  expect(scores).toEqual([2, 2, 2, 2, 2, 2]);
});

test("abort resolves with the best so far", async ({ page }) => {
  const { first, result, report } = await page.evaluate(
    async ({ ta11, endless }) => {
      const stopper = new AbortController();
      let first = 0;
      const result = await leeway.solve(ta11, {
        ...endless,
        signal: stopper.signal,
        onProgress({ score }) {
          first ||= score;
          stopper.abort();
        },
      });
      return { first, result, report: await leeway.evaluate(ta11, result.solution, endless) };
    },
    { ta11, endless },
  );
  expect(result.status).toBe("feasible");
  expect(result.score).toBeGreaterThanOrEqual(first);
  expect(report.score).toBe(result.score);
  await expectNextCallToWork(page);
});

test("abort before any solution resolves as unknown", async ({ page }) => {
  const { status } = await page.evaluate((problem) => leeway.solve(problem, { signal: AbortSignal.abort() }), small);
  expect(status).toBe("unknown");
});

test("bad input rejects with a LeewayError", async ({ page }) => {
  const errors = await page.evaluate(async (problem) => {
    const calls = [
      leeway.solve('{"variables":\n  [oops]}'),
      leeway.solve({ ...problem, constraints: ["z < 1"] }),
      leeway.solve(problem, { k: Number.NaN }),
      leeway.solve(problem, { timelimit: 1 }),
    ];
    return Promise.all(calls.map((call) => call.catch(({ name, message, line, column }) => ({ name, message, line, column }))));
  }, small);
  expect(errors).toEqual([
    { name: "LeewayError", message: expect.stringContaining("malformed JSON"), line: 2, column: 4 },
    { name: "LeewayError", message: expect.stringContaining('unknown variable "z"') },
    { name: "LeewayError", message: expect.stringContaining("option k: expected an integer") },
    { name: "LeewayError", message: expect.stringContaining('did you mean "timeLimit"') },
  ]);
  await expectNextCallToWork(page);
});

test("a worker that is long in reading is not taken for dead @slow", async ({ page }) => {
  await page.workers()[0].evaluate(() => {
    const { call } = leewayHost;
    leewayHost.call = (...args) => {
      for (const until = performance.now() + 8000; performance.now() < until; );
      call(...args);
    };
  });
  await expectNextCallToWork(page);
});

for (const [mishap, cause, message] of [
  ["a panic", () => Object.assign(leewayHost, { pause: undefined }) && null, "a defect in Leeway"],
  ["an uncaught error", () => setTimeout(() => Reflect.apply(undefined, null, [])), "worker died"],
  ["a silent death", () => setTimeout(() => self.close()), "stopped answering"],
] as const) {
  test(`${mishap} rejects that call alone`, async ({ page }) => {
    const search = await startEndlessSearch(page);
    await page.workers()[0].evaluate(cause);
    expect(await search.evaluate(({ outcome }) => outcome)).toContain(message);
    await expectNextCallToWork(page);
  });
}

test("close rejects what is open, and ends the worker", async ({ page }) => {
  const search = await startEndlessSearch(page);
  await page.evaluate(() => leeway.close());
  expect(await search.evaluate(({ outcome }) => outcome)).toContain("the solver is closed");
  await expect.poll(() => page.workers().length).toBe(0);
});

test("runs in Node, and lets it exit", () => {
  const program = `
    import { createSolver } from "leeway-solver";
    const leeway = await createSolver();
    console.log((await leeway.solve(${JSON.stringify(small)}, { goal: "count" })).count);`;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: root, encoding: "utf8" })).toContain("6");
});

test("repairs chain, and leave their arguments alone", async ({ page }) => {
  const { first, second, old } = await page.evaluate(async (problem) => {
    const old = { x: 0, y: 2 };
    const first = await leeway.repair(problem, old, [{ type: "forbid", variable: "y", values: [2] }]);
    const second = await leeway.repair(first.problem, first, [{ type: "restrict", variable: "y", max: 2 }]);
    return { first, second, old };
  }, small);
  expect(first).toMatchObject({ status: "optimal", distance: 1, changed: ["y"], solution: { x: 0, y: 3 } });
  expect(second.conflict).toEqual([{ name: "x + 2 <= y" }, { name: "y is not 2" }, { name: "y is at most 2", change: 1 }]);
  expect(old).toEqual({ x: 0, y: 2 });
});
