import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { checkout, endServers, goProject, installedProject, project, run, SOLVE_SHOP, serving, write } from "./consumer.js";
import { snippets } from "./snippets.js";
import { solve, start, test } from "./workbench.js";

test.describe.configure({ timeout: 300_000 });

let app: string;

test.beforeAll(() => {
  app = installedProject();
});

test.afterAll(endServers);

test("the tarball solves in Node, which exits after close, and imports without a DOM", () => {
  write(app, { "shop.js": `import "leeway-solver/widget"; ${SOLVE_SHOP} console.log(String(objective));` });
  expect(run(app, "node", ["shop.js"])).toBe("6\n");
});

test("the tarball has its licences and its docs, and its plugins turn a block into a widget", () => {
  const installed = (path: string) => readFileSync(join(app, "node_modules/leeway-solver", path), "utf8");
  expect(installed("LICENSE")).toContain("MIT");
  expect(installed("docs/markdown.md")).toContain("VitePress");
  expect(installed("dist/licences.txt")).toMatch(/^# Leeway\n.*^# Go\n.*^# lit\n/ms);
  write(app, {
    "plugins.js": `import forMarkdownIt from "leeway-solver/markdown-it"; import forRemark from "leeway-solver/remark";
      const tokens = [{ type: "fence", info: 'leeway k=2 run title="a b"', content: "x < 2\\n\\ny\\n" }, { type: "fence", info: "leeways" }];
      forMarkdownIt({ core: { ruler: { push: (_, rule) => rule({ tokens }) } }, utils: { escapeHtml: (text) => text.replaceAll("<", "&lt;") } });
      console.log(tokens[0].content, tokens[1].type);
      try { forRemark()({ children: [{ type: "code", lang: "leeway", meta: "onclick=x", position: { start: { line: 7 } } }] }); } catch ({ message }) { console.log(message); }`,
  });
  expect(run(app, "node", ["plugins.js"])).toMatch(
    /<leeway-solver k="2" run="" title="a b"><pre><code>x &lt; 2\n\ny<.* fence\nline 7: .* no option "onclick"/s,
  );
});

test("npx serves the workbench on loopback", async ({ page }) => {
  await start(page, await serving(app, "npx", ["--no", "--", "leeway-solver", "--port", "0"]));
  await solve(page, "with a chance of");
});

test("a strict TypeScript program compiles against the types", () => {
  write(app, {
    "typed.ts": `import { createSolver, LeewayError, type Problem, type Result } from "leeway-solver";
      import "leeway-solver/widget";
      const problem: Problem = { tasks: [{ name: "cut", duration: 2 }] };
      const result: Result = await (await createSolver()).solve(problem, { k: 2, onProgress: ({ seconds }) => seconds.toFixed() });
      export const line: number | undefined = new LeewayError(result.status).line;
      document.querySelector("leeway-solver")?.addEventListener("leeway-result", ({ detail }) => detail.stats.nodes);
      // @ts-expect-error: there is no such goal
      await (await createSolver()).solve(problem, { goal: "quick" });`,
  });
  for (const module of ["nodenext", "preserve"]) {
    expect(
      run(app, join(checkout, "node_modules/.bin/tsc"), [
        "--strict",
        "--noEmit",
        "--target",
        "es2022",
        "--module",
        module,
        "typed.ts",
      ]),
    ).toBe("");
  }
});

test("the JavaScript snippets run", () => {
  const [snippet, stepping, ...others] = [...snippets("docs/interfaces.md", "js"), ...snippets("docs/classroom.md", "js")];
  write(app, { "snippet.js": snippet, "stepping.js": stepping });
  expect(run(app, "node", ["stepping.js"])).toMatch(/solution 1.*\(switch\)/s);
  expect(run(app, "node", ["snippet.js"])).toMatch(/optimal 3 .*job,task,machine.*"tasks"/s);
  expect(others).toEqual([]);
});

test("the Go snippet compiles against core, and runs", () => {
  const folder = goProject(snippets("docs/interfaces.md", "go")[0]);
  expect(run(folder, "go", ["run", "-mod=mod", "."])).toMatch(/^optimal map\[x:2 y:7\] 8/);
});

test("the README's commands run", () => {
  const [targets, first, commands, ...others] = snippets("README.md", "sh");
  // This test runs under the targets themselves, so they are only looked up.
  for (const [, target] of targets.matchAll(/^make (\w+)/gm))
    expect(run(checkout, "make", ["--dry-run", "MAKE=echo", target])).not.toBe("");
  expect(run(checkout, "sh", ["-ec", first])).toMatch(/Strip out +\w+ 2027-03-\d\d \d\d:00 .* Joiner, Labourer/);
  const folder = project({});
  symlinkSync(join(checkout, "site"), join(folder, "site"));
  run(checkout, "go", ["build", "-o", join(folder, "bin/leeway"), "./cmd/leeway"]);
  expect(run(folder, "sh", ["-ec", commands])).toMatch(/valid +true.*distance/s);
  expect(others).toEqual([]);
});
