/** The dialog in which to choose a problem: a saved one, a file, an example or a generated one. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Recipe } from "../../jsbridge/client.js";
import { examples } from "../gallery.js";
import type { Entry } from "./workspace.js";

export const libraryStyles = css`
  .cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(13em, 1fr)); gap: 0.5em; }
  .cards button { display: grid; gap: 0.1em; align-content: start; padding: 0.55em 0.7em; text-align: left; }
  .saved { padding: 0; list-style: none; }
  .saved li { display: grid; grid-template-columns: minmax(0, 1fr) auto auto; gap: 0.6em; align-items: center; border-bottom: 1px solid var(--line); }
  .saved .open { padding: 0; overflow: hidden; color: var(--accent); text-align: left; text-overflow: ellipsis; white-space: nowrap; background: none; border: 0; }
  .generator { grid-template-columns: repeat(auto-fill, minmax(7em, 1fr)); }
`;

export interface LibraryActions {
  chooseFile(): void;
  blank(): void;
  example(id: string): void;
  generate(name: string, recipe: Recipe): void;
  open(entry: Entry): void;
  delete(entry: Entry): void;
  exportAll(): void;
}

const GENERATORS: [kind: string, name: string, fields: Record<string, number>][] = [
  ["jobshop", "Job shop", { jobs: 10, machines: 6, seed: 1 }],
  ["meetings", "Meetings", { meetings: 12, people: 5, seed: 1 }],
  ["random", "Random constraints", { variables: 15, values: 20, constraints: 50, tightness: 0.1, seed: 1 }],
];

export function library(entries: Entry[], act: LibraryActions): TemplateResult {
  const when = ({ saved }: Entry): string =>
    saved ? new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : "";
  const entry = (one: Entry): TemplateResult => html`<li>
    <button class="open" @click=${() => act.open(one)}>${one.name}</button><span class="quiet">${when(one)}</span>
    <button class="small" aria-label="Delete ${one.name}" @click=${() => act.delete(one)}>Delete</button>
  </li>`;
  return html`
    <div class="row">
      <button @click=${act.chooseFile}>Open a file</button><button @click=${act.blank}>Type or paste</button>
      <span class="quiet">A spreadsheet, a project tool's file, MiniZinc, XCSP, JSON, a classic shop, or an exported workspace.</span>
    </div>
    ${
      entries.length > 0
        ? html`<div class="row"><h3>Your problems</h3><button class="small spring" @click=${act.exportAll}>Export the workspace</button></div>
          <ul class="saved">${entries.map(entry)}</ul>`
        : nothing
    }
    <h3>Examples</h3>
    <div class="cards">${examples.map(({ id, name, about }) => html`<button @click=${() => act.example(id)}><b>${name}</b><span class="quiet">${about}</span></button>`)}</div>
    <details>
      <summary>Generate a problem</summary>
      <div class="stack">
        ${GENERATORS.map(([kind, name, fields]) => generator(kind, name, fields, act))}
        <div class="row"><span>Taillard's job shops:</span>
          ${["ta01", "ta11", "ta41", "ta71"].map((kind) => html`<button class="small" @click=${() => act.generate(`Taillard's ${kind}`, { kind })}>${kind}</button>`)}
        </div>
      </div>
    </details>
  `;
}

function generator(kind: string, name: string, fields: Record<string, number>, act: LibraryActions): TemplateResult {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const sizes = [...new FormData(event.target as HTMLFormElement)].map(([key, value]) => [key, Number(value)]);
    act.generate(name, { kind, ...Object.fromEntries(sizes) });
  };
  return html`<form class="fields generator" aria-label=${name} @submit=${submit}>
    ${Object.entries(fields).map(([key, value]) => html`<label><span>${key}</span><input name=${key} type="number" step="any" required value=${value} /></label>`)}
    <button>${name}</button>
  </form>`;
}
