/** The outcome in words and numbers. */

import type { Outline } from "../../jsbridge/pictures.js";
import type { PlanChange } from "../../jsbridge/plan.js";
import type { Result } from "../../jsbridge/types.js";
import { percent, some } from "../words.js";
import { length, moment, roughLength } from "./clock.js";
import { forecastOf, isSchedule, measureOf, type Plan, titleOf } from "./plan.js";
import type { Study } from "./study.js";

/** A headline, and then a line for each plan. */
export function statusOf(study: Study): string[] {
  const { scene, main, busy, outline } = study;
  const each = (describe: (plan: Plan) => string): string[] =>
    scene?.plans.filter((plan) => plan.result?.solution).map((plan) => `${titleOf(plan)}: ${describe(plan)}.`) ?? [];
  if (busy === "repairing") return ["Repairing…"];
  if (busy === "solving" && (!main?.result || scene?.plans.some((plan) => plan.ending === "running"))) {
    return [main?.result?.solution ? "Improving…" : "Searching…"];
  }
  if (!scene || !main?.result) return [outline ? `${sizeOf(outline)}. Press Solve.` : study.complaint ? "" : "Press Solve."];
  const failure = scene.plans.findLast((plan) => plan.failure)?.failure;
  if (failure) return [failedRepair(failure, main.outline)];
  if (scene.changes.length > 0) {
    return [
      `${scene.changes.map((change) => describeChange(change, main.outline)).join("; ")}.`,
      ...(isSchedule(main) ? each(knockOnOf) : ["Press Repair."]),
    ];
  }
  if (main.before) return [`Repaired. ${promiseOf(main)}`.trim(), ...each(repairOf)];
  if (main.role === "saved")
    return [
      main.result.status === "feasible" ? "The saved plan keeps every rule." : "The saved plan breaks some rules.",
      ...each(driftOf),
    ];
  if (main.result.forecast) return [`${main.ending === "stopped" ? "Stopped. " : ""}${promiseOf(main)}`, ...each(driftOf)];
  return [verdict(main, main.result), ...(main.settings.goal === "count" ? [] : each(meritOf))];
}

function promiseOf({ result, outline }: Plan): string {
  const { horizon, forecast } = result ?? {};
  if (horizon === undefined || forecast?.onTime === undefined) return "";
  return `Ends by ${moment(outline, forecast.horizonAt ?? horizon)}, with a chance of ${percent(forecast.onTime)}.`;
}

function driftOf(plan: Plan): string {
  const [{ result, outline }, forecast] = [plan, forecastOf(plan)];
  const end = `planned to end at ${moment(outline, result?.finishesAt ?? result?.objective ?? 0)}`;
  if (!forecast) return end;
  return `${end}; ${forecast.drift > 0 ? `a task starts ${roughLength(outline, forecast.drift)} late on average` : "no task starts late"}`;
}

function sizeOf({ tasks, resources, variables, constraints }: Outline): string {
  return tasks.length > 0
    ? `${some(tasks.length, "task")} on ${some(resources.length, "resource")}`
    : `${some(variables.length, "variable")} and ${some(constraints, "constraint")}`;
}

function describeChange(change: PlanChange, outline: Outline): string {
  switch (change.type) {
    case "overrun":
      return `“${change.task}” takes ${length(outline, Math.abs(change.by))} ${change.by < 0 ? "less" : "longer"}`;
    case "delay":
      return `“${change.task}” starts ${length(outline, change.by)} late`;
    case "breakdown":
      return `“${change.resource}” is down from ${moment(outline, change.from)} ${change.to === undefined ? "on" : `to ${moment(outline, change.to, true)}`}`;
    case "progress":
      return `“${change.task}” has made progress`;
    case "forbid":
      return `“${change.variable}” cannot be ${change.values.join(" or ")}`;
    default:
      return "constraint" in change && typeof change.constraint === "string"
        ? `“${change.constraint}” must hold`
        : `A change of the type ${change.type}`;
  }
}

function knockOnOf({ knockOn }: Plan): string {
  if (!knockOn) return "nothing is known";
  const { moved, late, finish } = knockOn;
  const missed = late.length > 0 ? `, and ${some(late.length, "task is", "tasks are")} too late` : "";
  return `${moved.length > 0 ? `${some(moved.length, "task is", "tasks are")} pushed` : "nothing has to move"}, it ends at ${moment(knockOn.outline, finish, true)}${missed}`;
}

function repairOf(plan: Plan): string {
  const count =
    (plan.outline.clock ? plan.result?.tasks?.filter(({ moved }) => moved !== undefined) : plan.result?.changed)?.length ?? 0;
  if (count === 0) return "nothing had to move";
  const finish = plan.result?.finishesAt ? `, it ends at ${moment(plan.outline, plan.result.finishesAt)}` : "";
  return `${count} moved${finish}${plan.result?.status === "optimal" ? ", and no repair disturbs less" : ""}`;
}

function failedRepair({ status, horizon, leastHorizon }: Result, outline: Outline): string {
  const limit = horizon === undefined ? "" : ` that ends by ${moment(outline, horizon, true)}`;
  const later = leastHorizon === undefined ? "" : ` One that ends by ${moment(outline, leastHorizon, true)} is possible.`;
  return `${status === "infeasible" ? `There is no repair${limit}.` : `No repair${limit} was found in this time.`}${later}`;
}

/** What no other solution does. Room is the best only within the horizon, or the limit on the objective. */
function proofOf(plan: Plan, { horizon, limit }: Result): string {
  const { outline, settings } = plan;
  const [measure] = measureOf(plan);
  const isPlan = isSchedule(plan) && !outline.ownObjective;
  const better = isPlan ? "ends sooner" : `has a ${outline.objective === "maximize" ? "higher" : "lower"} objective`;
  const within =
    limit !== undefined && !isPlan
      ? ` with an objective of ${outline.objective === "maximize" ? "at least" : "at most"} ${limit}`
      : horizon === undefined
        ? ""
        : ` that ends by ${moment(outline, horizon, true)}`;
  const others = `no ${isSchedule(plan) ? "plan" : "solution"}`;
  if (settings.goal === "tradeoff") return "each point has the most room for its limit";
  if (settings.goal === "super") return `${others}${within} meets this aim for its repairs better`;
  return measure === "objective"
    ? `${others} ${better}${isPlan && outline.tasks.some(({ due }) => due !== undefined) ? " without being more overdue" : ""}`
    : `${others}${within} has more room`;
}

function verdict(plan: Plan, result: Result): string {
  const { settings, ending, outline } = plan;
  const stopped = ending === "stopped";
  switch (result.status) {
    case "optimal":
      if (settings.goal === "count") return `There ${result.count === 1 ? "is" : "are"} ${some(result.count ?? 0, "solution")}.`;
      if (settings.goal === "earliest") return "Each task is as early as its links allow, whoever else is busy.";
      return settings.goal === "feasible" ? "Found a solution." : `It is proved that ${proofOf(plan, result)}.`;
    case "feasible":
      if (settings.goal === "count")
        return `${stopped ? "Stopped" : "Time is up"}. There are at least ${some(result.count ?? 0, "solution")}.`;
      if (result.coverings !== undefined) return "This is the baseline's answer.";
      return stopped ? "Stopped. This is the best so far." : "Time is up. This is the best that was found.";
    case "infeasible":
      return result.horizon === undefined
        ? "There is no solution."
        : `There is no solution that ends by ${moment(outline, result.horizon, true)}.`;
    default:
      return stopped
        ? "Stopped before a solution was found."
        : "No solution was found in this time, though one may exist. Allow more time, or a later horizon.";
  }
}

function meritOf(plan: Plan): string {
  const { result, report } = plan;
  const objective =
    result?.objective === undefined
      ? undefined
      : `${isSchedule(plan) ? "ends at" : "objective"} ${moment(plan.outline, result.finishesAt ?? result.objective)}`;
  const score = report?.score ?? result?.score;
  if (measureOf(plan)[1] === "Repairable" && result?.repairs) {
    const repaired = result.repairs.filter(({ repair }) => repair).length;
    return [objective, `${repaired} of ${some(result.repairs.length, "break")} can be repaired`].filter(Boolean).join(", ");
  }
  const scored = Object.keys(result?.neighbours ?? {}).length;
  const room = isSchedule(plan) ? `${some(scored, "task has", "tasks have")} slack` : `${some(scored, "variable")} can move`;
  return [objective, report?.buffers !== undefined && `${report.buffers} of ${room}`, `score ${score}`]
    .filter(Boolean)
    .join(", ");
}
