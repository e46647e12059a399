/** The plugin for remark, and so for Docusaurus, Astro and MDX. */

import { LANGUAGE, readBlockAt } from "./block.js";

interface Node {
  type: string;
  lang?: string | null;
  meta?: string | null;
  value?: string;
  children?: Node[];
  data?: object;
  position?: { start: { line: number } };
}

export default function leeway(): (tree: Node) => void {
  return function visit(parent: Node): void {
    for (const [at, node] of parent.children?.entries() ?? []) {
      if (node.type === "code" && node.lang === LANGUAGE) parent.children?.splice(at, 1, widget(node));
      else visit(node);
    }
  };
}

/** The code inside is for readers without scripts. A site may redraw it, so the widget gets the text as an attribute. */
function widget({ meta, value, position }: Node): Node {
  const { attributes, problem } = readBlockAt(position?.start.line, meta ?? "", value ?? "");
  const element = (hName: string, hProperties: object, child: Node): Node => ({
    type: hName,
    data: { hName, hProperties },
    children: [child],
  });
  const inside = element("leeway-solver", problem ? { problem, ...attributes } : attributes, {
    type: "code",
    lang: "text",
    value: problem,
  });
  return element("div", { style: "margin: 1em 0" }, inside);
}
