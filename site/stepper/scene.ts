/** One step of one lane: its sentence, its counts, its pseudocode and its pictures. */

import { html, nothing, type TemplateResult } from "lit";
import type { List, Step, Steps } from "../../jsbridge/steps.js";
import { explain } from "../solver.js";
import type { Drawn } from "../views/parts.js";
import { tidy } from "../words.js";
import { arrowGraph } from "./arrows.js";
import { barChart } from "./bars.js";
import { board } from "./board.js";
import { type Offer, panel } from "./canvas.js";
import { domainRows } from "./domains.js";
import type { Lane } from "./lane.js";
import { map } from "./map.js";
import { networkPicture } from "./network.js";
import { searchTree } from "./tree.js";

const MOST_CHOICES = 400;
const KINDS = { plain: "", failure: "Failure. ", solution: "Solution. ", end: "The end. " };

/** While it plays, a screen reader is not read every step. */
export function scene(lane: Lane, playing: boolean, isFigure: boolean, choose: (choice: string) => void): TemplateResult {
  const { step, held } = lane;
  if (lane.error) return html`<p role="alert">${explain(lane.error)}</p>`;
  if (!step || !held) return html`<p class="says" role="status">Loading…</p>`;
  const choices = new Set(isFigure ? [] : step.choices);
  const offer: Offer = (choice) => (choices.has(choice) ? () => choose(choice) : undefined);
  const code = held.algorithm.code.map(
    (line, i) => html`<li aria-current=${i + 1 === step.line ? "step" : "false"}>${line}</li>`,
  );
  const [picture, ...others] = pictures(held, step, offer);
  return html`
    <p class="says ${step.kind}" role="status" aria-live=${playing ? "off" : "polite"}>
      ${lane.jumping ? "Searching…" : html`<b>${KINDS[step.kind]}</b>${step.says}`}
      ${lane.cut && !lane.jumping ? html`<span class="quiet">The search is long, and has got this far. Jump again to go on.</span>` : nothing}
    </p>
    <div class="panels">
      ${picture}
      <div class="stack beside">${isFigure ? nothing : panel("Pseudocode", html`<ol class="code">${code}</ol>`)}${step.lists?.map((list) => items(list, offer))}</div>
      ${others}
    </div>
    ${byHand([...choices], choose)}`;
}

export function counts({ step }: Lane): Drawn {
  const all = step ? [{ name: "step", value: step.number }, ...(step.counts ?? [])] : [];
  return step
    ? html`<p class="counts">${all.map(({ name, value }) => html`<span>${name} <b>${tidy(value).toLocaleString("en")}</b></span>`)}</p>`
    : nothing;
}

/** All that a step has to show, the main picture first. */
function pictures({ algorithm, network }: Steps, step: Step, offer: Offer): Drawn[] {
  const all: Drawn[] = algorithm.name === "clause-learning" ? [implications(step)] : [arrowGraph(step), barChart(step.bars)];
  if (network?.shape === "board" && algorithm.family !== "consistency") {
    const notes = network.variables.flatMap(({ name }, x) => (step.domains?.[x]?.note ? `${name} ${step.domains[x].note}` : []));
    all.push(board(network, step, offer), notes.length > 0 ? items({ title: "Notes", items: notes }, offer) : nothing);
  } else if (network && algorithm.name === "clause-learning") {
    all.push(domainRows(network, step, offer));
  } else if (network) {
    const isMap = network.shape === "map" && algorithm.family !== "consistency";
    all.push(isMap ? map(network, step) : networkPicture(network, step, offer), domainRows(network, step, offer));
  }
  all.push(searchTree(step.tree));
  return all.filter((one) => one !== nothing);
}

/** Its place is kept, so that the rest does not jump from step to step. */
function implications(step: Step): TemplateResult {
  const empty = panel("Implication graph", html`<p class="quiet">It starts with a decision.</p>`);
  return html`<div class="reserved">${step.vertices ? arrowGraph(step, "Implication graph") : empty}</div>`;
}

function items({ title, items, more }: List, offer: Offer): TemplateResult {
  const item = (text: string): TemplateResult => {
    const take = offer(text);
    return html`<li>${take ? html`<button class="chip" @click=${take}>${text}</button>` : html`<span class="chip">${text}</span>`}</li>`;
  };
  const rest = more ? `and ${more.toLocaleString("en")} more` : items.length === 0 ? "none" : "";
  return panel(title, html`<ol class="items">${items.map(item)}<li class="quiet">${rest}</li></ol>`);
}

function byHand(choices: string[], choose: (choice: string) => void): Drawn {
  const take = (event: SubmitEvent): void => {
    event.preventDefault();
    choose(String(new FormData(event.target as HTMLFormElement).get("choice")));
  };
  if (choices.length === 0) return nothing;
  return html`<form class="row hand" @submit=${take}>
    <label class="tick"><span>Or choose what is next</span>
      <select name="choice">${choices.slice(0, MOST_CHOICES).map((choice) => html`<option value=${choice}>${choice}</option>`)}</select></label>
    <button>Take it</button>
  </form>`;
}
