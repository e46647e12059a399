import { html, LitElement, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Change } from "../../jsbridge/problem.js";
import { explain } from "../solver.js";
import { clockOf } from "../study/clock.js";
import type { Plan } from "../study/plan.js";
import { own } from "../words.js";
import { define, emit, properties } from "./element.js";
import { select } from "./parts.js";
import { controls } from "./styles.js";

const MOST_SUGGESTED = 300;

/** The form in which to say what has happened to a solution. It emits "mishaps" with the changes. */
class MishapForm extends LitElement {
  static override properties = properties("plan", "kind", "complaint");
  static override styles = controls;

  plan!: Plan;
  kind = "";
  complaint = "";

  override render(): TemplateResult {
    const { tasks, resources, variables, unit } = this.plan.outline;
    const unknowns = variables.filter(({ derived }) => !derived);
    const kinds = Object.entries({
      ...(tasks.length > 0 && { overrun: "A task takes longer", delay: "A task starts late" }),
      ...(resources.length > 0 && { breakdown: "A breakdown" }),
      ...(unknowns.length > 0 && { forbid: "A value is lost" }),
      add: "A new constraint",
      json: "Changes as JSON",
    });
    const [kind = ""] = kinds.find(([name]) => name === this.kind) ?? kinds[0] ?? [];
    const number = (label: string, name: string, value: number): TemplateResult =>
      html`<label><span>${label}</span><input name=${name} type="number" min="0" step="any" required value=${value} /></label>`;
    const clock = clockOf(this.plan.outline);
    const when = (label: string, name: string, time: number): TemplateResult => {
      const value = clock
        ?.dateOf(clock.minuteAt(time, time > 0))
        .toISOString()
        .slice(0, 16);
      return value
        ? html`<label><span>${label}</span><input name=${name} type="datetime-local" required value=${value} /></label>`
        : number(label, name, time);
    };
    const text = (label: string, example: string): TemplateResult =>
      html`<label class="wide"><span>${label}</span><input name="text" required placeholder=${example} /></label>`;
    const fields: Record<string, () => TemplateResult[]> = {
      breakdown: () => [name("Resource", resources), when("From", "from", 0), when("Until", "to", 3)],
      forbid: () => [name("Variable", unknowns)],
      add: () => [text("Constraint", "x + 2 <= y")],
      json: () => [text("Changes", '[{"type": "remove", "name": "no pair"}]')],
    };
    return html`<form class="fields" @submit=${(event: SubmitEvent) => this.#submit(event, kind)}>
      ${select("What happens", kinds, kind, (chosen) => Object.assign(this, { kind: chosen, complaint: "" }))}
      ${keyed(kind, fields[kind]?.() ?? [name("Task", tasks), number(clock ? `By, in ${unit}s` : "By", "by", 2)])}
      <button>Make it happen</button>
    </form>
    ${this.complaint ? html`<p role="alert">${this.complaint}</p>` : nothing}`;
  }

  #submit(event: SubmitEvent, type: string): void {
    event.preventDefault();
    const {
      name = "",
      text = "",
      by,
      from,
      to,
    } = Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Record<string, string>;
    const read = this.plan.outline.clock ? String : Number;
    const made: Record<string, () => unknown> = {
      breakdown: () => ({ type, resource: name, from: read(from), to: read(to) }),
      forbid: () => ({ type, variable: name, values: [own(this.plan.result?.solution, name) ?? 0] }),
      add: () => ({ type, constraint: text }),
      json: () => JSON.parse(text),
    };
    try {
      const changes = [made[type]?.() ?? { type, task: name, by: Number(by) }].flat() as Change[];
      if (changes.some((change) => typeof change?.type !== "string")) throw new Error('each needs a "type"');
      this.complaint = "";
      emit(this, "mishaps", changes);
    } catch (error) {
      this.complaint = `These are no changes: ${explain(error)}`;
    }
  }
}

/** A list of thousands would be slow to draw and to search, so a name is then typed. */
function name(label: string, items: { name: string }[]): TemplateResult {
  const field =
    items.length > MOST_SUGGESTED
      ? html`<input name="name" required value=${items[0]?.name ?? ""} />`
      : html`<select name="name">${items.map((item) => html`<option value=${item.name}>${item.name}</option>`)}</select>`;
  return html`<label><span>${label}</span>${field}</label>`;
}

define("leeway-mishap", MishapForm);
