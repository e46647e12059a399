/** What the stepper's pictures share. */

import { html, type SVGTemplateResult, type TemplateResult } from "lit";

/** Pictures are drawn with text of this size, and then grow with the type around them. */
export const TYPE = 14;

export function picture(title: string, width: number, height: number, content: SVGTemplateResult): TemplateResult {
  return html`<svg role="img" aria-label=${title} viewBox="0 0 ${width} ${height}" width="${width / TYPE}em">${content}</svg>`;
}

export function panel(title: string | TemplateResult, content: unknown): TemplateResult {
  return html`<div class="panel"><h3>${title}</h3>${content}</div>`;
}

/** About the width of the longest of some texts. */
export function widthOf(texts: string[]): number {
  return Math.max(0, ...texts.map((text) => text.length)) * TYPE * 0.58;
}

/** What a click on a choice does, or undefined if the step does not offer it. */
export type Offer = (choice: string) => (() => void) | undefined;
