/** The step in which someone sees how each column of a sheet was understood, and corrects that. */

import { css, html, nothing, type TemplateResult } from "lit";
import "../editor/editor.js";
import type { Settings } from "../study/settings.js";
import { define } from "../views/element.js";
import { select, valueOfEvent } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { some } from "../words.js";
import { field, PlannerView } from "./element.js";

/** The keys of a column, in a planner's words. */
const MEANINGS: Record<string, Record<string, string>> = {
  Task: {
    name: "Task's name",
    id: "Task's id",
    job: "Job or order",
    sequence: "Order within its job",
    milestone: "Is a milestone",
  },
  Length: {
    ...{
      duration: "Duration",
      optimistic: "Best case",
      pessimistic: "Worst case",
      unit: "Unit of the duration",
      setup: "Set-up time",
    },
    ...{ quantity: "Quantity", perPiece: "Time per piece", stage: "Time on this machine" },
  },
  Links: {
    after: "Comes after",
    before: "Comes before",
    lag: "Lag of the link",
    type: "Type of the link",
    level: "Outline level",
    wbs: "WBS number",
    parent: "Summary it lies in",
  },
  People: {
    uses: "Who or what it needs",
    resource: "One name, kept whole",
    machines: "Any one of these",
    family: "Family",
    changeovers: "Changeover time",
  },
  Dates: {
    release: "Not before",
    due: "Due",
    deadline: "Firm deadline",
    weight: "Cost of being late",
    start: "Planned start",
    finish: "Planned finish",
  },
  Progress: { complete: "Share done", remaining: "Work remaining", actualStart: "Started", actualEnd: "Ended" },
  Risks: {
    risk: "Risk's name",
    chance: "Risk's chance",
    adds: "Time that it adds",
    factor: "Factor on the duration",
    every: "Time between failures",
    lasts: "Length of a failure",
  },
};

class Mapping extends PlannerView {
  static override styles = [
    controls,
    css`
      :host { max-width: 60em; }
      h2 { font-size: 1.3em; }
      td:nth-child(2) { color: var(--quiet); font-size: 0.9em; }
      select { width: 100%; min-width: 9.5em; }
      th { min-width: 5.6em; }
      leeway-editor { height: 14em; }
      select.unread { color: var(--quiet); }
    `,
  ];

  override render(): TemplateResult {
    const { planner } = this;
    const { columns, outline, fault, busy } = planner;
    const { settings } = planner.study;
    const correct = (heading: string, key: string): void => planner.decide({ columns: { ...settings.columns, [heading]: key } });
    const set =
      (name: keyof Settings) =>
      (value: string): void =>
        planner.decide({ [name]: value || undefined });
    const option = (key: string, text: string, chosen: string): TemplateResult =>
      html`<option value=${key} .selected=${key === chosen}>${text}</option>`;
    const ready = !fault && !busy && outline !== undefined;
    return html`<div class="stack">
      <div role="status" aria-busy=${busy}><h2>Is this how your columns are meant?</h2>
        <p>${fault || !outline ? "Correct what is wrong, and it is read again." : `${some(outline.tasks.length, "task")} and ${some(outline.resources.length, "person or machine", "people and machines")} were read.`}</p>
      </div>
      <table>
        <thead><tr><th scope="col">Column</th><th scope="col">Its first cells</th><th scope="col">Read as</th></tr></thead>
        <tbody>${columns.map(
          ({ heading, key, cells }) => html`<tr><th scope="row">${heading}</th><td>${cells.join(" · ")}</td><td>
            <select aria-label="Read ${heading} as" class=${key === "ignore" ? "unread" : ""} @change=${(event: Event) => correct(heading, valueOfEvent(event))}>
              ${option("ignore", "Not read", key)}
              ${Object.entries(MEANINGS).map(([group, meanings]) => html`<optgroup label=${group}>${Object.entries(meanings).map(([value, text]) => option(value, text, key))}</optgroup>`)}
            </select></td></tr>`,
        )}</tbody>
      </table>
      <div class="fields">
        ${field("Work starts on", settings.start, set("start"), "date")}
        ${select(
          "Dates have",
          [
            ["", "The order found"],
            ["dmy", "The day first"],
            ["mdy", "The month first"],
          ],
          settings.dates ?? "",
          set("dates"),
        )}
        ${select(
          "Decimals have",
          [
            ["", "The mark found"],
            ["point", "A point"],
            ["comma", "A comma"],
          ],
          settings.decimal ?? "",
          set("decimal"),
        )}
      </div>
      ${fault ? nothing : outline?.notes?.map((note) => html`<p class="quiet">${note}</p>`)}
      ${fault ? html`<leeway-editor .study=${planner.study}></leeway-editor>` : nothing}
      <div><button class="main" aria-disabled=${!ready} @click=${() => ready && planner.decide({}, { step: "saved" })}>Plan it</button></div>
    </div>`;
  }
}

define("leeway-mapping", Mapping);
