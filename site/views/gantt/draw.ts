/** The picture of a Gantt chart. Each kind of mark is one path, and only what is in sight is in it, so thousands of tasks are cheap. */

import { css, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import { clockOf, closedStretches } from "../../study/clock.js";
import { shorten } from "../../words.js";
import { box, legend } from "../parts.js";
import { type Axis, axisOf, type Viewport } from "./axis.js";
import { type Band, type Bar, busyShare, COLOURS, type Layout } from "./layout.js";

const AXIS = 22;
const GAP = 5;
const LOAD = 16;
const LETTER = 6.3;

export const ganttMarks = css`
  .task { stroke: var(--card); stroke-width: 1; }
  .task.dense { stroke-width: 0.3; }
  .c0 { fill: light-dark(#a9c8f5, #35578a); } .c1 { fill: light-dark(#f8c592, #82521f); }
  .c2 { fill: light-dark(#d3b8f0, #62458a); } .c3 { fill: light-dark(#f5b3bd, #8a3d4c); }
  .c4 { fill: light-dark(#ece08f, #68601a); } .c5 { fill: light-dark(#a3dfe8, #20636d); }
  .c6 { fill: light-dark(#d9c3b0, #6b5443); } .c7 { fill: light-dark(#f0b8e4, #7f3f72); }
  .c8 { fill: light-dark(#c5ccd8, #4f5868); } .c9 { fill: light-dark(#bcbff5, #4a4e94); }
  .name { font-size: 11px; }
  .moved { fill: none; stroke: var(--ink); stroke-width: 1.5; }
  .ghost { fill: none; stroke: var(--ink); stroke-dasharray: 2 2; opacity: 0.6; }
  .critical, .grip { fill: var(--ink); }
  .grip { opacity: 0.4; }
  .closed { fill: var(--quiet); opacity: 0.22; }
  .milestone { fill: var(--ink); }
  .due { fill: var(--card); stroke: var(--alarm); stroke-width: 1.5; }
  .break { fill: url(#hatch); }
  .mishap { fill: url(#alarm); stroke: var(--alarm); }
  #hatch path { stroke: var(--quiet); }
  #alarm path { stroke: var(--alarm); }
  .deadline { fill: var(--alarm); }
  .late { fill: none; stroke: var(--alarm); stroke-width: 2.5; }
  .load { fill: var(--quiet); opacity: 0.45; }
  .focus { fill: none; stroke: var(--accent); stroke-width: 2.5; }
`;

export interface Row {
  band: Band;
  top: number;
  height: number;
}

/** How time and lanes map to the pixels that are in sight. */
export interface Geometry extends Axis {
  left: number;
  width: number;
  height: number;
  lane: number;
  rows: Row[];
  /** The most letters of a band's name. */
  letters: number;
}

export function measure({ bands, outline }: Layout, width: number, viewport: Viewport): Geometry {
  const narrow = width < 480;
  const letters = Math.min(
    bands.reduce((most, { name }) => Math.max(most, name.length), 2),
    narrow ? 8 : 16,
  );
  const left = Math.round(letters * (LETTER + 0.8) + 12);
  const lanes = bands.reduce((sum, band) => sum + band.lanes, 0);
  const lane = Math.min(Math.max(Math.floor(240 / lanes), 13), 34);
  let top = AXIS;
  const rows = bands.map((band) => {
    const row = { band, top, height: band.lanes * lane + (band.load.length > 0 ? LOAD : 0) };
    top += row.height + GAP;
    return row;
  });
  return {
    ...axisOf(clockOf(outline), viewport, [left, width - (narrow ? 10 : 44)]),
    left,
    width,
    height: top,
    lane,
    rows,
    letters,
  };
}

export function frameOf({ x, lane }: Geometry, row: Row, bar: Bar, from = bar.start, to = bar.end): string {
  const left = x(from, from === to);
  return box(left, row.top + bar.lane * lane + 1, Math.max(x(to, true) - left, 1.5), lane - 2);
}

export function drawChart(g: Geometry, layout: Layout, grips: boolean, overlay: SVGTemplateResult): SVGTemplateResult {
  const [left, right] = g.pixels;
  const { horizon, outline } = layout;
  const finish = g.rows.reduce((most, { band }) => band.bars.reduce((last, bar) => Math.max(last, bar.end), most), 1e-9);
  return svg`
    <pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse"><path d="M-1 6 6 -1" /></pattern>
    <pattern id="alarm" width="5" height="5" patternUnits="userSpaceOnUse"><path d="M-1 -1 6 6M-1 6 6 -1" /></pattern>
    <clipPath id="plot"><rect x=${left - 1} width=${right - left + 3} height=${g.height} /></clipPath>
    <path class="band" d=${g.rows.map((row) => box(left, row.top, right - left, row.height)).join("")} />
    <path class="grid" d=${g.ticks.map(([x]) => `M${x.toFixed(1)} ${AXIS - 4}V${g.height - GAP}`).join("")} />
    ${g.ticks.filter(([x, label]) => !outline.clock || x + LETTER * label.length < right).map(([x, label]) => svg`<text x=${x} y="9" text-anchor=${outline.clock ? "start" : "middle"}>${label}</text>`)}
    ${g.rows.map(({ band, top, height }) => {
      const busy = band.capacity && g.width - right > 30 ? `${Math.round(100 * busyShare(band, finish))}%` : "";
      return svg`<text x=${left - 7} y=${top + height / 2} text-anchor="end">${shorten(band.name, g.letters)}</text>
        <text x=${g.width - 2} y=${top + height / 2} text-anchor="end">${busy}</text>`;
    })}
    ${g.width - right > 30 && g.rows[0]?.band.capacity ? svg`<text x=${g.width - 2} y="9" text-anchor="end">busy</text>` : nothing}
    <g clip-path="url(#plot)">
      ${drawMarks(g, grips)}
      ${horizon === undefined ? nothing : svg`<path class="limit" d="M${g.x(horizon, true)} ${AXIS - 4}V${g.height}" />`}
      ${overlay}
    </g>`;
}

function drawMarks(g: Geometry, grips: boolean): SVGTemplateResult {
  const { x, lane } = g;
  const [[from, to], [left, right]] = [g.times, g.pixels];
  // In the order in which they are painted.
  const kinds = [
    "load",
    "break",
    "slack",
    ...Array.from({ length: COLOURS }, (_, colour) => `c${colour}`),
    "closed",
    "milestone",
    "mishap",
    "critical",
    "grip",
    "ghost",
    "moved",
    "late",
    "due",
    "deadline",
  ];
  const paths = new Map(kinds.map((kind) => [kind, ""]));
  const add = (kind: string, path: string): unknown => paths.set(kind, paths.get(kind) + path);
  const names: SVGTemplateResult[] = [];
  let [count, pixels] = [0, 0];
  for (const row of g.rows) {
    drawBand(g, row, add);
    for (const bar of row.band.bars) {
      const { task, start, end, slack, was } = bar;
      const [top, width] = [row.top + bar.lane * lane, Math.max(x(end, true) - x(start), 0)];
      if (was !== undefined) add("ghost", frameOf(g, row, bar, was, was + bar.plannedEnd - start));
      for (const kind of ["due", "deadline"] as const) {
        const limit = task[kind];
        if (limit !== undefined && limit <= to) add(kind, `M${x(limit, true).toFixed(1)} ${top + 6}l-4.5 -8h9z`);
      }
      if (end + Math.abs(slack) < from || start - Math.abs(slack) > to) continue;
      const frame = frameOf(g, row, bar);
      if (end > start) add(`c${bar.colour}`, frame);
      else add("milestone", `M${x(end, true).toFixed(1)} ${top + lane / 2 - 6}l6 6 -6 6 -6 -6z`);
      [count, pixels] = [count + 1, pixels + width];
      const edge = slack > 0 ? x(end, true) : x(start);
      if (slack !== 0)
        add("slack", box(edge, top + lane * 0.34, (slack > 0 ? x(end + slack, true) : x(start + slack)) - edge, lane * 0.32));
      if (end > bar.plannedEnd) add("mishap", frameOf(g, row, bar, bar.plannedEnd));
      if (bar.critical && end > start)
        add("critical", box(x(start), top + lane - 1, Math.max(width, 1.5), -Math.min(lane / 7, 3)));
      if (was !== undefined) add("moved", frame);
      if (bar.late) add("late", frame);
      if (grips && width > 24 && lane > 18) add("grip", box(x(end, true) - 5, top + lane * 0.3, 2, lane * 0.4));
      const room = Math.floor(
        (Math.min(x(Math.min(bar.plannedEnd, end), true), right) - Math.max(x(start), left) - 9) / (LETTER - 0.6),
      );
      if (room >= Math.min(task.name.length, 5)) {
        names.push(
          svg`<text class="ink name" x=${Math.max(x(start), left) + 4} y=${top + lane / 2}>${shorten(task.name, room)}</text>`,
        );
      }
    }
  }
  const classOf = (kind: string): string => (/^c\d/.test(kind) ? `task ${kind}${pixels < 8 * count ? " dense" : ""}` : kind);
  return svg`${[...paths].map(([kind, path]) => (path ? svg`<path class=${classOf(kind)} d=${path} />` : nothing))}${names}`;
}

/** What lies behind the bars of a resource, and its closed hours. */
function drawBand(
  { x, times: [from, to], closed }: Geometry,
  { band, top, height }: Row,
  add: (kind: string, path: string) => unknown,
): void {
  const during = (kind: string, [start, end]: [number, number]): unknown =>
    add(kind, box(x(start), top, x(Math.min(end, to + 1), true) - x(start), height));
  for (const pause of band.breaks) during("break", pause);
  for (const pause of band.breakdowns) during("mishap", pause);
  for (const [a, b] of closed) add("closed", box(a, top, b - a, height));
  for (const pause of band.open ? closedStretches(band.open, from, to, 1000) : []) during("closed", pause);
  for (const [at, [moment, amount]] of band.load.entries()) {
    const width = x(band.load[at + 1]?.[0] ?? moment) - x(moment);
    add("load", box(x(moment), top + height, width, -(LOAD - 2) * Math.min(amount / (band.capacity ?? 1), 1)));
  }
}

export function ganttLegend(layouts: Layout[]): TemplateResult {
  const bands = layouts.flatMap((layout) => layout.bands);
  const any = (test: (bar: Bar) => boolean): boolean => bands.some((band) => band.bars.some(test));
  const hatch = (colour: string, path: string): SVGTemplateResult =>
    svg`<path fill="none" stroke="var(--${colour})" d=${path} />`;
  return legend(
    [
      svg`<rect class="c0" width="18" height="12" />`,
      `task, coloured by ${any((bar) => bar.task.parent !== undefined) ? "summary" : "job"}`,
    ],
    any((bar) => bar.start === bar.end) && [svg`<path class="milestone" d="M9 0l6 6 -6 6 -6 -6z" />`, "milestone"],
    layouts.some(({ outline }) => outline.clock) && [
      svg`<rect class="closed" width="18" height="12" />`,
      "closed hours, drawn narrow",
    ],
    any((bar) => bar.slack !== 0) && [svg`<rect class="slack" y="4" width="18" height="5" />`, "slack: how late it can run"],
    any((bar) => bar.critical) && [
      svg`<rect class="c0" width="18" height="12" /><rect class="critical" y="9" width="18" height="3" />`,
      "critical: any delay puts off the end",
    ],
    any((bar) => bar.was !== undefined) && [
      svg`<rect class="ghost" x="1" y="1" width="16" height="10" />`,
      "where a moved task stood",
    ],
    any((bar) => bar.late) && [svg`<rect class="late" x="1" y="1" width="16" height="10" />`, "too late"],
    (any((bar) => bar.end > bar.plannedEnd) || bands.some((band) => band.breakdowns.length > 0)) && [
      hatch("alarm", "M0 0l9 12 9-12M0 12l9-12 9 12"),
      "mishap",
    ],
    bands.some((band) => band.breaks.length > 0) && [hatch("quiet", "M0 12 8 0M5 12l8-12M10 12l8-12"), "break"],
    bands.some((band) => band.load.length > 0) && [svg`<path class="load" d="M0 12V6h6V1h6v7h6v4z" />`, "load"],
    any((bar) => bar.task.due !== undefined) && [svg`<path class="due" d="M9 10l-4 -7h8z" />`, "due date"],
    any((bar) => bar.task.deadline !== undefined) && [svg`<path class="deadline" d="M9 10l-4 -7h8z" />`, "deadline"],
    layouts.some(({ horizon }) => horizon !== undefined) && [svg`<path class="limit" d="M9 0v12" />`, "horizon"],
  );
}
