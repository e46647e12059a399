import { type ChildProcess, spawn } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect } from "@playwright/test";
import { checkout, goProject, installedProject, project, run, tool, write } from "./consumer.js";
import { serveFolder } from "./server.js";
import { snippets } from "./snippets.js";
import { solve, start, status, test } from "./workbench.js";

test.describe.configure({ timeout: 300_000 });

const SOLVE_SHOP = `import { createSolver } from "leeway-solver";
  const leeway = await createSolver();
  const { objective } = await leeway.solve("2 2\\n0 3 1 2\\n1 4 0 1\\n", { goal: "optimal" });
  leeway.close();`;

let app: string;
const children: ChildProcess[] = [];

/** Starts a server, and gives the address that it prints. */
function serving(command: string, args: string[]): Promise<string> {
  const child = spawn(command, args, { cwd: app, detached: true });
  children.push(child);
  return new Promise((resolve, reject) => {
    child.stdout.on("data", (text) => {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(stripVTControlCharacters(String(text))) ?? [];
      if (url) resolve(url);
    });
    child.on("exit", reject);
  });
}

test.beforeAll(() => {
  app = installedProject();
  write(app, {
    "index.html":
      '<!doctype html><title>App</title><output></output><leeway-solver example="climent" run></leeway-solver><script type="module" src="/src/index.js"></script>',
    "src/index.js": `import "leeway-solver/widget"; ${SOLVE_SHOP} document.querySelector("output").textContent = objective;`,
  });
});

test.afterAll(() => {
  for (const { pid } of children) process.kill(-(pid as number));
});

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

test("a git URL installs and solves in Node", () => {
  const repository = mkdtempSync(join(tmpdir(), "repository-"));
  cpSync(checkout, repository, {
    recursive: true,
    filter: (path) => !/\/(node_modules|\.git|\.cache|dist|bin|test-results)$/.test(path),
  });
  // The build then need not pack the same module again, which takes long.
  cpSync(".cache/leeway.wasm.br", join(repository, ".cache/leeway.wasm.br"));
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "--force", "."], [...author, "commit", "-m", "All"]]) run(repository, "git", args);
  const folder = project({ "shop.js": `${SOLVE_SHOP} console.log(String(objective));` });
  run(folder, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", `git+file://${repository}`]);
  expect(run(folder, "node", ["shop.js"])).toBe("6\n");
});

test("npx serves the workbench on loopback", async ({ page }) => {
  await start(page, await serving("npx", ["--no", "--", "leeway-solver", "--port", "0"]));
  await solve(page, "with a chance of");
});

for (const [name, open] of Object.entries({
  Vite: async () => {
    run(app, tool("vite"), ["build", "--outDir", "vite"]);
    return (await serveFolder(join(app, "vite"))).url;
  },
  "Vite's development server": () => serving(tool("vite"), ["--host", "127.0.0.1", "--port", "8395"]),
  webpack: async () => {
    run(app, tool("webpack"), ["--mode", "production"]);
    write(app, {
      "dist/index.html":
        '<!doctype html><title>App</title><output></output><leeway-solver example="climent" run></leeway-solver><script src="main.js"></script>',
    });
    return (await serveFolder(join(app, "dist"))).url;
  },
})) {
  test(`an app works with no configuration under ${name}`, async ({ page }) => {
    await page.goto(await open());
    await expect(page.locator("output")).toHaveText("6", { timeout: 20_000 });
    await expect(status(page.locator("leeway-solver"))).toContainText("proved", { timeout: 20_000 });
    const workbench = await page.request.get((await page.getByRole("link").getAttribute("href")) ?? "");
    expect(await workbench.text()).toContain("plans that survive change");
  });
}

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
