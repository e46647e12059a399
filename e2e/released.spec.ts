/** The two promises: programs that were written against a release keep working, and what it has stored opens whole. */

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { checkout, goProject, installedProject, project, run } from "./consumer.js";

test.describe.configure({ timeout: 300_000 });

const frozen = (name: string) => join(import.meta.dirname, "released", name);

test("a TypeScript program of the first release type-checks, and prints the same", () => {
  const app = installedProject();
  cpSync(frozen("program.ts"), join(app, "program.ts"));
  run(app, join(checkout, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", "--target", "es2023", "program.ts"]);
  expect(run(app, "node", ["program.js"])).toBe(readFileSync(frozen("program.ts.txt"), "utf8"));
});

test("a Go program of the first release compiles, and prints the same", () => {
  const folder = goProject(readFileSync(frozen("program.go"), "utf8"));
  cpSync(frozen("files"), join(folder, "files"), { recursive: true });
  expect(run(folder, "go", ["run", "-mod=mod", "main.go"])).toBe(readFileSync(frozen("program.go.txt"), "utf8"));
});

test("the commands of the first release print the same, from the files that it has stored", () => {
  const leeway = join(project({}), "leeway");
  run(checkout, "go", ["build", "-o", leeway, "./cmd/leeway"]);
  const [, ...commands] = readFileSync(frozen("commands.txt"), "utf8").split(/^\$ /m);
  for (const [command, ...expected] of commands.map((text) => text.trim().split("\n"))) {
    const output = run(frozen("files"), "sh", ["-c", `"$0" ${command}`, leeway]).replace(/ +/g, " ");
    for (const part of expected) expect(output, command).toContain(part);
  }
  expect(commands.length).toBeGreaterThan(20);
});
