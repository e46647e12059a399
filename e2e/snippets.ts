import { readFileSync } from "node:fs";

/** The fenced blocks of a page that are in one language. */
export function snippets(path: string, language: string): string[] {
  return [...readFileSync(path, "utf8").matchAll(/^(`{3,})(\w*)\n(.*?)^\1$/gms)]
    .filter((block) => block[2] === language)
    .map((block) => block[3]);
}
