/** The table of tasks. Tabulator draws the rows in sight and moves the selection. Its rows are only positions: each cell is read from the plan. */

import { css, html, LitElement, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import {
  type CellComponent,
  type ColumnDefinition,
  EditModule,
  FormatModule,
  FrozenColumnsModule,
  InteractionModule,
  KeybindingsModule,
  ResizeColumnsModule,
  ResizeTableModule,
  SelectRangeModule,
  Tabulator,
} from "tabulator-tables";
import baseStyles from "tabulator-tables/dist/css/tabulator_simple.min.css?text";
import { define, emit, properties } from "../views/element.js";
import { COLUMNS, type Column, type Table } from "./columns.js";
import { countsDays } from "./dates.js";
import { HEAD, ROW } from "./draw.js";
import type { Item } from "./outline.js";

Tabulator.registerModule([
  EditModule,
  FormatModule,
  FrozenColumnsModule,
  InteractionModule,
  KeybindingsModule,
  ResizeColumnsModule,
  ResizeTableModule,
  SelectRangeModule,
]);

/** Texts for a block of cells, from a row and a column on. Rows past the last are new tasks. */
export interface Entry {
  row: number;
  column: number;
  texts: string[][];
}

/** What is wrong with a cell. A text that was refused stays in it. */
export interface Flaw {
  message: string;
  text?: string;
}

export const cellKey = (task: string, { key }: Column): string => `${key} ${task}`;

export class Grid extends LitElement {
  static override properties = properties("table", "items", "folded", "flaws");
  static override styles = [
    unsafeCSS(baseStyles),
    css`
      :host { display: block; min-width: 0; min-height: 0; }
      .tabulator { height: 100%; font-size: 13px; font-variant-numeric: tabular-nums; background: var(--card); border: 0; }
      .tabulator .tabulator-header { height: ${HEAD}px; color: var(--quiet); font-weight: 400; background: var(--card); border-color: var(--line); }
      .tabulator .tabulator-header .tabulator-col, .tabulator .tabulator-header .tabulator-col.tabulator-range-highlight { color: inherit; background: none; border-color: var(--line); }
      .tabulator .tabulator-header .tabulator-col .tabulator-col-content { padding: 6px 0 5px 5px; }
      .tabulator .tabulator-tableholder .tabulator-table, .tabulator-row, .tabulator-row.tabulator-row-even { color: var(--ink); background: var(--card); }
      .tabulator .tabulator-tableholder { outline: none; }
      .tabulator-row { height: ${ROW}px; border: 0; }
      .tabulator-row .tabulator-cell { padding: 0 5px; line-height: ${ROW - 1}px; border-right: 1px solid var(--line); border-bottom: 1px solid var(--line); }
      .tabulator-row .tabulator-cell.tabulator-range-selected:not(.tabulator-range-only-cell-selected):not(.tabulator-range-row-header) { background: color-mix(in srgb, var(--accent) 16%, var(--card)); }
      .tabulator .tabulator-tableholder .tabulator-range-overlay :is(.tabulator-range, .tabulator-range-cell-active) { border-color: var(--quiet); }
      .tabulator .tabulator-tableholder:focus-within .tabulator-range-overlay :is(.tabulator-range, .tabulator-range-cell-active) { border-color: var(--accent); }
      .tabulator .tabulator-tableholder .tabulator-range-overlay .tabulator-range.tabulator-range-active::after { display: none; }
      .tabulator-row .tabulator-cell.tabulator-editing { border: 0; }
      .tabulator-row .tabulator-cell.tabulator-editing input { box-sizing: border-box; width: 100%; height: 100%; padding: 0 5px; font: inherit; color: var(--ink); background: var(--card); }
      .number, .hint { color: var(--quiet); }
      .number { display: inline-block; min-width: 2em; }
      .fold { display: inline-block; width: 1.1em; cursor: pointer; }
      .summary { font-weight: 650; }
      .tabulator-row .tabulator-cell[aria-invalid="true"] { color: var(--alarm); box-shadow: inset 0 -2px var(--alarm); }
    `,
  ];

  table!: Table;
  /** Those of the table's items that are not folded away. */
  items: Item[] = [];
  folded: ReadonlySet<string> = new Set();
  flaws: ReadonlyMap<string, Flaw> = new Map();

  #grid: Tabulator | undefined;
  #holder: HTMLElement | undefined;
  /** The top that the chart knows of. */
  #told = 0;
  /** The key that began an edit, which replaces the cell's text. */
  #typed: string | undefined;
  /** What each cell was last filled from, so that only those that differ are drawn again. */
  readonly #drawn = new WeakMap<HTMLElement, string>();

  get top(): number {
    return this.#holder?.scrollTop ?? 0;
  }

  set top(pixels: number) {
    if (this.#holder && Math.abs(this.top - pixels) >= 1) this.#holder.scrollTop = pixels;
    this.#told = this.top;
  }

  /** The first and the last row and column that are selected. */
  get selection(): { rows: [number, number]; columns: [number, number] } {
    const range = this.#grid?.getRanges()[0];
    return {
      rows: [range?.getTopEdge() ?? 0, range?.getBottomEdge() ?? 0],
      columns: [range?.getLeftEdge() ?? 0, range?.getRightEdge() ?? 0],
    };
  }

  select(row: number, column = 0): void {
    const cell = this.#cell(row, column);
    if (cell) this.#grid?.getRanges()[0]?.setBounds(cell, cell);
  }

  override focus(): void {
    this.#holder?.focus({ preventScroll: true });
  }

  /** Takes cells from a spreadsheet. One cell fills the whole selection. */
  paste(text: string): void {
    const texts = parseCells(text);
    const [{ rows }, [[single] = []]] = [this.selection, texts];
    if (texts.length === 1 && texts[0]?.length === 1) this.#fill(single ?? "");
    else emit<Entry>(this, "entry", { row: rows[0], column: this.selection.columns[0], texts });
  }

  copied(): string {
    const { rows, columns } = this.selection;
    const quoted = (text: string): string =>
      (/[\t\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text).replace(/^(?=[=+@-])/, "'");
    const cells = (item: Item): string[] =>
      COLUMNS.slice(columns[0], columns[1] + 1).map((column) => quoted(this.#textOf(item, column)));
    return this.items
      .slice(rows[0], rows[1] + 1)
      .map((item) => cells(item).join("\t"))
      .join("\n");
  }

  override render(): TemplateResult {
    return html`<div class="grid" @keydown=${{ handleEvent: (event: KeyboardEvent) => this.#key(event), capture: true }} @click=${this.#click}></div>`;
  }

  override firstUpdated(): void {
    const grid = new Tabulator(this.renderRoot.querySelector(".grid") as HTMLElement, {
      ...{
        height: "100%",
        rowHeight: ROW,
        index: "at",
        data: this.#positions(0),
        columns: COLUMNS.map((column) => this.#definition(column)),
      },
      ...{ selectableRange: 1, selectableRangeAutoFocus: false, editTriggerEvent: "dblclick", renderVerticalBuffer: 2 * ROW },
      // Tab leaves the table, or nobody could by keyboard.
      keybindings: { navNext: false, navPrev: false, scrollToStart: false, scrollToEnd: false },
      rowFormatter: (row) => row.getElement().setAttribute("aria-rowindex", String(row.getData().at + 2)),
    });
    grid.on("tableBuilt", () => this.#adopt(grid));
    grid.on("scrollVertical", () => {
      if (this.top !== this.#told) emit(this, "scrolled", this.top);
      this.#told = this.top;
    });
    grid.on("rangeChanged", () => this.#announce());
    grid.on("rangeAdded", () => queueMicrotask(() => this.#announce()));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#grid?.destroy();
  }

  /** Tabulator gives the focus to an element between the grid and its rows, which screen readers do not know. So that one becomes the grid. */
  #adopt(grid: Tabulator): void {
    const find = (name: string): HTMLElement => grid.element.querySelector(`.tabulator-${name}`) as HTMLElement;
    [this.#grid, this.#holder] = [grid, find("tableholder")];
    for (const name of ["role", "aria-owns"]) grid.element.removeAttribute(name);
    find("header").removeAttribute("tabindex");
    find("header").setAttribute("aria-hidden", "true");
    for (const [name, value] of Object.entries({ role: "grid", "aria-label": "Tasks", "aria-multiselectable": "true" }))
      this.#holder.setAttribute(name, value);
    this.requestUpdate("items", undefined);
  }

  override updated(changed: PropertyValues): void {
    const grid = this.#grid;
    if (!grid || changed.size === 0) return;
    const [count, wanted] = [grid.getDataCount(), this.items.length + 1];
    this.#holder?.setAttribute("aria-rowcount", String(wanted + 1));
    if (count !== wanted) {
      const [{ rows, columns }, { top }] = [this.selection, this];
      grid.replaceData(this.#positions(0)).then(() => {
        this.top = top;
        this.select(Math.min(rows[0], wanted - 1), columns[0]);
      });
    }
    for (const row of grid.getRows("visible")) this.#redraw(row.getCells());
  }

  #redraw(cells: CellComponent[]): void {
    for (const [at, cell] of cells.entries())
      if (!cell.getElement().classList.contains("tabulator-editing")) this.#draw(cell, COLUMNS[at] as Column);
  }

  #positions(from: number): { at: number }[] {
    return Array.from({ length: this.items.length + 1 - from }, (_, at) => ({ at: from + at }));
  }

  #cell(row: number, column: number): CellComponent | undefined {
    return (this.#grid?.getRow(row) || undefined)?.getCells()[column];
  }

  #textOf(item: Item | undefined, column: Column): string {
    if (!item || (item.isSummary && !column.spans)) return "";
    return this.flaws.get(cellKey(item.task.name, column))?.text ?? column.text(item.task, this.table);
  }

  #definition(column: Column): ColumnDefinition {
    const itemOf = (cell: CellComponent): Item | undefined => this.items[cell.getData().at];
    const isWide = column.shown && this.table.timing.clock && !countsDays(this.table.timing);
    const hasLongNames = column === COLUMNS[0] && this.items.some(({ task, depth }) => task.name.length + 2 * depth > 24);
    return {
      ...{
        title: column.title,
        field: column.key,
        width: column.width + (isWide ? 46 : 0) + (hasLongNames ? 96 : 0),

        resizable: "header",
      },
      formatter: (cell, _, onRendered) => {
        this.#drawn.delete(cell.getElement());
        onRendered(() => this.#draw(cell, column));
        return "";
      },
      editable: (cell) => column.enter !== undefined && (!itemOf(cell)?.isSummary || column.spans === true),
      editor: (cell, onRendered, _, close) => this.#editor(cell, column, onRendered, () => close(undefined)),
    };
  }

  /** The text is set as text, and never as markup. */
  #draw(cell: CellComponent, column: Column): void {
    const [element, at] = [cell.getElement(), cell.getData().at as number];
    const item = this.items[at];
    const flaw = item && this.flaws.get(cellKey(item.task.name, column));
    const shown =
      item && !flaw?.text && column.shown && this.#textOf(item, column)
        ? column.shown(item.task, this.table)
        : this.#textOf(item, column);
    const fold = item?.isSummary ? (this.folded.has(item.task.name) ? "▸" : "▾") : "";
    const state = JSON.stringify([shown, flaw, fold, item?.number, item?.depth]);
    if (this.#drawn.get(element) === state) return;
    this.#drawn.set(element, state);
    element.tabIndex = -1;
    element.id = `cell-${at}-${column.key}`;
    element.classList.toggle("summary", fold !== "");
    element.title = flaw?.message ?? (shown.length > 10 ? shown : "");
    element.ariaInvalid = String(flaw !== undefined);
    element.ariaLabel = `${column.title}: ${shown || "empty"}${flaw ? `. ${flaw.message}` : ""}`;
    if (column !== COLUMNS[0]) {
      element.textContent = shown;
      return;
    }
    const part = (className: string, textContent: string): HTMLElement =>
      Object.assign(document.createElement("span"), { className, textContent });
    const toggle = part("fold", fold);
    toggle.style.marginLeft = `${0.9 * (item?.depth ?? 0)}em`;
    element.ariaExpanded = fold ? String(fold === "▾") : null;
    element.replaceChildren(part("number", String(item?.number ?? "")), toggle, item ? shown : part("hint", "Type a new task"));
  }

  #editor(cell: CellComponent, column: Column, onRendered: (then: () => void) => void, close: () => void): HTMLElement {
    const [row, at] = [cell.getData().at as number, COLUMNS.indexOf(column)];
    const old = this.#textOf(this.items[row], column);
    const input = Object.assign(document.createElement("input"), { value: this.#typed ?? old, ariaLabel: column.title });
    let isOpen = true;
    const finish = (keeps: boolean, down = 0, right = 0): void => {
      if (!isOpen) return;
      isOpen = false;
      close();
      this.#drawn.delete(cell.getElement());
      this.#draw(cell, column);
      if (keeps && input.value.trim() !== old) emit<Entry>(this, "entry", { row, column: at, texts: [[input.value]] });
      // A new task's row is there once the plan has been drawn again.
      if (down || right)
        this.#cell(row + down, at + right)
          ? this.select(row + down, at + right)
          : setTimeout(() => this.select(row + down, at + right));
    };
    input.addEventListener("blur", () => finish(true));
    input.addEventListener("keydown", (event) => {
      event.stopImmediatePropagation();
      const back = event.shiftKey ? -1 : 1;
      const moves: Record<string, [number, number]> = {
        Enter: [back, 0],
        Tab: [0, back],
        ArrowDown: [1, 0],
        ArrowUp: [-1, 0],
        Escape: [0, 0],
      };
      if (!(event.key in moves) || event.isComposing) return;
      event.preventDefault();
      finish(event.key !== "Escape", ...(moves[event.key] ?? [0, 0]));
      this.focus();
    });
    const selects = this.#typed === undefined;
    onRendered(() => {
      input.focus({ preventScroll: true });
      if (selects) input.select();
    });
    return input;
  }

  #fill(text: string): void {
    const { rows, columns } = this.selection;
    const count = Math.min(rows[1], text === "" ? this.items.length - 1 : rows[1]) - rows[0] + 1;
    const texts = Array.from({ length: count }, () => Array<string>(columns[1] - columns[0] + 1).fill(text));
    emit<Entry>(this, "entry", { row: rows[0], column: columns[0], texts });
  }

  #key(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey, target } = event;
    if (target instanceof HTMLInputElement) return;
    const {
      rows: [row],
      columns: [column],
    } = this.selection;
    if (key === " " && this.items[row]?.isSummary) {
      emit(this, "fold", this.items[row].task.name);
    } else if (key === "Delete" || key === "Backspace") {
      this.#fill("");
    } else if (key === "Home" || key === "End") {
      const end = ctrlKey || metaKey ? (key === "End" ? this.items.length : 0) : row;
      this.select(end, key === "End" && end === row ? COLUMNS.length - 1 : 0);
      if (end !== row) this.#holder?.scrollTo({ top: end * ROW });
    } else if (key === "Enter" || key === "F2" || (key.length === 1 && !ctrlKey && !metaKey && !altKey)) {
      this.#typed = key.length === 1 ? key : undefined;
      this.#cell(row, column)?.edit();
      this.#typed = undefined;
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  #click({ target }: MouseEvent): void {
    const item = this.items[this.selection.rows[0]];
    if (target instanceof Element && target.classList.contains("fold") && item?.isSummary) emit(this, "fold", item.task.name);
  }

  #announce(): void {
    const {
      rows: [row],
      columns: [column],
    } = this.selection;
    const element = this.#cell(row, column)?.getElement();
    if (element?.isConnected && element.id) this.#holder?.setAttribute("aria-activedescendant", element.id);
    else this.#holder?.removeAttribute("aria-activedescendant");
    emit(this, "choose", this.items[row]?.task.name);
  }
}

/** Reads what a spreadsheet puts on the clipboard: tabs between cells, and quotes round those that need them. */
function parseCells(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const [, quoted, plain = "", end] of text
    .replace(/\r\n?/g, "\n")
    .replace(/\n?$/, "\n")
    .matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/g)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).replace(/^'(?=[=+@-])/, ""));
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

define("leeway-grid", Grid);
