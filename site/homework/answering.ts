/** The student's view. The first answer to a question counts, and is then explained. */

import { html, nothing, type TemplateResult } from "lit";
import type { Posed } from "../../jsbridge/questions.js";
import { download } from "../views/export.js";
import type { Item } from "./assignment.js";
import type { Coursework } from "./coursework.js";
import { questionView } from "./question.js";

export function answering(work: Coursework): TemplateResult {
  const { student, answers, assignment } = work;
  const { title, questions } = assignment;
  if (questions.length === 0) return html`<p>Open the link that you were sent, or drop the assignment's file on the page.</p>`;
  if (student === "") {
    return html`<h3>${title}</h3><form class="row ends" @submit=${submitted(([name = ""]) => work.begin(name.trim()))}>
      <label><span>Your name</span><input name="answer" required maxlength="100" autocomplete="name" /></label><button class="main">Start</button></form>`;
  }
  const save = (): void => download(`${title} - ${student}.json`, JSON.stringify(work.handIn), "application/json");
  const restart = (): unknown => confirm(`Drop the answers of ${student}?`) && work.begin("");
  const done = questions.filter((_, at) => typeof answers[at] === "string").length;
  return html`<h3>${title}, by ${student}</h3>${questions.map((item, at) => question(work, item, at))}
    <div class="row"><button class="main" @click=${save}>Save the file to hand in</button>
      <span class="quiet">${done} of ${questions.length} answered</span><button class="small spring" @click=${restart}>Someone else's turn</button></div>`;
}

function submitted(take: (values: string[]) => void): (event: SubmitEvent) => void {
  return (event) => {
    event.preventDefault();
    take(new FormData(event.target as HTMLFormElement).getAll("answer").map(String));
  };
}

function question(work: Coursework, item: Item, at: number): TemplateResult {
  const answer = work.answers[at] ?? undefined;
  const marked = answer === undefined ? undefined : work.posed(item, work.student, answer);
  const verdict = typeof marked === "object" ? marked.verdict : undefined;
  const below = (posed: Posed): TemplateResult => html`
    ${answer === undefined ? html`<form class="row ends" @submit=${submitted((values) => work.answer(at, values.join("\n")))}>${fields(posed)}<button>Check</button></form>` : nothing}
    <div role="status">${
      verdict
        ? html`<p class="says ${verdict.right ? "solution" : "failure"}"><b>${verdict.right ? "Right." : "Not right."}</b>
            You said: ${answer?.replaceAll("\n", ", ") || "none"}. ${verdict.right ? "" : `The answer: ${verdict.expected}.`} ${verdict.explains}</p>`
        : (marked ?? nothing)
    }</div>`;
  return html`<section class="item stack" aria-label="Question ${at + 1}"><h3>Question ${at + 1}</h3>${questionView(work.posed(item, work.student), below)}</section>`;
}

function fields({ choices, several }: Posed): TemplateResult {
  if (!choices)
    return html`<label class="narrow"><span>Your answer</span><input name="answer" required maxlength="2000" autocomplete="off" /></label>`;
  if (several) {
    return html`${choices.map((choice) => html`<label class="tick"><input type="checkbox" name="answer" value=${choice} />${choice}</label>`)}
      <span class="quiet">Tick any number, or none.</span>`;
  }
  return html`<label><span>Your answer</span><select name="answer" required><option value=""></option>${choices.map((choice) => html`<option value=${choice}>${choice}</option>`)}</select></label>`;
}
