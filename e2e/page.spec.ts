import AxeBuilder from "@axe-core/playwright";
import { expect, type Page, test } from "@playwright/test";

const solve = (page: Page) => page.getByRole("button", { name: "Solve" });
const figure = (page: Page, name: string) => page.locator("dl div", { has: page.getByText(name, { exact: true }) }).locator("dd");

async function choose(page: Page, example: string) {
  await page.getByLabel("Example").selectOption(example);
  await expect(page.getByRole("status")).toContainText("Press Solve");
}

async function upload(page: Page, name: string, text: string) {
  await page.getByLabel("your own file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
}

test.beforeEach(async ({ page }) => {
  page.on("pageerror", (error) => {
    throw error;
  });
  await page.goto("");
  await expect(solve(page)).toBeEnabled();
});

test("solves, stops and solves again, and answers throughout", async ({ page }) => {
  await choose(page, "ta11");
  await page.getByLabel("Slack per task").fill("11");
  await page.getByLabel("Seconds").fill("3600");
  await solve(page).click();
  await expect(page.locator("leeway-gantt .frame .task")).toHaveCount(300);
  const first = Number(await figure(page, "Score").textContent());

  // A search on the page's own thread would let none of this happen for an hour.
  await page.getByText("More options").click();
  await page.getByLabel("Seed").fill("7");
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await expect(page.getByRole("status")).toHaveText("Improving…");

  await page.getByRole("button", { name: "Stop" }).click();
  await expect(page.getByRole("status")).toContainText("Stopped");
  expect(Number(await figure(page, "Score").textContent())).toBeGreaterThanOrEqual(first);
  await page.screenshot({ path: "test-results/ta11.png" });

  await page.getByLabel("Slack per task").fill("1");
  await solve(page).click();
  await expect(page.getByRole("status")).toContainText("proved to be the best");
  await expect(figure(page, "Score")).toHaveText("300");
});

test("shows a table for a problem that is no schedule", async ({ page }) => {
  await choose(page, "tolerances");
  await solve(page).click();
  await expect(page.getByRole("status")).toContainText("proved to be the best");
  await expect(page.getByRole("row", { name: /volume/ })).toContainText("not scored");
  await page.screenshot({ path: "test-results/table.png" });
});

test("says when the horizon cannot be met", async ({ page }) => {
  await page.getByLabel("Horizon").fill("12");
  await solve(page).click();
  await expect(page.getByRole("status")).toHaveText("There is no solution that ends by 12.");
});

test("a bad file gets its cause and line, and the last result stays", async ({ page }) => {
  await solve(page).click();
  await expect(page.getByRole("status")).toContainText("proved");
  await upload(page, "short.txt", "2 2\n0 3 1 2\n1 4 0\n");
  await expect(page.getByRole("alert")).toContainText("short.txt: line 3: row 2 has 3 numbers");
  await expect(page.locator("leeway-gantt .frame .task")).toHaveCount(15);
});

test("names stay text", async ({ page }) => {
  const name = "<img src=x onerror=alert(1)>";
  const tasks = [{ name, duration: 9, uses: { [name]: 1 } }];
  await upload(page, "plan.json", JSON.stringify({ horizon: 10, resources: [{ name }], tasks }));
  await expect(page.getByRole("status")).toContainText("1 task on 1 resource");
  await solve(page).click();
  await expect(page.locator("leeway-gantt .name")).toHaveText(name);
  await expect(page.locator("leeway-app img")).toHaveCount(0);
});

for (const [look, colorScheme, width, example] of [
  ["wide", "light", 1280, "workshop"],
  ["dark", "dark", 1280, "building"],
  ["phone", "light", 360, "workshop"],
] as const) {
  test(`is accessible and fits: ${look}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 720 });
    await choose(page, example);
    await solve(page).click();
    await expect(page.getByRole("button", { name: "Save result" })).toBeVisible();
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    await page.screenshot({ path: `test-results/${look}.png`, fullPage: true });
  });
}

test("offers the papers' methods, a plan B and the trade-off", async ({ page }) => {
  await choose(page, "tolerances");
  await page.getByText("More options").click();
  await page.getByLabel("Method", { exact: false }).first().selectOption("lns");
  await page.getByLabel("Variant").selectOption("bb-2-prime");
  await solve(page).click();
  await expect(figure(page, "Method")).toHaveText("lns");

  await choose(page, "workshop");
  await page.getByLabel("Goal").selectOption("super");
  await page.getByLabel("Others moved").fill("1");
  await page.getByLabel("Least delay").fill("3");
  await solve(page).click();
  await expect(page.getByRole("row", { name: /^seal bowl/ })).toBeVisible();
  await expect(page.getByRole("button", { name: "Save result" })).toBeVisible();
  await page.screenshot({ path: "test-results/super.png", fullPage: true });

  await page.getByLabel("Goal").selectOption("tradeoff");
  await solve(page).click();
  const tightest = page.getByRole("button", { name: /Show the plan/ }).first();
  await tightest.click();
  await expect(tightest).toBeDisabled();
  expect(await tightest.getAttribute("aria-label")).toContain(await figure(page, "Horizon").textContent());
  await page.screenshot({ path: "test-results/tradeoff.png", fullPage: true });
});

test("repairs, says why it cannot, and offers a horizon that works", async ({ page }) => {
  const repair = page.getByRole("button", { name: "Repair", exact: true });
  await solve(page).click();
  await page.getByLabel("What happened").selectOption("breakdown");
  await page.getByRole("spinbutton", { name: "From" }).fill("0");
  await page.getByLabel("Until").fill("3");
  await repair.click();
  await expect(page.getByRole("status")).toContainText("No repair disturbs less");
  await expect(page.locator("leeway-gantt .frame .ghost")).toHaveCount(Number(await figure(page, "Distance").textContent()));
  await page.screenshot({ path: "test-results/repair.png", fullPage: true });

  await page.getByLabel("What happened").selectOption("overrun");
  await page.getByRole("spinbutton", { name: "By" }).fill("30");
  await repair.click();
  await expect(page.getByRole("row", { name: /cut top overruns by 30/ })).toBeVisible();
  await page.screenshot({ path: "test-results/conflict.png", fullPage: true });
  await page.getByRole("button", { name: /Repair with horizon/ }).click();
  await expect(page.getByRole("status")).toContainText("Repaired");
});
