import { expect, type Page } from "@playwright/test";
import { button, downloaded, drop, expectAccessible, shoot, start, status, test } from "./workbench.js";

const question = (page: Page, number: number) => page.getByRole("region", { name: `Question ${number}` });
const KINDS = ["arc", "next", "jump", "start", "slack", "repair"];

/** Gives the teacher's answer to each question. */
async function setAssignment(page: Page): Promise<string[]> {
  await page.goto("#lesson=1");
  await button(page, "Homework").click();
  await page.getByLabel("Title").fill("Week 3");
  for (const [at, kind] of KINDS.entries()) {
    await button(page, "Add a question").click();
    await question(page, at + 1)
      .getByLabel("Asks")
      .selectOption(kind);
  }
  await question(page, 1).getByLabel("About").selectOption({ label: "Talks" });
  await question(page, 6).getByLabel("About").selectOption({ label: "The graph" });
  await expect(question(page, 6)).toContainText("longer");
  await expect(page.getByLabel("Or send this link")).toHaveValue(/#assignment=/);
  return (await page.getByText(/^Answer: /).allInnerTexts()).map((text) => text.slice("Answer: ".length));
}

async function answer(page: Page, name: string, answers: string[]): Promise<string> {
  await page.getByLabel("Your name").fill(name);
  await button(page, "Start").click();
  for (const [at, given] of answers.entries()) {
    const own = question(page, at + 1);
    if (at === 0) for (const value of given.split(", ").filter(Boolean)) await own.getByRole("checkbox", { name: value }).check();
    else if (at < 3) await own.getByLabel("Your answer").selectOption(given);
    else await own.getByLabel("Your answer").fill(given);
    await button(own, "Check").click();
    await expect(status(own)).toContainText("You said");
  }
  return String(await downloaded(page, button(page, "Save the file to hand in")));
}

test("an assignment is set, answered rightly and wrongly, and marked with a damaged and an altered file", async ({
  page,
  browser,
}) => {
  const right = await setAssignment(page);
  await expectAccessible(page);
  await shoot(page, "homework-write");
  const assignment = String(await downloaded(page, button(page, "Save the assignment")));
  expect(assignment).not.toMatch(/expected|verdict/);

  const student = await (await browser.newContext()).newPage();
  await student.goto(await page.getByLabel("Or send this link").inputValue());
  const perfect = await answer(student, "First student", right);
  await expect(student.getByText("Right.", { exact: true })).toHaveCount(6);
  student.on("dialog", (dialog) => dialog.accept());
  await button(student, "Someone else's turn").click();
  const name = '=HYPERLINK("x")<img src=x>';
  const weak = await answer(student, name, ["", right[1], right[2], "+99", "99", "cut stool = 0"]);
  await expect(status(question(student, 1))).toContainText(/Not right.*for lack of a support/s);
  await expect(status(question(student, 6))).toContainText("That breaks");
  await student.reload();
  await expect(student.getByText("Not right.")).toHaveCount(4);
  await expectAccessible(student);
  await shoot(student, "homework-answer");

  const altered = JSON.stringify({
    ...JSON.parse(weak),
    student: "Third student",
    answers: [right[0].replaceAll(", ", "\n"), null, null, right[3]],
    marks: 6,
  });
  const other = JSON.stringify({ ...JSON.parse(perfect), assignment: "0" });
  await start(student);
  await drop(student, {
    "a.json": perfect,
    "b.json": weak,
    "cut.json": weak.slice(0, 90),
    "c.json": altered,
    "old.json": other,
    "week.json": assignment,
  });
  await expect(status(student)).toHaveText("Week 3: 6 questions, and 5 files.");
  const rows = await student
    .getByRole("row")
    .evaluateAll((all) => all.slice(1).map((row) => [...row.children].map((cell) => cell.textContent).join("|")));
  expect(rows).toEqual([
    `${name}|2|0|1|1|0|0|0||b.json`,
    "First student|6|1|1|1|1|1|1||a.json",
    "Third student|2|1|0|0|1|0|0|Altered after it was saved.|c.json",
    "||||||||Not marked: it is damaged or cut short.|cut.json",
    expect.stringMatching(/^First student\|{8}Not marked: it answers other questions/),
  ]);
  await expectAccessible(student);
  await shoot(student, "homework-marks");
  const sheet = String(await downloaded(student, button(student, "Export the table")));
  expect(sheet).toContain(`"'=HYPERLINK(""x"")<img src=x>",2,0,1,1,0,0,0`);
  expect(sheet).toContain(`"'+99"`);
});

test("each student gets a variant by name, and is marked on it", async ({ page }) => {
  const assignment = { leeway: 1, kind: "assignment", title: "Slack", questions: [{ kind: "slack", seed: 7, personal: true }] };
  await start(page);
  await drop(page, { "slack.json": JSON.stringify(assignment) });
  page.on("dialog", (dialog) => dialog.accept());
  const seen: string[] = [];
  for (const [name, given] of [
    ["One", "99"],
    ["Two", "99"],
    [" one", ""],
  ]) {
    await page.getByLabel("Your name").fill(name);
    await button(page, "Start").click();
    await page.getByLabel("Your answer").fill(given || (/The answer: (\d+)/.exec(seen[0])?.[1] ?? ""));
    await button(page, "Check").click();
    await expect(status(page)).toContainText(given ? "Not right" : "Right");
    seen.push(await question(page, 1).innerText());
    if (given) await button(page, "Someone else's turn").click();
  }
  expect(seen[1]).not.toBe(seen[0]);
  await drop(page, { "one.json": await downloaded(page, button(page, "Save the file to hand in")) });
  await expect(page.getByRole("row").last().getByRole("cell")).toContainText(["one", "1"]);
  await drop(page, { "new.json": JSON.stringify({ ...assignment, leeway: 2 }) });
  await expect(page.getByRole("alert")).toContainText("new.json: it is of version 2");
});
