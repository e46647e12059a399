/** In a browser, the compiler is the WebAssembly build of the npm package minizinc. Each run has a worker of its own, so ending that frees all. */

import { FLAT_FILE, NoCompiler, OUTPUT_FILE, type Outcome, outOfMemory, type Run, type Runner } from "./run.js";

/** The three files of the package. */
export type CompilerFile = "minizinc-worker.js" | "minizinc.wasm" | "minizinc.data";

export type CompilerFiles = (name: CompilerFile) => Promise<ArrayBuffer>;

interface Parts {
  module: WebAssembly.Module;
  library: ArrayBuffer;
  script: ArrayBuffer;
}

interface Message {
  type: string;
  code?: number;
  value?: string;
  stdout?: string;
  stderr?: string;
  message?: string;
  outputFiles?: Outcome["written"];
}

/**
 * This runs in the worker, before the package's script. That would fetch and compile its files anew, and has no standard input
 * and no limit on memory. It is text, so that no bundler changes it.
 */
const PRELUDE = `addEventListener("message", ({ data: { module, library, input, megabytes } }) => {
  let lines = input;
  self.fetch = async () => new Response(library);
  WebAssembly.instantiateStreaming = async (_, imports) => {
    const instance = await WebAssembly.instantiate(module, imports);
    self.window = { prompt: () => [lines || null, (lines = "")][0] };
    return { instance, module };
  };
  const { grow } = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (this.buffer.byteLength / 2 ** 20 + pages / 16 > megabytes) {
      postMessage({ type: "full" });
      throw new RangeError("full");
    }
    return grow.call(this, pages);
  };
}, { once: true });
`;

export function filesAt(folder: URL): CompilerFiles {
  return async (name) => {
    const response = await fetch(new URL(name, folder)).catch(() => undefined);
    // A development server may answer any address with its page.
    if (response?.ok && !response.headers.get("content-type")?.includes("html")) return response.arrayBuffer();
    throw new NoCompiler(`could not be fetched from ${folder}; be online once, or say where it is with the option minizinc`);
  };
}

export function browserRunner(files: CompilerFiles): Runner {
  let loading: Promise<Parts> | undefined;
  const load = async (): Promise<Parts> => {
    const compiled = files("minizinc.wasm").then((bytes) => WebAssembly.compile(bytes));
    const [module, library, script] = await Promise.all([compiled, files("minizinc.data"), files("minizinc-worker.js")]);
    return { module, library, script };
  };
  return (run, signal) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason), { once: true });
      loading ??= load().catch((error: unknown) => {
        loading = undefined;
        throw error;
      });
      loading.then((parts) => inWorker(parts, run, signal)).then(resolve, reject);
    });
}

function inWorker(
  { module, library, script }: Parts,
  { files, args, input, megabytes }: Run,
  signal: AbortSignal,
): Promise<Outcome> {
  signal.throwIfAborted();
  const url = URL.createObjectURL(new Blob([PRELUDE, script], { type: "text/javascript" }));
  const [worker, printed, complaints] = [new Worker(url), [] as string[], [] as string[]];
  let isFull = false;
  return new Promise<Outcome>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
    worker.onerror = (event) => {
      event.preventDefault();
      resolve({ failed: true, printed: "", complaint: event.message ?? "its worker could not start", written: {} });
    };
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if (data.type === "ready")
        worker.postMessage({
          jsonStream: true,
          files,
          args: args.filter((arg) => arg !== "--json-stream"),
          outputFiles: [FLAT_FILE, OUTPUT_FILE],
        });
      else if (data.type === "full") isFull = true;
      else if (data.type === "stderr") complaints.push(data.value ?? "");
      else if (data.type !== "exit") printed.push(data.type === "stdout" ? (data.value ?? "") : `${JSON.stringify(data)}\n`);
      else if (isFull && data.code !== 0) reject(outOfMemory(megabytes));
      else {
        const { code, stdout = "", stderr = "", message = "", outputFiles: written = {} } = data;
        resolve({
          failed: code !== 0,
          printed: printed.join("") + stdout,
          complaint: complaints.join("") + stderr + message,
          written,
        });
      }
    };
    worker.postMessage({ module, library, input, megabytes, wasmURL: "minizinc.wasm", dataURL: "minizinc.data" });
  }).finally(() => {
    worker.terminate();
    URL.revokeObjectURL(url);
  });
}
