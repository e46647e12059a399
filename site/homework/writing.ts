/** The teacher's view, in which an assignment is written and handed out. */

import { html, nothing, type TemplateResult } from "lit";
import { until } from "lit/directives/until.js";
import type { Question } from "../../jsbridge/questions.js";
import { pack } from "../study/link.js";
import { reading } from "../study/settings.js";
import { download } from "../views/export.js";
import { select, valueOfEvent } from "../views/parts.js";
import { checksumOf, type Item, LINK_PREFIX, MOST_QUESTIONS } from "./assignment.js";
import type { Coursework, Offered } from "./coursework.js";
import { questionView } from "./question.js";

const KINDS: Record<Question["kind"], string> = {
  arc: "Which values does this arc remove?",
  next: "What is tried next?",
  jump: "Where does it jump back to?",
  start: "When is the earliest start?",
  slack: "How much slack is there?",
  repair: "Which repair is least?",
};
const SEARCHES = Object.entries({ bt: "Backtracking", fc: "Forward checking", mac: "MAC" });

export function writing(work: Coursework, problems: Offered[]): TemplateResult {
  const { title, questions } = work.draft;
  const add = (): void =>
    work.write({ questions: [...questions, { kind: questions.at(-1)?.kind ?? "arc", seed: questions.length + 1 }] });
  const takeOver = (): unknown => (questions.length === 0 || confirm(`Replace “${title}”?`)) && work.write(work.assignment);
  return html`<label class="narrow"><span>Title</span><input .value=${title} @change=${(event: Event) => work.write({ title: valueOfEvent(event) })} /></label>
    ${questions.map((_, at) => questionFields(work, at, problems))}
    <div class="row"><button class="main" ?disabled=${questions.length >= MOST_QUESTIONS} @click=${add}>Add a question</button>
      ${checksumOf(work.assignment) === checksumOf(work.draft) ? nothing : html`<button @click=${takeOver}>Edit the assignment that is open</button>`}</div>
    ${questions.length > 0 ? handingOut(work) : html`<p>Ask about any problem, or about one that a seed makes. Students predict, and Leeway checks and explains.</p>`}`;
}

function questionFields(work: Coursework, at: number, offered: Offered[]): TemplateResult {
  const { questions } = work.draft;
  const item = questions[at] as Item;
  const problems =
    item.problem && !offered.some(({ text }) => text === item.problem?.text) ? [...offered, item.problem] : offered;
  const set = (change: Partial<Item>): void =>
    work.write({ questions: questions.with(at, { ...item, old: undefined, ...change }) });
  const setProblem = (chosen: string): void => {
    const one = chosen === "" ? undefined : problems[Number(chosen)];
    const problem = one && { name: one.name, text: one.text, settings: reading(one.settings) };
    set({ problem, seed: problem ? undefined : at + 1, personal: undefined, number: undefined });
  };
  const posed = work.posed(item, "", "");
  // Another release might find another solution to start from.
  if (typeof posed === "object" && posed.old && !item.old)
    queueMicrotask(() => work.draft.questions === questions && set({ old: posed.old }));
  const sources = problems.map(({ name }, i): [string, string] => [String(i), name]);
  const source = item.problem ? String(problems.findIndex(({ text }) => text === item.problem?.text)) : "";
  return html`<section class="item stack" aria-label="Question ${at + 1}">
    <div class="row ends"><h3>${at + 1}.</h3>
      ${select("Asks", Object.entries(KINDS), item.kind, (kind) => set({ kind: kind as Item["kind"], algorithm: undefined, number: undefined }))}
      ${select("About", [["", "A problem from a seed"], ...sources], source, setProblem)}
      ${item.kind === "next" ? select("Search", SEARCHES, item.algorithm ?? "bt", (algorithm) => set({ algorithm })) : nothing}
      ${item.problem ? html`<button @click=${() => set({ number: (item.number ?? 0) + 1 })}>Another</button>` : seedFields(item, set)}
      <button class="spring" @click=${() => work.write({ questions: questions.toSpliced(at, 1) })}>Remove</button>
    </div>
    ${questionView(posed, ({ verdict }) => html`<p class="quiet">Answer: ${verdict?.expected}</p>`)}
  </section>`;
}

function seedFields({ seed, personal }: Item, set: (change: Partial<Item>) => void): TemplateResult {
  const setSeed = (event: Event): void => set({ seed: Math.min(Math.abs(Math.trunc(Number(valueOfEvent(event)))) || 0, 1e9) });
  return html`<label class="seed"><span>Seed</span><input type="number" min="0" .value=${String(seed)} @change=${setSeed} /></label>
    <label class="tick"><input type="checkbox" .checked=${personal ?? false} @change=${() => set({ personal: !personal || undefined })} /> A variant for each student</label>`;
}

function handingOut(work: Coursework): TemplateResult {
  const assignment = work.draft;
  if (!assignment.questions.every((item) => typeof work.posed(item, "", "") === "object")) {
    return html`<p class="quiet">It can be handed out once every question can be asked.</p>`;
  }
  const link = pack(assignment).then((packed) => location.href.replace(/#.*/, "") + LINK_PREFIX + packed);
  const save = (): void =>
    download(`${assignment.title || "assignment"}.json`, JSON.stringify(assignment, null, 1), "application/json");
  return html`<div class="row ends"><button @click=${save}>Save the assignment</button>
      <label class="grows"><span>Or send this link</span><input readonly .value=${until(link, "")} @focus=${(event: Event) => (event.target as HTMLInputElement).select()} /></label></div>
    <p class="quiet">Keep the file or the link, as marking needs it.${location.protocol === "file:" ? " This page is a file on your disk, so the link works only here." : ""}</p>`;
}
