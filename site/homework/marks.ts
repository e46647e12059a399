/** The table of marks, on the page and as a file. */

import { html, nothing, type TemplateResult } from "lit";
import { csvOf } from "../views/csv.js";
import { download } from "../views/export.js";
import { some } from "../words.js";
import type { Coursework, Marked } from "./coursework.js";

/** A mark is 1 or 0, and a file that was not marked has none. */
function marksOf({ verdicts }: Marked, questions: number): (number | "")[] {
  const marks = verdicts?.map((verdict) => Number(verdict?.right ?? false));
  return marks ? [marks.reduce((sum, mark) => sum + mark, 0), ...marks] : Array(questions + 1).fill("");
}

export function marks({ assignment: { title, questions }, marked, marking }: Coursework): TemplateResult {
  const sorted = marked.toSorted((a, b) => Number(!a.verdicts) - Number(!b.verdicts) || a.student.localeCompare(b.student));
  const isRepeated = (row: Marked): boolean =>
    marked.some((other) => other !== row && other.verdicts && other.student.toLowerCase() === row.student.toLowerCase());
  const remark = (row: Marked): string =>
    `${row.remark} ${row.verdicts && isRepeated(row) ? "Another file has this name." : ""}`.trim();
  const numbers = questions.map((_, at) => `Q${at + 1}`);
  const titles = ["Student", `Right of ${questions.length}`, ...numbers, "Remark", "File"];
  const cells = (row: Marked): (string | number)[] => [row.student, ...marksOf(row, questions.length), remark(row), row.file];
  const withAnswers = (row: Marked): (string | number)[] => [
    ...cells(row),
    ...questions.map((_, at) => row.answers[at]?.replaceAll("\n", ", ") ?? ""),
  ];
  const save = (): void =>
    download(
      `${title} - marks.csv`,
      csvOf([[...titles, ...numbers.map((number) => `${number} answer`)], ...sorted.map(withAnswers)]),
      "text/csv",
    );
  const table = html`<div class="scrolls" tabindex="0" role="group" aria-label="Marks"><table>
      <thead><tr>${titles.map((one) => html`<th scope="col">${one}</th>`)}</tr></thead>
      <tbody>${sorted.map((row) => html`<tr>${cells(row).map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody></table></div>
    <div><button class="main" ?disabled=${marking} @click=${save}>Export the table</button></div>`;
  return html`<p>Drop the students' files on the page, with the assignment's if it is not open. Every answer is marked afresh.</p>
    <p role="status">${marking ? "Marking…" : `${title}: ${some(questions.length, "question")}, and ${some(marked.length, "file")}.`}</p>
    ${marked.length > 0 ? table : nothing}`;
}
