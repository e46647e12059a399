/** The few parts of Node that Leeway uses. They are asked for at run time, so no bundler sees an import. */

export interface NodePort {
  postMessage(message: unknown, transfer?: Transferable[]): void;
  on(event: "message" | "error" | "exit", listener: (value: never) => void): void;
}

interface NodeWorker extends NodePort {
  terminate(): unknown;
  ref(): void;
  unref(): void;
}

interface Builtins {
  "node:worker_threads": {
    Worker: new (source: string, options: { eval: true; execArgv: string[] }) => NodeWorker;
    parentPort: NodePort;
  };
  "node:fs/promises": {
    readFile(url: URL): Promise<Uint8Array<ArrayBuffer>>;
    readFile(path: string, encoding: "utf8"): Promise<string>;
    writeFile(path: string, text: string): Promise<void>;
    mkdtemp(prefix: string): Promise<string>;
    mkdir(path: string, options: object): Promise<unknown>;
    rm(path: string, options: object): Promise<void>;
  };
  "node:child_process": {
    execFile(
      program: string,
      args: string[],
      options: object,
      done: (error: { code?: string | number } | null, printed: string, complaint: string) => void,
    ): { stdin: { end(text: string): void; on(event: "error", listener: () => void): void } };
  };
  "node:os": { tmpdir(): string; platform(): string };
  "node:timers": { setImmediate(callback: () => void): unknown };
}

interface NodeGlobals {
  process?: { getBuiltinModule?(name: string): unknown; env?: Record<string, string | undefined> };
}

export function nodeProcess(): NodeGlobals["process"] {
  return (globalThis as NodeGlobals).process;
}

/** One of Node's own modules, or undefined in a browser. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return nodeProcess()?.getBuiltinModule?.(name) as Builtins[Name] | undefined;
}
