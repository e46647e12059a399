/** The only script that the single file has in the clear. It unpacks the solver and the site from the text beside it. */

import startBrotli, { decompress } from "brotli-dec-wasm/web";

/** The build fills this in. Seven of these letters hold six bytes, which is an eighth shorter than base 64. */
declare const ALPHABET: string;

function bytesOf(id: string): Uint8Array<ArrayBuffer> {
  const holder = document.getElementById(id) as HTMLElement;
  const [text, digits] = [holder.textContent ?? "", new Uint8Array(128)];
  for (const [digit, letter] of [...ALPHABET].entries()) digits[letter.charCodeAt(0)] = digit;
  const view = new DataView(new ArrayBuffer(Math.ceil(text.length / 7) * 6));
  for (let from = 0, to = 0; from < text.length; from += 7, to += 6) {
    let value = 0;
    for (let at = from; at < from + 7; at++) value = value * ALPHABET.length + (digits[text.charCodeAt(at)] ?? 0);
    view.setUint16(to, value / 2 ** 32);
    view.setUint32(to + 2, value % 2 ** 32);
  }
  holder.remove();
  return new Uint8Array(view.buffer, 0, Number(holder.dataset.bytes));
}

function unzipped(id: string): Promise<ArrayBuffer> {
  return new Response(new Blob([bytesOf(id)]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function start(): Promise<void> {
  await startBrotli({ module_or_path: await unzipped("decoder") });
  if (document.getElementById("minizinc.wasm")) globalThis.leewayCompiler = unzipped;
  const script = Object.assign(document.createElement("script"), {
    type: "module",
    text: new TextDecoder().decode(decompress(bytesOf("site"))),
  });
  globalThis.leewayModule = WebAssembly.compile(decompress(bytesOf("solver")) as Uint8Array<ArrayBuffer>);
  document.head.append(script);
}

start().catch((error: unknown) => {
  document.body.textContent = `Leeway cannot start. This file may be damaged, or the browser too old: ${error}`;
});
