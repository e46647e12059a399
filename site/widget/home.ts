/**
 * The address of the workbench. It is the site beside this script, unless a bundler has moved the script.
 * A bundler takes the single file along, as it does any file that is named in this way.
 */
export function workbenchHome(): string {
  const [beside, taken] = [import.meta.url.replace(/[^/]*$/, ""), new URL("./leeway.html", import.meta.url).href];
  return taken === `${beside}leeway.html` ? `${beside}index.html` : taken;
}
