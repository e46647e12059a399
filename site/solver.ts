/** The one solver that everything on a page shares. It is loaded when it is first needed. */

import { bundledModule, type Client, connect, suitableWorkers } from "../jsbridge/client.js";
import { LeewayError } from "../jsbridge/error.js";
import type { CompilerFiles } from "../jsbridge/minizinc/browser.js";
import { NoCompiler } from "../jsbridge/minizinc/run.js";

/** At least two searches run side by side, and a third worker stays free to read and to measure. */
const WORKERS = 3;

let shared: Promise<Client> | undefined;

/** The single file has the module inside it, and leaves it here. */
function module(): Promise<WebAssembly.Module> {
  return globalThis.leewayModule ?? bundledModule();
}

const unpacked = new Map<string, Promise<ArrayBuffer>>();

/** A single file has MiniZinc's compiler inside it, or none. */
function compilerFiles(): CompilerFiles | undefined {
  const { leewayModule, leewayCompiler } = globalThis;
  if (!leewayModule) return undefined;
  return async (name) => {
    if (!leewayCompiler) throw new NoCompiler("is not in this file; use leeway-minizinc.html, or the site");
    if (!unpacked.has(name)) unpacked.set(name, leewayCompiler(name));
    return unpacked.get(name) as Promise<ArrayBuffer>;
  };
}

export function solver(): Promise<Client> {
  shared ??= connect({ workers: Math.max(WORKERS, suitableWorkers() + 1) }, module, suitableWorkers(), compilerFiles()).catch(
    (error: unknown) => {
      shared = undefined;
      throw error;
    },
  );
  return shared;
}

/** A solver of its own, for work that must never wait behind a search. */
export function separateSolver(): Promise<Client> {
  return connect({ workers: 1 }, module, undefined, compilerFiles());
}

/** An error in words, with its place. */
export function explain(error: unknown): string {
  if (!(error instanceof LeewayError)) return error instanceof Error ? error.message : String(error);
  const place = [error.line && `line ${error.line}`, error.column && `column ${error.column}`].filter(Boolean).join(", ");
  return place ? `${place}: ${error.message}` : error.message;
}
