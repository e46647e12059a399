/** A fenced block of the language leeway: its options, and its problem. */

import { attributeOf } from "../study/settings.js";
import { ATTRIBUTES } from "../widget/attributes.js";

export const LANGUAGE = "leeway";

export interface Block {
  attributes: Record<string, string>;
  problem: string;
}

/** Options follow the language, as in k=2 run, or stand between two lines of dashes at the top, as in Mermaid. */
export function readBlock(afterLanguage: string, content: string): Block {
  const [head = "", lines = ""] = /^\s*---[ \t]*\r?\n([\s\S]*?)^---[ \t]*(?:\r?\n|$)/m.exec(content) ?? [];
  const hasHead = head !== "" && content.startsWith(head);
  const inline = [...afterLanguage.replace(/^\s*\{(.*)\}\s*$/, "$1").matchAll(/([^\s=]+)(?:=("[^"]*"|'[^']*'|\S*))?/g)];
  const listed = (hasHead ? lines.split("\n") : [])
    .filter((line) => !/^\s*(#|$)/.test(line))
    .map((line) => /^\s*([^:]*?)\s*(?::\s*(.*?))?\s*$/.exec(line) ?? []);
  const attribute = ([, name = "", value = ""]: string[]): [string, string] => {
    const known = attributeOf(name);
    if (![...ATTRIBUTES, "title"].includes(known)) throw new Error(`a leeway block has no option ${JSON.stringify(name)}`);
    return [known, value.replace(/^"(.*)"$|^'(.*)'$/, "$1$2")];
  };
  return {
    attributes: Object.fromEntries([...inline, ...listed].map(attribute)),
    problem: content.slice(hasHead ? head.length : 0).trimEnd(),
  };
}

/** For a plugin, which knows where the block stands. */
export function readBlockAt(line: number | undefined, afterLanguage: string, content: string): Block {
  try {
    return readBlock(afterLanguage, content);
  } catch (error) {
    throw new Error(`${line === undefined ? "" : `line ${line}: `}${(error as Error).message}`);
  }
}
