import { cpSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, type Page } from "@playwright/test";
import { run } from "./consumer.js";
import { serveFolder } from "./server.js";
import { snippets } from "./snippets.js";
import { button, editor, expectAccessible, seekRoom, shoot, solve, start, status, test } from "./workbench.js";

const HOSTILE = `* { font: italic 40px/3 serif !important; color: #111 !important; letter-spacing: 9px; text-transform: uppercase; --ink: red; box-sizing: content-box }
  html { font-size: 4px } leeway-solver { display: inline } button, svg, div, p, input { display: none !important }`;

const folder = mkdtempSync(join(tmpdir(), "leeway-"));
let library: string;

test.beforeAll(async () => {
  cpSync("dist", join(folder, "leeway"), { recursive: true });
  writeFileSync(join(folder, "shop.gz"), gzipSync("2 2\n0 3 1 2\n1 4 0 1\n"));
  writeFileSync(join(folder, "hostile.css"), HOSTILE);
  library = (await serveFolder(folder, { "access-control-allow-origin": "*" })).url;
});

const hosted = (text: string) =>
  text.replaceAll("https://example.org/", library).replaceAll("https://example.org", library.slice(0, -1));
const documented = () => hosted(snippets("docs/embedding.md", "csp")[0].trim());
const script = () => `<script type="module" src="${library}leeway/widget.js"></script>`;

/** Opens a page on an origin of its own. */
async function visit(page: Page, body: string, policy?: string) {
  const root = mkdtempSync(join(tmpdir(), "host-"));
  writeFileSync(
    join(root, "index.html"),
    `<!doctype html><html lang="en"><meta charset="utf-8"><title>Docs</title><main><h1>Docs</h1>${body}</main>`,
  );
  await page.goto((await serveFolder(root, policy ? { "content-security-policy": policy } : {})).url);
}

test("works from another origin, under hostile CSS and the documented policy", async ({ page }) => {
  const refusals: string[] = [];
  page.on("console", (message) => message.text().includes("Content Security Policy") && refusals.push(message.text()));
  await page.setViewportSize({ width: 420, height: 900 });
  const sheet = `<link rel="stylesheet" href="${library}hostile.css">`;
  await visit(page, sheet + hosted(snippets("docs/embedding.md", "html")[0]), `${documented()}; style-src ${library}hostile.css`);
  await editor(page).press("Control+End");
  await page.keyboard.insertText("\nchair,glue,bench,1");
  await solve(page, "4 tasks have slack");
  for (const key of ["ArrowRight", "b"]) await page.getByRole("application").last().press(key);
  await button(page, "Repair").click();
  await expect(status(page)).toContainText(/Repaired|no repair/);
  await expect(status(page)).toHaveCSS("font-size", "15px");
  await expect(status(page)).toHaveCSS("color", "rgb(28, 35, 48)");
  await expect(status(page)).toHaveCSS("text-transform", "none");
  expect(refusals).toEqual([]);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await expectAccessible(page);
  await shoot(page, "widget");

  const [workbench] = await Promise.all([page.context().waitForEvent("page"), page.getByRole("link").click()]);
  await expect(status(workbench)).toContainText("4 tasks on 2 resources");
});

test("needs every part of that policy, and says so in place of a blank", async ({ page }) => {
  for (const part of ["'wasm-unsafe-eval'", "connect-src", "worker-src"]) {
    await visit(
      page,
      `${script()}<leeway-solver run editable="false">var 1..3: x;</leeway-solver>`,
      documented().replace(part, part.endsWith("src") ? "media-src" : ""),
    );
    await expect(page.getByRole("alert")).toContainText(/cannot load the solver|worker/);
  }
});

test("ten widgets share one download, made when first needed, and one pool", async ({ page }) => {
  const downloads: string[] = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && downloads.push(request.url()));
  await visit(page, script() + '<leeway-solver example="climent"></leeway-solver>'.repeat(10));
  await expect(editor(page)).toHaveCount(10);
  expect(downloads).toEqual([]);
  const scores = await page.evaluate(() =>
    Promise.all([...document.querySelectorAll("leeway-solver")].map(async (widget) => (await widget.solve())?.score)),
  );
  expect(scores).toEqual(Array(10).fill(2));
  expect(downloads).toHaveLength(1);
  expect(page.workers().length).toBeLessThanOrEqual(3);
});

test("removing a widget frees its workers", async ({ page }) => {
  const endless = '<leeway-solver run example="ta11" k="11" time-limit="3600" compare="false" editable="false"></leeway-solver>';
  await page.setViewportSize({ width: 1280, height: 3000 });
  await visit(page, `${script()}<section>${endless.repeat(3)}</section><leeway-solver example="climent"></leeway-solver>`);
  await expect(page.getByText("Improving…")).toHaveCount(3, { timeout: 20_000 });
  await page.evaluate(() => document.querySelector("section")?.remove());
  await solve(page);
});

test("has properties and events, reads src, and shows its errors", async ({ page }) => {
  await visit(page, `${script()}<leeway-solver src="${library}shop.gz" goal="optimal" view="job"></leeway-solver>`);
  await expect(editor(page)).toContainText("0 3 1 2");
  const outcome = await page.evaluate(async () => {
    const [widget, events] = [document.querySelector("leeway-solver"), new Set()];
    for (const name of ["progress", "result", "error"]) document.addEventListener(`leeway-${name}`, () => events.add(name));
    const { objective } = await widget.solve();
    const { changed } = await widget.repair([{ type: "delay", task: "J1_2", by: 1 }]);
    widget.setAttribute("k", "many");
    return { objective, changed, refused: await widget.solve(), events: [...events] };
  });
  expect(outcome).toEqual({ objective: 6, changed: ["J1_2"], refused: undefined, events: ["progress", "result", "error"] });
  await expect(page.getByRole("alert")).toContainText("option k");
  await page.evaluate((src) => document.querySelector("leeway-solver").setAttribute("src", src), `${library}absent.csv`);
  await expect(page.getByRole("alert")).toContainText("the server answered 404");
});

test("follows the host's scheme", async ({ page }) => {
  await visit(
    page,
    `<style>.night { color: #eee; background: #111 }</style>${script()}<leeway-solver run example="bakery"></leeway-solver>`,
  );
  await expect(page.locator(".themed")).toHaveCSS("background-color", "rgb(255, 255, 255)");
  await page.evaluate(() => document.body.classList.add("night"));
  await expect(page.locator(".themed")).toHaveCSS("background-color", "rgb(29, 33, 42)");
  await expect(status(page)).toContainText("have slack", { timeout: 20_000 });
  await shoot(page, "widget-dark");
});

test("the other snippets of the embedding page work", async ({ page }) => {
  const [, scripted, frame] = snippets("docs/embedding.md", "html").map(hosted);
  await visit(page, scripted);
  await expect(status(page)).toContainText("proved");
  await visit(page, frame);
  await expect(status(page.frameLocator("iframe").locator("body"))).toContainText("with a chance of", { timeout: 20_000 });
});

test("a widget shows the reliable plan, unless it sets k or a goal", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 3000 });
  const widgets = ["", 'k="2"', 'goal="robust"'].map(
    (attribute) => `<leeway-solver example="workshop" editable="false" time-limit="2" run ${attribute}></leeway-solver>`,
  );
  await visit(page, hosted(`<script type="module" src="https://example.org/leeway/widget.js"></script>${widgets.join("")}`));
  await expect(status(page)).toContainText([/^Ends by \d+, with a chance of \d+%/, "score 27", "score 27"], { timeout: 30_000 });
});

test("the workbench's embed code works in both forms", async ({ page }) => {
  await start(page, `${library}leeway/`);
  await seekRoom(page);
  await button(page, "Share").click();
  const [widget, frame] = [
    await page.getByLabel("A live widget").inputValue(),
    await page.getByLabel("as an iframe").inputValue(),
  ];
  await visit(page, widget);
  await solve(page, "score 27");
  await visit(page, frame);
  await solve(page.frameLocator("iframe").locator("body"), "score 27");
});

test("shows a stepper, under the documented policy and in an iframe", async ({ page }) => {
  await visit(page, hosted(snippets("docs/classroom.md", "html")[0]), documented());
  await expect(page.locator(".counts")).toContainText(["step 12", "step 12"]);
  await button(page, "Next solution").click();
  await expect(status(page)).toContainText(["Solution", "Solution"]);
  await expectAccessible(page);
  await shoot(page, "widget-stepper");
  const [workbench] = await Promise.all([page.context().waitForEvent("page"), page.getByRole("link").click()]);
  await expect(status(workbench)).toContainText(["Solution", "Solution"]);
  await button(workbench, "Share").click();
  await visit(page, await workbench.getByLabel("as an iframe").inputValue());
  await expect(status(page.frameLocator("iframe").locator("body")).first()).toContainText("Solution");
});

test("a figure has no buttons, a stored result needs no solver, and what is off screen waits", async ({ page }) => {
  const stored = (name: string, ...args: string[]) =>
    writeFileSync(join(folder, name), run(".", "bin/leeway", ["solve", ...args, "--effort", "20000", "--json"]));
  stored("plan.json", "site/examples/shopfit.csv", "--k", "2");
  stored("values.json", "site/examples/climent.json");
  const downloads: string[] = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && downloads.push(request.url()));
  const figures =
    '<leeway-solver figure example="workshop" k="2"></leeway-solver><leeway-solver figure example="queens" algorithm="fc" at="9"></leeway-solver>';
  await visit(
    page,
    `${script()}<leeway-solver src="${library}plan.json"></leeway-solver><leeway-solver src="${library}values.json"></leeway-solver><p style="height: 2000px"></p>${figures}`,
  );
  const widgets = page.locator("leeway-solver");
  await expect(status(widgets.nth(0))).toContainText("The plan ends at 2027-");
  await expect(widgets.nth(0).getByRole("img")).toContainText("Wiring");
  await expect(status(widgets.nth(1))).toContainText("The score is 3");
  expect([downloads, page.workers()]).toEqual([[], []]);
  await widgets.nth(2).scrollIntoViewIfNeeded();
  await expect(status(widgets.nth(2))).toContainText("score 27");
  await widgets.nth(3).scrollIntoViewIfNeeded();
  await expect(widgets.nth(3).getByRole("img").first()).toBeVisible();
  await expect(page.getByRole("button").or(page.getByRole("link"))).toHaveCount(0);
  await page.evaluate(() => document.querySelector("main > p")?.remove());
  await expectAccessible(page);
  await shoot(page, "widget-figures");
});

test("one script upgrades the blocks of any generator", async ({ page }) => {
  const lines = ["---", "run: true", "timeLimit: 2", "editable: false", "---", "var 1..3: x;", "", "constraint x &lt; 2;"];
  const blocks = [
    `<pre><code class="language-leeway">${lines.join("\n")}</code></pre>`,
    `<div class="language-leeway highlighter-rouge"><div><pre><code>${lines.map((line) => `<span>${line}</span><br>`).join("")}</code></pre></div></div>`,
    `<pre class="leeway"><code>---\nkay: 2\n---\n</code></pre>`,
  ];
  await page.setViewportSize({ width: 900, height: 1600 });
  await visit(page, hosted(snippets("docs/markdown.md", "html")[0]) + blocks.join(""));
  await expect(status(page)).toContainText(["proved", "proved"]);
  await expect(page.getByRole("alert")).toHaveText('a leeway block has no option "kay"');
  await page.evaluate((block) => Object.assign(document.querySelector("main"), { innerHTML: block }), blocks[0]);
  await expect(status(page)).toContainText(["proved"]);
  await expect(page.locator("main > pre")).toBeHidden();
});
