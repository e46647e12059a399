/** A trace as a table, and a step as a picture, for slides. */

import type { Domain, Network, Step } from "../../jsbridge/steps.js";
import { csvOf } from "../views/csv.js";
import { svgOf } from "../views/export.js";
import { inBrief } from "./domains.js";
import type { Lane } from "./lane.js";

const MOST_STEPS = 5000;

/** A row for each step. If the trace is too long, the last row says so. */
export async function traceTable(lane: Lane): Promise<string> {
  const steps = await lane.first(MOST_STEPS);
  const { algorithm, network } = lane.held ?? {};
  const counts = [...new Set(steps.flatMap((step) => step.counts?.map(({ name }) => name) ?? []))];
  const row = (step: Step): (string | number)[] => [
    step.number,
    step.kind,
    algorithm?.code[step.line - 1]?.trim() ?? "",
    step.says,
    ...counts.map((name) => step.counts?.find((count) => count.name === name)?.value ?? ""),
    ...domainCells(network, step),
  ];
  const rest = steps.at(-1)?.kind === "end" ? [] : [["", "", "", "The trace goes on beyond these steps."]];
  return csvOf([
    ["step", "kind", "line", "what happens", ...counts, ...(network?.variables.map(({ name }) => name) ?? [])],
    ...steps.map(row),
    ...rest,
  ]);
}

function domainCells(network: Network | undefined, { domains }: Step): string[] {
  return (
    network?.variables.map((variable, x) => (domains ? inBrief(variable, domains[x] as Domain, 200).replace(/^= /, "") : "")) ??
    []
  );
}

/** The pictures of a lane that is on the page, side by side under the step's sentence. */
export function stepPicture(lane: Lane, drawn: Element): SVGSVGElement {
  const pictures = [...drawn.querySelectorAll<SVGSVGElement>(".panel > svg")];
  const lists = pictures.length > 0 ? [] : (lane.step?.lists?.map(({ title, items }) => `${title}: ${items.join(", ")}`) ?? []);
  const caption = [`${lane.held?.algorithm.title}, step ${lane.step?.number}`, lane.step?.says ?? "", ...lists];
  const titled = pictures.map((picture): [string, SVGSVGElement] => [picture.getAttribute("aria-label") ?? "", picture]);
  return svgOf(titled, getComputedStyle(drawn), { caption, across: true });
}
