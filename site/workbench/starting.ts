/** The ways to start a plan without a file: a new one, and pasted cells. */

import { html, type TemplateResult } from "lit";
import { addDays } from "../planner/dates.js";
import { writePlan } from "../planner/outline.js";

/** It starts next Monday. */
export function newPlan(now = new Date()): string {
  const today = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  return writePlan({
    start: addDays(today, (8 - now.getDay()) % 7 || 7),
    unit: "day",
    tasks: [{ name: "First task", duration: 1 }],
  });
}

/** A field, as a page may not read the clipboard without asking. */
export function pasting(take: (text: string) => void): TemplateResult {
  const paste = (event: ClipboardEvent): void => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (text.trim() !== "") take(text);
  };
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    take(String(new FormData(event.target as HTMLFormElement).get("text")));
  };
  return html`<form class="stack" @submit=${submit}>
    <label><span>Copy the cells of your sheet, with their headings, and paste them here</span>
      <textarea name="text" rows="8" wrap="off" required autofocus placeholder=${"Task\tDays\tAfter\tWho"} @paste=${paste}></textarea></label>
    <div><button>Read it</button></div>
  </form>`;
}
