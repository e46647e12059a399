/** Debian's Firefox and WebKit, behind the few calls that the tests need. */

import { spawn } from "node:child_process";
import { expect } from "@playwright/test";
import puppeteer from "puppeteer-core";

export interface Driver {
  visit(url: string): Promise<unknown>;
  /** Runs an expression in the page, and waits for its value. */
  evaluate(expression: string): Promise<unknown>;
  /** In base 64. */
  screenshot(): Promise<string>;
  close(): Promise<unknown>;
}

async function firefox(): Promise<Driver> {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: "/usr/bin/firefox-esr",
    defaultViewport: { width: 1366, height: 768 },
  });
  const page = await browser.newPage();
  return {
    visit: (url) => page.goto(url),
    evaluate: (expression) => page.evaluate(expression),
    screenshot: () => page.screenshot({ encoding: "base64" }),
    close: () => browser.close(),
  };
}

/** WebKit has no mode without a display, and speaks plain WebDriver. */
async function webkit(): Promise<Driver> {
  const port = 8399;
  const server = spawn("xvfb-run", ["-a", "-s", "-screen 0 1400x900x24", "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
  const ask = async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(value.message || value.error);
    return value;
  };
  await expect(() => ask("GET", "/status")).toPass({ timeout: 30_000 });
  const session = `/session/${(await ask("POST", "/session", { capabilities: {} })).sessionId}`;
  await ask("POST", `${session}/window/rect`, { width: 1366, height: 830 }).catch(() => {}); // it needs a window manager
  return {
    visit: (url) => ask("POST", `${session}/url`, { url }),
    evaluate: (expression) => ask("POST", `${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
    screenshot: () => ask("GET", `${session}/screenshot`),
    close: () => ask("DELETE", session).finally(() => process.kill(-(server.pid as number))),
  };
}

export const drivers = { Firefox: firefox, WebKit: webkit };
