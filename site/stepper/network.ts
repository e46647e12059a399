/** The constraint network. While a queue is at work, each arc shows its direction and its state. */

import { html, nothing, type SVGTemplateResult, svg } from "lit";
import type { Arc, Domain, Network, Step } from "../../jsbridge/steps.js";
import { fit, type Node } from "../views/graph.js";
import type { Drawn } from "../views/parts.js";
import { shorten } from "../words.js";
import { type Offer, panel, picture, widthOf } from "./canvas.js";
import { BOX_HEIGHT, box, boxWidth, inBrief, layoutOf } from "./domains.js";
import { type Ring, ring, type Spot } from "./ring.js";

const [MOST_ON_A_RING, MOST_LABELS, LABEL_HEIGHT] = [12, 12, 22];
const STATES = { waiting: "waiting", "in hand": "held", consistent: "consistent" };

export function networkPicture(network: Network, step: Step, offer: Offer): Drawn {
  const { variables, ties, labels = [] } = network;
  if (variables.length > 30 || ties.length > 150) return nothing;
  const places = variables.length <= MOST_ON_A_RING ? ring(variables.length, ties) : byForces(network);
  const inFocus = (x: number): boolean => step.focus?.includes(x) ?? false;
  const names = variables.map(({ name }) => shorten(name, 12));
  const notes = variables.map((variable, x) => inBrief(variable, step.domains?.[x] as Domain, 15));
  const tie = (scope: number[], at: number): [lines: SVGTemplateResult[], label: SVGTemplateResult | typeof nothing] => {
    const [middle, arcs] = [places.ties[at] as Spot, step.arcs?.filter((arc) => arc.tie === at) ?? []];
    const isCurrent = arcs.some(({ state }) => state === "in hand") || (arcs.length === 0 && scope.every(inFocus));
    const text = ties.length <= MOST_LABELS || isCurrent ? shorten(labels[at] ?? "", 26) : "";
    const line = (x: number): SVGTemplateResult => {
      const [from, arc] = [places.variables[x] as Spot, arcs.find(({ variable }) => variable === x)];
      const [start, end] = [
        rim(from, middle, boxWidth(names[x] ?? "", notes[x] ?? ""), BOX_HEIGHT),
        text ? rim(middle, from, labelWidth(text), LABEL_HEIGHT) : middle,
      ];
      return arc ? arrow(arc, start, end, offer) : svg`<path class="line ${isCurrent ? "focus" : ""}" d="M${from}L${middle}" />`;
    };
    return [scope.map(line), text ? label(middle, text, isCurrent) : nothing];
  };
  const drawn = ties.map(tie);
  const boxes = places.variables.map(([x, y], at) => box(x, y, names[at] ?? "", notes[at] ?? "", inFocus(at) ? "focus" : ""));
  const content = svg`${drawn.map(([lines]) => lines)}${drawn.map(([, text]) => text)}${boxes}`;
  return panel(
    html`Network ${step.arcs ? key(step.arcs) : nothing}`,
    picture("The constraint network", places.width, places.height, content),
  );
}

function byForces(network: Network): Ring {
  const layout = layoutOf(network);
  const [width, height] = [640, 440];
  const at = fit(layout, width, height, 58);
  const variables = network.variables.map((_, x) => at(layout.nodes.find(({ name }) => name === String(x)) as Node));
  const mean = (tie: number[], axis: 0 | 1): number => tie.reduce((sum, x) => sum + (variables[x]?.[axis] ?? 0), 0) / tie.length;
  return { width, height, variables, ties: network.ties.map((tie): Spot => [mean(tie, 0), mean(tie, 1)]) };
}

/** Where the line toward another spot leaves a box. */
function rim([x, y]: Spot, [toX, toY]: Spot, width: number, height: number): Spot {
  const share = Math.min(width / 2 / Math.abs(toX - x), height / 2 / Math.abs(toY - y), 1);
  return [x + share * (toX - x), y + share * (toY - y)];
}

/** An arc runs from its variable toward the others, as far as its constraint. */
function arrow({ name, state }: Arc, start: Spot, end: Spot, offer: Offer): SVGTemplateResult {
  const [angle, take] = [(Math.atan2(end[1] - start[1], end[0] - start[0]) * 180) / Math.PI, offer(name)];
  return svg`<g class="arc ${STATES[state]}"><title>${name}: ${state}</title>
    <path class="shaft" d="M${start}L${end}" /><path class="tip" transform="translate(${end}) rotate(${angle})" d="M0 0l-11-5.5v11z" />
    ${take ? svg`<path class="grip" d="M${start}L${end}" @click=${take} />` : nothing}</g>`;
}

function labelWidth(text: string): number {
  return 10 + 0.86 * widthOf([text]);
}

export function label([x, y]: Spot, text: string, isCurrent: boolean): SVGTemplateResult {
  const width = labelWidth(text);
  return svg`<rect class="label ${isCurrent ? "focus" : ""}" x=${x - width / 2} y=${y - LABEL_HEIGHT / 2} width=${width} height=${LABEL_HEIGHT} rx="3" />
    <text class="note ink" x=${x} y=${y}>${text}</text>`;
}

/** A question shows only the arc in hand, and needs no key. */
function key(arcs: Arc[]): Drawn {
  const entry = ([state, mark]: [string, string]): Drawn => html`<span class="key ${mark}">${state}</span>`;
  return arcs.length > 1 ? html`${Object.entries(STATES).map(entry)}` : nothing;
}
