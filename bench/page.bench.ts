/** The workbench itself: how long it ever blocks, and the picture in the README. */

import { expect, test } from "@playwright/test";
import { printHead, printRow } from "./harness.js";

declare global {
  /** The milliseconds between frames. */
  var frameGaps: number[];
}

test("the page while it solves ta71", async ({ page }) => {
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  await page.goto("");
  await button("Problems").click();
  await page.getByText("Generate a problem").click();
  await button("ta71").click();
  await expect(page.getByRole("status")).toContainText("2,000 tasks");
  await button("Options").click();
  await page.getByLabel("Goal").selectOption("robust");
  await page.getByLabel("Room wanted").fill("5");
  await page.getByLabel("End by").fill("5901");
  await page.evaluate(() => {
    globalThis.frameGaps = [];
    let last = performance.now();
    const frame = (): void => {
      frameGaps.push(performance.now() - last);
      last = performance.now();
      requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
  });
  printHead("ta71 in the workbench", "Frames", "Longest wait for one, ms");
  const report = async (what: string): Promise<void> => {
    const gaps = await page.evaluate(() => frameGaps.splice(0));
    printRow(what, gaps.length, Math.round(Math.max(...gaps)));
  };
  await button("Solve").click();
  await expect(page.locator("#saving")).toHaveText("Saved");
  await expect(page.getByRole("status")).toContainText("have slack", { timeout: 60_000 });
  await expect(page.locator("#saving")).toHaveText("Saved");
  await report("Solving, drawing both plans, and saving");
  for (let times = 0; times < 3; times++) await button("Zoom in").click();
  await page.getByRole("application").first().hover();
  for (let times = 0; times < 40; times++) await page.mouse.wheel(60, 0);
  await report("Zooming and scrolling");
});

test("picture", async ({ page }) => {
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  await page.setViewportSize({ width: 1100, height: 720 });
  await page.goto("");
  for (const [example, file] of [
    ["Joinery workshop", "workbench"],
    ["Extending a house", "reliable"],
  ]) {
    await button("Problems").click();
    await page.locator(".cards button", { hasText: example }).click();
    await button("Solve").click();
    await expect(page.getByRole("status")).toContainText(/Shortest plan: [^;]*; a task starts/, { timeout: 20_000 });
    if (file === "workbench") await button("Forecast").click();
    await page.getByRole("status").click();
    await page.locator(file === "workbench" ? ".card" : "leeway-results").screenshot({ path: `docs/${file}.png` });
  }
});
