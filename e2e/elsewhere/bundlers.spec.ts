/** The package under bundlers, and installed from git. */

import { cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { checkout, endServers, installedProject, project, run, SOLVE_SHOP, serving, tool, write } from "../consumer.js";
import { serveFolder } from "../server.js";
import { status, test } from "../workbench.js";

let app: string;

test.beforeAll(() => {
  app = installedProject();
  write(app, {
    "index.html":
      '<!doctype html><title>App</title><output></output><leeway-solver example="climent" run></leeway-solver><script type="module" src="/src/index.js"></script>',
    "src/index.js": `import "leeway-solver/widget"; ${SOLVE_SHOP} document.querySelector("output").textContent = objective;`,
  });
});

test.afterAll(endServers);

for (const [name, open] of Object.entries({
  Vite: async () => {
    run(app, tool("vite"), ["build", "--outDir", "vite"]);
    return (await serveFolder(join(app, "vite"))).url;
  },
  "Vite's development server": () => serving(app, tool("vite"), ["--host", "127.0.0.1", "--port", "8395"]),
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
    for (const link of await page.getByRole("link").all())
      expect((await page.request.get(await link.getAttribute("href"))).ok()).toBe(true);
  });
}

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
