/** What the planner's elements share. */

import { css, html, LitElement, type PropertyValues, type TemplateResult } from "lit";
import { ifDefined } from "lit/directives/if-defined.js";
import { explain } from "../solver.js";
import { properties } from "../views/element.js";
import { valueOfEvent } from "../views/parts.js";
import type { Draft } from "./outline.js";
import type { Planner } from "./planner.js";

/** An element that is drawn again whenever its planner changes. */
export class PlannerView extends LitElement {
  static override properties = properties("planner", "complaint");

  planner!: Planner;
  /** Why the last thing that was asked of this element was refused. */
  complaint = "";

  #unwatch: (() => void) | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#watch();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#unwatch?.();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("planner")) this.#watch();
  }

  #watch(): void {
    this.#unwatch?.();
    this.#unwatch = this.planner?.watch(() => this.requestUpdate());
  }

  /** Makes an edit, and reports whether it was taken. */
  protected edit(change: (draft: Draft) => unknown, isUpdate = false): boolean {
    try {
      this.planner.edit((draft) => {
        const notice = change(draft);
        return typeof notice === "string" && isUpdate ? notice : undefined;
      }, isUpdate);
      this.complaint = "";
    } catch (error) {
      this.complaint = explain(error);
    }
    return this.complaint === "";
  }
}

export function field(
  label: string,
  value: string | number | undefined,
  enter: (text: string) => unknown,
  type = "text",
  hint = "",
): TemplateResult {
  return html`<label><span>${label}</span><input type=${type} placeholder=${hint} .value=${String(value ?? "")} @change=${(event: Event) => enter(valueOfEvent(event).trim())} /></label>`;
}

export function smallButton(
  label: string,
  act: () => unknown,
  more: { enabled?: boolean; pressed?: boolean; name?: string } = {},
): TemplateResult {
  const { enabled = true, pressed, name } = more;
  return html`<button type="button" class="small" ?disabled=${!enabled} aria-pressed=${ifDefined(pressed)} aria-label=${ifDefined(name)} @click=${act}>${label}</button>`;
}

export const editorStyles = css`
  .fields { grid-template-columns: repeat(auto-fill, minmax(min(10em, 46%), 1fr)); }
  .entry { display: grid; gap: 0.4em; padding-bottom: 0.7em; border-bottom: 1px solid var(--line); }
  .row:not(:has(*)) { display: none; }
  .wide { grid-column: 1 / -1; }
  .double { grid-column: span 2; }
`;
