/** Workers and the compiled module, in a browser or in Node. */

import { LeewayError } from "./error.js";
import type { FromWorker, ToWorker } from "./messages.js";
import { builtin } from "./node.js";

export interface Thread {
  send(message: ToWorker, transfer?: Transferable[]): void;
  /** Says whether the thread has work. Node does not wait for one that has none. */
  setBusy(busy: boolean): void;
  end(): void;
}

/** Starts a worker. It is made from text, so it needs no file of its own and works from any origin. */
export function startThread(receive: (message: FromWorker) => void): Thread {
  const die = (reason: unknown): void => receive({ type: "dead", reason: String(reason) });
  const threads = builtin("node:worker_threads");
  if (threads) {
    const worker = new threads.Worker(WORKER_SOURCE, { eval: true, execArgv: [] });
    worker.on("message", receive);
    worker.on("error", die);
    worker.on("exit", () => die("it exited"));
    return {
      send: (message, transfer) => worker.postMessage(message, transfer),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
      end: () => worker.terminate(),
    };
  }
  const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  const worker = new Worker(url);
  worker.onmessage = (event: MessageEvent<FromWorker>) => receive(event.data);
  worker.onerror = (event) => {
    event.preventDefault();
    die(event.message ?? "it could not start; a Content-Security-Policy must allow worker-src blob:");
  };
  return {
    send: (message, transfer = []) => worker.postMessage(message, transfer),
    setBusy: () => {},
    end() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

/** Fetches and compiles the solver. */
export async function loadModule(url: URL): Promise<WebAssembly.Module> {
  try {
    const files = url.protocol === "file:" ? builtin("node:fs/promises") : undefined;
    if (files) return await WebAssembly.compile(await files.readFile(url));
    const response = await fetch(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    // Compiling while the bytes arrive is quicker, but only allowed with the right type.
    return response.headers.get("content-type") === "application/wasm"
      ? await WebAssembly.compileStreaming(response)
      : await WebAssembly.compile(await response.arrayBuffer());
  } catch (cause) {
    // Vite moves the script to such a folder, and its older versions leave the module behind.
    const advice = /\/deps\/[^/]*$/.test(url.pathname) ? '; add "leeway-solver" to Vite\'s optimizeDeps.exclude' : "";
    throw new LeewayError(`cannot load the solver from ${url}: ${cause instanceof Error ? cause.message : cause}${advice}`);
  }
}
