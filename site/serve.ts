/** The command leeway-solver: serves the workbench from the installed package on loopback, or copies it into a site. */

import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USUAL_PORT = 8080;
const USAGE = `Usage: leeway-solver [--port N]       serves Leeway's workbench to this computer alone
       leeway-solver --copy FOLDER    copies the workbench and the widget into a site`;
const TYPES: Record<string, string> = {
  html: "text/html; charset=utf-8",
  js: "text/javascript",
  css: "text/css",
  svg: "image/svg+xml",
  wasm: "application/wasm",
  data: "application/octet-stream",
  txt: "text/plain; charset=utf-8",
};

function fail(message: string): never {
  console.error(`leeway-solver: ${message}`);
  process.exit(2);
}

/** Types and the scripts for Node are of no use to a browser. */
function copyTo(folder: string): string {
  const home = fileURLToPath(new URL(".", import.meta.url));
  const names = readdirSync(home).filter(
    (name) => !/^(types|serve\.js|remark\.js|markdown-it\.js|widget\.node\.js)$|\.d\.ts$/.test(name),
  );
  mkdirSync(folder, { recursive: true });
  for (const name of names) copyFileSync(join(home, name), join(folder, name));
  return `Copied ${names.length} files to ${folder}.`;
}

function askedPort(): number | undefined {
  try {
    const {
      port = process.env.PORT,
      copy,
      help,
    } = parseArgs({
      options: { port: { type: "string" }, copy: { type: "string" }, help: { type: "boolean", short: "h" } },
    }).values;
    if (help || copy) {
      console.log(copy ? copyTo(copy) : USAGE);
      process.exit(0);
    }
    if (port && !(/^\d+$/.test(port) && Number(port) < 65536)) throw new Error(`the port must be from 0 to 65535, not ${port}`);
    return port ? Number(port) : undefined;
  } catch (error) {
    return fail(`${(error as Error).message}\n${USAGE}`);
  }
}

const server = createServer(async (request, response) => {
  // Only plain names are served, and all lie beside this script.
  const [, name = "", type = ""] =
    /^\/([\w-]+\.(\w+))$/.exec((request.url ?? "").replace(/\?.*/, "").replace(/^\/$/, "/index.html")) ?? [];
  const content = Object.hasOwn(TYPES, type) ? await readFile(new URL(name, import.meta.url)).catch(() => undefined) : undefined;
  if (!content) response.writeHead(404).end("Not found");
  else
    response
      .writeHead(200, { "content-type": TYPES[type] as string, "cache-control": "no-cache", "access-control-allow-origin": "*" })
      .end(content);
});

const port = askedPort();
server.on("listening", () => console.log(`Leeway is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
server.on("error", (error: NodeJS.ErrnoException) =>
  port === undefined && error.code === "EADDRINUSE" ? server.listen(0, "127.0.0.1") : fail(error.message),
);
server.listen(port ?? USUAL_PORT, "127.0.0.1");
