/** The chart on the screen. It scrolls and zooms, draws only what is in sight, and lets a bar be dragged. */

import { css, html, LitElement, nothing, type PropertyValues, svg, type TemplateResult } from "lit";
import { clockOf } from "../study/clock.js";
import { define, emit, properties } from "../views/element.js";
import { type Axis, axisOf } from "../views/gantt/axis.js";
import { box } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { spoken } from "./dates.js";
import { drawPlan, edgesOf, HEAD, planMarks, ROW } from "./draw.js";
import type { Chart, Line } from "./lines.js";

/** A bar's start or end that was dragged to a time. */
export interface Drag {
  name: string;
  side: "start" | "end";
  time: number;
}

const [MARGIN, GRIP] = [10, 6];

export class PlanChart extends LitElement {
  static override properties = properties("chart", "zoom", "gutter", "chosen", "size", "dragged");
  static override styles = [
    controls,
    planMarks,
    css`
      :host { min-width: 0; min-height: 0; }
      .scroller { height: 100%; overflow: auto; outline-offset: -2px; }
      svg { position: sticky; top: 0; left: 0; display: block; user-select: none; }
      .held { fill: none; stroke: var(--accent); stroke-width: 2px; }
    `,
  ];

  chart!: Chart;
  zoom = 1;
  gutter = 0;
  chosen: string | undefined;
  size = { width: 0, height: 0 };
  dragged: (Drag & { offset: number; moved: boolean }) | undefined;

  /** The share of the width that lies left of the middle, which zooming keeps. */
  #centre = 0;
  /** The top that the table knows of. Telling it that again would take back what it has scrolled since. */
  #told = 0;
  readonly #resizes = new ResizeObserver(() =>
    requestAnimationFrame(() => {
      const { clientWidth: width = 0, clientHeight: height = 0 } = this.#scroller ?? {};
      if (width !== this.size.width || height !== this.size.height) this.size = { width, height };
    }),
  );

  get #scroller(): HTMLElement | null {
    return this.renderRoot.querySelector(".scroller");
  }

  /** A narrow chart has no room for a column of names. */
  get #gutter(): number {
    return this.size.width > 3 * this.gutter ? this.gutter : 0;
  }

  /** How many pixels of rows are scrolled out of sight. */
  get top(): number {
    return this.#scroller?.scrollTop ?? 0;
  }

  set top(pixels: number) {
    if (this.#scroller && Math.abs(this.top - pixels) >= 1) this.#scroller.scrollTop = pixels;
    this.#told = this.top;
  }

  override firstUpdated(): void {
    this.#resizes.observe(this.#scroller as Element);
    // A finger on the chosen bar drags it, and anywhere else it scrolls.
    this.renderRoot.addEventListener("touchmove", (event) => this.dragged && event.preventDefault(), { passive: false });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { scrollLeft = 0, scrollWidth = 1, clientWidth = 0 } = this.#scroller ?? {};
    if (changed.has("zoom")) this.#centre = scrollLeft > 0 ? (scrollLeft + clientWidth / 2) / scrollWidth : 0;
  }

  override updated(changed: PropertyValues): void {
    const [scroller, extent] = [this.#scroller as HTMLElement, this.renderRoot.querySelector(".extent") as HTMLElement];
    // One more row matches the empty one at the end of the table.
    Object.assign(extent.style, {
      width: `${100 * this.zoom}%`,
      height: `${HEAD + ROW * (this.chart.lines.length + 1)}px`,
      minHeight: "100%",
    });
    if (changed.has("zoom")) scroller.scrollLeft = this.#centre * scroller.scrollWidth - scroller.clientWidth / 2;
  }

  #axis(): Axis {
    const { width } = this.size;
    const pan = this.zoom > 1 ? Math.min((this.#scroller?.scrollLeft ?? 0) / (width * (this.zoom - 1)), 1) : 0;
    return axisOf(clockOf(this.chart.timing), { end: this.chart.end, zoom: this.zoom, pan }, [this.#gutter + MARGIN, width - 2]);
  }

  override render(): TemplateResult {
    const { width, height } = this.size;
    const scrolled = (): void => {
      this.requestUpdate();
      if (this.top !== this.#told) emit(this, "scrolled", this.top);
      this.#told = this.top;
    };
    return html`<div class="scroller" tabindex="0" role="group" aria-label="Chart of the plan" @scroll=${scrolled}>
      <div class="extent">${width > 2 * MARGIN ? this.#picture(width, height) : nothing}</div>
    </div>`;
  }

  #picture(width: number, height: number): TemplateResult {
    const [axis, gutter, { chart, chosen, top }] = [this.#axis(), this.#gutter, this];
    return html`<svg class="plan" width=${width} height=${height} role="img" aria-label="A bar for each task. The table has the same dates."
      @pointerdown=${this.#press} @pointermove=${this.#move} @pointerup=${this.#release} @pointercancel=${() => Object.assign(this, { dragged: undefined })}>
      ${drawPlan(chart, { axis, width, height, top, gutter, chosen })}${this.#held(axis)}
    </svg>`;
  }

  #held(axis: Axis): TemplateResult | typeof nothing {
    const { dragged, chart } = this;
    const at = chart.lines.findIndex(({ name }) => name === dragged?.name);
    const span = chart.lines[at]?.span;
    if (!dragged?.moved || !span) return nothing;
    const isEnd = dragged.side === "end";
    const [start, end] = isEnd ? [span[0], dragged.time] : [dragged.time, dragged.time + span[1] - span[0]];
    const [x, y] = [axis.x(start), HEAD + at * ROW - this.top];
    return svg`<path class="held" d=${box(x, y + 5, Math.max(axis.x(end, true) - x, 4), ROW - 10)} />
      <text class="label strong" x=${x} y=${y - 4}>${isEnd ? "ends" : "starts"} ${spoken(chart.timing, dragged.time, { isEnd })}</text>`;
  }

  /** The line under the pointer, and the side of its bar that the pointer can drag. */
  #find({ clientX, clientY, currentTarget }: PointerEvent): { x: number; line?: Line; side?: Drag["side"] } {
    const { left, top } = (currentTarget as Element).getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    const line = y < HEAD ? undefined : this.chart.lines[Math.floor((y - HEAD + this.top) / ROW)];
    if (line?.kind !== "task" || !line.span || line.done === 1) return { x, line };
    const [from, to] = edgesOf(this.#axis(), line);
    if (to - from > 2 * GRIP && Math.abs(x - to) <= GRIP) return { x, line, side: "end" };
    return { x, line, side: x >= from - GRIP && x <= to + GRIP && line.done === undefined ? "start" : undefined };
  }

  #press(event: PointerEvent): void {
    const { x, line, side } = this.#find(event);
    if (!line || line.kind === "person") return;
    if (side && line.span && (event.pointerType !== "touch" || line.name === this.chosen)) {
      const time = line.span[side === "end" ? 1 : 0];
      this.dragged = { name: line.name, side, time, offset: x - this.#axis().x(time, side === "end"), moved: false };
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
    }
    emit(this, "choose", line.name);
  }

  #move(event: PointerEvent): void {
    const [{ x, side }, { dragged }] = [this.#find(event), this];
    if (!dragged) {
      (event.currentTarget as SVGElement).style.cursor = { start: "grab", end: "ew-resize", none: "" }[side ?? "none"];
      return;
    }
    // It snaps to whole units, or to halves and quarters where a unit is wide.
    const axis = this.#axis();
    const pixels = (axis.pixels[1] - axis.pixels[0]) / (axis.times[1] - axis.times[0]);
    const parts = pixels > 160 ? 4 : pixels > 80 ? 2 : 1;
    const time = Math.max(Math.round(parts * axis.timeAt(x - dragged.offset)) / parts, 0);
    const isFar = Math.abs(x - dragged.offset - axis.x(dragged.time, dragged.side === "end")) > GRIP;
    if (dragged.moved || isFar) this.dragged = { ...dragged, time, moved: true };
  }

  #release(): void {
    if (this.dragged?.moved) emit<Drag>(this, "dragged", this.dragged);
    this.dragged = undefined;
  }
}

define("leeway-plan-chart", PlanChart);
