/** The picture of some rows of a plan's chart, for the screen, for paper and for a file. */

import { css, nothing, type SVGTemplateResult, svg } from "lit";
import type { Axis } from "../views/gantt/axis.js";
import { box } from "../views/parts.js";
import { shorten } from "../words.js";
import type { Chart, Line } from "./lines.js";

export const [ROW, HEAD] = [28, 30];
const [LETTER, BAR, INDENT] = [7, 14, 12];

export const planMarks = css`
  svg.plan { font-size: 12px; }
  .plan text { fill: var(--quiet); dominant-baseline: central; }
  .plan tspan { dominant-baseline: central; }
  .plan .label { fill: var(--ink); stroke: var(--card); stroke-width: 5px; stroke-linejoin: round; paint-order: stroke; }
  .plan .label tspan { fill: var(--quiet); font-weight: 400; }
  .plan .strong { font-weight: 650; }
  .plan .head { fill: var(--card); }
  .plan .rule { fill: none; stroke: var(--line); }
  .plan .closed { fill: var(--paper); }
  .plan .chosen { fill: var(--accent); opacity: 0.1; }
  .plan .bar { fill: light-dark(#7fa8e8, #5580c6); }
  .plan .critical { fill: light-dark(#e8895f, #d9794f); }
  .plan .done, .plan .summary, .plan .milestone, .plan .pin { fill: var(--ink); }
  .plan .milestone.critical { fill: light-dark(#c4501f, #f09a73); }
  .plan .buffer { fill: var(--slack); }
  .plan .before { fill: none; stroke: var(--quiet); stroke-dasharray: 3 2; }
  .plan .link { fill: none; stroke: var(--quiet); opacity: 0.75; }
  .plan .far { opacity: 0.22; }
  .plan .due { fill: var(--card); stroke: var(--alarm); stroke-width: 1.5px; }
  .plan .deadline, .plan .over { fill: var(--alarm); }
  .plan .away { fill: light-dark(#f0c660, #a8842c); }
  .plan .today { fill: none; stroke: var(--accent); stroke-width: 1.5px; }
  .plan .promise { fill: none; stroke: var(--slack); stroke-width: 1.5px; stroke-dasharray: 5 3; }
`;

/** The rows that are drawn, and where. */
export interface Window {
  axis: Axis;
  width: number;
  height: number;
  /** How many pixels of rows lie above it. */
  top: number;
  /** The width of a column of names. Without one, they stand beside their bars. */
  gutter: number;
  chosen?: string;
}

const diamond = (x: number, y: number): string => `M${x} ${y - 7}l7 7-7 7-7-7z`;
const wedge = (x: number, y: number): string => `M${x - 5} ${y - 12}h10l-5 8z`;

export function edgesOf({ x }: Axis, { span = [0, 0], opens }: Line): [number, number] {
  const [start, end] = span;
  return start === end ? [x(start, !opens), x(start, !opens)] : [x(start), Math.max(x(end, true), x(start) + 2)];
}

export function drawPlan(chart: Chart, window: Window): SVGTemplateResult {
  const { axis, width, height, top, gutter, chosen } = window;
  const first = Math.max(Math.floor(top / ROW), 0);
  const lines = chart.lines.slice(first, Math.ceil((top + height - HEAD) / ROW));
  const middle = (at: number): number => HEAD + (at + 0.5) * ROW - top;
  const upright = (time: number | undefined, isEnd: boolean): string =>
    time === undefined ? "" : `M${axis.x(time, isEnd)} ${HEAD}V${height}`;
  const links = linkPaths(chart, axis, first, first + lines.length, middle);
  const wedges = (limit: "due" | "deadline"): string =>
    lines
      .map((line, at) =>
        line[limit] === undefined || axis.x(line[limit], true) < gutter
          ? ""
          : wedge(axis.x(line[limit], true), middle(first + at)),
      )
      .join("");
  const chosenAt = lines.findIndex(({ name }) => name === chosen);
  return svg`
    <path class="closed" d=${axis.closedDays.map(([from, to]) => box(from, HEAD, to - from, height - HEAD)).join("")} />
    <path class="rule" d=${axis.ticks.map(([x]) => `M${Math.round(x) + 0.5} ${HEAD}V${height}`).join("")} />
    <path class="chosen" d=${chosenAt < 0 ? "" : box(0, middle(first + chosenAt) - ROW / 2, width, ROW)} />
    <path class="link far" d=${links.far} /><path class="link" d=${links.near} />
    <path class="today" d=${upright(chart.today, false)} /><path class="promise" d=${upright(chart.promise, true)} />
    ${lines.map((line, at) => (line.kind === "person" ? drawLoad(line, axis, middle(first + at)) : drawTask(line, axis, middle(first + at))))}
    <path class="head" d=${box(0, 0, gutter, height)} />
    ${lines.map((line, at) => drawLabel(line, window, middle(first + at)))}
    <path class="due" d=${wedges("due")} /><path class="deadline" d=${wedges("deadline")} />
    <path class="head" d=${box(0, 0, width, HEAD)} /><path class="rule" d="M0 ${HEAD - 0.5}H${width}" />
    ${axis.ticks.filter(([x, label]) => x + LETTER * label.length < width).map(([x, label]) => svg`<text x=${x + 3} y=${HEAD / 2}>${label}</text>`)}`;
}

function drawTask(line: Line, axis: Axis, y: number): SVGTemplateResult | typeof nothing {
  const { span, kind, buffer = 0, done = 0, before, isPinned, isCritical } = line;
  if (!span) return nothing;
  const [from, to] = edgesOf(axis, line);
  const mark = (name: string, path: string | false): SVGTemplateResult | typeof nothing =>
    path ? svg`<path class=${name} d=${path} />` : nothing;
  const critical = isCritical ? " critical" : "";
  let shape = mark(`bar${critical}`, box(from, y - BAR / 2, to - from, BAR));
  if (kind === "summary") shape = mark("summary", `M${from} ${y - 4}H${to}v10l-5-5H${from + 5}l-5 5z`);
  else if (span[0] === span[1]) shape = mark(`milestone${critical}`, diamond(from, y));
  return svg`
    ${mark("buffer", buffer > 0 && span[1] > span[0] && box(to, y - 2.5, axis.x(span[1] + buffer, true) - to, 5))}
    ${shape}
    ${mark("done", done > 0 && box(from, y - 2, done * (to - from), 4))}
    ${mark("before", before !== undefined && box(axis.x(before[0]), y - BAR / 2 - 2, Math.max(axis.x(before[1], true) - axis.x(before[0]), 3), BAR + 4))}
    ${mark("pin", isPinned === true && `M${from - 1} ${y + 8}v-15a3.5 3.5 0 1 1 2 0v15z`)}`;
}

/** A full load fills most of the row, and an overload all of it. */
function drawLoad({ load = [], away = [] }: Line, { x, times: [first, last], pixels }: Axis, y: number): SVGTemplateResult {
  const [floor, full] = [y + ROW / 2 - 2, 18];
  const column = (from: number, to: number, height: number): string =>
    to < first || from > last
      ? ""
      : box(x(Math.max(from, first)), floor - height, x(Math.min(to, last), true) - x(Math.max(from, first)), height);
  const columns = (over: boolean): string =>
    load.map(([from, to, share]) => (share > 1 + 1e-6 === over ? column(from, to, over ? full + 5 : full * share) : "")).join("");
  return svg`<path class="rule" d="M0 ${y - ROW / 2 + 0.5}H${pixels[1] + 20}" />
    <path class="summary" opacity="0.55" d=${columns(false)} /><path class="over" d=${columns(true)} />
    <path class="away" d=${away.map(([from, to]) => column(from, to, full)).join("")} />`;
}

/** A name stands after its bar, or before it, or else wherever it is whole. */
function drawLabel(line: Line, { axis, width, gutter }: Window, y: number): SVGTemplateResult | typeof nothing {
  const style = line.kind === "task" ? "label" : "label strong";
  const text = (x: number, anchor: string, letters: number, aside = line.aside): SVGTemplateResult =>
    svg`<text class=${style} x=${x} y=${y} text-anchor=${anchor}>${shorten(line.name, letters)}<tspan dx="6">${line.name.length + aside.length < letters ? aside : ""}</tspan></text>`;
  if (gutter > 0) return text(4 + INDENT * line.depth, "start", Math.floor((gutter - 10 - INDENT * line.depth) / LETTER));
  if (!line.span) return line.kind === "person" ? text(4, "start", Math.floor(width / LETTER)) : nothing;
  const [from, to] = edgesOf(axis, line);
  const buffer = line.buffer && to > from ? axis.x(line.span[1] + line.buffer, true) : to;
  const after = Math.max(buffer, line.before ? axis.x(line.before[1], true) : 0, 0) + (to > from ? 8 : 12);
  const before = Math.min(from, line.before ? axis.x(line.before[0]) : width, width) - 16;
  const [right, left] = [Math.floor((width - after) / LETTER), Math.floor(before / LETTER)];
  if (right > line.name.length || (right >= left && right > 14)) return text(after, "start", right);
  return left > Math.min(line.name.length, 14)
    ? text(before, "end", left)
    : text(Math.min(Math.max(from, 0), width / 3) + 4, "start", Math.floor(width / 1.6 / LETTER), "");
}

/** Only links with an end in sight are drawn. Those whose other end is far are kept apart, to be faint. */
function linkPaths(
  { lines }: Chart,
  axis: Axis,
  first: number,
  end: number,
  middle: (at: number) => number,
): Record<"near" | "far", string> {
  const paths = { near: "", far: "" };
  const inSight = (at: number): boolean => at >= first && at < end;
  for (const [at, later] of lines.entries()) {
    for (const { from, type } of later.links ?? []) {
      const earlier = lines[from];
      if (!(inSight(at) || inSight(from)) || !earlier?.span || !later.span) continue;
      const [leaves, arrives] = [type[0] === "F" ? 1 : 0, type[1] === "F" ? 1 : 0] as const;
      const [x1, y1, x2, y2] = [edgesOf(axis, earlier)[leaves], middle(from), edgesOf(axis, later)[arrives], middle(at)];
      const [down, out, inward] = [Math.sign(y2 - y1), leaves ? 1 : -1, arrives ? -1 : 1];
      const kind = inSight(at) && inSight(from) ? "near" : "far";
      const tip = x2 - (later.span[0] === later.span[1] ? 7 * inward : 0);
      // It leaves its row at once, as the name stands there. With room, it meets the other bar at its side, and else at its edge.
      if (inward * (tip - x1) > 10) {
        paths[kind] += `M${x1} ${y1}h${3 * out}V${y2}H${tip}m${-4 * inward} -3l${4 * inward} 3l${-4 * inward} 3`;
      } else {
        const x = tip === x2 ? x2 + 3 * inward : x2;
        paths[kind] +=
          `M${x1} ${y1}h${3 * out}v${(down * ROW) / 2}H${x}V${y2 - (down * BAR) / 2 - down}m-3 ${-4 * down}l3 ${4 * down}l3 ${-4 * down}`;
      }
    }
  }
  return paths;
}

/** The marks that a chart has, each with its meaning. */
export function legendOf({ lines, today, promise, compared, timing }: Chart): [SVGTemplateResult, string][] {
  const has = (test: (line: Line) => unknown): boolean => lines.some(test);
  const entries: [boolean, string, string, string][] = [
    [true, "bar", box(0, 1, 18, 10), "task"],
    [has(({ isCritical }) => isCritical), "critical", box(0, 1, 18, 10), "critical: likely to decide the end"],
    [has(({ buffer }) => buffer), "buffer", box(0, 4, 18, 5), "buffer"],
    [has(({ span }) => span && span[0] === span[1]), "milestone", "M9 0l6 6-6 6-6-6z", "milestone"],
    [has(({ done }) => done), "done", box(0, 4, 18, 4), "done"],
    [has(({ before }) => before), "before", box(0.5, 0.5, 17, 11), compared],
    [has(({ isPinned }) => isPinned), "pin", "M8 12v-6a3 3 0 1 1 2 0v6z", "pinned"],
    [has(({ due }) => due !== undefined), "due", wedge(9, 14), "due"],
    [has(({ deadline }) => deadline !== undefined), "deadline", wedge(9, 14), "deadline"],
    [has(({ load }) => load?.some(([, , share]) => share > 1 + 1e-6)), "over", box(0, 0, 18, 12), "overloaded"],
    [has(({ away }) => away?.length), "away", box(0, 0, 18, 12), "away"],
    [timing.clock !== undefined, "closed rule", box(0.5, 0.5, 17, 11), "closed days"],
    [today !== undefined, "today", "M9 0V12", "today"],
    [promise !== undefined, "promise", "M9 0V12", "promised end"],
  ];
  return entries.filter(([shown]) => shown).map(([, name, path, meaning]) => [svg`<path class=${name} d=${path} />`, meaning]);
}
