import { readFile } from "node:fs/promises";
import { expect, type Locator, type Page } from "@playwright/test";
import { button, downloaded, drop, editor, expectAccessible, shoot, start, status, test } from "./workbench.js";

test.describe.configure({ mode: "parallel" });

const stepper = (page: Page) => page.locator("leeway-stepper");
async function atStep(within: Locator, number: number) {
  const lanes = Math.max(await within.locator(".lanes > *").count(), 1);
  await expect(within.locator(".counts")).toContainText(Array(lanes).fill(new RegExp(`step ${number}(?![\\d,])`)));
}

const numberOf = async (within: Locator, name: string, lane = 0) =>
  Number(new RegExp(`${name} ([\\d,]+)`).exec(await within.locator(".counts").nth(lane).innerText())?.[1].replaceAll(",", ""));

async function lesson(page: Page, number: number, exercise?: string) {
  await page.goto(`#lesson=${number}`);
  if (exercise) await button(page, exercise).click();
  await atStep(stepper(page), 0);
  return stepper(page);
}

for (const number of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]) {
  test(`every view of lesson ${number} fits a projector, and steps forward and back`, async ({ page }) => {
    await page.setViewportSize({ width: 1366, height: 768 });
    const view = await lesson(page, number);
    const exercises = await page.getByRole("group", { name: "Examples" }).getByRole("button").all();
    expect(exercises.length).toBeGreaterThan(1);
    for (const [at, exercise] of exercises.entries()) {
      await exercise.click();
      await atStep(view, 0);
      const seen: string[] = [];
      const picture = async () => (await view.locator(".lanes").innerHTML()).replace(/<!--.*?-->/g, "");
      for (let step = 1; step <= 3; step++) {
        seen.push(await picture());
        await button(view, "Step").press("Enter");
        await atStep(view, step);
      }
      expect(new Set(seen).size).toBe(3);
      for (let step = 2; step >= 0; step--) {
        await page.keyboard.press("ArrowLeft");
        await atStep(view, step);
        expect(await picture()).toBe(seen[step]);
      }
      await button(view, "Next failure").click();
      await expect(status(view).first()).toContainText(/Failure|The end/);
      for (let more = 0; more < (number === 9 ? 2 : 8); more++) await page.keyboard.press("ArrowRight");
      await expect(view.getByRole("alert")).toHaveCount(0);
      for (const type of ["", "-large"]) {
        await page.evaluate(() => scrollTo(0, 0));
        for (const lane of await view.locator(".lane").all()) {
          for (const part of [status(lane), lane.locator(".panel").first(), button(view, "Step")])
            await expect(part).toBeInViewport({ ratio: 0.99, timeout: 2000 });
        }
        await page.screenshot({ path: `test-results/lesson-${number}-${at + 1}${type}.png` });
        await button(view, "Large type").click();
      }
    }
    if ([2, 4, 9, 10].includes(number)) await expectAccessible(page);
  });
}

test("a race shows both counts, and each lane jumps to its own end", async ({ page }) => {
  const view = await lesson(page, 4);
  await button(view, "End").click();
  await expect(status(view)).toContainText(["The end", "The end"]);
  expect(await numberOf(view, "nodes", 1)).toBeLessThan(await numberOf(view, "nodes", 0));
  expect(await numberOf(view, "checks", 0)).toBeLessThan(await numberOf(view, "checks", 1));
  await button(view, "Settings").click();
  await view.getByLabel("Look for").selectOption("");
  await atStep(view, 0);
  await button(view, "End").click();
  await expect(status(view)).toContainText(["92 solutions", "92 solutions"]);
});

test("a student picks arcs and queens, and a link opens at that step", async ({ page, context }) => {
  const view = await lesson(page, 2);
  await button(view, "Step").click();
  await button(view, "quiz → theory").click();
  await expect(status(view)).toContainText("quiz loses 1");
  await lesson(page, 4);
  await view.locator(".target").nth(19).click();
  await expect(status(view).first()).toContainText("Try q[3] = 4");
  await button(view, "Next solution").click();
  await expect(status(view)).toContainText(["Solution", "Solution"]);
  const shown = await view.locator(".counts").allInnerTexts();
  await button(page, "Share").click();
  const other = await context.newPage();
  await other.goto(await page.getByLabel("Link").inputValue());
  await expect(stepper(other).locator(".counts")).toHaveText(shown, { useInnerText: true });
});

test("a huge search leaves the page free, plays, and says how far it has got", async ({ page }) => {
  const view = await lesson(page, 4, "Twenty queens");
  await view.getByLabel("Algorithm").selectOption("gt");
  await view.getByLabel("Speed").selectOption("60");
  await button(view, "Play").click();
  await expect.poll(() => numberOf(view, "step")).toBeGreaterThan(40);
  await button(view, "End").click();
  await button(view, "Large type").click();
  await expect(status(view).first()).toContainText("has got this far");
  const reached = await numberOf(view, "step");
  expect(reached).toBeGreaterThan(100_000);
  await shoot(page, "lesson-large");
  await button(view, "Back").click();
  await expect.poll(() => numberOf(view, "step")).toBe(reached - 1);
});

test("steps through one's own problem, with errors in place and names as text", async ({ page }) => {
  await start(page);
  const name = "<img src=x onerror=alert(1)>";
  await drop(page, { "mine.json": JSON.stringify({ variables: [{ name, min: 1, max: 2 }] }) });
  await expect(page.getByLabel("Name of the problem")).toHaveValue("mine");
  await button(page, "Classroom").click();
  await button(page, "Your problem").click();
  await expect(stepper(page).getByRole("rowheader")).toHaveText(name);
  const [domain, problem] = (await readFile("site/classroom/examples/crates.pddl", "utf8")).split(/(?=\(define \(problem)/);
  await drop(page, { "task.pddl": problem, "yard.pddl": domain });
  await expect(page.getByRole("heading", { level: 2 })).toHaveText("yard with task.pddl");
  await button(page, "End").click();
  await expect(status(page)).toContainText("This plan has 3 actions");
  await button(page, "Edit the problem").click();
  await editor(page).fill(domain.replace(":typing", ":adl") + problem);
  await expect(page.getByRole("alert")).toContainText("line 3, column 26: the requirement :adl");
  await expect(page.locator(".cm-lintRange-error")).toBeVisible();
});

test("fits a phone, in the dark, and keeps an edited lesson", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  const view = await lesson(page, 3);
  await button(view, "Next failure").click();
  await expectAccessible(page);
  await shoot(page, "lesson-phone");
  await button(page, "Edit the problem").click();
  await editor(page).fill("var 1..2: mine;");
  await button(page, "Keep as my problem").click();
  await expect(page.locator("#saving")).toHaveText("Saved");
  await page.goto("");
  await expect(page.getByLabel("Name of the problem")).toHaveValue(/My copy of An island/);
});

test("arcs show their states and can be pressed, old branches fold, and both are exported", async ({ page }) => {
  const view = await lesson(page, 2);
  await button(view, "Step").click();
  await expect(view.locator(".arc.waiting")).toHaveCount(10);
  await view.locator(".arc", { hasText: "quiz → theory" }).locator(".grip").dispatchEvent("click");
  await expect(view.locator(".arc.held")).toHaveText(/quiz → theory: in hand/);
  const picture = String(await downloaded(page, button(view, "This step as SVG")));
  expect(picture).toMatch(/quiz loses 1.*theory &lt; quiz/s);
  expect((await downloaded(page, button(view, "As PNG"))).subarray(1, 4).toString()).toBe("PNG");
  const rows = String(await downloaded(page, button(view, "The trace as a table")))
    .trim()
    .split("\r\n");
  expect([rows[0], rows[3], rows.at(-1)].join()).toMatch(/"intro","theory".*quiz loses 1.*"end"/);
  await button(view, "End").click();
  await expect(view.locator(".arc.consistent")).toHaveCount(10);
  await lesson(page, 3);
  await button(view, "End").click();
  await expect(view.getByRole("heading", { name: /older nodes? folded/ })).toHaveCount(2);
  await shoot(page, "lesson-folded");
});

test("a problem is drawn from a blank, and keeps nothing of the one before", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await lesson(page, 6);
  await button(page, "Your problem").click();
  await expect(page.getByRole("heading", { level: 2 })).toHaveText("Your problem");
  await button(page, "Blank").click();
  await expect(page.getByRole("heading", { level: 2 })).toHaveText("My problem");
  await expect(page.getByLabel("Algorithm")).toHaveValue("ac3");
  await button(page, "Add a variable").click();
  await page.getByLabel("Values").fill("1, 2");
  await button(page, "Join to another").click();
  await button(page, "Variable a").press("Enter");
  await button(page, ">").click();
  await button(page, "Variable b").click();
  await page.getByLabel("Name", { exact: true }).fill("a");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("no other has");
  await page.getByLabel("Name", { exact: true }).fill("late talk");
  await page.keyboard.press("Enter");
  await expect(button(page, "Constraint 'late talk' > a")).toBeVisible();
  await expect(stepper(page).getByRole("rowheader")).toHaveText(["a", "late talk"]);
  await button(page, "End").click();
  await expect(status(page)).toContainText("That is the only solution");
  await expectAccessible(page);
  await shoot(page, "lesson-drawing");
  await button(page, "Remove").click();
  await button(page, "Undo").click();
  await expect(button(page, /^Constraint/)).toHaveCount(1);

  const variable = (name: string) => `<VARIABLE TYPE="Integer"><NAME>${name}</NAME><VALUE>1</VALUE><VALUE>2</VALUE></VARIABLE>`;
  await drop(page, {
    "course.xml": `<CSPIF><CSP>${variable("A")}${variable("B")}<CONSTRAINT TYPE="LessThan"><GIVEN>A</GIVEN><GIVEN>B</GIVEN></CONSTRAINT></CSP></CSPIF>`,
  });
  await expect(stepper(page).getByRole("img")).toContainText("A < B");
  await button(page, "Draw").click();
  await expect(page.getByRole("heading", { level: 2 })).toHaveText("course, drawn");
  await expect(button(page, "Constraint A < B")).toBeVisible();
});
