import { css, html, nothing, render, type TemplateResult } from "lit";
import type { Change } from "../../jsbridge/problem.js";
import type { Point } from "../../jsbridge/types.js";
import { explain } from "../solver.js";
import { length, moment } from "../study/clock.js";
import { asSeen, isSchedule, type Plan, type Scene, titleOf } from "../study/plan.js";
import { statusOf } from "../study/status.js";
import { tidy } from "../words.js";
import { chartMarks, progressCharts, stressCharts, tradeoffChart } from "./charts.js";
import { define, properties, StudyView } from "./element.js";
import { download, PLAN_FORMATS, planFile, pngOf, sheetOf, svgOf, svgText } from "./export.js";
import { settingFields } from "./fields.js";
import { conflictTable, differenceTable, figureTable, movedTable, repairTable, taskTable } from "./findings.js";
import { forecasted, forecastView, promiseChart } from "./forecast.js";
import { ganttLegend, ganttMarks } from "./gantt/draw.js";
import "./gantt/gantt.js";
import type { Gantt } from "./gantt/gantt.js";
import { type Grouping, layOut } from "./gantt/layout.js";
import { constraintGraph, graphMarks } from "./graph.js";
import "./mishap.js";
import type { Drawn } from "./parts.js";
import "./plane.js";
import { stripLegend, stripMarks, stripPicture, valueStrips } from "./strips.js";
import { controls, marks } from "./styles.js";

const MOST_ZOOM = 256;

/** A view under the plans: its name, its title, and how to draw it. */
type Detail = [name: string, title: string, draw: () => Drawn];

type Maker = [title: string, ending: string, make: () => string | Blob | Promise<string | Blob>];

/** All that a study has found: the outcome in words, the plans, the means to break and repair them, and the details. */
export class Results extends StudyView {
  static override properties = properties("by", "zoom", "pan", "painting", "detail", "name", "complaint", "figure");

  static override styles = [
    controls,
    marks,
    ganttMarks,
    chartMarks,
    stripMarks,
    graphMarks,
    css`
      :host { color: var(--ink); background: var(--card); }
      [role="status"] { display: grid; align-content: start; min-height: 1.4em; }
      [role="status"].tall { min-height: 4.5em; }
      [role="status"] > :first-child { font-size: 1.08em; font-weight: 600; }
      .warnings { padding: 0.5em 0.8em 0.5em 1.8em; background: color-mix(in srgb, orange 18%, var(--card)); border-left: 4px solid orange; border-radius: 6px; }
      .plan { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.15em; }
      .plan h2 span { font-weight: 400; }
      .output { max-height: 20em; margin: 0.2em 0; padding: 0.5em 0.8em; overflow: auto; font: 0.9em var(--mono); background: var(--paper); border-radius: 6px; }
      .details { padding-top: 0.8em; border-top: 1px solid var(--line); }
      .export { position: absolute; visibility: hidden; max-width: none; }
    `,
  ];

  by: Grouping = "machine";
  zoom = 1;
  pan = 0;
  painting = false;
  /** The name of the detail that is open. It is undefined until someone chooses, and empty for none. */
  detail: string | undefined;
  /** What exported files are called. */
  name = "result";
  complaint = "";
  /** Leaves out all that can be pressed. */
  figure = false;

  /** Changes wait for one another, as each adds to those before it. */
  #mishaps = Promise.resolve();

  override render(): TemplateResult {
    const { scene, text, outline } = this.study;
    const complaint = this.study.complaint || this.complaint;
    const notes = this.study.main?.failure?.notes ?? this.study.main?.result?.notes ?? outline?.notes ?? [];
    const warnings = (this.study.main?.failure ?? this.study.main?.result)?.warnings ?? outline?.warnings ?? [];
    return html`<div class="stack" @keydown=${this.#key}>
      ${warnings.length > 0 ? html`<ul class="warnings" aria-label="Warnings">${warnings.map((warning) => html`<li>${warning}</li>`)}</ul>` : nothing}
      <p role="status" class=${(scene?.plans.length ?? 0) > 1 ? "tall" : ""}>${(this.figure && !scene ? [] : statusOf(this.study)).map((line) => html`<span>${line} </span>`)}</p>
      ${complaint ? html`<p role="alert">${complaint}</p>` : nothing}
      ${scene && scene.text !== text ? html`<p class="quiet">The problem has been edited since. Solve it again to bring this up to date.</p>` : nothing}
      ${this.width > 0 ? html`${this.figure ? nothing : this.#actions(scene)}${scene ? this.#scene(scene) : nothing}` : nothing}
      ${notes.map((note) => html`<p class="quiet">${note}</p>`)}
      ${scene && this.width > 0 ? this.#details(scene) : nothing}
    </div>`;
  }

  get #settled(): boolean {
    return this.study.busy !== "solving" && this.study.busy !== "repairing";
  }

  #actions(scene: Scene | undefined): Drawn {
    const { study } = this;
    const plan = study.main;
    const solved = plan?.result?.solution !== undefined;
    const audit = study.outline?.saved && plan?.role !== "saved" && this.#settled;
    if (!solved && !audit && !study.canUndo && !study.canRedo) return nothing;
    const horizons = scene?.plans.flatMap(({ failure }) => failure?.leastHorizon ?? []) ?? [];
    const later = horizons.length > 0 ? Math.max(...horizons) : undefined;
    const small = (label: string, act: () => void, enabled = true, pressed?: boolean, name?: string): TemplateResult =>
      html`<button class="small" ?disabled=${!enabled} aria-pressed=${pressed ?? nothing} aria-label=${name ?? nothing} @click=${act}>${label}</button>`;
    const set = (change: Partial<Results>) => (): unknown => Object.assign(this, change);
    const finerScale = plan?.result?.finerScale;
    const pending = (scene?.changes.length ?? 0) > 0;
    return html`<div class="row">
      ${pending ? html`<button class="main" ?disabled=${!this.#settled} @click=${() => this.#repair(later)}>${later === undefined ? "Repair" : `Repair, ending by ${moment(plan?.outline ?? {}, later, true)}`}</button>` : nothing}
      ${pending ? html`<button ?disabled=${!this.#settled} @click=${() => study.disturb([])}>Take the changes back</button>` : nothing}
      ${audit && !pending ? html`<button @click=${() => study.audit()}>Check the saved plan</button>` : nothing}
      ${finerScale && !pending && !plan?.before ? html`<button ?disabled=${!this.#settled} @click=${() => this.#refine(finerScale)}>Solve in finer steps</button>` : nothing}
      ${solved && !pending && isSchedule(plan) ? html`<span class="quiet">Now break it: drag the end of a task to the right, or paint a breakdown.</span>` : nothing}
      <span class="row spring">
        ${
          solved && isSchedule(plan)
            ? html`
            ${small("Paint a breakdown", set({ painting: !this.painting, by: "machine" }), true, this.painting)}
            ${small("By job", set({ by: this.by === "job" ? "machine" : "job", painting: false }), true, this.by === "job")}
            ${small("−", set({ zoom: this.zoom / 2 }), this.zoom > 1, undefined, "Zoom out")}
            ${small("+", set({ zoom: this.zoom * 2 }), this.zoom < MOST_ZOOM, undefined, "Zoom in")}`
            : nothing
        }
        ${small("Undo", () => study.undo(), study.canUndo)}${small("Redo", () => study.redo(), study.canRedo)}
      </span>
    </div>`;
  }

  #refine(scale: number): void {
    this.study.edit(this.study.text, { ...this.study.settings, scale });
    this.study.solve();
  }

  /** The button goes once the repair is made, so the focus moves on to what it has changed. */
  async #repair(horizon: number | undefined): Promise<void> {
    await this.study.repair(horizon);
    await this.updateComplete;
    if (!this.matches(":focus-within"))
      this.renderRoot.querySelector<HTMLElement>("button.main, .spring button:enabled")?.focus({ preventScroll: true });
  }

  #scene({ plans }: Scene): TemplateResult {
    const conflict = plans.map((plan) => (plan.failure ?? plan.result)?.conflict).findLast((found) => found?.length);
    const solved = plans.filter((plan) => plan.result?.solution);
    const layouts = solved.filter(isSchedule).map((plan) => layOut(plan, this.by));
    const viewport = { end: Math.max(...layouts.map(({ end }) => end)) * 1.01, zoom: this.zoom, pan: this.pan };
    const chart = (plan: Plan): TemplateResult =>
      html`<leeway-gantt .layout=${layOut(plan, this.by)} .viewport=${viewport} .width=${this.width} .label=${titleOf(plan)}
        .step=${1 / (plan.outline.scale ?? 1)} .breakable=${this.#settled && !this.figure} .painting=${this.painting}
        @pan=${({ detail }: CustomEvent<number>) => Object.assign(this, { pan: detail })}
        @mishap=${({ detail }: CustomEvent<Change>) => this.#disturb([detail])}></leeway-gantt>`;
    const hasStrips = (plan: Plan): boolean => plan.outline.variables.some(({ derived }) => !derived);
    return html`
      ${conflict ? html`<section class="plan"><h2>These cannot all hold</h2>${conflictTable(conflict)}</section>` : nothing}
      ${solved.map(
        (plan) => html`<section class="plan">
          <h2>${titleOf(plan)} <span class="quiet">${subtitleOf(plan)}</span></h2>
          ${plan.result?.output && !plan.knockOn ? html`<pre class="output" tabindex="0" role="group" aria-label="Output of the ${titleOf(plan).toLowerCase()}">${plan.result.output}</pre>` : nothing}
          ${isSchedule(plan) ? chart(plan) : nothing}${hasStrips(plan) ? valueStrips(plan, this.width) : nothing}
        </section>`,
      )}
      ${layouts.length > 0 ? ganttLegend(layouts) : nothing}
      ${solved.some(hasStrips) ? stripLegend(solved.some(({ before }) => before)) : nothing}
    `;
  }

  #details({ plans }: Scene): Drawn {
    const details = this.#available(plans).filter((detail) => detail !== undefined && detail !== false);
    // What the goal asked for is open from the start.
    const asked = [
      "tradeoff",
      "repairs",
      "differences",
      ...(this.study.main?.result?.forecast && this.#settled ? ["forecast"] : []),
    ];
    const chosen = this.detail ?? details.find(([name]) => asked.includes(name))?.[0];
    if (this.figure) return details.find(([name]) => name === this.detail)?.[2]() ?? nothing;
    if (details.length === 0) return nothing;
    return html`<div class="details stack">
      <div class="row" role="group" aria-label="Details">${details.map(
        ([name, title]) =>
          html`<button class="small" aria-expanded=${name === chosen} @click=${() => Object.assign(this, { detail: name === chosen ? "" : name })}>${title}</button>`,
      )}</div>
      ${details.find(([name]) => name === chosen)?.[2]() ?? nothing}
    </div>`;
  }

  #available(plans: Plan[]): (Detail | false | undefined)[] {
    const { study, width } = this;
    const plan = study.main as Plan;
    const { front, repairs, changed, limit, solution, forecast } = plan.result ?? {};
    const [forecasts, choose] = [forecasted(plans), (point: Point): unknown => study.choose(point)];
    const [stressed, traced] = [plans.filter(({ report }) => report?.histogram), plans.filter(({ trace }) => trace.length > 0)];
    const unknowns = plan.outline.variables.filter(({ derived }) => !derived).length;
    return [
      front && !forecast && ["tradeoff", "What room costs", () => tradeoffChart(front, limit, width, choose)],
      front && forecast && ["tradeoff", "What a later date buys", () => promiseChart(plan, width, choose)],
      (plan.result?.differences?.length ?? 0) > 0 && ["differences", "Saved otherwise", () => differenceTable(plan)],
      repairs && ["repairs", "Plan B", () => repairTable(repairs)],
      forecasts.length > 0 && ["forecast", "Forecast", () => forecastView(forecasts, width)],
      solution && ["change", "Make a change", () => this.#changeForm(plan)],
      plan.result?.tasks && ["tasks", "Tasks", () => taskTable(plan)],
      (changed?.length ?? 0) > 0 && ["moved", "What moved", () => movedTable(plan)],
      stressed.length > 0 && ["stress", "Stress test", () => stressCharts(stressed, width)],
      plan.result && !isSchedule(plan) && ["graph", "Constraint graph", () => constraintGraph(plan, width)],
      solution &&
        unknowns > 1 &&
        plan.ending !== "running" && [
          "space",
          "Solution space",
          () => html`<leeway-plane .plan=${plan} .width=${width}></leeway-plane>`,
        ],
      traced.length > 0 && ["progress", "Progress", () => progressCharts(traced, width)],
      plan.result && ["figures", "Figures", () => this.#figures(plans)],
      plan.result && ["export", "Export", () => this.#exports(solution !== undefined)],
    ];
  }

  #changeForm(plan: Plan): TemplateResult {
    return html`
      <leeway-mishap .plan=${plan} ?inert=${!this.#settled} @mishaps=${({ detail }: CustomEvent<Change[]>) => this.#disturb(detail)}></leeway-mishap>
      <details><summary>Options for the repair</summary>${settingFields(this.study, "repair")}</details>`;
  }

  #figures(plans: Plan[]): TemplateResult {
    const keep = (event: Event): void => this.study.keep((event.target as HTMLInputElement).checked);
    return html`${figureTable(plans)}
      <label class="tick"><input type="checkbox" .checked=${this.study.kept !== undefined} ?disabled=${!this.#settled} @change=${keep} />
        Keep this run, and show the next one beside it</label>`;
  }

  #exports(solved: boolean): TemplateResult {
    const plan = asSeen(this.study.main as Plan);
    const formats = isSchedule(plan) ? PLAN_FORMATS.slice(0, plan.outline.clock ? undefined : 1) : [];
    const makers: Maker[] = [
      ["JSON", "json", () => JSON.stringify(plan.result, null, 1)],
      ["CSV", "csv", () => sheetOf(plan)],
      ...formats.map(([to, title, ending]): Maker => [title, ending, () => planFile(this.study.scene?.text ?? "", plan, to)]),
      ["SVG", "svg", () => svgText(this.#picture())],
      ["PNG", "png", () => pngOf(this.#picture())],
    ];
    const save = async ([, ending, make]: Maker): Promise<void> => {
      try {
        this.complaint = "";
        download(`${this.name}.${ending}`, await make(), "application/octet-stream");
      } catch (error) {
        this.complaint = `The export failed: ${explain(error)}`;
      }
    };
    return html`<div class="row">${makers.slice(0, solved ? undefined : 1).map((maker) => html`<button @click=${() => save(maker)}>${maker[0]}</button>`)}
      <span class="quiet">SVG and PNG are the picture above. The others hold the ${titleOf(plan).toLowerCase()}${plan === this.study.main ? "" : ", as it has been pushed"}.</span></div>`;
  }

  #picture(): SVGSVGElement {
    const gantts = [...this.renderRoot.querySelectorAll<Gantt>("leeway-gantt")];
    const charts = gantts.map((gantt): [string, SVGSVGElement] => [gantt.label, gantt.picture as SVGSVGElement]);
    const holder = this.renderRoot.appendChild(document.createElement("div"));
    if (charts.length === 0) {
      const plans = this.study.scene?.plans.filter((plan) => plan.result?.solution) ?? [];
      render(plans.map(stripPicture), holder);
      charts.push(
        ...plans.map((plan, at): [string, SVGSVGElement] => [titleOf(plan), holder.querySelectorAll("svg")[at] as SVGSVGElement]),
      );
    }
    const picture = svgOf(charts, getComputedStyle(this));
    holder.remove();
    return picture;
  }

  #disturb(added: Change[]): void {
    this.painting = false;
    this.#mishaps = this.#mishaps.then(() => {
      const before = this.study.scene?.changes ?? [];
      const changes = added.reduce(merged, before);
      return JSON.stringify(changes) === JSON.stringify(before) ? undefined : this.study.disturb(changes);
    });
  }

  #key(event: KeyboardEvent): void {
    const typing = event.composedPath()[0] instanceof HTMLInputElement;
    const key = event.key.toLowerCase();
    if (typing || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) this.study.redo();
    else this.study.undo();
  }
}

/** Adds a change. Two overruns of one task become one, and go if they come to nothing. */
function merged(changes: Change[], added: Change): Change[] {
  if (added.type !== "overrun") return [...changes, added];
  const same = changes.find((change): change is typeof added => change.type === "overrun" && change.task === added.task);
  const by = tidy(added.by + (same?.by ?? 0));
  return [...changes.filter((change) => change !== same), ...(by > 0 ? [{ ...added, by }] : [])];
}

function subtitleOf(plan: Plan): string {
  if (plan.role === "shortest") return "as an ordinary solver gives it";
  if (plan.role === "main" && plan.settings.goal === "reliable" && !plan.before) return "with buffers where delays are likely";
  if (plan.role !== "main" || (plan.settings.goal ?? "robust") !== "robust" || plan.before) return "";
  return isSchedule(plan)
    ? `with up to ${length(plan.outline, plan.settings.k ?? 1)} to spare after each task`
    : "with the most room to move";
}

define("leeway-results", Results);
