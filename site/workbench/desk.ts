/** The document that is open in a study, and its automatic saving. */

import { Planner } from "../planner/planner.js";
import { newPlanning } from "../planner/planning.js";
import { bare } from "../study/plan.js";
import { Study } from "../study/study.js";
import { type Document, type View, viewOf } from "./document.js";
import { type Entry, newSlot, type Slot, Workspace } from "./workspace.js";

const SAVING_PAUSE_MS = 400;
const [LAST_OPEN, PREFERRED_VIEW] = ["leeway-open", "leeway-view"];

export class Desk {
  readonly study = new Study();
  readonly planner = new Planner(this.study);
  readonly workspace = new Workspace();
  name = "";
  about = "";
  view: View = "planner";
  /** Something that the user should know, until the next document is opened. */
  notice = "";

  #preferred: View = remembered(PREFERRED_VIEW) === "advanced" ? "advanced" : "planner";
  #origin: string | undefined;
  #slot: Slot = newSlot();
  #due: ReturnType<typeof setTimeout> | undefined;
  #saving = 0;
  /** Whether the user has done anything since the page was opened that only a save keeps. */
  #worked = false;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.study.watch((event) => {
      if (event === "edit") this.#origin = undefined;
      if (event !== "show") this.#saveSoon();
    });
    this.planner.watch((event) => {
      if (this.view === "planner" && this.planner.suits === false) this.show("advanced");
      // The answer to an example that was only looked at is not worth keeping.
      else if (event === "settle" && this.state !== "new") this.#saveSoon();
      onChange();
    });
  }

  get state(): "new" | "saving" | "saved" | "failing" {
    if (this.workspace.trouble) return "failing";
    if (this.#due !== undefined || this.#saving > 0) return "saving";
    return this.#slot.revision ? "saved" : "new";
  }

  get isExample(): boolean {
    return this.#origin?.startsWith("example") ?? false;
  }

  /** Whether closing the page now would lose something. */
  get atRisk(): boolean {
    return this.#worked && (this.#due !== undefined || this.#saving > 0 || this.workspace.hasUnsaved);
  }

  /** The document as it stands. */
  get document(): Document {
    const { text, settings, scene, kept } = this.study;
    const stored = scene && {
      text: scene.text === text ? undefined : scene.text,
      changes: scene.changes,
      repaired: scene.repaired,
      plans: scene.plans.map((plan) => bare(plan, scene.text)),
    };
    const {
      name,
      about,
      view,
      planner: { planning },
    } = this;
    return {
      leeway: 1,
      name,
      about,
      origin: this.#origin,
      text,
      settings,
      view,
      planning,
      scene: stored,
      kept: kept && bare(kept, scene?.text),
    };
  }

  /** Changes the view, which this tab then prefers for what is opened next. */
  choose(view: View): void {
    this.#preferred = view;
    remembered(PREFERRED_VIEW, view);
    this.show(view);
    if (this.state !== "new") this.#saveSoon();
  }

  /** Stops the planner while the classroom has the problem. Showing a view starts it again. */
  rest(): void {
    if (this.planner.isActive) {
      this.planner.activate(false);
      this.study.read();
    }
  }

  show(view: View): void {
    this.view = view;
    this.study.readsItself = view === "advanced";
    this.planner.activate(view === "planner");
    if (view === "advanced" && this.study.text.trim() !== "") this.study.read();
  }

  isOpen({ id }: Entry): boolean {
    return id === this.#slot.id;
  }

  rename(name: string): void {
    this.name = name.trim() || "Untitled";
    this.#origin = undefined;
    this.#saveSoon();
  }

  /** Opens what this tab had open, or else what was saved last. It returns false if there is nothing. */
  async resume(): Promise<boolean> {
    const entries = await this.workspace.list();
    const entry = entries.find(({ id }) => id === remembered(LAST_OPEN)) ?? entries[0];
    if (entry) await this.openSaved(entry);
    return entry !== undefined;
  }

  async openSaved(entry: Entry): Promise<void> {
    await this.save();
    this.#open(...(await this.workspace.load(entry)));
  }

  /** Opens a document beside the others. One that has been opened before, and not edited, comes back with its results. */
  async openNew(document: Document, saves: boolean): Promise<void> {
    await this.save();
    const same = document.origin && (await this.workspace.list()).find(({ origin }) => origin === document.origin);
    const [stored, slot] = same ? await this.workspace.load(same) : [];
    if (stored?.text === document.text && slot) {
      this.#open(stored, slot);
      return;
    }
    this.#open(document, newSlot());
    if (saves) this.#saveSoon();
  }

  /** Leaves the open document unsaved, as it has been deleted. */
  forget(): void {
    clearTimeout(this.#due);
    this.#due = undefined;
    this.#slot = newSlot();
  }

  /** Saves what is due now. */
  async save(): Promise<void> {
    if (this.#due === undefined) return;
    clearTimeout(this.#due);
    this.#due = undefined;
    const [slot, { document }] = [this.#slot, this];
    this.#saving++;
    const copy = await this.workspace.save(document, slot);
    this.#saving--;
    if (copy) this.notice = `Another tab has changed “${document.name}”. Both are kept: this one is now “${copy}”.`;
    if (copy && slot === this.#slot) [this.name, this.#origin] = [copy, undefined];
    remembered(LAST_OPEN, this.#slot.id);
    this.#onChange();
  }

  #open(document: Document, slot: Slot): void {
    const { name, about = "", origin, text, settings, scene, kept, planning = newPlanning("saved") } = document;
    Object.assign(this, { name, about, notice: "" });
    [this.#origin, this.#slot] = [origin, slot];
    remembered(LAST_OPEN, slot.id);
    this.study.open(text, settings);
    this.planner.open(planning);
    this.show(viewOf(document, this.#preferred));
    if (scene) this.study.restore({ ...scene, text: scene.text ?? text }, kept);
    this.#onChange();
  }

  #saveSoon(): void {
    clearTimeout(this.#due);
    this.#due = setTimeout(() => this.save(), SAVING_PAUSE_MS);
    this.#worked ||= this.#origin === undefined;
    this.#onChange();
  }
}

/** What this tab keeps under a key, which it may first set. */
function remembered(key: string, value?: string): string | null {
  try {
    if (value) sessionStorage.setItem(key, value);
    return sessionStorage.getItem(key);
  } catch {
    return null; // storage is denied, which the workspace reports
  }
}
