import { readFile } from "node:fs/promises";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

/** Fails on any error in the page, and on any request that leaves the machine. */
export const test = base.extend({
  context: async ({ context }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on(
      "request",
      (request) => /^(blob|data|file):|^http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()),
    );
    await use(context);
    expect(faults).toEqual([]);
  },
});

type Within = Page | Locator;

export const button = (within: Within, name: string | RegExp) => within.getByRole("button", { name, exact: true });
export const status = (within: Within) => within.getByRole("status");
export const editor = (within: Within) => within.getByLabel("The problem's text");
export const saved = (page: Page) => expect(page.locator("#saving")).toHaveText("Saved");
export const shoot = (page: Page, name: string) => page.screenshot({ path: `test-results/${name}.png`, fullPage: true });

export const warnings = (within: Within) => within.getByRole("list", { name: "Warnings" });

/** Opens the page in the advanced view, at the workshop unless something is stored or linked. */
export async function start(page: Page, url = "") {
  await page.goto(url);
  await expect(status(page)).toBeVisible();
  if (await page.locator("leeway-planner").isVisible()) await button(page, "Advanced").click();
  if ((await page.getByLabel("Name of the problem").inputValue()) === "Extending a house")
    await example(page, "Joinery workshop");
  await expect(status(page)).toContainText("Press Solve");
}

export async function solve(within: Within, outcome: string | RegExp = "proved") {
  await button(within, "Solve").click();
  await expect(status(within)).toContainText(outcome, { timeout: 20_000 });
  await expect(button(within, "Solve")).toBeVisible();
}

export async function example(page: Page, name: string) {
  await button(page, "Problems").click();
  await page.locator(".cards button", { hasText: name }).click();
  await expect(page.getByLabel("Name of the problem")).toHaveValue(name);
}

export async function option(page: Page, label: string, value: string) {
  if ((await button(page, "Options").getAttribute("aria-expanded")) === "false") await button(page, "Options").click();
  const field = page.getByLabel(label).first();
  if ((await field.evaluate((element) => element.tagName)) === "SELECT") await field.selectOption(value);
  else await field.fill(value).then(() => field.blur());
}

export async function drop(page: Page, files: Record<string, string | Uint8Array>) {
  const listed = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]] as const);
  const dataTransfer = await page.evaluateHandle((listed) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of listed) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, listed);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

export async function downloaded(page: Page, trigger: Locator): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  return readFile(await download.path());
}

/** Chooses a task with the keys, and gives the box round it. */
export async function taskBox(chart: Locator, ...keys: string[]) {
  for (const key of ["Escape", "ArrowRight", ...keys]) await chart.getByRole("application").press(key);
  return (await chart.locator(".focus").boundingBox()) as { x: number; y: number; width: number; height: number };
}

export async function expectAccessible(page: Page) {
  expect((await new AxeBuilder({ page }).analyze()).violations.map(({ id, nodes }) => [id, nodes[0]?.html])).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
}

/** The page's default for a schedule is the reliable plan. */
export async function seekRoom(page: Page) {
  await option(page, "Goal", "robust");
  await button(page, "Options").click();
}
