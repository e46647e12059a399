/** The table beside the chart, with the tools that work on its rows. */

import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import type { PlanTask } from "../../jsbridge/plan.js";
import { explain } from "../solver.js";
import { MANY_TASKS } from "../study/plan.js";
import { define, ownFrame, properties } from "../views/element.js";
import { controls } from "../views/styles.js";
import { tidy } from "../words.js";
import "./chart.js";
import type { Drag, PlanChart } from "./chart.js";
import { COLUMNS, type Column, durationColumn, type Table } from "./columns.js";
import { countsDays, momentAt, startOf } from "./dates.js";
import { HEAD, legendOf, planMarks, ROW } from "./draw.js";
import { PlannerView, smallButton } from "./element.js";
import "./grid.js";
import { cellKey, type Entry, type Flaw, type Grid } from "./grid.js";
import { type Chart, chartByPerson, chartByTask } from "./lines.js";
import { waysOf } from "./lists.js";
import { addTask, type Draft, type Item, indent, named, outdent, removeTasks, unfolded } from "./outline.js";
import { pin, rowOf } from "./updates.js";
import { isSameAsTight } from "./verdict.js";

const MOST_ZOOM = 128;

export class Board extends PlannerView {
  static override properties = properties("by", "zoom", "folded", "refused", "chosen", "withTight", "onPhone");
  static override styles = [
    controls,
    planMarks,
    css`
      :host { display: grid; grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr); gap: 0.45em; }
      .row { gap: 0.3em; }
      .panes { display: grid; grid-template-columns: minmax(0, 1fr); overflow: hidden; border: 1px solid var(--line); border-radius: 6px; }
      .legend { display: flex; flex-wrap: wrap; gap: 0 1em; color: var(--quiet); font-size: 0.85em; }
      .legend svg { margin-right: 0.3em; vertical-align: -1px; overflow: visible; }
      [role="alert"] { padding: 0.1em 0.6em; font-size: 0.9em; }
      .outdated leeway-plan-chart { opacity: 0.55; }
      @media (min-width: 48.01em) {
        .panes.both { grid-template-columns: auto minmax(0, 1fr); }
        leeway-grid { width: min(42vw, 577px); min-width: 12em; max-width: 80vw; overflow: hidden; resize: horizontal; border-right: 1px solid var(--line); }
        .hours leeway-grid { width: min(46vw, 623px); }
        .phone { display: none; }
      }
      @media (max-width: 48em) {
        :host { grid-template-rows: auto min(75vh, var(--rows)) auto; }
        .both.chart leeway-grid, .both.table leeway-plan-chart, .tools.chart .rows { display: none; }
      }
      .rows { display: contents; }
    `,
  ];

  by: "task" | "person" = "task";
  zoom = 1;
  folded: ReadonlySet<string> = new Set();
  /** The cells whose text was refused. It stays in them until it is mended. */
  refused: ReadonlyMap<string, Flaw> = new Map();
  chosen: string | undefined;
  withTight = false;
  onPhone: "chart" | "table" = "chart";

  /** The column that was edited last, which a fault of the plan most likely lies in. */
  #lastEdited: { task: string; column: Column } | undefined;
  #drawn: { from: unknown[]; items: Item[]; chart: Chart; flaws: Map<string, Flaw> } | undefined;

  get grid(): Grid | null {
    return this.renderRoot.querySelector("leeway-grid");
  }

  protected override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed);
    const { table, fault } = this.planner;
    const from = [table, this.folded, this.by, this.withTight, this.refused, fault];
    if (!table || from.every((part, at) => part === this.#drawn?.from[at])) return;
    const [items, flaws] = [unfolded(table.items, this.folded), new Map(this.refused)];
    const blamed = this.#lastEdited ?? { task: fault?.subject ?? "", column: COLUMNS[0] as Column };
    if (fault) flaws.set(cellKey(blamed.task, blamed.column), { message: fault.message });
    this.#drawn = {
      from,
      items,
      flaws,
      chart: this.by === "task" ? chartByTask(table, items, this.withTight) : chartByPerson(table),
    };
  }

  override render(): TemplateResult | typeof nothing {
    const { table } = this.planner;
    if (!table || !this.#drawn) return nothing;
    const { items, chart, flaws } = this.#drawn;
    const other = <T extends { top: number }>(name: string): T => this.renderRoot.querySelector(name) as Element & T;
    const set = (change: Partial<Board>): unknown => Object.assign(this, change);
    const refusal = [...this.refused.values()].at(-1)?.message;
    const isOutdated = !table.planning.isCurrent && !this.planner.busy;
    return html`
      ${this.#tools(table)}
      <div class="panes ${this.by === "task" ? "both" : ""} ${this.onPhone} ${table.timing.clock && !countsDays(table.timing) ? "hours" : ""} ${isOutdated ? "outdated" : ""}">
        ${
          this.by === "task"
            ? html`<leeway-grid .table=${table} .items=${items} .folded=${this.folded} .flaws=${flaws}
              @entry=${({ detail }: CustomEvent<Entry>) => this.#enter(detail)}
              @fold=${({ detail }: CustomEvent<string>) => this.#fold(detail)}
              @choose=${({ detail }: CustomEvent<string>) => set({ chosen: detail })}
              @scrolled=${({ detail }: CustomEvent<number>) => Object.assign(other<PlanChart>("leeway-plan-chart"), { top: detail })}></leeway-grid>`
            : nothing
        }
        <leeway-plan-chart .chart=${chart} .zoom=${this.zoom} .chosen=${this.chosen} .gutter=${this.by === "person" ? 230 : 0}
          @choose=${({ detail }: CustomEvent<string>) => this.#choose(detail)}
          @dragged=${({ detail }: CustomEvent<Drag>) => this.#drag(detail)}
          @scrolled=${({ detail }: CustomEvent<number>) => this.grid && Object.assign(this.grid, { top: detail })}></leeway-plan-chart>
      </div>
      ${
        this.complaint || refusal
          ? html`<p role="alert">${this.complaint || `${refusal} The plan keeps the cell's old value until then.`}</p>`
          : html`<p class="legend">${legendOf(chart).map(([mark, meaning]) => html`<span><svg class="plan" width="18" height="12" aria-hidden="true">${mark}</svg>${meaning}</span>`)}</p>`
      }`;
  }

  /** An edit of a large plan takes most of a frame, so drawing it waits for the next. */
  protected override scheduleUpdate(): Promise<unknown> | undefined {
    const { busy, outline } = this.planner;
    if (busy && (outline?.tasks.length ?? 0) > MANY_TASKS) return ownFrame().then(() => super.scheduleUpdate());
    super.scheduleUpdate();
    return undefined;
  }

  override updated(): void {
    this.style.setProperty("--rows", `${HEAD + ROW * ((this.#drawn?.chart.lines.length ?? 0) + 2)}px`);
  }

  #tools({ planning }: Table): TemplateResult {
    const { planner, by, onPhone } = this;
    const set = (change: Partial<Board>) => (): unknown => Object.assign(this, change);
    const onRows = (change: (draft: Draft, names: string[]) => unknown) => (): void => {
      const [first, last] = this.grid?.selection.rows ?? [0, 0];
      const names = this.#drawn?.items.slice(first, last + 1).map(({ task }) => task.name) ?? [];
      this.#lastEdited = undefined;
      this.edit((draft) => change(draft, names));
    };
    const isPinned = planning.pins.some(([name]) => name === this.chosen);
    const canCompare = by === "task" && planning.answer?.kind === "fresh" && !isSameAsTight(planning.answer);
    return html`<div class="row tools ${onPhone}" role="toolbar" aria-label="Tools">
      ${by === "task" ? html`<span class="phone">${smallButton("Table", set({ onPhone: onPhone === "table" ? "chart" : "table" }), { pressed: onPhone === "table" })}</span>` : nothing}
      ${
        by === "task"
          ? html`<span class="rows">
            ${smallButton(
              "Insert",
              onRows((draft, [first = ""]) => addTask(draft, named(draft.plan.tasks, first))),
              { name: "Insert a task" },
            )}
            ${smallButton("Delete", onRows(removeTasks), { name: "Delete the selected tasks" })}
            ${smallButton("Indent", onRows(indent))}${smallButton("Outdent", onRows(outdent))}</span>`
          : nothing
      }
      ${smallButton("Pin", () => this.#togglePin(isPinned), { enabled: this.#canPin(), pressed: isPinned })}
      ${smallButton("Undo", () => this.travel("undo"), { enabled: planner.canUndo || this.refused.size > 0 })}
      ${smallButton("Redo", () => this.travel("redo"), { enabled: planner.canRedo })}
      <span class="row spring">
        ${canCompare ? smallButton("Compare with tight", set({ withTight: !this.withTight }), { pressed: this.withTight }) : nothing}
        ${smallButton("By person", set({ by: by === "task" ? "person" : "task" }), { pressed: by === "person" })}
        ${smallButton("−", set({ zoom: this.zoom / 2 }), { enabled: this.zoom > 1, name: "Zoom out" })}
        ${smallButton("+", set({ zoom: this.zoom * 2 }), { enabled: this.zoom < MOST_ZOOM, name: "Zoom in" })}
      </span>
    </div>`;
  }

  /** Undo first takes back the texts that were refused. */
  travel(direction: "undo" | "redo"): void {
    if (this.refused.size === 0 || direction === "redo") this.planner[direction]();
    Object.assign(this, { refused: new Map(), complaint: "" });
  }

  #fold(name: string): void {
    const folded = new Set(this.folded);
    if (!folded.delete(name)) folded.add(name);
    this.folded = folded;
  }

  #choose(name: string): void {
    this.chosen = name;
    this.grid?.select(this.#drawn?.items.findIndex(({ task }) => task.name === name) ?? 0);
  }

  #canPin(): boolean {
    const item = this.planner.table?.items.find(({ task }) => task.name === this.chosen);
    return item !== undefined && !item.isSummary && item.task.actualStart === undefined;
  }

  #togglePin(isPinned: boolean): void {
    this.edit((draft) => {
      const task = named(draft.plan.tasks, this.chosen ?? "") as PlanTask;
      const row = rowOf(draft, task);
      pin(draft, task, isPinned || !row ? undefined : startOf(row));
    }, true);
  }

  /** A start that is dragged is pinned there. An end that is dragged changes the duration. */
  #drag({ name, side, time }: Drag): void {
    const timing = this.planner.outline ?? {};
    this.edit((draft) => {
      const task = named(draft.plan.tasks, name) as PlanTask;
      const more = time - (rowOf(draft, task)?.end ?? time);
      const lengths = waysOf(task).map(({ duration }) => tidy(Math.max(duration + more, 0)));
      if (side === "start") pin(draft, task, momentAt(timing, time));
      else durationColumn.enter?.(task, lengths.join(" or "), draft, timing);
    }, true);
  }

  /** Takes a block of cells as one edit. Names come first, as other cells may refer to them. */
  #enter({ row, column: first, texts }: Entry): void {
    const [{ table }, items, refused] = [this.planner, this.#drawn?.items ?? [], new Map(this.refused)];
    const columns = COLUMNS.slice(first, first + Math.max(...texts.map((cells) => cells.length)));
    if (!table || texts.length === 0) return;
    const changes = (task: PlanTask, item: Item | undefined, column: Column, text: string | undefined): boolean => {
      const isNeedless = item ? text === column.text(item.task, table) : text === "";
      refused.delete(cellKey(task.name, column));
      return text !== undefined && !isNeedless && (!item?.isSummary || column.spans === true);
    };
    const apply = (draft: Draft): void => {
      const byName = new Map(draft.plan.tasks.map((task) => [task.name, task]));
      const tasks = texts.map((_, at) => byName.get(items[row + at]?.task.name ?? "") ?? addTask(draft));
      for (const [across, column] of columns.entries()) {
        for (const [at, task] of tasks.entries()) {
          const text = texts[at]?.[across]?.trim();
          if (!column.enter || !changes(task, items[row + at], column, text)) continue;
          try {
            column.enter(task, text ?? "", draft, table.timing);
            this.#lastEdited = { task: task.name, column };
          } catch (error) {
            refused.set(cellKey(task.name, column), { text, message: explain(error) });
          }
        }
      }
    };
    this.edit(
      apply,
      columns.every(({ isUpdate }) => isUpdate),
    );
    this.refused = refused;
  }
}

define("leeway-board", Board);
