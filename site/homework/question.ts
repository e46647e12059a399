/** One question as a student sees it: the problem, the moment, and what is asked. */

import { html, nothing, type TemplateResult } from "lit";
import type { Posed } from "../../jsbridge/questions.js";
import { domainRows } from "../stepper/domains.js";
import { networkPicture } from "../stepper/network.js";
import { searchTree } from "../stepper/tree.js";

export function questionView(posed: Posed | string | undefined, below: (posed: Posed) => TemplateResult): TemplateResult {
  if (posed === undefined) return html`<p class="quiet">Loading…</p>`;
  if (typeof posed === "string") return html`<p role="alert">${posed}</p>`;
  const { problem, network, step, asks } = posed;
  const none = (): undefined => undefined;
  return html`<div class="panels">
      <div class="panel"><h3>The problem</h3><pre tabindex="0" role="group" aria-label="The problem">${problem}</pre></div>
      ${network && step ? [step.arcs && !step.tree ? networkPicture(network, step, none) : nothing, domainRows(network, step, none), searchTree(step.tree)] : nothing}
    </div>
    ${step?.says ? html`<p class="quiet">The last step: ${step.says}</p>` : nothing}
    <p class="asks">${asks}</p>${below(posed)}`;
}
