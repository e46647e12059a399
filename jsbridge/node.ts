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
  "node:fs/promises": { readFile(url: URL): Promise<Uint8Array<ArrayBuffer>> };
  "node:timers": { setImmediate(callback: () => void): unknown };
}

interface NodeGlobals {
  process?: { getBuiltinModule?(name: string): unknown };
}

/** One of Node's own modules, or undefined in a browser. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return (globalThis as NodeGlobals).process?.getBuiltinModule?.(name) as Builtins[Name] | undefined;
}
