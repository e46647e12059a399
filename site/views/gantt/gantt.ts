import { css, html, LitElement, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import type { Change } from "../../../jsbridge/problem.js";
import { length, moment } from "../../study/clock.js";
import { MANY_TASKS } from "../../study/plan.js";
import { tidy } from "../../words.js";
import { define, emit, ownFrame, properties } from "../element.js";
import { box } from "../parts.js";
import { controls, marks } from "../styles.js";
import type { Viewport } from "./axis.js";
import { drawChart, frameOf, type Geometry, ganttMarks, measure, type Row } from "./draw.js";
import { type Bar, describe, type Layout } from "./layout.js";

/** A task's end that is being dragged, or a breakdown that is being painted. */
interface Drag {
  row: Row;
  bar?: Bar;
  from: number;
  to: number;
}

/** A schedule to look at and to disturb. It emits "mishap" with a change, and "pan". */
export class Gantt extends LitElement {
  static override properties = properties(
    "layout",
    "viewport",
    "width",
    "label",
    "step",
    "breakable",
    "painting",
    "pointed",
    "drag",
  );

  static override styles = [
    controls,
    marks,
    ganttMarks,
    css`
      :host { position: relative; }
      .frame { overflow-x: auto; border-radius: 4px; }
      .frame svg { position: sticky; left: 0; max-width: none; user-select: none; }
      .still svg { touch-action: pan-y pinch-zoom; }
      .tip { position: absolute; z-index: 1; width: max-content; max-width: min(20em, 90%); padding: 0.3em 0.6em; font-size: 0.87em; color: var(--card); background: var(--ink); border-radius: 5px; pointer-events: none; }
      .tip:empty { padding: 0; }
    `,
  ];

  layout!: Layout;
  viewport!: Viewport;
  width = 0;
  label = "";
  /** The least difference between two times. */
  step = 1;
  breakable = false;
  /** Whether a drag paints a breakdown wherever it starts, and not only on an empty stretch with a mouse. */
  painting = false;
  /** The band and the task under the pointer, or chosen by the keys. */
  pointed: [band: number, task: string] | undefined;
  drag: Drag | undefined;

  #geometry!: Geometry;
  #drawn: Layout | undefined;

  get picture(): SVGSVGElement | null {
    return this.renderRoot.querySelector("svg");
  }

  protected override scheduleUpdate(): Promise<unknown> | undefined {
    const bars = this.layout.bands.reduce((sum, band) => sum + band.bars.length, 0);
    const isHeavy = bars > MANY_TASKS && this.layout !== this.#drawn;
    if (isHeavy) return ownFrame().then(() => super.scheduleUpdate());
    super.scheduleUpdate();
    return undefined;
  }

  override render(): TemplateResult {
    const { zoom } = this.viewport;
    const g = measure(this.layout, this.width, this.viewport);
    [this.#geometry, this.#drawn] = [g, this.layout];
    const keys = this.breakable ? " Plus and minus change how long it takes, and B breaks its machine down." : "";
    return html`
      <div class="frame ${this.painting || zoom === 1 ? "still" : ""}" tabindex="0" role="application" aria-roledescription="Gantt chart"
        aria-label="${this.label}. The arrow keys choose a task.${keys}"
        @keydown=${this.#key} @scroll=${this.#scroll} @blur=${this.#leave}>
        <div .style=${`width: ${g.width * zoom}px`}>
          <svg width=${g.width} height=${g.height} aria-hidden="true" @pointerdown=${this.#press} @pointermove=${this.#move}
            @pointerup=${this.#release} @pointercancel=${this.#cancel} @pointerleave=${this.#leave}>
            ${drawChart(g, this.layout, this.breakable, this.#overlay())}
          </svg>
        </div>
      </div>
      ${this.#tip()}
    `;
  }

  override updated(): void {
    if (this.viewport.zoom === 1) return; // reading a scroll position would force a layout
    const frame = this.renderRoot.querySelector(".frame") as HTMLElement;
    const wanted = this.viewport.pan * this.width * (this.viewport.zoom - 1);
    if (Math.abs(frame.scrollLeft - wanted) > 1) frame.scrollLeft = wanted;
  }

  #scroll(event: Event): void {
    const range = this.width * (this.viewport.zoom - 1);
    if (range > 0) emit(this, "pan", Math.min((event.target as HTMLElement).scrollLeft / range, 1));
  }

  #chosen(): { row: Row; bar: Bar } | undefined {
    const row = this.#geometry.rows[this.pointed?.[0] ?? -1];
    const bar = row?.band.bars.find(({ task }) => task.name === this.pointed?.[1]);
    return row && bar && { row, bar };
  }

  #overlay(): SVGTemplateResult {
    const [g, chosen, drag] = [this.#geometry, this.#chosen(), this.drag];
    if (!drag) return svg`${chosen ? svg`<path class="focus" d=${frameOf(g, chosen.row, chosen.bar)} />` : nothing}`;
    const [from, to] = [Math.min(drag.from, drag.to), Math.max(drag.from, drag.to)];
    const path = drag.bar
      ? frameOf(g, drag.row, drag.bar, from, to)
      : box(g.x(from), drag.row.top, g.x(to, to > from) - g.x(from), drag.row.height);
    return svg`<path class="mishap" d=${path} />`;
  }

  #tip(): TemplateResult {
    const { drag, width } = this;
    const { outline } = this.layout;
    const chosen = drag ?? this.#chosen();
    const [from, to] = drag ? [drag.from, drag.to] : [chosen?.bar?.start ?? 0, 0];
    let text = chosen?.bar ? describe(chosen.bar, outline) : "";
    if (drag)
      text = drag.bar
        ? `${length(outline, Math.max(to - drag.bar.plannedEnd, 0))} longer`
        : `Down from ${moment(outline, Math.min(from, to))} to ${moment(outline, Math.max(from, to), true)}`;
    const x = Math.min(Math.max(this.#geometry.x(from), 0), width);
    const top = (chosen?.row.top ?? 0) + ((chosen?.bar?.lane ?? 0) + 1) * this.#geometry.lane + 4;
    return html`<div class="tip" aria-live="polite" .style=${`top: ${top}px; left: ${x}px; translate: ${(-100 * x) / width}%`}>${text}</div>`;
  }

  /** What is under a pointer. An end within reach counts before the task that it lies in. */
  #locate(event: PointerEvent): { row?: Row; bar?: Bar; atEnd: boolean; time: number } {
    const { x, timeAt, rows, lane, left } = this.#geometry;
    const corner = (event.currentTarget as Element).getBoundingClientRect();
    const [across, down] = [event.clientX - corner.left, event.clientY - corner.top];
    const row = across < left ? undefined : rows.find(({ top, height }) => down >= top && down < top + height);
    const bars = row?.band.bars.filter((bar) => bar.lane === Math.floor((down - row.top) / lane)) ?? [];
    const gap = (bar: Bar): number => Math.abs(x(bar.end, true) - across);
    const [nearest] = bars.filter((bar) => gap(bar) <= (event.pointerType === "touch" ? 16 : 7)).sort((a, b) => gap(a) - gap(b));
    const under = bars.find((bar) => x(bar.start) <= across && across <= x(bar.end, true));
    const time = tidy(Math.max(Math.round(timeAt(across) / this.step) * this.step, 0));
    return { row, bar: nearest ?? under, atEnd: nearest !== undefined, time };
  }

  #press(event: PointerEvent): void {
    const { row, bar, atEnd, time } = this.#locate(event);
    this.#point(row, bar);
    if (!row || !this.breakable || event.button !== 0) return;
    const paints = row.band.capacity !== undefined && (this.painting || (!bar && event.pointerType === "mouse"));
    if (paints) this.drag = { row, from: time, to: time };
    else if (bar && atEnd) this.drag = { row, bar, from: bar.end, to: bar.end };
    if (this.drag) (event.currentTarget as Element).setPointerCapture(event.pointerId);
  }

  #move(event: PointerEvent): void {
    const { row, bar, atEnd, time } = this.#locate(event);
    if (this.drag) {
      this.drag = { ...this.drag, to: Math.max(time, this.drag.bar?.plannedEnd ?? 0) };
      return;
    }
    this.#point(row, bar);
    const paints = row?.band.capacity !== undefined && (this.painting || !bar);
    (event.currentTarget as SVGElement).style.cursor = !this.breakable ? "" : paints ? "crosshair" : atEnd ? "ew-resize" : "";
  }

  #release(): void {
    const { drag } = this;
    this.drag = undefined;
    if (!drag || drag.from === drag.to) return;
    this.pointed = undefined;
    if (drag.bar) this.#overrun(drag.bar, drag.to - drag.from);
    else this.#breakDown(drag.row, Math.min(drag.from, drag.to), Math.max(drag.from, drag.to));
  }

  #cancel(): void {
    this.drag = undefined;
  }

  /** A finger leaves as soon as it lifts, and what it has tapped should stay. */
  #leave(event: Event): void {
    if ((event as PointerEvent).pointerType !== "touch") this.pointed = undefined;
  }

  #point(row: Row | undefined, bar: Bar | undefined): void {
    const band = this.#geometry.rows.findIndex((other) => other.band === row?.band);
    if (bar?.task.name !== this.pointed?.[1] || (bar && band !== this.pointed?.[0])) this.pointed = bar && [band, bar.task.name];
  }

  #overrun({ task }: Bar, by: number): void {
    emit<Change>(this, "mishap", { type: "overrun", task: task.name, by: tidy(by) });
  }

  #breakDown({ band }: Row, from: number, to: number): void {
    if (band.capacity !== undefined && to > from)
      emit<Change>(this, "mishap", { type: "breakdown", resource: band.name, from, to });
  }

  #key(event: KeyboardEvent): void {
    const chosen = this.#chosen();
    const stride = Math.max(this.step, Math.round(this.viewport.end / 200));
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key.startsWith("Arrow")) this.#walk(event.key, chosen);
    else if (event.key === "Escape") Object.assign(this, { pointed: undefined, drag: undefined });
    else if (!chosen || !this.breakable) return;
    else if (event.key === "+" || event.key === "=") this.#overrun(chosen.bar, stride);
    else if (event.key === "-") this.#overrun(chosen.bar, -stride);
    else if (event.key.toLowerCase() === "b") this.#breakDown(chosen.row, chosen.bar.start, chosen.bar.end);
    else return;
    event.preventDefault();
  }

  #walk(key: string, chosen: { row: Row; bar: Bar } | undefined): void {
    const rows = this.#geometry.rows.filter(({ band }) => band.bars.length > 0);
    const [across = 0, down = 0] = { ArrowLeft: [-1], ArrowRight: [1], ArrowUp: [0, -1], ArrowDown: [0, 1] }[key] ?? [];
    const row = chosen ? (rows[rows.indexOf(chosen.row) + down] ?? chosen.row) : rows[0];
    const bars = row?.band.bars ?? [];
    const gap = (bar: Bar): number => Math.abs(bar.start - (chosen?.bar.start ?? 0));
    const bar =
      chosen && across !== 0
        ? (bars[bars.indexOf(chosen.bar) + across] ?? chosen.bar)
        : bars.toSorted((a, b) => gap(a) - gap(b))[0];
    this.#point(row, bar);
    const { end, zoom } = this.viewport;
    const [from, to] = this.#geometry.times;
    if (bar && zoom > 1 && (bar.start < from || bar.end > to)) {
      emit(this, "pan", Math.min(Math.max((bar.start - end / zoom / 3) / (end - end / zoom), 0), 1));
    }
  }
}

define("leeway-gantt", Gantt);
