/** A result that was stored, drawn as it is. That needs neither the problem nor the solver. */

import { css, html, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import type { Result, Row } from "../../jsbridge/types.js";
import { type Drawn, MOST_ROWS, more, table } from "../views/parts.js";
import { own, percent, shorten, tidy } from "../words.js";

const [WIDTH, LABELS, TIMES, ROW] = [720, 150, 130, 22];
const STATUSES: Record<string, string> = { infeasible: "There is no solution.", unknown: "No solution was found." };

export const storedStyles = css`
  .stored { display: block; width: 100%; max-width: 60em; font-size: 12px; }
  .stored text { fill: var(--ink); dominant-baseline: central; }
  .stored .time { fill: var(--quiet); }
  .stored .work { fill: var(--accent); }
  .stored .room { fill: var(--slack); }
`;

/** It is undefined unless the text is one. */
export function readResult(text: string): Result | undefined {
  try {
    const stored = (/^\s*\{/.test(text) ? JSON.parse(text) : {}) as Partial<Result>;
    return typeof stored.status === "string" && stored.stats !== undefined ? (stored as Result) : undefined;
  } catch {
    return undefined;
  }
}

export function storedView(result: Result): TemplateResult {
  const { leeway, tasks, solution = {}, neighbours, output, warnings = [] } = result;
  if (![1, 2].includes(leeway))
    return html`<p role="alert">This result is of version ${leeway}, and this Leeway reads versions 1 and 2.</p>`;
  const values = Object.entries(solution);
  const listed = (): Drawn =>
    values.length > 0
      ? table(["Variable", "Value", "Neighbours"], values, ([name, value]) => [name, value, own(neighbours, name)])
      : nothing;
  return html`<p role="status"><b>${headline(result)}</b></p>${warnings.map((warning) => html`<p class="quiet">${warning}</p>`)}
    ${output ? html`<pre>${output}</pre>` : nothing}${Array.isArray(tasks) && tasks.length > 0 ? chart(tasks) : listed()}`;
}

function headline({ status, tasks, finishesAt, objective, score, forecast, count }: Result): string {
  const end = tasks?.length
    ? (finishesAt?.replace("T", " ") ?? tasks.reduce((last, row) => Math.max(last, row.end), 0))
    : undefined;
  const facts = [
    end !== undefined ? `The plan ends at ${end}.` : objective !== undefined && `The objective is ${objective}.`,
    count !== undefined ? `Solutions found: ${count}.` : !forecast && score !== undefined && `The score is ${score}.`,
    forecast?.onTime !== undefined && `It keeps its promise with a chance of ${percent(forecast.onTime)}.`,
  ];
  return own(STATUSES, status) ?? facts.filter(Boolean).join(" ");
}

function chart(rows: Row[]): TemplateResult {
  const shown = rows.toSorted((a, b) => a.start - b.start).slice(0, MOST_ROWS);
  const [first, last] = [
    Math.min(...shown.map(({ start }) => start)),
    Math.max(...shown.map(({ end, slack = 0 }) => end + slack)),
  ];
  const x = (time: number): number => LABELS + ((time - first) * (WIDTH - LABELS - TIMES)) / (last - first || 1);
  const row = (
    { name, start, end, slack = 0, startsAt, endsAt }: Row,
    at: number,
  ): SVGTemplateResult => svg`<g transform="translate(0 ${(at + 0.5) * ROW})">
    <text>${shorten(String(name), 22)}</text>
    <rect class="work" x=${x(start)} y="-7" width=${Math.max(x(end) - x(start), 2)} height="14" rx="2" />
    <rect class="room" x=${x(end)} y="-3" width=${x(end + slack) - x(end)} height="6" />
    <text class="time" x=${x(end + slack) + 6}>${startsAt?.slice(5, 10) ?? tidy(start)} to ${endsAt?.slice(5, 10) ?? tidy(end)}</text></g>`;
  return html`<svg class="stored" role="img" aria-label="The tasks in time" viewBox="0 0 ${WIDTH} ${shown.length * ROW}">${shown.map(row)}</svg>
    ${shown.some(({ slack }) => slack) ? html`<p class="quiet">The thin green bars are slack.</p>` : nothing}${more(rows.length)}`;
}
