/** The editor of the plan's start, its unit, its working hours and its days off. */

import { html, nothing, type TemplateResult } from "lit";
import type { Plan, PlanCalendar } from "../../jsbridge/plan.js";
import { define } from "../views/element.js";
import { type Drawn, select } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { spoken } from "./dates.js";
import { editorStyles, field, PlannerView, smallButton } from "./element.js";
import { freeName, named, setList } from "./outline.js";

const DAYS = { mon: "Monday", tue: "Tuesday", wed: "Wednesday", thu: "Thursday", fri: "Friday", sat: "Saturday", sun: "Sunday" };
const MOST_DAYS_OFF = 40;

function officeHours(name: string): PlanCalendar {
  return {
    name,
    week: Object.fromEntries(
      Object.keys(DAYS)
        .slice(0, 5)
        .map((day) => [day, ["08:00-12:00", "13:00-17:00"]]),
    ),
  };
}

/** Reads "8-12, 13:00-17:00". */
function readHours(text: string): string[] {
  return text
    .split(/[,;]/)
    .filter((part) => part.trim() !== "")
    .map((part) => {
      const [, ...numbers] = /^\s*(\d\d?)(?::(\d\d))?\s*[-–]\s*(\d\d?)(?::(\d\d))?\s*$/.exec(part) ?? [];
      if (numbers.length === 0) throw new Error("Type hours such as 8-12, 13:00-17:30, or nothing for a day off.");
      const [a, b, c, d] = numbers.map((number) => (number ?? "0").padStart(2, "0"));
      return `${a}:${b}-${c}:${d}`;
    });
}

class Calendars extends PlannerView {
  static override styles = [controls, editorStyles];

  override render(): Drawn {
    const { plan } = this.planner;
    if (!plan) return nothing;
    const units: [string, string][] = ["minute", "hour", "day", "week"].map((unit) => [unit, `Working ${unit}s`]);
    const setStart = (start: string): unknown =>
      this.edit(({ plan }) => Object.assign(plan, { start: start || undefined, unit: plan.unit ?? "day" }));
    const setUnit = (unit: string): unknown => this.edit(({ plan }) => Object.assign(plan, { unit: unit || undefined }));
    const add = (): unknown =>
      this.edit(({ plan }) =>
        setList(plan, "calendars", [...(plan.calendars ?? []), officeHours(freeName(plan.calendars, "Other hours"))]),
      );
    const calendars = [
      ...(plan.calendar === undefined ? [officeHours(freeName(plan.calendars, "Office hours"))] : []),
      ...(plan.calendars ?? []),
    ];
    return html`<div class="stack">
      ${this.complaint ? html`<p role="alert">${this.complaint}</p>` : nothing}
      <div class="fields">
        ${field("The plan starts on", plan.start?.slice(0, 10), setStart, "date")}
        ${select("Durations count", [...(plan.start ? [] : [["", "No unit"] as [string, string]]), ...units], plan.unit ?? "", setUnit)}
      </div>
      ${
        plan.start
          ? html`${calendars.map((calendar) => this.#calendar(plan, calendar))}
            <div class="row"><button @click=${add}>Add a calendar</button><span class="quiet">Under People, choose who follows it.</span></div>`
          : html`<p class="quiet">With a start, the plan gets dates, and works Monday to Friday.</p>`
      }
    </div>`;
  }

  #calendar(plan: Plan, calendar: PlanCalendar): TemplateResult {
    const { name, week, exceptions = [] } = calendar;
    const isThePlans = name === plan.calendar || !named(plan.calendars, name);
    // The default hours are written down once they are changed.
    const change = (alter: (own: PlanCalendar) => unknown): unknown =>
      this.edit(({ plan }) => {
        if (!named(plan.calendars, name))
          Object.assign(plan, { calendar: name, calendars: [officeHours(name), ...(plan.calendars ?? [])] });
        alter(named(plan.calendars, name) as PlanCalendar);
      });
    const addDaysOff = (event: SubmitEvent): void => {
      event.preventDefault();
      const { from = "", to } = Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Record<string, string>;
      change((own) => setList(own, "exceptions", [...exceptions, { from, to: to || undefined, hours: [] }]));
    };
    const day = (date: string): string => spoken({}, date, { year: true });
    return html`<div class="entry" role="group" aria-label=${name}>
      <h3>${name} <span class="quiet">${isThePlans ? "the plan's own" : ""}</span></h3>
      <div class="fields">${Object.entries(DAYS).map(([key, title]) => {
        const hours = week[key as keyof typeof DAYS]?.join(", ").replaceAll(":00", "");
        return field(title, hours, (text) => change((own) => Object.assign(own.week, { [key]: readHours(text) })), "text", "off");
      })}</div>
      <div class="row">${exceptions.slice(0, MOST_DAYS_OFF).map(({ from, to = from, hours = [] }, at) => {
        const text = `${day(from)}${to === from ? "" : ` to ${day(to)}`}: ${hours.join(", ") || "off"} ✕`;
        return smallButton(text, () => change((own) => setList(own, "exceptions", exceptions.toSpliced(at, 1))), {
          name: `${text}, remove`,
        });
      })}${exceptions.length > MOST_DAYS_OFF ? html`<span class="quiet">The rest are under Text.</span>` : nothing}</div>
      <form class="fields" aria-label="Days off in ${name}" @submit=${addDaysOff}>
        <label><span>A day off</span><input name="from" type="date" required /></label>
        <label><span>Until, if longer</span><input name="to" type="date" /></label>
        <button>Add days off</button>
      </form>
    </div>`;
  }
}

define("leeway-calendars", Calendars);
