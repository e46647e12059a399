import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import type { LeewaySolverElement } from "../../jsbridge/element.js";
import type { Plan } from "../../jsbridge/plan.js";
import type { Change, Problem } from "../../jsbridge/problem.js";
import type { Result } from "../../jsbridge/types.js";
import { explain } from "../solver.js";
import { type Course, courseOf } from "../stepper/course.js";
import type { Stepper } from "../stepper/stepper.js";
import { fragmentOf } from "../study/link.js";
import { asksForRoom, attributeOf, FIELDS, fromText, type Settings } from "../study/settings.js";
import { Study, type StudyEvent } from "../study/study.js";
import { define } from "../views/element.js";
import { settingFields } from "../views/fields.js";
import type { Drawn } from "../views/parts.js";
import "../views/results.js";
import { solveButton } from "../views/solving.js";
import { controls, theme } from "../views/styles.js";
import { ATTRIBUTES, LOOKS, OPTIONS, SOURCES } from "./attributes.js";
import { workbenchHome } from "./home.js";
import { followScheme } from "./scheme.js";
import { loadSource } from "./source.js";
import { readResult, storedStyles, storedView } from "./stored.js";

/** <leeway-solver>: a problem that readers can edit, solve, break and repair in place. */
class Widget extends LitElement implements LeewaySolverElement {
  static override get observedAttributes(): string[] {
    Widget.finalize(); // as Lit itself does here
    return ATTRIBUTES;
  }

  static override styles = [
    theme,
    controls,
    storedStyles,
    css`
      :host(:not([hidden])) { display: block !important; }
      :host([hidden]) { display: none !important; }
      .themed {
        all: initial; display: block; direction: ltr; box-sizing: border-box; padding: 0.8em;
        font: var(--leeway-font-size, 15px) / 1.45 var(--leeway-font, system-ui, sans-serif);
        color: var(--ink); background: var(--card); border: 1px solid var(--line); border-radius: var(--leeway-radius, 10px);
      }
      .themed.light { color-scheme: light; }
      .themed.dark { color-scheme: dark; }
      leeway-editor { max-height: var(--leeway-editor-height, 16em); }
    `,
  ];

  readonly #study = new Study();
  /** What a script has set, which goes before attributes. */
  #problem: string | undefined;
  #options: Settings = {};
  /** The settings that came with an example. */
  #suggested: Settings = {};
  #loading: Promise<void> | undefined;
  #loads = 0;
  #error = "";
  #scheme = "light";
  #tuning = false;
  /** It is made anew, and the stepper with it, when an attribute or the problem changes. */
  #course: Course | undefined;
  /** The result that stands in place of a problem. */
  #stored: Result | undefined;
  #isInSight = false;
  /** Whether it is to solve once it comes into sight. */
  #isDue = false;
  #announced: unknown;
  #cleanUps: (() => void)[] = [];

  constructor() {
    super();
    this.#study.watch((event) => this.#changed(event));
  }

  get problem(): string {
    return this.#loading ? this.#study.text : (this.#problem ?? "");
  }

  set problem(problem: string | Problem | Plan) {
    this.#problem = typeof problem === "string" ? problem : JSON.stringify(problem, null, 2);
    if (this.isConnected) this.#load();
  }

  get options(): LeewaySolverElement["options"] {
    return { ...this.#study.settings } as LeewaySolverElement["options"];
  }

  set options(options: Settings) {
    this.#options = { ...options };
    this.#study.settings = this.#settings();
    this.requestUpdate();
  }

  get result(): Result | undefined {
    return this.#stored ?? this.#study.main?.result;
  }

  async solve(): Promise<Result | undefined> {
    await this.#loading;
    this.#isDue = false;
    if (!this.#error && !this.#stored) await this.#study.solve();
    return this.#error || this.#study.complaint ? undefined : this.result;
  }

  stop(): void {
    this.#study.stop();
  }

  async repair(changes: Change[]): Promise<Result | undefined> {
    const study = this.#study;
    await study.disturb([...(study.scene?.changes ?? []), ...changes]);
    if (!study.complaint) await study.repair();
    return study.complaint ? undefined : (study.main?.failure ?? this.result);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // A script may have set these before the element was defined, and so have hidden the accessors.
    for (const name of ["options", "problem"].filter((name) => Object.hasOwn(this, name))) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    const children = new MutationObserver(() => SOURCES.some((name) => this.hasAttribute(name)) || this.#load());
    children.observe(this, { childList: true, subtree: true, characterData: true });
    const setScheme = (scheme: string): void => {
      this.#scheme = scheme;
      this.requestUpdate();
    };
    const sight = new IntersectionObserver(
      (entries) => {
        this.#isInSight = entries.at(-1)?.isIntersecting ?? false;
        this.#runIfDue();
      },
      { rootMargin: "200px" },
    );
    sight.observe(this);
    this.#cleanUps = [() => children.disconnect(), () => sight.disconnect(), followScheme(this, setScheme)];
    if (!this.#loading) this.#load();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const cleanUp of this.#cleanUps) cleanUp();
    this.#isInSight = false;
    this.#study.close();
  }

  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(name, old, value);
    if (SOURCES.includes(name) && this.#loading) {
      this.#problem = undefined;
      this.#load();
    }
    if (!LOOKS.includes(name)) this.#course = undefined;
    if (OPTIONS.includes(name)) this.#study.settings = this.#settings();
    this.requestUpdate();
  }

  #settings(): Settings {
    const given = FIELDS.flatMap((field) => {
      const text = this.getAttribute(attributeOf(field.name));
      return text === null ? [] : [[field.name, fromText(field, text)]];
    });
    const own: Settings = { ...Object.fromEntries(given), ...this.#options };
    const { goal, ...rest } = this.#suggested;
    return { ...(goal === "reliable" && (asksForRoom(own) || this.hasAttribute("algorithm")) ? rest : this.#suggested), ...own };
  }

  #flag(name: string, otherwise: boolean): boolean {
    return this.hasAttribute(name) ? this.getAttribute(name) !== "false" : otherwise;
  }

  #load(): void {
    const load = ++this.#loads;
    const open = (text: string, suggested: Settings = {}, error = ""): void => {
      if (load !== this.#loads) return;
      [this.#suggested, this.#error, this.#course] = [suggested, error, undefined];
      this.#study.open(text, this.#settings());
      this.#stored = readResult(text);
      this.#isDue = !error && !this.#stored && this.#flag("run", this.#flag("figure", false)) && !this.hasAttribute("algorithm");
      queueMicrotask(() => this.#runIfDue());
    };
    if (this.#problem !== undefined) open(this.#problem);
    this.#loading =
      this.#problem !== undefined
        ? Promise.resolve()
        : loadSource(this).then(
            ({ text, settings }) => open(text, settings),
            (error: unknown) => open("", {}, explain(error)),
          );
  }

  #runIfDue(): void {
    if (!this.#isDue || !this.#isInSight) return;
    this.#isDue = false;
    this.#study.solve();
  }

  #changed(event: StudyEvent): void {
    const { main, busy, complaint } = this.#study;
    const announce = (name: string, detail: unknown, key: unknown): void => {
      if (key !== this.#announced)
        this.dispatchEvent(new CustomEvent(`leeway-${name}`, { detail, bubbles: true, composed: true }));
      this.#announced = key;
    };
    if (event === "edit") this.#error = "";
    const message = this.#error || complaint;
    if (message) announce("error", { message }, message);
    else if (main?.result && busy && main.ending === "running" && main.trace.length > 0)
      announce("progress", main.result, main.trace);
    else if (main?.result && event === "settle") announce("result", main.result, main.result);
    this.requestUpdate();
  }

  override render(): TemplateResult {
    const study = this.#study;
    const isFigure = this.#flag("figure", false);
    const [editable, chosen] = [this.#flag("editable", true) && !isFigure && !this.#stored, this.getAttribute("theme")];
    study.compares = this.#flag("compare", true);
    if (editable) import("../editor/editor.js").catch((error: unknown) => this.#fail(error));
    return html`<div class="themed ${chosen === "light" || chosen === "dark" ? chosen : this.#scheme}"><div class="stack">
      ${this.#error ? html`<p role="alert">${this.#error}</p>` : nothing}
      ${editable ? html`<leeway-editor .study=${study}></leeway-editor>` : nothing}
      ${this.#stored ? storedView(this.#stored) : this.hasAttribute("algorithm") ? this.#stepper(editable, isFigure) : this.#solver(editable, isFigure)}
    </div></div>`;
  }

  #solver(editable: boolean, isFigure: boolean): TemplateResult {
    const [study, view] = [this.#study, this.getAttribute("view") ?? ""];
    const tune = (): void => {
      this.#tuning = !this.#tuning;
      this.requestUpdate();
    };
    const buttons = html`<div class="row">
        ${solveButton(study)}
        ${editable ? html`<button aria-expanded=${this.#tuning} @click=${tune}>Options</button>` : nothing}
        ${this.#workbenchLink()}
      </div>`;
    return html`${isFigure ? nothing : buttons}
      ${editable && this.#tuning ? settingFields(study, "main") : nothing}
      <leeway-results .study=${study} .figure=${isFigure} .by=${view === "job" ? "job" : "machine"} .detail=${view && view !== "job" ? view : undefined}></leeway-results>`;
  }

  #stepper(editable: boolean, isFigure: boolean): Drawn {
    if (!customElements.get("leeway-stepper")) {
      import("../stepper/stepper.js").then(
        () => this.requestUpdate(),
        (error: unknown) => this.#fail(error),
      );
      return nothing;
    }
    if (this.#error || (this.#study.text === "" && !this.#course)) return nothing;
    this.#course ??= courseOf(this, this.#study.settings);
    return html`<leeway-stepper .study=${this.#study} .course=${this.#course} .fixed=${!editable} .figure=${isFigure}></leeway-stepper>
      ${isFigure ? nothing : html`<div class="row">${this.#workbenchLink()}</div>`}`;
  }

  #workbenchLink(): Drawn {
    if (!this.#workbench()) return nothing;
    return html`<a class="quiet spring" href=${this.#workbench()} target="_blank" rel="noopener" @click=${this.#openWorkbench}>Open in the workbench</a>`;
  }

  #fail(error: unknown): void {
    if (this.#error) return;
    this.#error = `a part of the widget cannot be loaded: ${explain(error)}`;
    this.requestUpdate();
  }

  #workbench(): string {
    const address = this.getAttribute("workbench") ?? workbenchHome();
    return address === undefined ? "" : new URL(address, document.baseURI).href;
  }

  async #openWorkbench(event: Event): Promise<void> {
    event.preventDefault();
    const { text, settings } = this.#study;
    const course = this.renderRoot.querySelector<Stepper>("leeway-stepper")?.present;
    window.open(
      this.#workbench() + (await fragmentOf({ name: this.title || document.title || "From a widget", text, settings, course })),
      "_blank",
      "noopener",
    );
  }
}

define("leeway-solver", Widget);
