/** The headline, the control that trades the date against safety, and what matters most. */

import { scaleLinear } from "d3-scale";
import { css, html, nothing, type TemplateResult } from "lit";
import type { Forecast } from "../../jsbridge/forecast.js";
import { define, properties } from "../views/element.js";
import { type Drawn, valueOfEvent } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { percent } from "../words.js";
import { amount, spoken, type Timing, timeOf } from "./dates.js";
import { PlannerView } from "./element.js";
import type { Answer } from "./planning.js";
import { effectsOn, explanationOf, headlineOf, promiseOf, whatMatters } from "./verdict.js";

const [LEAST, MOST] = [0.5, 0.99];

/** For each moment, the share of the trials that have ended. */
function curveOf({ finish: { histogram }, trials }: Forecast): [time: number, chance: number][] {
  let ended = 0;
  return [
    [histogram[0]?.from ?? 0, 0],
    ...histogram.map(({ to, trials: count }): [number, number] => {
      ended += count;
      return [to, ended / trials];
    }),
  ];
}

class Promised extends PlannerView {
  static override properties = properties("sliding");
  static override styles = [
    controls,
    css`
      :host { display: grid; grid-template-columns: minmax(0, 1fr) 270px 17em; gap: 0.6em 2em; align-items: start; min-height: 8.6em; }
      .stack { gap: 0.35em; }
      h2 { font-size: 1.4em; line-height: 1.25; }
      h3, label > span { color: var(--quiet); font-size: 0.85em; font-weight: 400; }
      .outdated { color: var(--quiet); }
      svg { display: block; font-size: 11px; }
      text { fill: var(--quiet); dominant-baseline: central; }
      .curve { fill: none; stroke: var(--accent); stroke-width: 2px; }
      .guide { fill: none; stroke: var(--line); }
      .point { fill: var(--accent); }
      input[type="range"] { width: 100%; min-height: 1.6em; margin: 0; padding: 0; accent-color: var(--accent); }
      ol { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.1em; margin: 0.2em 0 0; padding: 0; font-size: 0.93em; list-style: none; }
      li { display: flex; gap: 1em; justify-content: space-between; white-space: nowrap; }
      li > :first-child { overflow: hidden; text-overflow: ellipsis; }
      button[aria-disabled="true"] { cursor: default; }
      button.main[aria-disabled="true"] { color: var(--quiet); background: var(--paper); border-color: var(--line); }
      .row { margin-top: 0.15em; }
      .row button { min-height: 2.1em; }
      @media (max-width: 62em) { :host { grid-template-columns: repeat(auto-fit, minmax(270px, 1fr)); } .stack { grid-column: 1 / -1; } }
      @media (max-width: 40em) { h2 { font-size: 1.2em; } }
    `,
  ];

  /** The chance under the control while it is held. */
  sliding: number | undefined;

  override render(): TemplateResult {
    const { planning, outline = {}, busy, fault } = this.planner;
    const { answer, isCurrent } = planning;
    const waiting = fault ? "Mend this, and the plan will follow" : "Planning…";
    const lines = answer && !fault ? explanationOf(answer, planning, outline) : [];
    return html`<div class="stack">
        <div role="status" aria-busy=${busy} class=${isCurrent || !answer ? "" : "outdated"}>
          <h2>${answer && !fault ? headlineOf(answer, outline) : waiting}</h2>
          <p>${lines.join(" ")}</p>
        </div>
        <div class="row">${this.#actions(answer)}<span class="quiet">${busy && answer && !isCurrent ? "Planning…" : ""}</span></div>
      </div>
      ${answer?.result.solution && !fault ? html`${this.#control(answer, outline)}${matters(answer, outline)}` : nothing}`;
  }

  #actions(answer: Answer | undefined): Drawn {
    const { planner } = this;
    const { step, accepted, afresh } = planner.planning;
    const ready = planner.settledAnswer !== undefined;
    // A button that is disabled would lose the focus while the plan is made.
    const button = (label: string, act: () => void, isMain = false): TemplateResult =>
      html`<button class=${isMain ? "main" : ""} aria-disabled=${isMain && !ready} @click=${() => (ready || !isMain) && act()}>${label}</button>`;
    if (!answer || planner.fault) return nothing;
    if (step === "saved")
      return html`${button("Level it, and promise a date", () => planner.decide({}, { step: "planning" }), true)}${button("Keep these dates", () => planner.accept())}`;
    const differs = accepted !== undefined && effectsOn(accepted, answer.result.tasks ?? [], planner.outline ?? {}).length > 0;
    const isLater =
      accepted !== undefined && promiseOf(answer, planner.outline ?? {})?.by !== accepted.promise && answer.kind !== "nearest";
    const label = !accepted ? "Accept this plan" : differs || isLater || !ready ? "Accept the changes" : "Accepted";
    return html`<button class=${label === "Accepted" ? "" : "main"} aria-disabled=${!ready || label === "Accepted"} @click=${() => ready && label !== "Accepted" && planner.accept()}>${label}</button>
      ${accepted ? button(afresh ? "Move as little as possible" : "Plan afresh", () => planner.decide({}, { afresh: !afresh })) : nothing}`;
  }

  /** The curve is that of the tight plan, which is about the best chance that each date can have. */
  #control(answer: Answer, timing: Timing): Drawn {
    const forecast = answer.tight?.forecast ?? (answer.kind === "saved" ? answer.result.forecast : undefined);
    const curve = forecast ? curveOf(forecast) : [];
    const [wanted, promise] = [this.sliding ?? this.planner.study.settings.confidence ?? 0.8, promiseOf(answer, timing)];
    const dateFor = (chance: number): number => curve.find(([, reached]) => reached >= chance)?.[0] ?? 0;
    const isSettled = this.sliding === undefined && this.planner.planning.isCurrent && promise;
    const [time, chance] = isSettled ? [timeOf(timing, promise.by, true), promise.chance] : [dateFor(wanted), wanted];
    const [first, last] = [curve[0]?.[0] ?? 0, Math.max(dateFor(0.998), time)];
    const [x, y] = [scaleLinear([first, last > first ? last : first + 1], [34, 262]), scaleLinear([0, 1], [60, 6])];
    const date = (moment: number): string => spoken(timing, Number(moment.toFixed(2)), { isEnd: true });
    const choose = (event: Event): void => {
      this.sliding = undefined;
      this.planner.decide({ confidence: Number(valueOfEvent(event)) / 100 }, { step: "planning", afresh: true });
    };
    return html`<label><span>Chance wanted: ${percent(wanted)}${this.sliding !== undefined && forecast ? `, by about ${date(time)}` : ""}</span>
      <svg width="270" height="78" aria-hidden="true" ?hidden=${!forecast}>
        <path class="guide" d="M34 6H262M34 60H262M34 ${y(chance)}H${x(time)}V60" />
        <text x="30" y="6" text-anchor="end">100%</text><text x="30" y="60" text-anchor="end">0</text>
        <text x="34" y="71">${date(first)}</text><text x="262" y="71" text-anchor="end">${date(last)}</text>
        <path class="curve" d=${[...curve.filter(([at]) => at <= last), [last, curve.findLast(([at]) => at <= last)?.[1] ?? 1]].map(([at = 0, reached = 0], i) => `${i ? "L" : "M"}${x(at)} ${y(reached)}`).join("")} />
        <circle class="point" cx=${x(time)} cy=${y(chance)} r="5" />
      </svg>
      <input type="range" min=${100 * LEAST} max=${100 * MOST} .value=${String(Math.round(100 * wanted))} aria-valuetext=${percent(wanted)}
        @input=${(event: Event) => Object.assign(this, { sliding: Number(valueOfEvent(event)) / 100 })} @change=${choose} />
    </label>`;
  }
}

function matters(answer: Answer, timing: Timing): Drawn {
  const influences = whatMatters(answer, 5);
  if (influences.length === 0) return nothing;
  return html`<section><h3>What puts the date off most</h3><ol>${influences.map(
    ({ name, failures, isRisk, sooner }) =>
      html`<li><span>${failures ? `Failures of ${name}` : name} <span class="quiet">${isRisk && !failures ? "risk" : ""}</span></span><span>${amount(timing, sooner)}</span></li>`,
  )}</ol></section>`;
}

define("leeway-promise", Promised);
