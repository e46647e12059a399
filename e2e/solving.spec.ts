import { expect } from "@playwright/test";
import writeWorkbook from "write-excel-file/node";
import {
  button,
  downloaded,
  drop,
  editor,
  example,
  expectAccessible,
  option,
  seekRoom,
  shoot,
  solve,
  start,
  status,
  taskBox,
  test,
} from "./workbench.js";

test.beforeEach(({ page }) => start(page));

test("a robust plan: solve, drag, paint, repair, undo", async ({ page }) => {
  await seekRoom(page);
  await solve(page);
  const charts = page.locator("leeway-gantt");
  await expect(page.getByRole("heading", { level: 2 })).toHaveText([/Shortest plan/, /Robust plan/]);
  await shoot(page, "solved");

  const { x, y, width, height } = await taskBox(charts.last());
  await page.mouse.move(x + width - 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width + 50, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await expect(status(page)).toHaveText(
    /takes 2 longer\. Shortest plan: \d+ tasks? (is|are) pushed.* Robust plan: nothing has to move/,
  );
  await expect(charts.first().locator(".ghost")).toBeVisible();
  await shoot(page, "knock-on");

  await button(page, "Paint a breakdown").click();
  await page.mouse.move(x + 200, (await taskBox(charts.last(), "ArrowDown")).y + 8);
  await page.mouse.down();
  await page.mouse.move(x + 260, y, { steps: 3 });
  await page.mouse.up();
  await expect(status(page)).toContainText("“lathe” is down from");
  await button(page, "Repair").click();
  await expect(status(page)).toHaveText(/Repaired\. Shortest plan: \d+ moved.* Robust plan: \d+ moved/, { timeout: 20_000 });
  await expect(charts.last().locator(".ghost")).toBeVisible();
  await button(page, "What moved").click();
  await shoot(page, "repaired");

  await button(page, "Undo").click();
  await expect(button(page, "Repair")).toBeVisible();
  await page.keyboard.press("Control+z");
  await expect(status(page)).not.toContainText("is down");
  await button(page, "Redo").click();
  await button(page, "Redo").click();
  await expect(status(page)).toContainText("Repaired");
});

test("breaks and repairs by keyboard alone, and offers a later horizon when it must", async ({ page }) => {
  await seekRoom(page);
  await button(page, "Solve").press("Enter");
  await expect(status(page)).toContainText("have slack");
  // The chart takes no change until the plans are measured too.
  await expect(button(page, "Solve")).toBeVisible();
  const chart = page.getByRole("application").last();
  for (const key of ["ArrowRight", "+", "+", "+", "-"]) await chart.press(key);
  await expect(status(page)).toContainText("takes 2 longer");
  await expect(page.locator(".tip").last()).toContainText("on saw");
  await button(page, "Make a change").press("Enter");
  await page.getByLabel("By", { exact: true }).fill("30");
  await page.keyboard.press("Enter");
  await button(page, "Repair").press("Enter");
  await expect(status(page)).toContainText("There is no repair that ends by 44", { timeout: 20_000 });
  await expect(page.getByRole("row", { name: /cut top overruns/ })).toBeVisible();
  await shoot(page, "no-repair");
  await button(page, /Repair, ending by/).press("Enter");
  await expect(status(page)).toContainText("Repaired", { timeout: 20_000 });
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true });

  test("a finger drags a task's end", async ({ page }) => {
    await button(page, "Solve").tap();
    await expect(status(page)).toContainText("late on average", { timeout: 20_000 });
    await expect(button(page, "Solve")).toBeVisible();
    const { x, y, width } = await taskBox(page.locator("leeway-gantt").first());
    const browser = await page.context().newCDPSession(page);
    for (const [type, dx] of [["touchStart", 0], ["touchMove", 16], ["touchMove", 24], ["touchEnd"]] as const) {
      await browser.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: dx === undefined ? [] : [{ x: x + width + dx, y: y + 10 }],
      });
    }
    await expect(status(page)).toContainText("longer");
    await expectAccessible(page);
    await shoot(page, "phone");
    await example(page, "A box with tolerances");
    await solve(page);
    await button(page, "Edit").tap();
    await button(page, "Options").tap();
    await button(page, "Solution space").tap();
    await expectAccessible(page);
    await shoot(page, "phone-values");
  });
});

test("stop keeps the best so far, and the page answers throughout", async ({ page }) => {
  await example(page, "Taillard's ta11");
  await option(page, "Room wanted", "11");
  await option(page, "Seconds", "3600");
  await button(page, "Solve").click();
  await expect(page.locator("leeway-gantt")).toHaveCount(2);
  await button(page, "Progress").click();
  await expect(page.getByRole("img", { name: /Robust plan: score is/ })).toBeVisible();
  await button(page, "Zoom in").click();
  await expect(status(page)).toHaveText("Improving…");
  await button(page, "Stop").click();
  await expect(status(page)).toHaveText(/Stopped\. This is the best so far.*Robust plan: ends at \d+, \d+ of 300/);
  await shoot(page, "ta11");
});

test("a dropped spreadsheet, a workbook and pasted cells give the same plan", async ({ page }) => {
  const rows = [
    ["Job", "Machine", "Duration (h)"],
    ["café", "saw", 1.5],
    ["café", "bench", 2],
    ["stool", "saw", 0.1 + 0.9],
  ];
  const workbook = await writeWorkbook(rows.map((row) => row.map((value) => ({ value })))).toBuffer();
  const sheet = Buffer.from(rows.map((row) => row.join(";").replace(".", ",")).join("\r\n"), "latin1");
  for (const files of [{ "week.csv": sheet }, { "book.xlsx": workbook }, undefined]) {
    if (files) await drop(page, files);
    else {
      await page.evaluate(
        (text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        },
        rows.map((row) => row.join("\t")).join("\n"),
      );
    }
    await expect(status(page)).toContainText("3 tasks on 2 resources");
    await solve(page, "Shortest plan: planned to end at 3.5");
    await expect(page.locator(".name").first()).toHaveText("café_1");
  }
  await shoot(page, "sheet");
});

test("a model takes its data from a dropped .dzn", async ({ page }) => {
  await drop(page, { "four.dzn": "n = 4;", "line.mzn": "int: n; array[1..n] of var 1..n: x;" });
  await expect(status(page)).toContainText("4 variables");
});

test("an error is underlined in the editor, and a conflict is marked there", async ({ page }) => {
  await example(page, "Eight queens");
  await solve(page, "There are 92 solutions");
  await button(page, "Edit").click();
  await editor(page).press("Control+End");
  await page.keyboard.insertText("constraint qq[1] = 1;");
  await expect(page.getByRole("alert")).toContainText('line 10, column 12: "qq" is not declared');
  await expect(page.locator(".cm-lintRange-error")).toHaveText("qq");
  await expect(status(page)).toContainText("92");
  await expectAccessible(page);
  await shoot(page, "error");
  await example(page, "An impossible week");
  await solve(page, "There is no solution");
  await expect(page.locator(".cm-line", { has: page.locator(".cm-lintRange-warning") })).toHaveText([
    /shut/,
    /two days/,
    /after delivery/,
    /away/,
  ]);
  await shoot(page, "conflict");
});

test("names stay text in the page and in every export", async ({ page }) => {
  const name = "<img src=x onerror=alert(1)>";
  await drop(page, { "plan.csv": `job,task,machine,duration\n=1+1,${name},${name},9\n` });
  await expect(status(page)).toContainText("1 task on 1 resource");
  await solve(page, "with a chance of");
  await expect(page.locator(".name").first()).toHaveText(name);
  await taskBox(page.locator("leeway-gantt").first());
  await expect(page.locator(".tip").first()).toContainText(name);
  await expect(page.locator("main img")).toHaveCount(0);
  await button(page, "Export").click();
  const svg = String(await downloaded(page, button(page, "SVG")));
  expect(svg).toContain("&lt;img src=x onerror=alert(1)&gt;");
  expect(svg).not.toContain("<img");
  expect(String(await downloaded(page, button(page, "CSV")))).toContain(`'=1+1,${name},${name},0,9,9,`);
  expect(JSON.parse(String(await downloaded(page, button(page, "JSON")))).solution).toEqual({ [name]: 0 });
  expect((await downloaded(page, button(page, "PNG"))).subarray(1, 4).toString()).toBe("PNG");
});

test("a click on the trade-off loads that plan, and a kept run stands beside the next", async ({ page }) => {
  await option(page, "Goal", "tradeoff");
  await solve(page, "score");
  const tightest = page.getByRole("group", { name: "Limits" }).getByRole("button").first();
  await page.locator(".target").first().click();
  await expect(tightest).toHaveAttribute("aria-pressed", "true");
  await expect(status(page)).toContainText(`ends at ${await tightest.textContent()}`);
  await shoot(page, "tradeoff");
  await button(page, "Figures").click();
  await page.getByLabel("Keep this run").check();
  await option(page, "Goal", "robust");
  await solve(page, /Kept plan: .* Robust plan/);
  await expect(page.getByRole("columnheader")).toHaveText(["Figure", "Kept plan", "Robust plan"]);
  await shoot(page, "side-by-side");
});

test("every example and generator solves", { tag: "@slow" }, async ({ page }) => {
  test.setTimeout(120_000);
  await button(page, "Problems").click();
  await expectAccessible(page);
  await page.screenshot({ path: "test-results/library.png" });
  const names = await page.locator(".cards b").allTextContents();
  await button(page, "Close").click();
  for (const name of names.filter((name) => !name.includes("ta11"))) {
    await example(page, name);
    await solve(page, /score|solution|repaired|chance/i);
    await expect(page.getByRole("alert")).toHaveCount(0);
  }
  for (const kind of ["Job shop", "Meetings", "Random constraints"]) {
    await button(page, "Problems").click();
    await page.getByText("Generate a problem").click();
    await page.getByRole("form", { name: kind }).getByRole("button").click();
    await expect(status(page)).toContainText(/\d+ (tasks|variables).*Press Solve/);
  }
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`every view is accessible: ${colorScheme}`, { tag: colorScheme === "dark" ? "@slow" : [] }, async ({ page }) => {
    test.setTimeout(120_000);
    await page.emulateMedia({ colorScheme });
    for (const [name, ...views] of [
      ["Building a cabin", "Stress test", "Make a change"],
      ["A box with tolerances", "Constraint graph", "Solution space"],
      ["Colouring a map", "Progress"],
    ]) {
      await example(page, name);
      await solve(page, /proved|Time is up|chance/);
      for (const view of views) {
        await shoot(page, `${colorScheme}-before-${view}`);
        await button(page, view).click();
        await expectAccessible(page);
        await shoot(page, `${colorScheme}-${view}`);
      }
    }
  });
}

test("a model with an objective shows the optimum beside the robust solution, and says what is proved", async ({ page }) => {
  await drop(page, { "sum.mzn": "var 0..50: x; var 0..50: y; solve maximize x + y;" });
  await expect(status(page)).toContainText("2 variables");
  await solve(
    page,
    /proved that no solution with an objective of at least 95 has more room. Optimum: objective 100.*Robust solution: objective 9\d/,
  );
  await shoot(page, "objective");
});

test("a mishap is in the export and the link, and outlasts an edit and a solve", async ({ page, context }) => {
  await seekRoom(page);
  await solve(page);
  await button(page, "Make a change").click();
  await page.getByLabel("By", { exact: true }).fill("4");
  await page.keyboard.press("Enter");
  await expect(status(page)).toContainText(/“cut top” takes 4 longer.*Robust plan: \d+ tasks? (is|are) pushed/);
  const seen = (await status(page).textContent()) as string;
  await button(page, "Export").click();
  const { tasks, objective } = JSON.parse(String(await downloaded(page, button(page, "JSON"))));
  expect(seen).toMatch(new RegExp(`Robust plan: .* it ends at ${objective}`));
  const { start, end } = tasks.find(({ name }: { name: string }) => name === "cut top");
  expect(String(await downloaded(page, button(page, "CSV")))).toContain(`cut top,saw,${start},${end},`);

  await button(page, "Share").click();
  const other = await context.newPage();
  await other.goto(await page.getByLabel("Link", { exact: true }).inputValue());
  await expect(status(other)).toHaveText(seen);
  await other.close();
  await button(page, "Close").click();
  await option(page, "Room wanted", "1");
  await solve(page, "“cut top” takes 4 longer");
  await button(page, "Take the changes back").click();
  await expect(status(page)).toContainText("proved");
});
