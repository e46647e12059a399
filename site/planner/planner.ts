/** A plan being worked on. Every edit changes the document, and the answer follows by itself. It has no DOM, and views only watch it. */

import { LeewayError } from "../../jsbridge/error.js";
import type { Column, Outline } from "../../jsbridge/pictures.js";
import type { Plan } from "../../jsbridge/plan.js";
import { explain, solver } from "../solver.js";
import { reading, type Settings } from "../study/settings.js";
import type { Study } from "../study/study.js";
import { freshAnswer, nearestAnswer, type Question, savedAnswer } from "./answers.js";
import { type Table, tableOf } from "./columns.js";
import { type Draft, nameOnLine, writePlan } from "./outline.js";
import { type Answer, newPlanning, type Planning } from "./planning.js";
import { promiseOf } from "./verdict.js";

const PAUSE_MS = 350;
const MOST_UNDONE = 100;

interface Snapshot {
  text: string;
  settings: Settings;
  planning: Planning;
}

/** "show" asks views to draw, and "settle" says that a new answer is worth saving. */
export type PlannerEvent = "show" | "settle";

export class Planner {
  planning = newPlanning("planning");
  /** The text as a plan. It stays while the text has a fault, and so does the outline. */
  plan: Plan | undefined;
  outline: Outline | undefined;
  /** The columns of the sheet that waits to be confirmed. */
  columns: Column[] = [];
  /** Whether this view can show the problem. It is undefined until that has been read. */
  suits: boolean | undefined;
  isActive = false;
  busy = false;
  /** What is wrong, and with which task or resource if that is known. */
  fault: { message: string; subject?: string } | undefined;
  /** What the last edit has done beyond what was asked. */
  notice = "";

  readonly study: Study;
  readonly #watchers = new Set<(event: PlannerEvent) => void>();
  #past: Snapshot[] = [];
  #future: Snapshot[] = [];
  /** The document as the plan and the answer last knew it. */
  #known: Omit<Snapshot, "planning"> = { text: "", settings: {} };
  #textOfPlan = "";
  #table: Table | undefined;
  #work = new AbortController();
  #pause: ReturnType<typeof setTimeout> | undefined;

  constructor(study: Study) {
    this.study = study;
    study.watch((event) => {
      const { text, settings } = study;
      if (event === "edit" && (text !== this.#known.text || settings !== this.#known.settings))
        this.#apply({ text, settings, planning: this.#outdated() }, true);
    });
  }

  watch(watcher: (event: PlannerEvent) => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  get table(): Table | undefined {
    const { plan, planning, outline } = this;
    if (!plan || !outline) return undefined;
    if (this.#table?.plan !== plan || this.#table.planning !== planning || this.#table.timing !== outline)
      this.#table = tableOf({ plan, planning }, outline);
    return this.#table;
  }

  /** The answer, once it is final and of the plan as it stands. */
  get settledAnswer(): Answer | undefined {
    return this.planning.isCurrent && this.planning.answer?.result.solution ? this.planning.answer : undefined;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Starts over with the problem that the study has just opened. */
  open(planning: Planning): void {
    Object.assign(this, {
      planning,
      plan: undefined,
      outline: undefined,
      suits: undefined,
      fault: undefined,
      notice: "",
      columns: [],
    });
    [this.#past, this.#future, this.#textOfPlan] = [[], [], ""];
    this.#known = { text: this.study.text, settings: this.study.settings };
    this.activate(false);
  }

  /** Only a planner that is on show works. */
  activate(isActive: boolean): void {
    this.isActive = isActive;
    if (isActive && this.suits === false) this.suits = undefined;
    this.#refresh(0);
  }

  /** Makes an edit, which may throw. An update is news of the work, so the plan on show becomes the accepted one, if none is. */
  edit(change: (draft: Draft) => string | undefined, isUpdate = false): void {
    const { text, settings } = this.study;
    if (!this.plan || text !== this.#textOfPlan)
      throw new Error(this.fault ? "Mend the text first." : "The text is still being read. Try again.");
    const planning = { ...this.#outdated(), pins: [...this.planning.pins] };
    if (planning.step === "saved" || (isUpdate && !planning.accepted)) Object.assign(planning, this.#acceptance());
    const before = writePlan(this.plan);
    const draft: Draft = { plan: JSON.parse(before), planning };
    const notice = change(draft) ?? "";
    const after = writePlan(draft.plan);
    if (after === before) {
      if (planning.today === this.planning.today && String(planning.pins) === String(this.planning.pins)) return;
      this.#apply({ text, settings, planning }, true);
    } else {
      if (!isJson(text)) planning.source = { text, settings: reading(settings), warnings: this.outline?.warnings ?? [] };
      const others = Object.entries(settings).filter(([name]) => !(name in reading(settings)));
      [this.plan, this.#textOfPlan] = [draft.plan, after];
      this.#apply({ text: after, settings: Object.fromEntries(others), planning }, true);
    }
    this.notice = notice;
  }

  /** Changes settings, or decisions that leave the plan itself as it is. */
  decide(settings: Settings, planning: Partial<Planning> = {}): void {
    this.#apply(
      {
        text: this.study.text,
        settings: { ...this.study.settings, ...settings },
        planning: { ...this.#outdated(), ...planning },
      },
      true,
    );
  }

  /** Makes the plan on show the one that later ones are held against. The dates of a file may first need mending. */
  accept(): void {
    const { text, settings } = this.study;
    this.#apply(
      { text, settings, planning: { ...this.planning, ...this.#acceptance(), isCurrent: this.planning.step === "planning" } },
      true,
    );
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #acceptance(): Partial<Planning> {
    const { answer } = this.planning;
    const { tasks, solution } = answer?.result ?? {};
    if (!answer || !tasks || !solution) return { step: "planning" };
    return { step: "planning", afresh: false, accepted: { tasks, solution, promise: promiseOf(answer, this.outline ?? {})?.by } };
  }

  #outdated(): Planning {
    return { ...this.planning, isCurrent: false };
  }

  #travel(from: Snapshot[], to: Snapshot[]): void {
    const snapshot = from.pop();
    if (!snapshot) return;
    to.push({ ...this.#known, planning: this.planning });
    this.#apply(snapshot, false);
  }

  #apply({ text, settings, planning }: Snapshot, isNew: boolean): void {
    if (isNew)
      [this.#past, this.#future] = [[...this.#past.slice(-MOST_UNDONE), { ...this.#known, planning: this.planning }], []];
    [this.#known, this.planning, this.notice] = [{ text, settings }, planning, ""];
    this.study.edit(text, settings);
    this.#refresh(isNew ? PAUSE_MS : 0);
  }

  #refresh(pauseMs: number): void {
    clearTimeout(this.#pause);
    this.#work.abort();
    this.#work = new AbortController();
    const { signal } = this.#work;
    this.busy = this.isActive;
    this.#tell();
    if (!this.isActive) return;
    this.#pause = setTimeout(async () => {
      const error = await this.#bringUpToDate(signal).catch((cause: unknown) => cause);
      if (signal.aborted) return;
      this.study.blame(error);
      Object.assign(this, {
        busy: false,
        fault: error === undefined ? undefined : this.#describe(error),
        suits: this.suits ?? false,
      });
      this.#tell("settle");
    }, pauseMs);
  }

  #describe(error: unknown): Planner["fault"] {
    const subject = error instanceof LeewayError && error.line ? nameOnLine(this.study.text, error.line) : undefined;
    return { subject, message: subject === undefined ? explain(error) : (error as Error).message.replace(/ \(at [^)]*\)$/, "") };
  }

  async #bringUpToDate(signal: AbortSignal): Promise<void> {
    const [{ text, settings }, client] = [this.study, await solver()];
    const options = { ...reading(settings), signal };
    const columns = this.planning.step === "columns" ? await client.columns(text, options) : [];
    if (signal.aborted) return;
    Object.assign(this, { columns }, columns.length > 0 && { suits: true });
    if (text !== this.#textOfPlan && isJson(text) && this.plan) this.#takePlan(text, text);
    const outline = await client.outline(text, options);
    const suits = suitsPlanner(outline);
    const json = suits && !isJson(text) ? await client.convert(text, "json", options) : text;
    if (signal.aborted) return;
    if (suits && (text !== this.#textOfPlan || json !== text)) this.#takePlan(text, json);
    Object.assign(this, { suits, outline, fault: undefined });
    if (this.planning.step === "columns" && columns.length === 0) this.planning = { ...this.planning, step: "saved" };
    if (this.planning.step === "saved" && Object.keys(outline.saved ?? {}).length < outline.tasks.length)
      this.planning = { ...this.planning, step: "planning" };
    this.#tell();
    if (!suits || !this.plan || this.planning.step === "columns" || this.planning.isCurrent) return;
    const show = (answer: Answer, isCurrent = false): void => {
      if (signal.aborted) return;
      this.planning = { ...this.planning, answer, isCurrent };
      this.#tell();
    };
    show(await this.#ask({ client, text, settings, plan: this.plan, outline, planning: this.planning, signal, show }), true);
  }

  /** The result of a repair reads as its changed problem. A text that is no plan leaves the last one on show. */
  #takePlan(text: string, json: string): void {
    try {
      const read = JSON.parse(json);
      const plan = read.stats ? read.problem : read;
      if (plan.tasks.every((task: { name: unknown }) => typeof task.name === "string"))
        [this.plan, this.#textOfPlan] = [plan, text];
    } catch {
      // The core words the fault.
    }
  }

  async #ask(question: Question): Promise<Answer> {
    const { step, accepted, afresh, scale } = question.planning;
    if (step === "saved") return savedAnswer(question);
    if (accepted && !afresh) return nearestAnswer(question, accepted);
    const answer = await freshAnswer(question);
    const { finerScale } = answer.result;
    if (!finerScale || scale !== undefined || question.settings.scale !== undefined || question.signal.aborted) return answer;
    this.planning = { ...this.planning, scale: finerScale };
    return freshAnswer({ ...question, planning: this.planning });
  }

  #tell(event: PlannerEvent = "show"): void {
    for (const watcher of this.#watchers) watcher(event);
  }
}

export function suitsPlanner({ tasks, ownObjective, inferred }: Outline): boolean {
  return tasks.length > 0 && !ownObjective && !inferred;
}

function isJson(text: string): boolean {
  return /^\s*\{/.test(text);
}
