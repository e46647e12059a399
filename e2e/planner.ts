/** What the tests of the planner's view share. */

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, type Page } from "@playwright/test";
import { button, expectAccessible, status } from "./workbench.js";

export const headline = (page: Page) => status(page).getByRole("heading");
export const cell = (page: Page, row: number, key: string) => page.locator(`#cell-${row - 1}-${key}`);
export const changes = (page: Page) => page.locator(".changes");

export async function settled(page: Page) {
  await expect(status(page)).toHaveAttribute("aria-busy", "false", { timeout: 30_000 });
}

export async function openSingleFile(page: Page) {
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(resolve("dist/leeway.html")).href);
  await settled(page);
}

export async function press(page: Page, name: string | RegExp) {
  await button(page, name).click();
  await settled(page);
}

export async function enter(page: Page, row: number, key: string, text: string) {
  await cell(page, row, key).click();
  await page.keyboard.type(`${text}\n`);
  await settled(page);
}

export async function paste(page: Page, text: string) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press("Control+v");
}

/** Goes on with Tab until something of that name has the focus. */
export async function tabTo(page: Page, name: string) {
  for (let presses = 0; presses < 90; presses++) {
    await page.keyboard.press("Tab");
    const label = await page.evaluate(() => {
      let at = document.activeElement as HTMLInputElement;
      while (at.shadowRoot?.activeElement) at = at.shadowRoot.activeElement as HTMLInputElement;
      return at.ariaLabel ?? (at.labels?.[0] ?? at).textContent ?? "";
    });
    if (label.trim().startsWith(name)) return;
  }
  throw new Error(`Tab does not reach ${name}`);
}

/** Checks a step, and keeps its picture on a laptop and on a phone in the dark. */
export async function inspect(page: Page, name: string) {
  for (const [width, height, colorScheme] of [
    [390, 800, "dark"],
    [1366, 768, "light"],
  ] as const) {
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ colorScheme });
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    await expectAccessible(page);
    await page.screenshot({ path: `test-results/planner-${name}-${width}.png`, fullPage: width < 400 });
  }
}
