import { html, LitElement, nothing, type TemplateResult } from "lit";
import { type Client, connect } from "../jsbridge/client.js";
import { LeewayError } from "../jsbridge/error.js";
import type { Change } from "../jsbridge/problem.js";
import type { CallOptions, Options, Outline, Point, ProblemInput, Progress, Result, Solution } from "../jsbridge/types.js";
import { fillIn, optionFields, readFields } from "./form.js";
import { type Example, examples } from "./gallery.js";
import { type Mishap, mishapFields, readMishap } from "./mishap.js";
import { appStyles } from "./styles.js";
import { changeTable, conflictList, frontTable, repairTable } from "./views/findings.js";
import "./views/gantt.js";
import { type Ending, figures, headline } from "./views/outcome.js";
import { valueTable } from "./views/values.js";

/** A problem that the core has read. */
interface Loaded {
  name: string;
  about: string;
  data: ProblemInput;
  outline: Outline;
}

/** A search, under way or over. */
interface Search {
  options: Options;
  ending: Ending;
  result?: Result;
  /** The problem that the result solves. After a repair it is the changed one. */
  data: ProblemInput;
  outline: Outline;
  /** For a repair, the search whose solution it mends, and what happened to that. */
  mends?: { search: Search; changes: Change[] };
}

/** The page: choose a problem, solve it, and watch the answer improve. */
class App extends LitElement {
  static override styles = appStyles;
  static override properties = {
    problem: { state: true },
    search: { state: true },
    error: { state: true },
    loading: { state: true },
  };

  problem: Loaded | undefined;
  search: Search | undefined;
  error = "";
  loading = true;

  #client: Promise<Client> | undefined;
  #stopper = new AbortController();
  /** Counts what the user has asked for, so that the answer to an older request is dropped. */
  #request = 0;

  override firstUpdated(): void {
    this.#openExample(examples[0]);
    window.addEventListener("dragover", (event) => event.preventDefault());
    window.addEventListener("drop", (event) => {
      event.preventDefault();
      this.#openFile(event.dataTransfer?.files[0]);
    });
  }

  override render(): TemplateResult {
    const running = this.search?.ending === "running";
    return html`
      <form @submit=${this.#solve} @change=${() => this.requestUpdate()} aria-label="Problem and options">
        <label>Example
          <select id="example" @change=${(event: Event) => this.#openExample(examples[(event.target as HTMLSelectElement).selectedIndex])}>
            ${examples.map(({ id, title }) => html`<option value=${id}>${title}</option>`)}
            <option value="" hidden>Your file</option>
          </select>
        </label>
        <label>Or your own file, chosen or dropped here<input type="file" @change=${this.#chooseFile} /></label>
        <p class="quiet">${this.problem?.about}</p>
        ${optionFields(this.problem?.outline, this.#form ? readFields(this.#form) : {})}
        <div class="pair">
          <button class="main" ?disabled=${running || this.loading || !this.problem}>Solve</button>
          <button type="button" ?disabled=${!running} @click=${() => this.#stopper.abort()}>Stop</button>
        </div>
      </form>
      <section aria-label="Result">
        <div class="top">
          <p role="status">${this.#status()}</p>
          ${this.search?.result && !running ? html`<button @click=${this.#save}>Save result</button>` : nothing}
        </div>
        ${this.error ? html`<p role="alert">${this.error}</p>` : nothing}
        ${this.#views()}
      </section>
    `;
  }

  #status(): string {
    if (this.loading) return "Loading…";
    if (this.search) return headline(this.search.result, this.search.options, this.search.ending);
    return this.problem ? `${this.problem.name}: ${size(this.problem.outline)}. Press Solve.` : "";
  }

  #views(): TemplateResult | typeof nothing {
    const result = this.search?.result;
    if (!this.search || !result) return nothing;
    const { outline, options, ending, mends } = this.search;
    const { solution, conflict, front, repairs, leastHorizon } = result;
    const isSchedule = outline.tasks.length > 0;
    const old = mends?.search.result?.solution;
    const mishap = this.renderRoot.querySelector("#mishap");
    return html`
      ${figures(result, options, isSchedule)}
      ${conflict ? conflictList(conflict) : nothing}
      ${
        mends && ending !== "running"
          ? html`<p>
              ${leastHorizon === undefined ? nothing : html`<button class="main" @click=${() => this.#repair(mends, { ...options, horizon: leastHorizon })}>Repair with horizon ${leastHorizon}</button>`}
              <button @click=${() => this.#takeBack(mends.search)}>Take back the change</button>
            </p>`
          : nothing
      }
      ${solution && isSchedule ? html`<leeway-gantt .outline=${outline} .result=${result} .old=${old} direction=${options.direction ?? "up"}></leeway-gantt>` : nothing}
      ${solution && outline.variables.length > 0 ? valueTable(outline.variables, result) : nothing}
      ${old && result.changed?.length ? changeTable(result, old) : nothing}
      ${
        solution && ending !== "running"
          ? html`<form id="mishap" aria-label="Repair" @submit=${this.#submitMishap} @change=${() => this.requestUpdate()}>
              ${mishapFields(outline, mishap ? readFields<Mishap>(mishap).type : undefined)}
            </form>`
          : nothing
      }
      ${front && ending !== "running" ? frontTable(front, solution, (point) => this.#showPoint(point)) : nothing}
      ${repairs ? repairTable(repairs) : nothing}
    `;
  }

  get #form(): HTMLFormElement {
    return this.renderRoot.querySelector("form") as HTMLFormElement;
  }

  #openExample(example: Example | undefined): void {
    if (example) this.#open(example.title, example.about, example.text, example);
  }

  #chooseFile(event: Event): void {
    const input = event.target as HTMLInputElement;
    this.#openFile(input.files?.[0]);
    input.value = ""; // so that the same file can be chosen again once it is mended
  }

  #openFile(file: File | undefined): void {
    // A copy, since a browser refuses to read a file that has changed since it was chosen.
    if (file) this.#open(file.name, `From ${file.name}.`, async () => new Blob([await file.arrayBuffer()]));
  }

  /** Reads a problem. If it is refused, the last one and its result stay. */
  async #open(
    name: string,
    about: string,
    read: (client: Client) => string | Promise<string | Blob>,
    example?: Example,
  ): Promise<void> {
    this.loading = true;
    await this.#attempt(`${name}: `, async (client, isCurrent) => {
      const data = await read(client);
      const outline = await client.outline(data);
      if (!isCurrent()) return;
      this.problem = { name, about, data, outline };
      this.search = undefined;
      fillIn(this.#form, example ? { k: example.k, horizon: example.horizon ?? outline.horizon } : { horizon: outline.horizon });
      (this.renderRoot.querySelector("#example") as HTMLSelectElement).value = example?.id ?? "";
    });
  }

  #solve(event: Event): void {
    event.preventDefault();
    if (!this.problem) return;
    const { data, outline } = this.problem;
    const options = readFields(this.#form);
    this.#run({ options, data, outline, ending: "running" }, (client, live) => client.solve(data, { ...options, ...live }));
  }

  #submitMishap(event: Event): void {
    event.preventDefault();
    const search = this.search;
    if (!search?.result?.solution) return;
    try {
      const { changes, options } = readMishap(event.target as Element, search.result.solution);
      const { timeLimit } = readFields(this.#form);
      this.#repair({ search, changes }, { ...scoring(search), timeLimit, ...options });
    } catch (error) {
      this.error = `The changes are not JSON: ${error}`;
    }
  }

  #takeBack(search: Search): void {
    this.search = search;
  }

  #repair(mends: NonNullable<Search["mends"]>, options: Options): void {
    const { data, outline, result } = mends.search;
    const search: Search = { options, data, outline, mends, ending: "running" };
    this.#run(search, async (client, { signal, onProgress }) => {
      // A result can only be drawn with the outline of the changed problem, which the second worker makes meanwhile.
      let outlined: Promise<void> | undefined;
      const drawable = async <T extends Result>(mended: T): Promise<T> => {
        search.data = mended.problem ?? data;
        outlined ??= client.outline(search.data).then((changed) => {
          search.outline = changed;
        });
        await outlined;
        return mended;
      };
      const show = (progress: Progress): unknown => drawable(progress).then(onProgress, () => {}); // the last result reports any error
      const old = result?.solution as Solution;
      return drawable(await client.repair(data, old, mends.changes, { ...options, signal, onProgress: show }));
    });
  }

  /** Shows one plan of a trade-off, with the room that the core finds in it. */
  #showPoint({ limit, solution, score, objective }: Point): void {
    const search = this.search;
    const result = search?.result;
    if (!search || !result) return;
    this.#attempt("", async (client, isCurrent) => {
      const { horizon, variables = {} } = await client.evaluate(search.data, solution, {
        ...scoring(search),
        limit,
        timeLimit: 0.001,
      });
      const neighbours = Object.fromEntries(Object.entries(variables).map(([name, room]) => [name, room.neighbours]));
      if (isCurrent()) this.search = { ...search, result: { ...result, solution, score, objective, limit, horizon, neighbours } };
    });
  }

  /** Shows a search as it goes. If it fails before it has found anything, the last one comes back. */
  async #run(search: Search, start: (client: Client, live: CallOptions) => Promise<Result>): Promise<void> {
    const before = this.search;
    await this.#attempt("", async (client, isCurrent, signal) => {
      const show = (ending: Ending, result?: Result): void => {
        if (isCurrent()) this.search = { ...search, ending, result };
      };
      show("running");
      try {
        const result = await start(client, { signal, onProgress: (progress) => show("running", progress) });
        show(signal.aborted ? "stopped" : "finished", result);
      } finally {
        if (isCurrent() && this.search?.ending === "running")
          this.search = this.search.result ? { ...this.search, ending: "stopped" } : before;
      }
    });
  }

  /** Does one piece of work in place of any that is under way, and shows its error. */
  async #attempt(
    subject: string,
    work: (client: Client, isCurrent: () => boolean, signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    const request = ++this.#request;
    const isCurrent = (): boolean => request === this.#request;
    this.#stopper.abort();
    this.#stopper = new AbortController();
    const { signal } = this.#stopper;
    if (this.search?.ending === "running") this.search = { ...this.search, ending: "stopped" };
    this.error = "";
    try {
      this.#client ??= connect({ workers: 2 }).catch((error: unknown) => {
        this.#client = undefined;
        throw error;
      });
      await work(await this.#client, isCurrent, signal);
    } catch (error) {
      if (isCurrent()) this.error = subject + explain(error);
    }
    if (isCurrent()) this.loading = false;
  }

  #save(): void {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([JSON.stringify(this.search?.result, null, 1)], { type: "application/json" }));
    link.download = "result.json";
    link.click();
    URL.revokeObjectURL(link.href);
  }
}

/** The options under which a search's solution was scored. */
function scoring({ options: { k, direction, step, brittle }, result }: Search): Options {
  const { horizon, limit } = result ?? {};
  return { k, direction, step, brittle, horizon, limit: limit === horizon ? undefined : limit };
}

function size({ tasks, resources, variables, constraints }: Outline): string {
  const some = (count: number, noun: string): string => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  return tasks.length > 0
    ? `${some(tasks.length, "task")} on ${some(resources.length, "resource")}`
    : `${some(variables.length, "variable")} and ${some(constraints, "constraint")}`;
}

function explain(error: unknown): string {
  if (!(error instanceof LeewayError)) return String(error);
  const place = [error.line && `line ${error.line}`, error.column && `column ${error.column}`].filter(Boolean).join(", ");
  return place ? `${place}: ${error.message}` : error.message;
}

customElements.define("leeway-app", App);
