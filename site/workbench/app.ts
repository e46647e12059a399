import { html, LitElement, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import "../classroom/classroom.js";
import type { Classroom } from "../classroom/classroom.js";
import { lessons } from "../classroom/lessons.js";
import { loadExample } from "../gallery.js";
import { LINK_PREFIX } from "../homework/assignment.js";
import { type Coursework, holdsHomework } from "../homework/coursework.js";
import icon from "../icon.svg?text";
import { planMarks } from "../planner/draw.js";
import { suitsPlanner } from "../planner/planner.js";
import { newPlanning } from "../planner/planning.js";
import { report, reportStyles } from "../planner/report.js";
import { explain, solver } from "../solver.js";
import { type Course, isPlanning } from "../stepper/course.js";
import { carriesProblem, readFragment, type Shared } from "../study/link.js";
import { define, properties } from "../views/element.js";
import { download } from "../views/export.js";
import { type Drawn, valueOfEvent } from "../views/parts.js";
import { solveButton } from "../views/solving.js";
import { controls, theme } from "../views/styles.js";
import { some } from "../words.js";
import "../planner/view.js";
import { advancedView } from "./advanced.js";
import { listenToClipboard } from "./clipboard.js";
import { Desk } from "./desk.js";
import { checkDocument, type Document, isWorkspace, readWorkspace, writeWorkspace } from "./document.js";
import { dataLast, readFile, withData } from "./files.js";
import { help } from "./help.js";
import { withIncluded, withIncludes } from "./includes.js";
import { type LibraryActions, library, libraryStyles } from "./library.js";
import { keepOffline } from "./offline.js";
import { prepareSharing, sharing } from "./sharing.js";
import { newPlan, pasting } from "./starting.js";
import { workbenchStyles } from "./styles.js";
import { type Entry, newSlot } from "./workspace.js";

const FIRST_EXAMPLE = "extension";

/** The page: its header and dialogs, the ways to open a problem, and the choice among its views. */
class App extends LitElement {
  static override styles = [theme, controls, workbenchStyles, libraryStyles, planMarks, reportStyles];
  static override properties = properties(
    "opened",
    "editing",
    "tuning",
    "dropping",
    "dialog",
    "message",
    "error",
    "upgrade",
    "teaching",
    "printing",
  );

  /** Counts the documents that have been opened, so that each gets fresh views. */
  opened = 0;
  editing = false;
  tuning = false;
  dropping = false;
  dialog: { title: string; body: TemplateResult } | undefined;
  /** What the dialog has to say. */
  message = "";
  error = "";
  /** Whether the classroom is on show in place of the workbench. */
  teaching = false;
  printing = false;
  /** Switches to a newer version of the site, once one is ready. */
  upgrade: (() => void) | undefined;

  readonly #desk = new Desk(() => this.requestUpdate());
  /** It outlives its time on the page, so that a lesson keeps its place and its edits. */
  readonly #classroom = document.createElement("leeway-classroom") as Classroom;

  override firstUpdated(): void {
    const { study } = this.#desk;
    study.watch(() => {
      this.editing ||=
        (study.fault !== undefined && this.#desk.view === "advanced") || (study.main?.result?.conflict?.length ?? 0) > 0;
      this.requestUpdate();
    });
    this.#listen();
    this.#start();
    keepOffline((upgrade) => Object.assign(this, { upgrade })).catch(() => {}); // the page works without it
  }

  async #start(): Promise<void> {
    const desk = this.#desk;
    solver().catch(() => {}); // it starts beside the workspace; whoever needs it reports a failure
    await this.#try("", async () => {
      if (carriesProblem(location.hash)) await this.#openLink();
      else if (await desk.resume()) this.opened++;
    });
    const { error } = this;
    if (this.opened === 0) await this.#try("", () => this.#openExample(FIRST_EXAMPLE));
    this.error ||= error;
    this.#openLesson();
  }

  #listen(): void {
    const desk = this.#desk;
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
    const drag = (event: DragEvent): void => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      event.stopPropagation(); // or the editor would insert the file into its text
      this.dropping = event.type === "dragover";
      if (event.type === "drop") this.#openFiles([...(event.dataTransfer?.files ?? [])]);
    };
    for (const name of ["dragover", "dragleave", "drop"] as const) window.addEventListener(name, drag, true);
    listenToClipboard(this.#openPasted, (files) => this.#openFiles(files));
    const print = (printing: boolean): void => {
      this.printing = printing;
      this.performUpdate(); // the browser lays out the pages before any later task runs
    };
    window.addEventListener("beforeprint", () => print(true));
    window.addEventListener("afterprint", () => print(false));
    matchMedia("print").addEventListener("change", ({ matches }) => print(matches));
    window.addEventListener("hashchange", () =>
      carriesProblem(location.hash) ? this.#try("", () => this.#openLink()) : this.#openLesson(),
    );
    this.#classroom.addEventListener("keep", (event) =>
      this.#try("", () => this.#openShared((event as CustomEvent<Shared>).detail)),
    );
    document.addEventListener("visibilitychange", () => desk.save());
    window.addEventListener("beforeunload", (event) => {
      if (desk.atRisk || this.#classroom.hasUnsavedEdits) event.preventDefault();
      desk.save();
    });
  }

  override render(): TemplateResult {
    const { state, workspace, notice } = this.#desk;
    const [paper, act] = [
      this.#paper(),
      (label: string, action: () => unknown, pressed?: boolean): TemplateResult =>
        html`<button ?disabled=${this.opened === 0} aria-pressed=${pressed ?? nothing} @click=${action}>${label}</button>`,
    ];
    const isPlanner = this.#desk.view === "planner" && !this.teaching;
    return html`${paper}<div class="themed page ${this.dropping ? "dropping" : ""} ${isPlanner ? "planner" : ""}">
      <header class="row">
        <h1><img src="data:image/svg+xml,${encodeURIComponent(icon)}" alt="" width="26" height="26" />Leeway</h1>
        <span class="quiet tagline">Promise a date that holds, with buffers where delays are likely.</span>
        <span class="quiet" id="saving">${{ new: "", saving: "Saving…", saved: "Saved", failing: "Not saving" }[state]}</span>
        <nav class="row" aria-label="Main">
          ${act("New", () => this.#try("", () => this.#openText("New plan", newPlan(), [], false)))}
          ${act("Open", this.#chooseFile)}
          ${act("Paste", () => this.#showDialog("Paste a plan", pasting(this.#openPasted)))}
          ${act("Problems", this.#showLibrary)}${act("Share", this.#showSharing)}
          ${act("Classroom", this.#toggleClassroom, this.teaching)}${act("Help", () => this.#showDialog("Help", help()))}
        </nav>
      </header>
      <main class="stack">
        <div class="stack" aria-live="polite" ?hidden=${!(state === "failing" || notice || this.upgrade || this.error)}>
          ${state === "failing" ? html`<p class="notice">Your work is not being saved: ${workspace.trouble}. It lasts until this tab closes. <button class="small" @click=${this.#exportAll}>Export the workspace</button></p>` : nothing}
          ${notice ? html`<p class="notice">${notice}</p>` : nothing}
          ${this.upgrade ? html`<p class="notice">A new version of Leeway is ready. <button class="small" @click=${() => this.#desk.save().then(this.upgrade)}>Reload</button></p>` : nothing}
          ${this.error ? html`<p role="alert">${this.error}</p>` : nothing}
        </div>
        ${this.opened > 0 ? keyed(this.opened, this.teaching ? this.#lessons() : this.#work()) : html`<p class="card quiet">Loading…</p>`}
      </main>
      <footer class="quiet">
        Leeway runs in this page, and sends nothing anywhere.
        ${globalThis.leewayModule ? nothing : html`<a href="leeway.html" download>Download it as one file</a> to use offline, or <a href="leeway-minizinc.html" download>with MiniZinc's compiler</a>.`}
      </footer>
      <input type="file" multiple hidden aria-label="A problem's file" @change=${this.#chooseFiles} />
      <dialog aria-labelledby="heading" @close=${() => Object.assign(this, { dialog: undefined })}>${this.#dialog()}</dialog>
    </div>`;
  }

  override updated(): void {
    const dialog = this.renderRoot.querySelector("dialog") as HTMLDialogElement;
    if (this.dialog && !dialog.open) dialog.showModal();
    if (!this.dialog && dialog.open) dialog.close();
    if (this.teaching) this.#desk.rest();
    if (this.opened > 0) document.title = `${this.#desk.name} · Leeway`;
  }

  #work(): TemplateResult {
    const desk = this.#desk;
    const { study, planner, name, about } = desk;
    const toggle = (label: string, flag: "editing" | "tuning"): TemplateResult =>
      html`<button aria-expanded=${this[flag]} @click=${() => Object.assign(this, { [flag]: !this[flag] })}>${label}</button>`;
    const isAdvanced = desk.view === "advanced";
    const hasBoth = !isAdvanced || (study.outline !== undefined && suitsPlanner(study.outline));
    const planned = planner.suits
      ? html`<leeway-planner .planner=${planner} .name=${name}></leeway-planner>`
      : html`<p class="quiet">Reading…</p>`;
    return html`<div class="card work stack">
      <div class="row">
        <div class="title">
          <input aria-label="Name of the problem" .value=${name} @change=${(event: Event) => desk.rename(valueOfEvent(event))} />
          <p class="quiet">${about}</p>
        </div>
        ${isAdvanced ? html`${toggle("Edit", "editing")}${toggle("Options", "tuning")}${solveButton(study)}` : nothing}
        ${hasBoth ? html`<button class=${isAdvanced ? "" : "small"} aria-pressed=${isAdvanced} @click=${() => desk.choose(isAdvanced ? "planner" : "advanced")}>Advanced</button>` : nothing}
      </div>
      ${isAdvanced ? advancedView(study, name, this) : planned}
    </div>`;
  }

  /** On paper, a report stands in for the planner's view. */
  #paper(): Drawn {
    const { view, name, planner } = this.#desk;
    const { table, settledAnswer } = planner;
    return this.printing && view === "planner" && !this.teaching && table && settledAnswer
      ? report(name, table, settledAnswer)
      : nothing;
  }

  #showDialog(title: string, body: TemplateResult): void {
    Object.assign(this, { dialog: { title, body }, message: "" });
  }

  #chooseFile(): void {
    this.renderRoot.querySelector<HTMLInputElement>('input[type="file"]')?.click();
  }

  readonly #openPasted = (text: string): unknown => this.#try("", () => this.#openText("Pasted problem", text));

  #lessons(): TemplateResult {
    const { study, name, isExample } = this.#desk;
    return html`<div class="card lessons">${Object.assign(this.#classroom, { own: study, ownName: name, ownIsExample: isExample })}</div>`;
  }

  async #toggleClassroom(): Promise<void> {
    this.teaching = !this.teaching;
    await this.updateComplete;
    if (!this.teaching) this.#desk.show(this.#desk.view);
  }

  #openLesson(): void {
    const lesson = lessons[Number(/^#lesson=(\d+)$/.exec(location.hash)?.[1]) - 1];
    if (lesson) Object.assign(this.#classroom, { page: lesson, exercise: 0 });
    this.teaching ||= lesson !== undefined;
    if (location.hash.startsWith(LINK_PREFIX)) this.#try("The assignment: ", () => this.#homework().openLink(location.hash));
  }

  #homework(): Coursework {
    [this.teaching, this.#classroom.page] = [true, "homework"];
    return this.#classroom.coursework;
  }

  #dialog(): Drawn {
    if (!this.dialog) return nothing;
    return html`<div class="stack">
      <div class="row"><h2 id="heading">${this.dialog.title}</h2>
        <span class="quiet spring" aria-live="polite">${this.message}</span>
        <button @click=${() => Object.assign(this, { dialog: undefined })}>Close</button></div>
      ${this.dialog.body}
    </div>`;
  }

  async #showLibrary(): Promise<void> {
    const desk = this.#desk;
    const actions: LibraryActions = {
      chooseFile: () => this.#chooseFile(),
      blank: () => this.#try("", () => this.#openText("Untitled", "", [], false)),
      example: (id) => this.#try("", () => this.#openExample(id)),
      generate: (name, recipe) =>
        this.#try(`${name}: `, async () => this.#openText(name, await (await solver()).generate(recipe))),
      open: (entry) => this.#try("", () => desk.openSaved(entry).then(() => this.#reveal(false))),
      delete: (entry) => this.#try("", () => this.#delete(entry)),
      exportAll: () => this.#exportAll(),
    };
    await desk.save();
    this.#showDialog("Problems", library(await desk.workspace.list(), actions));
  }

  async #delete(entry: Entry): Promise<void> {
    if (!confirm(`Delete “${entry.name}” and its results? This cannot be undone.`)) return;
    await this.#desk.workspace.delete(entry);
    if (this.#desk.isOpen(entry)) this.#desk.forget();
    await this.#showLibrary();
  }

  #showSharing(): void {
    const { name, text, settings, view, planning, scene, kept } = this.#desk.document;
    // The file that a plan came from stays here, as it may hold notes and costs that were never on show.
    const seen = view === "planner" ? { view, planning: planning && { ...planning, source: undefined } } : { view, scene, kept };
    this.#try("", async () => {
      const parts = await (this.teaching
        ? prepareSharing(this.#classroom.shared)
        : prepareSharing({ name, text, settings }, seen));
      this.#showDialog(
        "Share",
        sharing(parts, (message) => Object.assign(this, { message })),
      );
    });
  }

  #exportAll(): void {
    const { workspace } = this.#desk;
    this.#try("The export failed: ", async () => {
      await this.#desk.save();
      const stored = await Promise.all((await workspace.list()).map(({ id }) => workspace.raw(id)));
      download("leeway-workspace.json", writeWorkspace(stored.flatMap(({ document }) => document ?? [])), "application/json");
    });
  }

  #chooseFiles(event: Event): void {
    const input = event.target as HTMLInputElement;
    this.#openFiles([...(input.files ?? [])]);
    input.value = ""; // so that the same file can be chosen again once it is mended
  }

  /** Each file becomes a problem of its own, but for data, which joins the model before it. */
  async #openFiles(files: File[]): Promise<void> {
    const { study, workspace } = this.#desk;
    const errors: string[] = [];
    const isMarking = this.teaching && this.#classroom.page === "homework" && this.#classroom.coursework.role === "mark";
    if (isMarking || (await holdsHomework(files))) return this.#try("", () => this.#homework().openFiles(files));
    for (const file of await dataLast(await withIncludes(files))) {
      await this.#try(`${file.name}: `, async () => {
        const { text, remarks } = await readFile(file);
        const joined = withData(study.text, file.name, text) ?? withIncluded(study.text, file.name, text);
        if (joined !== undefined) {
          await this.#openText(`${this.#desk.name} with ${file.name}`, joined, remarks);
        } else if (isWorkspace(text)) {
          const documents = readWorkspace(text);
          for (const document of documents) await workspace.save({ ...document, origin: undefined }, newSlot());
          await this.#showLibrary();
          this.message = `Added ${some(documents.length, "problem")}.`;
        } else {
          await this.#openText(file.name.replace(/(\.[a-z0-9]+)+$/i, "") || file.name, text, remarks);
        }
      });
      errors.push(this.error);
    }
    this.error = errors.filter(Boolean).join(" ");
  }

  async #openText(name: string, text: string, remarks: string[] = [], saves = true): Promise<void> {
    this.#classroom.drawing = false;
    this.teaching ||= isPlanning(text) || /<CSPIF\b/.test(text.slice(0, 2000));
    await this.#open(
      {
        leeway: 1,
        name,
        about: remarks.join(" "),
        text: text.replace(/\r\n?/g, "\n"),
        settings: {},
        planning: newPlanning("columns"),
      },
      saves,
      true,
    );
  }

  async #openExample(id: string): Promise<void> {
    await this.#open({ leeway: 1, ...(await loadExample(id)), origin: `example ${id}` }, false, false);
  }

  async #openLink(): Promise<void> {
    const { hash } = location;
    // A packed link ends in a checksum of all that it holds.
    await this.#openShared(await readFragment(hash), `link ${hash.length} ${hash.slice(-12)}`);
    await this.#desk.save();
    if (this.#desk.state === "saved") history.replaceState(null, "", location.href.replace(/#.*/, ""));
  }

  async #openShared({ course, ...shared }: Shared, origin?: string): Promise<void> {
    await this.#desk.openNew(checkDocument({ ...shared, leeway: 1, origin }, "the link"), true);
    this.teaching = course !== undefined;
    this.#reveal(false, course);
  }

  async #open(document: Document, saves: boolean, editing: boolean): Promise<void> {
    await this.#desk.openNew(document, saves);
    this.#reveal(editing);
  }

  #reveal(editing: boolean, course?: Course): void {
    Object.assign(this.#classroom, { ownCourse: course }, this.teaching && { page: "own" });
    Object.assign(this, { opened: this.opened + 1, editing, dialog: undefined });
  }

  /** Shows the error of some work. */
  async #try(subject: string, work: () => Promise<void>): Promise<void> {
    this.error = "";
    try {
      await work();
    } catch (error) {
      Object.assign(this, { error: subject + explain(error), dialog: undefined });
    }
  }
}

define("leeway-app", App);
