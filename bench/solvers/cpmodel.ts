/** CP-SAT's model as its protocol buffer has it, and the call that solves one in the page. */

import type { Page } from "@playwright/test";
import type { Layout } from "./solver.js";

export const CP_SAT = "/bench/peers/node_modules/or-tools-wasm/build/javascript/browser/cp-sat.js";

type Terms = [coefficient: number, variable: number][];

const BIG = 2 ** 40;

const expression = (terms: Terms, offset = 0): object => ({
  coeffs: terms.map(([a]) => a),
  vars: terms.map(([, x]) => x),
  offset,
});

export const not = (literal: number): number => -literal - 1;

export class CpModel {
  variables: object[] = [];
  constraints: object[] = [];
  objective: object | undefined;
  solutionHint: { vars: number[]; values: number[] } | undefined;

  variable(low: number, high: number): number {
    return this.variables.push({ domain: [low, high] }) - 1;
  }

  add(constraint: object): number {
    return this.constraints.push(constraint) - 1;
  }

  between(low: number, terms: Terms, high: number, ...enforcementLiteral: number[]): void {
    this.add({
      enforcementLiteral,
      linear: { coeffs: terms.map(([a]) => a), vars: terms.map(([, x]) => x), domain: [low, high] },
    });
  }

  atMost(terms: Terms, most: number): void {
    this.between(-BIG, terms, most);
  }

  maximise(variables: number[]): void {
    this.objective = { vars: variables, coeffs: variables.map(() => -1), scalingFactor: -1 };
  }

  /** Adds a start for each task, before its other variables. A task is longer by a constant, or by a variable of at most so much. */
  schedule(
    { durations, releases, deadlines, arcs, spans, resources }: Layout,
    longer: number,
    varies: boolean,
  ): { starts: number[]; ends: [Terms, number][]; pads: number[] } {
    const starts = durations.map((duration, i) =>
      this.variable(releases[i] ?? 0, (deadlines[i] ?? 0) - duration - (varies ? 0 : longer)),
    );
    const pads = varies ? starts.map(() => this.variable(0, longer)) : [];
    const ends = durations.map((duration, i): [Terms, number] =>
      varies ? [[[1, this.variable(0, deadlines[i] ?? 0)]], 0] : [[[1, starts[i] ?? 0]], duration + longer],
    );
    const intervals = durations.map((duration, i) => {
      const size = varies ? expression([[1, pads[i] ?? 0]], duration) : expression([], duration + longer);
      const [terms, offset] = ends[i] as [Terms, number];
      if (varies) this.between(duration, [...terms, [-1, starts[i] ?? 0], [-1, pads[i] ?? 0]], duration);
      return this.add({ interval: { start: expression([[1, starts[i] ?? 0]]), size, end: expression(terms, offset) } });
    });
    for (const [i, j] of arcs) this.precede(ends[i], starts[j] ?? 0);
    for (const [first, last, most] of spans) {
      const [terms, offset] = ends[last] as [Terms, number];
      this.precede([terms, offset - (durations[last] ?? 0) - most], starts[first] ?? 0);
    }
    for (const { capacity, tasks, demands, breaks } of resources) {
      const pauses = breaks.map(([from = 0, to = 0]) =>
        this.add({ interval: { start: expression([], from), size: expression([], to - from), end: expression([], to) } }),
      );
      const all = [...tasks.map((i) => intervals[i]), ...pauses];
      const amounts = [...demands, ...breaks.map(() => capacity)].map((amount) => expression([], amount));
      this.add(
        capacity === 1
          ? { noOverlap: { intervals: all } }
          : { cumulative: { intervals: all, demands: amounts, capacity: expression([], capacity) } },
      );
    }
    return { starts, ends, pads };
  }

  precede([terms, offset]: [Terms, number] = [[], 0], later: number, ...enforcementLiteral: number[]): void {
    this.between(-BIG, [...terms, [-1, later]], -offset, ...enforcementLiteral);
  }
}

interface Response {
  status: string;
  solution: number[];
  objectiveValue: number;
  wallTime: number;
}

export interface Solved extends Response {
  trace: [number, number][];
  /** With the encoding of the model, and the trip to the worker. */
  milliseconds: number;
}

export interface Library {
  CpSat: {
    createModel(model: object): Promise<Uint8Array>;
    solve(
      model: Uint8Array,
      parameters: object,
      callbacks: { onSolution(response: Response): void },
    ): Promise<{ response: Response }>;
  };
}

export function solveModel(page: Page, model: CpModel, parameters: object): Promise<Solved> {
  return page.evaluate(
    async ({ url, json, parameters }) => {
      const { CpSat }: Library = await import(url);
      const [model, trace, began] = [JSON.parse(json), [] as [number, number][], performance.now()];
      const { response } = await CpSat.solve(await CpSat.createModel(model), parameters, {
        onSolution: ({ wallTime, objectiveValue }) => trace.push([wallTime, objectiveValue]),
      });
      const { status, solution, objectiveValue, wallTime } = response;
      return { status, solution, objectiveValue, wallTime, trace, milliseconds: performance.now() - began };
    },
    { url: CP_SAT, json: JSON.stringify(model), parameters },
  );
}
