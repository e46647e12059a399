/** Upgrades the leeway blocks in any generator's HTML, also those that come later. The widget is fetched only for a page that has one. */

import { LANGUAGE, readBlock } from "./block.js";

const MARKED = [
  `.language-${LANGUAGE}`,
  `.lang-${LANGUAGE}`,
  `.highlight-${LANGUAGE}`,
  `pre.${LANGUAGE}`,
  `div.${LANGUAGE}`,
  `pre[lang="${LANGUAGE}"]`,
  `[data-language="${LANGUAGE}"]`,
  `[data-lang="${LANGUAGE}"]`,
].join();

/** A block stays, hidden, as the site's own scripts may hold on to it. */
const upgraded = new Map<HTMLElement, HTMLElement>();

/** Highlighters end lines with a newline, a break or a block. */
function textOf(code: HTMLElement): string {
  const copy = code.cloneNode(true) as HTMLElement;
  for (const extra of copy.querySelectorAll("button, .linenos, .lnt, .ln, .line-numbers-rows")) extra.remove();
  for (const lineEnd of copy.querySelectorAll("br")) lineEnd.replaceWith("\n");
  if (!copy.textContent?.includes("\n")) for (const line of copy.querySelectorAll(":scope > div")) line.append("\n");
  return copy.textContent ?? "";
}

function replacement(code: HTMLElement): HTMLElement {
  try {
    const [widget, { attributes, problem }] = [document.createElement("leeway-solver"), readBlock("", textOf(code))];
    for (const [name, value] of Object.entries(problem ? { problem, ...attributes } : attributes))
      widget.setAttribute(name, value);
    return widget;
  } catch (error) {
    return Object.assign(document.createElement("p"), { role: "alert", textContent: (error as Error).message });
  }
}

async function upgrade(): Promise<void> {
  for (const [block, added] of upgraded) {
    if (!block.isConnected && upgraded.delete(block)) added.remove();
  }
  if (!document.querySelector(MARKED)) return;
  await import("../widget/widget.js");
  for (const marked of document.querySelectorAll<HTMLElement>(MARKED)) {
    const block = marked.closest("pre") ?? marked;
    const code = [...block.querySelectorAll("code")].at(-1) ?? block.querySelector("pre") ?? block;
    if (marked.parentElement?.closest(`${MARKED}, leeway-solver`) || upgraded.has(block) || !code.closest("pre")) continue;
    const added = replacement(code);
    upgraded.set(block, added);
    added.style.margin = "1em 0";
    block.after(added);
    if (added.role !== "alert") block.style.setProperty("display", "none", "important");
  }
}

new MutationObserver(upgrade).observe(document.documentElement, { childList: true, subtree: true });
upgrade();
