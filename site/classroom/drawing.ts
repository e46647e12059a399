/** The edits that drawing makes to a problem in Leeway's JSON. All that they do not touch stays as it is. */

interface Variable {
  name: string;
  min?: number;
  max?: number;
  values?: (number | string)[];
}

type Constraint = string | { name?: string; type?: string; expression?: string; scope?: string[] };

export interface Drawing {
  variables: Variable[];
  constraints: Constraint[];
}

const WORD = /'[^']*'|[\p{L}_][\p{L}\p{N}_]*(?:\[[\d, ]+\])?/gu;

/** It is undefined unless the text is JSON with variables, and without tasks. */
export function readDrawing(text: string): Drawing | undefined {
  try {
    const stored = { constraints: [], ...JSON.parse(text) } as Drawing;
    const isNamed = stored.variables.every(({ name }) => typeof name === "string");
    return isNamed && !("tasks" in stored) && stored.constraints.every(Boolean) ? stored : undefined;
  } catch {
    return undefined;
  }
}

/** Each variable and each constraint gets a line. */
export function writeDrawing(drawing: Drawing): string {
  const lines = (value: unknown): string =>
    Array.isArray(value) && value.length > 0
      ? `[\n${value.map((item) => `    ${JSON.stringify(item)}`).join(",\n")}\n  ]`
      : JSON.stringify(value);
  return `{\n${Object.entries({ leeway: 1, ...drawing })
    .map(([key, value]) => `  ${JSON.stringify(key)}: ${lines(value)}`)
    .join(",\n")}\n}\n`;
}

export function quoted(name: string): string {
  return /^[A-Za-z]\w*$/.test(name) ? name : `'${name}'`;
}

function unquoted(word: string): string {
  return word.replace(/^'|'$/g, "");
}

/** It is undefined for a constraint that is no expression, such as a table. */
export function expressionOf(constraint: Constraint): string | undefined {
  return typeof constraint === "string" ? constraint : constraint.expression;
}

export function labelOf(constraint: Constraint): string {
  return String(typeof constraint === "string" ? constraint : (constraint.name ?? constraint.expression ?? constraint.type));
}

/** The places of the variables that a constraint names. */
export function scopeOf({ variables }: Drawing, constraint: Constraint): number[] {
  const expression = expressionOf(constraint);
  const words = typeof expression === "string" ? expression.match(WORD)?.map(unquoted) : Object.values(constraint).flat();
  return variables.flatMap(({ name }, x) => (words?.includes(name) ? [x] : []));
}

export function domainOf({ min, max, values }: Variable): string {
  return Array.isArray(values) ? values.join(", ") : min === undefined ? "" : `${min}..${max}`;
}

export function withVariable(drawing: Drawing): Drawing {
  const { variables } = drawing;
  const names = [..."abcdefghijklmnopqrstuvwxyz", ...variables.map((_, x) => `v${x + 1}`)];
  const name = names.find((one) => !variables.some((other) => other.name === one)) ?? "v";
  const { min = 1, max = 3, values } = variables.at(-1) ?? {};
  return { ...drawing, variables: [...variables, values ? { name, values } : { name, min, max }] };
}

/** The text is a range, as 1..4, or a list of numbers or of names. */
export function withDomain(drawing: Drawing, x: number, text: string): Drawing {
  const [, low, high] = /^\s*(-?\d+)\s*(?:\.\.|–|to)\s*(-?\d+)\s*$/.exec(text) ?? [];
  const listed = text
    .replace(/^\s*\{|\}\s*$/g, "")
    .split(/[,;]/.test(text) ? /[,;]/ : /\s+/)
    .map((value) => value.trim())
    .filter(Boolean);
  const domain = low
    ? { min: Number(low), max: Number(high) }
    : { values: listed.every((value) => /^-?\d+$/.test(value)) ? listed.map(Number) : listed };
  const { min, max, values, ...rest } = drawing.variables[x] as Variable;
  return { ...drawing, variables: drawing.variables.with(x, { ...rest, ...domain }) };
}

/** Its constraints follow. */
export function withName(drawing: Drawing, x: number, name: string): Drawing {
  const old = drawing.variables[x] as Variable;
  if (name === "" || name.includes("'") || drawing.variables.some((other) => other !== old && other.name === name)) {
    throw new Error("A variable needs a name that no other has, without an apostrophe.");
  }
  const renamed = (expression: string): string =>
    expression.replace(WORD, (word) => (unquoted(word) === old.name ? quoted(name) : word));
  const follow = (constraint: Constraint): Constraint => {
    if (typeof constraint === "string") return renamed(constraint);
    const { expression, scope } = constraint;
    return {
      ...constraint,
      expression: expression && renamed(expression),
      scope: scope?.map((one) => (one === old.name ? name : one)),
    };
  };
  return { ...drawing, variables: drawing.variables.with(x, { ...old, name }), constraints: drawing.constraints.map(follow) };
}

/** Its constraints go with it. */
export function withoutVariable(drawing: Drawing, x: number): Drawing {
  const constraints = drawing.constraints.filter((constraint) => !scopeOf(drawing, constraint).includes(x));
  return { ...drawing, variables: drawing.variables.toSpliced(x, 1), constraints };
}

export function withExpression(drawing: Drawing, at: number, expression: string): Drawing {
  const old = drawing.constraints[at] ?? "";
  const changed =
    typeof old === "string" ? expression : { ...old, name: old.name === old.expression ? undefined : old.name, expression };
  return { ...drawing, constraints: drawing.constraints.toSpliced(at, 1, changed) };
}
