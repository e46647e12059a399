/** The workbench itself: how long it ever blocks, and the picture in the README. */

import { expect, type Page, test } from "@playwright/test";
import { cell, settled } from "../e2e/planner.js";
import { button, saved, solve, start } from "../e2e/workbench.js";
import { printHead, printRow } from "./harness.js";
import { workshopPlan } from "./plans.js";

declare global {
  /** The milliseconds between frames. */
  var frameGaps: number[];
}

/** Gives the function that prints a row for the frames since the last. */
async function watchFrames(page: Page, title: string): Promise<(what: string) => Promise<void>> {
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
  printHead(title, "Frames", "Longest wait for one, ms");
  return async (what: string): Promise<void> => {
    const gaps = await page.evaluate(() => frameGaps.splice(0));
    printRow(what, gaps.length, Math.round(Math.max(...gaps)));
  };
}

test("the page while it solves ta71", async ({ page }) => {
  await start(page);
  await button(page, "Problems").click();
  await page.getByText("Generate a problem").click();
  await button(page, "ta71").click();
  await expect(page.getByRole("status")).toContainText("2,000 tasks");
  await button(page, "Options").click();
  await page.getByLabel("Goal").selectOption("robust");
  await page.getByLabel("Room wanted").fill("5");
  await page.getByLabel("End by").fill("5901");
  const report = await watchFrames(page, "ta71 in the advanced view");
  await button(page, "Solve").click();
  await expect(page.locator("#saving")).toHaveText("Saved");
  await expect(page.getByRole("status")).toContainText("have slack", { timeout: 60_000 });
  await expect(page.locator("#saving")).toHaveText("Saved");
  await report("Solving, drawing both plans, and saving");
  for (let times = 0; times < 3; times++) await button(page, "Zoom in").click();
  await page.getByRole("application").first().hover();
  for (let times = 0; times < 40; times++) await page.mouse.wheel(60, 0);
  await report("Zooming and scrolling");
});

test("the planner's view of 2,000 tasks", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto("");
  await settled(page);
  const buffer = Buffer.from(JSON.stringify(workshopPlan(2004, 1)));
  await page.locator('input[type="file"]').setInputFiles({ name: "orders.json", mimeType: "application/json", buffer });
  await expect(cell(page, 1, "name")).toContainText("O0_0");
  const report = await watchFrames(page, "2,004 tasks in the planner's view");
  await settled(page);
  await saved(page);
  await report("Planning and saving");
  await cell(page, 3, "name").hover();
  for (let times = 0; times < 60; times++) await page.mouse.wheel(0, 120);
  await page.locator("leeway-plan-chart").hover();
  for (let times = 0; times < 60; times++) await page.mouse.wheel(0, -120);
  await report("Scrolling the table and the chart");
  for (let times = 0; times < 5; times++) await button(page, "Zoom in").click();
  await page.locator("leeway-plan-chart").hover();
  for (let times = 0; times < 40; times++) await page.mouse.wheel(60, 0);
  await report("Zooming and panning");
  await cell(page, 2, "duration").click();
  await report("Choosing a cell");
  await page.keyboard.type("7\n3\n", { delay: 150 });
  await report("Editing two cells");
  await settled(page);
  await saved(page);
  await report("Planning again and saving");
});

test("picture", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto("");
  await settled(page);
  await page.screenshot({ path: "docs/workbench.png" });
  await page.setViewportSize({ width: 1100, height: 720 });
  await button(page, "Advanced").click();
  await solve(page, /Shortest plan: [^;]*; a task starts/);
  await page.getByRole("status").click();
  await page.locator("leeway-results").screenshot({ path: "docs/reliable.png" });
});
