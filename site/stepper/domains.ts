/** The variables with the values that they have left: as rows, and in boxes. */

import { html, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import type { Domain, Network, Step, Unknown } from "../../jsbridge/steps.js";
import { arrange, type Network as Layout } from "../views/graph.js";
import { some } from "../words.js";
import { type Offer, panel } from "./canvas.js";

const MOST_CHIPS = 24;
const MOST_ROWS = 60;

export function domainRows({ variables }: Network, step: Step, offer: Offer): TemplateResult {
  const row = (variable: Unknown, x: number): TemplateResult => {
    const domain = step.domains?.[x] as Domain;
    const chip = (value: string, a: number): TemplateResult => {
      const take = offer(`${variable.name} = ${value}`);
      if (take) return html`<button class="chip" aria-label="Take ${variable.name} = ${value}" @click=${take}>${value}</button>`;
      if (domain.value === a) return html`<mark class="chip">${value}</mark>`;
      if (domain.left.includes(a)) return html`<span class="chip">${value}</span>`;
      return html`<del class="chip ${domain.lost?.includes(a) ? "lost" : ""}">${value}</del>`;
    };
    return html`<tr class=${step.focus?.includes(x) ? "focus" : ""}><th scope="row">${variable.name}</th><td>
      ${variable.values.length <= MOST_CHIPS ? variable.values.map(chip) : inBrief(variable, domain, 60)}
      <span class="quiet">${domain.note}</span></td></tr>`;
  };
  return panel(
    "Domains",
    html`<table class="domains">${variables.slice(0, MOST_ROWS).map(row)}</table>
      ${variables.length > MOST_ROWS ? html`<p class="quiet">And ${variables.length - MOST_ROWS} more.</p>` : nothing}`,
  );
}

/** A domain in at most so many letters. Three or more integers in a row are written as a range. */
export function inBrief({ values }: Unknown, { left, value }: Domain, letters: number): string {
  if (value !== undefined) return `= ${values[value]}`;
  const follows = (a?: number, b?: number): boolean => Number(values[b ?? -1]) === Number(values[a ?? -1]) + 1;
  const parts = left.map((a, i) => (follows(left[i - 1], a) && follows(a, left[i + 1]) ? "–" : values[a]));
  const text = `{${parts.join(", ").replace(/(, –)+, /g, "–")}}`;
  return text.length <= letters ? text : some(left.length, "value");
}

const layouts = new Map<string, Layout>();

/** Where the variables stand. Every window of steps brings the network anew, so the last layout is kept. */
export function layoutOf({ variables, ties }: Network): Layout {
  const key = JSON.stringify([variables.length, ties]);
  const links = ties.map((tie) => ({ name: "", variables: tie.map(String) }));
  const layout = layouts.get(key) ?? arrange({ variables: variables.map((_, x) => ({ name: String(x) })), links });
  layouts.clear();
  layouts.set(key, layout);
  return layout;
}

export const BOX_HEIGHT = 40;

export function boxWidth(name: string, note: string): number {
  return 14 + Math.max(name.length * 8.6, note.length * 7.2, 18);
}

/** A name in a box, with a note under it. */
export function box(x: number, y: number, name: string, note: string, mark = ""): SVGTemplateResult {
  const width = boxWidth(name, note);
  return svg`<rect class="box ${mark}" x=${x - width / 2} y=${y - BOX_HEIGHT / 2} width=${width} height=${BOX_HEIGHT} rx="9" />
    <text class="name" x=${x} y=${note ? y - 8 : y}>${name}</text><text class="note" x=${x} y=${y + 9}>${note}</text>`;
}
