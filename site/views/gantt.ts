import { scaleLinear } from "d3-scale";
import { css, html, LitElement, nothing, type PropertyValues, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import type { Outline, Result, Solution } from "../../jsbridge/types.js";
import { type Band, type Bar, layOut } from "./layout.js";

const AXIS_HEIGHT = 24;
const BAND_GAP = 6;
const LEAST_WIDTH = 280;
const LETTER_WIDTH = 6.6;
const LONGEST_LABEL = 18;

/** A schedule by resource, with the slack of each task drawn beside it. */
export class GanttChart extends LitElement {
  static override properties = {
    outline: { attribute: false },
    result: { attribute: false },
    old: { attribute: false },
    direction: {},
    width: { state: true },
  };
  static override styles = css`
    :host { display: block; }
    .frame { overflow-x: auto; }
    svg { display: block; font-size: 12px; }
    text { fill: var(--quiet); dominant-baseline: central; }
    .band { fill: var(--paper); }
    .grid { stroke: var(--line); }
    .task { fill: light-dark(oklch(0.82 0.09 var(--hue)), oklch(0.47 0.09 var(--hue))); stroke: var(--card); stroke-width: 0.5; }
    .name { fill: var(--ink); font-size: 11px; pointer-events: none; }
    .moved { stroke: var(--ink); stroke-width: 2; }
    .ghost { fill: none; stroke: var(--ink); stroke-dasharray: 2 2; pointer-events: none; }
    .slack { fill: var(--slack); }
    .break { fill: url(#hatch); }
    #hatch path { stroke: var(--quiet); }
    .limit { stroke: var(--alarm); stroke-dasharray: 4 3; }
    .deadline { fill: var(--alarm); }
    .legend { display: flex; flex-wrap: wrap; gap: 0 1.2rem; margin: 0.5rem 0 0; color: var(--quiet); font-size: 0.87rem; }
    .legend svg { display: inline; margin-right: 0.3rem; vertical-align: -1px; }
  `;

  outline!: Outline;
  result!: Result;
  /** Slack lies before each task if this is "down". With "both" it is not drawn, as it has no one side. */
  direction = "up";
  /** The solution before a repair. */
  old: Solution | undefined;
  width = 0;

  readonly #resizes = new ResizeObserver(([entry]) => {
    this.width = Math.floor(entry?.contentRect.width ?? 0);
  });
  #x = scaleLinear();
  #laneHeight = 0;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
  }

  protected override shouldUpdate(_changed: PropertyValues): boolean {
    return this.width > 0;
  }

  override render(): TemplateResult {
    const { bands, lanes, end } = layOut(this.outline, this.result, this.direction, this.old);
    const width = Math.max(this.width, LEAST_WIDTH);
    const longest = bands.reduce((most, band) => Math.max(most, shorten(band.name).length), 0);
    this.#x = scaleLinear([0, end], [longest * LETTER_WIDTH + 14, width - 16]);
    this.#laneHeight = Math.min(Math.max(Math.floor(520 / lanes), 14), 40);
    const height = AXIS_HEIGHT + lanes * this.#laneHeight + bands.length * BAND_GAP;
    const { horizon } = this.result;
    return html`
      <div class="frame" tabindex="0" role="img" aria-label="Gantt chart of ${this.outline.tasks.length} tasks">
        <svg width=${width} height=${height}>
          <pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse"><path d="M-1 6 6 -1" /></pattern>
          ${this.#axis(height)}
          ${bands.map((band, i) => this.#band(band, AXIS_HEIGHT + band.firstLane * this.#laneHeight + i * BAND_GAP))}
          ${horizon === undefined ? nothing : svg`<path class="limit" d="M${this.#x(horizon)} ${AXIS_HEIGHT - 4}V${height}" />`}
        </svg>
      </div>
      ${this.#legend(bands)}
    `;
  }

  #axis(height: number): SVGTemplateResult[] {
    const ticks = this.#x.ticks(Math.max(this.width, LEAST_WIDTH) / 90).filter(Number.isInteger);
    return ticks.map(
      (tick) => svg`
        <path class="grid" d="M${this.#x(tick)} ${AXIS_HEIGHT - 4}V${height}" />
        <text x=${this.#x(tick)} y="9" text-anchor="middle">${tick}</text>`,
    );
  }

  #band(band: Band, top: number): SVGTemplateResult {
    const [left = 0, right = 0] = this.#x.range();
    const height = band.lanes * this.#laneHeight;
    return svg`
      <rect class="band" x=${left} y=${top} width=${right - left} height=${height} opacity="0.7" />
      <text x=${left - 8} y=${top + height / 2} text-anchor="end"><title>${band.name}</title>${shorten(band.name)}</text>
      ${band.breaks.map(
        ([from, to]) => svg`
          <rect class="break" x=${this.#x(from)} y=${top} width=${this.#span(from, to)} height=${height}>
            <title>Break from ${from} to ${to}</title>
          </rect>`,
      )}
      ${band.bars.map((bar) => this.#bar(bar, top + bar.lane * this.#laneHeight))}
      ${band.bars.map((bar) => this.#ghost(bar, top + bar.lane * this.#laneHeight))}
      ${band.bars.map((bar) => this.#deadline(bar, top + bar.lane * this.#laneHeight))}`;
  }

  #ghost({ task, was }: Bar, top: number): SVGTemplateResult | typeof nothing {
    if (was === undefined) return nothing;
    return svg`<rect class="ghost" x=${this.#x(was)} y=${top + 1} width=${this.#span(was, was + task.duration)} height=${this.#laneHeight - 2} rx="2" />`;
  }

  #deadline({ task, deadline }: Bar, top: number): SVGTemplateResult | typeof nothing {
    if (deadline === undefined) return nothing;
    return svg`<path class="deadline" d="M${this.#x(deadline)} ${top + 7}l-5 -9h10z"><title>Deadline of ${task.name}: ${deadline}</title></path>`;
  }

  #bar(bar: Bar, top: number): SVGTemplateResult {
    const { task, start, end, slack } = bar;
    const height = this.#laneHeight;
    const width = Math.max(this.#span(start, end), 1);
    const slackFrom = this.direction === "down" ? start - slack : end;
    return svg`
      <g>
        <title>${describe(bar)}</title>
        <rect class=${bar.was === undefined ? "task" : "task moved"} style="--hue: ${bar.hue}" x=${this.#x(start)} y=${top + 1} width=${width} height=${height - 2} rx="2" />
        <rect class="slack" x=${this.#x(slackFrom)} y=${top + height * 0.32} width=${this.#span(slackFrom, slackFrom + slack)} height=${height * 0.36} />
        ${width > task.name.length * LETTER_WIDTH + 2 ? svg`<text class="name" x=${this.#x(start) + width / 2} y=${top + height / 2} text-anchor="middle">${task.name}</text>` : nothing}
      </g>`;
  }

  #span(from: number, to: number): number {
    return this.#x(to) - this.#x(from);
  }

  #legend(bands: Band[]): TemplateResult {
    const entry = (shown: boolean, shape: SVGTemplateResult, label: string): TemplateResult | typeof nothing =>
      shown ? html`<span><svg width="18" height="12" aria-hidden="true">${shape}</svg>${label}</span>` : nothing;
    const hasBreaks = bands.some((band) => band.breaks.length > 0);
    const hasDeadlines = bands.some((band) => band.bars.some((bar) => bar.deadline !== undefined));
    return html`
      <p class="legend">
        ${entry(true, svg`<rect class="task" style="--hue: 250" width="18" height="12" rx="2" />`, "task, coloured by job")}
        ${entry(this.direction !== "both", svg`<rect class="slack" y="4" width="18" height="5" />`, "slack")}
        ${entry(Boolean(this.result.changed?.length), svg`<rect class="ghost" x="1" y="1" width="16" height="10" />`, "where a moved task stood")}
        ${entry(hasBreaks, svg`<rect class="break" width="18" height="12" />`, "break")}
        ${entry(hasDeadlines, svg`<path class="deadline" d="M9 10l-4 -7h8z" />`, "deadline")}
        ${entry(this.result.horizon !== undefined, svg`<path class="limit" d="M9 0v12" />`, "horizon")}
      </p>
    `;
  }
}

function shorten(name: string): string {
  return name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
}

function describe({ task, start, end, slack }: Bar): string {
  const job = task.job ? ` (${task.job})` : "";
  const deadline = task.deadline === undefined ? "" : `, deadline ${task.deadline}`;
  return `${task.name}${job}: ${start} to ${end}, slack ${slack}${deadline}`;
}

customElements.define("leeway-gantt", GanttChart);
