/** The help is in the page, so that it is there offline. */

import { html, nothing, type TemplateResult } from "lit";
import type { Drawn } from "../views/parts.js";

type Entry = [term: string, meaning: string];

const STEPS: Entry[] = [
  [
    "Bring a plan",
    "Open or drop a spreadsheet, or a file of Microsoft Project (XML), Primavera, GanttProject, Jira or Mermaid. Or paste cells, or start a new plan. A sheet needs a row for each task, with its name and its duration.",
  ],
  [
    "Check it",
    "See that each column was understood, and read the warnings. A project tool's own dates are shown first, with what they overbook.",
  ],
  [
    "Promise a date",
    "Leeway plays the plan out thousands of times with delays, and puts buffers where they keep most starts on time. Move the slider for a safer or a sooner date. Then accept the plan.",
  ],
  [
    "Keep it up to date",
    "Set Today, type how much is done, say who is away, or drag a bar. Leeway moves as little as it can, and lists who is affected. Accept the changes, or undo them.",
  ],
  ["Hand it on", "Save a web page or a picture, print a report, or write the plan back for your project tool or a calendar."],
];

const CELLS: Entry[] = [
  ["Duration, Best, Worst", "3, 4 h or 2 days. Best and Worst are the shortest and the longest that the task could take."],
  ["After", "Row numbers or names. 3SS+1 starts one unit after the start of row 3. FF and SF work too."],
  ["Who", "Joiner, Labourer[50%] or Crew[2]. Write “Press A or Press B” to let Leeway choose."],
  ["Start", "A date that you type, such as 5 Apr, pins the task. Empty the cell to free it."],
  ["Due, Deadline", "A due date may be missed, with a warning. A deadline may not."],
  [
    "Keys",
    "Arrows move, and with Shift select. Type or press Enter to edit. Space folds a summary. Ctrl+C, Ctrl+V and Ctrl+Z copy, paste and undo. Tab leaves the table.",
  ],
];

const TERMS: Entry[] = [
  [
    "Room wanted (k)",
    "How far each task or variable should be able to move while all others stay. Room beyond k counts for nothing.",
  ],
  ["Horizon", "The time by which a plan must end. A later one leaves more slack to hand out."],
  ["Limit", "The worst objective that a solution may have in return for room. The allowance sets it as a share of the optimum."],
  ["Score", "The room of all tasks or variables together, each counted up to k. Higher is better."],
  ["Drift", "How late a task starts on average, when the plan is played out with delays. Lower is better."],
  [
    "Super solution",
    "One with a plan B for each variable that loses its value, in which at most b others move. It is from Hebrard et al., as is Repair-MAC.",
  ],
  [
    "Neighbour branch and bound, LNS, coverings",
    "The searches of Climent et al. for the best score: a complete one, one that redoes a part at a time, and their baseline.",
  ],
  ["EPDB and pdeg", "A published search for the nearest repair, and its measure of how deeply a variable is tied to others."],
];

function list(entries: Entry[]): TemplateResult {
  return html`<dl>${entries.map(([term, meaning]) => html`<dt>${term}</dt><dd>${meaning}</dd>`)}</dl>`;
}

export function glossary(): TemplateResult {
  return list(TERMS);
}

/** The single file that has MiniZinc's compiler also has its licences. */
function licences(): Drawn {
  const text = document.querySelector<HTMLTemplateElement>("#minizinc-licences")?.content.textContent;
  return text
    ? html`<details><summary>MiniZinc's licences</summary><textarea readonly rows="16" cols="90" aria-label="Licences" .value=${text}></textarea></details>`
    : nothing;
}

export function help(): TemplateResult {
  return html`${list(STEPS)}<h3>In the table</h3>${list(CELLS)}
    <h3>Advanced</h3>
    <p>It has every goal and option of the solver, and shows models that are no schedules, such as those in MiniZinc.</p>
    ${glossary()}${licences()}`;
}
