import { expect, type Page } from "@playwright/test";
import { button, drop, example, expectAccessible, option, shoot, solve, start, status, test, warnings } from "./workbench.js";

test.beforeEach(({ page }) => start(page));

async function drifts(page: Page) {
  const lines = (await status(page).textContent()) ?? "";
  return [...lines.matchAll(/starts ([\d.]+)/g)].map(([, drift]) => Number(drift));
}

test("the first minute: a date with its chance, a mishap and its repair", async ({ page }) => {
  await shoot(page, "welcome");
  await solve(page, /^Ends by \d+, with a chance of [89]\d%\. Shortest plan: .* Reliable plan: /);
  await expect(page.getByRole("heading", { level: 2 })).toHaveText([/Shortest plan/, /Reliable plan/]);
  const [shortest, reliable] = await drifts(page);
  expect(reliable).toBeLessThan(shortest / 2);
  await shoot(page, "reliable");
  for (const key of ["ArrowRight", "+", "+"]) await page.getByRole("application").last().press(key);
  await expect(status(page)).toContainText("takes 2 longer");
  await button(page, "Repair").click();
  await expect(status(page)).toContainText(/^Repaired\. Ends by \d+, with a chance of \d+%/, { timeout: 20_000 });
  await shoot(page, "reliable-repaired");
});

test("a sheet with estimates and risks gets a forecast in dates, which a reload keeps", async ({ page }) => {
  await example(page, "Extending a house");
  await solve(page, /^Ends by \w+ \d+ May 2027 [\d:]+, with a chance of [89]\d%/);
  await expect(page.getByRole("row", { name: /^Rain [\d.]+ days? \d+%/ })).toBeVisible();
  await expect(page.getByRole("row", { name: /^Fit windows Wed 12 May 2027 17:00 \d+% \d+%/ })).toBeVisible();
  await expectAccessible(page);
  await shoot(page, "forecast");
  const headline = await status(page).textContent();
  await expect(page.locator("#saving")).toHaveText("Saved");
  await page.setViewportSize({ width: 390, height: 800 });
  await page.emulateMedia({ colorScheme: "dark" });
  await page.reload();
  await expect(status(page)).toHaveText(headline ?? "", { timeout: 20_000 });
  await expectAccessible(page);
  await shoot(page, "forecast-phone");
});

test("a later date is chosen on the trade-off", async ({ page }) => {
  await example(page, "Extending a house");
  await option(page, "Goal", "dates");
  await solve(page, "Chosen plan");
  const dates = page.getByRole("table").getByRole("button");
  for (const [date, chance] of [
    [dates.first(), /[1-6]\d%/],
    [dates.nth(3), /[789]\d%/],
  ] as const) {
    await date.click();
    await expect(status(page)).toContainText(
      new RegExp(`Ends by ${await date.textContent()}, with a chance of ${chance.source}`),
    );
  }
  await expectAccessible(page);
  await shoot(page, "promises");
});

test("coarse steps and a date that is too soon are said, with what to do", async ({ page }) => {
  await drop(page, { "week.csv": "Task,Duration,After\ndraft,1,\nreview,2,draft\nprint,1,review\n" });
  await solve(page, "with a chance of");
  await expect(warnings(page)).toContainText("too coarse");
  await shoot(page, "coarse");
  await button(page, "Solve in finer steps").click();
  await expect(status(page)).toContainText(/^Ends by 4\.\d+, with a chance of/, { timeout: 20_000 });
  await expect(warnings(page)).toHaveCount(0);
  await option(page, "End by", "4");
  await solve(page, /^Ends by 4, with a chance of 1?\d%/);
  await expect(warnings(page)).toContainText(/For 80%, promise 4\.\d+/);
});
