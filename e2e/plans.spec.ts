import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { button, drop, expectAccessible, option, shoot, solve, start, status, taskBox, test, warnings } from "./workbench.js";

const shopfit = readFileSync(new URL("../site/examples/shopfit.csv", import.meta.url), "utf8");

test.beforeEach(({ page }) => start(page));

test("a dated sheet is dropped, solved, broken and repaired", { tag: "@slow" }, async ({ page }) => {
  await drop(page, { "shopfit.csv": shopfit });
  await expect(status(page)).toContainText("13 tasks on 6 resources");
  await button(page, "Edit").click();
  await option(page, "Goal", "robust");
  await option(page, "Seconds", "1");
  await solve(page, "Shortest plan: ends at Tue 23 Mar 2027 15:00");
  const chart = page.locator("leeway-gantt").last();
  await expect(chart.locator("text", { hasText: "Mon 8 Mar" })).toBeVisible();
  await expect(chart.locator(".closed")).toBeVisible();
  await button(page, "Tasks").click();
  await expect(page.getByRole("row", { name: /Strip out.*Mar 2027.*Joiner, Labourer/ })).toBeVisible();
  await shoot(page, "dated");

  const { x, y, width, height } = await taskBox(chart);
  await expect(chart.locator(".tip")).toContainText(
    "Survey the shop (Preparation): Mon 1 Mar 2027 08:00 to Mon 1 Mar 2027 17:00",
  );
  await page.mouse.move(x + width - 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 2 * width, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await expect(status(page)).toContainText(/takes [\d.]+ days? longer/);
  await button(page, "Make a change").click();
  await page.getByLabel("What happens").selectOption("breakdown");
  await page.getByLabel("Resource").selectOption("Electrician");
  await page.getByLabel("From", { exact: true }).fill("2027-03-09T08:00");
  await page.getByLabel("Until").fill("2027-03-09T17:00");
  await button(page, "Make it happen").click();
  await expect(status(page)).toContainText("“Electrician” is down from Tue 9 Mar 2027 08:00 to Tue 9 Mar 2027 17:00");
  await shoot(page, "dated-broken");
  await button(page, "Repair").click();
  await button(page, /Repair, ending by .* 2027/).click({ timeout: 20_000 });
  await expect(status(page)).toContainText(/Repaired\..*Robust plan: \d+ moved, it ends at \w+ \d+ \w+ 2027/, {
    timeout: 20_000,
  });
  await expect(warnings(page)).toContainText("Due dates are missed: Inspection");
  expect((await warnings(page).boundingBox())?.y).toBeLessThan((await status(page).boundingBox())?.y ?? 0);
  await button(page, "What moved").click();
  await expectAccessible(page);
  await shoot(page, "dated-repaired");
  await page.setViewportSize({ width: 390, height: 800 });
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page);
  await shoot(page, "dated-phone");
});

test("what a sheet leaves open is settled by the options that its error names", async ({ page }) => {
  await drop(page, {
    "week.csv": "Task,Hours,Owner,Related,Release\ndig,4,Crew,,3/4/2027\nfill,6,Crew,dig,\ntidy,2,Crew,fill,\n",
  });
  await expect(page.getByRole("alert")).toContainText("option dates");
  await button(page, "Options").click();
  await page.getByText("More options").click();
  await option(page, "Order of dates", "mdy");
  await expect(page.getByRole("alert")).toContainText("columns");
  await option(page, "Columns", "Related = after");
  await option(page, "Goal", "earliest");
  await solve(page, "ends at Fri 5 Mar 2027 12:00");
  await shoot(page, "dated-hours");
});
