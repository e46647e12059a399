import type { Page } from "@playwright/test";
import type * as Leeway from "../jsbridge/leeway.js";

declare global {
  /** The solver of the blank page that openSolver prepares. */
  var leeway: Leeway.Solver;
  /** Inside a worker. */
  var leewayHost: { memory: WebAssembly.Memory };
}

/** Opens a blank page on the site's origin, with a new solver that has one worker. */
export async function openSolver(page: Page): Promise<void> {
  await page.route("**/blank", (route) =>
    route.fulfill({ contentType: "text/html", body: "<!doctype html><title>Blank</title>" }),
  );
  await page.goto("blank");
  await page.evaluate(async (url) => {
    const library: typeof Leeway = await import(url);
    globalThis.leeway = await library.createSolver({ workers: 1 });
  }, "/leeway.js");
}

/** The most memory that the page's one worker has held, in megabytes. */
export async function peakMegabytes(page: Page): Promise<number> {
  const bytes = await page.workers()[0]?.evaluate(() => leewayHost.memory.buffer.byteLength);
  return Math.round((bytes ?? Number.NaN) / 2 ** 20);
}

export function median(numbers: number[]): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor((numbers.length - 1) / 2)] ?? Number.NaN;
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHead(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}
