/** Charts with two axes: a search's progress, the stress test, and the trade-off. */

import { css, html, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import type { Point } from "../../jsbridge/types.js";
import { measureOf, type Plan, titleOf } from "../study/plan.js";
import { chart, type Scale, share } from "./axes.js";
import { box, legend, table } from "./parts.js";

export const chartMarks = css`
  .curve { fill: none; stroke: var(--accent); stroke-width: 2; }
  .bound { fill: none; stroke: var(--quiet); stroke-width: 1.5; stroke-dasharray: 5 3; }
  .bars { fill: var(--accent); }
  .dot { fill: var(--card); stroke: var(--accent); stroke-width: 2; }
  .dot.chosen { fill: var(--accent); }
  .target { fill: transparent; cursor: pointer; }
  .charts { display: flex; flex-wrap: wrap; gap: 0.5em 1.5em; }
`;

function stairs(points: [number, number][], x: Scale, y: Scale): string {
  return points.map(([a, b], at) => (at === 0 ? `M${x(a)} ${y(b)}` : `H${x(a)}V${y(b)}`)).join("");
}

export function progressCharts(plans: Plan[], width: number): TemplateResult {
  const one = (plan: Plan): TemplateResult => {
    const values = plan.trace.map(([seconds, value]): [number, number] => [seconds, value]);
    const bounds = plan.trace.flatMap(([seconds, , bound]): [number, number][] => (bound === null ? [] : [[seconds, bound]]));
    const [seconds = 0, last = 0] = values.at(-1) ?? [];
    const title = `${titleOf(plan)}: ${measureOf(plan)[1].toLowerCase()}`;
    const up = {
      title,
      values: [...values, ...bounds].map(([, value]) => value),
      whole: !plan.outline.scale && measureOf(plan)[0] !== "drift",
    };
    return chart(
      `${title} is ${last} after ${seconds} seconds`,
      share(width, plans.length),
      { title: "seconds", values: [0, seconds] },
      up,
      (x, y) =>
        svg`<path class="bound" d=${stairs(bounds, x, y)} /><path class="curve" d=${stairs(values, x, y)} /><circle class="dot chosen" cx=${x(seconds)} cy=${y(last)} r="3" />`,
    );
  };
  return html`<div class="charts">${plans.map(one)}</div>
    ${legend([svg`<path class="curve" d="M0 6h18" />`, "the best so far"], [svg`<path class="bound" d="M0 6h18" />`, "bound: nothing can be better"])}`;
}

export function stressCharts(plans: Plan[], width: number): TemplateResult {
  const finishes = plans.flatMap(({ report }) => report?.histogram?.map(({ finish }) => finish) ?? []);
  const [first, last] = [Math.min(...finishes), Math.max(...finishes)];
  const bin = Math.max(Math.ceil(((last - first) * (plans[0]?.outline.scale ?? 1)) / 40), 1) / (plans[0]?.outline.scale ?? 1);
  const binned = plans.map(({ report }) => {
    const counts = new Map<number, number>();
    for (const { finish, trials } of report?.histogram ?? []) {
      const from = first + Math.floor((finish - first) / bin + 1e-9) * bin;
      counts.set(from, (counts.get(from) ?? 0) + trials);
    }
    return [...counts];
  });
  const tallest = Math.max(...binned.flat().map(([, trials]) => trials));
  const one = (plan: Plan, at: number): TemplateResult => {
    const { horizon, stress } = plan.report ?? {};
    const near = horizon !== undefined && horizon <= 2 * last - first + 5 * bin;
    const across = {
      title: "when the last task ends",
      values: [first - bin, last + bin, ...(near ? [horizon] : [])],
      whole: !plan.outline.scale,
    };
    const label = `${titleOf(plan)} ends between ${stress?.finish.min} and ${stress?.finish.max}`;
    return chart(
      label,
      share(width, plans.length),
      across,
      { title: `${titleOf(plan)}: trials`, values: [0, tallest] },
      (x, y) => {
        const breadth = x(bin) - x(0);
        const bars = binned[at]?.map(([from, trials]) =>
          box(x(from) - breadth * 0.45, y(0), breadth * 0.9, Math.min(y(trials) - y(0), -1)),
        );
        return svg`<path class="bars" d=${bars?.join("") ?? ""} />
        ${near ? svg`<path class="limit" d="M${x(horizon) + breadth / 2} 20V${y(0)}" /><text x=${x(horizon) + breadth / 2 - 4} y="20" text-anchor="end">horizon</text>` : nothing}`;
      },
    );
  };
  return html`
    <p class="quiet">The plan is played out ${plans[0]?.report?.stress?.trials} times. Each time some tasks overrun at random, and later ones wait.</p>
    <div class="charts">${plans.map(one)}</div>
    ${table(["Plan", "Tasks pushed, on average", "Trials on time", "Nine in ten end by"], plans, (plan) => {
      const stress = plan.report?.stress;
      return [titleOf(plan), stress?.moved.toFixed(1), `${Math.round(100 * (stress?.onTime ?? 0))}%`, stress?.finish.p90];
    })}`;
}

export function tradeoffChart(
  front: Point[],
  shown: number | undefined,
  width: number,
  choose: (point: Point) => void,
): TemplateResult {
  const points = front.map(({ limit, score }): [number, number] => [limit, score]);
  const [across, up] = [
    {
      title: "limit on the objective",
      values: points.map(([limit]) => limit),
      whole: front.every(({ limit }) => Number.isInteger(limit)),
    },
    { title: "Best score", values: points.map(([, score]) => score), whole: true },
  ];
  const dot = (point: Point, x: Scale, y: Scale): SVGTemplateResult => svg`
    <circle class="dot ${point.limit === shown ? "chosen" : ""}" cx=${x(point.limit)} cy=${y(point.score)} r=${point.limit === shown ? 6 : 4} />
    <circle class="target" cx=${x(point.limit)} cy=${y(point.score)} r="12" @click=${() => choose(point)} />`;
  return html`
    <p class="quiet">Each point is the most robust solution under one limit. Choose one to see it.</p>
    ${chart("The best score against the limit", share(width, 1), across, up, (x, y) => svg`<path class="curve" d=${stairs(points, x, y)} />${front.map((point) => dot(point, x, y))}`)}
    <div class="row" role="group" aria-label="Limits">${front.map(
      (point) =>
        html`<button class="small" aria-pressed=${point.limit === shown} @click=${() => choose(point)}
          aria-label="Limit ${point.limit}: score ${point.score}${point.proved ? ", proved best" : ""}">${point.limit}</button>`,
    )}</div>`;
}
