/** The address of the workbench beside this script. There is none if a bundler has moved the script, and so renamed the module. */
export function workbenchHome(): string | undefined {
  const beside = import.meta.url.replace(/[^/]*$/, "");
  return new URL("./leeway.wasm", import.meta.url).href === `${beside}leeway.wasm` ? `${beside}index.html` : undefined;
}
