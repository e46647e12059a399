/** A directed graph whose vertices the core has placed. */

import { nothing, type SVGTemplateResult, svg } from "lit";
import type { Arrow, Step } from "../../jsbridge/steps.js";
import type { Drawn } from "../views/parts.js";
import { shorten } from "../words.js";
import { panel, picture } from "./canvas.js";
import { BOX_HEIGHT, box, boxWidth } from "./domains.js";

interface Placed {
  x: number;
  y: number;
  name: string;
  note: string;
}

export function arrowGraph({ vertices, arrows = [] }: Step, title = "Graph"): Drawn {
  if (!vertices) return nothing;
  const named = vertices.map((vertex) => ({ ...vertex, name: shorten(vertex.name, 22), note: shorten(vertex.note ?? "", 18) }));
  const widest = Math.max(...named.map(({ name, note }) => boxWidth(name, note)));
  const extent = (axis: "x" | "y"): number => Math.max(...vertices.map((vertex) => vertex[axis]));
  // A chain that is too long for a screen is drawn downwards.
  const downwards = extent("x") * (widest + 44) > 1300 && extent("y") < extent("x");
  const placed = named.map(({ x, y, ...rest }) => ({
    ...rest,
    x: widest / 2 + 12 + (downwards ? y : x) * (widest + 44),
    y: 32 + (downwards ? x * 64 : y * 76),
  }));
  const [width, height] = [Math.max(...placed.map(({ x }) => x)) + widest / 2 + 12, Math.max(...placed.map(({ y }) => y)) + 32];
  const drawn = arrows.map((arrow) => curve(arrow, placed, arrows));
  return panel(
    title,
    picture(
      `The ${title.toLowerCase()}`,
      width,
      height,
      svg`${drawn}${placed.map(({ x, y, name, note, mark }) => box(x, y, name, note, mark))}`,
    ),
  );
}

/** An arrow bends if another runs back, or a box is in its way. */
function curve({ from, to, label, mark }: Arrow, placed: Placed[], all: Arrow[]): SVGTemplateResult {
  const [a, b] = [placed[from] as Placed, placed[to] as Placed];
  const [dx, dy, length] = [b.x - a.x, b.y - a.y, Math.hypot(b.x - a.x, b.y - a.y)];
  const blocks = (c: Placed): boolean =>
    c !== a && c !== b && Math.hypot(c.x - a.x, c.y - a.y) + Math.hypot(c.x - b.x, c.y - b.y) < length + 3;
  const bend = placed.some(blocks) ? 92 : all.some((other) => other.from === to && other.to === from) ? 30 : 0;
  const control = { x: (a.x + b.x) / 2 + (bend * dy) / length, y: (a.y + b.y) / 2 - (bend * dx) / length };
  const rim = (c: Placed): [number, number] => {
    const share = Math.min(
      (boxWidth(c.name, c.note) / 2 + 2) / Math.abs(control.x - c.x),
      (BOX_HEIGHT / 2 + 2) / Math.abs(control.y - c.y),
    );
    return [c.x + share * (control.x - c.x), c.y + share * (control.y - c.y)];
  };
  const [start, end, angle] = [rim(a), rim(b), (Math.atan2(b.y - control.y, b.x - control.x) * 180) / Math.PI];
  const middle = [(start[0] + end[0] + 2 * control.x) / 4, (start[1] + end[1] + 2 * control.y) / 4];
  return svg`<path class="line ${mark ?? ""}" d="M${start}Q${control.x},${control.y} ${end}" />
    ${mark === "undecided" ? nothing : svg`<path class="head ${mark ?? ""}" transform="translate(${end}) rotate(${angle})" d="M1 0l-11-5v10z" />`}
    <text class="halo" x=${middle[0]} y=${middle[1]}>${label}</text>`;
}
