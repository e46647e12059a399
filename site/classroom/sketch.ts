import { css, html, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { explain } from "../solver.js";
import { box } from "../stepper/domains.js";
import { label } from "../stepper/network.js";
import { ring, type Spot } from "../stepper/ring.js";
import { stepperStyles } from "../stepper/styles.js";
import { define, properties, StudyView } from "../views/element.js";
import { type Drawn, valueOfEvent } from "../views/parts.js";
import { controls } from "../views/styles.js";
import { shorten } from "../words.js";
import {
  type Drawing,
  domainOf,
  expressionOf,
  labelOf,
  quoted,
  readDrawing,
  scopeOf,
  withDomain,
  withExpression,
  withName,
  withoutVariable,
  withVariable,
  writeDrawing,
} from "./drawing.js";

const RELATIONS = { "≠": "!=", "=": "=", "<": "<", "≤": "<=", ">": ">", "≥": ">=" };
const MOST_DRAWN = 16;

interface Chosen {
  part: "variable" | "constraint";
  at: number;
}

/** A problem as a graph to draw on. Every edit goes to the study's text. */
export class Sketch extends StudyView {
  static override properties = properties("chosen", "joining", "complaint");
  static override styles = [
    controls,
    stepperStyles,
    css`
      .sketch { display: flex; flex-wrap: wrap; gap: 0.8em 2em; padding: 0.8em; background: var(--paper); border-radius: 8px; }
      .tools { flex: 1 1 16em; max-width: 28em; }
      g[role="button"] { cursor: pointer; }
    `,
  ];

  chosen: Chosen | undefined;
  /** Whether the next variable that is pressed is joined to the chosen one. */
  joining = false;
  complaint = "";

  readonly #past: string[] = [];

  override render(): TemplateResult {
    const drawing = readDrawing(this.study.text);
    if (!drawing || drawing.variables.length > MOST_DRAWN) {
      return html`<p class="quiet">Drawing is for a problem of up to ${MOST_DRAWN} variables, without tasks. Edit this one as text.</p>`;
    }
    const add = (): void => this.#edit(() => withVariable(drawing), { part: "variable", at: drawing.variables.length });
    const undo = (): void => {
      this.chosen = undefined;
      this.study.edit(this.#past.pop() ?? this.study.text);
    };
    return html`<div class="sketch">
      ${this.#graph(drawing)}
      <div class="tools stack">
        <div class="row"><button class="main" ?disabled=${drawing.variables.length === MOST_DRAWN} @click=${add}>Add a variable</button>
          <button ?disabled=${this.#past.length === 0} @click=${undo}>Undo</button></div>
        ${this.chosen?.part === "variable" ? this.#variableFields(drawing, this.chosen.at) : nothing}
        ${this.chosen?.part === "constraint" ? this.#constraintFields(drawing, this.chosen.at) : nothing}
        <p class="quiet" aria-live="polite">${this.joining ? "Now press the other variable." : "Press a variable or a constraint to change it."}</p>
        ${this.complaint ? html`<p role="alert">${this.complaint}</p>` : nothing}
      </div>
    </div>`;
  }

  #graph(drawing: Drawing): TemplateResult {
    const scopes = drawing.constraints.map((constraint) => scopeOf(drawing, constraint));
    const { width, height, variables, ties } = ring(drawing.variables.length, scopes);
    const isChosen = (part: Chosen["part"], at: number): boolean => this.chosen?.part === part && this.chosen.at === at;
    const pressable = (name: string, chosen: Chosen, content: SVGTemplateResult): SVGTemplateResult => {
      const key = (event: KeyboardEvent): void => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        this.#press(drawing, chosen);
      };
      return svg`<g role="button" tabindex="0" aria-label=${name} @click=${() => this.#press(drawing, chosen)} @keydown=${key}>${content}</g>`;
    };
    const lines = scopes.map((scope, at) => scope.map((x) => svg`<path class="line" d="M${variables[x]}L${ties[at]}" />`));
    const labels = drawing.constraints
      .map(labelOf)
      .map((text, at) =>
        pressable(
          `Constraint ${text}`,
          { part: "constraint", at },
          label(ties[at] as Spot, shorten(text, 26), isChosen("constraint", at)),
        ),
      );
    const boxes = drawing.variables.map((variable, at) => {
      const drawn = box(
        ...(variables[at] as Spot),
        shorten(variable.name, 12),
        shorten(domainOf(variable), 16),
        isChosen("variable", at) ? "focus" : "",
      );
      return pressable(`Variable ${variable.name}`, { part: "variable", at }, drawn);
    });
    return html`<svg role="group" aria-label="The drawing" viewBox="0 0 ${width} ${height}" width="${width / 14}em">${lines}${labels}${boxes}</svg>`;
  }

  #press(drawing: Drawing, chosen: Chosen): void {
    const [first, second] = [this.chosen, chosen].map((one) =>
      one?.part === "variable" ? drawing.variables[one.at] : undefined,
    );
    if (this.joining && first && second && first !== second)
      this.#addConstraint(drawing, `${quoted(first.name)} != ${quoted(second.name)}`);
    else Object.assign(this, { chosen, joining: false });
  }

  #addConstraint(drawing: Drawing, expression: string): void {
    const at = drawing.constraints.length;
    this.#edit(() => withExpression(drawing, at, expression), { part: "constraint", at });
  }

  #variableFields(drawing: Drawing, x: number): Drawn {
    const variable = drawing.variables[x];
    if (!variable) return nothing;
    const first = variable.values?.[0] ?? variable.min;
    const alone = (): void =>
      this.#addConstraint(drawing, `${quoted(variable.name)} != ${typeof first === "string" ? quoted(first) : first}`);
    return html`${this.#field("Name", variable.name, (name) => withName(drawing, x, name))}
      ${this.#field("Values, as 1..4 or red, green", domainOf(variable), (text) => withDomain(drawing, x, text))}
      <div class="row">
        <button aria-pressed=${this.joining} ?disabled=${drawing.variables.length < 2} @click=${() => Object.assign(this, { joining: !this.joining })}>Join to another</button>
        <button @click=${alone}>Constrain it alone</button>
        <button ?disabled=${drawing.variables.length < 2} @click=${() => this.#edit(() => withoutVariable(drawing, x))}>Remove</button>
      </div>`;
  }

  #constraintFields(drawing: Drawing, at: number): Drawn {
    const constraint = drawing.constraints[at];
    if (constraint === undefined) return nothing;
    const expression = expressionOf(constraint);
    const [, left, right] = /^([^<>=!]+?)\s*(?:[<>!]=|[<>=])\s*([^<>=!]+)$/.exec(expression ?? "") ?? [];
    const relation = ([sign, operator]: [string, string]): TemplateResult =>
      html`<button @click=${() => this.#edit(() => withExpression(drawing, at, `${left} ${operator} ${right}`), this.chosen)}>${sign}</button>`;
    return html`${expression === undefined ? html`<p>${labelOf(constraint)} is no expression. Edit it as text.</p>` : this.#field("Constraint, such as a + 1 < b", expression, (text) => withExpression(drawing, at, text))}
      <div class="row">${left ? Object.entries(RELATIONS).map(relation) : nothing}
        <button @click=${() => this.#edit(() => ({ ...drawing, constraints: drawing.constraints.toSpliced(at, 1) }))}>Remove</button></div>`;
  }

  #field(title: string, value: string, change: (text: string) => Drawing): TemplateResult {
    const commit = (event: Event): void => this.#edit(() => change(valueOfEvent(event).trim()), this.chosen);
    return html`${keyed(this.chosen, html`<label><span>${title}</span><input .value=${value} @change=${commit} /></label>`)}`;
  }

  #edit(change: () => Drawing, chosen?: Chosen): void {
    try {
      const text = writeDrawing(change());
      this.#past.push(this.study.text);
      this.study.edit(text);
      Object.assign(this, { chosen, joining: false, complaint: "" });
    } catch (error) {
      this.complaint = explain(error);
    }
  }
}

define("leeway-sketch", Sketch);
