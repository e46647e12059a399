import { css, html, LitElement, type TemplateResult } from "lit";
import { stepperStyles } from "../stepper/styles.js";
import { define, properties } from "../views/element.js";
import { controls } from "../views/styles.js";
import { answering } from "./answering.js";
import type { Coursework, Offered, Role } from "./coursework.js";
import { marks } from "./marks.js";
import { writing } from "./writing.js";

const ROLES: [Role, string][] = [
  ["write", "Write an assignment"],
  ["answer", "Answer it"],
  ["mark", "Mark the answers"],
];

/** Homework, for the teacher and for the student. */
export class Homework extends LitElement {
  static override properties = properties("work", "problems");
  static override styles = [
    controls,
    stepperStyles,
    css`
      h2 { margin-right: 0.6em; font-size: 1.25em; }
      .item { padding: 0.8em; border: 1px solid var(--line); border-radius: 8px; }
      .ends { align-items: end; }
      .ends > h3, .ends > .tick, .ends > .quiet { padding-bottom: 0.5em; }
      .ends > .tick { margin-right: 0.6em; }
      .narrow { width: min(24em, 100%); }
      .seed { width: 6em; }
      .grows { flex: 1 1 14em; }
      .asks { font-size: 1.1em; font-weight: 600; }
      .says { min-height: 0; font-size: 1em; }
      .scrolls { overflow-x: auto; }
      td:last-child { white-space: nowrap; }
      pre { max-width: min(36em, 100%); max-height: 18em; margin: 0; padding: 0.5em 0.8em; overflow: auto; white-space: pre-wrap; font: 0.9em / 1.45 var(--mono); background: var(--paper); border-radius: 6px; }
    `,
  ];

  work!: Coursework;
  /** Those that a teacher can ask about. */
  problems: Offered[] = [];

  override render(): TemplateResult {
    const { work } = this;
    work.onChange = () => this.requestUpdate();
    const choose = (role: Role): void => {
      work.role = role;
      this.requestUpdate();
    };
    const views = { write: () => writing(work, this.problems), answer: () => answering(work), mark: () => marks(work) };
    return html`<div class="stack">
      <div class="row"><h2>Homework</h2>${ROLES.map(([role, label]) => html`<button aria-pressed=${role === work.role} @click=${() => choose(role)}>${label}</button>`)}</div>
      ${views[work.role]()}
    </div>`;
  }
}

define("leeway-homework", Homework);
