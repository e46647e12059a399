/** The plugin for markdown-it, and so for VitePress and Eleventy. */

import { LANGUAGE, readBlockAt } from "./block.js";

interface Token {
  type: string;
  info: string;
  content: string;
  map: [number, number] | null;
}

interface MarkdownIt {
  core: { ruler: { push(name: string, rule: (state: { tokens: Token[] }) => void): void } };
  utils: { escapeHtml(text: string): string };
}

/** The block becomes HTML before any highlighter sees it. With v-pre, Vue leaves all of it as it is. */
export default function leeway(markdown: MarkdownIt): void {
  const { escapeHtml } = markdown.utils;
  markdown.core.ruler.push(LANGUAGE, ({ tokens }) => {
    for (const token of tokens) {
      const [, language, rest = ""] = /^\s*([\w-]+)(.*)/.exec(token.type === "fence" ? token.info : "") ?? [];
      if (language !== LANGUAGE) continue;
      const { attributes, problem } = readBlockAt(token.map ? token.map[0] + 1 : undefined, rest, token.content);
      const written = Object.entries(attributes).map(([name, value]) => ` ${name}="${escapeHtml(value)}"`);
      token.type = "html_block";
      token.content = `<div v-pre style="margin: 1em 0"><leeway-solver${written.join("")}><pre><code>${escapeHtml(problem)}</code></pre></leeway-solver></div>\n`;
    }
  });
}
