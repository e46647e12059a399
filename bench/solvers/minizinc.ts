/** MiniZinc in the page, with Gecode and Chuffed. The time that it takes to flatten a model is not counted. */

import type { Page } from "@playwright/test";
import { type Answer, ampleHorizon, type Contestant, isSchedule, layoutOf, named, type Trial, tablesOf } from "./solver.js";

export const MINIZINC = "/node_modules/minizinc/dist/minizinc.mjs";

interface Message {
  time?: number;
  statistics?: { flatTime?: number };
  output?: { json: { x?: number[]; _objective?: number } };
}

interface Solving extends PromiseLike<{ status: string }> {
  cancel(): void;
  on(event: string, listener: (message: Message) => void): void;
}

interface Library {
  Model: new () => {
    addString(text: string): void;
    addDznString(text: string): void;
    addFile(name: string, text: string, use: boolean): void;
    solve(configuration: { options: object }): Solving;
  };
}

/** The values are those of the array x, if the model has one. */
export function runMiniZinc(
  page: Page,
  text: string,
  data: string,
  options: object,
  seconds = 60,
  files: Record<string, string> = {},
): Promise<{ status: string; trace: [number, number][]; values?: number[] }> {
  return page.evaluate(
    async ({ url, text, data, options, seconds, files }) => {
      const library: Library = await import(url);
      const model = new library.Model();
      model.addString(text);
      for (const [name, included] of Object.entries(files)) model.addFile(name, included, false);
      if (data) model.addDznString(data);
      const solving = model.solve({ options: { "output-objective": true, "output-time": true, statistics: true, ...options } });
      const [errors, trace] = [[] as unknown[], [] as [number, number][]];
      let [values, flattening, cancelled] = [undefined as number[] | undefined, 0, false];
      for (const event of ["error", "stderr"]) solving.on(event, (message) => errors.push(message));
      solving.on("statistics", ({ statistics }) => {
        if (statistics?.flatTime === undefined) return;
        flattening = statistics.flatTime;
        // Chuffed does not keep to its own limit in the page.
        setTimeout(
          () => {
            cancelled = true;
            solving.cancel();
          },
          1000 * seconds + 300,
        );
      });
      solving.on("solution", ({ time = 0, output }) => {
        trace.push([Math.max(time / 1000 - flattening, 0), output?.json._objective ?? 0]);
        values = output?.json.x;
      });
      const { status } = await Promise.resolve(solving).catch((exit: unknown) => {
        if (!cancelled) throw new Error(JSON.stringify([exit, errors]));
        return { status: "CANCELLED" };
      });
      return { status, trace, values };
    },
    { url: MINIZINC, text, data, options, seconds, files },
  );
}

interface Stated {
  text: string;
  /** The search, and what is maximised. */
  search: string;
  score: string;
}

const list = (items: unknown[]): string => `[${items.join(",")}]`;

function schedule({ problem, k = 0, horizon = ampleHorizon(problem) }: Trial): Stated {
  const { durations, releases, deadlines, arcs, spans, resources } = layoutOf(problem, horizon);
  const [start, length] = [(i: number): string => `x[${i + 1}]`, (i: number): string => `p[${i + 1}]`];
  const shared = resources.map(({ capacity, tasks, demands, breaks }) => {
    const [starts, lengths] = [
      list([...tasks.map(start), ...breaks.map(([from]) => from)]),
      list([...tasks.map(length), ...breaks.map(([from = 0, to = 0]) => to - from)]),
    ];
    return capacity === 1
      ? `disjunctive(${starts}, ${lengths})`
      : `cumulative(${starts}, ${lengths}, ${list([...demands, ...breaks.map(() => capacity)])}, ${capacity})`;
  });
  const within = spans.map(([first, last, most]) => `${start(last)} + pad[${last + 1}] - ${start(first)} <= ${most}`);
  const text = `set of int: T = 1..${durations.length}; array[T] of int: d = ${list(durations)};
    array[T] of var 0..${horizon}: x; array[T] of var 0..${k}: pad; array[T] of var int: p = [d[i] + pad[i] | i in T];
    constraint forall(i in T)(x[i] >= ${list(releases)}[i] /\\ x[i] + p[i] <= ${list(deadlines)}[i]);
    ${[...arcs.map(([i, j]) => `${start(i)} + ${length(i)} <= ${start(j)}`), ...within, ...shared].map((rule) => `constraint ${rule};`).join("\n")}`;
  return {
    text,
    search: "seq_search([int_search(x, smallest, indomain_min), int_search(pad, input_order, indomain_max)])",
    score: "sum(pad)",
  };
}

/** Each variable has a shadow above and below, which is one away if that fits and otherwise the variable itself. */
function shadows({ problem }: Trial): Stated {
  const { count, size, tables } = tablesOf(problem);
  const rules = tables.map(({ x, y, forbidden }, t) => {
    const out = new Set(forbidden.map(String));
    const rows = Array.from({ length: size * size }, (_, i) => `${Math.floor(i / size)},${i % size}`).filter(
      (row) => !out.has(row),
    );
    const pairs = [
      ["x", "x"],
      ["hi", "x"],
      ["lo", "x"],
      ["x", "hi"],
      ["x", "lo"],
    ];
    return `array[int, int] of int: t${t} = [|${rows.join("|")}|]; constraint ${pairs.map(([a, b]) => `table([${a}[${x + 1}], ${b}[${y + 1}]], t${t})`).join(" /\\ ")};`;
  });
  const text = `set of int: N = 1..${count}; array[N] of var 0..${size - 1}: x; array[N] of var 0..${size - 1}: hi; array[N] of var 0..${size - 1}: lo;
    array[N] of var 0..1: up; array[N] of var 0..1: down;
    constraint forall(i in N)((hi[i] = x[i] + up[i]) :: domain_propagation /\\ (lo[i] = x[i] - down[i]) :: domain_propagation); ${rules.join("\n")}`;
  return {
    text,
    search: "seq_search([int_search(x, dom_w_deg, indomain_random), int_search(up ++ down, input_order, indomain_max)])",
    score: "sum(up ++ down)",
  };
}

function roomInSums({ problem, sums = [], k = 0 }: Trial): Stated {
  const bounds = (problem.variables ?? []) as { min: number; max: number }[];
  const rules = sums.map(({ terms, most }, c) => {
    const rooms = terms.map(([a, x]) => `${Math.abs(a)} * ${a > 0 ? "up" : "down"}[${x + 1}] <= s${c}`);
    return `var int: s${c} = ${most} - sum(${list(terms.map(([a, x]) => `${a} * x[${x + 1}]`))}); constraint ${rooms.join(" /\\ ")};`;
  });
  const [least, most] = [list(bounds.map(({ min }) => min)), list(bounds.map(({ max }) => max))];
  const text = `set of int: N = 1..${bounds.length}; array[N] of var min(${least})..max(${most}): x; array[N] of var 0..${k}: up; array[N] of var 0..${k}: down;
    constraint forall(i in N)(up[i] - down[i] in -1..1 /\\ x[i] + up[i] <= ${most}[i] /\\ x[i] - down[i] >= ${least}[i]); ${rules.join("\n")}`;
  return {
    text,
    search: "seq_search([int_search(x, dom_w_deg, indomain_split), int_search(up ++ down, input_order, indomain_max)])",
    score: "sum(up ++ down)",
  };
}

async function solve(page: Page, trial: Trial, solver: "gecode" | "chuffed"): Promise<Answer> {
  const { text, search, score } = (isSchedule(trial) ? schedule : trial.kind === "tables" ? shadows : roomInSums)(trial);
  // Chuffed lacks these two heuristics, and alternates with its own anyway.
  const known =
    solver === "chuffed" ? search.replace("dom_w_deg", "first_fail").replace("indomain_random", "indomain_min") : search;
  const lns = solver === "gecode" ? ":: restart_luby(100) :: relax_and_reconstruct(x, 75)" : "";
  const model = `include "globals.mzn"; ${text} solve :: ${known} ${lns} maximize ${score};`;
  const options = {
    solver,
    "solver-time-limit": 1000 * trial.seconds,
    "random-seed": trial.seed,
    "intermediate-solutions": true,
    "free-search": solver === "chuffed",
  };
  const { status, trace, values } = await runMiniZinc(page, model, "", options, trial.seconds);
  return {
    solution: values && named(trial.problem, values),
    proved: status === "OPTIMAL_SOLUTION" && trial.kind !== "schedule",
    trace,
  };
}

/** Flattening a shop of thousands of tasks takes more memory than the page has. */
const takes: Contestant["takes"] = ({ k, horizon = 0 }) => Boolean(k) && horizon < 3000;

export const miniZinc: Contestant[] = [
  { name: "Gecode", model: "LNS", takes, solve: (page, trial) => solve(page, trial, "gecode") },
  { name: "Chuffed", model: "free search", takes, solve: (page, trial) => solve(page, trial, "chuffed") },
];
