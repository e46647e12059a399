/** The main path, the single file, the classroom and the widget, in other browsers than Chromium. */

import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { serveFolder } from "../server.js";
import { type Driver, drivers } from "./drivers.js";

/** Lists the elements of the page, those in shadow roots too. It also starts to note errors, and files in place of saving them. */
const PRELUDE = `
  const within = (root) => [...root.querySelectorAll("*")].flatMap((one) => [one, ...(one.shadowRoot ? within(one.shadowRoot) : [])]);
  const all = (selector) => within(document).filter((one) => one.matches(selector));
  if (!window.noted) {
    window.noted = { errors: [], files: [] };
    for (const name of ["error", "unhandledrejection"]) addEventListener(name, (event) => noted.errors.push(String(event.reason ?? event.message)));
    const address = URL.createObjectURL;
    URL.createObjectURL = (blob) => { noted.last = blob; return address(blob); };
    HTMLAnchorElement.prototype.click = () => noted.files.push(noted.last);
  }`;

function user(driver: Driver, browser: string) {
  const run = (body: string) => driver.evaluate(`(async () => { ${PRELUDE} ${body} })()`);
  const text = (selector: string) =>
    run(`return all(${JSON.stringify(selector)}).map((one) => one.textContent).join(" ").replace(/\\s+/g, " ")`);
  const press = `const button = all("button").find((one) => one.textContent.trim() === name && !one.disabled && one.getAttribute("aria-disabled") !== "true"); button?.click(); return Boolean(button)`;
  return {
    run,
    sees: (selector: string, wanted: RegExp) => expect.poll(() => text(selector)).toMatch(wanted),
    presses: (name: string) => expect.poll(() => run(`const name = ${JSON.stringify(name)}; ${press}`), name).toBe(true),
    drops: (name: string, content: string) =>
      run(`const event = new Event("drop", { bubbles: true });
        event.dataTransfer = { types: ["Files"], files: [new File([${JSON.stringify(content)}], ${JSON.stringify(name)})] };
        document.body.dispatchEvent(event)`),
    saves: (wanted: RegExp) => expect.poll(() => run("return noted.files.at(-1)?.text() ?? ''")).toMatch(wanted),
    async ends(name: string) {
      mkdirSync("test-results", { recursive: true });
      writeFileSync(`test-results/${browser}-${name}.png`, await driver.screenshot(), "base64");
      expect([await run("return noted.errors"), await text('[role="alert"]')]).toEqual([[], ""]);
    },
  };
}

const STATUS = '[role="status"]';
const folder = mkdtempSync(join(tmpdir(), "elsewhere-"));
let site: string;

test.beforeAll(async () => {
  cpSync("dist", folder, { recursive: true });
  site = (await serveFolder(folder)).url;
  const widgets =
    '<leeway-solver run example="workshop" k="2"></leeway-solver><leeway-solver example="queens" algorithm="fc"></leeway-solver>';
  writeFileSync(
    join(folder, "host.html"),
    `<!doctype html><meta charset="utf-8"><script type="module" src="widget.js"></script>${widgets}`,
  );
});

for (const [browser, launch] of Object.entries(drivers)) {
  test.describe(browser, () => {
    let driver: Driver;
    test.beforeEach(async () => {
      driver = await launch();
    });
    test.afterEach(() => driver.close());

    for (const [name, address] of Object.entries({
      site: () => site,
      file: () => pathToFileURL(resolve("dist/leeway.html")).href,
    })) {
      test(`a plan is brought, promised, kept and handed on, in the ${name}`, async () => {
        const planner = user(driver, browser);
        await driver.visit(address());
        await planner.sees(STATUS, /Ends by .* with a chance of/);
        await planner.drops("office.gan", readFileSync("e2e/files/office.gan", "utf8"));
        await expect.poll(() => planner.run("return document.title")).toMatch(/^office/);
        await planner.presses("Level it, and promise a date");
        await planner.sees(STATUS, /Ends by .* with a chance of/);
        await planner.sees("#saving", /Saved/);
        await planner.ends(name);
        await planner.presses("Hand on");
        await planner.presses("Microsoft Project XML");
        await planner.saves(/<Project /);
        await driver.visit(`${address()}?again`);
        await expect.poll(() => planner.run("return document.title")).toMatch(/^office/);
      });
    }

    test("a lesson is stepped and exported, and a model goes to MiniZinc's compiler", async () => {
      const teacher = user(driver, browser);
      await driver.visit(`${site}#lesson=2`);
      await teacher.sees(STATUS, /Start/);
      for (const _ of [1, 2]) await teacher.presses("Step");
      await teacher.sees(".arc.held", /intro → theory/);
      await teacher.presses("As PNG");
      await teacher.saves(/^.PNG/);
      await teacher.ends("lesson");
      await teacher.presses("Homework");
      await teacher.presses("Add a question");
      await teacher.sees(".item", /Which values of .*Answer:/);
      await teacher.presses("Classroom");
      await teacher.drops("model.mzn", "predicate small(var int: x) = x < 3; var 1..9: y; constraint small(y);");
      await teacher.sees(STATUS, /1 variable/);
      await teacher.presses("Solve");
      await teacher.sees(STATUS, /proved/);
    });

    test("widgets solve and step", async () => {
      const reader = user(driver, browser);
      await driver.visit(`${site}host.html`);
      await reader.sees(STATUS, /score 27/);
      await reader.ends("widget");
      await reader.run("document.body.lastElementChild.scrollIntoView()");
      await reader.presses("Next solution");
      await reader.sees(STATUS, /Solution/);
    });
  });
}
