/** The editor of what may go wrong. */

import { html, nothing, type TemplateResult } from "lit";
import type { Plan, PlanRisk } from "../../jsbridge/plan.js";
import { type Settings, SPREADS } from "../study/settings.js";
import { define } from "../views/element.js";
import { type Drawn, select } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { tidy } from "../words.js";
import { readLength, readNumber } from "./dates.js";
import { editorStyles, field, PlannerView, smallButton } from "./element.js";
import { splitList } from "./lists.js";
import { freeName, itemsOf, named, setList } from "./outline.js";

/** Reads row numbers, and names of tasks, summaries or people. */
function readTargets(plan: Plan, text: string): string[] {
  const find = (entry: string): string | undefined =>
    (named(plan.tasks, entry) ?? named(plan.resources, entry) ?? itemsOf(plan)[Number(entry) - 1]?.task)?.name;
  if (text === "") throw new Error("A risk needs tasks to hit.");
  return splitList(text, (entry) => find(entry) !== undefined).map((entry) => {
    const name = find(entry);
    if (name === undefined) throw new Error(`“${entry}” is no task and no person. Type names or row numbers.`);
    return name;
  });
}

class Risks extends PlannerView {
  static override styles = [controls, editorStyles];

  override render(): Drawn {
    const { planner } = this;
    const { plan } = planner;
    if (!plan) return nothing;
    const add = (): unknown =>
      this.edit(({ plan }) =>
        setList(plan, "risks", [
          ...(plan.risks ?? []),
          { name: freeName(plan.risks, "New risk"), chance: 0.2, adds: 1, tasks: [plan.tasks[0]?.name ?? ""] },
        ]),
      );
    const setSpread = (spread: string): void => planner.decide({ spread: (spread || undefined) as Settings["spread"] });
    return html`<div class="stack">
      ${this.complaint ? html`<p role="alert">${this.complaint}</p>` : nothing}
      <div class="fields"><div class="double">${select("Tasks without a best and a worst case vary", Object.entries(SPREADS), planner.study.settings.spread ?? "", setSpread)}</div></div>
      ${plan.risks?.map((risk, at) => this.#risk(plan, risk, at))}
      <div class="row"><button @click=${add}>Add a risk</button><span class="quiet">A risk hits all its tasks at once, as rain does.</span></div>
    </div>`;
  }

  #risk({ unit }: Plan, risk: PlanRisk, at: number): TemplateResult {
    const change =
      (alter: (text: string, plan: Plan) => object) =>
      (text: string): unknown =>
        this.edit(({ plan }) => Object.assign(plan.risks?.[at] ?? {}, alter(text, plan)));
    const setChance = change((text) => {
      const chance = (readNumber(text.replace(/\s*%$/, "")) ?? -1) / 100;
      if (chance < 0 || chance > 1) throw new Error("Type a chance from 0 to 100%.");
      return { chance };
    });
    const setEffect = change((text, plan) => {
      const factor = /^[x×*]/i.test(text) ? readNumber(text.slice(1).trim()) : undefined;
      return { factor, adds: factor === undefined ? readLength(plan, text) : undefined };
    });
    const { adds, factor }: { adds?: number; factor?: number } = risk;
    const effect = adds === undefined ? `×${factor}` : tidy(adds);
    return html`<div class="entry fields" role="group" aria-label=${risk.name}>
      ${field(
        "Risk",
        risk.name,
        change((name) => ({ name })),
      )}
      ${field("Chance", `${tidy(100 * risk.chance)}%`, setChance)}
      ${field(`Adds${unit ? ` ${unit}s` : ""}, or ×1.5`, effect, setEffect)}
      <div class="double">${field(
        "Hits these tasks or people",
        risk.tasks.join(", "),
        change((text, plan) => ({ tasks: readTargets(plan, text) })),
      )}</div>
      <div>${smallButton("Remove", () => this.edit(({ plan }) => setList(plan, "risks", plan.risks?.toSpliced(at, 1) ?? [])), { name: `Remove ${risk.name}` })}</div>
    </div>`;
  }
}

define("leeway-risks", Risks);
