/** Real sites, made from the packed package by the snippets of the docs. */

import { type ChildProcess, spawn } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import { checkout, installedProject, run, write } from "../consumer.js";
import { serveFolder } from "../server.js";
import { snippets } from "../snippets.js";
import { button, editor, shoot, status, test } from "../workbench.js";

const [commands, configs, blocks] = ["sh", "js", "md"].map((language) => snippets("docs/markdown.md", language));
const AWKWARD = "```leeway editable=false\n% {{ x }} <b>&amp; </script> {y}\nvar 1..3: x;\n```\n";
const PAGES = {
  "docs/index.md": `# Models\n\n${blocks.join("\n")}\n${AWKWARD}\n[Onward](other.md)\n`,
  "docs/other.md": `# Other\n\n${blocks[0]}`,
};

const SITES = [
  {
    name: "vitepress",
    config: "docs/.vitepress/config.mjs",
    build: ["build", "docs"],
    built: "docs/.vitepress/dist",
    dev: ["dev", "docs"],
  },
  { name: "docusaurus", config: "docusaurus.config.js", build: ["build"], built: "build", dev: ["start", "--no-open"] },
];

let app: string;
const children: ChildProcess[] = [];

test.beforeAll(() => {
  app = installedProject();
  cpSync(join(checkout, "e2e/elsewhere/node_modules"), join(app, "node_modules"), { recursive: true, verbatimSymlinks: true });
  // Docusaurus cannot build in a package of modules.
  write(app, {
    ...PAGES,
    "package.json": JSON.stringify({ ...JSON.parse(readFileSync(join(app, "package.json"), "utf8")), type: undefined }),
  });
});

test.afterAll(() => {
  for (const { pid } of children) process.kill(-(pid as number));
});

async function expectWidgets(page: Page, url: string, name: string) {
  await page.setViewportSize({ width: 1366, height: 1600 });
  await expect(() => page.goto(url)).toPass({ timeout: 200_000 });
  const widgets = page.locator("leeway-solver");
  await expect(status(widgets.nth(0))).toContainText("proved");
  await expect(editor(widgets.nth(0))).toContainText("constraint x + 3 <= y;");
  await expect(status(widgets.nth(1))).toContainText("have slack");
  expect(await widgets.nth(2).evaluate((widget) => widget.problem)).toBe("% {{ x }} <b>&amp; </script> {y}\nvar 1..3: x;");
  await shoot(page, name);
  const [workbench] = await Promise.all([page.context().waitForEvent("page"), widgets.first().getByRole("link").click()]);
  await expect(button(workbench, "Solve")).toBeVisible();
  await expect(status(workbench)).toContainText("2 variables");
  await page.getByRole("link", { name: "Onward" }).click();
  await expect(widgets).toHaveCount(1);
  await expect(status(widgets)).toContainText("proved");
}

for (const [at, { name, config, build, built, dev }] of SITES.entries()) {
  const program = () => join(app, "node_modules/.bin", name);

  test(`${name} shows widgets when built, without scripts, and in its development server`, async ({ page, browser }) => {
    write(app, { [config]: configs[at] });
    run(app, "sh", ["-ec", commands[at]]);
    run(app, program(), build, { NO_UPDATE_NOTIFIER: "1" });
    const { url } = await serveFolder(join(app, built));
    await expectWidgets(page, url, `${name}-built`);

    const plain = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
    await plain.goto(url);
    await expect(plain.getByText("constraint x + 3 <= y;")).toBeVisible();

    const port = String(8396 + at);
    children.push(
      spawn(program(), [...dev, "--host", "127.0.0.1", "--port", port], {
        cwd: app,
        detached: true,
        stdio: "ignore",
        env: { ...process.env, NO_UPDATE_NOTIFIER: "1" },
      }),
    );
    await expectWidgets(page, `http://127.0.0.1:${port}/`, `${name}-dev`);
  });
}
