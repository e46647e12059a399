import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import "../editor/editor.js";
import "../homework/homework.js";
import { Coursework, type Offered } from "../homework/coursework.js";
import { explain, solver } from "../solver.js";
import { type Course, isPlanning } from "../stepper/course.js";
import "../stepper/stepper.js";
import type { Stepper } from "../stepper/stepper.js";
import type { Shared } from "../study/link.js";
import { reading } from "../study/settings.js";
import { Study } from "../study/study.js";
import { define, emit, properties } from "../views/element.js";
import type { Drawn } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { readDrawing } from "./drawing.js";
import { type Exercise, type Lesson, lessons } from "./lessons.js";
import "./sketch.js";
import { templates } from "./templates.js";

/** A lesson, the problem that is open in the workbench, or homework. */
export type Page = Lesson | "own" | "homework";

/** The classroom. It emits "keep" to have a problem opened and saved as the user's own. */
export class Classroom extends LitElement {
  static override properties = properties(
    "own",
    "ownName",
    "ownIsExample",
    "ownCourse",
    "page",
    "exercise",
    "editing",
    "drawing",
    "complaint",
  );
  static override styles = [
    controls,
    css`
      :host { --picture-room: calc(100vh - 375px); }
      .stack { gap: 0.5em; }
      nav.row { gap: 0.2em; }
      nav button.small { padding: 0 0.45em; font-size: 0.85em; }
      h2 { margin-right: 0.6em; font-size: 1.25em; }
      .title button { min-height: 2.1em; }
      .prose { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(21em, 100%), 1fr)); gap: 0.8em 1.6em; align-items: start; padding-top: 0.8em; border-top: 1px solid var(--line); }
      .question { padding: 0.6em 0.8em; background: var(--paper); border-radius: 8px; }
      leeway-editor { max-height: 20em; }
    `,
  ];

  own!: Study;
  ownName = "";
  /** An example that is merely on show in the workbench is not the user's problem, until they take it. */
  ownIsExample = false;
  ownCourse: Course | undefined;
  page: Page = lessons[0] as Lesson;
  exercise = 0;
  editing = false;
  drawing = false;
  complaint = "";
  readonly coursework = new Coursework();

  /** Edits last while the page does. */
  readonly #studies = new Map<Exercise, Study>();
  readonly #kept = new Set<string>();

  /** What is on show, as a link would hold it. */
  get shared(): Shared {
    const { text, settings } = this.#study;
    return {
      name: this.#exercise?.name ?? this.ownName,
      text,
      settings,
      course: this.renderRoot.querySelector<Stepper>("leeway-stepper")?.present,
    };
  }

  get hasUnsavedEdits(): boolean {
    return [...this.#studies].some(([exercise, { text }]) => text !== exercise.text && !this.#kept.has(text));
  }

  get #exercise(): Exercise | undefined {
    return typeof this.page === "string" ? undefined : this.page.exercises[this.exercise];
  }

  get #study(): Study {
    const exercise = this.#exercise;
    if (!exercise) return this.own;
    const study = this.#studies.get(exercise) ?? new Study();
    if (!this.#studies.has(exercise)) study.open(exercise.text, exercise.settings);
    this.#studies.set(exercise, study);
    return study;
  }

  override render(): TemplateResult {
    const { page } = this;
    const tab = (label: string, chosen: Page): TemplateResult =>
      html`<button class="small" aria-pressed=${chosen === page} @click=${() => Object.assign(this, { page: chosen, exercise: 0, complaint: "" })}>${label}</button>`;
    const content = page === "homework" ? this.#homework() : page === "own" ? this.#ownProblem() : this.#lesson(page);
    return html`<div class="stack">
      <nav class="row" aria-label="Lessons">
        ${lessons.map((one, i) => tab(`${i + 1}. ${one.topic}`, one))}${tab("Your problem", "own")}${tab("Homework", "homework")}
      </nav>
      ${content}
    </div>`;
  }

  #toggle(
    label: string,
    flag: "editing" | "drawing",
    open = (): unknown => Object.assign(this, { [flag]: true }),
  ): TemplateResult {
    return html`<button aria-expanded=${this[flag]} @click=${() => (this[flag] ? Object.assign(this, { [flag]: false }) : open())}>${label}</button>`;
  }

  #stepper(course: Course): TemplateResult {
    const study = this.#study;
    return html`${keyed(
      study,
      html`${this.editing ? html`<leeway-editor .study=${study}></leeway-editor>` : nothing}
        <leeway-stepper .seen=${true} .study=${study} .course=${course}></leeway-stepper>`,
    )}`;
  }

  #lesson(lesson: Lesson): TemplateResult {
    const keep = (): void => {
      this.#kept.add(this.#study.text);
      emit(this, "keep", { ...this.shared, name: `My copy of ${this.shared.name}` });
    };
    const example = ({ name }: Exercise, exercise: number): TemplateResult =>
      html`<button aria-pressed=${exercise === this.exercise} @click=${() => Object.assign(this, { exercise })}>${name}</button>`;
    return html`<div class="row title"><h2>${lesson.title}</h2>
        <span class="row" role="group" aria-label="Examples">${lesson.exercises.map(example)}</span>
        <span class="row spring">${this.#toggle("Edit the problem", "editing")}${this.editing ? html`<button @click=${keep}>Keep as my problem</button>` : nothing}</span>
      </div>
      ${this.#stepper((this.#exercise as Exercise).course)}
      <div class="prose">${lesson.paragraphs.map((paragraph) => html`<p>${paragraph}</p>`)}
        <div class="question"><p><b>Try it.</b> ${lesson.question}</p>${keyed(lesson, html`<details><summary>Answer</summary>${lesson.answer}</details>`)}</div>
      </div>`;
  }

  #ownProblem(): TemplateResult {
    const isTaken = !this.ownIsExample || this.ownCourse !== undefined;
    const begin = (template: Shared): void => {
      const drawing = readDrawing(template.text) !== undefined;
      Object.assign(this, { drawing, editing: !drawing, complaint: "" });
      emit(this, "keep", template);
    };
    const starts = html`<span class="row" role="group" aria-label="Start a new problem"><span class="quiet">New:</span>
      ${templates.map(([title, template]) => html`<button @click=${() => begin(template)}>${title}</button>`)}</span>`;
    if (!isTaken) {
      return html`<div class="row title"><h2>Your problem</h2>${starts}</div><p>${OWN}</p>
        <div><button @click=${() => Object.assign(this, { ownCourse: firstCourse(this.own) })}>Step through the workbench's example, ${this.ownName}</button></div>`;
    }
    this.ownCourse ??= firstCourse(this.own);
    return html`<div class="row title"><h2>${this.ownName}</h2>${starts}
        <span class="row spring">${this.#toggle("Draw", "drawing", () => this.#draw())}${this.#toggle("Edit the problem", "editing")}</span></div>
      ${this.complaint ? html`<p role="alert">${this.complaint}</p>` : nothing}
      ${this.drawing ? html`<leeway-sketch .study=${this.own}></leeway-sketch>` : nothing}
      ${this.#stepper(this.ownCourse)}`;
  }

  /** A problem in another format is drawn as a copy, so that its own text is not lost. */
  async #draw(): Promise<void> {
    const { text, settings } = this.own;
    try {
      const json = readDrawing(text) ? text : await (await solver()).convert(text, "json", reading(settings));
      if (json !== text && readDrawing(json)) emit(this, "keep", { ...this.shared, name: `${this.ownName}, drawn`, text: json });
      Object.assign(this, { drawing: true, complaint: "" });
    } catch (error) {
      this.complaint = explain(error);
    }
  }

  #homework(): Drawn {
    const offered = lessons
      .flatMap(({ exercises }) => exercises)
      .filter(({ text }, at, all) => !isPlanning(text) && all.findIndex((other) => other.text === text) === at);
    const own: Offered = { name: this.ownName, text: this.own.text, settings: this.own.settings };
    return html`<leeway-homework .work=${this.coursework} .problems=${[own, ...offered]}></leeway-homework>`;
  }
}

const OWN =
  "Start blank or from a template, and draw variables and constraints. Or drop a file on the page: a model, a sheet, a problem from AIspace, or a PDDL domain with its problem.";

function firstCourse({ text, outline }: Study): Course {
  return { entrants: [{ algorithm: isPlanning(text) ? "forward" : outline?.tasks.length ? "stn" : "ac3" }] };
}

define("leeway-classroom", Classroom);
