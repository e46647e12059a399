/** Go's own loader for WebAssembly, which the build takes from the Go installation. */
declare module "go-runtime" {}

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** The bundled text of worker.ts, which the build fills in. */
declare const WORKER_SOURCE: string;
