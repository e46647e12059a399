/** What the client and a worker say to each other. */

export type ToWorker =
  | { type: "start"; module: WebAssembly.Module }
  | { type: "call"; request: string; problem: Uint8Array; member: number | undefined }
  | { type: "finding"; json: string }
  | { type: "abort" };

export type FromWorker =
  | { type: "ready" }
  | { type: "alive" }
  | { type: "progress"; json: string }
  | { type: "finding"; json: string }
  | { type: "answer"; json: string }
  | { type: "dead"; reason: string };

export interface Answer {
  value?: unknown;
  error?: { message: string; line?: number; column?: number; needsCompiler?: boolean };
  defect?: boolean;
}
