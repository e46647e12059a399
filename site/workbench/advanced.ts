/** The view with every goal and option of the solver. It is the only one for models that are no schedules. */

import { html, nothing, type TemplateResult } from "lit";
import "../editor/editor.js";
import type { Study } from "../study/study.js";
import { settingFields } from "../views/fields.js";
import "../views/results.js";
import { glossary } from "./help.js";

export function advancedView(study: Study, name: string, shows: { editing: boolean; tuning: boolean }): TemplateResult {
  const options = (): TemplateResult =>
    html`<div class="options stack">${settingFields(study, "main")}<details><summary>More options</summary>${settingFields(study, "more")}</details></div>`;
  return html`
    ${shows.tuning ? options() : nothing}
    <div class="panes ${shows.editing ? "both" : ""}">
      ${shows.editing ? html`<leeway-editor .study=${study}></leeway-editor>` : nothing}
      <leeway-results .study=${study} .name=${name}></leeway-results>
    </div>
    <details><summary>What the terms mean</summary>${glossary()}</details>`;
}
