/** Projects that use Leeway as others would: from a tarball, or as a Go module. */

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";

export const checkout = resolve(".");
export const tool = (name: string) => join(checkout, "e2e/bundlers/node_modules/.bin", name);
export const run = (cwd: string, command: string, args: string[], env = {}) =>
  execFileSync(command, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, FORCE_COLOR: "0", ...env },
    stdio: "pipe",
    timeout: 280_000,
  });

export function project(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), "consumer-"));
  write(folder, { "package.json": '{ "private": true, "type": "module" }', ...files });
  return folder;
}

export function write(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

export function installedProject(): string {
  const app = project({});
  // Packing the checkout itself would build dist again, under the other tests.
  const { scripts, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  const packed = project({ "package.json": JSON.stringify(manifest) });
  for (const part of ["dist", "docs", "LICENSE", "README.md"]) cpSync(part, join(packed, part), { recursive: true });
  const tarball = run(packed, "npm", ["pack", "--silent", "--pack-destination", app]).trim();
  const withoutGo = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !existsSync(join(folder, "go")) || existsSync(join(folder, "npm")));
  run(app, "npm", ["install", "--no-audit", "--no-fund", tarball], { PATH: withoutGo.join(delimiter) });
  return app;
}

export function goProject(source: string): string {
  const module = "github.com/leeway-solver/leeway";
  const folder = project({
    "main.go": source,
    "go.mod": `module consumer\ngo 1.26.0\nrequire ${module} v0.0.0\nreplace ${module} => ${checkout}\n`,
  });
  cpSync("go.sum", join(folder, "go.sum"));
  return folder;
}

export const SOLVE_SHOP = `import { createSolver } from "leeway-solver";
  const leeway = await createSolver();
  const { objective } = await leeway.solve("2 2\\n0 3 1 2\\n1 4 0 1\\n", { goal: "optimal" });
  leeway.close();`;

const children: ChildProcess[] = [];

/** Starts a server, and gives the address that it prints. */
export function serving(cwd: string, command: string, args: string[]): Promise<string> {
  const child = spawn(command, args, { cwd, detached: true });
  children.push(child);
  return new Promise((resolve, reject) => {
    child.stdout.on("data", (text) => {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(stripVTControlCharacters(String(text))) ?? [];
      if (url) resolve(url);
    });
    child.on("exit", reject);
  });
}

export function endServers() {
  for (const { pid } of children.splice(0)) process.kill(-(pid as number));
}
