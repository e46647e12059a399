/** The planner's page: warnings, the promise, what an update changes, and the tabs under them. */

import { css, html, nothing, type TemplateResult } from "lit";
import "../editor/editor.js";
import { define, properties } from "../views/element.js";
import { type Drawn, table, valueOfEvent } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { some } from "../words.js";
import "./board.js";
import type { Board } from "./board.js";
import "./calendars.js";
import { readMoment, spoken, startOf, withSpokenDates } from "./dates.js";
import { PlannerView, smallButton } from "./element.js";
import "./handing.js";
import "./mapping.js";
import "./people.js";
import "./promise.js";
import "./risks.js";
import { moveToday } from "./updates.js";
import { describeEffect, effectsOn, summariseEffects, warningsOf } from "./verdict.js";

const TABS = ["Tasks", "People", "Calendars", "Risks", "Text", "Hand on"] as const;
const OPEN_WARNINGS = 2;

export class PlannerPage extends PlannerView {
  static override properties = properties("name", "tab", "asksWhoIsAway");
  static override styles = [
    controls,
    css`
      :host { display: flex; flex-direction: column; gap: 0.6em; }
      .warnings, .changes { padding: 0.35em 0.8em; font-size: 0.93em; border-radius: 6px; }
      .warnings { background: color-mix(in srgb, orange 16%, var(--card)); border-left: 4px solid orange; }
      .warnings ul { padding-left: 1.1em; }
      .changes { background: color-mix(in srgb, var(--accent) 9%, var(--card)); border-left: 4px solid var(--accent); }
      [role="alert"]::first-letter { text-transform: uppercase; }
      summary { padding: 0; color: var(--ink); }
      .scrolling { max-height: 10.5em; overflow: auto; }
      .scrolling :is(th, td) { padding-block: 0.15em; }
      nav { gap: 0.4em 0; border-bottom: 1px solid var(--line); }
      nav > button, nav > button[aria-pressed="true"] { padding: 0 0.8em; background: none; border: 0; border-radius: 0; }
      nav > button[aria-pressed="true"] { font-weight: 600; }
      .today { display: flex; gap: 0.4em; align-items: center; }
      .today input { width: 10em; min-height: 2em; font-size: 0.9em; }
      nav .spring { padding-bottom: 0.25em; }
      leeway-board, leeway-editor { flex: 1 1 0; min-height: 21em; }
      leeway-editor { position: relative; overflow: hidden; }
      @media (max-width: 48em) {
        leeway-board { flex: none; min-height: 0; }
        leeway-editor { flex: none; height: 75vh; }
        nav > button, nav > button[aria-pressed="true"] { flex: 1 1 auto; padding: 0 0.2em; font-size: 0.9em; }
        nav .spring { order: -1; width: 100%; }
      }
    `,
  ];

  name = "";
  tab: (typeof TABS)[number] = "Tasks";
  asksWhoIsAway = false;

  get board(): Board | null {
    return this.renderRoot.querySelector("leeway-board");
  }

  override firstUpdated(): void {
    this.addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase();
      const isTyping = event
        .composedPath()
        .some((at) => at instanceof HTMLElement && (at.isContentEditable || at.matches("input:not([type=range])")));
      if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
      event.preventDefault();
      const direction = key === "y" || event.shiftKey ? "redo" : "undo";
      if (this.board) this.board.travel(direction);
      else this.planner[direction]();
    });
  }

  override render(): TemplateResult {
    const { planner } = this;
    const { fault, planning } = planner;
    const alert = fault
      ? `${fault.subject && !fault.message.includes(fault.subject) ? `${fault.subject}: ` : ""}${fault.message}`
      : this.complaint;
    const top = html`${alert ? html`<p role="alert">${withSpokenDates(alert)}</p>` : nothing}${this.#warnings()}`;
    if (planning.step === "columns") return html`${top}<leeway-mapping .planner=${planner}></leeway-mapping>`;
    return html`${top}
      <leeway-promise .planner=${planner}></leeway-promise>
      ${this.#conflict()}${this.#changes()}${this.#differences()}
      <nav class="row" aria-label="Parts of the plan">
        ${TABS.map((tab) => html`<button aria-pressed=${tab === this.tab} @click=${() => Object.assign(this, { tab })}>${tab}</button>`)}
        <span class="row spring">${this.#today()}
          <button class="small" id="away" aria-expanded=${this.asksWhoIsAway} @click=${() => Object.assign(this, { asksWhoIsAway: !this.asksWhoIsAway })}>Someone is away</button></span>
      </nav>
      ${this.asksWhoIsAway ? html`<leeway-absence .planner=${planner} @done=${this.#closeAbsence}></leeway-absence>` : nothing}
      ${this.#panel()}`;
  }

  #closeAbsence(): void {
    this.asksWhoIsAway = false;
    this.renderRoot.querySelector<HTMLElement>("#away")?.focus();
  }

  #panel(): TemplateResult {
    const { planner } = this;
    return {
      Tasks: () => html`<leeway-board .planner=${planner}></leeway-board>`,
      People: () => html`<leeway-people .planner=${planner}></leeway-people>`,
      Calendars: () => html`<leeway-calendars .planner=${planner}></leeway-calendars>`,
      Risks: () => html`<leeway-risks .planner=${planner}></leeway-risks>`,
      Text: () => html`<leeway-editor .study=${planner.study}></leeway-editor>`,
      "Hand on": () => html`<leeway-handing .planner=${planner} .name=${this.name}></leeway-handing>`,
    }[this.tab]();
  }

  #warnings(): Drawn {
    const { planning, outline, fault } = this.planner;
    const warnings = fault ? [] : warningsOf(planning, outline?.warnings);
    if (warnings.length === 0) return nothing;
    const list = (texts: string[], label: string): TemplateResult =>
      html`<ul aria-label=${label}>${texts.map((text) => html`<li>${text}</li>`)}</ul>`;
    const [open, rest] =
      warnings.length > OPEN_WARNINGS + 1 ? [warnings.slice(0, OPEN_WARNINGS), warnings.slice(OPEN_WARNINGS)] : [warnings, []];
    return html`<div class="warnings">${list(open, "Warnings")}
      ${rest.length > 0 ? html`<details><summary>${some(rest.length, "more warning")}</summary>${list(rest, "The rest")}</details>` : nothing}</div>`;
  }

  #today(): TemplateResult {
    const { plan, planning, outline = {} } = this.planner;
    const move = (event: Event): void => {
      const text = valueOfEvent(event).trim();
      if (/^0\d{3}-/.test(text)) return; // the year is still being typed
      this.edit((draft) => {
        const count = moveToday(draft, outline, text === "" ? undefined : readMoment(draft.plan, text));
        return count > 0
          ? `${some(count, "task was", "tasks were")} taken to have gone as planned until today. Correct that under Done.`
          : undefined;
      }, true);
    };
    return html`<label class="today"><span>${plan?.start ? "Today" : "Now"}</span>
      <input type=${plan?.start ? "date" : "text"} .value=${String(planning.today ?? "").slice(0, 10)} @change=${move} /></label>`;
  }

  #conflict(): Drawn {
    const { answer, isCurrent } = this.planner.planning;
    const names = new Set(answer?.result.conflict?.map(({ name }) => withSpokenDates(name)));
    if (!isCurrent || !answer || answer.result.solution) return nothing;
    return html`<div class="changes row"><span>${names.size > 0 ? `These cannot all hold: ${[...names].join("; ")}.` : "Allow more seconds under Advanced, or loosen a deadline."}</span>
      ${smallButton("Undo the last change", () => this.planner.undo(), { enabled: this.planner.canUndo })}</div>`;
  }

  #changes(): Drawn {
    const { planning, outline = {}, notice, settledAnswer } = this.planner;
    const effects =
      planning.accepted && settledAnswer ? effectsOn(planning.accepted, settledAnswer.result.tasks ?? [], outline) : [];
    if (effects.length === 0) return notice ? html`<p class="changes">${notice}</p>` : nothing;
    return html`<details class="changes" ?open=${effects.length <= 4}>
      <summary>${notice} ${summariseEffects(effects)}</summary>
      <div class="scrolling" tabindex="0" role="group" aria-label="Changes">${table(
        ["Task", "Who", "Change", "Now starts"],
        effects,
        (effect) => [
          effect.row.name,
          effect.people.join(", "),
          describeEffect(effect, outline),
          spoken(outline, startOf(effect.row), { time: true }),
        ],
      )}</div>
    </details>`;
  }

  #differences(): Drawn {
    const { planning, outline = {} } = this.planner;
    const differences = planning.step === "saved" ? planning.answer?.result.differences : undefined;
    if (!differences) return nothing;
    if (differences.length === 0)
      return html`<p class="changes">From the links and the calendars, Leeway works out the same dates as the file has.</p>`;
    const span = (from: string, to = from): string => [from, to].map((date) => spoken(outline, date)).join(" to ");
    return html`<details class="changes">
      <summary>From the links and the calendars, Leeway works out other dates for ${some(differences.length, "task")}.</summary>
      <div class="scrolling" tabindex="0" role="group" aria-label="Differences">${table(
        ["Task", "Saved", "Worked out", "Because"],
        differences,
        (row) => [row.name, span(row.savedStartsAt, row.savedEndsAt), span(row.startsAt, row.endsAt), row.cause ?? "not known"],
      )}</div>
    </details>`;
  }
}

define("leeway-planner", PlannerPage);
