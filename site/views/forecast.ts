/** What trials say of the plans: when they end, what holds them up, and what a later date buys. */

import { html, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import type { Forecast, Influence } from "../../jsbridge/forecast.js";
import type { Outline } from "../../jsbridge/pictures.js";
import type { Point } from "../../jsbridge/types.js";
import { day, moment, roughLength, roughMoment } from "../study/clock.js";
import { forecastOf, type Plan, titleOf } from "../study/plan.js";
import { percent } from "../words.js";
import { type Axis, chart, type Scale, share } from "./axes.js";
import { box, type Drawn, table } from "./parts.js";

const MOST_TASKS = 5;

type Forecasted = Plan & { forecast: Forecast };

export function forecasted(plans: Plan[]): Forecasted[] {
  return plans.flatMap((plan) => {
    const forecast = forecastOf(plan);
    return forecast ? [{ ...plan, forecast }] : [];
  });
}

export function forecastView(plans: Forecasted[], width: number): Drawn {
  const main = plans.at(-1);
  if (!main) return nothing;
  const { forecast } = main;
  const error = forecast.error.onTime ? ` A chance may be off by ${(200 * forecast.error.onTime).toFixed(1)} points.` : "";
  return html`
    <p class="quiet">Each plan is played out ${forecast.trials.toLocaleString("en")} times. No task starts early, and later ones wait.${error}</p>
    <div class="charts">${plans.map((plan) => histogram(plan, plans, share(width, plans.length)))}</div>
    ${summaryTable(plans)}${costTables(plans)}${dueTable(plans)}`;
}

function timeAxis(title: string, values: number[], outline: Outline): Axis {
  return { title, values, whole: outline.clock !== undefined, write: outline.clock && ((time) => day(outline, time)) };
}

function histogram(plan: Forecasted, plans: Forecasted[], width: number): TemplateResult {
  const { outline, forecast } = plan;
  const horizon = forecast.onTime === undefined ? undefined : (plan.report?.horizon ?? plan.result?.horizon);
  const edges = plans.flatMap((other) => other.forecast.finish.histogram.flatMap(({ from, to }) => [from, to]));
  const shares = forecast.finish.histogram.map(({ trials }) => (100 * trials) / forecast.trials);
  const near = horizon !== undefined && horizon <= 2 * Math.max(...edges) - Math.min(...edges);
  const across = timeAxis("when the last task ends", near ? [...edges, horizon] : edges, outline);
  const label = `${titleOf(plan)} ends by ${roughMoment(outline, forecast.finish.p80At ?? forecast.finish.p80)} in four trials out of five`;
  return chart(label, width, across, { title: `${titleOf(plan)}: % of trials`, values: [0, ...shares] }, (x, y) => {
    const bars = forecast.finish.histogram.map(({ from, to, trials }, at) =>
      trials > 0 ? box(x(from) + 0.5, y(0), Math.max(x(to) - x(from) - 1, 1), Math.min(y(shares[at] ?? 0) - y(0), -1)) : "",
    );
    return svg`<path class="bars" d=${bars.join("")} />
      ${near ? svg`<path class="limit" d="M${x(horizon)} 16V${y(0)}" /><text x=${x(horizon) + 4} y="20">promise</text>` : nothing}`;
  });
}

function summaryTable(plans: Forecasted[]): TemplateResult {
  const by =
    (key: "p50" | "p80" | "p95") =>
    ({ outline, forecast: { finish } }: Forecasted): string =>
      roughMoment(outline, finish[`${key}At`] ?? finish[key]);
  const rows: [string, (plan: Forecasted) => string | undefined][] = [
    ["Ends on time", ({ forecast }) => (forecast.onTime === undefined ? undefined : percent(forecast.onTime))],
    ["A task starts late by, on average", ({ outline, forecast }) => roughLength(outline, forecast.drift)],
    ["Half end by", by("p50")],
    ["80% end by", by("p80")],
    ["95% end by", by("p95")],
  ];
  const known = rows.filter(([, figure]) => plans.some((plan) => figure(plan) !== undefined));
  return table(["In the trials", ...plans.map(titleOf)], known, ([label, figure]) => [label, ...plans.map(figure)]);
}

/** Buffers hide what tasks and risks cost, so this goes by the plan in which they cost most. */
function costTables(plans: Forecasted[]): Drawn {
  const worst = ({ forecast: { tasks, risks } }: Forecasted): number =>
    [...tasks, ...risks].reduce((most, { sooner }) => Math.max(most, sooner), 0);
  const plan = plans.reduce((best, other) => (worst(other) > worst(best) ? other : best));
  const tasks = plan.forecast.tasks.filter(({ sooner }) => sooner > worst(plan) / 100).sort((a, b) => b.sooner - a.sooner);
  const [name, { forecast, outline }] = [titleOf(plan).toLowerCase(), plan];
  return html`
    ${influenceTable([`Tasks that cost the ${name} most`, "If certain, 80% end sooner by"], tasks.slice(0, MOST_TASKS), outline)}
    ${influenceTable([`Risks to the ${name}`, "Without it, 80% end sooner by"], forecast.risks, outline)}`;
}

function influenceTable(titles: string[], influences: Influence[], outline: Outline): Drawn {
  if (influences.length === 0) return nothing;
  return table([...titles, "Decides the end"], influences, ({ name, failures, sooner, critical }) => [
    failures ? `Failures of ${name}` : name,
    roughLength(outline, sooner),
    percent(critical),
  ]);
}

function dueTable(plans: Forecasted[]): Drawn {
  const { forecast, outline } = plans.at(-1) as Forecasted;
  if (forecast.dues.length === 0) return nothing;
  const chanceIn = (plan: Forecasted, name: string, kind: string): string | undefined => {
    const due = plan.forecast.dues.find((other) => other.name === name && other.kind === kind);
    return due && percent(due.chance);
  };
  return table(["Chance to end", "By", ...plans.map(titleOf)], forecast.dues, ({ name, kind, by, byAt }) => [
    name,
    moment(outline, byAt ?? by),
    ...plans.map((plan) => chanceIn(plan, name, kind)),
  ]);
}

export function promiseChart({ result, outline }: Plan, width: number, choose: (point: Point) => void): TemplateResult {
  const front = result?.front ?? [];
  const across = timeAxis(
    "the promised end",
    front.map(({ limit }) => limit),
    outline,
  );
  const up = { title: "How late a task starts, on average", values: [0, ...front.map(({ drift = 0 }) => drift)] };
  const isShown = (point: Point): boolean => point.limit === result?.horizon;
  const curve = (x: Scale, y: Scale): SVGTemplateResult => svg`
    <path class="curve" d=${front.map(({ limit, drift = 0 }, at) => `${at ? "L" : "M"}${x(limit)} ${y(drift)}`).join("")} />
    ${front.map(
      (
        point,
      ) => svg`<circle class="dot ${isShown(point) ? "chosen" : ""}" cx=${x(point.limit)} cy=${y(point.drift ?? 0)} r=${isShown(point) ? 6 : 4} />
        <circle class="target" cx=${x(point.limit)} cy=${y(point.drift ?? 0)} r="12" @click=${() => choose(point)} />`,
    )}`;
  return html`
    <p class="quiet">Each point is the most reliable plan for one date. Choose one to see it.</p>
    ${chart("How late tasks start, against the promised end", share(width, 1), across, up, curve)}
    ${table(["Promise", "Chance", "A task starts late by"], front, (point) => [
      html`<button class="small" aria-pressed=${isShown(point)} @click=${() => choose(point)}>${moment(outline, point.limitAt ?? point.limit)}</button>`,
      percent(point.onTime ?? 0),
      roughLength(outline, point.drift ?? 0),
    ])}`;
}
