/** The editor of people and machines, and of when they are away. */

import { html, nothing, type TemplateResult } from "lit";
import type { Moment, Plan, PlanBreak, PlanResource } from "../../jsbridge/plan.js";
import { define } from "../views/element.js";
import { type Drawn, MOST_ROWS, select } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { readMoment, readNumber, spoken, type Timing } from "./dates.js";
import { editorStyles, field, PlannerView, smallButton } from "./element.js";
import { splitList, waysOf } from "./lists.js";
import { freeName, named, setList } from "./outline.js";
import { addAbsence } from "./updates.js";

function renamed(amounts: Record<string, number>, old: string, name: string): Record<string, number> {
  return Object.fromEntries(Object.entries(amounts).map(([key, value]) => [key === old ? name : key, value]));
}

function rename(plan: Plan, resource: PlanResource, name: string): void {
  const old = resource.name;
  if (name === "" || named(plan.resources, name)) throw new Error("Each person or machine needs a name of its own.");
  const swap = (other: string): string => (other === old ? name : other);
  for (const task of plan.tasks) {
    task.machines &&= renamed(task.machines, old, name);
    for (const user of [task, ...(task.modes ?? [])]) user.uses &&= renamed(user.uses, old, name);
  }
  for (const group of plan.resources ?? []) group.members &&= group.members.map(swap);
  for (const risk of plan.risks ?? []) if (!named(plan.tasks, old)) risk.tasks = risk.tasks.map(swap);
  resource.name = name;
}

function remove(plan: Plan, { name }: PlanResource): void {
  const user = plan.tasks.find((task) => waysOf(task).some(({ uses = {} }) => Object.hasOwn(uses, name)));
  if (user) throw new Error(`${name} still works on “${user.name}”. Give that to someone else first.`);
  for (const group of plan.resources ?? []) setList(group, "members", group.members?.filter((member) => member !== name) ?? []);
  setList(plan, "resources", plan.resources?.filter((other) => other.name !== name) ?? []);
}

function describeAbsence(absence: PlanBreak, timing: Timing): string {
  const { from = 0, to, by } = Array.isArray(absence) ? { from: absence[0], to: absence[1], by: undefined } : absence;
  const say = (moment: Moment, isEnd: boolean): string => spoken(timing, moment, { isEnd, time: true });
  const span =
    to === undefined ? `from ${say(from, false)}` : from === to ? say(from, false) : `${say(from, false)} to ${say(to, true)}`;
  return by ? `${by} of them, ${span}` : span;
}

class People extends PlannerView {
  static override styles = [controls, editorStyles];

  override render(): Drawn {
    const { plan } = this.planner;
    if (!plan) return nothing;
    const add = (): unknown =>
      this.edit(({ plan }) =>
        setList(plan, "resources", [...(plan.resources ?? []), { name: freeName(plan.resources, "New person") }]),
      );
    return html`<div class="stack">
      ${this.complaint ? html`<p role="alert">${this.complaint}</p>` : nothing}
      ${plan.resources?.slice(0, MOST_ROWS).map((resource, at) => this.#resource(plan, resource, at)) ?? html`<p class="quiet">Nobody yet. A name that you type under Who appears here.</p>`}
      <div class="row"><button @click=${add}>Add a person or machine</button>
        <span class="quiet">A group stands for any of its members.${(plan.resources?.length ?? 0) > MOST_ROWS ? " The rest are under Text." : ""}</span></div>
    </div>`;
  }

  #resource(plan: Plan, resource: PlanResource, at: number): TemplateResult {
    const change =
      (alter: (own: PlanResource, text: string, plan: Plan) => unknown) =>
      (text: string): unknown =>
        this.edit(({ plan }) => alter(plan.resources?.[at] as PlanResource, text, plan));
    const setUnits = change((own, text) => {
      own.capacity = readNumber(text);
      if (!own.capacity || own.capacity < 0) throw new Error("Type how many there are, such as 1, 4 or 0.5.");
    });
    const setMembers = change((own, text, plan) => {
      setList(
        own,
        "members",
        splitList(text, (name) => named(plan.resources, name) !== undefined),
      );
      delete own.capacity;
    });
    const calendars = (plan.calendars ?? []).map(({ name }): [string, string] => [name, name]);
    const comeBack = (which: number) => (): unknown =>
      change((own) => setList(own, "breaks", own.breaks?.toSpliced(which, 1) ?? []))("");
    return html`<div class="entry" role="group" aria-label=${resource.name}>
      <div class="fields">
        ${field(
          "Name",
          resource.name,
          change((own, text, plan) => rename(plan, own, text)),
        )}
        ${resource.members ? nothing : field("How many", resource.capacity ?? 1, setUnits)}
        ${select(
          "Calendar",
          [["", "The plan's"], ...calendars],
          resource.calendar ?? "",
          change((own, text) => Object.assign(own, { calendar: text || undefined })),
        )}
        ${field("Members, if a group", resource.members?.join(", "), setMembers)}
        <div>${smallButton("Remove", () => change((own, _, plan) => remove(plan, own))(""), { name: `Remove ${resource.name}` })}</div>
      </div>
      <div class="row">${resource.breaks?.map((absence, which) => {
        const text = describeAbsence(absence, this.planner.outline ?? {});
        return smallButton(`Away ${text} ✕`, comeBack(which), { name: `Away ${text} ✕, remove` });
      })}</div>
    </div>`;
  }
}

/** The form that says that someone is away. */
class Absence extends PlannerView {
  static override styles = [controls, editorStyles];

  override render(): Drawn {
    const { plan, planning } = this.planner;
    if (!plan?.resources) return html`<p class="quiet">This plan has no people yet. Type names under Who.</p>`;
    const type = plan.start ? "date" : "text";
    const first = String(planning.today ?? plan.start ?? 0).slice(0, 10);
    return html`<form class="fields" aria-label="Someone is away" @submit=${this.#submit}>
      <label><span>Who is away</span><select name="who">${plan.resources.map(({ name }) => html`<option .value=${name}>${name}</option>`)}</select></label>
      <label><span>${plan.start ? "On" : "From"}</span><input name="from" type=${type} required value=${first} /></label>
      ${
        plan.start
          ? html`<label><span>Part of the day</span><select name="part"><option value="">All day</option><option>Morning</option><option>Afternoon</option></select></label>`
          : nothing
      }
      <label><span>${plan.start ? "Until, if longer" : "Until"}</span><input name="to" type=${type} ?required=${!plan.start} /></label>
      <button>Replan</button>
      ${this.complaint ? html`<p role="alert" class="wide">${this.complaint}</p>` : nothing}
    </form>`;
  }

  #submit(event: SubmitEvent): void {
    event.preventDefault();
    const {
      who = "",
      from = "",
      to,
      part,
    } = Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Record<string, string>;
    const isTaken = this.edit((draft) => {
      const [first, last] = [
        part === "Afternoon" ? `${from}T12:00` : from,
        to || (part === "Morning" ? `${from}T12:00` : from),
      ].map((text) => readMoment(draft.plan, text)) as [Moment, Moment];
      if (to && (typeof first === "number" ? Number(last) <= first : to < from))
        throw new Error("An absence must end after it begins.");
      addAbsence(draft, who, first, last);
    }, true);
    if (isTaken) this.dispatchEvent(new Event("done"));
  }
}

define("leeway-people", People);
define("leeway-absence", Absence);
