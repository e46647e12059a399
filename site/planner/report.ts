/** A plan for other people: a report for paper or for a file of its own, and a picture. */

import { css, html, nothing, render, svg, type TemplateResult } from "lit";
import { clockOf } from "../study/clock.js";
import { axisOf } from "../views/gantt/axis.js";
import { theme } from "../views/styles.js";
import { percent } from "../words.js";
import type { Table } from "./columns.js";
import { amount, endOf, spoken, startOf } from "./dates.js";
import { drawPlan, HEAD, legendOf, planMarks, ROW } from "./draw.js";
import { type Chart, chartByTask } from "./lines.js";
import type { Answer } from "./planning.js";
import { describeEffect, effectsOn, explanationOf, headlineOf, warningsOf, whatMatters } from "./verdict.js";

const [WIDTH, GUTTER] = [1000, 250];
/** So many rows fit on a page of A4 or Letter that lies on its side. */
const ROWS_ON_A_PAGE = 22;

export const reportStyles = css`
  .report { max-width: ${WIDTH}px; margin: 0 auto; font: 13px / 1.4 system-ui, sans-serif; color: var(--ink); background: var(--card); color-scheme: light; print-color-adjust: exact; }
  .report h1 { display: block; margin: 0; font-size: 1.7em; }
  .report h2 { margin: 1.1em 0 0.3em; font-size: 1.15em; break-after: avoid; }
  .report p, .report ul { margin: 0.3em 0; }
  .report .headline { font-size: 1.3em; font-weight: 650; }
  .report figure { margin: 0.8em 0; break-inside: avoid; }
  .report svg { display: block; width: 100%; height: auto; }
  .report table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
  .report th, .report td { padding: 0.2em 0.8em 0.2em 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); overflow-wrap: anywhere; white-space: pre-wrap; }
  .report thead th { color: var(--quiet); font-size: 0.9em; font-weight: 400; }
  .report tbody th { font-weight: 400; }
  .report tr { break-inside: avoid; }
  .report .summary :is(th, td) { font-weight: 650; }
`;

/** Some rows of the chart with their names, above the legend. */
function chartPicture(chart: Chart, first: number, count: number): TemplateResult {
  const axis = axisOf(clockOf(chart.timing), { end: chart.end, zoom: 1, pan: 0 }, [GUTTER + 10, WIDTH - 2]);
  const height = HEAD + ROW * Math.min(count, chart.lines.length - first);
  let [x, y] = [4, height + 10];
  const legend = legendOf(chart).map(([mark, meaning]) => {
    const width = 40 + 6.6 * meaning.length;
    if (x + width > WIDTH) [x, y] = [4, y + 20];
    x += width;
    return svg`<g transform="translate(${x - width} ${y})">${mark}<text x="24" y="6">${meaning}</text></g>`;
  });
  return html`<svg class="plan" width=${WIDTH} height=${y + 20} viewBox="0 0 ${WIDTH} ${y + 20}" role="img" aria-label="Chart of the plan">
    <svg width=${WIDTH} height=${height}>${drawPlan(chart, { axis, width: WIDTH, height, top: first * ROW, gutter: GUTTER })}</svg>${legend}
  </svg>`;
}

export function picture(table: Table): TemplateResult {
  return chartPicture(chartByTask(table, table.items), 0, table.items.length);
}

export function report(name: string, table: Table, answer: Answer): TemplateResult {
  const { timing, planning, items, rows } = table;
  const chart = chartByTask(table, items);
  const pages = Array.from({ length: Math.ceil(items.length / ROWS_ON_A_PAGE) }, (_, page) => page * ROWS_ON_A_PAGE);
  const list = (title: string, entries: string[]): TemplateResult | typeof nothing =>
    entries.length > 0 ? html`<h2>${title}</h2><ul>${entries.map((entry) => html`<li>${entry}</li>`)}</ul>` : nothing;
  const effects = planning.accepted ? effectsOn(planning.accepted, answer.result.tasks ?? [], timing) : [];
  const titles = ["Task", "Who", "Start", "Finish", "Buffer", "Done"];
  return html`<article class="report themed">
    <h1>${name}</h1>
    <p class="headline">${headlineOf(answer, timing)}</p>
    <p>${explanationOf(answer, planning, timing).join(" ").replace(" above.", " below.")} ${planning.today === undefined ? "" : `As of ${spoken(timing, planning.today, { year: true })}.`}</p>
    ${list("Warnings", warningsOf(planning))}
    ${pages.map((first) => html`<figure>${chartPicture(chart, first, ROWS_ON_A_PAGE)}</figure>`)}
    ${list(
      "Changes since the accepted plan",
      effects.map((effect) => `${effect.row.name} ${describeEffect(effect, timing)}`),
    )}
    ${list(
      "What puts the date off most",
      whatMatters(answer, 5).map(({ name, sooner }) => `${name}: ${amount(timing, sooner)}`),
    )}
    <h2>Tasks</h2>
    <table>
      <thead><tr>${titles.map((title) => html`<th scope="col">${title}</th>`)}</tr></thead>
      <tbody>${chart.lines.map(({ name, depth, kind, aside, buffer, done }) => {
        const row = rows.get(name);
        const dates = row
          ? [startOf(row), endOf(row)].map((moment) => spoken(timing, moment, { year: true, time: true }))
          : ["", ""];
        const cells = [aside, ...dates, buffer ? amount(timing, buffer) : "", done === undefined ? "" : percent(done)];
        return html`<tr class=${kind}><th scope="row">${"\u2003".repeat(depth)}${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
      })}</tbody>
    </table>
    <p>${answer.result.forecast?.assumed.replace(/ The option .*/, "")}</p>
  </article>`;
}

/** The report as a page that needs nothing else, and runs no script. The DOM writes it, so names stay text. */
export function reportFile(name: string, content: TemplateResult): string {
  const page = document.implementation.createHTMLDocument(name);
  const styles = [theme, planMarks, reportStyles].map(({ cssText }) => cssText).join("");
  render(html`<main>${content}</main>`, page.body);
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${page.head.innerHTML}<style>@page { size: landscape; margin: 12mm; } body { margin: 1.5em; background: #fff; }${styles}</style>`;
  return `<!doctype html>\n<html lang="en"><head>${head}</head>${page.body.outerHTML.replace(/<!--.*?-->/g, "")}</html>`.replace(
    /\n\s+/g,
    "\n",
  );
}
