/** A problem being worked on: its text, its settings, its plans and their history. It has no DOM, and views only watch it. */

import { type Client, suitableWorkers } from "../../jsbridge/client.js";
import type { Outline } from "../../jsbridge/pictures.js";
import type { Change } from "../../jsbridge/problem.js";
import type { CallOptions, Point, Result } from "../../jsbridge/types.js";
import { explain, solver } from "../solver.js";
import { paced } from "./pace.js";
import {
  asResult,
  assumptions,
  type Bare,
  type BareScene,
  isSchedule,
  JUST_MEASURE,
  MANY_TASKS,
  type Plan,
  type Scene,
  scoring,
  withProgress,
} from "./plan.js";
import { applying, pick, promises, reading, type Settings, searching } from "./settings.js";

const TYPING_PAUSE_MS = 300;
/** In its first second a search shares the cores with the browser's compiler, and a large drawing would stall the page. */
const CROWDED_PAUSE_MS = 1300;
const MOST_UNDONE = 50;

/** "show" asks views to draw. "edit" and "settle" say that the text or settings, or else the scene, are worth saving. */
export type StudyEvent = "show" | "edit" | "settle";

export class Study {
  text = "";
  settings: Settings = {};
  /** The outline of the text, or else why it has none. Both are unset until it has been read. */
  outline: Outline | undefined;
  fault: unknown;
  /** Why the last thing that was asked for failed. */
  error: unknown;
  scene: Scene | undefined;
  kept: Plan | undefined;
  busy: "solving" | "repairing" | "updating" | undefined;
  /** Whether a reliable or robust schedule is shown under the shortest one. */
  compares = true;
  /** Whether it reads its text after an edit. A stepper does that in its own way, and tells it of any fault. */
  readsItself = true;

  readonly #watchers = new Set<(event: StudyEvent) => void>();
  #past: (Scene | undefined)[] = [];
  #future: (Scene | undefined)[] = [];
  #work = new AbortController();
  #reading = new AbortController();
  #disturbing: Promise<void> | undefined;
  #typing: ReturnType<typeof setTimeout> | undefined;

  /** Returns the function that ends the watch. */
  watch(watcher: (event: StudyEvent) => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  get main(): Plan | undefined {
    return this.scene?.plans.at(-1);
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Starts over with another problem. Nothing is read until someone asks. */
  open(text: string, settings: Settings): void {
    this.close();
    Object.assign(this, {
      text,
      settings,
      scene: undefined,
      outline: undefined,
      fault: undefined,
      error: undefined,
      kept: undefined,
    });
    this.#past = [];
    this.#future = [];
    this.#tell();
  }

  /** Brings back stored plans. The core reads and measures them afresh. */
  restore({ text, plans, changes, repaired }: BareScene, kept?: Bare): Promise<void> {
    return this.#attempt(
      "updating",
      async (client, isCurrent) => {
        const revive = async (plan: Bare): Promise<Plan> => {
          const problem = plan.problem ?? text;
          return {
            ...plan,
            problem,
            outline: await client.outline(problem, typeof problem === "string" ? reading(plan.settings) : {}),
          };
        };
        const [revived, rival] = await Promise.all([Promise.all(plans.map(revive)), kept && revive(kept)]);
        if (!isCurrent()) return;
        Object.assign(this, { scene: { text, plans: revived, changes: [], repaired }, kept: rival });
        await this.#measure(client, isCurrent);
        const disturbed = isCurrent() && changes.length > 0 && (await this.#disturbed(client, changes));
        if (disturbed && isCurrent()) this.scene = disturbed;
      },
      "show",
    );
  }

  /** Ends all work. */
  close(): void {
    clearTimeout(this.#typing);
    this.#reading.abort();
    this.#abandon();
  }

  edit(text: string, settings = this.settings): void {
    const rereads = text !== this.text || JSON.stringify(reading(settings)) !== JSON.stringify(reading(this.settings));
    this.text = text;
    this.settings = settings;
    if (rereads && this.readsItself) {
      clearTimeout(this.#typing);
      this.#reading.abort();
      this.#typing = setTimeout(() => this.read(), TYPING_PAUSE_MS);
    }
    this.#tell("edit");
  }

  blame(fault: unknown): void {
    if (fault === this.fault) return;
    this.fault = fault;
    this.#tell();
  }

  /** Has the core read the text. It gives undefined if that is refused, or has changed meanwhile. */
  async read(): Promise<Outline | undefined> {
    clearTimeout(this.#typing);
    this.#reading = new AbortController();
    const { signal } = this.#reading;
    const { text } = this;
    try {
      const outline = await (await solver()).outline(text, { ...reading(this.settings), signal });
      if (text === this.text && !signal.aborted) Object.assign(this, { outline, fault: undefined });
      return outline;
    } catch (fault) {
      if (text === this.text && !signal.aborted) Object.assign(this, { outline: undefined }, this.readsItself && { fault });
      return undefined;
    } finally {
      this.#tell();
    }
  }

  solve(): Promise<void> {
    return this.#attempt("solving", async (client, isCurrent) => {
      const { text } = this;
      const outline = await this.read();
      if (!outline || !isCurrent()) return;
      const settings = searching(this.settings, outline);
      const main: Plan = { role: "main", problem: text, settings, outline, ending: "running", trace: [] };
      const plans = [...this.#rivals(main), main];
      const mishaps = [...(this.scene?.repaired ?? []), ...(this.scene?.changes ?? [])];
      this.#advance({ text, plans, changes: [], repaired: mishaps });
      await this.#eachPlan(async (plan, at) => {
        if (plan.ending === "running" && isCurrent())
          await this.#search(at, isCurrent, (live) => client.solve(text, { ...plan.settings, ...live }));
      });
      await this.#measure(client, isCurrent);
      if (isCurrent() && mishaps.length > 0 && this.main?.result?.solution) await this.#meetAgain(client, mishaps, isCurrent);
    });
  }

  /** Shows what the changes to the last plans do to new ones. If they no longer fit the problem, that is said. */
  async #meetAgain(client: Client, changes: Change[], isCurrent: () => boolean): Promise<void> {
    this.scene &&= { ...this.scene, repaired: undefined };
    const scene = await this.#disturbed(client, changes).catch((error: unknown) => {
      throw new Error(`This plan is without the earlier changes, which Undo brings back: ${explain(error)}`);
    });
    if (isCurrent()) this.scene = scene;
  }

  /** Shows the plan that the file has saved, as it is. */
  audit(): Promise<void> {
    return this.#attempt("updating", async (client, isCurrent) => {
      const { text } = this;
      const outline = await this.read();
      if (!outline) return;
      const settings = { ...reading(this.settings), ...assumptions(this.settings) };
      const report = await client.evaluate(text, null, { ...settings, ...JUST_MEASURE });
      const plan: Plan = {
        role: "saved",
        problem: text,
        settings,
        outline,
        ending: "finished",
        trace: [],
        result: asResult(report),
        report,
      };
      if (isCurrent()) this.#advance({ text, plans: [plan], changes: [] });
    });
  }

  /** Stops searching, and keeps the best so far. */
  stop(): void {
    this.#work.abort();
  }

  /** Has the next solve stand beside the present plan, or no longer. */
  keep(kept: boolean): void {
    this.kept = kept && this.main ? { ...this.main, role: "kept", knockOn: undefined, failure: undefined } : undefined;
    this.#tell("settle");
  }

  /** Makes these the pending changes, and shows their knock-on in every schedule. */
  disturb(changes: Change[]): Promise<void> {
    this.#disturbing = this.#attempt("updating", async (client, isCurrent) => {
      const scene = await this.#disturbed(client, changes);
      if (scene && isCurrent()) this.#advance(scene);
    });
    return this.#disturbing;
  }

  async #disturbed(client: Client, changes: Change[]): Promise<Scene | undefined> {
    const { scene } = this;
    const disturb = async (plan: Plan): Promise<Plan> => {
      const solution = isSchedule(plan) && changes.length > 0 ? plan.result?.solution : undefined;
      const knockOn =
        solution && (await client.disturb(plan.problem, solution, changes, { ...scoring(plan), horizon: this.#horizon(plan) }));
      return { ...plan, knockOn, failure: undefined };
    };
    return scene && { ...scene, changes, plans: await Promise.all(scene.plans.map(disturb)) };
  }

  /** Mends every plan after the pending changes, by a later horizon if one is given. If one cannot be mended, none is. */
  async repair(horizon?: number): Promise<void> {
    await this.#disturbing; // or a change that was made a moment ago would be dropped
    return this.#attempt("repairing", async (client, isCurrent) => {
      const { scene } = this;
      if (!scene) return;
      const mending = (plan: Plan): Plan =>
        plan.result?.solution
          ? { ...plan, ending: "running", trace: [], before: plan.result.solution, failure: undefined }
          : plan;
      const horizons = scene.plans.map((plan) => horizon ?? this.#horizon(plan));
      this.#advance({ ...scene, plans: scene.plans.map(mending) });
      await this.#eachPlan(async (plan, at) => {
        const { before, problem, outline } = plan;
        if (plan.ending !== "running" || !before || !isCurrent()) return;
        const own = applying(this.settings, outline, "repair");
        const limits = pick(this.settings, "timeLimit", "effort");
        const reliable: Settings = promises(plan.settings)
          ? { goal: "reliable", confidence: plan.settings.confidence, ...assumptions(plan.settings) }
          : {};
        const options: Settings = {
          ...scoring(plan),
          ...reliable,
          ...own,
          ...limits,
          horizon: horizons[at],
          method: own.heuristic && "epdb",
        };
        await this.#search(
          at,
          isCurrent,
          (live) => client.repair(problem, before, scene.changes, { ...options, ...live }),
          client,
        );
      });
      if (isCurrent()) this.#concludeRepair(scene);
      await this.#measure(client, isCurrent);
    });
  }

  /** Shows one plan of a trade-off. */
  choose({ limit, solution, score, objective }: Point): Promise<void> {
    return this.#attempt("updating", async (client, isCurrent) => {
      const { scene, main } = this;
      if (!scene || !main?.result) return;
      const { horizon, ...options } = scoring(main);
      const trials = main.result.forecast && { ...this.#forecasting(), trials: main.result.forecast.trials };
      const report = await client.evaluate(main.problem, solution, { ...options, ...trials, limit, ...JUST_MEASURE });
      const { tasks, finishesAt, lateness } = report;
      const figures = { horizon: report.horizon, tasks, finishesAt, lateness, forecast: trials && report.forecast };
      const result = { ...main.result, solution, score, objective, limit, output: undefined, ...figures };
      const plans = scene.plans.map((plan) => ({ ...(plan === main ? { ...main, result, report } : plan), knockOn: undefined }));
      if (isCurrent()) this.#advance({ ...scene, plans, changes: [] });
    });
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #travel(from: (Scene | undefined)[], to: (Scene | undefined)[]): void {
    if (from.length === 0) return;
    this.#abandon();
    to.push(this.scene);
    this.scene = from.pop();
    this.error = undefined;
    this.#tell("settle");
  }

  #rivals(main: Plan): Plan[] {
    if (this.kept) return [this.kept];
    if (!this.compares || !main.outline.objective || !["robust", "reliable"].includes(main.settings.goal ?? "robust")) return [];
    const shared = pick(
      main.settings,
      "k",
      "direction",
      "step",
      "brittle",
      "horizon",
      "now",
      "permutation",
      "scale",
      "timeLimit",
      "effort",
      "seed",
      "overrun",
      "overrunChance",
    );
    const promised = main.settings.goal === "reliable" && { horizon: undefined }; // it may be missed
    return [{ ...main, role: "shortest", settings: { ...reading(main.settings), ...shared, ...promised, goal: "optimal" } }];
  }

  /** All plans are forecast as the main one is. */
  #forecasting(): Settings {
    const { settings = {}, before } = this.main ?? {};
    return { ...assumptions(settings), now: before ? undefined : settings.now };
  }

  /** The shortest plan is held to the same horizon as the main one, so that the two can be compared. */
  #horizon(plan: Plan): number | undefined {
    const [own, shared] = [plan.result?.horizon, this.main?.result?.horizon];
    return plan.role === "shortest" && shared !== undefined && shared >= (plan.result?.objective ?? 0) ? shared : own;
  }

  /** Whether the plans are large, and there is only one core to search with beside the one that draws them. */
  get #crowded(): boolean {
    return suitableWorkers() === 1 && (this.scene?.plans ?? []).some(({ outline }) => outline.tasks.length > MANY_TASKS);
  }

  /** Crowded plans take turns, the main one first. */
  async #eachPlan(work: (plan: Plan, at: number) => Promise<void>): Promise<void> {
    const plans = this.scene?.plans ?? [];
    if (!this.#crowded) await Promise.all(plans.map(work));
    else for (const [at, plan] of [...plans.entries()].reverse()) await work(plan, at);
  }

  /** Runs a search for one plan, and shows it as it goes. Given a client, it is a repair, whose problem changes. */
  async #search(
    at: number,
    isCurrent: () => boolean,
    start: (live: Pick<CallOptions, "signal" | "onProgress">) => Promise<Result>,
    client?: Client,
  ): Promise<void> {
    const { signal } = this.#work;
    let outlined: Promise<Outline> | undefined;
    const show = async (result: Result, ending: Plan["ending"]): Promise<void> => {
      const { problem } = result;
      if (client && problem) outlined ??= client.outline(problem);
      const changed = problem && outlined && { problem, outline: await outlined, knockOn: undefined };
      if (isCurrent()) this.#replace(at, (plan) => ({ ...withProgress(plan, result), ...changed, report: undefined, ending }));
    };
    // The last result reports any error that its progress has had.
    const progress = paced(this.#crowded && !client ? CROWDED_PAUSE_MS : 0, (sofar: Result) =>
      show(sofar, "running").catch(() => {}),
    );
    const result = await start({ signal, onProgress: progress.offer }).finally(progress.stop);
    await show(result, signal.aborted ? "stopped" : "finished");
  }

  #concludeRepair(disturbed: Scene): void {
    const mended = this.scene?.plans ?? [];
    const failed = (at: number): boolean => disturbed.plans[at]?.result?.solution !== undefined && !mended[at]?.result?.solution;
    if (mended.some((_, at) => failed(at))) {
      this.#past.pop();
      this.scene = {
        ...disturbed,
        plans: disturbed.plans.map((plan, at) => ({ ...plan, failure: failed(at) ? mended[at]?.result : undefined })),
      };
    } else {
      this.scene = { ...disturbed, plans: mended, changes: [], repaired: [...(disturbed.repaired ?? []), ...disturbed.changes] };
    }
  }

  async #measure(client: Client, isCurrent: () => boolean): Promise<void> {
    if (!isCurrent()) return;
    await this.#eachPlan(async (plan, at) => {
      const solution = plan.result?.solution;
      if (!solution || plan.report) return;
      const report = await client.evaluate(plan.problem, solution, {
        ...scoring(plan),
        ...this.#forecasting(),
        horizon: this.#horizon(plan),
        ...JUST_MEASURE,
      });
      if (isCurrent() && report.valid) this.#replace(at, (now) => ({ ...now, report }));
    });
  }

  #replace(at: number, change: (plan: Plan) => Plan): void {
    if (this.scene) this.scene = { ...this.scene, plans: this.scene.plans.map((plan, i) => (i === at ? change(plan) : plan)) };
    this.#tell();
  }

  #advance(scene: Scene): void {
    this.#past = [...this.#past.slice(-MOST_UNDONE), this.scene];
    this.#future = [];
    this.scene = scene;
    this.#tell();
  }

  /** Drops the work that is under way. A search keeps what it has found; a repair, or a search without a find, is taken back. */
  #abandon(): void {
    const plans = this.scene?.plans ?? [];
    this.#work.abort();
    this.#work = new AbortController();
    if (this.scene && plans.some((plan) => plan.ending === "running")) {
      const stopped = plans.map((plan): Plan => (plan.ending === "running" ? { ...plan, ending: "stopped" } : plan));
      this.scene = this.busy === "repairing" || !this.main?.result ? this.#past.pop() : { ...this.scene, plans: stopped };
    }
    this.busy = undefined;
  }

  /** Does one piece of work in place of any other, and keeps its error. */
  async #attempt(
    busy: Study["busy"],
    work: (client: Client, isCurrent: () => boolean) => Promise<void>,
    done: StudyEvent = "settle",
  ): Promise<void> {
    this.#abandon();
    const own = this.#work;
    const isCurrent = (): boolean => own === this.#work;
    Object.assign(this, { busy, error: undefined });
    this.#tell();
    try {
      const client = await solver();
      if (isCurrent()) await work(client, isCurrent);
    } catch (error) {
      if (isCurrent()) this.error = error;
    }
    if (!isCurrent()) return;
    this.#abandon();
    this.#tell(done);
  }

  /** What is wrong, in words. */
  get complaint(): string {
    const problem = this.error ?? this.fault;
    return problem === undefined ? "" : explain(problem);
  }

  #tell(event: StudyEvent = "show"): void {
    for (const watcher of this.#watchers) watcher(event);
  }
}
