import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { explain } from "../solver.js";
import type { Study } from "../study/study.js";
import { define, properties } from "../views/element.js";
import { download, pngOf, svgText } from "../views/export.js";
import { select } from "../views/parts.js";
import { controls } from "../views/styles.js";
import type { Course } from "./course.js";
import { stepPicture, traceTable } from "./exports.js";
import type { Lane } from "./lane.js";
import { counts, scene } from "./scene.js";
import { entrantFields, sharedFields } from "./setup.js";
import { stepperStyles } from "./styles.js";
import { Walk } from "./walk.js";

const SPEEDS = ["0.5", "1", "2", "5", "20", "60"].map((speed): [string, string] => [speed, `${speed} a second`]);

/** Steps through an algorithm on a study's problem. It only draws what the core tells it. */
export class Stepper extends LitElement {
  static override styles = [controls, stepperStyles];
  static override properties = properties("study", "course", "fixed", "large", "tuning", "seen", "figure", "complaint");

  study!: Study;
  /** Where it starts. Where it has got to is `present`. */
  course!: Course;
  /** Keeps the reader to the algorithms of the course. */
  fixed = false;
  /** Shows one step, with nothing to press. */
  figure = false;
  complaint = "";
  large = false;
  tuning = false;
  /** It needs the solver, which is not fetched for a stepper that nobody has scrolled to. */
  seen = false;

  #walk: Walk | undefined;
  /** Where it was when it was taken off the page. */
  #interrupted: Course | undefined;
  readonly #sight = new IntersectionObserver((entries) => {
    this.seen ||= entries.some((entry) => entry.isIntersecting);
    if (!entries.at(-1)?.isIntersecting && this.#walk?.playing) this.#walk.pause();
  });

  get present(): Course {
    return this.#walk?.course ?? this.course;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#sight.observe(this);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#sight.disconnect();
    this.#interrupted = this.present;
    this.#close();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("study") || changed.has("course")) {
      this.#close();
      this.#interrupted = undefined;
    }
    if (this.seen && this.isConnected)
      this.#walk ??= new Walk(this.study, this.#interrupted ?? this.course, () => this.requestUpdate());
  }

  #close(): void {
    this.#walk?.close();
    this.#walk = undefined;
  }

  override render(): TemplateResult {
    const walk = this.#walk;
    if (!walk) return html`<p class="says" role="status">Loading…</p>`;
    const lane = (one: Lane, at: number): TemplateResult => html`<div class="stack lane">
      <div class="row entrant">
        ${this.fixed ? html`<h2>${walk.algorithmOf(one.entrant)?.title ?? one.entrant.algorithm}</h2>` : entrantFields(walk, at, this.tuning)}${counts(one)}
      </div>
      ${scene(one, walk.playing, this.figure, (choice) => this.#choose(walk, one, choice))}
      ${this.fixed || !one.step ? nothing : this.#exports(one, at)}
    </div>`;
    return html`<div class="stack ${this.large ? "large" : ""}" @keydown=${(event: KeyboardEvent) => this.#key(walk, event)}>
      ${this.figure ? nothing : this.#transport(walk)}
      ${this.complaint ? html`<p role="alert">${this.complaint}</p>` : nothing}
      ${this.tuning ? sharedFields(walk, this.study) : nothing}
      <div class="lanes">${walk.lanes.map(lane)}</div>
    </div>`;
  }

  /** Buttons stay enabled at the ends, as a disabled one would drop the keyboard's focus. */
  #transport(walk: Walk): TemplateResult {
    const mover = (label: string, move: (lane: Lane) => void): TemplateResult =>
      html`<button @click=${() => walk.each(move)}>${label}</button>`;
    const toggle = (label: string, pressed: boolean, act: () => void): TemplateResult =>
      html`<button class="small" aria-pressed=${pressed} @click=${act}>${label}</button>`;
    const [{ entrants }, halts] = [walk.course, walk.playing || walk.lanes.some((lane) => lane.jumping)];
    const race = (): void => walk.restart(entrants.length > 1 ? entrants.slice(0, 1) : [...entrants, ...entrants]);
    return html`<div class="row transport">
      <button @click=${() => walk.restart()}>Restart</button>
      ${mover("Back", (lane) => lane.move(-1))}
      <button class="main" @click=${() => walk.each((lane) => lane.move(1))}>Step</button>
      <button @click=${() => (halts ? walk.each((lane) => lane.stop()) : walk.play())}>${halts ? "Pause" : "Play"}</button>
      ${mover("Next failure", (lane) => lane.jump("failure"))}
      ${mover("Next solution", (lane) => lane.jump("solution"))}
      ${mover("End", (lane) => lane.jump("end"))}
      ${select("Speed", SPEEDS, String(walk.stepsPerSecond), (speed) => Object.assign(walk, { stepsPerSecond: Number(speed) }))}
      <span class="row spring">
        ${this.fixed ? nothing : [toggle("Race", entrants.length > 1, race), toggle("Settings", this.tuning, () => Object.assign(this, { tuning: !this.tuning }))]}
        ${toggle("Large type", this.large, () => Object.assign(this, { large: !this.large }))}
      </span>
    </div>`;
  }

  #exports(lane: Lane, at: number): TemplateResult {
    const picture = (): SVGSVGElement => stepPicture(lane, this.renderRoot.querySelectorAll(".lane")[at] as Element);
    const saver = (label: string, name: string, make: () => string | Promise<string | Blob>): TemplateResult => {
      const save = async (): Promise<void> => {
        try {
          download(`${lane.entrant.algorithm}-${name}`, await make(), "application/octet-stream");
          this.complaint = "";
        } catch (error) {
          this.complaint = `The export failed: ${explain(error)}`;
        }
      };
      return html`<button class="small" @click=${save}>${label}</button>`;
    };
    return html`<div class="row"><span class="quiet">Export</span>${saver("The trace as a table", "trace.csv", () => traceTable(lane))}
      ${saver("This step as SVG", `step-${lane.step?.number}.svg`, () => svgText(picture()))}${saver("As PNG", `step-${lane.step?.number}.png`, () => pngOf(picture()))}</div>`;
  }

  /** The choice that was pressed goes away, so the focus moves to where the keys go on working. */
  #choose(walk: Walk, lane: Lane, choice: string): void {
    walk.pause();
    lane.choose(choice);
    this.renderRoot.querySelector<HTMLElement>(".main")?.focus({ preventScroll: true });
  }

  #key(walk: Walk, event: KeyboardEvent): void {
    const by = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
    if (by === undefined || event.altKey || event.metaKey || !(event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    walk.each((lane) => lane.move(by));
  }
}

define("leeway-stepper", Stepper);
