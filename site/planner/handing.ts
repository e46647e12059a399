/** The ways to hand a plan on. Each holds the plan that is on show. */

import { css, html, nothing, render, type TemplateResult } from "lit";
import type { PlanFormat } from "../../jsbridge/types.js";
import { explain, solver } from "../solver.js";
import { reading } from "../study/settings.js";
import { define, properties } from "../views/element.js";
import { download, PLAN_FORMATS, pngOf, svgOf, svgText } from "../views/export.js";
import { type Drawn, select } from "../views/parts.js";
import { controls, theme } from "../views/styles.js";
import type { Table } from "./columns.js";
import { startOf } from "./dates.js";
import { planMarks } from "./draw.js";
import { PlannerView } from "./element.js";
import { writePlan } from "./outline.js";
import type { Answer } from "./planning.js";
import { picture, report, reportFile } from "./report.js";
import { headlineOf } from "./verdict.js";

type Content = string | Blob | Promise<string | Blob>;

class Handing extends PlannerView {
  static override properties = properties("name", "person");
  static override styles = [
    controls,
    theme,
    planMarks,
    css`
      section { display: grid; gap: 0.4em; }
      .row { align-items: end; }
      .light { position: absolute; color: var(--ink); visibility: hidden; background: var(--card); color-scheme: light; }
    `,
  ];

  name = "plan";
  person = "";

  override render(): Drawn {
    const { table, settledAnswer: answer, busy } = this.planner;
    if (!table || !answer)
      return html`<p class="quiet">${busy ? "The plan is being made." : "There is no plan to hand on yet."}</p>`;
    const file = (title: string, ending: string, make: () => Content): TemplateResult =>
      html`<button @click=${() => this.#save(ending, make)}>${title}</button>`;
    const isDated = table.timing.clock !== undefined;
    const formats = PLAN_FORMATS.filter(([to]) => to === "xlsx" || (isDated && to !== "ics"));
    const people = [...new Set(answer.result.tasks?.flatMap(({ resources }) => resources))].map((name): [string, string] => [
      name,
      name,
    ]);
    return html`<div class="stack">
      ${this.complaint ? html`<p role="alert">${this.complaint}</p>` : nothing}
      <section><h3>To read</h3><div class="row">
        ${file("Web page", "html", () => reportFile(this.name, report(this.name, table, answer)))}
        <button @click=${() => print()}>Print</button>
        ${file("Picture (PNG)", "png", () => pngOf(this.#picture(table, answer)))}${file("Picture (SVG)", "svg", () => svgText(this.#picture(table, answer)))}
      </div><p class="quiet">The web page is one small file that opens anywhere, so it can be sent by mail.</p></section>
      <section><h3>To work on</h3><div class="row">
        ${formats.map(([to, title, ending]) => file(title, ending, () => this.#exported(answer, to)))}
        ${file("Leeway's JSON", "json", () => withSavedDates(table))}
      </div><p class="quiet">${isDated ? "A plan that goes back in the format that it came in keeps its notes, costs and baselines, unless you have changed its summaries, its calendars or its list of people." : "Project tools and calendars need dates. Give the plan a start under Calendars."}</p></section>
      ${
        isDated
          ? html`<section><h3>For a calendar</h3><div class="row">
            ${select("Tasks of", [["", "Everyone"], ...people], this.person, (person) => Object.assign(this, { person }))}
            ${file("Calendar", "ics", () => this.#exported(answer, "ics"))}</div></section>`
          : nothing
      }
    </div>`;
  }

  async #save(ending: string, make: () => Content): Promise<void> {
    try {
      this.complaint = "";
      download(
        `${this.name}${ending === "ics" && this.person ? ` - ${this.person}` : ""}.${ending}`,
        await make(),
        "application/octet-stream",
      );
    } catch (error) {
      this.complaint = `The export failed: ${explain(error)}`;
    }
  }

  /** The file that was opened is the problem, and the plan as it stands now is a change to that. */
  async #exported({ result }: Answer, to: PlanFormat): Promise<Blob> {
    const { study, planning, plan } = this.planner;
    const { text, settings } = planning.source ?? study;
    const changed = { ...result, problem: result.problem ?? (planning.source && (plan as typeof result.problem)) };
    const person = to === "ics" && this.person ? { person: this.person } : {};
    return new Blob([(await (await solver()).export(text, changed, to, { ...reading(settings), ...person })) as BlobPart]);
  }

  #picture(table: Table, answer: Answer): SVGSVGElement {
    const holder = this.renderRoot.appendChild(Object.assign(document.createElement("div"), { className: "themed light" }));
    render(picture(table), holder);
    const whole = svgOf(
      [[`${this.name}. ${headlineOf(answer, table.timing)}`, holder.querySelector("svg") as SVGSVGElement]],
      getComputedStyle(holder),
    );
    holder.remove();
    return whole;
  }
}

function withSavedDates({ plan, items, rows }: Table): string {
  const tasks = items.map(({ task, isSummary }) => {
    const row = rows.get(task.name);
    return isSummary || !row ? task : { ...task, plannedStart: startOf(row) };
  });
  return writePlan({ ...plan, tasks });
}

define("leeway-handing", Handing);
