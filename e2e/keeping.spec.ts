import { cpSync, mkdtempSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, type Page } from "@playwright/test";
import { serveFolder } from "./server.js";
import {
  button,
  downloaded,
  drop,
  editor,
  expectAccessible,
  option,
  saved,
  shoot,
  solve,
  start,
  status,
  test,
} from "./workbench.js";

const nameField = (page: Page) => page.getByLabel("Name of the problem");

async function rename(page: Page, name: string) {
  await nameField(page).fill(name);
  await nameField(page).blur();
}

async function savedNames(page: Page) {
  await button(page, "Problems").click();
  await expect(page.getByRole("dialog")).toBeVisible();
  const names = await page.locator(".saved .open").allTextContents();
  await button(page, "Close").click();
  return names.sort();
}

test("a reload brings back the problem, its options, its plans and the pending change", async ({ page }) => {
  await start(page);
  await rename(page, "Mine");
  await option(page, "Goal", "robust");
  await option(page, "Room wanted", "1");
  await solve(page, "have slack");
  for (const key of ["ArrowRight", "b"]) await page.getByRole("application").first().press(key);
  await expect(status(page)).toContainText("is down");
  const before = await status(page).textContent();
  await saved(page);
  await page.reload();
  await expect(status(page)).toHaveText(before as string);
  await expect(nameField(page)).toHaveValue("Mine");
  await expect(page.getByRole("heading", { name: /up to 1 to spare/ })).toBeVisible();
});

test("two tabs never overwrite each other", async ({ page, context }) => {
  await start(page);
  await rename(page, "Shared");
  await saved(page);
  const other = await context.newPage();
  await start(other);
  await rename(other, "Theirs");
  await saved(other);
  await rename(page, "Ours");
  await expect(page.getByText("Another tab has changed")).toBeVisible();
  await shoot(page, "two-tabs");
  expect(await savedNames(other)).toEqual(["Ours (copy)", "Theirs"]);
});

test("with storage denied, the page works, says so, and can export", async ({ page }) => {
  await page.addInitScript(() => {
    const deny = 'Object.defineProperty(self, "indexedDB", { get() { throw new DOMException("denied", "SecurityError"); } });';
    const Plain = Blob;
    globalThis.Blob = class extends Plain {
      constructor(parts: BlobPart[], options?: BlobPropertyBag) {
        super(options?.type === "text/javascript" ? [deny, ...parts] : parts, options);
      }
    };
    Object.defineProperty(window, "sessionStorage", { get: () => Function(deny.replace("indexedDB", "x"))() });
  });
  await start(page);
  await solve(page, "with a chance of");
  await expect(page.getByText("Your work is not being saved")).toBeVisible();
  await shoot(page, "denied");
  const { workspace } = JSON.parse(String(await downloaded(page, button(page, "Export the workspace"))));
  expect(workspace[0].scene.plans).toHaveLength(2);
});

test("with storage full, the page says so, and the version before stays whole", async ({ page, context, baseURL }) => {
  const browser = await context.newCDPSession(page);
  const origin = new URL(baseURL as string).origin;
  await browser.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 300_000 });
  await start(page);
  await rename(page, "Before");
  await saved(page);
  await button(page, "Edit").click();
  await editor(page).press("Control+End");
  await page.keyboard.insertText(Array.from({ length: 40_000 }, () => Math.random().toString(36)).join(""));
  await expect(page.getByText("Your work is not being saved")).toBeVisible();
  await browser.send("Storage.overrideQuotaForOrigin", { origin });
  const other = await context.newPage();
  await start(other);
  await expect(nameField(other)).toHaveValue("Before");
});

test("saving goes on after the storage is cleared under the open page", async ({ page, context, baseURL }) => {
  await start(page);
  await rename(page, "Before");
  await saved(page);
  const browser = await context.newCDPSession(page);
  await browser.send("Storage.clearDataForOrigin", { origin: new URL(baseURL as string).origin, storageTypes: "all" });
  await rename(page, "After");
  await saved(page);
  await page.reload();
  await expect(nameField(page)).toHaveValue("After");
});

test("the workspace exports and imports, and a later version is refused by name", async ({ page }) => {
  await start(page);
  await solve(page, "with a chance of");
  await button(page, "Problems").click();
  const exported = await downloaded(page, button(page, "Export the workspace"));
  page.once("dialog", (dialog) => dialog.accept());
  await button(page, "Delete Joinery workshop").click();
  await expect(page.locator(".saved")).toHaveCount(0);
  await drop(page, { "all.json": exported });
  await page.locator(".saved .open").click();
  await expect(status(page)).toContainText("with a chance of");
  await drop(page, { "later.json": String(exported).replace('"leeway":1', '"leeway":2') });
  await expect(page.getByRole("alert")).toContainText("later.json: the workspace is of version 2");
});

test("a workspace and a link of version 1 open whole", async ({ page }) => {
  await start(page, readFileSync("e2e/released/files/link.txt", "utf8").trim());
  await expect(nameField(page)).toHaveValue("Two tasks");
  await drop(page, { "old.json": readFileSync("e2e/released/files/workspace.json") });
  await button(page, "Stored").click();
  await expect(status(page)).toContainText("“a” takes 1 longer. Shortest plan: 1 task is pushed");
});

test("a share link carries the problem and its options, and replaces nothing", async ({ page, browser }) => {
  await start(page);
  await rename(page, "Lent");
  await option(page, "Goal", "robust");
  await option(page, "Room wanted", "3");
  await button(page, "Share").click();
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await expectAccessible(page);
  await page.screenshot({ path: "test-results/share.png" });

  const other = await (await browser.newContext()).newPage();
  await start(other, link.replace(/#.*/, ""));
  await rename(other, "My own");
  await other.goto(link);
  await expect(nameField(other)).toHaveValue("Lent");
  await button(other, "Options").click();
  await expect(other.getByLabel("Room wanted")).toHaveValue("3");
  expect(await savedNames(other)).toEqual(["Lent", "My own"]);
  await other.goto(link.slice(0, -20));
  await expect(other.getByRole("alert")).toContainText("cut short");
  await other.context().close();
});

test("the single file is small, and works from disk with the network off", async ({ page, context }) => {
  expect(statSync("dist/leeway.html").size).toBeLessThanOrEqual(4_000_000);
  await context.setOffline(true);
  await start(page, pathToFileURL(resolve("dist/leeway.html")).href);
  await drop(page, { "week.csv": "job,machine,duration\na,saw,2\nb,saw,3\n" });
  await expect(status(page)).toContainText("2 tasks");
  await solve(page, "with a chance of");
  await saved(page);
  await page.reload();
  await expect(status(page)).toContainText("Shortest plan: planned to end at 5");
});

test("the site works under a sub-path, offline after one visit, and updates when asked", async ({ page }) => {
  const root = mkdtempSync(join(tmpdir(), "leeway-"));
  cpSync("dist", join(root, "deep"), { recursive: true });
  const server = await serveFolder(root);
  await start(page, `${server.url}deep/`);
  await expect(page.getByRole("link", { name: "Download it as one file" })).toHaveAttribute("href", "leeway.html");
  await page.waitForFunction(() => navigator.serviceWorker.controller);

  const edit = (file: string, change: (text: string) => string) =>
    writeFileSync(join(root, "deep", file), change(readFileSync(join(root, "deep", file), "utf8")));
  edit("site.js", (text) => text.replace("Promise a date that holds", "A newer site"));
  edit("sw.js", (text) => text.replaceAll(/[0-9a-f]{16}/g, "newer"));
  await page.evaluate(async () => (await navigator.serviceWorker.ready).update().then(() => {}));
  await expect(page.getByText("Promise a date that holds")).toBeVisible();
  await button(page, "Reload").click();
  await expect(page.getByText("A newer site")).toBeVisible();
  expect(await page.evaluate(() => caches.keys())).toHaveLength(1);

  await server.close();
  await page.reload();
  await solve(page, "with a chance of");
});
