/** The search tree. Only the path to the present node is labelled; the others say theirs when pointed at. Old branches are folded. */

import { nothing, svg } from "lit";
import type { Branch } from "../../jsbridge/steps.js";
import type { Drawn } from "../views/parts.js";
import { shorten, some } from "../words.js";
import { panel, picture, widthOf } from "./canvas.js";

const WIDTH = 420;
const SIGNS = { failure: "M-4-4l8 8m0-8l-8 8", solution: "M-5 0l4 4 7-9", skipped: "M-5 0h10" };

export function searchTree(branches: Branch[] | undefined): Drawn {
  if (!branches) return nothing;
  const children = branches.map((): number[] => []);
  const depths: number[] = [];
  for (const [i, { parent }] of branches.entries()) {
    children[parent]?.push(i);
    depths.push((depths[parent] ?? -1) + 1);
  }
  const columns: number[] = [];
  let leaves = 0;
  const folds: number[] = [];
  const spread = (i: number): number => {
    if (branches[i]?.folded) [folds[i], leaves] = [leaves + 0.5, leaves + 2];
    const below = [...(i in folds ? [folds[i] ?? 0] : []), ...(children[i]?.map(spread) ?? [])];
    columns[i] = below.length > 0 ? ((below[0] ?? 0) + (below.at(-1) ?? 0)) / 2 : leaves++;
    return columns[i];
  };
  spread(0);
  const path: number[] = [];
  for (let i = branches.findIndex(({ current }) => current); i > 0; i = branches[i]?.parent ?? 0) path.push(i);
  const labels = branches.map(({ label }) => shorten(label, 26));
  const deepest = Math.max(...depths.map((depth, i) => depth + Number(i in folds)), 3);
  const [column, row] = [Math.min((WIDTH - 40 - widthOf(labels)) / leaves, 30), Math.min(380 / deepest, 32)];
  const at = (i: number): [number, number] => [14 + (columns[i] ?? 0) * column, 12 + (depths[i] ?? 0) * row];
  const edges = branches.map(
    ({ parent }, i) => svg`<path class="line ${path.includes(i) ? "focus" : ""}" d="M${at(Math.max(parent, 0))}L${at(i)}" />`,
  );
  const nodes = branches.map(
    ({ label, mark, current }, i) => svg`<g transform="translate(${at(i)})"><title>${label}</title>
      ${current ? svg`<circle class="box focus" r="9" />` : nothing}
      ${mark ? svg`<path class="sign ${mark}" d=${SIGNS[mark]} />` : svg`<circle class="knot" r="3.5" />`}</g>`,
  );
  const folded = folds.flatMap((place, i) => {
    const [[x, y], foldX, count] = [at(i), 14 + place * column, branches[i]?.folded ?? 0];
    return svg`<g><title>${some(count, "older node")}</title><path class="line undecided" d="M${x},${y}L${foldX},${y + row - 6}" />
      <path class="fold" d="M${foldX},${y + row - 8}l8 14h-16z" />
      <text class="note halo" x=${foldX} y=${y + row + 14}>${count.toLocaleString("en", { notation: "compact" })}</text></g>`;
  });
  const hidden = branches.reduce((sum, branch) => sum + (branch.folded ?? 0), 0);
  const endOfRow = (i: number): number => Math.max(...depths.map((depth, other) => (depth === depths[i] ? at(other)[0] : 0)));
  const named = path
    .slice(0, row < 14 ? 1 : undefined)
    .map((i) => svg`<text class="left halo" x=${endOfRow(i) + 13} y=${at(i)[1]}>${labels[i]}</text>`);
  return panel(
    hidden > 0 ? `Search tree, with ${some(hidden, "older node")} folded into triangles` : "Search tree",
    picture("The search tree", WIDTH, 36 + deepest * row, svg`${edges}${folded}${nodes}${named}`),
  );
}
