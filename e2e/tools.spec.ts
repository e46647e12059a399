import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import ICAL from "ical.js";
import mermaid from "mermaid";
import { openSolver } from "../bench/harness.js";
import { test } from "./workbench.js";

const sample = (name: string) => readFileSync(new URL(`../core/testdata/tools/${name}`, import.meta.url), "utf8");

const NAMES = ["section <b>x</b>: 5% #1; &amp; é", "2027-01-01 kickoff", "click here", "a, b; c\\d", "ü".repeat(70)];
const awkward = (duration: number) =>
  JSON.stringify({
    start: "2027-03-04",
    unit: "day",
    tasks: NAMES.map((name, at) => ({ name, duration, after: NAMES.slice(0, at) })),
  });

test("Mermaid and ical.js take what the library writes, with its names as text", async ({ page }) => {
  await page.goto("");
  await openSolver(page, 1, "/leeway.js");
  for (const problem of [awkward(1), awkward(0.75), sample("bridge.xer"), sample("mermaid-weekends.mmd")]) {
    const { tasks, chart, calendar, workbook } = await page.evaluate(async (problem) => {
      const result = await leeway.solve(problem, { effort: 5000, allowance: 0.5 });
      const [chart, calendar] = [await leeway.export(problem, result, "mermaid"), await leeway.export(problem, result, "ics")];
      const workbook = await leeway.evaluate(await leeway.export(problem, result, "xlsx"));
      return { tasks: result.tasks ?? [], chart, calendar, workbook };
    }, problem);
    const dates = tasks.map(({ name, startsAt, endsAt }) => [name, startsAt, endsAt]);
    expect(workbook.tasks?.map(({ name, startsAt, endsAt }) => [name, startsAt, endsAt])).toEqual(dates);

    const events = new ICAL.Component(ICAL.parse(calendar)).getAllSubcomponents("vevent").map((event) => new ICAL.Event(event));
    expect(
      events.map(({ summary, startDate, endDate }) => [
        summary,
        ...[startDate, endDate].map((date) => String(date).slice(0, 16)),
      ]),
    ).toEqual(dates);

    expect(await mermaid.parse(chart)).toMatchObject({ diagramType: "gantt", warnings: [] });
    await page.setContent((await mermaid.render("chart", chart)).svg);
    expect((await page.locator("text").allTextContents()).map((text) => text.trim())).toEqual(
      expect.arrayContaining(tasks.map(({ name }) => name)),
    );
  }
});
