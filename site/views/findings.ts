/** What some goals add to a solution: a conflict, the changes of a repair, a front, a plan B. */

import { html, type nothing, type TemplateResult } from "lit";
import type { Break, Cause, Point, Result, Solution } from "../../jsbridge/types.js";

const MOST_ROWS = 300;

type Cell = string | number | undefined | TemplateResult | typeof nothing;

export function table<T>(titles: string[], items: T[], cells: (item: T) => Cell[]): TemplateResult {
  const row = ([first, ...rest]: Cell[]): TemplateResult =>
    html`<tr><th scope="row">${first}</th>${rest.map((cell) => html`<td>${cell}</td>`)}</tr>`;
  return html`
    <table>
      <thead><tr>${titles.map((title) => html`<th scope="col">${title}</th>`)}</tr></thead>
      <tbody>${items.slice(0, MOST_ROWS).map((item) => row(cells(item)))}</tbody>
    </table>
    <p class="quiet" ?hidden=${items.length <= MOST_ROWS}>And ${items.length - MOST_ROWS} more, which are in the saved result.</p>
  `;
}

export function conflictList(conflict: Cause[]): TemplateResult {
  const source = ({ line, change }: Cause): string => (change ? "the change" : line ? `line ${line}` : "");
  return html`<h2>These cannot all hold</h2>${table(["Constraint", "From"], conflict, (cause) => [cause.name, source(cause)])}`;
}

export function changeTable({ changed = [], solution }: Result, old: Solution): TemplateResult {
  return html`<h2>What moved</h2>${table(["Name", "From", "To"], changed, (name) => [name, old[name], solution?.[name]])}`;
}

export function repairTable(repairs: Break[]): TemplateResult {
  const plan = ({ repair }: Break): Cell =>
    repair
      ? Object.entries(repair)
          .map(([name, value]) => `${name} → ${value}`)
          .join(", ")
      : html`<span class="quiet">no repair</span>`;
  return html`<h2>Plan B</h2>${table(["If this breaks", "Change"], repairs, (item) => [item.broken.join(", "), plan(item)])}`;
}

export function frontTable(front: Point[], shown: Solution | undefined, show: (point: Point) => void): TemplateResult {
  const most = Math.max(front.at(-1)?.score ?? 0, 1);
  const isShown = (point: Point): boolean => JSON.stringify(point.solution) === JSON.stringify(shown);
  return html`
    <h2>What each limit buys</h2>
    ${table(["Limit", "Score", "Proved best", "Plan"], front, (point) => [
      point.limit,
      html`${point.score} <span class="room" style="width: ${(140 * point.score) / most}px"></span>`,
      point.proved ? "yes" : "no",
      html`<button type="button" ?disabled=${isShown(point)} @click=${() => show(point)} aria-label="Show the plan for ${point.limit}">Show</button>`,
    ])}
  `;
}
