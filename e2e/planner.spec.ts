/** The planner's path: bring a plan, check it, promise a date, keep it up to date, hand it on. */

import { readFileSync, writeFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { cell, changes, enter, headline, inspect, openSingleFile, paste, press, settled, tabTo } from "./planner.js";
import { snippets } from "./snippets.js";
import { button, downloaded, drop, editor, expectAccessible, saved, status, test, warnings } from "./workbench.js";

test.use({ viewport: { width: 1366, height: 768 }, permissions: ["clipboard-read", "clipboard-write"] });
test.describe.configure({ timeout: 150_000 });

const WORKSHOP = `Order\tStep\tHours\tMachine\tColour\tCollection
Table\tCut top\t3\tSaw\toak\t
Table\tTurn legs\t4\tLathe\toak\t
Table\tGlue table\t2\tBench\toak\t
Shelf\tCut boards\t5\tSaw\tpine\t
Shelf\tGlue shelf\t3\tBench\tpine\t
Stool\tTurn stool\t6\tLathe\tash\t2027-03-05
Stool\t<b>Oil</b>\t2\tBench\tash\t`;

const TOOL_FILE = readFileSync(new URL("./files/office.gan", import.meta.url));

const starts = (page: Page) => page.locator('[id^="cell-"][id$="-start"]').allTextContents();

test("the first screen has a solved example, and a new plan is typed in", async ({ page }) => {
  await page.goto("");
  await settled(page);
  await expect(headline(page)).toHaveText(/^Ends by \w+ \d+ May 2027, with a chance of [78]\d%$/);
  await expect(page.getByRole("listitem").first()).toContainText("Rain");
  await expect(page.locator("#saving")).toHaveText("");
  await inspect(page, "first");
  const before = await headline(page).textContent();
  await page.getByRole("slider").fill("98");
  await settled(page);
  await expect(headline(page)).toHaveText(/chance of (9[6-9]|100|over 99)%/);
  await press(page, "Undo");
  await expect(headline(page)).toHaveText(before as string);
  await button(page, "Help").click();
  await inspect(page, "help");
  await button(page, "Close").click();

  await button(page, "New").click();
  await expect(cell(page, 1, "name")).toContainText("First task");
  await cell(page, 2, "name").click();
  await paste(page, "Paint\t2\t1\tPainter\nDry\t4 h\tPaint\t");
  await expect(cell(page, 3, "duration")).toHaveText("0.5");
  await expect(cell(page, 3, "after")).toHaveText("2");
  await enter(page, 2, "duration", "soon");
  await expect(cell(page, 2, "duration")).toHaveAttribute("aria-invalid", "true");
  await expect(page.getByRole("alert")).toContainText("Type a length");
  await enter(page, 2, "duration", "3");
  await enter(page, 1, "after", "3");
  await expect(cell(page, 1, "after")).toHaveAttribute("aria-invalid", "true");
  await inspect(page, "fault");
  await page.keyboard.press("Control+z");
  await settled(page);
  await cell(page, 2, "name").click();
  await page.keyboard.press("Shift+ArrowDown");
  await page.keyboard.press("Control+c");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("Paint\nDry");
  await press(page, "Indent");
  await cell(page, 2, "name").locator(".fold").click();
  await expect(cell(page, 3, "name")).toContainText("Type a new task");
});

test("a pasted workshop, from the single file", async ({ page }) => {
  await openSingleFile(page);
  await button(page, "Paste").click();
  await paste(page, WORKSHOP);
  await expect(headline(page)).toHaveText("Is this how your columns are meant?");
  await expect(page.getByLabel("Read Hours as")).toHaveValue("duration");
  await page.getByLabel("Read Collection as").selectOption("due");
  await page.getByLabel("Work starts on").fill("2027-03-01");
  await settled(page);
  await inspect(page, "columns");
  await press(page, "Plan it");
  await expect(headline(page)).toHaveText(/^Ends by \w+ [234] Mar 2027, \d\d:\d\d, with a chance of/);
  await expect(cell(page, 7, "name")).toContainText("<b>Oil</b>");
  await press(page, "Accept this plan");

  await button(page, "Someone is away").click();
  await page.getByLabel("Who is away").selectOption("Lathe");
  await page.getByLabel("On", { exact: true }).fill("2027-03-02");
  await page.getByLabel("Part of the day").selectOption("Morning");
  await inspect(page, "away");
  await press(page, "Replan");
  await expect(changes(page)).toContainText(/from the accepted plan. This affects.*Lathe/);
  await expect(status(page)).toContainText("The promised");
  await inspect(page, "replanned");
  await press(page, "Accept the changes");
  await expect(changes(page)).toHaveCount(0);
  await enter(page, 1, "duration", "4");
  await button(page, "By person").click();
  await expect(page.locator("leeway-plan-chart path.away:not([d=''])")).toHaveCount(1);
  await inspect(page, "load");
  await button(page, "By person").click();
  for (const tab of ["People", "Calendars", "Risks", "Hand on"]) {
    await button(page, tab).click();
    if (tab === "Risks") await press(page, "Add a risk");
    await inspect(page, tab);
  }

  const [promise, html] = [await headline(page).textContent(), await downloaded(page, button(page, "Web page"))];
  expect(html.length).toBeLessThan(40_000);
  expect(String(html)).not.toMatch(/<script|<b>Oil/);
  const svg = await downloaded(page, button(page, "Picture (SVG)"));
  expect(String(svg)).toMatch(/Pasted problem\. Ends by.*&lt;b&gt;Oil.*promised end/s);
  writeFileSync("test-results/planner-picture.png", await downloaded(page, button(page, "Picture (PNG)")));
  await button(page, "Tasks").click();
  await expect(cell(page, 7, "start")).toContainText("Mar");
  const shown = await starts(page);
  await saved(page);
  await page.reload();
  await settled(page);
  await expect.poll(() => starts(page)).toEqual(shown);
  await page.setContent(String(html));
  await expect(page.getByText(promise as string)).toBeVisible();
  await expectAccessible(page);
});

test("a project tool's file, by keyboard alone", async ({ page }) => {
  const key = async (name: string, pressed = "Enter") => {
    await tabTo(page, name);
    await page.keyboard.press(pressed);
    await settled(page);
  };
  await openSingleFile(page);
  const chooser = page.waitForEvent("filechooser");
  await key("Open");
  await (await chooser).setFiles({ name: "office.gan", mimeType: "text/xml", buffer: TOOL_FILE });
  await expect(headline(page)).toHaveText("As saved, it ends on Fri 12 Mar 2027");
  await expect(warnings(page)).toContainText("Fitter");
  await expect(changes(page)).toContainText("the same dates as the file");
  await inspect(page, "saved");
  await key("Level it");
  await key("Chance wanted", "PageUp");
  await expect(headline(page)).toContainText("with a chance of");
  await key("Accept this plan");
  await tabTo(page, "Today");
  await page.keyboard.type("03032027");
  await settled(page);
  await expect(cell(page, 2, "done")).toHaveText("100%");
  await tabTo(page, "Tasks");
  await page.keyboard.press("Control+Home");
  for (const arrow of ["Down", "Down", "Right"]) await page.keyboard.press(`Arrow${arrow}`);
  await page.keyboard.type("9\n");
  await settled(page);
  await expect(changes(page)).toContainText("Fitter");
  await inspect(page, "updated");
  await key("Accept the changes");
  const shown = await starts(page);
  await key("Hand on");
  const download = page.waitForEvent("download");
  await key("GanttProject");
  const written = readFileSync(await (await download).path());
  expect(String(written)).toContain("Ask for the key");

  const pages = String(await page.pdf({ path: "test-results/planner-report.pdf", preferCSSPageSize: true })).match(
    /\/Type \/Page\b/g,
  );
  expect(pages?.length).toBeLessThanOrEqual(2);
  await drop(page, { "again.gan": written });
  await expect(headline(page)).toContainText("As saved");
  await expect.poll(() => starts(page)).toEqual(shown);
});

test("the tutorial is true", async ({ page }) => {
  await page.goto("");
  await button(page, "Paste").click();
  await paste(page, snippets("docs/tutorial.md", "csv")[0]);
  await page.getByLabel("Work starts on").fill("2027-03-01");
  await settled(page);
  await press(page, "Plan it");
  await expect(headline(page)).toHaveText(/Ends by \w+ 1\d Mar 2027/);
  await page.getByRole("slider").fill("95");
  await settled(page);
  await expect(page.getByRole("listitem").first()).toContainText("Order worktop");
  await press(page, "Accept this plan");
  await page.getByLabel("Today").fill("2027-03-04");
  await settled(page);
  await expect(cell(page, 1, "done")).toHaveText("100%");
  await enter(page, 2, "duration", "14");
  await expect(changes(page)).toContainText("Tiler");
  await expect(status(page)).toContainText("can no longer be kept");
});

test("a dragged task is pinned, and a link has the plan and its mishap", async ({ page, browser }) => {
  await page.goto("");
  await settled(page);
  const { x, y } = (await page.locator("leeway-plan-chart .bar").nth(4).boundingBox()) as { x: number; y: number };
  await page.mouse.move(x + 10, y + 6);
  await page.mouse.down();
  await page.mouse.move(x + 330, y + 6, { steps: 4 });
  await page.mouse.up();
  await settled(page);
  await expect(page.locator("leeway-plan-chart .pin")).toHaveCount(1);
  await expect(changes(page)).toContainText(/Lay drains\s*Plumber\s*starts [\d.]+ days later/);
  await inspect(page, "pinned");
  await enter(page, 12, "name", "Decorate");
  await button(page, "Text").click();
  await expect(editor(page)).toContainText('"pessimistic":6');
  await button(page, "Tasks").click();
  await expect(cell(page, 12, "start")).toContainText(/May|Jun/);
  const [shown, told] = [await starts(page), await changes(page).textContent()];

  await button(page, "Share").click();
  const other = await (await browser.newContext({ viewport: { width: 1366, height: 768 } })).newPage();
  await other.goto(await page.getByLabel("Link", { exact: true }).inputValue());
  await settled(other);
  await expect(changes(other)).toHaveText(told as string);
  await expect.poll(() => starts(other)).toEqual(shown);
  await other.context().close();
});
